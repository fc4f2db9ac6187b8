/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The rows of a log as numbers, with the current's sign still as written. */
#ifndef BQ27FIT_RECORD_H
#define BQ27FIT_RECORD_H

#include "table.h"

/* Only a charge or a discharge moves the voltage this far under a steady current. */
#define SWING_SHARE 0.15
/* More bad rows than this in a run are no glitch. */
#define MAX_BURST 12
#define WINDOW_ROWS 16

/* What a row does not give is NAN. */
struct record {
	unsigned int line;
	struct moment moment;
	char time_text[32];	/* for messages */
	double elapsed_s;
	double interval_s;	/* since the record before; 0 for the first */
	double step_s;		/* since the step began */
	double mv;
	double ma;
	double celsius;
	double cycle;
	double counters_mah[MAX_COUNTERS];
	enum direction status;
	bool unanswered;	/* a peak of current that the voltage does not follow */
	bool resting;		/* whatever the meter read, no charge flowed */
	bool inserted;		/* it ends a gap, and is no row of the file */
};

/* The records that come next, for judging the first by those after it. */
struct window {
	struct record rows[WINDOW_ROWS];
	size_t first, count;
	bool ended;
};

static inline struct record *window_at(struct window *window, size_t index)
{
	return &window->rows[(window->first + index) % WINDOW_ROWS];
}

/* The record is valid until the window is filled again. */
static inline struct record *window_take(struct window *window)
{
	window->count--;
	return &window->rows[window->first++ % WINDOW_ROWS];
}

/* Rows with one kind of flaw, for the one warning that they get. */
struct flaws {
	size_t count;
	unsigned int first_line;
};

void flaws_add(struct flaws *flaws, const struct table *table, unsigned int line);

struct unreadable {
	struct flaws rows;
	char first_reason[256];
};

/* Gives the next row that can be read, without its place in time: 1, 0 at the end, or -1. */
int record_read(struct table *table, struct record *record, struct unreadable *unreadable);

#endif
