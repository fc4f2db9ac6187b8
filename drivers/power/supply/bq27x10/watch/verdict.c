// SPDX-License-Identifier: GPL-2.0-or-later
/* The verdict on the gauge's arithmetic. It must not cry wolf. */

#include <linux/minmax.h>
#include <linux/power_supply.h>
#include <linux/sysfs.h>

#include "../trace.h"
#include "watch.h"

#define BQ27X10_REREAD_MS	60000

static enum bq27x10_verdict bq27x10_match_raw(const struct bq27x10 *bq)
{
	const struct bq27x10_coeffs coeffs = bq27x10_coeffs(bq);

	return bq27x10_match(bq->chip, &coeffs, &bq->raw);
}

/* A read can straddle an update, and another host can change the mirror. */
static enum bq27x10_verdict bq27x10_weigh_mismatch(struct bq27x10 *bq)
{
	const unsigned int apart_ms = min_t(unsigned int, READ_ONCE(bq27x10_cache_time_ms),
					    BQ27X10_UPDATE_MS);
	const struct bq27x10_image image = bq->pack.image;
	struct bq27x10_check *check = &bq->check;
	const bool repeated = check->suspect;

	if (ktime_before(ktime_get_boottime(), bq->settles_at))
		return BQ27X10_UNKNOWN;

	if (!repeated || bq27x10_ms_since(bq->pack.read_at) > BQ27X10_REREAD_MS) {
		check->suspect = false;
		if (bq27x10_reread_mirror(bq))
			return BQ27X10_UNKNOWN;
		if (!bq27x10_image_equal(&image, &bq->pack.image))
			return bq27x10_match_raw(bq) == BQ27X10_AGREE ? BQ27X10_AGREE :
									BQ27X10_UNKNOWN;
		check->suspect = true;
	}

	if (!repeated)
		check->suspect_at = ktime_get_boottime();

	return repeated && bq27x10_ms_since(check->suspect_at) >= apart_ms ? BQ27X10_DISAGREE :
									     BQ27X10_UNKNOWN;
}

/* @comparable: @bq->raw is new, and is the gauge's own steady work. */
void bq27x10_update_verdict(struct bq27x10 *bq, bool comparable, bool turned)
{
	struct bq27x10_check *check = &bq->check;
	enum bq27x10_verdict verdict = BQ27X10_UNKNOWN;

	/* AI lags a change of direction by an update or two. */
	if (comparable && !bq->writing_image && !(bq->due & BQ27X10_DUE_IMAGE) &&
	    !bq->jumped_at && (!turned || check->verdict == BQ27X10_AGREE))
		verdict = bq27x10_match_raw(bq);

	if (verdict == BQ27X10_DISAGREE) {
		verdict = bq27x10_weigh_mismatch(bq);
		check->suspect &= !turned;
	} else {
		check->suspect = false;
		/* Unless a command is still under way, its effect has arrived. */
		if (verdict == BQ27X10_AGREE && !(bq->due & BQ27X10_DUE_MAILBOX))
			bq27x10_settles_in(bq, 0);
	}

	if (verdict == check->verdict)
		return;

	check->verdict = verdict;
	if (verdict == BQ27X10_DISAGREE && !check->mismatches++)
		dev_warn(bq->dev, "the gauge disagrees with TI's equations: compare gauge/ with model/\n");

	trace_bq27x10_verdict(bq->name, verdict);
	if (bq->psy)
		sysfs_notify(&bq->psy->dev.kobj, "model", "verdict");
}
