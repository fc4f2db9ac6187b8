/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Which sign of the current lowers the voltage, judged by the whole log. */
#ifndef BQ27FIT_TREND_H
#define BQ27FIT_TREND_H

#include "record.h"

/* For a straight line through voltage against charge, each point weighted by its charge. */
struct line_sums {
	double weight, mah, mv, mah_mah, mah_mv;
};

/* A leg is a stretch in which the charge goes one way, but for pulses. Start from all zeros. */
struct trend {
	double level_mah;
	double start_mah, furthest_mah;
	double since_furthest_s;
	struct line_sums leg, beyond;	/* up to the furthest charge, and since */

	size_t legs;
	double largest_mah;
	double total_mah, total_mah_mv;

	/* How voltage and current stray together from their recent means */
	double recent_mv, recent_ma;
	double mv_mv, ma_ma, mv_ma;
};

void trend_add(struct trend *trend, const struct record *before, const struct record *now);
void trend_finish(struct trend *trend);

/* How far a positive current moves the voltage in a typical leg. */
double trend_mv(const struct trend *trend);

/* The sign of a discharge, or 0 if nothing shows it. */
int trend_discharge_sign(const struct trend *trend, double highest_mv);

#endif
