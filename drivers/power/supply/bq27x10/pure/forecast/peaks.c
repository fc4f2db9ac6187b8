// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * How far a load's peaks pull the voltage down. That is taken from the voltage
 * itself: steady logs cannot tell a model how a cell takes a pulse.
 */

#include "parts.h"

/* The gauge renews VOLT every 2.56 s. A look that comes much sooner sees the same reading. */
#define BQ27X10_READING_MS	2000

void bq27x10_peaks_init(struct bq27x10_forecast *fc, const struct bq27x10_place *place)
{
	unsigned int i;

	fc->peaks = (struct bq27x10_peaks) { };
	for (i = 0; place && i < BQ27X10_PEAKS; i++)
		fc->peaks.deepest[i] = fx_max(place->peaks[i], 0);
}

/* As if the voltage had always been what it is now. */
void bq27x10_peaks_forget_voltage(struct bq27x10_forecast *fc, const struct bq27x10_look *look)
{
	struct bq27x10_peaks *const peaks = &fc->peaks;

	peaks->lowest = look->volts;
	peaks->nearest = look->volts;
	peaks->volts[0] = look->volts;
	peaks->volts[1] = look->volts;
	peaks->dips[0] = 0;
}

/* Under the voltage of the mean load, in drops at 1C. */
static s64 bq27x10_dip(const struct bq27x10_forecast *fc, const struct bq27x10_look *look,
		       const struct bq27x10_curve *curve, const struct bq27x10_stress *mean)
{
	const s64 depth = fc->filter.val[BQ27X10_DEPTH], ohms = fc->filter.val[BQ27X10_OHMS];
	const s64 growth = bq27x10_growth(mean, bq27x10_surface(mean, depth, ohms));
	const s64 swing = fx_max(fc->meter.load.now - fc->demand.mean, 0) + fc->meter.swing;
	const s64 usual = bq27x10_voltage(curve, mean, depth, ohms) + fc->filter.offset;
	const s64 dip = fx_div(usual - look->volts, fx_mul(fx_mul(mean->drop_at_1c, ohms), growth));

	/* No more of a dip is the load's than its current can explain. */
	return fx_clamp(dip, 0, fx_min(fx_mul(BQ27X10_DIP_PER_SWING, swing), FX_MAX));
}

static void bq27x10_follow_dips(struct bq27x10_forecast *fc, const struct bq27x10_look *look,
				const struct bq27x10_curve *curve)
{
	struct bq27x10_peaks *const peaks = &fc->peaks;
	struct bq27x10_load load = fc->meter.load;
	s64 dips[BQ27X10_PEAKS];
	struct bq27x10_stress mean;
	unsigned int i;

	load.now = fc->demand.mean;
	load.recent = fc->demand.mean;
	load.past = (load.past + fc->demand.mean) / 2;
	mean = bq27x10_stress(&fc->model, &load);

	dips[BQ27X10_BRIEF] = bq27x10_dip(fc, look, curve, &mean);
	dips[BQ27X10_LASTING] = fx_min(dips[BQ27X10_BRIEF], fx_min(peaks->dips[0], peaks->dips[1]));
	dips[BQ27X10_HEAVY] = fx_div(look->stress.drop - mean.drop, mean.drop_at_1c);
	for (i = 0; i < BQ27X10_PEAKS; i++)
		peaks->deepest[i] = fx_max(peaks->deepest[i], dips[i]);
	peaks->dips[1] = peaks->dips[0];
	peaks->dips[0] = dips[BQ27X10_BRIEF];
}

static void bq27x10_let_fade(struct bq27x10_peaks *peaks, const struct bq27x10_look *look)
{
	const s64 kept = FX_ONE - fx_settle(fx_max(look->charge, 0), BQ27X10_PEAK_REACH);
	const s64 used = fx_abs(look->charge) + bq27x10_hours(look->elapsed_ms) / 8;
	unsigned int i;

	for (i = 0; i < BQ27X10_PEAKS; i++)
		peaks->deepest[i] = fx_mul(peaks->deepest[i], kept);
	peaks->lowest = fx_towards(peaks->lowest, look->volts,
				   fx_settle(look->elapsed_ms, BQ27X10_LOWEST_MS));
	peaks->nearest += fx_mul(BQ27X10_NEAREST_FADE, used);
}

/* @in_use: the look is of a discharge that has not yet ended. */
void bq27x10_peaks_update(struct bq27x10_forecast *fc, const struct bq27x10_look *look,
			  const struct bq27x10_curve *curve, bool in_use)
{
	struct bq27x10_peaks *const peaks = &fc->peaks;
	const bool steady = look->elapsed_ms > BQ27X10_LOOK_MS && fc->meter.calm_ms;
	const s64 of_two = steady ? look->volts : fx_max(look->volts, peaks->volts[0]);
	const s64 of_three = steady ? look->volts : fx_max(of_two, peaks->volts[1]);

	bq27x10_let_fade(peaks, look);
	peaks->lowest = fx_min(peaks->lowest, of_three);
	peaks->nearest = fx_min(peaks->nearest, fx_towards(of_two, look->volts, BQ27X10_BRIEF_LOW));
	if (look->charging)
		bq27x10_peaks_forget_voltage(fc, look);

	peaks->reading_ms = bq27x10_add_ms(peaks->reading_ms, look->elapsed_ms);
	if (peaks->reading_ms < BQ27X10_READING_MS)
		return;

	peaks->reading_ms = 0;
	peaks->volts[1] = peaks->volts[0];
	peaks->volts[0] = look->volts;
	if (in_use && of_three > look->cutoff)
		bq27x10_follow_dips(fc, look, curve);
}

/* The dip that will end the discharge, in drops at 1C. */
s64 bq27x10_expected_dip(const struct bq27x10_peaks *peaks)
{
	return fx_mul(BQ27X10_BRIEF_PEAK, peaks->deepest[BQ27X10_BRIEF]) +
	       fx_mul(BQ27X10_LASTING_PEAK, peaks->deepest[BQ27X10_LASTING]) +
	       fx_mul(BQ27X10_HEAVY_PEAK, peaks->deepest[BQ27X10_HEAVY]);
}
