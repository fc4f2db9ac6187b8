/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The records of a log on one line of time, without those whose time is astray. */
#ifndef BQ27FIT_TIMELINE_H
#define BQ27FIT_TIMELINE_H

#include "record.h"

struct timeline {
	struct table *table;
	unsigned int first_line;
	struct window ahead;
	size_t count;
	double elapsed_s;
	double last_interval_s, longest_interval_s;
	struct moment previous;
	unsigned int previous_line;
	bool order_ruled_out[DATE_ORDERS];
	size_t since_restart;

	struct flaws restarts;	/* of the time column */
	struct flaws strays;
	struct flaws early;	/* rows before @first_line */
	struct unreadable unreadable;
};

/* Each returns -1 after a message. @task is as for lines_rewind(). */
int timeline_start(struct timeline *timeline, struct table *table, unsigned int first_line,
		   const char *task);

/* Returns 1, or 0 at the end. */
int timeline_next(struct timeline *timeline, struct record *record);

#endif
