// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Noticing that the gauge has lost its RAM, and standing in for it until
 * write/restore.c has put things right. Nothing here writes to the gauge.
 *
 * A full reset leaves a stamp: CI set, LMD at design capacity and no cycles.
 * A new pack with a sound count bears the same stamp, and INIT may be years
 * old, so the count is called lost only if the voltage contradicts it too.
 */

#include <linux/math.h>
#include <linux/minmax.h>

#include "../pure/equations.h"
#include "../pure/sanity.h"
#include "watch.h"

/* How far the voltage may move between two snapshots of one pack. */
#define BQ27X10_SAME_PACK_MV	100

/* A step of the voltage, how long AI takes to show all of it, and how long a seed may wait. */
#define BQ27X10_STEP_MV		50
#define BQ27X10_STEP_MS		(4 * BQ27X10_UPDATE_MS)
#define BQ27X10_SEED_LIMIT_MS	20000

static bool bq27x10_stamped_by(const struct bq27x10_image *image, const struct bq27x10_regs *regs)
{
	const u16 design = image->byte[BQ27X10_BYTE_ILMD] * 256;

	/* With a blank EEPROM, nothing is seen until LMD has been written. */
	return bq27x10_flag(regs, BQ27X10_FLAG_CI) && !regs->val[BQ27X10_CYCT] &&
	       (regs->val[BQ27X10_LMD] == design || !design);
}

static bool bq27x10_stamped(const struct bq27x10 *bq, const struct bq27x10_regs *regs)
{
	return bq27x10_stamped_by(&bq->pack.eeprom, regs);
}

static bool bq27x10_init_set(const struct bq27x10_regs *regs)
{
	return regs->val[BQ27X10_MODE] & BQ27X10_MODE_INIT;
}

/* There is no last snapshot of this pack to compare with. */
static bool bq27x10_first_look(const struct bq27x10 *bq)
{
	return !bq->raw_have || !bq->view.present;
}

/* The estimate is rough, so only a gross shortfall counts. */
static bool bq27x10_far_below(u16 nac, u16 estimate)
{
	return nac * 3 < estimate;
}

/* Just after a reset AI reads 0, whatever the load. */
static bool bq27x10_measured(const struct bq27x10 *bq, const struct bq27x10_regs *regs)
{
	return !bq27x10_has(bq->chip, BQ27X10_AI) || regs->val[BQ27X10_AI] ||
	       bq27x10_flag(regs, BQ27X10_FLAG_NOACT) ||
	       bq27x10_ms_since(bq->count.lost_at) > BQ27X10_SETTLE_MS;
}

/* After a step of the load, a new voltage beside the old AI would give a wild estimate. */
static bool bq27x10_steady(const struct bq27x10 *bq)
{
	return bq27x10_ms_since(bq->count.steady_at) >= 0 ||
	       bq27x10_ms_since(bq->count.lost_at) > BQ27X10_SEED_LIMIT_MS;
}

bool bq27x10_can_seed(const struct bq27x10 *bq, const struct bq27x10_regs *regs)
{
	return bq27x10_measured(bq, regs) && bq27x10_steady(bq);
}

static void bq27x10_apply_due_counts(const struct bq27x10 *bq, struct bq27x10_regs *regs)
{
	if (bq->due & BQ27X10_DUE_LMD)
		regs->val[BQ27X10_LMD] = bq->due_counts.val[BQ27X10_LMD];
	if (bq->due & BQ27X10_DUE_CYCT)
		regs->val[BQ27X10_CYCT] = bq->due_counts.val[BQ27X10_CYCT];
	if (bq->due & BQ27X10_DUE_NAC)
		regs->val[BQ27X10_NAC] = bq->due_counts.val[BQ27X10_NAC];
}

static u16 bq27x10_estimate(const struct bq27x10 *bq, const struct bq27x10_regs *regs)
{
	const struct bq27x10_coeffs coeffs = bq27x10_coeffs(bq);

	/* A primary cell's voltage says nothing of its charge. */
	if (bq->board.primary)
		return 0;

	return bq27x10_estimate_nac(bq->chip, &bq->board.cell, &coeffs, regs);
}

