// SPDX-License-Identifier: GPL-2.0-or-later
#include <math.h>

#include "tools/bq27fit/base/arithmetic.h"
#include "hindsight.h"

/* A meter's offset is below both of these. */
#define OFFSET_SHARE (1.0 / 30)
#define MAX_OFFSET_MA 50
#define LONG_REST_S 600
/* Lulls that hold more of the log's charge than this are a device's sleep, and real. */
#define MAX_LULLS_SHARE 0.03
/* At this rate per hour, any cell's voltage shows the load. */
#define VISIBLE_C_RATE 1.5

static void extend(struct lull *lull, const struct record *now)
{
	if (!lull->first_line) {
		lull->first_line = now->line;
		lull->first_mv = now->mv;
	}
	lull->last_line = now->line;
	lull->last_mv = now->mv;
	lull->seconds += now->interval_s;
	lull->mah += now->ma * now->interval_s / SECONDS_PER_HOUR;
}

static double mean_ma(const struct lull *lull)
{
	return lull->mah * SECONDS_PER_HOUR / lull->seconds;
}

/* A current below a thousandth of the peak counts as a rest in any case. */
static bool has_offset(const struct lull *lull, double peak_ma, double least_s)
{
	return lull->seconds >= least_s && fabs(mean_ma(lull)) > peak_ma / 1000;
}

static void end_lull(struct clues *clues)
{
	const struct lull *lull = &clues->lull;

	if (clues->in_lull && has_offset(lull, clues->peak_ma, LONG_REST_S)) {
		if (!clues->lulls.count)
			clues->first_lull_ma = mean_ma(lull);
		clues->lulls_differ |= fabs(mean_ma(lull) - clues->first_lull_ma) >
				       fabs(clues->first_lull_ma) / 2;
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

void clues_add(struct clues *clues, const struct record *before, const struct record *now)
{
	double ma = fabs(now->ma);

	if (before && now->mv > 1.5 * clues->highest_mv) {
		clues->connected_line = now->line;
		clues->unconnected_ma = clues->peak_ma;
	}
	if (now->unanswered && ma > 2 * clues->answered_ma) {
		clues->unanswered++;
		clues->unanswered_ma = fmax(clues->unanswered_ma, ma);
	} else if (!now->unanswered && ma > clues->answered_ma) {
		clues->answered_ma = ma;
		if (clues->unanswered_ma <= 2 * ma)
			clues->unanswered = 0;
	}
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

bool hindsight_learn(struct hindsight *hindsight, struct clues *clues, const struct table *table,
		     double leg_mah)
{
	double most_ma = fmax(2 * clues->answered_ma, VISIBLE_C_RATE * leg_mah);
	bool logged = table->used[ROLE_CURRENT];

	if (table->options->as_logged)
		return false;
	if (!hindsight->first_line && clues->connected_line &&
	    (!logged || clues->unconnected_ma <= OFFSET_SHARE * clues->peak_ma)) {
		hindsight->first_line = clues->connected_line;
		return true;
	}
	if (!hindsight->most_ma && clues->answered_ma && clues->unanswered_ma > most_ma &&
	    clues->unanswered <= MAX_BURST + clues->rows / 50) {
		hindsight->most_ma = 2 * clues->answered_ma;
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
