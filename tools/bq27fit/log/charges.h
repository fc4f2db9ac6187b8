/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Finding the charges in a log whose current has no sign. */
#ifndef BQ27FIT_CHARGES_H
#define BQ27FIT_CHARGES_H

#include "record.h"
#include "spans.h"

/* Where a step stands after one of its rows. */
struct step_mark {
	unsigned int line;
	double seconds, mah, mv;
	double next_mv;		/* of the row after; 0 until that comes */
};

/* A step is a stretch of steady or tapering current. Start from all zeros. */
struct charges {
	struct spans spans;
	double top_mv, rise_mv;	/* the highest end of a charge, and the most that one rose */
	double fallen_mv;	/* in all the other steps */

	bool in_step;
	unsigned int first_line;
	double before_mv;	/* 0 if the log opens with this step */
	double first_mv, first_ma;
	double settled_mv;
	struct step_mark now, top, bottom;

	bool charging;		/* the step before was a charge */
	double last_ma;
	double drawn_mah;	/* since the last charge */
};

void charges_add(struct charges *found, const struct record *before, const struct record *now,
		 double peak_ma);
void charges_finish(struct charges *found);

#endif
