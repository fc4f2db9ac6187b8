// SPDX-License-Identifier: GPL-2.0-or-later
#include <math.h>

#include "tools/bq27fit/base/arithmetic.h"
#include "hindsight.h"

/* A meter's offset is below both of these. */
#define OFFSET_SHARE (1.0 / 30)
#define MAX_OFFSET_MA 50
#define LONG_REST_S 300
/* Lulls that hold more of the log's charge than this are a device's sleep, and real. */
#define MAX_LULLS_SHARE 0.03
/* At this rate per hour, any cell's voltage shows the load. */
#define VISIBLE_C_RATE 1.5

static void extend(struct lull *lull, const struct record *now)
{
	lull->last_mah = now->ma * now->interval_s / SECONDS_PER_HOUR;
	if (!lull->first_line) {
		lull->first_mah = lull->last_mah;
		lull->first_line = now->line;
		lull->first_mv = now->mv;
	}
	lull->rows++;
	lull->last_line = now->line;
	lull->last_mv = now->mv;
	lull->seconds += now->interval_s;
	lull->mah += lull->last_mah;
	lull->either_way_mah += fabs(lull->last_mah);
}

static double mean_ma(const struct lull *lull)
{
	return lull->mah * SECONDS_PER_HOUR / lull->seconds;
}

/* A current below a thousandth of the peak counts as a rest in any case. */
static bool has_offset(const struct lull *lull, double peak_ma, double least_s)
{
	return lull->seconds > least_s &&
	       lull->either_way_mah * SECONDS_PER_HOUR / lull->seconds > peak_ma / 1000 &&
	       fmax(fabs(lull->first_mah), fabs(lull->last_mah)) <
	       (lull->rows > 3 ? 0.6 : 2) * lull->either_way_mah;
}

static void end_lull(struct clues *clues)
{
	const struct lull *lull = &clues->lull;

	if (clues->in_lull && has_offset(lull, clues->peak_ma, LONG_REST_S)) {
		if (!clues->lulls.count)
			clues->first_lull_ma = mean_ma(lull);
		clues->lulls_differ |= fabs(mean_ma(lull) - clues->first_lull_ma) >
				       fabs(clues->first_lull_ma) / 2 + clues->peak_ma / 2000;
		spans_add(&clues->lulls, lull->first_line, lull->last_line);
		clues->lulls_mah += fabs(lull->mah);
		clues->lulls_s += lull->seconds;
	}
	clues->in_lull = false;
	clues->lull = (struct lull){};
}

static void follow_lulls(struct clues *clues, const struct record *before, const struct record *now)
{
	double ma = fabs(now->ma);

	/* Until the first load comes, nothing shows that the current so far was small. */
	if (OFFSET_SHARE * ma >= clues->peak_ma && clues->peak_ma <= MAX_OFFSET_MA &&
	    clues->peak_ma) {
		clues->opening = clues->so_far;
		clues->in_lull = false;
		clues->lulls.count = 0;
		clues->lulls_mah = 0;
		clues->lulls_s = 0;
		clues->lulls_differ = false;
	}
	extend(&clues->so_far, now);

	/* The tail of a charge tapers down; a rest begins with a step. */
	if (ma > OFFSET_SHARE * clues->peak_ma || ma > MAX_OFFSET_MA)
		end_lull(clues);
	else if (before && fabs(before->ma) > 3 * ma)
		clues->in_lull = true;
	if (clues->in_lull)
		extend(&clues->lull, now);
}

/* Without a logged current, only the voltage's first step shows when the load came on. */
static void follow_start(struct clues *clues, const struct record *before, const struct record *now)
{
	if (clues->stirred || fabs(now->mv - clues->so_far.first_mv) <= now->mv / 1000)
		return;
	clues->stirred = true;
	if (clues->rows > 1 && before->mv - now->mv > now->mv / 200)
		clues->last_still_line = before->line;
}

static void note_unanswered(struct clues *clues, double ma)
{
	int octave = fmin(log2(ma), OCTAVES - 1);

	if (!clues->unanswered[octave].count++ || ma < clues->unanswered[octave].lowest_ma)
		clues->unanswered[octave].lowest_ma = ma;
	if (ma > clues->unanswered[octave].highest_ma)
		clues->unanswered[octave].highest_ma = ma;
}

