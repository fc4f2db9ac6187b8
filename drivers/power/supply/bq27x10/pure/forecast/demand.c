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
		demand->seen_ms = bq27x10_at_most((u32)place->seen_ms, BQ27X10_LOAD_MS);
	}
	bq27x10_peaks_init(fc, place);
}

/* A rest counts for little: the cell will be emptied by a load. */
static void bq27x10_follow_mean(struct bq27x10_forecast *fc, const struct bq27x10_look *look)
{
	struct bq27x10_demand *const demand = &fc->demand;
	const s64 rate = fx_max(look->mean, fx_abs(fc->meter.load.recent));
	const s64 busy = fx_div(rate, demand->mean / 8);
	const u32 ms = fx_scale(fx_min(busy, FX_ONE), bq27x10_at_most(look->elapsed_ms,
								      BQ27X10_LOAD_MS));

	/* The first reading of AI is a mean of the load and of the rest before it. */
	if (demand->seen_ms <= BQ27X10_LOOK_MS && fc->meter.load.now > 0)
		demand->mean = fc->meter.load.now;
	if (!demand->seen_ms && look->mean <= 0)
		return;

	demand->seen_ms = bq27x10_at_most(demand->seen_ms + ms, BQ27X10_LOAD_MS);
	demand->mean = fx_max(fx_towards(demand->mean, look->mean, fx_div(ms, demand->seen_ms)),
			      FX_ONE / 10000);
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

/* @by_voltage is the depth that the model has between the lowest voltage and the cut-off. */
static s64 bq27x10_left_at_most(const struct bq27x10_forecast *fc, const struct bq27x10_look *look,
				s64 by_voltage)
{
	const s64 margin = fx_max(fc->peaks.lowest - look->cutoff, 0);
	const s64 miss = fx_max(fc->peaks.nearest - look->cutoff, 0);
	const s64 depth = fx_max(fc->filter.val[BQ27X10_DEPTH], FX_MILLI(300));
	const s64 per_volt = BQ27X10_LAST_PULSES_PER_VOLT + fx_mul(BQ27X10_LAST_PULSES_CURVE, miss);
	const s64 most = fx_mul(BQ27X10_MOST_LEFT_PER_VOLT, margin);

	if (!bq27x10_restless(&fc->meter))
		return most + fx_mul(BQ27X10_MOST_LEFT, by_voltage);

	/* When pulses have only just missed the cut-off, any of the next may be the last. */
	return fx_min(most + fx_mul(BQ27X10_MOST_LEFT_PULSED, by_voltage),
		      fx_mul(depth, BQ27X10_LAST_PULSES + fx_mul(per_volt, miss)));
}

static void bq27x10_find_left(struct bq27x10_forecast *fc, const struct bq27x10_look *look,
			      const struct bq27x10_curve *curve)
{
	struct bq27x10_demand *const demand = &fc->demand;
	const s64 depth = fc->filter.val[BQ27X10_DEPTH], ohms = fc->filter.val[BQ27X10_OHMS];
	const s64 offset = fx_mul(fc->filter.offset,
				  FX_ONE - fx_settle(demand->left, BQ27X10_OFFSET_REACH));
	const s64 margin = fx_max(fc->peaks.lowest - look->cutoff, 0);
	struct bq27x10_stress stress = bq27x10_last_stress(fc);
	s64 end, left, by_voltage;
	unsigned int i;

	demand->mean_volts = 0;
	for (i = 1; i < 8; i += 2)
		demand->mean_volts += fx_max(bq27x10_voltage(curve, &stress, i * FX_ONE / 8, ohms),
					     look->cutoff) / 4;

	stress.drop += fx_mul(stress.drop_at_1c, bq27x10_expected_dip(&fc->peaks));
	end = bq27x10_depth_at(curve, &stress, look->cutoff - offset, ohms);

	/* However wrong the depth is, the way from this voltage down to the cut-off is known. */
	by_voltage = end - bq27x10_depth_at(curve, &stress, look->cutoff + margin - offset, ohms);
	left = fx_clamp(end - depth, fx_mul(BQ27X10_LEAST_LEFT, by_voltage),
			bq27x10_left_at_most(fc, look, by_voltage));
	demand->left = fx_div(fx_max(left, 0), fc->filter.val[BQ27X10_WEAR]);
}

void bq27x10_demand_update(struct bq27x10_forecast *fc, const struct bq27x10_look *look)
{
	const bool refilled = look->charging || look->full || look->full_volts;
	const bool in_use = !refilled && (fc->shown.share || !fc->mark.started);
	struct bq27x10_demand *const demand = &fc->demand;
	struct bq27x10_curve curve;

	if (refilled)
		demand->seen_ms = bq27x10_at_most(demand->seen_ms, BQ27X10_HABIT_MS);
	if (in_use)
		bq27x10_follow_mean(fc, look);
	bq27x10_filter_curve(fc, &fc->filter, &curve);
	bq27x10_peaks_update(fc, look, &curve, in_use);
	bq27x10_find_left(fc, look, &curve);
}

/* The load that emptied the cell has gone: expect the present one. */
void bq27x10_demand_restart(struct bq27x10_forecast *fc)
{
	bq27x10_demand_init(fc, NULL);
	fc->demand.mean = fc->meter.load.now;
}
