/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Fitting the bq2063's coefficients to voltages near the end of discharges. */
#ifndef BQ27FIT_CEDV_FIT_H
#define BQ27FIT_CEDV_FIT_H

#include "tools/bq27fit/discharges/discharge.h"
#include "tools/bq27fit/output/notes.h"

enum cedv_use {
	CEDV_NO_LOAD,
	CEDV_LOADED,
	CEDV_UNUSED,	/* without load, away from room temperature: shown, but not fitted */
	CEDV_USES,
};

struct cedv_point {
	struct cedv_state state;
	double mv;
	size_t curve;
};

/* The points of one discharge, or of one table, at one load and temperature. */
struct cedv_curve {
	const char *path;
	unsigned int line;
	double ma;
	double celsius;
	enum cedv_use use;
	size_t count;
	double squares;
	double worst_mv;
};

struct cedv_fit {
	const struct call *call;
	struct cedv_point *points;
	size_t count;
	struct cedv_curve *curves;
	size_t curve_count;
	double full_mah;	/* what RSOC is a share of; NAN if that is not one figure */
	double no_load_ma;
	double coeffs[CEDV_COEFFS];	/* NAN while unknown */
	struct notes notes;
};

static inline enum cedv_use cedv_use_of(const struct cedv_fit *fit, const struct cedv_point *point)
{
	return fit->curves[point->curve].use;
}

/* Each returns 0, or -1 after a message. */
int cedv_gather(struct cedv_fit *fit);
int cedv_solve(struct cedv_fit *fit);
int cedv_plot_fit(const struct cedv_fit *fit, const char *path);
int cedv_plot_equation(const double coeffs[CEDV_COEFFS], struct cedv_state state, bool chip_log,
		       const char *path);

/* report.c: these pass over a coefficient that is NAN. */
void cedv_print_coeffs(const double coeffs[CEDV_COEFFS]);
void cedv_coeffs_to_json(const double coeffs[CEDV_COEFFS], struct json *json);

#endif
