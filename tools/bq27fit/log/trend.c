// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * No single row is asked: a logger may pair the voltage of an instant with the
 * mean current before it, and the two then often move against each other.
 */
#include <math.h>

#include "tools/bq27fit/base/arithmetic.h"
#include "trend.h"

/* Going back by less of a leg than this, or for a shorter time, is a pulse. */
#define TURN_SHARE 0.1
#define TURN_S 300
#define RECENT_ROWS 8
#define CLEAR_CORRELATION 0.5
#define LEAST_MV 2

static void add_point(struct line_sums *sums, double weight, double mah, double mv)
{
	sums->weight += weight;
	sums->mah += weight * mah;
	sums->mv += weight * mv;
	sums->mah_mah += weight * mah * mah;
	sums->mah_mv += weight * mah * mv;
}

static void extend_leg(struct trend *trend)
{
	trend->leg.weight += trend->beyond.weight;
	trend->leg.mah += trend->beyond.mah;
	trend->leg.mv += trend->beyond.mv;
	trend->leg.mah_mah += trend->beyond.mah_mah;
	trend->leg.mah_mv += trend->beyond.mah_mv;
	trend->beyond = (struct line_sums){};
	trend->furthest_mah = trend->level_mah;
	trend->since_furthest_s = 0;
}

static void end_leg(struct trend *trend)
{
	const struct line_sums *sums = &trend->leg;
	double mah = fabs(trend->furthest_mah - trend->start_mah);
	double spread = sums->weight * sums->mah_mah - sums->mah * sums->mah;

	/* A leg that is tiny beside the charge before it is lost in rounding. */
	if (spread > sums->mah * sums->mah / 1e12) {
		double slope = (sums->weight * sums->mah_mv - sums->mah * sums->mv) / spread;

		trend->total_mah += mah;
		trend->total_mah_mv += mah * mah * slope;
		trend->largest_mah = fmax(trend->largest_mah, mah);
		trend->legs++;
	}
	trend->leg = (struct line_sums){};
	trend->start_mah = trend->furthest_mah;
	extend_leg(trend);
}

static void follow_load(struct trend *trend, const struct record *before, const struct record *now)
{
	double mv, ma;

	if (!trend->recent_mv) {
		trend->recent_mv = before->mv;
		trend->recent_ma = before->ma;
	}
	mv = now->mv - trend->recent_mv;
	ma = now->ma - trend->recent_ma;
	trend->recent_mv += mv / RECENT_ROWS;
	trend->recent_ma += ma / RECENT_ROWS;
	/* A drifting meter is no change of load. */
	if (fabs(ma) <= fabs(now->ma) / 20 || fabs(ma) < 1 / 1e9)
		return;
	trend->mv_mv += mv * mv;
	trend->ma_ma += ma * ma;
	trend->mv_ma += mv * ma;
}

void trend_add(struct trend *trend, const struct record *before, const struct record *now)
{
	double mah = now->ma * now->interval_s / SECONDS_PER_HOUR;
	double leg_mah = trend->furthest_mah - trend->start_mah, ahead_mah;

	/* A leap up under the same load is the next discharge, in an export without charges. */
	if (now->mv > (1 + SWING_SHARE) * before->mv &&
	    fabs(now->ma - before->ma) <= fabs(now->ma) / 20 && fabs(mah) < fabs(leg_mah) / 4 &&
	    now->mv > (1 + SWING_SHARE) * trend->recent_mv) {
		end_leg(trend);
		trend->recent_mv = now->mv;
		return;
	}
	follow_load(trend, before, now);
	add_point(&trend->beyond, fabs(mah), trend->level_mah, before->mv);
	trend->level_mah += mah;
	add_point(&trend->beyond, fabs(mah), trend->level_mah, now->mv);
	trend->since_furthest_s += mah ? now->interval_s : 0;

	ahead_mah = trend->level_mah - trend->furthest_mah;
	if (ahead_mah * leg_mah >= 0)
		extend_leg(trend);
	else if (fabs(ahead_mah) > TURN_SHARE * fabs(leg_mah) && trend->since_furthest_s >= TURN_S)
		end_leg(trend);
}

void trend_finish(struct trend *trend)
{
	end_leg(trend);
	end_leg(trend);
}

double trend_mv(const struct trend *trend)
{
	return trend->total_mah ? trend->total_mah_mv / trend->total_mah : 0;
}

int trend_discharge_sign(const struct trend *trend, double highest_mv)
{
	double mv = trend_mv(trend);

	/* Over a small part of the charge, the load and warming move the voltage more. */
	if (fabs(mv) < SWING_SHARE * highest_mv && trend->mv_mv >= LEAST_MV * LEAST_MV &&
	    fabs(trend->mv_ma) > CLEAR_CORRELATION * sqrt(trend->mv_mv * trend->ma_ma))
		return trend->mv_ma > 0 ? -1 : 1;
	if (fabs(mv) < LEAST_MV)
		return 0;
	return mv > 0 ? -1 : 1;
}
