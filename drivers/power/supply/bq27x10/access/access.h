/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The access layer: reads and writes that can be believed. */
#ifndef BQ27X10_ACCESS_H
#define BQ27X10_ACCESS_H

#include "due.h"
#include "history.h"

/* TI gives no figure. A gauge that looks at CTRL once an update is well inside it. */
#define BQ27X10_COMMAND_MS	4000

/* omap_hdq takes this byte for 1-Wire's command, and sends a break before it. */
#define BQ27X10_SKIP_ROM	0xcc

/* From an upload: the gauge accepts the command each time, but the value does not show. */
#define BQ27X10_NOT_KEPT	(-ENOMSG)

/* Whether @word holds a byte that the bus may be unable to send. */
static inline bool bq27x10_doubtful(const struct bq27x10 *bq, u16 word)
{
	return bq->bus.hdq && ((word & 0xff) == BQ27X10_SKIP_ROM || word >> 8 == BQ27X10_SKIP_ROM);
}

/* units.c */
int bq27x10_to_micro(const struct bq27x10 *bq, u16 counts);
int bq27x10_to_microvolts(const struct bq27x10 *bq, u16 pin_mv);
int bq27x10_to_microwatts(const struct bq27x10 *bq, u16 counts);

/* io.c; with @lock */
int bq27x10_read(struct bq27x10 *bq, u8 reg, u8 *buf, unsigned int len);
int bq27x10_read_sure(struct bq27x10 *bq, u8 reg, u8 *buf, unsigned int len, const u8 *likely);
int bq27x10_expect_image(struct bq27x10 *bq, u8 reg, const struct bq27x10_image *image,
			 const u8 *likely);
int bq27x10_read_value(struct bq27x10 *bq, enum bq27x10_value value, u16 *count);
int bq27x10_write(struct bq27x10 *bq, u8 reg, u8 val);
int bq27x10_write_sure(struct bq27x10 *bq, u8 reg, u8 val);
void bq27x10_pause(unsigned int failures);
void bq27x10_nap(ktime_t start);

/* snapshot.c; with @lock */
int bq27x10_take_snapshot(struct bq27x10 *bq, struct bq27x10_regs *regs, unsigned long *have);

/* handshake.c; with @command_lock but not @lock */
int bq27x10_peek(struct bq27x10 *bq, enum bq27x10_value value, u16 *count);
int bq27x10_update_mode(struct bq27x10 *bq, u8 mask, u8 bits);
int bq27x10_check_word(struct bq27x10 *bq, u16 word);
u16 bq27x10_step_aside(u16 word, bool up);
int bq27x10_await_answer(struct bq27x10 *bq);
int bq27x10_set_at_rate(struct bq27x10 *bq, u16 ar);
int bq27x10_execute(struct bq27x10 *bq, enum bq27x10_command command, u16 operand);
int bq27x10_restore_mailbox(struct bq27x10 *bq);

/* upload.c; likewise */
bool bq27x10_count_near(const struct bq27x10 *bq, enum bq27x10_value value, u16 a, u16 b);
int bq27x10_run(struct bq27x10 *bq, enum bq27x10_command command, u16 operand);
int bq27x10_upload_count(struct bq27x10 *bq, enum bq27x10_value value, u16 count);
int bq27x10_check_sendable(struct bq27x10 *bq, const struct bq27x10_image *old,
			   const struct bq27x10_image *new, unsigned int at_once);
int bq27x10_upload_image(struct bq27x10 *bq, const struct bq27x10_image *image);

#endif
