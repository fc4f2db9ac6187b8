// SPDX-License-Identifier: GPL-2.0-or-later
#include <math.h>
#include <string.h>

#include "tools/bq27fit/base/arithmetic.h"
#include "tools/bq27fit/base/say.h"
#include "tools/bq27fit/output/print.h"
#include "charges.h"
#include "survey.h"
#include "trend.h"

#define COUNTER_TOLERANCE 0.05
#define FINEST_RESOLUTION_MAH 0.000001
#define GAP_S 600
#define LEAST_CELL_MV 50
#define LEAST_CELL_MAH 0.1
#define MOST_CELL_MAH 1e6
#define LEAST_DISCHARGE_S 30

/* Until the sign is known, rows are grouped by their status and the sign as written. */
enum { POSITIVE, NEGATIVE, SIGNS };

struct tally {
	double by_current_mah;
	double counted_mah[MAX_COUNTERS];
	double mismatch_mah[MAX_COUNTERS];
	double trend_mah[MAX_COUNTERS];
};

struct findings {
	struct tally tallies[DIRECTIONS][SIGNS];
	double resolution_mah[MAX_COUNTERS];
	struct trend trend;
	struct charges charges;
	struct clues clues;
	double highest_mv;
	double sliding_mv, slide_mv;	/* how far the voltage falls in small steps */
	unsigned int slide_line;
	bool temperature_moves;
	size_t without_temperature;
	unsigned int first_without_temperature;
	double loaded_s, gap_s;
	size_t loaded_rows;
	unsigned int gap_line;
	size_t simultaneous;
};

bool step_began(const struct record *before, const struct record *now)
{
	return now->step_s < before->step_s || now->step_s <= now->interval_s + 0.01;
}

double charge_by_current(const struct table *table, const struct record *before,
			 const struct record *now)
{
	double hours = now->interval_s / SECONDS_PER_HOUR;

	if (step_began(before, now) && now->step_s < now->interval_s)
		return between(before->ma, now->ma, now->step_s / now->interval_s) * hours;
	/* A small change is a ramp. */
	if (!step_began(before, now) && fabs(now->ma - before->ma) < fabs(now->ma) / 4 &&
	    !table->mean_currents)
		return (before->ma + now->ma) / 2 * hours;
	return now->ma * hours;
}

static void tally_counters(struct findings *found, const struct table *table,
			   const struct record *before, const struct record *now)
{
	struct tally *tally = &found->tallies[now->status][now->ma < 0 ? NEGATIVE : POSITIVE];
	double expected = fabs(charge_by_current(table, before, now));

	tally->by_current_mah += expected;
	for (size_t i = 0; i < table->counter_count; i++) {
		double change = now->counters_mah[i] - before->counters_mah[i];
		double restarted = now->counters_mah[i];

		if (isnan(change))
			change = 0;
		else if (fabs(fabs(restarted) - expected) < fabs(fabs(change) - expected))
			change = restarted;
		tally->counted_mah[i] += fabs(change);
		tally->mismatch_mah[i] += fabs(fabs(change) - expected);
		tally->trend_mah[i] += change;
	}
}

static void note_interval(struct findings *found, const struct survey *survey,
			  const struct table *table, const struct record *before,
			  const struct record *now)
{
	found->simultaneous += !now->interval_s;
	if (fabs(now->mv - before->mv) < before->mv / 10)
		found->sliding_mv += before->mv - now->mv;
	if (found->sliding_mv < 0)
		found->sliding_mv = 0;
	if (found->sliding_mv > found->slide_mv) {
		found->slide_mv = found->sliding_mv;
		found->slide_line = now->line;
	}
	trend_add(&found->trend, before, now);
	charges_add(&found->charges, before, now, survey->peak_ma);
	/* What a sensor reads at rest says nothing of the sign. */
	if (fabs(now->ma) <= survey->peak_ma / 1000)
		return;
	tally_counters(found, table, before, now);
	found->loaded_s += now->interval_s;
	found->loaded_rows++;
	if (now->interval_s > found->gap_s && !(now->step_s < now->interval_s / 2)) {
		found->gap_s = now->interval_s;
		found->gap_line = now->line;
	}
}

