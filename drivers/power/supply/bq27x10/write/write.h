/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The write layer: the changes that a user asks for, and restoring what was lost. */
#ifndef BQ27X10_WRITE_H
#define BQ27X10_WRITE_H

#include "../watch/watch.h"

/* restore.c; every change that a user asks for lies between a begin and an end */
int bq27x10_begin(struct bq27x10 *bq);
int bq27x10_end(struct bq27x10 *bq, int result);
int bq27x10_lock_eeprom(struct bq27x10 *bq);
void bq27x10_restore_now(struct bq27x10 *bq);
void bq27x10_restore_work(struct work_struct *work);

/* request.c */
int bq27x10_check_image(struct bq27x10 *bq, const struct bq27x10_image *old,
			const struct bq27x10_image *new, const struct bq27x10_image *mask);
int bq27x10_reset_fully(struct bq27x10 *bq);
void bq27x10_await_readings(struct bq27x10 *bq);
int bq27x10_write_image(struct bq27x10 *bq, const struct bq27x10_image *bits,
			const struct bq27x10_image *mask);
int bq27x10_write_count(struct bq27x10 *bq, enum bq27x10_value value, u16 count);
int bq27x10_write_at_rate(struct bq27x10 *bq, u16 ar);
int bq27x10_write_command(struct bq27x10 *bq, enum bq27x10_command command);
int bq27x10_fresh_battery(struct bq27x10 *bq);

/* eeprom.c */
int bq27x10_program(struct bq27x10 *bq, const struct bq27x10_image *image);

#endif