static bool bq27x10_voltage_carries_on(const struct bq27x10 *bq, const struct bq27x10_regs *now)
{
	const struct bq27x10_coeffs coeffs = bq27x10_coeffs(bq);
	const struct bq27x10_cell *cell = &bq->board.cell;
	const int rest_step_mv = bq27x10_rest_mv(cell, &coeffs, now) -
				 bq27x10_rest_mv(cell, &coeffs, &bq->raw);

	return abs(now->val[BQ27X10_VOLT] - bq->raw.val[BQ27X10_VOLT]) <= BQ27X10_SAME_PACK_MV ||
	       abs(rest_step_mv) <= BQ27X10_SAME_PACK_MV;
}

/*
 * A reset that INIT does not show: TI does not say what sets the older chips'
 * POR, a write to MODE can wipe the bit, and with recover=0 it stays set.
 */
static bool bq27x10_jumped(const struct bq27x10 *bq, const struct bq27x10_regs *now)
{
	const u16 nac = now->val[BQ27X10_NAC];
	struct bq27x10_regs last = bq->raw;

	if (bq->expected != BQ27X10_NUM_VALUES &&
	    bq27x10_count_near(bq, bq->expected, now->val[bq->expected], bq->expected_count))
		last.val[bq->expected] = now->val[bq->expected];

	if (!bq27x10_stamped(bq, now))
		return false;
	if (!bq27x10_stamped(bq, &last))
		return true;

	/* These two cut NAC with no reset. */
	if (bq27x10_flag(now, BQ27X10_FLAG_EDV) || nac >= last.val[BQ27X10_NAC] / 2)
		return false;

	return bq->mode_written || last.val[BQ27X10_NAC] - nac > last.val[BQ27X10_LMD] / 8;
}

static bool bq27x10_count_is_lost(const struct bq27x10 *bq, const struct bq27x10_regs *now)
{
	const bool first_look = bq27x10_first_look(bq);
	const u16 nac = now->val[BQ27X10_NAC];
	const u16 estimate = bq27x10_estimate(bq, now);

	/* A restore that a crash cut short may have got as far as the tuning's LMD. */
	if (!bq27x10_stamped(bq, now) && !(first_look && bq27x10_stamped_by(&bq->pack.image, now)))
		return false;

	/* On charge it has been counting up from 0, perhaps for minutes. */
	return !nac || bq27x10_far_below(nac, estimate) ||
	       (!first_look && bq27x10_flag(now, BQ27X10_FLAG_CHGS) &&
		nac < bq->raw.val[BQ27X10_NAC] && nac < estimate);
}

static void bq27x10_plan_restore(struct bq27x10 *bq, bool same_pack)
{
	/* As the gauge would have done, were the tuning in its EEPROM. */
	const struct bq27x10_regs fresh = { .val[BQ27X10_LMD] = bq27x10_coeffs(bq).design };

	bq27x10_clear_due(bq, BQ27X10_DUE_COUNTS);
	if (!READ_ONCE(bq27x10_recover) || !bq27x10_has_command(bq->chip, BQ27X10_CMD_WRTLMD))
		return;

	bq27x10_set_due_counts(bq, same_pack ? &bq->view.regs : &fresh);
	if (same_pack)
		bq27x10_restore_soon(bq, BQ27X10_DUE_LMD | BQ27X10_DUE_CYCT);
	else if (fresh.val[BQ27X10_LMD])
		bq27x10_restore_soon(bq, BQ27X10_DUE_LMD);
}

static void bq27x10_look_for_reset(struct bq27x10 *bq, const struct bq27x10_regs *now)
{
	const bool first_look = bq27x10_first_look(bq);
	bool suspect, same_pack;

	/* Someone may have cleared INIT; but a count that has run down has an EDV flag. */
	if (first_look)
		suspect = bq27x10_init_set(now) ||
			  (now->val[BQ27X10_NAC] <= now->val[BQ27X10_LMD] / 32 &&
			   !bq27x10_flag(now, BQ27X10_FLAG_EDV));
	else
		suspect = (bq27x10_init_set(now) && !bq27x10_init_set(&bq->raw)) ||
			  bq27x10_jumped(bq, now);

	if (!suspect || !bq27x10_count_is_lost(bq, now))
		return;

	if (!bq->count.lost) {
		dev_info(bq->dev, "the gauge was reset and has lost its count\n");
		bq->stats.resets++;
	}

	same_pack = !first_look && bq->link != BQ27X10_LINK_SILENT &&
		    bq27x10_voltage_carries_on(bq, now);
	bq27x10_plan_restore(bq, same_pack);

	bq->count = (struct bq27x10_count) {
		.lost = true,
		.lost_at = ktime_get_boottime(),
		.load = same_pack ? bq->flow.load : 0,
	};
	bq27x10_settles_in(bq, BQ27X10_SETTLE_MS);
}

