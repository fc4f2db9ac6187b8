// SPDX-License-Identifier: GPL-2.0-or-later
/* The driver's model of a cell, in the units of a log. */
#include "drivers/power/supply/bq27x10/pure/forecast/tuning.h"
#include "sweep.h"

struct predictor predictor_of(const struct bq27x10_model *model)
{
	struct predictor cell = { .model = model, .mah = model->val[BQ27X10_CAPACITY] / 1000.0 };

	bq27x10_model_curve(model, &cell.curve);
	return cell;
}

struct bq27x10_stress predict_stress(const struct predictor *cell, const struct instant *instant)
{
	const struct bq27x10_load load = {
		.now = to_fixed(instant->now_ma / cell->mah),
		.recent = to_fixed(instant->recent_ma / cell->mah),
		.past = to_fixed(instant->past_ma / cell->mah),
		.celsius = to_fixed(instant->celsius),
	};

	return bq27x10_stress(cell->model, &load);
}

double predict_mv(const struct predictor *cell, const struct instant *instant)
{
	const struct bq27x10_stress stress = predict_stress(cell, instant);

	return 1000 * from_fixed(bq27x10_voltage(&cell->curve, &stress,
						 to_fixed(instant->mah / cell->mah), FX_ONE));
}

double predict_rms_mv(const struct predictor *cell, const struct sweep *sweep, double edvf_mv)
{
	double sum = 0, count = 0;

	for (const struct instant *i = sweep->instants; i < sweep->instants + sweep->count; i++) {
		if (i->mv >= edvf_mv) {
			sum += pow(predict_mv(cell, i) - i->mv, 2);
			count++;
		}
	}
	return sqrt(sum / count);
}

struct instant predict_steady(const struct predictor *cell, double ma, double celsius, double mah)
{
	const double past_ma = ma * (1 - exp(-3.6e6 * cell->mah / ma / BQ27X10_PAST_MS));

	return (struct instant){
		.mah = mah, .celsius = celsius, .now_ma = ma, .recent_ma = ma, .past_ma = past_ma,
	};
}

double predict_mah(const struct predictor *cell, double ma, double celsius, double mv)
{
	const struct instant load = predict_steady(cell, ma, celsius, 0);
	const struct bq27x10_stress stress = predict_stress(cell, &load);

	return cell->mah * from_fixed(bq27x10_depth_at(&cell->curve, &stress, to_fixed(mv / 1000),
						       FX_ONE));
}
