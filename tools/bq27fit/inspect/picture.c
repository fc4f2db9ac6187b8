// SPDX-License-Identifier: GPL-2.0-or-later
/* Each log as three panels over one time axis, with its discharges and dropped rows. */
#include <string.h>

#include "tools/bq27fit/base/arithmetic.h"
#include "tools/bq27fit/base/say.h"
#include "tools/bq27fit/output/plot.h"
#include "tools/bq27fit/output/print.h"
#include "trace.h"

/* In pixels */
#define WIDTH		1200
#define LEFT		90
#define RIGHT		30
#define HEAD		62
#define GAP		16
#define FOOT		54

/* More labels than this would cover each other. */
#define MAX_LABELS	8
#define TITLE_BYTES	110

static const struct {
	const char *label;
	const char *colour;
	double least_span;
} channels[CHANNELS] = {
	{ "voltage (mV)", PLOT_BLUE, 10 },
	{ "current (mA)", PLOT_BLACK, 0.1 },
	{ "temperature (°C)", PLOT_ORANGE, 2 },
};

struct canvas {
	FILE *script;
	double edvf_mv;
	int height;
	int panel_height;
	int top;		/* of the log that is being drawn, from above */
	double unit_s;
};

static size_t count_discharges(const struct trace *trace, bool full)
{
	size_t count = 0;

	for (size_t i = 0; i < trace->discharges.count; i++)
		count += discharge_is_full(&trace->discharges.items[i]) == full;
	return count;
}

static void write_marks(const struct canvas *canvas, const struct trace *trace)
{
	const struct discharges *list = &trace->discharges;
	FILE *script = canvas->script;

	for (int full = 0; full < 2; full++) {
		fprintf(script, "$spans%d << EOD\n", full);
		for (size_t i = 0; i < list->count; i++)
			if (discharge_is_full(&list->items[i]) == full)
				fprintf(script, "%.9g %.9g \"%s mAh\"\n",
					list->items[i].start_ms / 1000.0 / canvas->unit_s,
					list->items[i].end_ms / 1000.0 / canvas->unit_s,
					decimal(list->items[i].mah).s);
		fputs("EOD\n", script);
	}
	fputs("$dropped << EOD\n", script);
	for (const struct bin *bin = trace->bins; bin < trace->bins + TRACE_BINS; bin++)
		if (bin->dropped_line)
			fprintf(script, "%.9g \"line %u\"\n", bin->dropped_s / canvas->unit_s,
				bin->dropped_line);
	fputs("EOD\n", script);
}

/* With the range and the tics that suit them; a low panel has room for about four. */
static void write_readings(const struct canvas *canvas, const struct trace *trace, enum channel c)
{
	double low = c == CHANNEL_VOLTAGE ? canvas->edvf_mv : c == CHANNEL_CURRENT ? 0 : NAN;
	double high = low, span, decade;

	fputs("$readings << EOD\n", canvas->script);
	for (const struct bin *bin = trace->bins; bin < trace->bins + TRACE_BINS; bin++) {
		bool rising = bin->low[c].time_s <= bin->high[c].time_s;
		const struct reading *a = rising ? &bin->low[c] : &bin->high[c];
		const struct reading *b = rising ? &bin->high[c] : &bin->low[c];

		if (!bin->filled)
			continue;
		fprintf(canvas->script, "%.9g %g\n%.9g %g\n", a->time_s / canvas->unit_s, a->value,
			b->time_s / canvas->unit_s, b->value);
		low = fmin(low, bin->low[c].value);
		high = fmax(high, bin->high[c].value);
	}
	if (isnan(low)) {
		fputs("EOD\nset yrange [0:1]\nunset ytics\n"
		      "set label 1 'the log has no temperature' at graph 0.5,0.5 center front\n",
		      canvas->script);
		return;
	}
	span = fmax(high - low, channels[c].least_span);
	decade = pow(10, floor(log10(span / 2)));
	fprintf(canvas->script,
		"EOD\nset yrange [%.9g:%.9g]\nset ytics nomirror out scale 0.5 %g\n",
		(low + high) / 2 - 0.6 * span, (low + high) / 2 + 0.7 * span,
		decade * (span > 10 * decade ? 5 : span > 4 * decade ? 2 : 1));
}