static void bq27x10_follow_lost_count(struct bq27x10 *bq, const struct bq27x10_regs *now)
{
	const bool measured = bq27x10_measured(bq, now);
	const bool seeding = READ_ONCE(bq27x10_recover) && !bq->board.primary;
	const u16 nac = now->val[BQ27X10_NAC];
	struct bq27x10_count *count = &bq->count;
	struct bq27x10_regs regs = *now;
	u16 estimate;

	if (seeding && !count->seeded && !bq27x10_first_look(bq) &&
	    abs(now->val[BQ27X10_VOLT] - bq->raw.val[BQ27X10_VOLT]) > BQ27X10_STEP_MV)
		count->steady_at = ktime_add_ms(ktime_get_boottime(), BQ27X10_STEP_MS);

	bq27x10_apply_due_counts(bq, &regs);
	if (!measured && !bq27x10_flag(now, BQ27X10_FLAG_CHGS))
		regs.val[BQ27X10_AI] = count->load;
	estimate = bq27x10_estimate(bq, &regs);

	/* The estimate from before a step serves through it, unless the cell has given out. */
	if (bq27x10_steady(bq) || !count->estimate || bq27x10_flag(now, BQ27X10_FLAG_EDVF))
		count->estimate = estimate;

	if (bq->board.primary)
		count->lost = !nac;
	else if (seeding && !count->seeded)
		count->lost = !bq27x10_can_seed(bq, now) || nac < count->estimate;
	else
		count->lost = !measured || bq27x10_far_below(nac, count->estimate);

	if (count->lost && seeding) {
		count->lagging = true;
		bq27x10_restore_soon(bq, BQ27X10_DUE_SEED);
	} else {
		bq27x10_clear_due(bq, BQ27X10_DUE_SEED);
	}
}

/* NAC has been given the @estimate, or else the user's word, which replaces any. */
void bq27x10_count_written(struct bq27x10 *bq, bool estimate)
{
	if (estimate) {
		bq->count.seeded = true;
	} else {
		bq->count.lost = false;
		bq27x10_clear_due(bq, BQ27X10_DUE_SEED | BQ27X10_DUE_NAC);
	}
}

void bq27x10_forget_count(struct bq27x10 *bq)
{
	bq->count = (struct bq27x10_count) { };
}

static bool bq27x10_pin_holds(const struct bq27x10 *bq, u8 mode)
{
	const u8 mask = bq->pin.mode & BQ27X10_MODE_GPIEN ? BQ27X10_MODE_GPIEN : BQ27X10_MODE_PIN;

	return !bq->pin.set || !((mode ^ bq->pin.mode) & mask);
}

static void bq27x10_clear_if_held(struct bq27x10 *bq, const struct bq27x10_regs *now,
				  enum bq27x10_value value, unsigned long bit)
{
	if (bq27x10_count_near(bq, value, now->val[value], bq->due_counts.val[value]))
		bq27x10_clear_due(bq, bit);
}

/*
 * The EEPROM is read after the snapshot, and may be the next pack's. Where the
 * two do not go together, a second snapshot must bear the first out.
 */
static int bq27x10_confirm_pack(struct bq27x10 *bq, const struct bq27x10_regs *now)
{
	const bool odd_reset = bq27x10_init_set(now) && bq27x10_flag(now, BQ27X10_FLAG_CI) &&
			       !now->val[BQ27X10_CYCT] && !bq27x10_stamped(bq, now);
	struct bq27x10_regs again;
	unsigned long have;
	int ret;

	if (!bq->pack.doubted && !odd_reset)
		return 0;

	ret = bq27x10_take_snapshot(bq, &again, &have);
	if (ret)
		return ret;

	return bq27x10_surprising(bq->chip, now, &again) ? -EIO : 0;
}

