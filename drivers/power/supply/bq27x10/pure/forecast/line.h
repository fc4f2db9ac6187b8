/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Lines of integers, which is how a model and what was learned pass through sysfs. */
#ifndef BQ27X10_LINE_H
#define BQ27X10_LINE_H

#include "model.h"

/* A line is @format and then @count values. Returns why it is refused, or NULL. */
const char *bq27x10_line_parse(const char *line, size_t length, s32 format, s32 *values,
			       unsigned int count);

/* Returns the length. @count is at most BQ27X10_LINE_SIZE / 12 - 1. */
size_t bq27x10_line_print(char *line, s32 format, const s32 *values, unsigned int count);

/* Not negative. */
s32 bq27x10_checksum(const s32 *values, unsigned int count);

#endif
