// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * A reading is a glitch if it leaves its neighbours, comes back within a few
 * rows, and nothing else in the row explains it. So a dip under a peak of load
 * stays, and so does a peak of load that the voltage answers.
 */
#include <math.h>

#include "tools/bq27fit/base/arithmetic.h"
#include "tools/bq27fit/base/say.h"
#include "mend.h"

#define MAX_UNREADABLE_PERCENT 10
#define GLITCH_SHARE 0.03
#define ANSWER_SHARE 0.007
#define USUAL_ROWS 64
#define LEAST_GAP_S 60
#define ONE_WIRE_ERROR_C 85

#define MV offsetof(struct record, mv)
#define MA offsetof(struct record, ma)
#define CELSIUS offsetof(struct record, celsius)

int records_start(struct records *records, struct table *table, const struct hindsight *hindsight,
		  const char *task)
{
	*records = (struct records){
		.table = table,
		.hindsight = hindsight,
		.before = { .mv = NAN, .ma = NAN, .celsius = NAN },
		.earlier_mv = NAN,
		.stuck_celsius = NAN,
	};
	return timeline_start(&records->timeline, table, hindsight->first_line, task);
}

static double *member(struct record *record, size_t offset)
{
	return (double *)((char *)record + offset);
}

/* A reading of the record @index ahead, where -1 is the one before; NAN if there is none. */
static double reading(struct records *records, int index, size_t offset)
{
	if (index >= (int)records->ahead.count)
		return NAN;
	return *member(index < 0 ? &records->before : window_at(&records->ahead, index), offset);
}

/* How far @value lies outside the range of the others, either of which may be NAN. */
static double beyond(double value, double a, double b)
{
	return fmax(fmin(a, b) - value, value - fmax(a, b));
}

/* How far the least odd of the next @count readings stands out from those on both sides. */
static double stands_out(struct records *records, int count, size_t offset)
{
	double before = reading(records, -1, offset), after = reading(records, count, offset);
	double least = INFINITY;

	for (int i = 0; i < count; i++)
		least = fmin(least, beyond(reading(records, i, offset), before, after));
	return isinf(least) || fabs(after - before) >= least / 2 ? 0 : least;
}

static void interpolate(struct records *records, int count, size_t offset, struct flaws *flaws)
{
	double before = reading(records, -1, offset), after = reading(records, count, offset);

	for (int i = 0; i < count; i++) {
		struct record *record = window_at(&records->ahead, i);

		*member(record, offset) = isnan(before) ? after : isnan(after) ? before :
					  between(before, after, (i + 1.0) / (count + 1));
		if (flaws)
			flaws_add(flaws, records->table, record->line);
	}
}

static bool same_load(const struct records *records, double a_ma, double b_ma)
{
	return !(fabs(a_ma - b_ma) > fabs(a_ma + b_ma) / 20 + records->peak_ma / 100);
}

/* From the record before to the one after the next @count */
static bool load_is_steady(struct records *records, int count)
{
	const struct record *now = window_at(&records->ahead, 0);

	for (int i = -1; i <= count; i++)
		if (!same_load(records, now->ma, reading(records, i, MA)))
			return false;
	return !records->count || count >= (int)records->ahead.count ||
	       records->before.status == window_at(&records->ahead, count)->status;
}

static bool is_voltage_glitch(struct records *records, int count, double least_mv)
{
	double out_mv = stands_out(records, count, MV), mv = records->before.mv;
	double step_before = mv - records->earlier_mv;
	double step_after = reading(records, count + 1, MV) - reading(records, count, MV);

	/* Where a current without a sign turns round, the voltage does too. */
	if (step_before * step_after < 0 && fmin(fabs(step_before), fabs(step_after)) > mv / 500)
		return false;
	return out_mv > least_mv && out_mv > 3 * fmax(fabs(step_before), fabs(step_after)) &&
	       load_is_steady(records, count);
}

/* Roughly the cell's resistance in ohms, if the load changes all the time; else NAN. */
static double usual_ohms(const struct records *records)
{
	return records->count >= USUAL_ROWS / 4 && records->step_ma > records->peak_ma / 100 ?
	       records->step_mv / records->step_ma : NAN;
}

