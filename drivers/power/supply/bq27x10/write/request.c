// SPDX-License-Identifier: GPL-2.0-or-later
/* The changes that a user can ask for. Each takes effect whole, or is taken back. */

#include <linux/delay.h>

#include "write.h"

#define BQ27X10_LOOK_MS		100
/* An offset measurement takes about 5.5 s. */
#define BQ27X10_OFFSET_MS	6000
#define BQ27X10_OFFSET_LIMIT_MS	12000

/* Refuse what would harm; of the bits that @mask selects, if there is one. */
int bq27x10_check_image(struct bq27x10 *bq, const struct bq27x10_image *old,
			const struct bq27x10_image *new, const struct bq27x10_image *mask)
{
	const char *fault = bq27x10_image_fault(bq->chip, new, mask);
	const u8 sedvf = new->byte[BQ27X10_BYTE_SEDVF];

	if (!fault && sedvf > old->byte[BQ27X10_BYTE_SEDVF]) {
		u16 volt_mv;
		const int ret = bq27x10_peek(bq, BQ27X10_VOLT, &volt_mv);

		if (ret)
			return ret;
		if (bq27x10_edv_mv(sedvf) >= volt_mv)
			fault = "EDVF would reach the present voltage, and empty the gauge";
	}

	if (fault)
		dev_info_ratelimited(bq->dev, "coefficients refused: %s\n", fault);

	return fault ? -EINVAL : 0;
}

/* Change the bits of the mirror that @mask selects. */
int bq27x10_write_image(struct bq27x10 *bq, const struct bq27x10_image *bits,
			const struct bq27x10_image *mask)
{
	struct bq27x10_image old, new;
	unsigned int i;
	int ret;

	ret = bq27x10_begin(bq);
	if (ret)
		return ret;

	mutex_lock(&bq->lock);
	old = bq->pack.image;
	bq->writing_image = true;
	mutex_unlock(&bq->lock);

	for (i = 0; i < BQ27X10_NUM_BYTES; i++)
		new.byte[i] = (old.byte[i] & ~mask->byte[i]) | (bits->byte[i] & mask->byte[i]);

	ret = bq27x10_check_image(bq, &old, &new, mask) ?: bq27x10_upload_image(bq, &new);

	mutex_lock(&bq->lock);
	if (!ret) {
		/* The tuning belongs to the pack that has it now. */
		bq27x10_identify(bq);
		bq27x10_tune(bq, &new);
		bq27x10_show_image(bq);
	} else if (bq->due & BQ27X10_DUE_MAILBOX &&
		   bq27x10_image_equal(&bq->target, &bq->pack.eeprom)) {
		bq27x10_set_due(bq, BQ27X10_DUE_IMAGE);
	}
	bq->writing_image = false;
	mutex_unlock(&bq->lock);

	return bq27x10_end(bq, ret);
}

static int bq27x10_change_count(struct bq27x10 *bq, enum bq27x10_value value, u16 count)
{
	unsigned long undo = value == BQ27X10_NAC ? BQ27X10_DUE_NAC :
			     value == BQ27X10_LMD ? BQ27X10_DUE_LMD : BQ27X10_DUE_CYCT;
	struct bq27x10_regs old = { };
	int ret;

	ret = bq27x10_peek(bq, BQ27X10_NAC, &old.val[BQ27X10_NAC]) ?:
	      bq27x10_peek(bq, BQ27X10_LMD, &old.val[BQ27X10_LMD]);
	if (!ret && value == BQ27X10_CYCT)
		ret = bq27x10_peek(bq, value, &old.val[value]);
	if (ret)
		return ret;

	if (value == BQ27X10_NAC && count > old.val[BQ27X10_LMD])
		return -ERANGE;

	ret = bq27x10_upload_count(bq, value, count);

	mutex_lock(&bq->lock);
	if (!ret && value == BQ27X10_NAC) {
		bq27x10_count_written(bq, false);
	} else if (!ret) {
		/* A reset meanwhile must restore the new count. */
		bq27x10_show_count(bq, value, count);
		bq27x10_clear_due(bq, undo);
	} else if (!(bq->due & BQ27X10_DUE_COUNTS) &&
		   bq27x10_image_equal(&bq->target, &bq->pack.eeprom)) {
		if (value == BQ27X10_LMD && count < old.val[BQ27X10_NAC])
			undo |= BQ27X10_DUE_NAC;
		/* The 0 that a reset left is not worth having back. */
		if (bq->due & BQ27X10_DUE_SEED)
			undo &= ~BQ27X10_DUE_NAC;
		bq27x10_set_due_counts(bq, &old);
		bq27x10_set_due(bq, undo);
	}
	mutex_unlock(&bq->lock);

	return ret;
}

/* @value is NAC, LMD or CYCT. */
int bq27x10_write_count(struct bq27x10 *bq, enum bq27x10_value value, u16 count)
{
	int ret;

	if (value == BQ27X10_LMD && !count)
		return -ERANGE;

	ret = bq27x10_begin(bq);
	if (ret)
		return ret;

	return bq27x10_end(bq, bq27x10_change_count(bq, value, count));
}

/* ARTTE follows AR only at the gauge's next update. */
static void bq27x10_await_artte(struct bq27x10 *bq, u16 old_artte)
{
	const ktime_t start = ktime_get_boottime();
	u16 artte;

	while (!bq27x10_peek(bq, BQ27X10_ARTTE, &artte) && artte == old_artte &&
	       bq27x10_ms_since(start) < BQ27X10_SETTLE_MS)
		if (msleep_interruptible(BQ27X10_LOOK_MS))
			break;
}

