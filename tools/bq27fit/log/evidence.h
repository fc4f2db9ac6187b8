/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the first rows of a table show of its notation and of each column. */
#ifndef BQ27FIT_EVIDENCE_H
#define BQ27FIT_EVIDENCE_H

#include "wants.h"

struct evidence {
	size_t readable;
	size_t plausible;	/* as a temperature */
	size_t forms[MOMENT_DATE_TIME + 1];
	size_t directions;
	size_t falls;		/* from one row to the next */
	double sum, lowest, highest, last;
};

static inline bool is_time(const struct column *column)
{
	return column->role == ROLE_TIME || column->role == ROLE_STEP_TIME;
}

/*
 * Settles the decimal mark and the units that stand in cells, and fills an
 * @evidence for each column. Returns 0, or -1 after a message.
 */
int evidence_gather(struct evidence *evidence, struct table *table, struct wants *wants);

enum moment_form usual_form(const struct evidence *evidence);

#endif
