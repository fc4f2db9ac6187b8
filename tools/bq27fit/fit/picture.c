// SPDX-License-Identifier: GPL-2.0-or-later
/* A fit in four panels: capacity by load and by temperature, the curves, and the errors. */
#include <stdlib.h>

#include "tools/bq27fit/base/arithmetic.h"
#include "tools/bq27fit/forecast/study.h"
#include "tools/bq27fit/output/plot.h"
#include "tools/bq27fit/output/print.h"
#include "fit.h"

#define LINE_STEPS 60
#define MAX_LOAD_LINES 6
#define MAX_CURVES 40
#define MAX_MARKS 500

struct extent {
	double low_ma, high_ma;
	double low_c, high_c;
	double low_mah, high_mah;
	bool curves, edv1;
};

/* Of a long test, an even sample is drawn. */
static size_t stride(const struct fit *fit, size_t most)
{
	return 1 + (fit->count - 1) / most;
}

static struct extent write_marks(FILE *script, const struct fit *fit)
{
	struct extent e = { INFINITY, 0, INFINITY, -INFINITY, INFINITY, 0, false, false };

	fputs("$marks << EOD\n", script);
	for (size_t n = 0; n < fit->count; n += stride(fit, MAX_MARKS)) {
		const struct target *t = &fit->targets[n];
		const struct discharge *d = t->discharge;
		double predicted = fit_predicted_mah(fit, &fit->profile.image, t);
		double mv = fit_threshold_mv(fit, t);

		fprintf(script, "%g %g %g", d->ma, d->celsius, d->mah);
		for (enum variant variant = 0; variant < VARIANTS; variant++) {
			const struct bq27x10_image image = variant_image(&fit->profile, variant);

			fprintf(script, " %g", fit_predicted_mah(fit, &image, t));
		}
		fprintf(script, " %g %g %g %g\n", fmax(d->mah - fit->reserve_mah, 0), t->edv1_mv,
			d->curve ? discharge_mah_at(d, mv) : d->mah - fit->reserve_mah, mv);

		e.low_ma = fmin(e.low_ma, d->ma);
		e.high_ma = fmax(e.high_ma, d->ma);
		e.low_c = fmin(e.low_c, d->celsius);
		e.high_c = fmax(e.high_c, d->celsius);
		e.low_mah = fmin(e.low_mah, fmin(d->mah, predicted));
		e.high_mah = fmax(e.high_mah, fmax(d->mah, predicted));
		e.curves |= !!d->curve;
		e.edv1 |= !isnan(t->edv1_mv);
	}
	fputs("EOD\n", script);
	return e;
}

static double model_mah(const struct fit *fit, double ma, double celsius)
{
	struct target target = fit_target(fit, ma, celsius, 0);

	return fit_predicted_mah(fit, &fit->profile.image, &target);
}

static void write_model(FILE *script, const struct fit *fit, double ma, double celsius)
{
	fprintf(script, "%g %g %g\n", ma, celsius, model_mah(fit, ma, celsius));
}

/* Column @x of the marks goes along the axis, and column @colour gives the colour. */
static void start_capacity_plot(FILE *script, const struct extent *e, int x, int colour)
{
	plot_range(script, "y", e->low_mah, e->high_mah);
	fprintf(script,
		"set ylabel 'capacity (mAh)'\n"
		"plot $marks u %d:3:(0):($4-$3) w vectors nohead " PLOT_GREY " notitle, \\\n"
		"$marks u %d:3:%d w p pt 7 lc palette notitle, \\\n"
		"$marks u %d:4:%d w p pt 2 lc palette notitle, \\\n"
		"keyentry w p pt 7 " PLOT_BLACK " t 'measured', \\\n"
		"keyentry w p pt 2 " PLOT_BLACK " t 'predicted'",
		x, x, colour, x, colour);
}

static void colour_by_temperature(FILE *script, const struct extent *e)
{
	fputs(PLOT_COLD_TO_WARM, script);
	plot_range(script, "cb", fmin(e->low_c, 20), fmax(e->high_c, 25));
}

