// SPDX-License-Identifier: GPL-2.0-or-later
/* From flags and counts to the class's status, level and health. */

#include <linux/math64.h>
#include <linux/power_supply.h>

#include "../pure/pace.h"
#include "../pure/sanity.h"
#include "watch.h"

/*
 * Half as much again as the widest dead band. Below it a current may be noise
 * around zero, and counts only once it has kept its direction for a while.
 */
#define BQ27X10_FAINT_AI	32
#define BQ27X10_FAINT_MS	30000

/* TI does not say when IMIN clears, so it is believed only near the top. */
#define BQ27X10_FULL_RSOC	90

#define BQ27X10_LOW_PERCENT	6

/* Enough counts, or time, to work out a current from NAC. */
#define BQ27X10_RATE_COUNTS	8
#define BQ27X10_RATE_MS		60000

static enum bq27x10_direction bq27x10_raw_direction(const struct bq27x10 *bq)
{
	const struct bq27x10_regs *regs = &bq->raw;

	if (bq27x10_flag(regs, BQ27X10_FLAG_CHGS))
		return BQ27X10_IN;

	/* The bq2650x cannot tell rest from discharge. */
	if (!bq27x10_has(bq->chip, BQ27X10_AI))
		return bq27x10_flag(regs, BQ27X10_FLAG_IMIN) ? BQ27X10_IDLE : BQ27X10_OUT;

	return bq27x10_flag(regs, BQ27X10_FLAG_NOACT) || !regs->val[BQ27X10_AI] ? BQ27X10_IDLE :
										  BQ27X10_OUT;
}

static void bq27x10_infer_load(struct bq27x10 *bq, bool first)
{
	struct bq27x10_flow *flow = &bq->flow;
	const u16 nac = bq->raw.val[BQ27X10_NAC];
	const u16 lmd = bq->raw.val[BQ27X10_LMD];
	const u32 used = bq27x10_less(flow->anchor_nac, nac);
	const s64 elapsed_ms = bq27x10_ms_since(flow->anchor_at);

	if (flow->direction != BQ27X10_OUT)
		flow->load = 0;
	else if (nac <= lmd / 16)
		flow->load = flow->load ?: lmd; /* NAC may stand still here, under any load. */
	else if (first)
		flow->load = lmd;
	else if (used >= BQ27X10_RATE_COUNTS || elapsed_ms >= BQ27X10_RATE_MS)
		flow->load = bq27x10_at_most(div64_u64(used * 3600ULL * MSEC_PER_SEC,
						       elapsed_ms + 1), U16_MAX);
	else if (nac <= flow->anchor_nac)
		return;

	flow->anchor_nac = nac;
	flow->anchor_at = ktime_get_boottime();
}

/* Take in a new @bq->raw. Returns whether the current has changed direction. */
bool bq27x10_track_current(struct bq27x10 *bq)
{
	const enum bq27x10_direction direction = bq27x10_raw_direction(bq);
	const bool has_ai = bq27x10_has(bq->chip, BQ27X10_AI);
	const bool first = !bq->view.present;
	const u16 ai = bq->raw.val[BQ27X10_AI];
	struct bq27x10_flow *flow = &bq->flow;
	const bool turned = !first && direction != flow->direction;

	if (first || turned)
		flow->since = ktime_get_boottime();
	flow->direction = direction;

	if (first || !has_ai || ai >= BQ27X10_FAINT_AI ||
	    bq27x10_ms_since(flow->since) >= BQ27X10_FAINT_MS)
		flow->debounced = direction;
	else if (flow->debounced != direction)
		flow->debounced = BQ27X10_IDLE;

	if (has_ai)
		flow->load = direction == BQ27X10_OUT ? ai : 0;
	else
		bq27x10_infer_load(bq, first);

	return turned;
}