void clues_add(struct clues *clues, const struct record *before, const struct record *now)
{
	double ma = fabs(now->ma);

	if (before && now->mv > 1.5 * clues->highest_mv) {
		clues->connected_line = now->line;
		/* Without a voltage, whatever current is read is none. */
		clues->unconnected_ma = now->mv > 10 * clues->highest_mv ? 0 : clues->peak_ma;
	}
	if (now->unanswered && ma >= 1)
		note_unanswered(clues, ma);
	else if (ma > clues->answered_ma)
		clues->answered_ma = ma;
	follow_lulls(clues, before, now);
	if (before)
		follow_start(clues, before, now);

	clues->rows++;
	clues->seconds += now->interval_s;
	clues->moved_mah += ma * now->interval_s / SECONDS_PER_HOUR;
	if (ma > clues->peak_ma)
		clues->peak_ma = ma;
	if (now->mv > clues->highest_mv)
		clues->highest_mv = now->mv;
}

void clues_free(struct clues *clues)
{
	spans_free(&clues->lulls);
}

static bool learn_rests(struct hindsight *hindsight, struct clues *clues)
{
	const struct lull *opening = &clues->opening;
	double share = fabs(opening->mah) / clues->moved_mah;
	double loaded_s;
	bool opens, lulls;

	end_lull(clues);
	loaded_s = clues->seconds - clues->lulls_s - opening->seconds;
	/* A real load, however light, lowers the voltage in proportion to its charge. */
	opens = has_offset(opening, clues->peak_ma, fmax(loaded_s / 200, 1)) &&
		(share < MAX_LULLS_SHARE / 3 ||
		 fabs(opening->first_mv - opening->last_mv) < share * clues->highest_mv / 20);
	lulls = !clues->lulls_differ && clues->lulls_s > loaded_s / 200 &&
		clues->lulls_mah < MAX_LULLS_SHARE * clues->moved_mah;

	if (opens)
		spans_add(&hindsight->rests, opening->first_line, opening->last_line);
	for (size_t i = 0; lulls && i < clues->lulls.count; i++)
		spans_add(&hindsight->rests, clues->lulls.items[i].first_line,
			  clues->lulls.items[i].last_line);
	hindsight->offset_ma = opens ? mean_ma(opening) : clues->first_lull_ma;
	return hindsight->rests.count;
}

/* The bound below a few unanswered peaks that tower over all else; 0 if there are none. */
static double believable_ma(const struct clues *clues, double leg_mah)
{
	double below_ma = clues->answered_ma;
	size_t above = 0;

	for (int octave = 0; octave < OCTAVES; octave++)
		above += clues->unanswered[octave].count;
	for (int octave = 0; octave < OCTAVES; octave++) {
		if (below_ma && above <= MAX_BURST + clues->rows / 50 &&
		    clues->unanswered[octave].lowest_ma >
		    fmax(2 * below_ma, VISIBLE_C_RATE * leg_mah))
			return 2 * below_ma;
		above -= clues->unanswered[octave].count;
		below_ma = fmax(below_ma, clues->unanswered[octave].highest_ma);
	}
	return 0;
}

bool hindsight_learn(struct hindsight *hindsight, struct clues *clues, const struct table *table,
		     double leg_mah)
{
	double most_ma = believable_ma(clues, leg_mah);
	bool logged = table->used[ROLE_CURRENT];

	if (table->options->as_logged)
		return false;
	if (!hindsight->first_line && clues->connected_line &&
	    (!logged || clues->unconnected_ma <= OFFSET_SHARE * clues->peak_ma)) {
		hindsight->first_line = clues->connected_line;
		return true;
	}
	if (!hindsight->most_ma && most_ma) {
		hindsight->most_ma = most_ma;
		return true;
	}
	if (hindsight->rests.count)
		return false;
	if (logged)
		return learn_rests(hindsight, clues);
	if (clues->last_still_line && clues->peak_ma && !table->used[ROLE_STATUS])
		spans_add(&hindsight->rests, clues->so_far.first_line, clues->last_still_line);
	return hindsight->rests.count;
}

void hindsight_free(struct hindsight *hindsight)
{
	spans_free(&hindsight->rests);
	spans_free(&hindsight->charges);
}