static void note_record(struct findings *found, struct survey *survey, const struct table *table,
			const struct record *now)
{
	survey->peak_ma = fmax(survey->peak_ma, fabs(now->ma));
	found->highest_mv = fmax(found->highest_mv, now->mv);
	if (isnan(survey->first_celsius))
		survey->first_celsius = now->celsius;
	found->temperature_moves |= fabs(now->celsius - survey->first_celsius) > 0;
	if (isnan(now->celsius) && !found->without_temperature++)
		found->first_without_temperature = now->line;

	for (size_t i = 0; i < table->counter_count; i++) {
		double *resolution = &found->resolution_mah[i];

		if (!*resolution)
			*resolution = 1000;
		while (*resolution > FINEST_RESOLUTION_MAH &&
		       fabs(remainder(now->counters_mah[i], *resolution)) > *resolution / 1e6)
			*resolution /= 10;
	}
}

/* Some testers write a step's first row one interval after the step began. */
static double lead_in(const struct table *table, const struct record *first,
		      const struct record *second)
{
	if (!first->ma)
		return 0;
	if (!isnan(first->step_s))
		return first->step_s <= 2 * second->interval_s ? first->step_s : 0;
	for (size_t i = 0; i < table->counter_count; i++) {
		double seconds = fabs(first->counters_mah[i] / first->ma) * SECONDS_PER_HOUR;

		if (fabs(seconds - second->interval_s) < second->interval_s / 10)
			return seconds;
	}
	return 0;
}

static double lean(const struct findings *found, enum direction status)
{
	return found->tallies[status][POSITIVE].by_current_mah -
	       found->tallies[status][NEGATIVE].by_current_mah;
}

/* Whether the current has one sign and no status, while the cell both charges and discharges. */
static bool lacks_sign(const struct findings *found)
{
	const struct tally *other = found->tallies[DIRECTION_UNKNOWN];
	double positive = other[POSITIVE].by_current_mah, negative = other[NEGATIVE].by_current_mah;

	/* A load that eases raises the voltage too, but neither far nor to the top. */
	if (found->charges.top_mv < 0.995 * found->highest_mv &&
	    found->charges.rise_mv < SWING_SHARE / 2 * found->highest_mv)
		return false;
	return !lean(found, DIRECTION_DISCHARGE) && !lean(found, DIRECTION_CHARGE) &&
	       fmin(positive, negative) < fmax(positive, negative) / 100 &&
	       found->charges.spans.count &&
	       found->charges.fallen_mv > SWING_SHARE / 3 * found->highest_mv;
}

static int settle_sign(struct survey *survey, const struct table *table,
		       const struct findings *found)
{
	double discharge = lean(found, DIRECTION_DISCHARGE), charge = lean(found, DIRECTION_CHARGE);
	const struct tally *other = found->tallies[DIRECTION_UNKNOWN];
	double positive = other[POSITIVE].by_current_mah, negative = other[NEGATIVE].by_current_mah;

	if (found->highest_mv < LEAST_CELL_MV && survey->peak_ma)
		return fail_at(table->path, 0,
			       "the voltage is never above %s mV, and a cell has at least %d; check --unit voltage and --column voltage",
			       decimal(found->highest_mv).s, LEAST_CELL_MV);
	survey->sign_source = "the status column";
	if (survey->hindsight.charges.count) {
		survey->sign_source = "the voltage";
		survey->discharge_sign = 0;
		say_at(MSG_WARNING, table->path, survey->hindsight.charges.items->first_line,
		       "the current has no sign; %zu charge%s told by the rising voltage, the first from here",
		       survey->hindsight.charges.count,
		       survey->hindsight.charges.count == 1 ? " is" : "s are");
	} else if (!table->used[ROLE_CURRENT]) {
		survey->sign_source = "--current";
		survey->discharge_sign = -1;
	} else if (discharge * charge > 0) {
		survey->discharge_sign = 0;
	} else if (table->options->discharge_sign) {
		survey->sign_source = "--discharge-sign";
		survey->discharge_sign = table->options->discharge_sign;
		if (lacks_sign(found))
			say_at(MSG_WARNING, table->path, found->charges.spans.items->first_line,
			       "the cell seems to charge from here, with the sign of a discharge; without --discharge-sign the voltage tells the two apart");
	} else if (discharge || charge) {
		survey->discharge_sign = discharge - charge > 0 ? 1 : -1;
	} else if (!positive && !negative) {
		survey->sign_source = "default, as no current flows";
		survey->discharge_sign = -1;
	} else {
		survey->sign_source = "the voltage";
		survey->discharge_sign = trend_discharge_sign(&found->trend, found->highest_mv);
		if (!survey->discharge_sign)
			return fail_at(table->path, 0,
				       "the voltage does not show which sign of current is a discharge; give --discharge-sign");
	}
	return 0;
}

