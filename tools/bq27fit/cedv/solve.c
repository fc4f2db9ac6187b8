// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Least squares in the note's two stages, over whole numbers within its limits.
 *
 * Either stage is y = gain * (p - slope * q) once its other coefficients are
 * chosen, and those have few enough values to try them all. The note finds the
 * four of the second stage one after another; together they fit no worse.
 */
#include <gsl/gsl_blas.h>
#include <string.h>

#include "tools/bq27fit/base/arithmetic.h"
#include "tools/bq27fit/base/memory.h"
#include "tools/bq27fit/output/print.h"
#include "fit.h"

/* Up to four terms, then y. */
#define TERMS 5
#define Y (TERMS - 1)
#define HOTTEST_USE_C 60

struct range {
	int low, high;
};

struct solver {
	struct cedv_fit *fit;
	struct range ranges[CEDV_COEFFS];
	double coeffs[CEDV_COEFFS];	/* being tried */
	double least_squares;
};

/* The inner products of p, q and y. */
struct products {
	double pp, pq, qq, py, qy, yy;
};

static double within(double value, struct range range)
{
	return fmax(range.low, fmin(value, range.high));
}

static void try_slope(struct solver *solver, const struct products *s, enum cedv_coeff gain,
		      enum cedv_coeff slope, double value)
{
	double b = within(value, solver->ranges[slope]);
	double xx = s->pp - 2 * b * s->pq + b * b * s->qq, xy = s->py - b * s->qy;
	double a = within(round(xy / xx), solver->ranges[gain]);
	double squares = s->yy - 2 * a * xy + a * a * xx;

	if (!(squares < solver->least_squares))
		return;
	solver->least_squares = squares;
	solver->coeffs[gain] = a;
	solver->coeffs[slope] = b;
	memcpy(solver->fit->coeffs, solver->coeffs, sizeof(solver->coeffs));
}

/* The best pair is beside the free minimum, or on an edge of the limits. */
static void try_pair(struct solver *solver, const struct products *s, enum cedv_coeff gain,
		     enum cedv_coeff slope)
{
	const struct range *gains = &solver->ranges[gain], *slopes = &solver->ranges[slope];
	const double candidates[] = {
		slopes->low,
		slopes->high,
		(s->py * s->pq - s->qy * s->pp) / (s->py * s->qq - s->qy * s->pq),
		(s->pq - s->qy / gains->high) / s->qq,
	};

	for (size_t i = 0; i < ARRAY_SIZE(candidates); i++) {
		try_slope(solver, s, gain, slope, floor(candidates[i]));
		try_slope(solver, s, gain, slope, ceil(candidates[i]));
	}
}

static void terms_of(const struct solver *solver, const struct cedv_point *point,
		     double terms[TERMS])
{
	const struct cedv_state *state = &point->state;
	double cact = cedv_cact(state->rsoc, solver->coeffs[CEDV_EDVC1]);

	if (cedv_use_of(solver->fit, point) == CEDV_NO_LOAD) {
		terms[0] = 1;
		terms[2] = 10 * state->kelvin * log10(cact) / CEDV_SCALE;
		terms[Y] = point->mv;
		return;
	}
	terms[0] = state->ma / CEDV_EDVR0_ONE;
	terms[1] = terms[0] * cact / CEDV_EDVR1_ONE;
	terms[2] = terms[0] * cedv_warmth(state->kelvin, solver->coeffs[CEDV_EDVTC]);
	terms[3] = terms[1] * cedv_warmth(state->kelvin, solver->coeffs[CEDV_EDVTC]);
	terms[Y] = cedv_no_load_mv(solver->coeffs, state, false) - point->mv;
}

/* The inner products of all terms, so that a trial costs the same however many points there are. */
static void sum_terms(const struct solver *solver, enum cedv_use use, double gram[TERMS][TERMS])
{
	gsl_matrix_view sums = gsl_matrix_view_array(&gram[0][0], TERMS, TERMS);
	const struct cedv_fit *fit = solver->fit;

	gsl_matrix_set_zero(&sums.matrix);
	for (const struct cedv_point *p = fit->points; p < fit->points + fit->count; p++) {
		double terms[TERMS] = {};
		gsl_vector_view row = gsl_vector_view_array(terms, TERMS);

		if (cedv_use_of(fit, p) != use)
			continue;
		terms_of(solver, p, terms);
		gsl_blas_dsyr(CblasUpper, 1, &row.vector, &sums.matrix);
	}
}

/* p is term 0 plus @r times term 1, and q is term 2 plus @r times term 3. */
static struct products products_of(double g[TERMS][TERMS], double r)
{
	return (struct products){
		.pp = g[0][0] + 2 * r * g[0][1] + r * r * g[1][1],
		.pq = g[0][2] + r * (g[0][3] + g[1][2]) + r * r * g[1][3],
		.qq = g[2][2] + 2 * r * g[2][3] + r * r * g[3][3],
		.py = g[0][Y] + r * g[1][Y],
		.qy = g[2][Y] + r * g[3][Y],
		.yy = g[Y][Y],
	};
}

static void solve_no_load(struct solver *solver)
{
	const struct range *ranges = solver->ranges;
	double gram[TERMS][TERMS];
	struct products products;

	solver->least_squares = INFINITY;
	for (int c1 = ranges[CEDV_EDVC1].low; c1 <= ranges[CEDV_EDVC1].high; c1++) {
		solver->coeffs[CEDV_EDVC1] = c1;
		sum_terms(solver, CEDV_NO_LOAD, gram);
		products = products_of(gram, 0);
		try_pair(solver, &products, CEDV_EMF, CEDV_EDVC0);
	}
}

