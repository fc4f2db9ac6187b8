/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Messages about a place in a file. */
#ifndef BQ27FIT_SAY_H
#define BQ27FIT_SAY_H

#include <stddef.h>

#include "tools/common/message.h"

/* Reports an error about a line of a file (0: the whole file) and yields -1. */
#define fail_at(path, line, ...) (say_at(MSG_ERROR, path, line, __VA_ARGS__), -1)
#define say_at(level, path, line, ...) \
	msg_at(level, &(struct place){ path, line }, __VA_ARGS__)

static inline const char *plural(size_t count)
{
	return count == 1 ? "" : "s";
}

#endif
