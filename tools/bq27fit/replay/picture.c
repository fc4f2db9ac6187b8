// SPDX-License-Identifier: GPL-2.0-or-later
/* A replay as a panel for each log; a single log also gets its voltage and current. */
#include <string.h>

#include "tools/bq27fit/base/arithmetic.h"
#include "tools/bq27fit/output/plot.h"
#include "replay.h"

#define TITLE_BYTES 44

static void write_slices(FILE *script, const struct replay *replay)
{
	double end_s = replay->slices[replay->slice_count - 1].last.time_s;
	double unit_s = end_s > 4 * SECONDS_PER_HOUR ? SECONDS_PER_HOUR : 60;

	fputs("$log << EOD\n", script);
	for (const struct slice *s = replay->slices; s < replay->slices + replay->slice_count;
	     s++) {
		fprintf(script, "%g %g", s->last.time_s / unit_s, s->last.true_mah);
		for (enum variant variant = 0; variant < VARIANTS; variant++)
			fprintf(script, " %g", s->last.shown_mah[variant]);
		fprintf(script, " %g %g %g %g", s->low_mv, s->high_mv, s->low_ma, s->high_ma);
		fprintf(script, " %g %g %g\n", s->last.percentages.truth,
			s->last.percentages.shown[METER_GAUGE],
			s->last.percentages.shown[METER_FORECAST]);
	}
	fprintf(script, "EOD\nset xrange [0:%g]\nset xlabel 'time (%s)'\n",
		fmax(end_s, 1) / unit_s, unit_s == 60 ? "min" : "h");
}

/* A long path keeps its end, from a folder on if it can. */
static const char *title_of(const char *path)
{
	size_t length = strlen(path);
	const char *tail;

	if (length <= TITLE_BYTES)
		return path;
	tail = path + length - TITLE_BYTES;
	return strchr(tail, '/') ? strchr(tail, '/') + 1 : tail;
}

static void draw_charge(FILE *script, const struct replay *replay)
{
	static const char * const styles[VARIANTS] = {
		"lw 2 " PLOT_BLUE, "lw 1.5 " PLOT_ORANGE, "lw 1.5 " PLOT_GREY,
	};

	fputs("set ylabel 'charge left (mAh)'\nset yrange [0:1<*]\nplot ", script);
	for (int variant = VARIANTS - 1; variant >= 0; variant--)
		fprintf(script, "$log u 1:%d w l %s t \"%s\", ", 3 + variant, styles[variant],
			variants[variant].label);
	if (replay->discharges)
		fputs("$log u 1:2 w l lw 2 " PLOT_BLACK " t 'the truth'", script);
	fputc('\n', script);
}

static void draw_percentages(FILE *script, const struct replay *replay)
{
	fputs("set ylabel 'charge left (%)'\nset yrange [0:102]\nplot ", script);
	fputs("$log u 1:11 w l lw 1.5 " PLOT_ORANGE " t 'the gauge', ", script);
	if (replay->score->count)
		fputs("$log u 1:10 w l lw 2 " PLOT_BLACK " t 'the truth', ", script);
	fputs("$log u 1:12 w l lw 2 " PLOT_BLUE " t 'the forecast'\n", script);
}

/* A low panel has room for about four numbers on its axis. */
static void set_tics(FILE *script, double span)
{
	double decade = pow(10, floor(log10(fmax(span, 2) / 2)));

	fprintf(script, "set ytics %g\n",
		decade * (span > 10 * decade ? 5 : span > 4 * decade ? 2 : 1));
}

static void draw_band(FILE *script, const char *label, int column, double mark, const char *name)
{
	fprintf(script,
		"unset title\nset ylabel '%s'\nset yrange [*<%g:%g<*]\n"
		"plot $log u 1:%d:%d w filledcurves " PLOT_GREY " notitle, \\\n"
		"$log u 1:%d w l " PLOT_GREY " notitle, \\\n"
		"$log u 1:%d w l " PLOT_GREY " notitle, \\\n"
		"%g " PLOT_RED " t '%s'\n",
		label, mark - 1, mark + 1, column, column + 1, column, column + 1, mark, name);
}

static void draw_inputs(FILE *script, const struct replay *replay, double edvf_mv)
{
	struct slice all = { .low_mv = edvf_mv, .high_mv = edvf_mv };

	for (size_t i = 0; i < replay->slice_count; i++)
		slice_widen(&all, &replay->slices[i]);
	fputs("unset xlabel\nset size 1,0.23\nset origin 0,0.21\n", script);
	set_tics(script, all.high_mv - all.low_mv);
	draw_band(script, "voltage (mV)", 6, edvf_mv, "EDVF");
	fputs("set size 1,0.21\nset origin 0,0\n", script);
	set_tics(script, all.high_ma - all.low_ma);
	draw_band(script, "current (mA)", 8, 0, "");
}

int replay_plot(const struct replay *replays, size_t count, const struct profile *profile,
		const char *path)
{
	int columns = count > 4 ? 3 : count > 1 ? 2 : 1;
	int rows = (count + columns - 1) / columns;
	FILE *script = plot_begin(path, count > 1 ? 1200 : 1000, count > 1 ? 30 + 320 * rows : 760);

	if (!script)
		return -1;
	fprintf(script, "set multiplot layout %d,%d title '%s, %g mΩ: %s'\nset key top right\n",
		rows, columns, profile->chip->name, profile->sense_resistor_uohm / 1000.0,
		image_format(&profile->image).s);
	if (count == 1)
		fputs("set lmargin 11\nset size 1,0.53\nset origin 0,0.44\n", script);
	for (size_t i = 0; i < count; i++) {
		write_slices(script, &replays[i]);
		fputs("set title ", script);
		plot_quote(script, title_of(replays[i].path));
		fputc('\n', script);
		(replays[i].host ? draw_percentages : draw_charge)(script, &replays[i]);
		if (count > 1)
			fputs("unset key\n", script);
	}
	if (count == 1)
		draw_inputs(script, replays, profile_edvf_mv(profile));
	fputs("unset multiplot\n", script);
	return plot_finish(script, path);
}
