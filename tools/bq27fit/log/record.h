/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The rows of a log as numbers on one time line, with the current's sign still as written. */
#ifndef BQ27FIT_RECORD_H
#define BQ27FIT_RECORD_H

#include "spans.h"
#include "table.h"

/* Only a charge or a discharge moves the voltage this far under a steady current. */
#define SWING_SHARE 0.15

/* What a row does not give is NAN. */
struct record {
	unsigned int line;
	double interval_s;	/* since the record before; 0 for the first */
	double step_s;		/* since the step began */
	double mv;
	double ma;
	double celsius;
	double cycle;
	double counters_mah[MAX_COUNTERS];
	enum direction status;
};

/* What only the whole log shows, for the passes after the first. Start from all zeros. */
struct hindsight {
	struct spans charges;	/* of a current that has neither a sign nor a status */
};

struct records {
	struct table *table;
	const struct hindsight *hindsight;
	size_t charge_at;
	size_t count;
	double elapsed_s;
	double longest_interval_s;
	struct moment previous;
	bool order_ruled_out[DATE_ORDERS];
	size_t restarts;	/* of the time column */

	size_t skipped;
	unsigned int first_skipped_line;
	char first_skipped_reason[256];
};

int records_start(struct records *records, struct table *table, const struct hindsight *hindsight,
		  const char *task);

/* Returns 1, 0 at the end, or -1 after a message. Counts the rows that it cannot read. */
int records_next(struct records *records, struct record *record);

#endif