int bq27x10_write_at_rate(struct bq27x10 *bq, u16 ar)
{
	u16 old_ar, old_artte;
	int ret;

	ret = bq27x10_begin(bq);
	if (ret)
		return ret;

	ret = bq27x10_peek(bq, BQ27X10_AR, &old_ar) ?:
	      bq27x10_peek(bq, BQ27X10_ARTTE, &old_artte) ?: bq27x10_set_at_rate(bq, ar);
	if (!ret && ar != old_ar)
		bq27x10_await_artte(bq, old_artte);

	return bq27x10_end(bq, ret);
}

/* Wait for CALIP to be clear: at once after it was seen set, else after @least_ms. */
static int bq27x10_await_calibration(struct bq27x10 *bq, unsigned int least_ms)
{
	const ktime_t start = ktime_get_boottime();

	for (;;) {
		const s64 elapsed_ms = bq27x10_ms_since(start);
		u16 flags;
		const int ret = bq27x10_peek(bq, BQ27X10_FLAGS, &flags);

		if (ret)
			return ret;

		if (flags & BQ27X10_FLAG_CALIP)
			least_ms = 0;
		else if (elapsed_ms >= least_ms)
			return 0;

		if (elapsed_ms > BQ27X10_OFFSET_LIMIT_MS)
			return -ETIMEDOUT;
		if (msleep_interruptible(BQ27X10_LOOK_MS))
			return -EINTR;
	}
}

/* The end of one of the gauge's own calibrations must not be taken for the end of ours. */
static int bq27x10_measure_offset(struct bq27x10 *bq, enum bq27x10_command command)
{
	return bq27x10_await_calibration(bq, 0) ?: bq27x10_execute(bq, command, 0) ?:
	       bq27x10_await_calibration(bq, BQ27X10_OFFSET_MS);
}

static int bq27x10_confirm_full(struct bq27x10 *bq)
{
	u16 nac, lmd;
	int ret;

	ret = bq27x10_peek(bq, BQ27X10_NAC, &nac) ?: bq27x10_peek(bq, BQ27X10_LMD, &lmd);
	if (ret)
		return ret;

	mutex_lock(&bq->lock);
	if (bq27x10_count_near(bq, BQ27X10_NAC, nac, lmd))
		bq27x10_count_written(bq, false);
	else
		ret = -EIO;
	mutex_unlock(&bq->lock);

	return ret;
}

/* With @bq->command_lock. The tuning and what was learned go with it. */
int bq27x10_reset_fully(struct bq27x10 *bq)
{
	u16 flags, lmd;
	int ret;

	ret = bq27x10_run(bq, BQ27X10_CMD_FRST, 0) ?: bq27x10_peek(bq, BQ27X10_FLAGS, &flags) ?:
	      bq27x10_peek(bq, BQ27X10_LMD, &lmd);
	if (ret)
		return ret;
	if (!(flags & BQ27X10_FLAG_CI) || lmd % 256)
		return -EIO;

	/* A reader may have seen the reset already, and planned to undo it. */
	mutex_lock(&bq->lock);
	bq27x10_tune(bq, NULL);
	bq27x10_clear_due(bq, BQ27X10_DUE_IMAGE | BQ27X10_DUE_COUNTS);
	bq27x10_forget_raw(bq);
	mutex_unlock(&bq->lock);

	return 0;
}

/* After a reset the readings may be blank until the gauge has measured again. */
void bq27x10_await_readings(struct bq27x10 *bq)
{
	const ktime_t start = ktime_get_boottime();
	int ret;

	do {
		mutex_lock(&bq->lock);
		ret = bq->view.present ? bq27x10_refresh(bq) : 0;
		mutex_unlock(&bq->lock);
	} while (ret == -EBADMSG && bq27x10_ms_since(start) < BQ27X10_SETTLE_MS &&
		 !msleep_interruptible(BQ27X10_LOOK_MS));
}

/* Any command that has no operand. */
int bq27x10_write_command(struct bq27x10 *bq, enum bq27x10_command command)
{
	int ret;

	/* A full reset is the way out of a restore that cannot finish. */
	if (command == BQ27X10_CMD_FRST)
		ret = mutex_lock_interruptible(&bq->command_lock) ? -ERESTARTSYS : 0;
	else
		ret = bq27x10_begin(bq);
	if (ret)
		return ret;

	switch (command) {
	case BQ27X10_CMD_FRST:
		ret = bq27x10_reset_fully(bq);
		if (!ret)
			bq27x10_await_readings(bq);
		break;
	case BQ27X10_CMD_DONE:
		ret = bq27x10_run(bq, command, 0) ?: bq27x10_confirm_full(bq);
		break;
	case BQ27X10_CMD_CEO:
	case BQ27X10_CMD_CIO:
		ret = bq27x10_measure_offset(bq, command);
		break;
	default:
		ret = bq27x10_run(bq, command, 0);
	}

	return bq27x10_end(bq, ret);
}

/*
 * TI's sequence for a primary cell. The reset clears the EDV flags, and VDQ
 * too, so that nothing is learned and NAC does not wait for EDV1.
 */
int bq27x10_fresh_battery(struct bq27x10 *bq)
{
	int ret;

	ret = bq27x10_begin(bq);
	if (ret)
		return ret;

	ret = bq27x10_run(bq, BQ27X10_CMD_DONE, 0) ?:
	      bq27x10_run(bq, BQ27X10_CMD_PRST, 0) ?: bq27x10_confirm_full(bq);

	return bq27x10_end(bq, ret);
}
