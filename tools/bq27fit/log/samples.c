// SPDX-License-Identifier: GPL-2.0-or-later
#include <math.h>

#include "tools/bq27fit/base/arithmetic.h"
#include "samples.h"

int samples_start(struct samples *samples, struct table *table, const struct survey *survey)
{
	*samples = (struct samples){
		.survey = survey,
		.direction = DIRECTION_DISCHARGE,
		.last.celsius = survey->first_celsius,
	};
	return records_start(&samples->records, table, &survey->hindsight, "reading");
}

static void correct_sign(struct samples *samples, struct record *record)
{
	int sign = samples->survey->discharge_sign;

	if (sign) {
		record->ma *= -sign;
		if (record->ma)
			samples->direction =
				record->ma < 0 ? DIRECTION_DISCHARGE : DIRECTION_CHARGE;
		return;
	}
	if (record->status)
		samples->direction = record->status;
	record->ma = fabs(record->ma) * (samples->direction == DIRECTION_DISCHARGE ? -1 : 1);
}

/* What the tester's counter makes of the interval, or @expected if it does not tell. */
static double charge_by_counter(const struct samples *samples, const struct record *now,
				double expected)
{
	const struct survey *survey = samples->survey;
	const struct counter *counter = &survey->counters[samples->direction];
	const struct counter *out = &survey->counters[DIRECTION_DISCHARGE];
	const struct counter *in = &survey->counters[DIRECTION_CHARGE];
	const struct record *before = &samples->before;
	int sign = samples->direction == DIRECTION_DISCHARGE ? -1 : 1;
	bool net = out->index == in->index && out->polarity != in->polarity;
	double change, restarted, limit;

	if (counter->index < 0 || now->resting || (!net && !now->ma))
		return expected;
	restarted = now->counters_mah[counter->index] * counter->polarity * sign;
	change = restarted - before->counters_mah[counter->index] * counter->polarity * sign;
	/* Between two rows the current may have peaked unseen, but not beyond all bounds. */
	limit = 2 * (survey->peak_ma * now->interval_s / SECONDS_PER_HOUR +
		     counter->resolution_mah);

	if (fabs(restarted - expected) < fabs(change - expected) &&
	    (!restarted || step_began(before, now) || !before->ma || fabs(change) > limit ||
	     (!net && change * sign < 0)))
		change = restarted;
	return fabs(change) <= limit ? change : expected;
}

/*
 * The counter saw every pulse that the rows miss, but its last digit is
 * coarse. So the logged current stands until it is a whole digit out.
 */
static double take_charge(struct samples *samples, const struct record *now, bool emitted)
{
	double expected = charge_by_current(samples->records.table, &samples->before, now);
	double slack = samples->survey->counters[samples->direction].resolution_mah;
	double excess;

	samples->owed_mah += charge_by_counter(samples, now, expected);
	if (!emitted)
		return 0;
	excess = samples->owed_mah - expected;
	if (!now->ma && !samples->before.ma)
		return 0;
	samples->owed_mah = fmax(-slack, fmin(slack, excess));
	return expected + excess - samples->owed_mah;
}

static void take_readings(struct sample *sample, const struct record *record)
{
	sample->line = record->line;
	sample->mv = record->mv;
	sample->logged_ma = record->ma;
	if (!isnan(record->celsius))
		sample->celsius = record->celsius;
	if (record->cycle >= 0)
		sample->cycle = record->cycle;
}

static bool take_record(struct samples *samples, const struct record *now)
{
	int64_t time_ms = llround(1000 * (samples->survey->lead_in_s + now->elapsed_s));
	struct sample *sample = &samples->last;
	bool later = time_ms > sample->time_ms;
	double mah;

	take_readings(sample, now);
	if (samples->records.count == 1) {
		sample->ma = now->ma;
		samples->lead_in_due = later;
		return true;
	}
	mah = take_charge(samples, now, later);
	if (later) {
		sample->interval_s = (time_ms - sample->time_ms) / 1000.0;
		sample->ma = mah * SECONDS_PER_HOUR / sample->interval_s;
		sample->time_ms = time_ms;
	}
	return later;
}

int samples_next(struct samples *samples, struct sample *sample)
{
	bool ready = samples->lead_in_due;

	if (ready) {
		samples->lead_in_due = false;
		samples->last.time_ms = llround(1000 * samples->survey->lead_in_s);
		samples->last.interval_s = samples->last.time_ms / 1000.0;
	}
	while (!ready) {
		struct record now = {};
		int ret = records_next(&samples->records, &now);

		if (ret <= 0)
			return ret;
		correct_sign(samples, &now);
		ready = take_record(samples, &now);
		samples->before = now;
	}
	*sample = samples->last;
	return 1;
}