static void draw_spans(FILE *script, const struct trace *trace, bool full, bool labelled)
{
	size_t count = count_discharges(trace, full);

	if (!count)
		return;
	fprintf(script,
		"$spans%d u 1:(0):1:2:(0):(1) axes x1y2 w boxxyerror \\\n"
		"fs transparent solid 0.2 noborder lc rgb '%s' t '%zu %s discharge%s', ",
		full, full ? "#009e73" : "#999999", count, full ? "full" : "partial",
		plural(count));
	if (labelled && trace->discharges.count <= MAX_LABELS)
		fprintf(script, "$spans%d u (($1+$2)/2):(0.93):3 axes x1y2 w labels notitle, ",
			full);
}

static void draw_panel(const struct canvas *canvas, const struct trace *trace, enum channel c)
{
	int top = canvas->top + HEAD + c * (canvas->panel_height + GAP);
	FILE *script = canvas->script;

	write_readings(canvas, trace, c);
	fprintf(script,
		"set tmargin at screen %g\nset bmargin at screen %g\nset ylabel '%s'\nplot ",
		1 - (double)top / canvas->height,
		1 - (double)(top + canvas->panel_height) / canvas->height, channels[c].label);
	draw_spans(script, trace, true, c == CHANNEL_VOLTAGE);
	draw_spans(script, trace, false, c == CHANNEL_VOLTAGE);
	if (trace->dropped)
		fprintf(script, "$dropped u 1:(1) axes x1y2 w impulses lw 1.5 " PLOT_RED
			" t '%zu row%s dropped or repaired', ",
			trace->dropped, plural(trace->dropped));
	if (trace->dropped && trace->dropped <= MAX_LABELS && c == CHANNEL_TEMPERATURE)
		fputs("$dropped u 1:(0.05):2 axes x1y2 w labels left rotate offset 1,0 \\\n"
		      "tc rgb '#d55e00' notitle, ", script);
	if (c == CHANNEL_VOLTAGE)
		fprintf(script, "%g dt 2 " PLOT_GREY " t 'empty (EDVF)', ", canvas->edvf_mv);
	if (c == CHANNEL_TEMPERATURE && !trace->has_temperature)
		fputs("-1 notitle\n", script);
	else
		fprintf(script, "$readings w l %s notitle\n", channels[c].colour);
	fputs("unset label\nunset key\n", script);
}

static void draw_trace(struct canvas *canvas, const struct trace *trace)
{
	bool hours = trace->duration_s > 4 * SECONDS_PER_HOUR;
	size_t length = strlen(trace->path);
	FILE *script = canvas->script;

	canvas->unit_s = hours ? SECONDS_PER_HOUR : 60;
	write_marks(canvas, trace);
	fputs("set label 2 ", script);
	plot_quote(script, trace->path + (length > TITLE_BYTES ? length - TITLE_BYTES : 0));
	fprintf(script,
		" at screen 0.5,%g center\n"
		"set key at screen 0.5,%g center horizontal maxrows 1\n"
		"set xrange [%.9g:%.9g]\nset format x ''\nunset xlabel\n",
		1 - (canvas->top + 0.3 * HEAD) / canvas->height,
		1 - (canvas->top + 0.72 * HEAD) / canvas->height,
		-0.005 * trace->duration_s / canvas->unit_s,
		1.01 * trace->duration_s / canvas->unit_s);
	draw_panel(canvas, trace, CHANNEL_VOLTAGE);
	draw_panel(canvas, trace, CHANNEL_CURRENT);
	fprintf(script, "set format x '%%.10g'\nset xlabel 'time (%s)'\n", hours ? "h" : "min");
	draw_panel(canvas, trace, CHANNEL_TEMPERATURE);
}

int traces_plot(const struct traces *traces, double edvf_mv, const char *path)
{
	struct canvas canvas = {
		.edvf_mv = edvf_mv,
		.panel_height = traces->count > 1 ? 130 : 200,
	};
	int each = HEAD + CHANNELS * (canvas.panel_height + GAP) - GAP + FOOT;

	if (!traces->count)
		return fail_at(path, 0, "there is no log to draw");
	if (traces->left_out)
		msg_note("the plot shows the first %d logs", MAX_TRACES);
	canvas.height = each * traces->count;
	canvas.script = plot_begin(path, WIDTH, canvas.height);
	if (!canvas.script)
		return -1;
	fprintf(canvas.script,
		"set multiplot\nset y2range [0:1]\n"
		"set lmargin at screen %g\nset rmargin at screen %g\n",
		(double)LEFT / WIDTH, 1 - (double)RIGHT / WIDTH);
	for (size_t i = 0; i < traces->count; i++, canvas.top += each)
		draw_trace(&canvas, traces->items[i]);
	fputs("unset multiplot\n", canvas.script);
	return plot_finish(canvas.script, path);
}
