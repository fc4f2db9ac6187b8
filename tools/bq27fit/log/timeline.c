// SPDX-License-Identifier: GPL-2.0-or-later
#include <math.h>

#include "tools/bq27fit/base/arithmetic.h"
#include "tools/bq27fit/base/say.h"
#include "timeline.h"
#include "wants.h"

#define MAX_YEARS 20
#define MAX_STRAYS 5
/* A date kept as a fraction of days, or a time in single precision, can slip back this far. */
#define JITTER_S 0.05

int timeline_start(struct timeline *timeline, struct table *table, unsigned int first_line,
		   const char *task)
{
	*timeline = (struct timeline){ .table = table, .first_line = first_line };
	return table_rewind(table, task);
}

static bool never_restarts(const struct timeline *timeline, const struct moment *moment)
{
	return moment->form == MOMENT_DATE_TIME ||
	       timeline->table->used[ROLE_TIME]->rank == RANK_PREFERRED;
}

/* The interval across the point where a clock goes round, or NAN. */
static double across_midnight(const struct timeline *timeline, const struct moment *now)
{
	double period_s = now->form == MOMENT_MINUTES ? SECONDS_PER_HOUR : SECONDS_PER_DAY;
	double before_s = timeline->previous.seconds[0];
	double interval_s = now->seconds[0] + period_s - before_s;

	if ((now->form != MOMENT_MINUTES && now->form != MOMENT_CLOCK) || now->seconds[0] < 0 ||
	    before_s >= period_s ||
	    interval_s > fmax(2 * timeline->longest_interval_s, period_s / 24))
		return NAN;
	return interval_s;
}

/* The interval across a point where the time column starts again, or NAN. */
static double across_restart(struct timeline *timeline, struct record *record)
{
	const struct moment *now = &record->moment;
	double usual_s = 2 * timeline->longest_interval_s, now_s = now->seconds[0];

	if (now_s < 0 || timeline->count < 2)
		return NAN;
	if (now_s > usual_s || never_restarts(timeline, now))
		return NAN;
	if (!timeline->restarts.count++)
		timeline->restarts.first_line = record->line;
	timeline->since_restart = 0;
	record->step_s = now_s;
	return now_s;
}

/* Sheets of one layout may as well be two channels, or two tests. */
static int check_sheet(const struct timeline *timeline, const struct record *record)
{
	const struct table *table = timeline->table;
	const struct sheet_place *sheet = table->sheets;
	struct wants wants = {};

	for (size_t i = 1; i < table->sheet_count && !timeline->restarts.count; i++) {
		if (sheet[i].first_line <= timeline->previous_line ||
		    sheet[i].first_line > record->line)
			continue;
		wants_problem(&wants, "sheet '%s' does not continue '%s': its time starts again",
			      sheet[i].name, sheet[i - 1].name);
		if (!table->options->sheet_count)
			wants_option(&wants, "--sheet %zu", sheet->number);
		break;
	}
	return wants_say(&wants, table, record->line);
}

/*
 * The order of day and month matters only where the date changes, and there
 * the wrong one leaps by a month or runs backwards.
 */
static int advance(struct timeline *timeline, struct record *record)
{
	const struct moment *now = &record->moment;
	const struct table *table = timeline->table;
	double interval_s = timeline->count ? NAN : 0;

	for (int order = 0; order < DATE_ORDERS; order++) {
		double step_s = now->seconds[order] - timeline->previous.seconds[order];

		timeline->order_ruled_out[order] |= isnan(now->seconds[order]);
		if (timeline->count && !timeline->order_ruled_out[order] && step_s > -JITTER_S &&
		    !(step_s >= interval_s))
			interval_s = step_s > 0 ? step_s : 0;
	}
	if (isnan(interval_s))
		interval_s = across_midnight(timeline, now);
	if (isnan(interval_s) && check_sheet(timeline, record))
		return -1;
	if (isnan(interval_s))
		interval_s = across_restart(timeline, record);
	if (isnan(interval_s))
		return fail_at(table->path, record->line,
			       "time runs backwards at '%s'; sort the rows, split the file, or choose another column with --column time=NAME",
			       record->time_text);

	timeline->elapsed_s += interval_s;
	if (timeline->elapsed_s > MAX_YEARS * 365 * SECONDS_PER_DAY)
		return fail_at(table->path, record->line,
			       "the time '%s' is over %d years after the first row's",
			       record->time_text, MAX_YEARS);
	if (interval_s > timeline->longest_interval_s)
		timeline->longest_interval_s = interval_s;
	timeline->last_interval_s = interval_s;
	timeline->previous = *now;
	timeline->previous_line = record->line;
	timeline->count++;
	timeline->since_restart++;
	record->interval_s = interval_s;
	record->elapsed_s = timeline->elapsed_s;
	return 1;
}