static void draw_by_load(FILE *script, const struct fit *fit, const struct extent *e)
{
	const int coldest = fmin(20, 10 * round(e->low_c / 10));
	int warmest = coldest;

	/* From 20 C up, and often from lower, the gauge's answer no longer changes. */
	while (model_mah(fit, e->high_ma, warmest) != model_mah(fit, e->high_ma, 20))
		warmest += 10;
	fputs("$lines << EOD\n", script);
	for (int celsius = coldest; celsius <= warmest; celsius += 10) {
		for (int i = 0; i <= LINE_STEPS; i++)
			write_model(script, fit, 1.05 * e->high_ma * i / LINE_STEPS, celsius);
		fputs("\n\n", script);
	}
	fprintf(script, "EOD\nset title 'Capacity against load'\nset xlabel 'load (mA)'\n"
		"set xrange [0:%g]\n", 1.05 * e->high_ma);
	colour_by_temperature(script, e);
	start_capacity_plot(script, e, 1, 2);
	for (int celsius = coldest; celsius <= warmest; celsius += 10)
		fprintf(script, ", $lines i %d u 1:3 w l lc palette cb %d t '%s %d °C'",
			(celsius - coldest) / 10, celsius, celsius < warmest ? "at" : "from",
			celsius);
	fputc('\n', script);
}

/* Puts the data's distinct loads into @loads, lightest first, and returns their number. */
static size_t find_loads(const struct fit *fit, double loads[MAX_LOAD_LINES])
{
	size_t count = 0, i;

	for (size_t n = 0; n < fit->count && count < MAX_LOAD_LINES; n += stride(fit, MAX_MARKS)) {
		double ma = fit->targets[n].discharge->ma;
		bool known = false;

		for (i = 0; i < count; i++)
			known |= fabs(log(ma / loads[i])) < 0.15;
		if (known)
			continue;
		for (i = count++; i && loads[i - 1] > ma; i--)
			loads[i] = loads[i - 1];
		loads[i] = ma;
	}
	return count;
}

static void draw_by_temperature(FILE *script, const struct fit *fit, const struct extent *e)
{
	double loads[MAX_LOAD_LINES];
	size_t count = find_loads(fit, loads);

	fputs("$lines << EOD\n", script);
	for (size_t n = 0; n < count; n++) {
		for (int i = 0; i <= LINE_STEPS; i++)
			write_model(script, fit, loads[n],
				    between(e->low_c - 5, e->high_c + 5, (double)i / LINE_STEPS));
		fputs("\n\n", script);
	}
	fprintf(script, "EOD\nset title 'Capacity against temperature'\n"
		"set xlabel 'temperature at the end (°C)'\n"
		"set palette defined (0 '#7ad151', 1 '#22a884', 2 '#2a788e', 3 '#440154')\n"
		"set cbrange [0:%g]\nset xrange [%g:%g]\n",
		e->high_ma, e->low_c - 5, e->high_c + 5);
	start_capacity_plot(script, e, 2, 1);
	for (size_t n = 0; n < count; n++)
		fprintf(script, ", $lines i %zu u 2:3 w l lc palette cb %g t 'at %s mA'", n,
			loads[n], decimal_to(loads[n], 3).s);
	fputc('\n', script);
}

static void write_curve(FILE *script, size_t number, const struct discharge *d)
{
	fprintf(script, "$curve%zu << EOD\n", number);
	for (size_t i = 0; i < d->curve_count; i++)
		fprintf(script, "%g %g\n", d->curve[i].mah, d->curve[i].mv);
	fputs("EOD\n", script);
}

