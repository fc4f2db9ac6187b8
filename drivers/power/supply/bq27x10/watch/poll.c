// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Looking at the gauge while nobody reads. Most polls are a glance at a few
 * bytes, which decides whether there is enough to tell for a whole snapshot.
 * A glance that differs much is never used, so junk in one costs only a snapshot.
 */

#include <linux/limits.h>
#include <linux/math.h>
#include <linux/minmax.h>

#include "../pure/pace.h"
#include "watch.h"

#define BQ27X10_ABSENT_POLL_MS		10000
/* A glance does not show the temperature, nor a partial reset. */
#define BQ27X10_RESTING_SNAPSHOT_MS	(6 * 3600 * MSEC_PER_SEC)
/* The forecast heeds the temperature. */
#define BQ27X10_RESTING_FORECAST_MS	(1800 * MSEC_PER_SEC)
/* A timer is only ever late, and the forecast must not miss one of the gauge's readings. */
#define BQ27X10_EARLY_MS		40
/* Glances that come closer together than this read FLAGS alone. */
#define BQ27X10_VOLTAGE_MS		30000
/* At rest, such a move may be another pack. */
#define BQ27X10_RESTING_MV		50

static bool bq27x10_following_charger(const struct bq27x10 *bq)
{
	return ktime_before(ktime_get_boottime(), bq->charger.follow_until);
}

/* What is being put right, or borne out, takes whole snapshots to follow. */
static bool bq27x10_unsettled(const struct bq27x10 *bq)
{
	return bq->due || bq->count.lost || bq->count.lagging || bq->pack.doubted;
}

/* Nothing can change that a glance would miss and that cannot wait. A reset moves the pin. */
static bool bq27x10_resting(const struct bq27x10 *bq)
{
	return bq->flow.direction == BQ27X10_IDLE && !bq->pin.set && !bq->check.suspect;
}

/* The last snapshot, with the lower of its voltage and the last glance's. */
static struct bq27x10_regs bq27x10_latest(const struct bq27x10 *bq)
{
	struct bq27x10_regs regs = bq->view.regs;

	if (ktime_after(bq->glance.volt_at, bq->looked_at))
		regs.val[BQ27X10_VOLT] = min(regs.val[BQ27X10_VOLT], bq->glance.volt_mv);

	return regs;
}

static s64 bq27x10_at_most_poll_interval(s64 ms)
{
	return min_not_zero(ms, (s64)READ_ONCE(bq27x10_poll_interval_s) * MSEC_PER_SEC);
}

static s64 bq27x10_glance_interval_ms(const struct bq27x10 *bq)
{
	const struct bq27x10_coeffs coeffs = bq27x10_coeffs(bq);
	const struct bq27x10_regs regs = bq27x10_latest(bq);
	const s64 pace_s = bq27x10_flags_pace_s(bq->chip, &bq->board.cell, &coeffs, &regs);
	const s64 ms = bq27x10_at_most_poll_interval(pace_s * MSEC_PER_SEC);

	return bq->view.forecast ? min_t(s64, ms, bq->view.result.pace_ms) : ms;
}

/* The longest time from one whole snapshot to the next. */
static s64 bq27x10_snapshot_interval_ms(const struct bq27x10 *bq)
{
	const s64 pace_s = bq27x10_charge_pace_s(&bq->view.regs, bq->flow.load);

	if (bq27x10_following_charger(bq) ||
	    (bq->view.present && (bq27x10_failing(bq) || bq->jumped_at)))
		return bq27x10_at_most_poll_interval(BQ27X10_UPDATE_MS);
	if (!bq->view.present)
		return bq27x10_at_most_poll_interval(BQ27X10_ABSENT_POLL_MS);
	if (bq->view.forecast && !(bq->view.result.resting && bq27x10_resting(bq)))
		return bq27x10_at_most_poll_interval(bq->view.result.pace_ms - BQ27X10_EARLY_MS);
	if (bq27x10_unsettled(bq))
		return max(bq27x10_glance_interval_ms(bq),
			   bq27x10_at_most_poll_interval(BQ27X10_IDLE_POLL_S * MSEC_PER_SEC));
	if (bq27x10_resting(bq))
		return bq->view.forecast ? BQ27X10_RESTING_FORECAST_MS :
					   BQ27X10_RESTING_SNAPSHOT_MS;

	return bq27x10_at_most_poll_interval(pace_s * MSEC_PER_SEC);
}

static s64 bq27x10_until_snapshot_ms(const struct bq27x10 *bq)
{
	const s64 ms = bq27x10_snapshot_interval_ms(bq) - bq27x10_ms_since(bq->looked_at);

	if (bq27x10_failing(bq) && bq->view.present)
		return min(ms, BQ27X10_STALE_MS - bq27x10_ms_since(bq->failing_since));

	return ms;
}

