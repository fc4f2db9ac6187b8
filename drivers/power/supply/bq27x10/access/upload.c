// SPDX-License-Identifier: GPL-2.0-or-later
/* Seeing a command through to its effect, and putting coefficients and counts into the gauge. */

#include <linux/delay.h>
#include <linux/math.h>
#include <linux/string.h>

#include "access.h"

#define BQ27X10_UPLOAD_TRIES	3
/* A command that the gauge has accepted is taken to run by its next update. */
#define BQ27X10_WORK_MS		(BQ27X10_UPDATE_MS + 440)

/* 100 mV on the sense resistor, for a chip that does not show its current. */
#define BQ27X10_MAX_AI		33333

/* NAC goes on counting between a write and its reading back: allow it 14 s. */
bool bq27x10_count_near(const struct bq27x10 *bq, enum bq27x10_value value, u16 a, u16 b)
{
	const u16 ai = bq27x10_has(bq->chip, BQ27X10_AI) ? bq->raw.val[BQ27X10_AI] : BQ27X10_MAX_AI;

	return abs(a - b) <= (value == BQ27X10_NAC ? 2 + ai / 256 : 0);
}

/* Whether the gauge reads as @command leaves it. Returns 1, 0 or an error. With @lock. */
static int bq27x10_shows(struct bq27x10 *bq, enum bq27x10_command command, u16 operand)
{
	enum bq27x10_value value = BQ27X10_NAC;
	__le16 pair;
	u16 stored;
	int ret = 0;

	switch (command) {
	case BQ27X10_CMD_UPDC ... BQ27X10_CMD_UPCOMP:
		return bq27x10_read_sure(bq, BQ27X10_REG_MIRROR + 2 * (command - BQ27X10_CMD_UPDC),
					 (u8 *)&pair, sizeof(pair), NULL) ?:
		       le16_to_cpu(pair) == operand;
	case BQ27X10_CMD_WRTLMD:
		value = BQ27X10_LMD;
		break;
	case BQ27X10_CMD_WRTCYC:
		value = BQ27X10_CYCT;
		break;
	case BQ27X10_CMD_DONE:
		ret = bq27x10_read_value(bq, BQ27X10_LMD, &operand);
		break;
	case BQ27X10_CMD_WRTNAC:
	case BQ27X10_CMD_FRST:
		break;
	default:
		/* It leaves no sure mark. */
		return 1;
	}

	return ret ?: bq27x10_read_value(bq, value, &stored) ?:
	       bq27x10_count_near(bq, value, stored, operand);
}

static int bq27x10_look_for(struct bq27x10 *bq, enum bq27x10_command command, u16 operand)
{
	int ret;

	mutex_lock(&bq->lock);
	ret = bq27x10_shows(bq, command, operand);
	mutex_unlock(&bq->lock);

	return ret;
}

/*
 * CTRL clears when a command is accepted, and AR must stay until it has run.
 * So wait for its effect or, where none can be seen, for as long as it may
 * take. Returns BQ27X10_NOT_KEPT if the effect does not show by then.
 */
int bq27x10_run(struct bq27x10 *bq, enum bq27x10_command command, u16 operand)
{
	const int unseen = bq27x10_look_for(bq, command, operand);
	ktime_t start;
	int ret;

	ret = unseen < 0 ? unseen : bq27x10_execute(bq, command, operand);
	if (ret)
		return ret;

	start = ktime_get_boottime();
	if (unseen)
		msleep(BQ27X10_WORK_MS);

	while (bq27x10_ms_since(start) < BQ27X10_WORK_MS) {
		if (bq27x10_look_for(bq, command, operand) > 0)
			return 0;
		bq27x10_nap(start);
	}

	ret = bq27x10_await_answer(bq) ?: bq27x10_look_for(bq, command, operand);

	return ret ? min(ret, 0) : BQ27X10_NOT_KEPT;
}

static int bq27x10_send_count(struct bq27x10 *bq, enum bq27x10_value value, u16 count)
{
	const enum bq27x10_command command = value == BQ27X10_NAC ? BQ27X10_CMD_WRTNAC :
					     value == BQ27X10_LMD ? BQ27X10_CMD_WRTLMD :
					     BQ27X10_CMD_WRTCYC;
	unsigned int tries;
	int ret = BQ27X10_NOT_KEPT;

	mutex_lock(&bq->lock);
	bq->expected = value;
	bq->expected_count = count;
	mutex_unlock(&bq->lock);

	for (tries = 0; tries < BQ27X10_UPLOAD_TRIES && ret == BQ27X10_NOT_KEPT; tries++)
		ret = bq27x10_run(bq, command, count);

	mutex_lock(&bq->lock);
	if (!ret)
		bq27x10_amend_raw(bq, value, count);
	bq->expected = BQ27X10_NUM_VALUES;
	mutex_unlock(&bq->lock);

	return ret;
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
	const int ret = bq27x10_check_word(bq, count);

	if (ret == -EILSEQ) {
		/* NAC goes down and LMD up, so that NAC stays within it. */
		const u16 nearest = bq27x10_step_aside(count, value != BQ27X10_NAC);

		mutex_lock(&bq->lock);
		bq27x10_amend_due(bq, value, count, nearest);
		mutex_unlock(&bq->lock);
		count = nearest;
	} else if (ret) {
		return ret;
	}

	if (value != BQ27X10_LMD)
		return bq27x10_send_count(bq, value, count);

	/* NAC must not be left above LMD, even by the charge that flows in between. */
	return bq27x10_cap_nac(bq, count) ?: bq27x10_send_count(bq, value, count) ?:
	       bq27x10_cap_nac(bq, count);
}

/* Returns -EILSEQ if the bus cannot make @new of @old, sending @at_once bytes together. */
int bq27x10_check_sendable(struct bq27x10 *bq, const struct bq27x10_image *old,
			   const struct bq27x10_image *new, unsigned int at_once)
{
	unsigned int i;

	for (i = 0; i < BQ27X10_NUM_BYTES; i += at_once) {
		if (memchr(&new->byte[i], BQ27X10_SKIP_ROM, at_once) &&
		    memcmp(&new->byte[i], &old->byte[i], at_once)) {
			const int ret = bq27x10_check_word(bq, BQ27X10_SKIP_ROM);

			if (ret == -EILSEQ)
				dev_warn(bq->dev, "the HDQ master cannot send the byte 0xcc, which the coefficients hold\n");
			return ret;
		}
	}

	return 0;
}

/*
 * Send the pairs of bytes that differ, until the mirror reads as @image. If
 * that gives -EILSEQ, none has been sent.
 */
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
			return BQ27X10_NOT_KEPT;

		ret = bq27x10_check_sendable(bq, &mirror, image, 2);
		if (ret)
			return ret;

		for (i = 0; i < BQ27X10_NUM_BYTES; i += 2) {
			const u16 pair = image->byte[i] | image->byte[i + 1] << 8;

			if (pair == (mirror.byte[i] | mirror.byte[i + 1] << 8))
				continue;

			ret = bq27x10_run(bq, BQ27X10_CMD_UPDC + i / 2, pair);
			if (ret && ret != BQ27X10_NOT_KEPT)
				return ret;
		}
	}
}