/* The time of a row ahead; NAN past the end. */
static double time_at(struct timeline *timeline, size_t index)
{
	if (index >= timeline->ahead.count)
		return NAN;
	return window_at(&timeline->ahead, index)->moment.seconds[timeline->order_ruled_out[0]];
}

/* Whether the time goes on after @count rows as if they were not there. */
static bool resumes_after(struct timeline *timeline, double before_s, size_t count)
{
	double after_s = time_at(timeline, count), last_s = time_at(timeline, count - 1);
	double span_s = after_s - before_s, next_s = time_at(timeline, count + 1) - after_s;

	if (!(span_s > 0) || next_s < 0 ||
	    span_s > 4 * (count + 1) * fmax(timeline->last_interval_s, next_s))
		return false;
	for (size_t i = 0; i < count; i++)
		if (time_at(timeline, i) > before_s - JITTER_S &&
		    time_at(timeline, i) < after_s + JITTER_S)
			return false;
	/* A step's time that starts again leads evenly into the rows after it. */
	if (last_s < before_s)
		return after_s - last_s > (count > 1 ? 3 : 1.5) * fmax(next_s, span_s / 2);
	return last_s - after_s > 3 * span_s && timeline->since_restart > 1 &&
	       span_s >= timeline->last_interval_s / 2;
}

static bool first_is_astray(struct timeline *timeline)
{
	const struct record *first = window_at(&timeline->ahead, 0);
	const struct record *second = window_at(&timeline->ahead, 1);
	double step_s = time_at(timeline, 1) - time_at(timeline, 0);
	double next_s = time_at(timeline, 2) - time_at(timeline, 1);

	if (!(next_s > 0) || timeline->strays.count)
		return false;
	if (step_s < -JITTER_S)
		return time_at(timeline, 3) > time_at(timeline, 2);
	if (step_s > 365 * SECONDS_PER_DAY)
		return first->moment.seconds[1] == first->moment.seconds[0];
	return !time_at(timeline, 0) && step_s > fmax(20 * next_s, 600) && first->ma &&
	       fabs(second->ma - first->ma) < fabs(first->ma) / 10 &&
	       fabs(second->mv - first->mv) < first->mv / 50;
}

/* How many of the next rows have a time that the rows around them belie. */
static size_t count_strays(struct timeline *timeline)
{
	double before_s = timeline->previous.seconds[timeline->order_ruled_out[0]];
	double now_s = time_at(timeline, 0);

	if (!timeline->count)
		return first_is_astray(timeline);
	if (timeline->ahead.count == 1)
		return now_s < before_s - JITTER_S && timeline->count > 2 &&
		       !isnan(timeline->previous.seconds[0] + timeline->previous.seconds[1]) &&
		       (now_s ? before_s - now_s > 365 * SECONDS_PER_DAY :
				!timeline->restarts.count &&
				timeline->previous.form == MOMENT_NUMBER);
	for (size_t count = 1; count <= MAX_STRAYS; count++)
		if ((now_s < before_s || now_s > time_at(timeline, count)) &&
		    resumes_after(timeline, before_s, count))
			return count;
	return 0;
}

static int fill(struct timeline *timeline)
{
	struct window *ahead = &timeline->ahead;

	while (!ahead->ended && ahead->count < WINDOW_ROWS) {
		struct record *record = window_at(ahead, ahead->count);
		int ret = record_read(timeline->table, record, &timeline->unreadable);

		if (ret < 0)
			return -1;
		ahead->ended = !ret;
		if (ret && record->line < timeline->first_line)
			flaws_add(&timeline->early, timeline->table, record->line);
		else
			ahead->count += ret;
	}
	return 0;
}

int timeline_next(struct timeline *timeline, struct record *record)
{
	size_t strays;

	do {
		if (fill(timeline))
			return -1;
		if (!timeline->ahead.count)
			return 0;
		strays = timeline->table->options->as_logged ? 0 : count_strays(timeline);
		for (size_t i = 0; i < strays; i++)
			flaws_add(&timeline->strays, timeline->table,
				  window_take(&timeline->ahead)->line);
	} while (strays);
	*record = *window_take(&timeline->ahead);
	return advance(timeline, record);
}
