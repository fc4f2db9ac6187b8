/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Stretches of a log, in order, by their lines. */
#ifndef BQ27FIT_SPANS_H
#define BQ27FIT_SPANS_H

#include <stdbool.h>
#include <stddef.h>

/* More than a log of the most discharges has; it bounds the memory. */
#define MAX_SPANS 100000

struct span {
	unsigned int first_line, last_line;
};

/* Start from all zeros. */
struct spans {
	struct span *items;
	size_t count;
};

void spans_add(struct spans *spans, unsigned int first_line, unsigned int last_line);
void spans_free(struct spans *spans);

/* For rising lines. *@at starts at 0, and keeps the place. */
static inline bool spans_hold(const struct spans *spans, size_t *at, unsigned int line)
{
	while (*at < spans->count && spans->items[*at].last_line < line)
		++*at;
	return *at < spans->count && spans->items[*at].first_line <= line;
}

#endif
