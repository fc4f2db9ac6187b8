// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * A bq27210 that is sized for the cell of one discharge. It is good for that
 * discharge only; "bq27fit fit" makes the profile for a product.
 */
#include <err.h>
#include <math.h>
#include <stdio.h>

#include "log.h"

#define COUNT_UV	3.57
#define MAX_CELL_MV	4600
#define USUAL_EDVF_MV	3000
#define LOWEST_EDV_MV	2048
#define EDV_STEP_MV	8
/* The gauge believes a low voltage only when it has lasted about this long. */
#define EDV_DELAY_MS	25000
#define COLD_BELOW_C	12
#define COLD_GAIN	0.25

/* The largest in the 1-2-5 series that leaves room at the gauge's input and in its counters. */
static double sense_resistor_mohm(const struct log *log)
{
	static const double series[] = { 10000, 5000, 2000, 1000, 500, 200, 100, 50, 20, 10, 5, 2,
					 1, 0.5, 0.2, 0.1 };
	double peak_a = 0, total_ah = log->last->drawn_mah / 1000;
	const struct log_row *row;
	size_t i;

	for (row = log->first; row <= log->last; row++) {
		peak_a = fmax(peak_a, fabs(row->current_ua / 1e6));
		if (row->voltage_mv > MAX_CELL_MV)
			errx(1, "%d mV is more than one cell: try LOG_OPTIONS=--voltage-divider=N",
			     row->voltage_mv);
	}
	if (total_ah < 0.001)
		errx(1, "the log's deepest discharge is under 1 mAh, too little to gauge");
	for (i = 0; i < sizeof(series) / sizeof(*series); i++)
		if (series[i] * peak_a <= 95 && series[i] * total_ah <= 100)
			return series[i];
	errx(1, "no sense resistor suits %g A and %g Ah", peak_a, total_ah);
}

/*
 * The row at which the voltage has been at or below @mv for long enough, or NULL.
 * Between rows it is taken to stay as at the higher of the two.
 */
static const struct log_row *reaches(const struct log *log, int32_t mv)
{
	const struct log_row *row, *since = NULL;

	for (row = log->first; row <= log->last; row++) {
		if (row->voltage_mv > mv || row->current_ua > 0)
			since = NULL;
		else if (!since)
			since = row;
		else if (row->time_ms - since->time_ms >= EDV_DELAY_MS)
			return row;
	}
	return NULL;
}

/* The lowest threshold from @mv up that is reached before @drawn_mah are out. */
static int32_t threshold_mv(const struct log *log, int32_t mv, double drawn_mah)
{
	for (; mv < LOWEST_EDV_MV + 255 * EDV_STEP_MV; mv += EDV_STEP_MV) {
		const struct log_row *row = reaches(log, mv);

		if (row && row->drawn_mah <= drawn_mah)
			return mv;
	}
	errx(1, "the log's discharge is too short, or too shallow, to show");
}

char *log_sized_profile(const struct log *log)
{
	double mohm, step_mah, capacity_mah, load_ma, cold_factor, rate_gain;
	const struct log_row *empty;
	int32_t edvf_mv;
	char *text;
	size_t size;
	FILE *out = open_memstream(&text, &size);

	if (!out)
		err(1, "cannot size a gauge");
	mohm = sense_resistor_mohm(log);
	step_mah = 256 * COUNT_UV / mohm;
	capacity_mah = step_mah * ceil(log->last->drawn_mah / step_mah);
	edvf_mv = threshold_mv(log, USUAL_EDVF_MV, capacity_mah);
	empty = reaches(log, edvf_mv);

	/* The rate term stands for the charge that is left behind at EDVF. */
	load_ma = empty->drawn_mah * 3.6e6 / (empty->time_ms - log->first->time_ms);
	cold_factor = 1 + COLD_GAIN * fmax(0, COLD_BELOW_C - empty->temperature_mc / 1000.0);
	rate_gain = floor(256 * (capacity_mah - empty->drawn_mah) / (load_ma * cold_factor));

	fprintf(out, "[gauge]\nchip = bq27210\nsense_resistor_mohm = %g\n", mohm);
	fprintf(out, "board_offset_uv = 0\nfilter_uv = 14.7\ngpio = output\n");
	fprintf(out, "[battery]\ndesign_capacity_mah = %.4f\n", capacity_mah + 0.0001);
	fprintf(out, "self_discharge_percent_per_day = 0.2\ncapacity_fade = no\n");
	fprintf(out, "[charge]\ntaper_current_ma = %.4f\ntaper_voltage_mv = 4064\n",
		capacity_mah / 20);
	fprintf(out, "[discharge]\nstandby_current_ma = %.4f\n", 16 * COUNT_UV / mohm);
	fprintf(out, "edvf_mv = %d\nedv1_mv = %d\n", edvf_mv,
		threshold_mv(log, edvf_mv + 32, empty->drawn_mah - capacity_mah / 16));
	fprintf(out, "edv1_drop_mv_at_1c = 0\nedv1_cold_percent_per_degree = 0\n");
	fprintf(out, "[compensation]\nrate_gain_percent = %g\nrate_offset_c_rate = 0\n",
		fmin(fmax(rate_gain, 1), 31) / 2.56);
	fprintf(out, "cold_gain_percent_per_degree = %g\ncold_below_celsius = %d\n",
		100 * COLD_GAIN, COLD_BELOW_C);
	fputs("gain_age_factor = 0\n", out);
	fclose(out);
	return text;
}
