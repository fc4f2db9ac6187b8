// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Least squares on the voltage. Each unknown is pulled weakly towards the generic
 * model's, so that one log gives a sound model too. Each sweep gets a capacity of
 * its own, because a cell ages over a series of tests.
 */
#include <gsl/gsl_blas.h>
#include <gsl/gsl_errno.h>
#include <gsl/gsl_multifit_nlinear.h>
#include <stdlib.h>

#include "drivers/power/supply/bq27x10/pure/forecast/tuning.h"
#include "tools/bq27fit/base/memory.h"
#include "tools/common/message.h"
#include "sweep.h"

/* The weights follow the model, so the fit is repeated. */
#define ROUNDS 3
#define ITERATIONS 12

/* The instants of a sweep are far from independent: together they count as this many. */
#define SAMPLES_PER_SWEEP 20

/* The errors of a voltage: its own, a share of the drop, and that of the depth. */
#define ERROR_MV 12
#define ERROR_OF_DROP 0.04
#define ERROR_OF_DEPTH 0.004
#define OUTLIER_ERRORS 3

/* How far unknowns are expected to stray. Steps are those of the curve, in logarithms. */
#define WEAR_SPREAD 0.01
#define WEAR_PER_CYCLE 0.002
#define CAPACITY_SPREAD 0.3
#define STEP_SPREAD 2
#define STEP_CHANGE_SPREAD 0.7

/* The model is of a new cell: after this many cycles, a sweep counts for half. */
#define HALF_WORTH_CYCLES 10.0

#define STEPS (BQ27X10_KNOTS - 1)

/* A term is the generic one times e to the unknown, or plus @unit times the unknown. */
static const struct term {
	enum bq27x10_term_index index;
	int unit;
	double spread;
} terms[] = {
	{ BQ27X10_CAPACITY, 0, CAPACITY_SPREAD },
	{ BQ27X10_FAST_DROP, 0, 0.8 },
	{ BQ27X10_FAST_COLD, 1000, 0.7 },
	{ BQ27X10_FAST_COLD + 1, 1000, 0.5 },
	{ BQ27X10_SLOW_DROP, 0, 0.8 },
	{ BQ27X10_SLOW_COLD, 1000, 0.7 },
	{ BQ27X10_SLOW_COLD + 1, 1000, 0.5 },
	{ BQ27X10_LAG, 0, 1 },
	{ BQ27X10_LAG_COLD, 1000, 0.8 },
	{ BQ27X10_LAG_COLD + 1, 1000, 0.5 },
	{ BQ27X10_BEND, 0, 1 },
	{ BQ27X10_BEND_COLD, 1000, 1 },
	{ BQ27X10_RISE, 0, 1 },
	{ BQ27X10_RISE_COLD, 1000, 0.8 },
	{ BQ27X10_KNEE, 0, 1.2 },
	{ BQ27X10_SHRINK_COLD, 200, 0.2 },
	{ BQ27X10_SHRINK_COLD + 1, 200, 0.2 },
};

/* The unknowns are the terms, the curve's steps, and each sweep's wear. */
#define FIRST_STEP ARRAY_SIZE(terms)
#define FIRST_WEAR (FIRST_STEP + STEPS)

struct equation {
	const struct instant *instant;
	size_t sweep;
	double share;		/* of a sample */
	double weight;		/* per mV */
};

struct problem {
	struct bq27x10_model generic;
	double empty_mv;	/* the curve's value at a depth of 1, which defines the capacity */
	const struct sweep *const *sweeps;
	struct equation *rows;
	size_t count;
	size_t unknowns;
};

static s32 within_limits(unsigned int index, double value)
{
	const struct bq27x10_term *term = bq27x10_terms;

	while (index >= term->index + term->count)
		term++;
	return lround(fmax(term->min, fmin(value, term->max)));
}

static double step_mv(const struct problem *p, const gsl_vector *x, size_t i)
{
	const s32 *curve = &p->generic.val[BQ27X10_CURVE + i];

	return (curve[0] - curve[1]) * 1000.0 / BQ27X10_CURVE_PER_VOLT *
	       exp(fmin(gsl_vector_get(x, FIRST_STEP + i), 5));
}

static s32 term_value(const struct problem *p, const struct term *term, double unknown)
{
	const double generic = p->generic.val[term->index];

	return within_limits(term->index, term->unit ? generic + term->unit * unknown :
						       generic * exp(unknown));
}

static struct bq27x10_model model_of(const struct problem *p, const gsl_vector *x)
{
	struct bq27x10_model model = p->generic;
	struct bq27x10_curve curve;
	double mv = p->empty_mv;

	for (size_t i = 0; i < ARRAY_SIZE(terms); i++)
		model.val[terms[i].index] = term_value(p, &terms[i], gsl_vector_get(x, i));
	for (size_t i = 0; i < BQ27X10_EMPTY_KNOT; i++)
		mv += step_mv(p, x, i);
	for (size_t i = 0; i < BQ27X10_KNOTS; i++) {
		curve.volts[i] = to_fixed(mv / 1000);
		mv -= i < STEPS ? step_mv(p, x, i) : 0;
	}
	bq27x10_model_set_curve(&model, &curve);
	return model;
}

