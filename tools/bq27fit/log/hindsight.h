/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What only the whole log shows, gathered in one pass for those that follow. */
#ifndef BQ27FIT_HINDSIGHT_H
#define BQ27FIT_HINDSIGHT_H

#include "record.h"
#include "spans.h"

/* Start from all zeros. */
struct hindsight {
	unsigned int first_line;	/* with a cell connected */
	double most_ma;			/* a larger current is a glitch; 0 if there is none */
	struct spans rests;		/* in which the current is not what flowed */
	double offset_ma;		/* what the meter read in the first of them */
	struct spans charges;		/* of a current that has neither a sign nor a status */
};

#define OCTAVES 22

/* A run of rows with next to no current */
struct lull {
	unsigned int first_line, last_line;
	size_t rows;
	double seconds, mah;
	double either_way_mah;
	double first_mah, last_mah;	/* of the rows that may share an interval with a load */
	double first_mv, last_mv;
};

/* Start from all zeros. */
struct clues {
	size_t rows;
	double highest_mv, peak_ma, moved_mah, seconds;

	unsigned int connected_line;
	double unconnected_ma;

	double answered_ma;
	struct {
		size_t count;
		double lowest_ma, highest_ma;
	} unanswered[OCTAVES];	/* by their size, from 1 mA up */

	bool in_lull;
	struct lull lull, so_far, opening;
	struct spans lulls;
	double lulls_mah, lulls_s, first_lull_ma;
	bool lulls_differ;	/* as an offset does not, and an idle device does */

	bool stirred;		/* the voltage has left its first value */
	unsigned int last_still_line;
};

/* @before is NULL for the first record. */
void clues_add(struct clues *clues, const struct record *before, const struct record *now);
void clues_free(struct clues *clues);

/*
 * Returns true if the log must be read again, in the light of something new.
 * @leg_mah is the most charge that it moves in one direction.
 */
bool hindsight_learn(struct hindsight *hindsight, struct clues *clues, const struct table *table,
		     double leg_mah);
void hindsight_free(struct hindsight *hindsight);

#endif
