/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The access layer: reads and writes that can be believed. */
#ifndef BQ27X10_ACCESS_H
#define BQ27X10_ACCESS_H

#include "due.h"
#include "history.h"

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

/* snapshot.c; with @lock */
int bq27x10_take_snapshot(struct bq27x10 *bq, struct bq27x10_regs *regs, unsigned long *have);

/* handshake.c; with @command_lock but not @lock */
int bq27x10_peek(struct bq27x10 *bq, enum bq27x10_value value, u16 *count);
int bq27x10_update_mode(struct bq27x10 *bq, u8 mask, u8 bits);
int bq27x10_set_at_rate(struct bq27x10 *bq, u16 ar);
int bq27x10_execute(struct bq27x10 *bq, enum bq27x10_command command, u16 operand);
int bq27x10_restore_mailbox(struct bq27x10 *bq);

/* upload.c; likewise */
bool bq27x10_count_near(const struct bq27x10 *bq, enum bq27x10_value value, u16 a, u16 b);
int bq27x10_upload_count(struct bq27x10 *bq, enum bq27x10_value value, u16 count);
int bq27x10_upload_image(struct bq27x10 *bq, const struct bq27x10_image *image);

#endif
