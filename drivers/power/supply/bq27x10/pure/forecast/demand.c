// SPDX-License-Identifier: GPL-2.0-or-later
/* The load to expect, and the charge that the cell can still give to it. */

#include "parts.h"

/* Until a load has been seen. */
#define BQ27X10_FIRST_LOAD	FX_MILLI(100)

/* @place is where an earlier forecast left off, or NULL. */
void bq27x10_demand_init(struct bq27x10_forecast *fc, const struct bq27x10_place *place)
{
	struct bq27x10_demand *const demand = &fc->demand;

	*demand = (struct bq27x10_demand) { .mean = BQ27X10_FIRST_LOAD, .left = FX_ONE / 2 };
	if (place) {
		demand->mean = place->mean;
		demand->brief = place->brief;
		demand->lasting = place->lasting;
		demand->seen_ms = bq27x10_at_most((u32)place->seen_ms, BQ27X10_LOAD_MS);
	}
}

void bq27x10_demand_forget_voltage(struct bq27x10_forecast *fc, const struct bq27x10_look *look)
{
	fc->demand.lowest = look->volts;
	fc->demand.dip = 0;
}

/* A rest counts for little: the cell will be emptied by a load. */
static void bq27x10_follow_mean(struct bq27x10_forecast *fc, const struct bq27x10_look *look)
{
	struct bq27x10_demand *const demand = &fc->demand;
	const s64 busy = fx_div(fx_max(look->mean, fx_abs(fc->meter.load.recent)), demand->mean / 8);
	const u32 ms = fx_scale(fx_min(busy, FX_ONE), bq27x10_at_most(look->elapsed_ms,
								      BQ27X10_LOAD_MS));

	if (!demand->seen_ms && fc->meter.load.now > 0)
		demand->mean = fc->meter.load.now;
	if (!demand->seen_ms && look->mean <= 0)
		return;

	demand->seen_ms = bq27x10_at_most(demand->seen_ms + ms, BQ27X10_LOAD_MS);
	demand->mean = fx_max(fx_towards(demand->mean, look->mean, fx_div(ms, demand->seen_ms)),
			      FX_ONE / 10000);
}

/* Dips are taken from the voltage: steady logs cannot tell a model how a cell takes a pulse. */
static void bq27x10_follow_peaks(struct bq27x10_forecast *fc, const struct bq27x10_look *look,
				 const struct bq27x10_curve *curve)
{
	struct bq27x10_demand *const demand = &fc->demand;
	const s64 depth = fc->filter.val[BQ27X10_DEPTH], ohms = fc->filter.val[BQ27X10_OHMS];
	const s64 kept = FX_ONE - fx_settle(fx_max(look->charge, 0), BQ27X10_PEAK_REACH);
	struct bq27x10_load load = fc->meter.load;
	const s64 swing = fx_abs(load.now - demand->mean) + fx_abs(load.recent - demand->mean);
	struct bq27x10_stress stress;
	s64 dip, growth;

	load.now = demand->mean;
	load.recent = demand->mean;
	stress = bq27x10_stress(&fc->model, &load);
	growth = bq27x10_growth(&stress, bq27x10_surface(&stress, depth, ohms));
	dip = fx_div(bq27x10_voltage(curve, &stress, depth, ohms) + fc->filter.offset - look->volts,
		     fx_mul(fx_mul(stress.drop_at_1c, ohms), growth));

	/* No more of a dip is the load's than its current can explain. */
	dip = fx_min(dip, fx_mul(BQ27X10_DIP_PER_SWING, swing));
	demand->brief = fx_max(fx_mul(demand->brief, kept), dip);
	demand->lasting = fx_max(fx_mul(demand->lasting, kept), fx_min(dip, demand->dip));
	demand->dip = dip;
}

/* The stress once the expected load has drawn what is left, and warmed the cell meanwhile. */
static struct bq27x10_stress bq27x10_last_stress(const struct bq27x10_forecast *fc)
{
	const struct bq27x10_demand *const demand = &fc->demand;
	const s64 hours = fx_min(fx_div(demand->left, demand->mean), 10 * FX_ONE);
	struct bq27x10_load load = fc->meter.load;
	struct bq27x10_stress stress;

	load.now = demand->mean;
	load.recent = demand->mean;
	stress = bq27x10_stress(&fc->model, &load);
	bq27x10_load_advance(&load, &fc->model, demand->mean, stress.drop,
			     fx_scale(hours, BQ27X10_HOUR_MS));
	load.celsius += load.warmth - fc->meter.load.warmth;

	return bq27x10_stress(&fc->model, &load);
}

static void bq27x10_find_left(struct bq27x10_forecast *fc, const struct bq27x10_look *look,
			      const struct bq27x10_curve *curve)
{
	struct bq27x10_demand *const demand = &fc->demand;
	const s64 depth = fc->filter.val[BQ27X10_DEPTH], ohms = fc->filter.val[BQ27X10_OHMS];
	const s64 offset = fx_mul(fc->filter.offset,
				  FX_ONE - fx_settle(demand->left, BQ27X10_OFFSET_REACH));
	const s64 margin = fx_max(demand->lowest - look->cutoff, 0);
	struct bq27x10_stress stress = bq27x10_last_stress(fc);
	s64 end, left, by_voltage;
	unsigned int i;

	demand->mean_volts = 0;
	for (i = 1; i < 8; i += 2)
		demand->mean_volts += fx_max(bq27x10_voltage(curve, &stress, i * FX_ONE / 8, ohms),
					     look->cutoff) / 4;

	stress.drop += fx_mul(stress.drop_at_1c, fx_mul(BQ27X10_BRIEF_PEAK, demand->brief) +
						 fx_mul(BQ27X10_LASTING_PEAK, demand->lasting));
	end = bq27x10_depth_at(curve, &stress, look->cutoff - offset, ohms);

	/* However wrong the depth is, the way from this voltage down to the cut-off is known. */
	by_voltage = end - bq27x10_depth_at(curve, &stress, look->cutoff + margin - offset, ohms);
	left = fx_clamp(end - depth, fx_mul(BQ27X10_LEAST_LEFT, by_voltage),
			fx_mul(BQ27X10_MOST_LEFT, by_voltage) +
			fx_mul(BQ27X10_MOST_LEFT_PER_VOLT, margin));
	demand->left = fx_div(fx_max(left, 0), fc->filter.val[BQ27X10_WEAR]);
}

void bq27x10_demand_update(struct bq27x10_forecast *fc, const struct bq27x10_look *look)
{
	struct bq27x10_demand *const demand = &fc->demand;
	struct bq27x10_curve curve;

	bq27x10_filter_curve(fc, &fc->filter, &curve);
	demand->lowest = fx_min(fx_towards(demand->lowest, look->volts,
					   fx_settle(look->elapsed_ms, BQ27X10_LOWEST_MS)),
				look->volts);
	if (look->charging || look->full) {
		demand->seen_ms = bq27x10_at_most(demand->seen_ms, BQ27X10_HABIT_MS);
	} else if (look->volts > look->cutoff && (fc->shown.share || !fc->mark.current)) {
		bq27x10_follow_mean(fc, look);
		bq27x10_follow_peaks(fc, look, &curve);
	}
	bq27x10_find_left(fc, look, &curve);
}
