/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The last good snapshot, and what the driver has done to the gauge since. With @lock. */
#ifndef BQ27X10_HISTORY_H
#define BQ27X10_HISTORY_H

#include "../state.h"

static inline void bq27x10_keep_raw(struct bq27x10 *bq, const struct bq27x10_regs *regs,
				    unsigned long have)
{
	bq->raw = *regs;
	bq->raw_have = have;
	bq->mode_written = false;
}

static inline void bq27x10_forget_raw(struct bq27x10 *bq)
{
	bq->raw_have = 0;
}

/* A change of ours must not look like a reset in the next snapshot, nor hide one. */
static inline void bq27x10_amend_raw(struct bq27x10 *bq, enum bq27x10_value value, u16 count)
{
	bq->raw.val[value] = count;
}

static inline void bq27x10_note_mode_write(struct bq27x10 *bq)
{
	bq->mode_written = true;
}

static inline void bq27x10_settles_in(struct bq27x10 *bq, unsigned int ms)
{
	bq->settles_at = ktime_add_ms(ktime_get_boottime(), ms);
}

#endif