/* Under a changing load, a glitch is far more than the change could explain. */
static bool is_beyond_load(struct records *records, int count)
{
	double out_mv = stands_out(records, count, MV), low_ma = INFINITY, high_ma = -INFINITY;

	/* A tester stops the load because of such a fall. */
	if (fabs(reading(records, count, MA)) < fabs(reading(records, 0, MA)) / 10)
		return false;
	for (int i = -1; i <= count; i++) {
		low_ma = fmin(low_ma, reading(records, i, MA));
		high_ma = fmax(high_ma, reading(records, i, MA));
	}
	return count < 3 && out_mv > SWING_SHARE * records->before.mv &&
	       out_mv > 2 * usual_ohms(records) * (high_ma - low_ma) + 6 * records->step_mv;
}

/* Where a steady load comes on, the voltage cannot be far below what that load then gives. */
static bool undershoots(struct records *records)
{
	double ma = reading(records, 1, MA), mv = reading(records, 1, MV);
	double low_mv = fmin(records->before.mv, mv) - reading(records, 0, MV);

	return low_mv > mv / 5 && low_mv > 15 * fabs(reading(records, 2, MV) - mv) &&
	       fabs(records->before.ma) < fabs(ma) / 20 &&
	       fabs(reading(records, 0, MA)) < 1.1 * fabs(ma) &&
	       same_load(records, ma, reading(records, 2, MA));
}

/* The meter lost the cell, or was not read at all. Its current is then no better. */
static bool is_lost_row(struct records *records, int count)
{
	double ma = fabs(records->before.ma), after_ma = fabs(reading(records, count, MA));

	return stands_out(records, count, MV) > 0.75 * fabs(records->before.mv) &&
	       (same_load(records, ma, after_ma) || ma < after_ma / 20);
}

static void mend_voltage(struct records *records)
{
	double mv = reading(records, 0, MV), next_mv = reading(records, 1, MV);
	double step_mv = fabs(mv - records->before.mv);
	double least_mv = GLITCH_SHARE * fabs(records->before.mv);
	int most = records->ahead.count > MAX_BURST ? MAX_BURST : records->ahead.count - 1;

	/* The first row has one side to go by. The last is never doubted: a test ends on a fall. */
	if (!records->count && next_mv - mv > next_mv / 5 &&
	    next_mv - mv > 30 * fabs(reading(records, 2, MV) - next_mv) &&
	    load_is_steady(records, 1))
		interpolate(records, 1, MV, &records->voltages);
	if (!records->count)
		return;
	if (step_mv > least_mv && undershoots(records)) {
		interpolate(records, 1, MV, &records->voltages);
		return;
	}
	for (int count = 1; step_mv > least_mv && count <= most; count++) {
		if (is_lost_row(records, count)) {
			if (same_load(records, records->before.ma, reading(records, count, MA)))
				interpolate(records, count, MA, NULL);
		} else if (!is_voltage_glitch(records, count,
					      fmax(least_mv, 8 * records->steady_step_mv)) &&
			   !is_beyond_load(records, count)) {
			continue;
		}
		interpolate(records, count, MV, &records->voltages);
		return;
	}
}

static void follow_steps(struct records *records, const struct record *now)
{
	double mv = fabs(now->mv - records->before.mv), ma = fabs(now->ma - records->before.ma);
	double rows = records->count < USUAL_ROWS ? records->count : USUAL_ROWS;

	if (same_load(records, records->before.ma, now->ma))
		records->steady_step_mv += (mv - records->steady_step_mv) / 16;
	records->step_mv += (mv - records->step_mv) / rows;
	records->step_ma += (ma - records->step_ma) / rows;
}

/* A mean current may stand a row away from the voltage that it moved. */
static bool voltage_answers(struct records *records, int count)
{
	double before_mv = records->before.mv, after_mv = reading(records, count, MV);
	double least_mv = ANSWER_SHARE * fabs(reading(records, 0, MV));

	if (isnan(before_mv + after_mv))
		least_mv *= 2;
	least_mv = fmax(least_mv, usual_ohms(records) * fabs(reading(records, 0, MA)) / 8);
	for (int i = 0; i < count; i++)
		if (beyond(reading(records, i, MV), before_mv, after_mv) > least_mv)
			return true;
	return !isnan(records->earlier_mv) &&
	       beyond(before_mv, records->earlier_mv, reading(records, 0, MV)) > least_mv;
}

