// SPDX-License-Identifier: GPL-2.0-or-later
/* Models of a cell that nobody has fitted. */

#include "parts.h"

#define BQ27X10_GENERIC_MV	4200

/* Near its top, a cell takes one more capacity for this many volts. */
#define BQ27X10_TOP_SLOPE	FX_MILLI(1050)

/* Cobalt oxide on graphite: a long plateau, and a sharp knee. */
static const struct bq27x10_curve bq27x10_cobalt = { {
	FX_MILLI(4185), FX_MILLI(4155), FX_MILLI(4110), FX_MILLI(4045), FX_MILLI(3985),
	FX_MILLI(3935), FX_MILLI(3885), FX_MILLI(3835), FX_MILLI(3805), FX_MILLI(3785),
	FX_MILLI(3765), FX_MILLI(3738), FX_MILLI(3708), FX_MILLI(3685), FX_MILLI(3655),
	FX_MILLI(3570), FX_MILLI(3390), FX_MILLI(3000), FX_MILLI(2550), FX_MILLI(1700),
} };

/* A nickel-rich cell slopes all the way. */
const struct bq27x10_curve bq27x10_nickel_less_cobalt = { {
	FX_MILLI(-5), FX_MILLI(-20), FX_MILLI(-15), FX_MILLI(-5), FX_MILLI(-15),
	FX_MILLI(-45), FX_MILLI(-75), FX_MILLI(-100), FX_MILLI(-140), FX_MILLI(-180),
	FX_MILLI(-220), FX_MILLI(-255), FX_MILLI(-290), FX_MILLI(-340), FX_MILLI(-390),
	FX_MILLI(-385), FX_MILLI(-285), FX_MILLI(0), FX_MILLI(280), FX_MILLI(700),
} };

/* Iron phosphate is flat, so that its voltage says little but at the ends. */
static const struct bq27x10_curve bq27x10_phosphate = { {
	FX_MILLI(3450), FX_MILLI(3345), FX_MILLI(3335), FX_MILLI(3330), FX_MILLI(3325),
	FX_MILLI(3310), FX_MILLI(3295), FX_MILLI(3288), FX_MILLI(3284), FX_MILLI(3280),
	FX_MILLI(3265), FX_MILLI(3245), FX_MILLI(3215), FX_MILLI(3200), FX_MILLI(3170),
	FX_MILLI(3070), FX_MILLI(2900), FX_MILLI(2500), FX_MILLI(2050), FX_MILLI(1200),
} };

static const struct bq27x10_model bq27x10_typical = { {
	[BQ27X10_FAST_DROP] = 70000, 1400, 500,
	[BQ27X10_SLOW_DROP] = 70000, 1000, 600,
	[BQ27X10_LAG] = 10000, 1800, 0,
	[BQ27X10_BEND] = 100000, 3000,
	[BQ27X10_RISE] = 450000, 1400,
	[BQ27X10_KNEE] = 400,
	[BQ27X10_SHRINK_COLD] = 35, 85,
	[BQ27X10_WARMING] = 12000,
} };

s64 bq27x10_curve_stretch(struct bq27x10_curve *curve, s64 volts)
{
	const s64 more = fx_div(volts, BQ27X10_TOP_SLOPE);
	const struct bq27x10_curve old = *curve;
	unsigned int i;

	for (i = 0; i < BQ27X10_KNOTS; i++) {
		const s64 depth = fx_mul(bq27x10_knots[i], FX_ONE + more) - more;

		curve->volts[i] = depth > 0 ? bq27x10_curve_at(&old, depth) :
				  old.volts[0] - fx_mul(depth, BQ27X10_TOP_SLOPE);
	}
	bq27x10_curve_tidy(curve);

	return FX_ONE + more;
}

void bq27x10_model_generic(struct bq27x10_model *model, u32 capacity_uah, u16 charge_mv)
{
	const s32 mv = fx_clamp(charge_mv ?: BQ27X10_GENERIC_MV, 4000, 4500);
	struct bq27x10_curve curve = bq27x10_cobalt;

	*model = bq27x10_typical;
	model->val[BQ27X10_CAPACITY] = fx_clamp(capacity_uah, 1, bq27x10_terms[0].max);
	if (charge_mv && charge_mv < BQ27X10_LEAST_OXIDE_MV) {
		model->val[BQ27X10_CHARGE_VOLTAGE] = BQ27X10_PHOSPHATE_MV;
		curve = bq27x10_phosphate;
	} else {
		model->val[BQ27X10_CHARGE_VOLTAGE] = mv;
		bq27x10_curve_add(&curve, &bq27x10_nickel_less_cobalt, BQ27X10_NICKEL);
		bq27x10_curve_stretch(&curve, fx_div(mv - BQ27X10_GENERIC_MV, 1000));
	}
	bq27x10_model_set_curve(model, &curve);
}

static s64 bq27x10_table_volts(const struct bq27x10_ocv_table *table, s64 depth)
{
	const struct bq27x10_ocv_point *point = table->points;
	const s64 percent = 100 * (FX_ONE - depth);

	while (point < table->points + table->count - 2 && percent < point[1].percent * FX_ONE)
		point++;

	/* A table may end at any voltage, and the cell is then at its knee. */
	return fx_towards(fx_div(point[0].mv, 1000), fx_div(point[1].mv, 1000),
			  fx_div(point[0].percent * FX_ONE - percent,
				 (point[0].percent - point[1].percent) * FX_ONE)) -
	       15 * fx_max(depth - FX_ONE, 0);
}

/* Puts what the firmware knows into a generic @model, whose capacity is @counts. */
void bq27x10_model_firmware(struct bq27x10_model *model, const struct bq27x10_cell *cell,
			    u32 counts)
{
	const struct bq27x10_ocv_table *table;
	struct bq27x10_curve curve;
	unsigned int i;

	if (cell->uv_per_count)
		model->val[BQ27X10_FAST_DROP] =
			fx_max(bq27x10_at_most((u64)cell->uv_per_count * counts, 2000000), 1000);
	if (!cell->num_tables)
		return;

	table = bq27x10_nearest_table(cell, BQ27X10_TEMP_OF_C(25));
	for (i = 0; i < BQ27X10_KNOTS; i++)
		curve.volts[i] = bq27x10_table_volts(table, bq27x10_knots[i]);
	bq27x10_model_set_curve(model, &curve);
}
