// SPDX-License-Identifier: GPL-2.0-or-later
/* The equation's curves, with the points that they were fitted to. */
#include "tools/bq27fit/base/arithmetic.h"
#include "tools/bq27fit/output/plot.h"
#include "tools/bq27fit/output/print.h"
#include "fit.h"

#define LINE_STEPS 80
#define MAX_CURVES 40
#define MAX_MARKS 1500
#define EVAL_PERCENT 18

static void write_line(FILE *script, const double coeffs[CEDV_COEFFS], struct cedv_state state,
		       bool chip_log, double low, double high)
{
	for (int i = 0; i <= LINE_STEPS; i++) {
		state.rsoc = between(low, high, (double)i / LINE_STEPS);
		fprintf(script, "%g %g %g %g\n", state.rsoc, cedv_mv(coeffs, &state, chip_log),
			state.kelvin - ZERO_CELSIUS_K, cedv_no_load_mv(coeffs, &state, chip_log));
	}
	fputc('\n', script);
}

static void write_title(FILE *script, const double coeffs[CEDV_COEFFS])
{
	fputs("'bq2063", script);
	for (enum cedv_coeff coeff = 0; coeff < CEDV_COEFFS; coeff++)
		if (!isnan(coeffs[coeff]))
			fprintf(script, "%s %s %.0f", coeff ? "," : ":", cedv_info[coeff].name,
				coeffs[coeff]);
	fputs("'\nset xlabel 'relative state of charge (%)'\nset ylabel 'voltage (mV)'\n"
	      "set key top left\n", script);
}

static bool in_panel(const struct cedv_curve *curve, bool loaded)
{
	return (curve->use == CEDV_LOADED) == loaded;
}

static size_t count_points(const struct cedv_fit *fit, bool loaded)
{
	size_t count = 0;

	for (const struct cedv_point *p = fit->points; p < fit->points + fit->count; p++)
		count += in_panel(&fit->curves[p->curve], loaded);
	return count;
}

static void draw_panel(FILE *script, const struct cedv_fit *fit, bool loaded)
{
	const struct cedv_curve *curves[MAX_CURVES];
	struct plot_dashes dashes = {};
	double coeffs[CEDV_COEFFS];
	size_t count = 0, marks = 0;

	cedv_fill(coeffs, fit->coeffs);
	for (const struct cedv_curve *c = fit->curves; c < fit->curves + fit->curve_count; c++) {
		const struct cedv_state state = { 0, c->ma, c->celsius + ZERO_CELSIUS_K };

		if (!in_panel(c, loaded) || count == MAX_CURVES)
			continue;
		fprintf(script, "$curve%zu << EOD\n", count);
		write_line(script, coeffs, state, false, fit->call->min_rsoc, fit->call->max_rsoc);
		fputs("EOD\n", script);
		curves[count++] = c;
	}
	fputs("$marks << EOD\n", script);
	for (const struct cedv_point *p = fit->points; p < fit->points + fit->count; p++)
		if (in_panel(&fit->curves[p->curve], loaded) &&
		    !(marks++ % (1 + fit->count / MAX_MARKS)))
			fprintf(script, "%g %g %g\n", p->state.rsoc, p->mv,
				p->state.kelvin - ZERO_CELSIUS_K);
	fprintf(script, "EOD\nset title '%s'\nplot ", loaded ? "Under load" : "Without load");
	for (size_t i = 0; i < count; i++)
		plot_curve(script, i, curves[i]->ma, curves[i]->celsius, &dashes);
	fputs("$marks u 1:2:3 w p pt 7 ps 0.6 lc palette notitle, \\\n"
	      "keyentry w p pt 7 ps 0.6 " PLOT_BLACK " t 'measured'\n", script);
}

int cedv_plot_fit(const struct cedv_fit *fit, const char *path)
{
	const bool drawn[2] = { count_points(fit, false), count_points(fit, true) };
	const int panels = drawn[0] && drawn[1] ? 2 : 1;
	FILE *script = plot_begin(path, 1200, 40 + 460 * panels);
	double low_c = INFINITY, high_c = -INFINITY;

	if (!script)
		return -1;
	for (size_t i = 0; i < fit->curve_count; i++) {
		low_c = fmin(low_c, fit->curves[i].celsius);
		high_c = fmax(high_c, fit->curves[i].celsius);
	}
	fprintf(script, "set multiplot layout %d,1 title ", panels);
	write_title(script, fit->coeffs);
	fputs(PLOT_COLD_TO_WARM "unset colorbox\n"
	      "set key outside right top samplen 4 title 'lines: the equation'\n", script);
	plot_range(script, "cb", fmin(low_c, 20), fmax(high_c, 25));
	plot_range(script, "x", fit->call->min_rsoc, fit->call->max_rsoc);

	for (int loaded = 0; loaded < 2; loaded++)
		if (drawn[loaded])
			draw_panel(script, fit, loaded);
	fputs("unset multiplot\n", script);
	return plot_finish(script, path);
}

int cedv_plot_equation(const double coeffs[CEDV_COEFFS], struct cedv_state state, bool chip_log,
		       const char *path)
{
	FILE *script = plot_begin(path, 900, 560);

	if (!script)
		return -1;
	fputs("$line << EOD\n", script);
	write_line(script, coeffs, state, chip_log, 0, EVAL_PERCENT);
	fputs("EOD\nset title ", script);
	write_title(script, coeffs);
	fprintf(script, "plot $line u 1:4 w l lw 2 " PLOT_BLUE " t 'no load, %s °C'",
		decimal(round(100 * (state.kelvin - ZERO_CELSIUS_K)) / 100).s);
	if (state.ma)
		fprintf(script, ", $line u 1:2 w l lw 2 " PLOT_ORANGE " t '%s mA'",
			decimal_to(state.ma, 6).s);
	fputc('\n', script);
	return plot_finish(script, path);
}
