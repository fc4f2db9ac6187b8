// SPDX-License-Identifier: GPL-2.0-or-later
#include <math.h>

#include "model.h"

#define SCALE (256.0 * 65536)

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
	double level = 2.56 * rsoc + edvc1;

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

	return coeffs[CEDV_EMF] * (1 - coeffs[CEDV_EDVC0] * 10 * state->kelvin * logarithm / SCALE);
}

double cedv_drop_mv(const double coeffs[CEDV_COEFFS], const struct cedv_state *state)
{
	double cact = cedv_cact(state->rsoc, coeffs[CEDV_EDVC1]);
	double adjust_k = fmin(coeffs[CEDV_EDVTC] * fmax(CEDV_COLD_K - state->kelvin, 0),
			       state->kelvin);

	return state->ma * coeffs[CEDV_EDVR0] / 4096 * (1 + coeffs[CEDV_EDVR1] * cact / 16384) *
	       (1 - coeffs[CEDV_EDVT0] * 10 * (state->kelvin - adjust_k) / SCALE);
}

void cedv_scale(double coeffs[CEDV_COEFFS], struct pack from, struct pack to, bool lowest_cell)
{
	double series = lowest_cell ? 1 : to.series;

	coeffs[CEDV_EMF] = round(coeffs[CEDV_EMF] * series / from.series);
	coeffs[CEDV_EDVR0] = round(coeffs[CEDV_EDVR0] * series * from.parallel /
				   (from.series * to.parallel));
}