/* Only the whole log shows whether an unanswered peak is too large to be true. */
static void mend_current(struct records *records)
{
	double most_ma = records->hindsight->most_ma, least_ma = fabs(reading(records, 0, MA));
	double before_ma = fabs(records->before.ma);
	int count;

	if (most_ma) {
		for (count = 0; fabs(reading(records, count, MA)) > most_ma; count++)
			;
		if (count && count <= MAX_BURST)
			interpolate(records, count, MA, &records->currents);
		return;
	}
	for (count = 1; count <= MAX_BURST && !(least_ma <= 2 * before_ma); count++) {
		double after_ma = fabs(reading(records, count, MA));

		if (!(least_ma <= 2 * after_ma)) {
			if (!isnan(fmax(before_ma, after_ma)) && !voltage_answers(records, count))
				while (count--)
					window_at(&records->ahead, count)->unanswered = true;
			return;
		}
		least_ma = fmin(least_ma, after_ma);
	}
}

static void mend_temperature(struct records *records)
{
	struct record *now = window_at(&records->ahead, 0);
	double before_c = records->before.celsius, step_c = fabs(now->celsius - before_c);
	double interval_s = window_at(&records->ahead,
				      !records->count && records->ahead.count > 1)->interval_s;
	double least_c = 4 + (interval_s < 2600 ? interval_s / 100 : 26);

	if (isnan(now->celsius) || (step_c <= least_c && now->celsius != records->stuck_celsius)) {
		records->stuck_celsius = NAN;
		return;
	}
	for (int count = 1; count <= MAX_BURST && count <= (int)records->ahead.count; count++) {
		double after_c = reading(records, count, CELSIUS);
		bool one_sided = isnan(before_c + after_c);

		if (isnan(before_c) && !(fabs(reading(records, count + 1, CELSIUS) - after_c) < 2))
			continue;
		if (one_sided && count > 1 && !is_probe_error(now->celsius))
			continue;
		if (stands_out(records, count, CELSIUS) > (one_sided ? 2 : 1) * least_c &&
		    (!one_sided || is_probe_error(now->celsius) || load_is_steady(records, 1))) {
			interpolate(records, count, CELSIUS, &records->temperatures);
			return;
		}
	}
	/* Between two tests, a leap to 0 may be a chamber's new setting. */
	if (now->celsius == records->stuck_celsius ||
	    (is_probe_error(now->celsius) && step_c > least_c &&
	     (now->celsius == ONE_WIRE_ERROR_C ||
	      (now->ma && load_is_steady(records, 0) &&
	       fabs(now->mv - records->before.mv) < GLITCH_SHARE * now->mv)))) {
		records->stuck_celsius = now->celsius;
		now->celsius = before_c;
		flaws_add(&records->temperatures, records->table, now->line);
	}
}

/* For how much of its interval the current of @now flowed, by the counters; NAN if none tells. */
static double counted_s(const struct records *records, const struct record *now,
			const struct record *next, bool *proven)
{
	double seconds = NAN, per_mah = SECONDS_PER_HOUR / fabs(now->ma);

	for (size_t i = 0; i < records->table->counter_count; i++) {
		double mah = now->counters_mah[i];
		double next_s = per_mah * fabs(next->counters_mah[i] - mah);

		seconds = fmax(seconds, per_mah * fmin(fabs(mah - records->before.counters_mah[i]),
						       fabs(mah)));
		*proven |= next_s > next->interval_s / 2 && next_s < 2 * next->interval_s;
	}
	return seconds;
}

/* If a load began late in a long interval, gives the rest that stood before it. */
static bool bridge_gap(struct records *records, struct record *rest)
{
	struct record *now = window_at(&records->ahead, 0), *next = window_at(&records->ahead, 1);
	bool fresh = records->before.ma / now->ma < 0.05, proven = false, told;
	double loaded_s;

	if (now->interval_s < LEAST_GAP_S || records->ahead.count < 2 || !now->ma ||
	    !next->interval_s || !(fabs(next->ma - now->ma) < fabs(now->ma) / 2) ||
	    records->table->mean_currents)
		return false;
	told = fresh && !isnan(now->step_s);
	loaded_s = told ? now->step_s : counted_s(records, now, next, &proven);
	if (now->interval_s < (told || proven ? 2.5 : 5) * next->interval_s ||
	    (!fresh && !proven) || loaded_s > now->interval_s / 2)
		return false;

	loaded_s = fmax(loaded_s, 0.001);
	*rest = records->before;
	rest->ma = 0;
	rest->step_s = NAN;
	rest->unanswered = false;
	rest->inserted = true;
	rest->interval_s = now->interval_s - loaded_s;
	rest->elapsed_s = now->elapsed_s - loaded_s;
	now->interval_s = loaded_s;
	if (!told)
		flaws_add(&records->gaps, records->table, now->line);
	return true;
}

