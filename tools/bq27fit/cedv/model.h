/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The bq2063's compensated end-of-discharge voltage, from TI's application note. */
#ifndef BQ27FIT_CEDV_MODEL_H
#define BQ27FIT_CEDV_MODEL_H

#include <stdbool.h>

enum cedv_coeff {
	CEDV_EMF,
	CEDV_EDVC0,
	CEDV_EDVC1,
	CEDV_EDVR0,
	CEDV_EDVR1,
	CEDV_EDVT0,
	CEDV_EDVTC,
	CEDV_COEFFS,
};

struct cedv_info {
	const char *name;
	const char *key;	/* in options and JSON */
	unsigned int address;
	unsigned int bytes;
	int max;
	int typical;
	const char *meaning;
};

extern const struct cedv_info cedv_info[CEDV_COEFFS];

struct cedv_state {
	double rsoc;		/* percent */
	double ma;		/* the load, positive */
	double kelvin;
};

struct pack {
	unsigned int series;
	unsigned int parallel;
};

/* The cold term begins below this. */
#define CEDV_COLD_K 296
#define CEDV_LEVELS_PER_PERCENT 2.56
/* The equation's divisors. */
#define CEDV_SCALE (256.0 * 65536)
#define CEDV_EDVR0_ONE 4096
#define CEDV_EDVR1_ONE 16384

/* Copies @known, with 0, which turns a term off, for each NAN. */
void cedv_fill(double coeffs[CEDV_COEFFS], const double known[CEDV_COEFFS]);

/* The share of the impedance that one count of EDVT0 takes away. */
double cedv_warmth(double kelvin, double edvtc);

double cedv_cact(double rsoc, double edvc1);

/* The base-10 logarithm as the chip approximates it. */
double cedv_chip_log(double cact);

/* CV, the voltage without load, and what the load takes from it. */
double cedv_no_load_mv(const double coeffs[CEDV_COEFFS], const struct cedv_state *state,
		       bool chip_log);
double cedv_drop_mv(const double coeffs[CEDV_COEFFS], const struct cedv_state *state);

static inline double cedv_mv(const double coeffs[CEDV_COEFFS], const struct cedv_state *state,
			     bool chip_log)
{
	return cedv_no_load_mv(coeffs, state, chip_log) - cedv_drop_mv(coeffs, state);
}

/* From one pack to another of the same cells, or to one series section of it. Rounds. */
void cedv_scale(double coeffs[CEDV_COEFFS], struct pack from, struct pack to, bool lowest_cell);

#endif