static struct tally tally_for(const struct survey *survey, const struct findings *found,
			      enum direction direction)
{
	bool positive = (survey->discharge_sign > 0) == (direction == DIRECTION_DISCHARGE);
	struct tally sum = {};

	for (int group = 0; group < DIRECTIONS * SIGNS; group++) {
		const struct tally *tally = &found->tallies[group / SIGNS][group % SIGNS];

		if (survey->discharge_sign ? (group % SIGNS == POSITIVE) != positive :
					     group / SIGNS != (int)direction)
			continue;
		sum.by_current_mah += tally->by_current_mah;
		for (size_t i = 0; i < MAX_COUNTERS; i++) {
			sum.counted_mah[i] += tally->counted_mah[i];
			sum.mismatch_mah[i] += tally->mismatch_mah[i];
			sum.trend_mah[i] += tally->trend_mah[i];
		}
	}
	return sum;
}

static void settle_counter(struct survey *survey, const struct table *table,
			   const struct findings *found, enum direction direction)
{
	struct tally tally = tally_for(survey, found, direction);
	struct counter *counter = &survey->counters[direction];
	int nearest = -1;

	counter->index = -1;
	for (size_t i = 0; i < table->counter_count; i++) {
		double off = fabs(tally.counted_mah[i] - tally.by_current_mah);

		if (!tally.counted_mah[i])
			continue;
		nearest = i;
		if (off > COUNTER_TOLERANCE * tally.by_current_mah + 2 * found->resolution_mah[i] ||
		    (counter->index >= 0 &&
		     tally.mismatch_mah[i] >= tally.mismatch_mah[counter->index]))
			continue;
		counter->index = i;
		counter->polarity = tally.trend_mah[i] < 0 ? -1 : 1;
		counter->resolution_mah = found->resolution_mah[i];
	}
	if (counter->index < 0 && nearest >= 0 && direction == DIRECTION_DISCHARGE)
		say_at(MSG_WARNING, table->path, 0,
		       "column '%s' counts %s mAh of discharge, but current and time give %s mAh, which is used; check the units",
		       table->counters[nearest]->name, decimal(tally.counted_mah[nearest]).s,
		       decimal(tally.by_current_mah).s);
}

/*
 * One counter may run both ways. Where pulses are shorter than the rows it
 * agrees with the current only in sum, and it is then that it is needed most.
 */
static bool settle_net_counter(struct survey *survey, const struct table *table,
			       const struct findings *found)
{
	struct tally out = tally_for(survey, found, DIRECTION_DISCHARGE);
	struct tally in = tally_for(survey, found, DIRECTION_CHARGE);

	for (size_t i = 0; i < table->counter_count; i++) {
		int polarity = out.trend_mah[i] < 0 ? -1 : 1;
		double counted = polarity * (out.trend_mah[i] + in.trend_mah[i]);

		if (!out.counted_mah[i] || (in.by_current_mah && !in.counted_mah[i]) ||
		    fabs(counted - (out.by_current_mah - in.by_current_mah)) >
		    COUNTER_TOLERANCE * out.by_current_mah ||
		    polarity * in.trend_mah[i] > 0.9 * in.counted_mah[i])
			continue;
		survey->counters[DIRECTION_DISCHARGE] =
			(struct counter){ i, polarity, found->resolution_mah[i] };
		survey->counters[DIRECTION_CHARGE] =
			(struct counter){ i, -polarity, found->resolution_mah[i] };
		return true;
	}
	return false;
}

static int report_losses(const struct records *records, const struct findings *found)
{
	const struct table *table = records->table;
	const struct spans *rests = &records->hindsight->rests;

	if (records_report(records))
		return -1;
	if (rests->count && table->used[ROLE_CURRENT])
		say_at(MSG_WARNING, table->path, rests->items->first_line,
		       "the meter reads about %s mA at rest; that is taken as 0 in %zu rest%s, from here on",
		       decimal_to(records->hindsight->offset_ma, 2).s, rests->count,
		       plural(rests->count));
	else if (rests->count)
		say_at(MSG_WARNING, table->path, rests->items->last_line,
		       "the voltage stands still up to here, so the load is taken to start after it");
	if (table->used[ROLE_TEMPERATURE] && found->without_temperature)
		say_at(MSG_WARNING, table->path, found->first_without_temperature,
		       "%zu row%s without a temperature, from here on; the one before is kept",
		       found->without_temperature, plural(found->without_temperature));
	if (found->simultaneous > records->count / 4 + 2)
		say_at(MSG_WARNING, table->path, 0,
		       "%zu of %zu rows have the time of the row before, and are merged with it",
		       found->simultaneous, records->count);
	if (found->gap_s > GAP_S && found->gap_s > 10 * found->loaded_s / found->loaded_rows)
		say_at(MSG_WARNING, table->path, found->gap_line,
		       "%.0f minutes pass under load without a row; was the logger stopped, or its clock changed?",
		       found->gap_s / 60);
	return 0;
}

