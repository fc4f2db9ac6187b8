// SPDX-License-Identifier: GPL-2.0-or-later
#include <stdlib.h>
#include <string.h>

#include "tools/bq27fit/base/memory.h"
#include "tools/common/message.h"
#include "trace.h"

/* The lines of the dropped rows, in order */
struct drops {
	unsigned int *lines;
	size_t count;
	size_t placed;
};

static void note_drop(void *context, unsigned int line)
{
	struct drops *drops = context;
	size_t at = drops->count;

	/* The reader looks ahead, so a line may come a little late, or for two flaws. */
	while (at && drops->lines[at - 1] > line)
		at--;
	if (at && drops->lines[at - 1] == line)
		return;
	drops->lines = grow(drops->lines, drops->count, sizeof(*drops->lines));
	memmove(drops->lines + at + 1, drops->lines + at,
		(drops->count++ - at) * sizeof(*drops->lines));
	drops->lines[at] = line;
}

static struct bin *bin_at(struct trace *trace, double time_s)
{
	return &trace->bins[(size_t)fmin(TRACE_BINS * time_s / trace->duration_s, TRACE_BINS - 1)];
}

/* A dropped row may have no time, so its line places it between its neighbours. */
static void place_drops(struct trace *trace, struct drops *drops, const struct sample *before,
			const struct sample *after)
{
	while (drops->placed < drops->count &&
	       (!after || drops->lines[drops->placed] <= after->line)) {
		unsigned int line = drops->lines[drops->placed++];
		double time_s = before->time_ms / 1000.0;
		struct bin *bin;

		if (after && line > before->line)
			time_s += after->interval_s * (line - before->line) /
				  (after->line - before->line);
		bin = bin_at(trace, time_s);
		if (!bin->dropped_line) {
			bin->dropped_line = line;
			bin->dropped_s = time_s;
		}
	}
}

static void add_sample(struct trace *trace, const struct sample *sample)
{
	const double values[CHANNELS] = { sample->mv, sample->logged_ma, sample->celsius };
	double time_s = sample->time_ms / 1000.0;
	struct bin *bin = bin_at(trace, time_s);

	for (enum channel c = 0; c < CHANNELS; c++) {
		if (!bin->filled || values[c] < bin->low[c].value)
			bin->low[c] = (struct reading){ time_s, values[c] };
		if (!bin->filled || values[c] >= bin->high[c].value)
			bin->high[c] = (struct reading){ time_s, values[c] };
	}
	bin->filled = true;
	trace->has_temperature |= !isnan(sample->celsius);
}

static int read_samples(struct trace *trace, struct source *source, struct drops *drops)
{
	struct sample sample, before = {};
	struct samples samples;
	int ret = source_start(source, &samples);

	if (ret)
		return ret;
	while ((ret = samples_next(&samples, &sample)) > 0) {
		add_sample(trace, &sample);
		place_drops(trace, drops, &before, &sample);
		before = sample;
	}
	place_drops(trace, drops, &before, NULL);
	return ret;
}

static void trace_free(struct trace *trace)
{
	discharges_free(&trace->discharges);
	free(trace);
}

void traces_add(struct traces *traces, struct source *source, struct thresholds limits)
{
	struct drops drops = {};
	struct trace *trace;

	if (source->table.kind != TABLE_LOG)
		return;
	if (traces->count == MAX_TRACES) {
		traces->left_out++;
		return;
	}
	trace = xcalloc(1, sizeof(*trace));
	trace->path = source->input.path;
	trace->duration_s = fmax(source->survey.duration_s, 1);

	msg_redirect(NULL);
	source->table.dropped = note_drop;
	source->table.dropped_context = &drops;
	/* Where this fails, the picture is the way to see why. */
	discharges_of_log(&trace->discharges, source, limits);
	source->table.dropped = NULL;
	trace->dropped = drops.count;
	if (read_samples(trace, source, &drops))
		trace_free(trace);
	else
		traces->items[traces->count++] = trace;
	msg_redirect(stderr);
	free(drops.lines);
}

void traces_free(struct traces *traces)
{
	while (traces->count)
		trace_free(traces->items[--traces->count]);
}