static void solve_loaded(struct solver *solver)
{
	const struct range *ranges = solver->ranges;
	double gram[TERMS][TERMS];
	struct products products;

	memcpy(solver->coeffs, solver->fit->coeffs, sizeof(solver->coeffs));
	solver->least_squares = INFINITY;
	for (int tc = ranges[CEDV_EDVTC].low; tc <= ranges[CEDV_EDVTC].high; tc++) {
		solver->coeffs[CEDV_EDVTC] = tc;
		sum_terms(solver, CEDV_LOADED, gram);
		for (int r1 = ranges[CEDV_EDVR1].low; r1 <= ranges[CEDV_EDVR1].high; r1++) {
			solver->coeffs[CEDV_EDVR1] = r1;
			products = products_of(gram, solver->coeffs[CEDV_EDVR1]);
			try_pair(solver, &products, CEDV_EDVR0, CEDV_EDVT0);
		}
	}
}

struct coverage {
	size_t count;
	struct spread charges, temperatures;
	bool cold;
};

static struct coverage coverage_of(const struct cedv_fit *fit, enum cedv_use use)
{
	struct coverage coverage = {};

	for (const struct cedv_point *p = fit->points; p < fit->points + fit->count; p++) {
		if (cedv_use_of(fit, p) != use)
			continue;
		coverage.count++;
		spread_add(&coverage.charges, p->state.rsoc, 0.4);
		spread_add(&coverage.temperatures, p->state.kelvin, 8);
		coverage.cold |= p->state.kelvin < CEDV_COLD_K - 5;
	}
	return coverage;
}

static bool is_free(const struct solver *solver, enum cedv_coeff coeff)
{
	return solver->ranges[coeff].low != solver->ranges[coeff].high;
}

static void take_typical(struct solver *solver, enum cedv_coeff coeff, const char *wanted)
{
	const struct cedv_info *info = &cedv_info[coeff];

	if (!is_free(solver, coeff))
		return;
	solver->ranges[coeff] = (struct range){ info->typical, info->typical };
	notes_add(&solver->fit->notes,
		  "the data cannot determine %s, so TI's typical %d stands in; measure %s",
		  info->name, info->typical, wanted);
}

static int check_no_load(struct solver *solver)
{
	struct cedv_fit *fit = solver->fit;
	struct coverage coverage = coverage_of(fit, CEDV_NO_LOAD);

	if (coverage.charges.count < 3 &&
	    (is_free(solver, CEDV_EMF) || is_free(solver, CEDV_EDVC0))) {
		msg_at(MSG_ERROR, NULL,
		       "EMF and EDVC0 need three states of charge or more without load (up to %s mA); add a C/20 discharge, or give --no-load, or --emf and --edvc0",
		       decimal(fit->no_load_ma).s);
		return -1;
	}
	if (coverage.charges.count < 3)
		take_typical(solver, CEDV_EDVC1, "without load");
	else if (coverage.count < 6)
		notes_add(&fit->notes, "there are only %zu points without load; TI asks for six",
			  coverage.count);
	return 0;
}

static bool check_loaded(struct solver *solver)
{
	struct coverage coverage = coverage_of(solver->fit, CEDV_LOADED);

	if (!coverage.count) {
		notes_add(&solver->fit->notes,
			  "without a load above %s mA the data cannot determine EDVR0, EDVR1, EDVT0 or EDVTC",
			  decimal(solver->fit->no_load_ma).s);
		return false;
	}
	if (coverage.charges.count < 3)
		take_typical(solver, CEDV_EDVR1, "under load at more states of charge");
	if (coverage.temperatures.count < 2)
		take_typical(solver, CEDV_EDVT0, "under load at temperatures 20 degrees apart");
	if (!coverage.cold || coverage.temperatures.count < 2U + is_free(solver, CEDV_EDVT0))
		take_typical(solver, CEDV_EDVTC,
			     "under load at three temperatures, one of them cold");
	return true;
}

static void check_result(const struct solver *solver)
{
	struct cedv_fit *fit = solver->fit;
	double turn_c = CEDV_SCALE / (10 * fit->coeffs[CEDV_EDVT0]) - ZERO_CELSIUS_K;

	for (enum cedv_coeff coeff = 0; coeff < CEDV_COEFFS; coeff++)
		if (is_free(solver, coeff) && fit->coeffs[coeff] == cedv_info[coeff].max)
			notes_add(&fit->notes,
				  "%s is at the chip's limit; a narrower range of charge, load or temperature may fit better",
				  cedv_info[coeff].name);
	if (turn_c < HOTTEST_USE_C)
		notes_add(&fit->notes,
			  "with this EDVT0 a load raises the thresholds above %.0f C; give a lower --edvt0 if the pack gets that warm",
			  turn_c);
}

int cedv_solve(struct cedv_fit *fit)
{
	struct solver solver = { .fit = fit };

	for (enum cedv_coeff coeff = 0; coeff < CEDV_COEFFS; coeff++) {
		double given = fit->coeffs[coeff];

		solver.coeffs[coeff] = given;
		solver.ranges[coeff] = isnan(given) ? (struct range){ 0, cedv_info[coeff].max } :
						      (struct range){ given, given };
	}
	if (check_no_load(&solver))
		return -1;
	solve_no_load(&solver);
	if (check_loaded(&solver))
		solve_loaded(&solver);
	check_result(&solver);
	return 0;
}
