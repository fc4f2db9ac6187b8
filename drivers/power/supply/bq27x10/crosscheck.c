// SPDX-License-Identifier: GPL-2.0-or-later
/* The verdict on the gauge's arithmetic. It must not cry wolf. */

#include <linux/minmax.h>
#include <linux/power_supply.h>
#include <linux/sysfs.h>

#include "core.h"
#include "trace.h"

#define BQ27X10_REREAD_MS	60000

const char *const bq27x10_verdict_names[] = {
	[BQ27X10_AGREE] = "agree",
	[BQ27X10_UNKNOWN] = "unknown",
	[BQ27X10_DISAGREE] = "disagree",
};

static enum bq27x10_verdict bq27x10_compare_raw(const struct bq27x10 *bq)
{
	const struct bq27x10_coeffs coeffs = bq27x10_coeffs(bq);

	return bq27x10_compare(bq->chip, &coeffs, &bq->raw);
}

/* A read can straddle an update, and another host can change the mirror. */
static enum bq27x10_verdict bq27x10_weigh_mismatch(struct bq27x10 *bq)
{
	const unsigned int apart_ms = min_t(unsigned int, READ_ONCE(bq27x10_cache_time_ms),
					    BQ27X10_UPDATE_MS);
	const struct bq27x10_image image = bq->pack.image;
	struct bq27x10_check *check = &bq->check;
	const bool repeated = check->suspect;

	if (ktime_before(ktime_get_boottime(), check->settles_at))
		return BQ27X10_UNKNOWN;

	if (!repeated || bq27x10_ms_since(bq->pack.read_at) > BQ27X10_REREAD_MS) {
		check->suspect = false;
		if (bq27x10_reread_mirror(bq))
			return BQ27X10_UNKNOWN;
		if (!bq27x10_image_equal(&image, &bq->pack.image))
			return bq27x10_compare_raw(bq) == BQ27X10_AGREE ? BQ27X10_AGREE :
									  BQ27X10_UNKNOWN;
		check->suspect = true;
	}

	if (!repeated)
		check->suspect_at = ktime_get_boottime();

	return repeated && bq27x10_ms_since(check->suspect_at) >= apart_ms ? BQ27X10_DISAGREE :
									     BQ27X10_UNKNOWN;
}

/* @comparable: @bq->raw is new, and is the gauge's own steady work. */
void bq27x10_crosscheck(struct bq27x10 *bq, bool comparable)
{
	struct bq27x10_check *check = &bq->check;
	enum bq27x10_verdict verdict = BQ27X10_UNKNOWN;

	if (comparable && !bq->pack.writing && !(bq->debt.owed & BQ27X10_OWE_IMAGE))
		verdict = bq27x10_compare_raw(bq);

	if (verdict == BQ27X10_DISAGREE) {
		verdict = bq27x10_weigh_mismatch(bq);
	} else {
		check->suspect = false;
		/* Unless a command is still under way, its effect has arrived. */
		if (verdict == BQ27X10_AGREE && !(bq->debt.owed & BQ27X10_OWE_TIDY))
			check->settles_at = 0;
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