static void draw_curves(FILE *script, const struct fit *fit, const struct extent *e)
{
	struct target *sorted = fit_sorted(fit);
	struct plot_dashes dashes = {};

	for (size_t n = 0; n < fit->count; n += stride(fit, MAX_CURVES))
		write_curve(script, n, sorted[n].discharge);
	colour_by_temperature(script, e);
	fprintf(script,
		"set title 'EDV1%s'\n"
		"set xlabel 'charge delivered (mAh)'\nset ylabel 'voltage (mV)'\n"
		"set xrange [%s:%g]\nset yrange [%g:*]\nplot ",
		e->curves ? " on the discharge curves" : "", e->curves ? "0" : "*",
		1.03 * e->high_mah, fit->limits.edvf_mv);
	for (size_t n = 0; n < fit->count; n += stride(fit, MAX_CURVES)) {
		const struct discharge *d = sorted[n].discharge;

		if (d->curve)
			plot_curve(script, n, d->ma, d->celsius, &dashes);
	}
	free(sorted);
	if (e->edv1)
		fputs("$marks u 7:8:2 w p pt 7 lc palette notitle, \\\n"
		      "keyentry w p pt 7 " PLOT_BLACK " t 'EDV1 wanted', ", script);
	fputs("$marks u 9:10 w p pt 2 " PLOT_BLACK " t 'EDV1 of the gauge'\n", script);
}

static void draw_errors(FILE *script, const struct fit *fit, const struct extent *e)
{
	static const char * const styles[VARIANTS] = {
		"pt 7 " PLOT_BLUE, "pt 8 " PLOT_ORANGE, "pt 4 " PLOT_GREY,
	};
	double worst_mah = 0, over_mah = 0;

	for (enum variant variant = 0; variant < VARIANTS; variant++) {
		worst_mah = fmax(worst_mah, fit_errors(fit, variant).worst_mah);
		over_mah = fmax(over_mah, fit_errors(fit, variant).overstated_mah);
	}
	plot_range(script, "x", e->low_c - 1, e->high_c + 1);
	fprintf(script,
		"set title 'Error of each discharge, and the worst'\n"
		"set xlabel 'temperature at the end (°C)'\n"
		"set ylabel 'predicted - measured (mAh)'\n"
		"set yrange [*<%g:%g<*]\nplot 0 " PLOT_BLACK " notitle",
		-worst_mah / 20 - 1, 1.05 * over_mah + 1);
	for (int variant = VARIANTS - 1; variant >= 0; variant--)
		fprintf(script, ", $marks u 2:($%d-$3) w p %s t \"%s: %.0f\"", 4 + variant,
			styles[variant], variants[variant].label,
			fit_errors(fit, variant).worst_mah);
	fputc('\n', script);
}

/* The next panel lies between these pixels from the top, in a picture of @height. */
static void place(FILE *script, double left, double width, int top, int bottom, double height)
{
	fprintf(script, "set size %g,%g\nset origin %g,%g\n", width, (bottom - top) / height, left,
		1 - bottom / height);
}

int fit_plot(const struct fit *fit, const char *path)
{
	const int height = fit->study ? 1720 : 1180;
	FILE *script = plot_begin(path, 1200, height);
	struct extent e;

	if (!script)
		return -1;
	e = write_marks(script, fit);
	fprintf(script, "set multiplot title '%s, %s mΩ: %s'\nunset colorbox\n",
		fit->profile.chip->name, decimal_to(fit->profile.sense_resistor_uohm / 1000.0, 9).s,
		image_format(&fit->profile.image).s);
	fputs("set key outside right top\n", script);
	place(script, 0, 0.5, 24, 401, height);
	draw_by_load(script, fit, &e);
	place(script, 0.5, 0.5, 24, 401, height);
	draw_by_temperature(script, fit, &e);
	fputs("set key samplen 4\n", script);
	place(script, 0, 1, 401, 885, height);
	draw_curves(script, fit, &e);
	place(script, 0, 1, 885, 1180, height);
	draw_errors(script, fit, &e);
	if (fit->study) {
		place(script, 0, 1, 1180, height, height);
		study_draw(fit->study, script);
	}
	fputs("unset multiplot\n", script);
	return plot_finish(script, path);
}