static void apply_hindsight(struct records *records, struct record *record)
{
	const struct hindsight *hindsight = records->hindsight;

	if (spans_hold(&hindsight->rests, &records->rest_at, record->line)) {
		record->ma = 0;
		record->resting = true;
	}
	if (hindsight->charges.count)
		record->status = spans_hold(&hindsight->charges, &records->charge_at,
					    record->line) ? DIRECTION_CHARGE : DIRECTION_DISCHARGE;
}

static int fill(struct records *records)
{
	struct window *ahead = &records->ahead;

	while (!ahead->ended && ahead->count < WINDOW_ROWS) {
		struct record *record = window_at(ahead, ahead->count);
		int ret = timeline_next(&records->timeline, record);

		if (ret < 0)
			return -1;
		if (ret)
			apply_hindsight(records, record);
		ahead->ended = !ret;
		ahead->count += ret;
	}
	return 0;
}

int records_next(struct records *records, struct record *record)
{
	bool mends = !records->table->options->as_logged;

	if (fill(records))
		return -1;
	if (!records->ahead.count)
		return 0;
	if (mends && !records->before.inserted) {
		mend_voltage(records);
		mend_current(records);
		mend_temperature(records);
	}
	if (!mends || records->before.inserted || !bridge_gap(records, record))
		*record = *window_take(&records->ahead);
	if (!record->unanswered && fabs(record->ma) > records->peak_ma)
		records->peak_ma = fabs(record->ma);
	if (records->count && !record->unanswered)
		follow_steps(records, record);
	records->earlier_mv = records->before.mv;
	records->before = *record;
	records->count++;
	return 1;
}

static void warn(const struct records *records, const struct flaws *flaws, const char *what)
{
	if (flaws->count)
		say_at(MSG_WARNING, records->table->path, flaws->first_line, "%zu row%s%s %s",
		       flaws->count, plural(flaws->count),
		       flaws->count > 1 ? ", the first here," : "", what);
}

int records_report(const struct records *records)
{
	const struct timeline *timeline = &records->timeline;
	const struct unreadable *bad = &timeline->unreadable;
	const struct table *table = records->table;
	size_t lost = bad->rows.count + timeline->strays.count, all = lost + timeline->count;

	if (!timeline->count || (lost > 2 && 100 * lost > MAX_UNREADABLE_PERCENT * all))
		return fail_at(table->path, bad->rows.first_line ?: timeline->strays.first_line,
			       "%zu of %zu rows cannot be read, and the limit is %d %%; here, %s",
			       lost, all, MAX_UNREADABLE_PERCENT,
			       bad->rows.count ? bad->first_reason : "the time is out of order");
	if (bad->rows.count)
		say_at(MSG_WARNING, table->path, bad->rows.first_line,
		       "%zu row%s left out; here, %s", bad->rows.count, plural(bad->rows.count),
		       bad->first_reason);
	warn(records, &(struct flaws){ table->other_lines, table->first_other_line },
	     table->indent ? "left out: the summary of a cycle or a step is no sample" :
			     "left out: there is no named value");
	warn(records, &timeline->early, "left out: the cell is not yet connected");
	warn(records, &timeline->strays, "left out: the time is out of order");
	warn(records, &records->voltages,
	     "repaired: the voltage drops out or leaps, with no change of load to explain it");
	warn(records, &records->currents,
	     "repaired: the current leaps, and the voltage does not follow");
	warn(records, &records->temperatures, "repaired: the temperature leaps as no cell's can");
	warn(records, &records->gaps,
	     "under load after a gap in the log; the gap is taken as a rest");
	if (timeline->restarts.count)
		say_at(MSG_NOTE, table->path, timeline->restarts.first_line,
		       "column '%s' starts again %zu time%s; the pieces are joined",
		       table->used[ROLE_TIME]->name, timeline->restarts.count,
		       plural(timeline->restarts.count));
	return 0;
}