static u8 bq27x10_status(const struct bq27x10 *bq, const struct bq27x10_view *view)
{
	const struct bq27x10_regs *regs = &view->regs;

	if (bq->board.primary || bq->flow.debounced == BQ27X10_OUT)
		return POWER_SUPPLY_STATUS_DISCHARGING;
	if (bq27x10_flag(regs, BQ27X10_FLAG_IMIN) && regs->val[BQ27X10_RSOC] >= BQ27X10_FULL_RSOC &&
	    !(view->forecast && view->result.unfinished))
		return POWER_SUPPLY_STATUS_FULL;
	if (bq->flow.debounced == BQ27X10_IN)
		return POWER_SUPPLY_STATUS_CHARGING;

	return bq->charger.online ? POWER_SUPPLY_STATUS_NOT_CHARGING :
				    POWER_SUPPLY_STATUS_DISCHARGING;
}

/* A count can be wrong, so its 0 % needs the voltage to bear it out. */
static bool bq27x10_true_zero(const struct bq27x10 *bq, const struct bq27x10_view *view)
{
	const struct bq27x10_coeffs coeffs = bq27x10_unpack(bq->chip, &view->image);

	if (view->forecast)
		return !view->capacity;
	if (view->capacity || (bq->count.lost && (bq->board.primary || bq->count.estimate)))
		return false;

	/* A primary cell's voltage says nothing of its charge, and may not even be measured. */
	return bq->board.primary || bq27x10_flag(&view->regs, BQ27X10_FLAG_EDV1) ||
	       bq27x10_near_edv1(bq->chip, &coeffs, &view->regs);
}

static u8 bq27x10_level(const struct bq27x10 *bq, const struct bq27x10_view *view)
{
	const struct bq27x10_regs *regs = &view->regs;
	const bool empty = bq27x10_flag(regs, BQ27X10_FLAG_EDVF) || bq27x10_true_zero(bq, view);
	const bool low = view->forecast ? view->capacity <= BQ27X10_LOW_PERCENT :
					  bq27x10_flag(regs, BQ27X10_FLAG_EDV1);
	const bool charging = !bq->board.primary && bq27x10_flag(regs, BQ27X10_FLAG_CHGS);

	if (view->status == POWER_SUPPLY_STATUS_FULL)
		return POWER_SUPPLY_CAPACITY_LEVEL_FULL;

	/* Android shuts down on Critical, even on a charger. */
	if (empty && !charging)
		return POWER_SUPPLY_CAPACITY_LEVEL_CRITICAL;
	if (empty || low)
		return POWER_SUPPLY_CAPACITY_LEVEL_LOW;

	return POWER_SUPPLY_CAPACITY_LEVEL_NORMAL;
}

/* Fill in the rest of @view from its presence, its registers and the forecast. */
void bq27x10_fill_status(const struct bq27x10 *bq, struct bq27x10_view *view)
{
	view->forecast = view->present && bq27x10_forecasting(bq) && bq->outlook->fed_at;
	if (view->forecast)
		view->result = bq->outlook->forecast.result;

	if (!view->present) {
		view->status = POWER_SUPPLY_STATUS_UNKNOWN;
		view->level = POWER_SUPPLY_CAPACITY_LEVEL_UNKNOWN;
		view->health = POWER_SUPPLY_HEALTH_UNKNOWN;
		view->capacity = 0;
		return;
	}

	view->status = bq27x10_status(bq, view);
	if (view->status == POWER_SUPPLY_STATUS_FULL)
		view->capacity = 100;
	else if (view->forecast)
		view->capacity = view->result.capacity;
	else
		view->capacity = bq27x10_capacity(bq->chip, &view->regs);
	view->level = bq27x10_level(bq, view);

	/* A primary cell never learns, so its CI never clears. */
	view->health = bq27x10_flag(&view->regs, BQ27X10_FLAG_CI) && !bq->board.primary ?
		       POWER_SUPPLY_HEALTH_CALIBRATION_REQUIRED : POWER_SUPPLY_HEALTH_GOOD;
}
