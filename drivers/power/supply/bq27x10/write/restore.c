// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Writing what is due to the gauge. Each pass looks at the gauge afresh and
 * writes what is still wrong, so a fault or a second reset on the way needs
 * no handling of its own: the next pass sees it.
 */

#include <linux/minmax.h>
#include <linux/string.h>

#include "write.h"

#define BQ27X10_RESTORE_PASSES	5
#define BQ27X10_RETRY_MS	1000
#define BQ27X10_RETRY_DOUBLINGS	4
#define BQ27X10_REFUSALS	2

static int bq27x10_write_lock(struct bq27x10 *bq)
{
	int ret;

	mutex_lock(&bq->lock);
	ret = bq27x10_write_sure(bq, BQ27X10_REG_EE_EN, BQ27X10_EE_LOCK);
	if (!ret)
		bq27x10_clear_due(bq, BQ27X10_DUE_LOCK);
	mutex_unlock(&bq->lock);

	return ret;
}

/* This resets the chip, though not fully, and reloads the EEPROM's bytes. */
int bq27x10_lock_eeprom(struct bq27x10 *bq)
{
	/* The silence may begin before the write has been read back, or after. */
	const int ret = bq27x10_write_lock(bq);

	return bq27x10_await_answer(bq) ?: ret ? bq27x10_write_lock(bq) : 0;
}

/* What can be written now. */
struct bq27x10_plan {
	unsigned long due;
	struct bq27x10_regs counts;
	struct bq27x10_image image;
	u8 pin;
};

static int bq27x10_make_plan(struct bq27x10 *bq, struct bq27x10_plan *plan)
{
	unsigned long writable = ~0UL;
	int ret;

	mutex_lock(&bq->lock);

	bq27x10_doubt_pack(bq);
	ret = bq27x10_refresh(bq);

	/* A blank EEPROM gives impossible readings, and must be open to mending. */
	if (ret == -EBADMSG) {
		writable = BQ27X10_DUE_LOCK | BQ27X10_DUE_IMAGE | BQ27X10_DUE_LMD;
		ret = bq27x10_identify(bq);
	}

	/* The seed waits for a measured, steady load, unless this is its last chance. */
	if (!bq27x10_can_seed(bq, &bq->raw) && (!bq->stopping || bq->count.seeded))
		writable &= ~BQ27X10_DUE_SEED;

	plan->due = bq->due & writable;
	plan->counts = bq->due_counts;
	if (plan->due & BQ27X10_DUE_SEED)
		plan->counts.val[BQ27X10_NAC] = bq->view.regs.val[BQ27X10_NAC];
	plan->image = bq->pack.image;
	plan->pin = bq->pin.mode;
	bq->target = bq->pack.eeprom;

	mutex_unlock(&bq->lock);

	return ret ? -EIO : 0;
}

/* The mirror is to hold @image, or as nearly as the bus can send it. */
static int bq27x10_restore_image(struct bq27x10 *bq, const struct bq27x10_image *image)
{
	struct bq27x10_image near = *image, mirror;
	unsigned int i;
	int ret;

	ret = bq27x10_upload_image(bq, image);
	if (ret != -EILSEQ)
		return ret;

	mutex_lock(&bq->lock);
	ret = bq27x10_read_sure(bq, BQ27X10_REG_MIRROR, mirror.byte, BQ27X10_NUM_BYTES, NULL);

	/* PKCFG's lowest bits are switches; the step is in the board's offset. */
	for (i = 0; i < BQ27X10_NUM_BYTES && !ret; i++)
		if (image->byte[i] == BQ27X10_SKIP_ROM &&
		    memcmp(&image->byte[i & ~1], &mirror.byte[i & ~1], 2))
			near.byte[i] += i == BQ27X10_BYTE_PKCFG ? -4 : 1;

	if (!ret && bq27x10_image_equal(image, &bq->pack.image)) {
		dev_warn(bq->dev, "using %*ph instead\n", BQ27X10_NUM_BYTES, near.byte);
		bq27x10_tune(bq, &near);
	}
	mutex_unlock(&bq->lock);

	return ret ?: bq27x10_upload_image(bq, &near);
}

/*
 * Take in the @result of writing what @bit stands for. A value that the gauge
 * will not keep is dropped, or it would hold up the seed and every later write.
 */
static int bq27x10_weigh(struct bq27x10 *bq, unsigned long bit, const char *what, int result)
{
	if (result != BQ27X10_NOT_KEPT)
		return result;

	mutex_lock(&bq->lock);
	if (++bq->refusals == BQ27X10_REFUSALS) {
		dev_warn(bq->dev, "the gauge does not keep %s: giving up\n", what);
		bq27x10_clear_due(bq, bit);
		if (bit == BQ27X10_DUE_IMAGE)
			bq27x10_tune(bq, NULL);
		bq->refusals = 0;
		result = 0;
	}
	mutex_unlock(&bq->lock);

	return result;
}

