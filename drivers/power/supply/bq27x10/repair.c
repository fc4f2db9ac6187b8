// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Paying what is owed to the gauge. Each pass looks at the gauge afresh and
 * writes what is still wrong, so a fault or a second reset on the way needs
 * no handling of its own: the next pass sees it.
 */

#include <linux/minmax.h>

#include "core.h"

#define BQ27X10_REPAIR_PASSES	5
#define BQ27X10_RETRY_MS	1000
#define BQ27X10_RETRY_DOUBLINGS	4

/* This resets the chip, though not fully, and reloads the EEPROM's bytes. */
int bq27x10_lock_eeprom(struct bq27x10 *bq)
{
	int ret;

	mutex_lock(&bq->lock);
	ret = bq27x10_write_sure(bq, BQ27X10_REG_EE_EN, BQ27X10_EE_LOCK);
	if (!ret)
		bq->debt.owed &= ~BQ27X10_OWE_LOCK;
	mutex_unlock(&bq->lock);

	return ret;
}

static unsigned long bq27x10_owed(struct bq27x10 *bq)
{
	unsigned long owed;

	mutex_lock(&bq->lock);
	owed = bq->debt.owed;
	mutex_unlock(&bq->lock);

	return owed;
}

/* What can be paid now. */
struct bq27x10_bill {
	unsigned long owed;
	struct bq27x10_regs counts;
	struct bq27x10_image image;
	u8 pin;
};

static int bq27x10_draw_up(struct bq27x10 *bq, struct bq27x10_bill *bill)
{
	unsigned long payable = ~0UL;
	int ret;

	mutex_lock(&bq->lock);

	bq->pack.doubted = true;
	ret = bq27x10_refresh(bq);

	/* A blank EEPROM gives impossible readings, and must be open to mending. */
	if (ret == -EBADMSG) {
		payable = BQ27X10_OWE_LOCK | BQ27X10_OWE_IMAGE | BQ27X10_OWE_LMD;
		ret = bq27x10_identify(bq);
	}

	/* The seed waits for a measured, steady load, unless this is its last chance. */
	if (!bq27x10_recovery_can_seed(bq, &bq->raw) && (!bq->stopping || bq->count.seeded))
		payable &= ~BQ27X10_OWE_SEED;

	bill->owed = bq->debt.owed & payable;
	bill->counts = bq->debt.counts;
	if (bill->owed & BQ27X10_OWE_SEED)
		bill->counts.val[BQ27X10_NAC] = bq->view.regs.val[BQ27X10_NAC];
	bill->image = bq->pack.image;
	bill->pin = bq->pin;
	bq->pack.addressee = bq->pack.eeprom;

	mutex_unlock(&bq->lock);

	return ret ? -EIO : 0;
}

/* INIT first, so that another reset shows; NAC last, since the rest bears on it. */
static int bq27x10_pay(struct bq27x10 *bq, const struct bq27x10_bill *bill)
{
	const u16 *const counts = bill->counts.val;
	int ret = 0;

	if (bill->owed & BQ27X10_OWE_LOCK)
		return 0; /* No command runs before that; the next pass sees to it. */

	if (bill->owed & BQ27X10_OWE_INIT)
		ret = bq27x10_update_mode(bq, BQ27X10_MODE_INIT, 0);
	if (!ret && bill->owed & BQ27X10_OWE_PIN)
		ret = bq27x10_update_mode(bq, BQ27X10_MODE_PIN, bill->pin);
	if (!ret && bill->owed & BQ27X10_OWE_IMAGE)
		ret = bq27x10_upload_image(bq, &bill->image);
	if (!ret && bill->owed & BQ27X10_OWE_LMD)
		ret = bq27x10_upload_count(bq, BQ27X10_LMD, counts[BQ27X10_LMD]);
	if (!ret && bill->owed & BQ27X10_OWE_CYCT)
		ret = bq27x10_upload_count(bq, BQ27X10_CYCT, counts[BQ27X10_CYCT]);
	if (!ret && bill->owed & (BQ27X10_OWE_NAC | BQ27X10_OWE_SEED))
		ret = bq27x10_upload_count(bq, BQ27X10_NAC, counts[BQ27X10_NAC]);

	if (!ret && bill->owed & BQ27X10_OWE_SEED) {
		mutex_lock(&bq->lock);
		bq->count.seeded = true;
		mutex_unlock(&bq->lock);
	}

	return ret;
}

static int bq27x10_pass(struct bq27x10 *bq, bool last, bool *done)
{
	const unsigned long owed = bq27x10_owed(bq);
	struct bq27x10_bill bill;
	int ret = 0;

	if (owed & BQ27X10_OWE_LOCK)
		ret = bq27x10_lock_eeprom(bq);
	if (!ret && owed & BQ27X10_OWE_TIDY)
		ret = bq27x10_tidy(bq);

	/* Even after a failure, so that readers learn of it. */
	ret = bq27x10_draw_up(bq, &bill) ?: ret;
	*done = !bill.owed;
	if (ret || *done)
		return ret;
	if (last)
		return -EIO;

	ret = bq27x10_pay(bq, &bill);
	if (ret)
		bq27x10_tidy(bq);

	return ret;
}

/* Returns 0 if all that can be paid now has been, with a fresh snapshot to show it. */
static int bq27x10_repair(struct bq27x10 *bq)
{
	struct bq27x10_debt *debt = &bq->debt;
	unsigned int pass;
	bool done = false;
	int ret = 0;

	lockdep_assert_held(&bq->command_lock);

	for (pass = 1; !ret && !done; pass++)
		ret = bq27x10_pass(bq, pass == BQ27X10_REPAIR_PASSES, &done);

	mutex_lock(&bq->lock);

	if (!ret || !debt->owed)
		debt->failures = 0;
	else if (++debt->failures == BQ27X10_RETRY_DOUBLINGS && !bq->failing)
		dev_warn(bq->dev, "cannot restore the gauge's state (%pe); still trying\n",
			 ERR_PTR(ret));

	if (debt->owed)
		bq27x10_queue(bq, &bq->repair_work, BQ27X10_RETRY_MS <<
			      min_t(unsigned int, bq27x10_less(debt->failures, 1),
				    BQ27X10_RETRY_DOUBLINGS));

	mutex_unlock(&bq->lock);

	return ret;
}

void bq27x10_repair_now(struct bq27x10 *bq)
{
	bool due;

	mutex_lock(&bq->command_lock);

	mutex_lock(&bq->lock);
	due = bq->debt.owed && !bq->suspended;
	mutex_unlock(&bq->lock);

	if (due)
		bq27x10_repair(bq);
	mutex_unlock(&bq->command_lock);
}

void bq27x10_repair_work(struct work_struct *work)
{
	bq27x10_repair_now(container_of(to_delayed_work(work), struct bq27x10, repair_work));
}

/* On success the gauge is in order and is the caller's, until bq27x10_end(). */
int bq27x10_begin(struct bq27x10 *bq)
{
	int ret;

	if (mutex_lock_interruptible(&bq->command_lock))
		return -ERESTARTSYS;

	ret = bq27x10_repair(bq);
	if (ret)
		mutex_unlock(&bq->command_lock);

	return ret;
}

/* What cannot be put right here stays owed, and does not change the caller's result. */
void bq27x10_end(struct bq27x10 *bq)
{
	/* A reset reloads the pin's direction. */
	mutex_lock(&bq->lock);
	if (bq->pin_set)
		bq->debt.owed |= BQ27X10_OWE_PIN;
	mutex_unlock(&bq->lock);

	bq27x10_repair(bq);
	mutex_unlock(&bq->command_lock);
}
