/* SPDX-License-Identifier: GPL-2.0-or-later */
/* All that a file leaves open, gathered for one message with a call that would settle it. */
#ifndef BQ27FIT_WANTS_H
#define BQ27FIT_WANTS_H

#include "tools/common/message.h"
#include "table.h"

/* Start from all zeros. */
struct wants {
	char problems[900];
	char options[300];
};

MSG_PRINTF(2, 3) void wants_problem(struct wants *wants, const char *fmt, ...);

/* The likeliest answer to the last problem; it must need no quoting. */
MSG_PRINTF(2, 3) void wants_option(struct wants *wants, const char *fmt, ...);

/* Returns 0 if nothing is open, else -1 after the message. */
int wants_say(const struct wants *wants, const struct table *table, unsigned int line);

#endif
