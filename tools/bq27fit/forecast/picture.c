// SPDX-License-Identifier: GPL-2.0-or-later
/* One panel: the measured voltage of each discharge, and the model's. */
#include "tools/bq27fit/output/plot.h"
#include "study.h"

#define MAX_CURVES 32

/* A pulsed load's voltage is drawn as a mean of so many instants, or it would fill the panel. */
#define PULSED_MEAN 8

static void write_curve(FILE *script, size_t number, const struct sweep *sweep,
			const struct predictor *cell)
{
	const size_t mean = sweep->pulsed ? PULSED_MEAN : 1;

	fprintf(script, "$curve%zu << EOD\n", number);
	for (size_t first = 0; first + mean <= sweep->count; first += mean) {
		double mah = 0, measured_mv = 0, model_mv = 0;

		for (size_t i = first; i < first + mean; i++) {
			mah += sweep->instants[i].mah / mean;
			measured_mv += sweep->instants[i].mv / mean;
			model_mv += predict_mv(cell, &sweep->instants[i]) / mean;
		}
		fprintf(script, "%g %g %g\n", mah, model_mv, measured_mv);
	}
	fputs("EOD\n", script);
}

void study_draw(const struct study *study, FILE *script)
{
	const struct extent_of_sweeps seen = sweeps_extent(&study->sweeps);
	const struct predictor cell = predictor_of(&study->model);
	const size_t stride = 1 + (study->sweeps.count - 1) / MAX_CURVES;
	const struct sweep *sweeps[MAX_SWEEPS];
	struct plot_dashes dashes = {};

	sweeps_sort(&study->sweeps, sweeps);
	for (size_t n = 0; n < study->sweeps.count; n += stride)
		write_curve(script, n, sweeps[n], &cell);
	fputs(PLOT_COLD_TO_WARM, script);
	plot_range(script, "cb", fmin(seen.low_c, 20), fmax(seen.high_c, 25));
	fprintf(script,
		"set title \"The forecast's model against the measured voltage\"\n"
		"set xlabel 'charge delivered (mAh)'\nset ylabel 'voltage (mV)'\n"
		"set xrange [0:*]\nset yrange [%g:*]\nplot ", study->limits.edvf_mv - 100);
	for (size_t n = 0; n < study->sweeps.count; n += stride) {
		plot_curve(script, n, sweeps[n]->ma, sweeps[n]->celsius, &dashes);
		fprintf(script, "$curve%zu u 1:3 w p pt 7 ps 0.3 lc palette cb %g notitle, ", n,
			sweeps[n]->celsius);
	}
	fputs("keyentry w p pt 7 ps 0.5 " PLOT_BLACK " t 'measured', \\\n"
	      "keyentry w l " PLOT_BLACK " t 'modelled'\n", script);
}
