// SPDX-License-Identifier: GPL-2.0-or-later
/* When the voltage overrules the count. */

#include "parts.h"

/* Long enough for a glitch or a peak to pass, and short enough to act within a minute. */
#define BQ27X10_DOUBT_MS	20000
#define BQ27X10_DOUBT_LOOKS	3

/* An error of the depth that is left to the filter, and one of the voltage. */
#define BQ27X10_DEPTH_SLACK	FX_MILLI(120)
#define BQ27X10_VOLTS_SLACK	FX_MILLI(50)

#define BQ27X10_NEXT_TO_NOTHING	FX_MILLI(110)
#define BQ27X10_LEAST_LOAD	FX_MILLI(5)
#define BQ27X10_EASY_VOLTS	FX_MILLI(300)

/* A cell that was emptied under load may recover to the voltage of this depth. */
#define BQ27X10_RECOVERED_DEPTH	FX_MILLI(700)

/* The voltage if all that is not known errs upwards (@sign 1) or downwards (-1). */
static s64 bq27x10_utmost_volts(const struct bq27x10_forecast *fc, const struct bq27x10_look *look,
				int sign)
{
	const struct bq27x10_filter *const filter = &fc->filter;
	const bool recovers = sign > 0 && fc->mark.started && !fc->shown.share;
	const s64 depth = fx_max(fx_min(filter->val[BQ27X10_DEPTH],
					recovers ? BQ27X10_RECOVERED_DEPTH : FX_MAX) -
				 sign * BQ27X10_DEPTH_SLACK, 0);
	const s64 factor = 2 * FX_ONE + 3 * bq27x10_filter_error(filter, BQ27X10_OHMS);
	const s64 ohms = filter->val[BQ27X10_OHMS];
	const s64 mix = bq27x10_curve_at(&bq27x10_nickel_less_cobalt, fx_min(depth, FX_ONE));
	const s64 past = fx_mul(look->stress.drop_at_1c,
				fx_max(-sign * fc->meter.load.past, 0) + 6 * fc->meter.swing);
	const bool helps = look->stress.drop * sign < 0;
	struct bq27x10_curve curve;

	bq27x10_filter_curve(fc, filter, &curve);

	return bq27x10_voltage(&curve, &look->stress, depth,
			       helps ? fx_mul(ohms, factor) : fx_div(ohms, 2 * factor)) +
	       sign * (BQ27X10_VOLTS_SLACK + fx_mul(past, ohms) +
		       fx_mul(fx_abs(mix), bq27x10_filter_error(filter, BQ27X10_MIX)) / 2);
}

bool bq27x10_misfit(const struct bq27x10_forecast *fc, const struct bq27x10_look *look)
{
	const s64 depth = fc->filter.val[BQ27X10_DEPTH];

	return (depth > BQ27X10_DEPTH_SLACK && look->volts > bq27x10_utmost_volts(fc, look, 1)) ||
	       (depth < FX_ONE - BQ27X10_DEPTH_SLACK &&
		look->volts < bq27x10_utmost_volts(fc, look, -1));
}

static bool bq27x10_lasts(struct bq27x10_spell *spell, bool holds, u32 elapsed_ms, u32 ms, u8 looks)
{
	if (!holds) {
		*spell = (struct bq27x10_spell) { };
		return false;
	}
	if (spell->looks)
		spell->ms = bq27x10_add_ms(spell->ms, elapsed_ms);
	spell->looks = bq27x10_at_most(spell->looks + 1, looks);

	return spell->ms >= ms && spell->looks == looks;
}

/*
 * A cell that shows next to nothing carries a steady load, and could go on with
 * it for long. Only a lone peak is forgiven: one of many will come again.
 */
static bool bq27x10_at_ease(const struct bq27x10_forecast *fc, const struct bq27x10_look *look)
{
	const s64 depth = fc->filter.val[BQ27X10_DEPTH];
	struct bq27x10_curve curve;
	s64 end;

	if (fc->shown.share > BQ27X10_NEXT_TO_NOTHING || fc->meter.load.now < BQ27X10_LEAST_LOAD ||
	    !fc->meter.calm_ms || look->volts < look->cutoff + BQ27X10_EASY_VOLTS ||
	    bq27x10_restless(&fc->meter))
		return false;

	/* Under the very load that has brought it here, a counted percentage stands. */
	if (fc->meter.load.now > fc->meter.peak / 2)
		return !fc->filter.counted &&
		       bq27x10_true_share(fc) > fc->shown.share + BQ27X10_NEXT_TO_NOTHING;

	bq27x10_filter_curve(fc, &fc->filter, &curve);
	end = bq27x10_depth_at(&curve, &look->stress, look->cutoff, fc->filter.val[BQ27X10_OHMS]);

	return end - depth > fx_mul(end, fc->shown.share + BQ27X10_NEXT_TO_NOTHING);
}

enum bq27x10_finding bq27x10_doubt_update(struct bq27x10_forecast *fc,
					  const struct bq27x10_look *look)
{
	struct bq27x10_doubt *const doubt = &fc->doubt;
	const bool under = look->volts <= look->cutoff && fc->meter.load.now >= 0;
	const bool spent = bq27x10_lasts(&doubt->spent, under, look->elapsed_ms,
					 BQ27X10_SPENT_MS, 2);
	const bool alive = bq27x10_lasts(&doubt->alive, bq27x10_at_ease(fc, look), look->elapsed_ms,
					 2 * BQ27X10_DOUBT_MS, BQ27X10_DOUBT_LOOKS);

	if (bq27x10_lasts(&doubt->misfit, !look->full && bq27x10_misfit(fc, look),
			  look->elapsed_ms, BQ27X10_DOUBT_MS, BQ27X10_DOUBT_LOOKS)) {
		doubt->misfit = (struct bq27x10_spell) { };
		return BQ27X10_MISCOUNTED;
	}
	if (spent || (look->tripped && under && fc->shown.share < BQ27X10_TRIP_SHARE))
		return BQ27X10_SPENT;
	if (alive)
		return BQ27X10_ALIVE;

	return doubt->misfit.looks ? BQ27X10_SUSPECT : BQ27X10_SOUND;
}
