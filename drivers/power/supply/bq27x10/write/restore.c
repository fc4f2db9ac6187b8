// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Writing what is due to the gauge. Each pass looks at the gauge afresh and
 * writes what is still wrong, so a fault or a second reset on the way needs
 * no handling of its own: the next pass sees it.
 */

#include <linux/minmax.h>

#include "write.h"

#define BQ27X10_RESTORE_PASSES	5
#define BQ27X10_RETRY_MS	1000
#define BQ27X10_RETRY_DOUBLINGS	4

/* This resets the chip, though not fully, and reloads the EEPROM's bytes. */
int bq27x10_lock_eeprom(struct bq27x10 *bq)
{
	int ret;

	mutex_lock(&bq->lock);
	ret = bq27x10_write_sure(bq, BQ27X10_REG_EE_EN, BQ27X10_EE_LOCK);
	if (!ret)
		bq27x10_clear_due(bq, BQ27X10_DUE_LOCK);
	mutex_unlock(&bq->lock);

	return ret;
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
		ret = bq27x10_upload_image(bq, &plan->image);
	if (!ret && plan->due & BQ27X10_DUE_LMD)
		ret = bq27x10_upload_count(bq, BQ27X10_LMD, counts[BQ27X10_LMD]);
	if (!ret && plan->due & BQ27X10_DUE_CYCT)
		ret = bq27x10_upload_count(bq, BQ27X10_CYCT, counts[BQ27X10_CYCT]);
	if (!ret && plan->due & (BQ27X10_DUE_NAC | BQ27X10_DUE_SEED))
		ret = bq27x10_upload_count(bq, BQ27X10_NAC, counts[BQ27X10_NAC]);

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
	if (ret)
		mutex_unlock(&bq->command_lock);

	return ret;
}

/* What cannot be put right here stays due, and does not change the caller's result. */
void bq27x10_end(struct bq27x10 *bq)
{
	/* A reset reloads the pin's direction. */
	mutex_lock(&bq->lock);
	if (bq->pin.set)
		bq27x10_set_due(bq, BQ27X10_DUE_PIN);
	mutex_unlock(&bq->lock);

	bq27x10_restore(bq);
	mutex_unlock(&bq->command_lock);
}
