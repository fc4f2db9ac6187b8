/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The demo's table. Every figure in it is read from the supply's directory. */
#ifndef DEMO_TABLE_H
#define DEMO_TABLE_H

#include <stdint.h>

/* "1:02:03"; good until the next call. */
const char *clock_text(int64_t ms);
void table_head(int supply);
/* After a command the driver holds its verdict back for a few seconds of real time. */
void table_await_verdict(int supply);
void table_row(int supply, int64_t time_ms, const char *remark);

#endif