/* The row's instant, as deep as it would be in a cell with the model's capacity. */
static struct instant worn(const struct equation *row, const gsl_vector *x)
{
	struct instant instant = *row->instant;

	instant.mah *= 1 + gsl_vector_get(x, FIRST_WEAR + row->sweep);
	return instant;
}

static double spread_of(const struct problem *p, size_t unknown)
{
	if (unknown >= FIRST_WEAR)
		return WEAR_SPREAD + WEAR_PER_CYCLE * p->sweeps[unknown - FIRST_WEAR]->age;
	return unknown < FIRST_STEP ? terms[unknown].spread : STEP_SPREAD;
}

static int misses(const gsl_vector *x, void *data, gsl_vector *f)
{
	const struct problem *p = data;
	const struct bq27x10_model model = model_of(p, x);
	const struct predictor cell = predictor_of(&model);
	size_t n = 0;

	for (const struct equation *row = p->rows; row < p->rows + p->count; row++) {
		const struct instant instant = worn(row, x);

		gsl_vector_set(f, n++, row->weight * (predict_mv(&cell, &instant) - instant.mv));
	}
	for (size_t i = 0; i < p->unknowns; i++)
		gsl_vector_set(f, n++, gsl_vector_get(x, i) / spread_of(p, i));
	for (size_t i = FIRST_STEP + 1; i < FIRST_WEAR; i++)
		gsl_vector_set(f, n++, (gsl_vector_get(x, i) - gsl_vector_get(x, i - 1)) /
				       STEP_CHANGE_SPREAD);
	return GSL_SUCCESS;
}

/* In mV for each capacity. */
static double depth_slope(const struct predictor *cell, const struct bq27x10_stress *stress,
			  double mah)
{
	const s64 depth = to_fixed(mah / cell->mah), reach = FX_ONE / 512;

	return 1000.0 * (bq27x10_voltage(&cell->curve, stress, depth + reach, FX_ONE) -
			 bq27x10_voltage(&cell->curve, stress, depth - reach, FX_ONE)) /
	       (2 * reach);
}

/* A step lifts the curve before it if it comes before the depth of 1, else lowers it after it. */
static void curve_slopes(const struct problem *p, const gsl_vector *x, s64 surface, double *slopes)
{
	s64 share;
	const size_t knot = bq27x10_find_knot(surface, &share);

	for (size_t i = 0; i < STEPS; i++) {
		const double passed = i == knot ? from_fixed(share) : i < knot;

		slopes[i] = step_mv(p, x, i) * ((i < BQ27X10_EMPTY_KNOT) - passed);
	}
}

/* For a numerical derivative. It is large because a model's terms are integers. */
static double nudge(const struct term *term)
{
	return term->index == BQ27X10_CAPACITY ? 0.001 : 0.01;
}

static int slopes(const gsl_vector *x, void *data, gsl_matrix *jacobian)
{
	const struct problem *p = data;
	const struct bq27x10_model model = model_of(p, x);
	const struct predictor cell = predictor_of(&model);
	struct bq27x10_model nudged[ARRAY_SIZE(terms)];
	struct predictor cells[ARRAY_SIZE(terms)];
	size_t n = 0;

	for (size_t i = 0; i < ARRAY_SIZE(terms); i++) {
		const double unknown = gsl_vector_get(x, i) + nudge(&terms[i]);

		nudged[i] = model;
		nudged[i].val[terms[i].index] = term_value(p, &terms[i], unknown);
		cells[i] = predictor_of(&nudged[i]);
	}

	gsl_matrix_set_zero(jacobian);
	for (const struct equation *row = p->rows; row < p->rows + p->count; row++) {
		const struct instant instant = worn(row, x);
		const struct bq27x10_stress stress = predict_stress(&cell, &instant);
		const double mv = predict_mv(&cell, &instant);
		const s64 depth = to_fixed(instant.mah / cell.mah);
		double *out = gsl_matrix_ptr(jacobian, n++, 0);

		for (size_t i = 0; i < ARRAY_SIZE(terms); i++)
			out[i] = (predict_mv(&cells[i], &instant) - mv) / nudge(&terms[i]);
		curve_slopes(p, x, bq27x10_surface(&stress, depth, FX_ONE), out + FIRST_STEP);
		out[FIRST_WEAR + row->sweep] = depth_slope(&cell, &stress, instant.mah) *
					       row->instant->mah / cell.mah;
		for (size_t i = 0; i < p->unknowns; i++)
			out[i] *= row->weight;
	}
	for (size_t i = 0; i < p->unknowns; i++)
		gsl_matrix_set(jacobian, n++, i, 1 / spread_of(p, i));
	for (size_t i = FIRST_STEP + 1; i < FIRST_WEAR; i++) {
		gsl_matrix_set(jacobian, n, i, 1 / STEP_CHANGE_SPREAD);
		gsl_matrix_set(jacobian, n++, i - 1, -1 / STEP_CHANGE_SPREAD);
	}
	return GSL_SUCCESS;
}

