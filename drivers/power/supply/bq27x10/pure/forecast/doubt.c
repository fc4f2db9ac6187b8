// SPDX-License-Identifier: GPL-2.0-or-later
/* When the voltage overrules the count. */

#include "parts.h"

/* Long enough for a glitch or a peak to pass, and short enough to act within a minute. */
#define BQ27X10_DOUBT_MS	20000
#define BQ27X10_DOUBT_LOOKS	3

/* An error of the depth that is left to the filter, and one of the voltage. */
#define BQ27X10_DEPTH_SLACK	FX_MILLI(120)
#define BQ27X10_VOLTS_SLACK	FX_MILLI(50)

/* The voltage if all that is not known errs upwards (@sign 1) or downwards (-1). */
static s64 bq27x10_utmost_volts(const struct bq27x10_forecast *fc, const struct bq27x10_look *look,
				int sign)
{
	const struct bq27x10_filter *const filter = &fc->filter;
	const s64 depth = fx_max(filter->val[BQ27X10_DEPTH] - sign * BQ27X10_DEPTH_SLACK, 0);
	const s64 factor = 2 * FX_ONE + 3 * bq27x10_filter_error(filter, BQ27X10_OHMS);
	const s64 ohms = filter->val[BQ27X10_OHMS];
	const s64 mix = fx_abs(bq27x10_curve_at(&bq27x10_nickel_less_cobalt, fx_min(depth, FX_ONE)));
	const s64 past = fx_mul(look->stress.drop_at_1c, fx_max(-sign * fc->meter.load.past, 0));
	const bool helps = look->stress.drop * sign < 0;
	struct bq27x10_curve curve;

	bq27x10_filter_curve(fc, filter, &curve);

	return bq27x10_voltage(&curve, &look->stress, depth,
			       helps ? fx_mul(ohms, factor) : fx_div(ohms, 2 * factor)) +
	       sign * (BQ27X10_VOLTS_SLACK + fx_mul(past, ohms) +
		       fx_mul(mix, bq27x10_filter_error(filter, BQ27X10_MIX)));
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

enum bq27x10_finding bq27x10_doubt_update(struct bq27x10_forecast *fc,
					  const struct bq27x10_look *look)
{
	struct bq27x10_doubt *const doubt = &fc->doubt;
	const bool loaded = fc->meter.load.now > 0;
	const bool under = look->volts <= look->cutoff && fc->meter.load.now >= 0;
	const bool spent = bq27x10_lasts(&doubt->spent, under, look->elapsed_ms, BQ27X10_SPENT_MS, 2);
	const bool at_ease = loaded && fc->shown.share < FX_MILLI(30) &&
			     bq27x10_true_share(fc) > FX_MILLI(150);
	const bool alive = bq27x10_lasts(&doubt->alive, at_ease, look->elapsed_ms, BQ27X10_DOUBT_MS,
					 BQ27X10_DOUBT_LOOKS);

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