/* Take in a good snapshot, before it becomes @bq->raw. */
int bq27x10_detect_reset(struct bq27x10 *bq, struct bq27x10_regs *now)
{
	const struct bq27x10_regs *last = &bq->raw;
	const bool recover = READ_ONCE(bq27x10_recover);

	/* Any of these may be a reset or another pack. */
	if (bq->pack.doubted || !bq->raw_have || bq27x10_failing(bq) ||
	    (bq27x10_init_set(now) && !bq27x10_init_set(last)) ||
	    now->val[BQ27X10_LMD] != last->val[BQ27X10_LMD] ||
	    now->val[BQ27X10_CYCT] < last->val[BQ27X10_CYCT] ||
	    (bq->mode_written && !now->val[BQ27X10_NAC]) || bq27x10_jumped(bq, now)) {
		const int ret = bq27x10_identify(bq) ?: bq27x10_confirm_pack(bq, now);

		if (ret)
			return ret;
	}

	/* Only now is it known whether this is another pack, which may be of any size. */
	bq27x10_hold_jump(bq, now);

	bq27x10_look_for_reset(bq, now);
	if (bq->count.lost)
		bq27x10_follow_lost_count(bq, now);

	bq27x10_clear_if_held(bq, now, BQ27X10_LMD, BQ27X10_DUE_LMD);
	bq27x10_clear_if_held(bq, now, BQ27X10_CYCT, BQ27X10_DUE_CYCT);
	bq27x10_clear_if_held(bq, now, BQ27X10_NAC, BQ27X10_DUE_NAC);

	/* Even on a sound gauge or another pack: the next reset must show. */
	if (bq27x10_init_set(now) && recover)
		bq27x10_restore_soon(bq, BQ27X10_DUE_INIT);
	else
		bq27x10_clear_due(bq, BQ27X10_DUE_INIT);

	if (bq27x10_pin_holds(bq, now->val[BQ27X10_MODE]))
		bq27x10_clear_due(bq, BQ27X10_DUE_PIN);
	else if (recover)
		bq27x10_restore_soon(bq, BQ27X10_DUE_PIN);

	return 0;
}

/*
 * Take in an impossible snapshot. A gauge whose EEPROM was never programmed
 * gives one after each reset, and can run on a tuning alone.
 */
void bq27x10_detect_blank_reset(struct bq27x10 *bq, const struct bq27x10_regs *now)
{
	if (now->val[BQ27X10_LMD] || !now->val[BQ27X10_VOLT] || !bq27x10_has_mirror(bq->chip) ||
	    bq27x10_identify(bq))
		return;

	if (!bq->pack.eeprom.byte[BQ27X10_BYTE_ILMD] && !(bq->due & BQ27X10_DUE_LMD))
		bq27x10_plan_restore(bq, false);
}

/* Put into @regs what is about to be written. Returns whether there was anything. */
bool bq27x10_overlay_due(struct bq27x10 *bq, struct bq27x10_regs *regs)
{
	const struct bq27x10_coeffs coeffs = bq27x10_coeffs(bq);
	const bool pending = bq->due & (BQ27X10_DUE_COUNTS | BQ27X10_DUE_SEED);
	struct bq27x10_regs due = *regs;
	u16 *const nac = &due.val[BQ27X10_NAC];

	if (!pending && !bq->count.lagging)
		return false;

	bq27x10_apply_due_counts(bq, &due);
	if (bq->due & BQ27X10_DUE_SEED)
		*nac = max(*nac, bq->count.estimate);
	*nac = min(*nac, due.val[BQ27X10_LMD]);
	bq27x10_estimate_rest(bq->chip, &coeffs, &due);

	/* CAC may only fall under load, and a gauge might hold it at the reset's 0. */
	if (!pending && !bq27x10_far_below(regs->val[BQ27X10_CAC], due.val[BQ27X10_CAC])) {
		bq->count.lagging = false;
		return false;
	}

	*regs = due;

	return true;
}