static void weigh(struct problem *p, const gsl_vector *x, bool first)
{
	const struct bq27x10_model model = model_of(p, x);
	const struct predictor cell = predictor_of(&model);

	for (struct equation *row = p->rows; row < p->rows + p->count; row++) {
		const struct instant instant = worn(row, x);
		const struct bq27x10_stress stress = predict_stress(&cell, &instant);
		const double drop_mv = 1000 * fabs(from_fixed(stress.drop));
		const double miss_mv = predict_mv(&cell, &instant) - instant.mv;
		const double slope_mv = depth_slope(&cell, &stress, instant.mah);
		const double error_mv = hypot(ERROR_MV + ERROR_OF_DROP * drop_mv,
					      ERROR_OF_DEPTH * slope_mv);

		row->weight = sqrt(row->share) /
			      (first ? 3 * ERROR_MV : hypot(error_mv, miss_mv / OUTLIER_ERRORS));
	}
}

static int minimise(struct problem *p, struct bq27x10_model *model)
{
	gsl_multifit_nlinear_parameters how = gsl_multifit_nlinear_default_parameters();
	gsl_multifit_nlinear_fdf system = {
		.f = misses,
		.df = slopes,
		.n = p->count + p->unknowns + STEPS - 1,
		.p = p->unknowns,
		.params = p,
	};
	gsl_vector *x = gsl_vector_calloc(p->unknowns);
	gsl_multifit_nlinear_workspace *work;
	bool finite = true;

	gsl_set_error_handler_off();
	how.solver = gsl_multifit_nlinear_solver_cholesky;
	work = gsl_multifit_nlinear_alloc(gsl_multifit_nlinear_trust, &how, system.n, system.p);
	for (int round = 0; round < ROUNDS && finite; round++) {
		double cost = INFINITY, before;
		int i = 0;

		weigh(p, x, !round);
		gsl_multifit_nlinear_init(x, &system, work);
		do {
			before = cost;
			if (gsl_multifit_nlinear_iterate(work))
				break;
			cost = gsl_blas_dnrm2(gsl_multifit_nlinear_residual(work));
		} while (++i < ITERATIONS && cost < 0.998 * before);
		gsl_vector_memcpy(x, gsl_multifit_nlinear_position(work));
		finite = isfinite(gsl_blas_dnrm2(x));
	}
	if (finite)
		*model = model_of(p, x);
	gsl_multifit_nlinear_free(work);
	gsl_vector_free(x);
	return finite ? 0 : -1;
}

int model_solve(struct bq27x10_model *model, const struct sweep *const *sweeps, size_t count,
		double edvf_mv)
{
	struct problem p = { .sweeps = sweeps, .unknowns = FIRST_WEAR + count };
	double most_mah = 0, top_mv = 0;
	int ret;

	for (size_t s = 0; s < count; s++) {
		const double worth = 1 / (1 + sweeps[s]->age / HALF_WORTH_CYCLES);

		most_mah = fmax(most_mah, sweeps[s]->mah);
		top_mv = fmax(top_mv, sweeps[s]->start_mv);
		p.rows = xreallocarray(p.rows, p.count + sweeps[s]->count, sizeof(*p.rows));
		for (size_t i = 0; i < sweeps[s]->count; i++)
			p.rows[p.count++] = (struct equation){
				.instant = &sweeps[s]->instants[i],
				.sweep = s,
				.share = worth * SAMPLES_PER_SWEEP / sweeps[s]->count,
			};
	}
	/* Most lithium-ion cells are empty at 3 V. Of anything else, only EDVF is known. */
	p.empty_mv = top_mv > BQ27X10_LEAST_OXIDE_MV ? 3000 : edvf_mv;
	bq27x10_model_generic(&p.generic, fmin(1030 * most_mah, 2e9),
			      top_mv > BQ27X10_LEAST_OXIDE_MV ? 0 : BQ27X10_PHOSPHATE_MV);

	ret = minimise(&p, model);
	free(p.rows);
	if (ret) {
		msg_error("no model of a cell fits these logs; try 'bq27fit inspect --plot'");
		return -1;
	}
	model->val[BQ27X10_WARMING] = within_limits(BQ27X10_WARMING,
						    1000 * model_warming_c(model, sweeps, count));
	/* Chargers are set in steps of 50 mV, and a full cell rests a little under that. */
	top_mv = fmax(top_mv, model->val[BQ27X10_CURVE] * 1000.0 / BQ27X10_CURVE_PER_VOLT);
	model->val[BQ27X10_CHARGE_VOLTAGE] = within_limits(BQ27X10_CHARGE_VOLTAGE,
							   50 * round((top_mv + 15) / 50));
	return 0;
}
