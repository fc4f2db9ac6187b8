/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What is due to be written to the gauge, after a reset or a failed write. With @lock. */
#ifndef BQ27X10_DUE_H
#define BQ27X10_DUE_H

#include "../state.h"

/* The last seven are cleared only when a read shows them to hold. */
#define BQ27X10_DUE_LOCK	BIT(0)	/* lock the EEPROM */
#define BQ27X10_DUE_MAILBOX	BIT(1)	/* withdraw a command, and restore AR */
#define BQ27X10_DUE_INIT	BIT(2)	/* clear INIT */
#define BQ27X10_DUE_PIN		BIT(3)	/* set the GPIO pin as it was */
#define BQ27X10_DUE_IMAGE	BIT(4)
#define BQ27X10_DUE_LMD		BIT(5)
#define BQ27X10_DUE_CYCT	BIT(6)
#define BQ27X10_DUE_NAC		BIT(7)	/* take back a write of NAC */
#define BQ27X10_DUE_SEED	BIT(8)	/* write the estimate to NAC */
#define BQ27X10_DUE_COUNTS	(BQ27X10_DUE_LMD | BQ27X10_DUE_CYCT | BQ27X10_DUE_NAC)

/* For the holder of @command_lock, who restores before it lets go. */
static inline void bq27x10_set_due(struct bq27x10 *bq, unsigned long bits)
{
	bq->due |= bits;
}

static inline void bq27x10_restore_soon(struct bq27x10 *bq, unsigned long bits)
{
	if (bits & ~bq->due)
		bq27x10_queue(bq, &bq->restore_work, 0);
	bq->due |= bits;
}

static inline void bq27x10_clear_due(struct bq27x10 *bq, unsigned long bits)
{
	bq->due &= ~bits;
}

static inline void bq27x10_set_due_counts(struct bq27x10 *bq, const struct bq27x10_regs *counts)
{
	bq->due_counts = *counts;
}

/* The bus could send only @sent in place of @count. */
static inline void bq27x10_amend_due(struct bq27x10 *bq, enum bq27x10_value value, u16 count,
				     u16 sent)
{
	if (bq->due_counts.val[value] == count)
		bq->due_counts.val[value] = sent;
}

#endif