/* Counted from the last look, by anyone. */
void bq27x10_schedule_poll(struct bq27x10 *bq)
{
	s64 delay_ms = bq27x10_until_snapshot_ms(bq);

	if (!READ_ONCE(bq27x10_poll_interval_s) && !bq27x10_following_charger(bq)) {
		cancel_delayed_work(&bq->poll_work);
		return;
	}

	if (bq->view.present)
		delay_ms = min(delay_ms, bq27x10_glance_interval_ms(bq) -
					 bq27x10_ms_since(max(bq->looked_at, bq->glance.at)));

	bq27x10_queue(bq, &bq->poll_work, clamp_t(s64, delay_ms, 0, S32_MAX));
}

/* Whether a glance's VOLT and RSOC call for a snapshot. */
static bool bq27x10_moved(const struct bq27x10 *bq, u16 volt_mv, u8 rsoc)
{
	const struct bq27x10_coeffs coeffs = bq27x10_coeffs(bq);
	const int fall = bq->raw.val[BQ27X10_RSOC] - rsoc;
	struct bq27x10_regs now = bq->raw;

	now.val[BQ27X10_VOLT] = volt_mv;

	/* At 0 % the voltage decides the level. */
	if (!bq->view.capacity && bq27x10_near_edv1(bq->chip, &coeffs, &now) !=
				  bq27x10_near_edv1(bq->chip, &coeffs, &bq->raw))
		return true;

	switch (bq->flow.direction) {
	case BQ27X10_IDLE:
		return fall || abs(volt_mv - bq->raw.val[BQ27X10_VOLT]) > BQ27X10_RESTING_MV;
	case BQ27X10_IN:
		return fall > 0 ||
		       (fall && bq27x10_older_than(bq, BQ27X10_IDLE_POLL_S * MSEC_PER_SEC));
	default:
		/* The load has grown since the next snapshot was planned. */
		return fall < 0 || fall > bq->view.capacity / 2 + 1;
	}
}

/* Returns whether the gauge answered, and has nothing to tell. */
static bool bq27x10_glance(struct bq27x10 *bq)
{
	struct bq27x10_glance *glance = &bq->glance;
	const bool flags_only = bq27x10_ms_since(max(bq->looked_at, glance->volt_at)) <
				bq27x10_at_most_poll_interval(BQ27X10_VOLTAGE_MS);
	struct {
		__le16 volt_mv;
		u8 flags;
		u8 rsoc;
	} seen;

	if (flags_only ? bq27x10_read(bq, BQ27X10_REG_FLAGS, &seen.flags, 1) :
			 bq27x10_read(bq, BQ27X10_REG_VOLT, (u8 *)&seen, sizeof(seen)))
		return false;

	/* The gauge calibrates itself every hour, which changes nothing. */
	if ((seen.flags ^ bq->raw.val[BQ27X10_FLAGS]) & ~BQ27X10_FLAG_CALIP)
		return false;

	glance->at = ktime_get_boottime();
	if (flags_only)
		return true;

	glance->volt_at = glance->at;
	glance->volt_mv = le16_to_cpu(seen.volt_mv);

	return !bq27x10_moved(bq, glance->volt_mv, seen.rsoc);
}

/* A resting cell is as it was but for its voltage, so the forecast can do with the glance. */
static void bq27x10_go_on(struct bq27x10 *bq)
{
	if (bq27x10_forecasting(bq) && bq->view.result.resting) {
		struct bq27x10_regs regs = bq->raw;

		if (ktime_after(bq->glance.volt_at, bq->looked_at))
			regs.val[BQ27X10_VOLT] = bq->glance.volt_mv;
		bq27x10_feed_forecast(bq, &regs);
		bq27x10_republish(bq);
	} else {
		bq27x10_schedule_poll(bq);
	}
}

void bq27x10_poll(struct work_struct *work)
{
	struct bq27x10 *bq = container_of(to_delayed_work(work), struct bq27x10, poll_work);
	unsigned int least_ms;

	mutex_lock(&bq->lock);
	least_ms = BQ27X10_UPDATE_MS - (bq->view.forecast ? BQ27X10_EARLY_MS : 0);

	/* A reader may just have looked. A longer cache must not hide an empty battery. */
	if (!bq27x10_older_than(bq, min(READ_ONCE(bq27x10_cache_time_ms), least_ms)))
		bq27x10_queue(bq, &bq->poll_work, least_ms - bq27x10_ms_since(bq->looked_at));
	else if (bq->looked_at && bq->view.present && !bq->programming &&
		 bq27x10_until_snapshot_ms(bq) > BQ27X10_UPDATE_MS && bq27x10_glance(bq))
		bq27x10_go_on(bq);
	else
		bq27x10_refresh(bq);

	mutex_unlock(&bq->lock);
}
