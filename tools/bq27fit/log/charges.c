// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The voltage also rises when a load eases or a cold cell warms. But only a
 * charge takes it above where it stood before, goes on raising it for minutes,
 * and leaves it at its highest.
 */
#include <math.h>

#include "tools/bq27fit/base/arithmetic.h"
#include "charges.h"

#define SETTLE_S 300
#define NOISE_SHARE 0.01
#define LEAST_RISE_SHARE 0.003
#define LATE_RISE_SHARE 0.02

static bool is_charge(const struct charges *found, const struct step_mark *end, bool turned)
{
	double from_mv = found->before_mv ?: found->first_mv;
	double noise_mv = NOISE_SHARE * end->mv;

	if (end->mv < found->top.mv - 2 * noise_mv)
		return false;
	/* The next stage of a charge, or its taper */
	if (found->charging && end->mv >= from_mv - noise_mv / 5 &&
	    end->mv >= found->first_mv - noise_mv / 5)
		return true;
	if (end->seconds < SETTLE_S || end->mah < found->drawn_mah / 50 ||
	    end->mv < (1 + LEAST_RISE_SHARE) * from_mv)
		return false;
	/* A log may open with a cold cell that warms under load, but that peak is round. */
	if (!found->before_mv && turned)
		return end->mv - end->next_mv > noise_mv || end->mv > (1 + SWING_SHARE) * from_mv;
	if (!found->drawn_mah || found->first_ma >= 0.8 * found->last_ma)
		return true;
	return end->mah > found->drawn_mah / 20 &&
	       end->mv > (1 + LATE_RISE_SHARE) * found->settled_mv;
}

static void end_step(struct charges *found, const struct step_mark *end, bool turned)
{
	bool charge = is_charge(found, end, turned);

	if (charge && found->charging)
		found->spans.items[found->spans.count - 1].last_line = end->line;
	else if (charge)
		spans_add(&found->spans, found->first_line, end->line);
	else
		found->fallen_mv += fmax(found->first_mv - end->mv, 0);
	if (charge) {
		found->top_mv = fmax(found->top_mv, end->mv);
		found->rise_mv = fmax(found->rise_mv, end->mv - found->first_mv);
	}
	found->charging = charge;
	found->drawn_mah = charge ? 0 : found->drawn_mah + end->mah;
	found->last_ma = found->first_ma;
	found->in_step = false;
}

static void begin_step(struct charges *found, unsigned int line, double before_mv, double mv,
		       double ma)
{
	found->in_step = true;
	found->first_line = line;
	found->before_mv = before_mv;
	found->first_mv = mv;
	found->first_ma = ma;
	found->settled_mv = mv;
	found->now = (struct step_mark){ .line = line, .mv = mv };
	found->top = found->now;
	found->bottom = found->now;
}

/* The current kept its size and changed its direction, back at @turn. */
static void split_step(struct charges *found, struct step_mark turn)
{
	struct step_mark now = found->now;

	end_step(found, &turn, true);
	begin_step(found, turn.line + 1, turn.mv, turn.next_mv, found->first_ma);
	now.seconds -= turn.seconds;
	now.mah -= turn.mah;
	found->now = now;
}

static void extend_step(struct charges *found, const struct record *now)
{
	struct step_mark *top = &found->top, *bottom = &found->bottom;
	double swing_mv = SWING_SHARE * top->mv;

	found->now.line = now->line;
	found->now.mv = now->mv;
	found->now.seconds += now->interval_s;
	found->now.mah += fabs(now->ma) * now->interval_s / SECONDS_PER_HOUR;
	if (found->now.seconds <= SETTLE_S)
		found->settled_mv = now->mv;
	top->next_mv = top->next_mv ?: now->mv;
	bottom->next_mv = bottom->next_mv ?: now->mv;

	if (top->seconds >= SETTLE_S && now->mv < top->mv - swing_mv)
		split_step(found, *top);
	else if (bottom->seconds >= SETTLE_S && now->mv > bottom->mv + swing_mv)
		split_step(found, *bottom);
	if (now->mv >= top->mv)
		*top = found->now;
	if (now->mv <= bottom->mv)
		*bottom = found->now;
}

static bool load_changed(const struct record *before, const struct record *now)
{
	double ma = fabs(now->ma), before_ma = fabs(before->ma);

	/* A taper holds the voltage. */
	if (ma < before_ma && fabs(now->mv - before->mv) < LEAST_RISE_SHARE * now->mv)
		return false;
	return fabs(ma - before_ma) > (ma + before_ma) / 10;
}

void charges_add(struct charges *found, const struct record *before, const struct record *now,
		 double peak_ma)
{
	bool resting = fabs(now->ma) <= peak_ma / 200;

	if (!found->first_line && before->ma)
		begin_step(found, before->line, 0, before->mv, fabs(before->ma));
	if (found->in_step && (resting || load_changed(before, now)))
		end_step(found, &found->now, false);
	if (resting)
		return;
	if (!found->in_step)
		begin_step(found, now->line, before->mv, now->mv, fabs(now->ma));
	else
		extend_step(found, now);
}

void charges_finish(struct charges *found)
{
	if (found->in_step)
		end_step(found, &found->now, false);
}
