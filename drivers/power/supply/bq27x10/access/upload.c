// SPDX-License-Identifier: GPL-2.0-or-later
/* Putting coefficients and counts into the gauge, and reading them back. */

#include <linux/math.h>

#include "access.h"

#define BQ27X10_UPLOAD_TRIES	3

/* 100 mV on the sense resistor, for a chip that does not show its current. */
#define BQ27X10_MAX_AI		33333

/* NAC goes on counting between a write and its reading back: allow it 14 s. */
bool bq27x10_count_near(const struct bq27x10 *bq, enum bq27x10_value value, u16 a, u16 b)
{
	const u16 ai = bq27x10_has(bq->chip, BQ27X10_AI) ? bq->raw.val[BQ27X10_AI] : BQ27X10_MAX_AI;

	return abs(a - b) <= (value == BQ27X10_NAC ? 2 + ai / 256 : 0);
}

static int bq27x10_send_count(struct bq27x10 *bq, enum bq27x10_value value, u16 count)
{
	const enum bq27x10_command command = value == BQ27X10_NAC ? BQ27X10_CMD_WRTNAC :
					     value == BQ27X10_LMD ? BQ27X10_CMD_WRTLMD :
					     BQ27X10_CMD_WRTCYC;
	unsigned int tries;
	bool done = false;
	int ret = 0;

	mutex_lock(&bq->lock);
	bq->expected = value;
	bq->expected_count = count;

	for (tries = 0; tries < BQ27X10_UPLOAD_TRIES && !ret && !done; tries++) {
		u16 stored;

		mutex_unlock(&bq->lock);
		ret = bq27x10_execute(bq, command, count);
		mutex_lock(&bq->lock);

		if (!ret)
			ret = bq27x10_read_value(bq, value, &stored);
		done = !ret && bq27x10_count_near(bq, value, stored, count);
	}

	if (done)
		bq27x10_amend_raw(bq, value, count);
	bq->expected = BQ27X10_NUM_VALUES;
	mutex_unlock(&bq->lock);

	return done ? 0 : ret ?: -EIO;
}

static int bq27x10_cap_nac(struct bq27x10 *bq, u16 lmd)
{
	u16 nac;
	int ret;

	ret = bq27x10_peek(bq, BQ27X10_NAC, &nac);
	if (ret || nac <= lmd)
		return ret;

	return bq27x10_send_count(bq, BQ27X10_NAC, lmd);
}

/* @value is NAC, LMD or CYCT. */
int bq27x10_upload_count(struct bq27x10 *bq, enum bq27x10_value value, u16 count)
{
	if (value != BQ27X10_LMD)
		return bq27x10_send_count(bq, value, count);

	/* NAC must not be left above LMD, even by the charge that flows in between. */
	return bq27x10_cap_nac(bq, count) ?: bq27x10_send_count(bq, value, count) ?:
	       bq27x10_cap_nac(bq, count);
}

/* Send the pairs of bytes that differ, until the mirror reads as @image. */
int bq27x10_upload_image(struct bq27x10 *bq, const struct bq27x10_image *image)
{
	unsigned int tries, i;

	for (tries = 0; ; tries++) {
		struct bq27x10_image mirror;
		int ret;

		mutex_lock(&bq->lock);
		ret = bq27x10_read_sure(bq, BQ27X10_REG_MIRROR, mirror.byte, BQ27X10_NUM_BYTES,
					image->byte);
		mutex_unlock(&bq->lock);
		if (ret || bq27x10_image_equal(&mirror, image))
			return ret;
		if (tries == BQ27X10_UPLOAD_TRIES)
			return -EIO;

		for (i = 0; i < BQ27X10_NUM_BYTES; i += 2) {
			const u16 pair = image->byte[i] | image->byte[i + 1] << 8;

			if (pair == (mirror.byte[i] | mirror.byte[i + 1] << 8))
				continue;

			ret = bq27x10_execute(bq, BQ27X10_CMD_UPDC + i / 2, pair);
			if (ret)
				return ret;
		}
	}
}
