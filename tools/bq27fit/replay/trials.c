// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The discharges that the score counts. Unlike those that a profile is fitted
 * to, they ride through a dip below EDVF, and end only when the voltage stays there.
 */
#include "tools/bq27fit/base/arithmetic.h"
#include "tools/bq27fit/base/memory.h"
#include "tools/bq27fit/base/say.h"
#include "replay.h"

#define EMPTY_S 5
/* A load that has lasted this long is no pulse. */
#define STEADY_S 60

struct finder {
	struct score *score;
	const char *path;
	struct thresholds limits;
	bool to_the_end;
	double design_mah;
	double noise_ma;
	struct sample before;
	double level_mah;
	double steady_s;
	double charging_s, charged_mah;

	enum { WAITING, RUNNING, EMPTY } state;
	struct trial now;	/* until it is empty, as far as its deepest point */
	struct sample first;
	bool met_charge;
	bool cut_off;		/* at that point a steady load had reached EDVF */
	int low_s;
};

static bool started_full(const struct finder *f)
{
	const struct sample *first = &f->first;
	double sag_mv = first->logged_ma < -f->noise_ma ?
			full_cell_sag_mv(-first->logged_ma / f->now.mah, first->celsius) : 0;

	return first->mv + sag_mv >= f->limits.full_mv;
}

static int keep(struct finder *f)
{
	struct score *score = f->score;

	f->state = EMPTY;
	if (f->now.mah < LEAST_SHARE * f->design_mah || !started_full(f))
		return 0;
	if (score->count == MAX_DISCHARGES)
		return fail_at(f->path, f->now.line, "there are over %d discharges; give fewer",
			       MAX_DISCHARGES);
	score->trials = grow(score->trials, score->count, sizeof(*score->trials));
	score->trials[score->count++] = f->now;
	return 0;
}

/* A tester that stops at EDVF has emptied the cell, though the voltage recovers at once. */
static int interrupt(struct finder *f)
{
	int ret = f->state == RUNNING && (f->cut_off || f->to_the_end) ? keep(f) : 0;

	f->state = WAITING;
	return ret;
}

static void start(struct finder *f, const struct sample *sample, bool refilled)
{
	/* The voltage of a cell on the charger does not say how full it is. */
	f->first = refilled || f->before.logged_ma > f->noise_ma ? *sample : f->before;
	f->now = (struct trial){
		.line = sample->line,
		.start_ms = f->before.time_ms,
		.full_level_mah = f->level_mah,
		.refilled = refilled,
	};
	f->state = RUNNING;
	f->met_charge = false;
	f->cut_off = false;
	f->low_s = 0;
}

static double drawn_mah(const struct finder *f)
{
	return f->now.full_level_mah - f->level_mah;
}

static double share_at(const struct finder *f, const struct sample *sample, int64_t time_ms)
{
	return (double)(time_ms - f->before.time_ms) / (sample->time_ms - f->before.time_ms);
}

static void end_at(struct finder *f, const struct sample *sample, int64_t time_ms)
{
	double share = share_at(f, sample, time_ms);

	f->now.empty_ms = time_ms;
	f->now.mah = drawn_mah(f) - share * sample_mah(sample);
	f->now.celsius = between(f->before.celsius, sample->celsius, share);
}

static int proceed(struct finder *f, const struct sample *sample)
{
	int64_t time_ms = f->before.time_ms / 1000 * 1000;

	while (!f->to_the_end && (time_ms += 1000) <= sample->time_ms) {
		double mv = between(f->before.mv, sample->mv, share_at(f, sample, time_ms));

		f->low_s = mv <= f->limits.edvf_mv ? f->low_s + 1 : 0;
		if (f->low_s == EMPTY_S) {
			end_at(f, sample, time_ms);
			return keep(f);
		}
	}
	if (sample->logged_ma < -f->noise_ma && drawn_mah(f) - sample_mah(sample) > f->now.mah) {
		end_at(f, sample, sample->time_ms);
		f->cut_off = f->steady_s >= STEADY_S &&
			     sample->mv <= f->limits.edvf_mv + EDVF_SLACK_MV;
	}
	return 0;
}

static bool is_leap(const struct finder *f, double mv)
{
	return mv > (f->limits.full_mv - f->limits.edvf_mv) / 2;
}

/* Some exports hold only the discharges. A cold cell that recovers from a pulse is not that. */
static bool was_refilled(const struct finder *f, const struct sample *sample)
{
	if (f->state == WAITING || f->met_charge || drawn_mah(f) < LEAST_SHARE * f->design_mah ||
	    (f->state == RUNNING && !f->cut_off))
		return false;
	return is_leap(f, sample->mv - f->before.mv) &&
	       (sample->mv >= f->limits.full_mv ||
		(f->steady_s >= STEADY_S && sample->logged_ma < -f->noise_ma));
}

static bool was_recharged(struct finder *f, const struct sample *sample)
{
	if (sample->ma > f->noise_ma) {
		f->charging_s += sample->interval_s;
		f->charged_mah += sample_mah(sample);
		f->met_charge = true;
	} else if (sample->ma < -f->noise_ma) {
		f->charging_s = 0;
		f->charged_mah = 0;
	}
	return (f->charging_s >= RECHARGE_S && f->charged_mah > RECHARGE_SHARE * f->design_mah) ||
	       drawn_mah(f) < -RECHARGE_SHARE / 10 * f->design_mah;
}

static int take(struct finder *f, struct sample *sample)
{
	bool recharged = was_recharged(f, sample), refilled;
	int ret = 0;

	/* A row in which the tester lost the voltage. */
	if (sample->mv < f->limits.edvf_mv / 4 && f->before.mv > f->limits.edvf_mv)
		sample->mv = f->before.mv;
	f->steady_s += sample->interval_s;
	if (load_differs(sample->logged_ma, f->before.logged_ma) ||
	    is_leap(f, f->before.mv - sample->mv))
		f->steady_s = 0;
	refilled = was_refilled(f, sample);
	if (recharged || refilled)
		ret = interrupt(f);
	if (refilled || (f->state == WAITING && sample->ma < -f->noise_ma))
		start(f, sample, refilled);
	if (!ret && f->state == RUNNING && !refilled)
		ret = proceed(f, sample);
	f->level_mah += sample_mah(sample);
	f->before = *sample;
	return ret;
}

int score_find_trials(struct score *score, struct source *source, const struct call *call,
		      const struct profile *profile)
{
	struct finder f = {
		.score = score,
		.path = source->input.path,
		.limits = { profile_edvf_mv(profile), thresholds_of(call).full_mv },
		.to_the_end = call->empty_at == EMPTY_AT_END,
		.design_mah = profile_design_mah(profile),
	};
	struct samples samples;
	struct sample sample;
	int ret;

	if (source->survey.duration_s > MAX_DAYS * SECONDS_PER_DAY)
		return fail_at(f.path, 0, "the log spans %.0f days; replay takes up to %d",
			       source->survey.duration_s / SECONDS_PER_DAY, MAX_DAYS);
	f.noise_ma = fmin(source->survey.peak_ma / 100, f.design_mah / 200);
	if (source_start(source, &samples))
		return -1;
	ret = samples_next(&samples, &f.before);
	while (ret > 0 && (ret = samples_next(&samples, &sample)) > 0)
		if (take(&f, &sample))
			return -1;
	return ret ? ret : interrupt(&f);
}