/* INIT first, so that another reset shows; NAC last, since the rest bears on it. */
static int bq27x10_write_plan(struct bq27x10 *bq, const struct bq27x10_plan *plan)
{
	const u16 *const counts = plan->counts.val;
	int ret = 0;

	if (plan->due & BQ27X10_DUE_LOCK)
		return 0; /* No command runs before that; the next pass sees to it. */

	if (plan->due & BQ27X10_DUE_INIT)
		ret = bq27x10_update_mode(bq, BQ27X10_MODE_INIT, 0);
	if (!ret && plan->due & BQ27X10_DUE_PIN)
		ret = bq27x10_update_mode(bq, BQ27X10_MODE_PIN, plan->pin);
	if (!ret && plan->due & BQ27X10_DUE_IMAGE)
		ret = bq27x10_weigh(bq, BQ27X10_DUE_IMAGE, "its coefficients",
				    bq27x10_restore_image(bq, &plan->image));
	if (!ret && plan->due & BQ27X10_DUE_LMD)
		ret = bq27x10_weigh(bq, BQ27X10_DUE_LMD, "LMD",
				    bq27x10_upload_count(bq, BQ27X10_LMD, counts[BQ27X10_LMD]));
	if (!ret && plan->due & BQ27X10_DUE_CYCT)
		ret = bq27x10_weigh(bq, BQ27X10_DUE_CYCT, "the cycle count",
				    bq27x10_upload_count(bq, BQ27X10_CYCT, counts[BQ27X10_CYCT]));
	/* Never the seed: while that is due, the estimate stands in for a false 0 %. */
	if (!ret && plan->due & BQ27X10_DUE_SEED)
		ret = bq27x10_upload_count(bq, BQ27X10_NAC, counts[BQ27X10_NAC]);
	else if (!ret && plan->due & BQ27X10_DUE_NAC)
		ret = bq27x10_weigh(bq, BQ27X10_DUE_NAC, "NAC",
				    bq27x10_upload_count(bq, BQ27X10_NAC, counts[BQ27X10_NAC]));

	if (!ret && plan->due & BQ27X10_DUE_SEED) {
		mutex_lock(&bq->lock);
		bq27x10_count_written(bq, true);
		mutex_unlock(&bq->lock);
	}

	return ret;
}

static int bq27x10_pass(struct bq27x10 *bq, bool last, bool *done)
{
	struct bq27x10_plan plan;
	unsigned long due;
	int ret = 0;

	mutex_lock(&bq->lock);
	due = bq->due;
	mutex_unlock(&bq->lock);

	if (due & BQ27X10_DUE_LOCK)
		ret = bq27x10_lock_eeprom(bq);
	if (!ret && due & BQ27X10_DUE_MAILBOX)
		ret = bq27x10_restore_mailbox(bq);

	/* Even after a failure, so that readers learn of it. */
	ret = bq27x10_make_plan(bq, &plan) ?: ret;
	*done = !plan.due;
	if (ret || *done)
		return ret;
	if (last)
		return -EIO;

	ret = bq27x10_write_plan(bq, &plan);
	if (ret)
		bq27x10_restore_mailbox(bq);

	return ret;
}

/* Returns 0 if all that can be written now has been, with a fresh snapshot to show it. */
static int bq27x10_restore(struct bq27x10 *bq)
{
	unsigned int pass;
	bool done = false;
	int ret = 0;

	lockdep_assert_held(&bq->command_lock);

	for (pass = 1; !ret && !done; pass++)
		ret = bq27x10_pass(bq, pass == BQ27X10_RESTORE_PASSES, &done);

	mutex_lock(&bq->lock);

	if (ret != BQ27X10_NOT_KEPT)
		bq->refusals = 0;

	if (!ret || !bq->due)
		bq->restore_failures = 0;
	else if (++bq->restore_failures == BQ27X10_RETRY_DOUBLINGS && !bq27x10_failing(bq))
		dev_warn(bq->dev, "cannot restore the gauge's state (%pe); still trying\n",
			 ERR_PTR(ret));

	if (bq->due)
		bq27x10_queue(bq, &bq->restore_work, BQ27X10_RETRY_MS <<
			      min_t(unsigned int, bq27x10_less(bq->restore_failures, 1),
				    BQ27X10_RETRY_DOUBLINGS));

	mutex_unlock(&bq->lock);

	return ret;
}

void bq27x10_restore_now(struct bq27x10 *bq)
{
	bool due;

	mutex_lock(&bq->command_lock);

	mutex_lock(&bq->lock);
	due = bq->due && !bq->suspended;
	mutex_unlock(&bq->lock);

	if (due)
		bq27x10_restore(bq);
	mutex_unlock(&bq->command_lock);
}

void bq27x10_restore_work(struct work_struct *work)
{
	bq27x10_restore_now(container_of(to_delayed_work(work), struct bq27x10, restore_work));
}

/* On success the gauge is in order and is the caller's, until bq27x10_end(). */
int bq27x10_begin(struct bq27x10 *bq)
{
	int ret;

	if (mutex_lock_interruptible(&bq->command_lock))
		return -ERESTARTSYS;

	ret = bq27x10_restore(bq);

	/* A seed that does not hold is tried for ever, and must not bar other changes. */
	if (ret == BQ27X10_NOT_KEPT)
		ret = bq->refusals ? -EIO : 0;
	if (ret)
		mutex_unlock(&bq->command_lock);

	return ret;
}

/* What cannot be put right here stays due, and does not change the caller's @result. */
int bq27x10_end(struct bq27x10 *bq, int result)
{
	/* A reset reloads the pin's direction. */
	mutex_lock(&bq->lock);
	if (bq->pin.set)
		bq27x10_set_due(bq, BQ27X10_DUE_PIN);
	mutex_unlock(&bq->lock);

	bq27x10_restore(bq);
	mutex_unlock(&bq->command_lock);

	return result == BQ27X10_NOT_KEPT ? -EIO : result;
}
