// SPDX-License-Identifier: GPL-2.0-or-later
#include <math.h>

#include "model.h"

const struct cedv_info cedv_info[CEDV_COEFFS] = {
	[CEDV_EMF] = { "EMF", "emf", 0x74, 2, 65535, 4000, "level of the no-load voltage, mV" },
	[CEDV_EDVC0] = { "EDVC0", "edvc0", 0x78, 2, 2047, 420, "its fall towards empty" },
	[CEDV_EDVC1] = { "EDVC1", "edvc1", 0x06, 1, 31, 0, "charge left at EDV0, in 1/256" },
	[CEDV_EDVR0] = { "EDVR0", "edvr0", 0x7a, 2, 16000, 4000, "impedance" },
	[CEDV_EDVR1] = { "EDVR1", "edvr1", 0x7c, 2, 2000, 400, "its rise towards empty" },
	[CEDV_EDVT0] = { "EDVT0", "edvt0", 0x76, 2, 7000, 3500, "its fall with temperature" },
	[CEDV_EDVTC] = { "EDVTC", "edvtc", 0x07, 1, 15, 4, "its further rise below 23 C" },
};

double cedv_cact(double rsoc, double edvc1)
{
	double level = CEDV_LEVELS_PER_PERCENT * rsoc + edvc1;

	/* The chip's level is a whole number, and it takes 0 for 1. */
	return 256 / fmax(level, 1) - 1;
}

double cedv_chip_log(double cact)
{
	double scaled = 64 * cact;

	return trunc(256 * (3359 + 929 * scaled / 256 - 422314 / scaled) /
		     (4096 + 367 * scaled / 256)) / 256;
}

double cedv_no_load_mv(const double coeffs[CEDV_COEFFS], const struct cedv_state *state,
		       bool chip_log)
{
	double cact = cedv_cact(state->rsoc, coeffs[CEDV_EDVC1]);
	double logarithm = chip_log ? cedv_chip_log(cact) : log10(cact);

	return coeffs[CEDV_EMF] *
	       (1 - coeffs[CEDV_EDVC0] * 10 * state->kelvin * logarithm / CEDV_SCALE);
}

double cedv_warmth(double kelvin, double edvtc)
{
	double adjust_k = fmin(edvtc * fmax(CEDV_COLD_K - kelvin, 0), kelvin);

	return 10 * (kelvin - adjust_k) / CEDV_SCALE;
}

double cedv_drop_mv(const double coeffs[CEDV_COEFFS], const struct cedv_state *state)
{
	double cact = cedv_cact(state->rsoc, coeffs[CEDV_EDVC1]);

	return state->ma * coeffs[CEDV_EDVR0] / CEDV_EDVR0_ONE *
	       (1 + coeffs[CEDV_EDVR1] * cact / CEDV_EDVR1_ONE) *
	       (1 - coeffs[CEDV_EDVT0] * cedv_warmth(state->kelvin, coeffs[CEDV_EDVTC]));
}

void cedv_fill(double coeffs[CEDV_COEFFS], const double known[CEDV_COEFFS])
{
	for (enum cedv_coeff coeff = 0; coeff < CEDV_COEFFS; coeff++)
		coeffs[coeff] = isnan(known[coeff]) ? 0 : known[coeff];
}

void cedv_scale(double coeffs[CEDV_COEFFS], struct pack from, struct pack to, bool lowest_cell)
{
	double series = lowest_cell ? 1 : to.series;

	coeffs[CEDV_EMF] = round(coeffs[CEDV_EMF] * series / from.series);
	coeffs[CEDV_EDVR0] = round(coeffs[CEDV_EDVR0] * series * from.parallel /
				   (from.series * to.parallel));
}
