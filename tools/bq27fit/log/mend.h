/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The records of a log, with the readings that cannot be true replaced. */
#ifndef BQ27FIT_MEND_H
#define BQ27FIT_MEND_H

#include "hindsight.h"
#include "timeline.h"

struct records {
	struct table *table;
	const struct hindsight *hindsight;
	struct timeline timeline;
	struct window ahead;
	struct record before;
	double earlier_mv;	/* of the record before that; NAN if there is none */
	double steady_step_mv;	/* the usual change from row to row, under a steady load */
	double step_mv, step_ma;	/* and under any */
	double peak_ma;
	double stuck_celsius;	/* what a probe that has failed reads; else NAN */
	size_t charge_at, rest_at;
	size_t count;

	struct flaws voltages, currents, temperatures, gaps;
};

int records_start(struct records *records, struct table *table, const struct hindsight *hindsight,
		  const char *task);

/* Returns 1, 0 at the end, or -1 after a message. */
int records_next(struct records *records, struct record *record);

/* After the last record: one warning for each kind of flaw. Returns -1 if they are too many. */
int records_report(const struct records *records);

#endif
