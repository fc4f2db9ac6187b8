/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The first pass over a log: what can be known only from all of it. */
#ifndef BQ27FIT_SURVEY_H
#define BQ27FIT_SURVEY_H

#include "mend.h"

/* A tester's amp-hour counter that agrees with its current. */
struct counter {
	int index;		/* among the table's counters; -1 if there is none */
	int polarity;		/* 1 if it rises while it counts, -1 if it falls */
	double resolution_mah;
};

struct survey {
	size_t rows;
	double duration_s;
	double lead_in_s;	/* how long the first row's current had been flowing */
	double peak_ma;
	double first_celsius;	/* NAN if the log has no temperature */
	bool dead_probe;	/* every temperature is the same error value */
	int discharge_sign;	/* 0: the current has none, and the status gives the direction */
	const char *sign_source;
	struct counter counters[DIRECTIONS];
	struct hindsight hindsight;
};

/* Returns 0, or -1 after a message. Warns of all that the second pass will leave out. */
int survey_log(struct survey *survey, struct table *table);
void survey_free(struct survey *survey);

/* The charge between two records by their currents alone, in the sign of those. */
double charge_by_current(const struct table *table, const struct record *before,
			 const struct record *now);

/* Whether a step of the tester's program began between two records. */
bool step_began(const struct record *before, const struct record *now);

#endif