static int read_through(struct survey *survey, struct table *table, struct records *records,
			struct findings *found)
{
	const struct column *probe = table->used[ROLE_TEMPERATURE];
	struct record before = {}, now = {};
	int ret;

	spans_free(&found->charges.spans);
	clues_free(&found->clues);
	*found = (struct findings){};
	*survey = (struct survey){ .first_celsius = NAN, .hindsight = survey->hindsight };
	if (records_start(records, table, &survey->hindsight, "checking"))
		return -1;
	while ((ret = records_next(records, &now)) > 0) {
		note_record(found, survey, table, &now);
		clues_add(&found->clues, records->count > 1 ? &before : NULL, &now);
		if (records->count > 1)
			note_interval(found, survey, table, &before, &now);
		if (records->count == 2)
			survey->lead_in_s = lead_in(table, &before, &now);
		before = now;
	}
	trend_finish(&found->trend);
	charges_finish(&found->charges);
	survey->rows = records->timeline.count;
	survey->dead_probe = probe && !found->temperature_moves &&
			     (is_probe_error(survey->first_celsius) ||
			      survey->first_celsius == unit_apply(probe->unit, 0));
	survey->duration_s = survey->lead_in_s + records->timeline.elapsed_s;
	return ret;
}

/* Returns true if the log must be read again in the light of what was found. */
static bool learn(struct hindsight *hindsight, struct table *table, struct findings *found)
{
	if (table->used[ROLE_CURRENT] && !found->clues.peak_ma && table->options->current_ma) {
		table->used[ROLE_CURRENT] = NULL;
		return true;
	}
	if (hindsight->charges.count)
		return false;
	if (hindsight_learn(hindsight, &found->clues, table, found->trend.largest_mah))
		return true;
	if (table->options->discharge_sign || !lacks_sign(found))
		return false;
	hindsight->charges = found->charges.spans;
	found->charges.spans = (struct spans){};
	return true;
}

/* Better no result than one that cannot be true. */
static int check_sense(const struct survey *survey, const struct table *table,
		       const struct findings *found)
{
	double swing_mv = SWING_SHARE * found->highest_mv, mah = found->trend.largest_mah;
	double rise_mv = survey->discharge_sign * trend_mv(&found->trend);

	if (rise_mv > swing_mv && !lacks_sign(found))
		return fail_at(table->path, 0,
			       "with the sign given by %s, a discharge raises the voltage by %.0f mV and a charge lowers it; that cannot be",
			       survey->sign_source, rise_mv);
	if (found->slide_mv > 1.3 * swing_mv &&
	    (mah < LEAST_CELL_MAH || survey->duration_s < LEAST_DISCHARGE_S))
		return fail_at(table->path, found->slide_line,
			       "the voltage has fallen by %.0f mV here, but the log holds only %s mAh in %s s; check the columns and their units, or give --current",
			       found->slide_mv, decimal(mah).s, decimal(survey->duration_s).s);
	if (mah > MOST_CELL_MAH)
		return fail_at(table->path, 0,
			       "%.0f Ah flow one way, and the limit for a cell is %.0f; check --unit current and --unit time",
			       mah / 1000, MOST_CELL_MAH / 1000);
	return 0;
}

int survey_log(struct survey *survey, struct table *table)
{
	struct findings found = {};
	struct records records;
	int ret;

	*survey = (struct survey){};
	do {
		ret = read_through(survey, table, &records, &found);
	} while (!ret && learn(&survey->hindsight, table, &found));
	if (ret || report_losses(&records, &found) || settle_sign(survey, table, &found) ||
	    check_sense(survey, table, &found)) {
		ret = -1;
	} else if (!settle_net_counter(survey, table, &found)) {
		settle_counter(survey, table, &found, DIRECTION_DISCHARGE);
		settle_counter(survey, table, &found, DIRECTION_CHARGE);
	}
	spans_free(&found.charges.spans);
	clues_free(&found.clues);
	return ret;
}

void survey_free(struct survey *survey)
{
	hindsight_free(&survey->hindsight);
}
