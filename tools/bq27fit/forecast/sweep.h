/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A discharge from full, as the instants that a cell's model is fitted to. */
#ifndef BQ27FIT_SWEEP_H
#define BQ27FIT_SWEEP_H

#include "drivers/power/supply/bq27x10/pure/forecast/voltage.h"
#include "tools/bq27fit/discharges/discharge.h"

/* Of more, an even sample is kept. */
#define MAX_SWEEPS 64

/* Currents are positive on discharge; the last two are those of struct bq27x10_load. */
struct instant {
	double seconds;
	double mah;
	double mv;
	double celsius;
	double now_ma, recent_ma, past_ma;
};

/* Unlike a discharge, it goes on after the voltage has first touched EDVF. */
struct sweep {
	const char *path;
	size_t input;		/* its file's place on the command line */
	unsigned int line;
	size_t age;		/* how many came before it in that file */
	double start_mv, lowest_mv;
	double mah;
	double ma;		/* the mean while current flows */
	double celsius;		/* the mean */
	bool pulsed;
	struct instant *instants;
	size_t count;
};

/* Start from all zeros. */
struct sweeps {
	struct sweep items[MAX_SWEEPS];
	size_t count;
	size_t seen;
	size_t skip;		/* so many are passed over after each that is kept */
};

static inline const struct sweep *sweeps_end(const struct sweeps *sweeps)
{
	return sweeps->items + sweeps->count;
}

struct extent_of_sweeps {
	double low_ma, high_ma;
	double low_c, high_c;
};

/* Appends those of a log that are within @call's limits. Returns 0, or -1 after a message. */
int sweeps_read(struct sweeps *sweeps, struct source *source, size_t input,
		const struct call *call, struct thresholds limits);
struct extent_of_sweeps sweeps_extent(const struct sweeps *sweeps);
void sweeps_sort(const struct sweeps *sweeps, const struct sweep *sorted[MAX_SWEEPS]);
void sweeps_free(struct sweeps *sweeps);

/* solve.c: fits @model to the sweeps. Returns 0, or -1 after a message. */
int model_solve(struct bq27x10_model *model, const struct sweep *const *sweeps, size_t count,
		double edvf_mv);

/* warming.c: the value for @model's term of that name, once its other terms are fitted. */
double model_warming_c(const struct bq27x10_model *model, const struct sweep *const *sweeps,
		       size_t count);

/* predict.c: the driver's own equations, in the units of a log. */
struct predictor {
	const struct bq27x10_model *model;
	struct bq27x10_curve curve;
	double mah;
};

static inline s64 to_fixed(double value)
{
	return llround(fmax(-127, fmin(value, 127)) * FX_ONE);
}

static inline double from_fixed(s64 value)
{
	return (double)value / FX_ONE;
}

struct predictor predictor_of(const struct bq27x10_model *model);
struct bq27x10_stress predict_stress(const struct predictor *cell, const struct instant *instant);
double predict_mv(const struct predictor *cell, const struct instant *instant);

/* Of the difference between the model's voltage and a sweep's, down to EDVF. */
double predict_rms_mv(const struct predictor *cell, const struct sweep *sweep, double edvf_mv);

/* The instant at which a steady load has drawn @mah. */
struct instant predict_steady(const struct predictor *cell, double ma, double celsius, double mah);

/* What a steady load that ends at @celsius draws until the voltage is @mv. */
double predict_mah(const struct predictor *cell, double ma, double celsius, double mv);

#endif
