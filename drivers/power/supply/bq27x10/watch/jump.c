// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Holding back a jump of the capacity that the chip cannot make. upower keeps
 * the largest that it has ever seen, so a few seconds of one do lasting harm.
 */

#include <linux/minmax.h>

#include "watch.h"

/* What lasts this long is no glitch: another host may have written it. */
#define BQ27X10_JUMP_MS		20000

static bool bq27x10_wild(const struct bq27x10 *bq, const struct bq27x10_regs *now)
{
	const u16 lmd = now->val[BQ27X10_LMD];
	const u16 stock = bq->pack.eeprom.byte[BQ27X10_BYTE_ILMD] * 256;
	const u16 known = max3(bq->raw.val[BQ27X10_LMD], bq27x10_coeffs(bq).design, stock);

	if (!bq->raw_have || !bq->view.present || lmd <= known + known / 2)
		return false;
	if (bq->expected == BQ27X10_LMD && lmd == bq->expected_count)
		return false;

	/* The gauge learns LMD as it sets EDV1, when little is left. */
	return !bq27x10_flag(now, BQ27X10_FLAG_EDV1) || bq27x10_flag(&bq->raw, BQ27X10_FLAG_EDV1) ||
	       now->val[BQ27X10_NAC] > lmd / 2;
}

/* If LMD has jumped, put the last snapshot's counts into @now. What is measured stays new. */
void bq27x10_hold_jump(struct bq27x10 *bq, struct bq27x10_regs *now)
{
	static const u8 measured[] = {
		BQ27X10_MODE, BQ27X10_AR, BQ27X10_TEMP, BQ27X10_VOLT, BQ27X10_FLAGS, BQ27X10_AI,
		BQ27X10_AP, BQ27X10_CEDV,
	};
	const ktime_t since = bq->jumped_at ?: ktime_get_boottime();
	struct bq27x10_regs held = bq->raw;
	unsigned int i;

	bq->jumped_at = 0;
	if (!bq27x10_wild(bq, now) || bq27x10_ms_since(since) >= BQ27X10_JUMP_MS)
		return;

	bq->jumped_at = since;
	dev_dbg(bq->dev, "holding back an LMD of %u\n", now->val[BQ27X10_LMD]);

	for (i = 0; i < ARRAY_SIZE(measured); i++)
		held.val[measured[i]] = now->val[measured[i]];
	*now = held;
}
