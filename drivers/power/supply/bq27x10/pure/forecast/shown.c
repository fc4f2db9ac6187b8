// SPDX-License-Identifier: GPL-2.0-or-later
/* What users see: a percentage that moves smoothly, and the figures that go with it. */

#include "parts.h"

/* These round to 1 % and 99 %, which hold until the cell is really empty or full. */
#define BQ27X10_LAST_SHARE	FX_MILLI(6)
#define BQ27X10_TOP_SHARE	FX_MILLI(994)

/* From one look to the next, unless the end is near. */
#define BQ27X10_MOST_STEP	FX_MILLI(19)
#define BQ27X10_NEAR_END	FX_MILLI(145)

/* At rest, a correction is worked off as if this current flowed. */
#define BQ27X10_IDLE_CURRENT	FX_MILLI(10)

/* The hours in which a charger's current falls to 1 / e: the least, the usual and the most. */
#define BQ27X10_LEAST_TAPER	FX_MILLI(100)
#define BQ27X10_USUAL_TAPER	FX_MILLI(300)
#define BQ27X10_MOST_TAPER	FX_MILLI(900)

#define BQ27X10_PULSED_SWING	FX_MILLI(50)
#define BQ27X10_SLOWEST_MS	(6 * BQ27X10_LOOK_MS)

s64 bq27x10_true_share(const struct bq27x10_forecast *fc)
{
	return fx_div(fc->demand.left, fc->demand.left + fc->filter.drawn);
}

void bq27x10_shown_set(struct bq27x10_forecast *fc, s64 share)
{
	share = fx_clamp(share, 0, FX_ONE);
	fc->shown = (struct bq27x10_shown) { .share = share, .smooth = share };
}

/* The cell is empty. Pulses leave time to get to 0 in steps. Returns whether the share jumped. */
bool bq27x10_shown_spend(struct bq27x10_forecast *fc)
{
	const bool far = fc->shown.share > BQ27X10_NEAR_END;

	fc->shown.smooth = 0;
	if (far && fc->meter.swing > BQ27X10_PULSED_SWING)
		return false;

	bq27x10_shown_set(fc, 0);

	return far;
}

/* Once the charger holds its voltage, its current tells better than the count. */
static s64 bq27x10_to_full(const struct bq27x10_forecast *fc, const struct bq27x10_look *look)
{
	const s64 inflow = -fc->meter.load.now;
	const s64 excess = fx_max(inflow - bq27x10_last_inflow(fc), 0);
	const s64 least = fx_max(fc->filter.drawn, fx_mul(BQ27X10_LEAST_TAPER, excess));

	/* A current under TAPER is enough for the gauge, once the voltage is. */
	if (inflow <= bq27x10_taper(fc) && fc->meter.calm_ms > BQ27X10_GAP_MS && !look->unfinished)
		return fx_clamp((fx_div(fc->setup.taper_mv, 1000) - look->volts) / 2, 0, least);
	if (look->volts < fc->learned.charge_volts - FX_MILLI(30))
		return least;

	return fx_min(least, fx_mul(BQ27X10_MOST_TAPER, excess));
}

static void bq27x10_rise(struct bq27x10_forecast *fc, const struct bq27x10_look *look)
{
	struct bq27x10_shown *const shown = &fc->shown;
	const s64 gained = fx_max(-shown->returned, 0);
	const s64 way = fx_div(gained, gained + bq27x10_to_full(fc, look));

	shown->smooth = fx_clamp(fx_towards(shown->smooth, FX_ONE, way), BQ27X10_LAST_SHARE,
				 fx_max(shown->smooth, BQ27X10_TOP_SHARE));
	shown->returned = 0;
}

/* Follows the forecast down, and works off a part of the difference from it. */
static void bq27x10_fall(struct bq27x10_forecast *fc, const struct bq27x10_look *look)
{
	struct bq27x10_shown *const shown = &fc->shown;
	const s64 drawn = fx_max(shown->returned, 0), left = fc->demand.left;
	const s64 before = fx_min(fx_div(left + drawn, left + fc->filter.drawn), FX_ONE);
	const s64 error = shown->smooth - before;
	const s64 worked = fx_max(drawn, fx_mul(BQ27X10_IDLE_CURRENT,
						bq27x10_hours(look->elapsed_ms)));
	const s64 glide = error > 0 ?
			  fx_min(BQ27X10_HIGH_GLIDE, fx_mul(BQ27X10_HIGH_GLIDE_SHARE, left)) :
			  fx_min(BQ27X10_LOW_GLIDE, fx_mul(BQ27X10_LOW_GLIDE_SHARE, left));
	const s64 share = bq27x10_true_share(fc) +
			  fx_towards(error, 0, fx_div(worked, worked + glide));

	shown->smooth = fx_min(fx_max(share, BQ27X10_LAST_SHARE), shown->smooth);
	shown->returned -= drawn;
}

void bq27x10_shown_update(struct bq27x10_forecast *fc, const struct bq27x10_look *look)
{
	struct bq27x10_shown *const shown = &fc->shown;
	const bool gap = look->elapsed_ms > BQ27X10_GAP_MS;
	const s64 step = gap ? FX_ONE : BQ27X10_MOST_STEP;

	/* A whole charge may have come and gone in a suspend. */
	const bool rising = look->charging || (gap && look->charge < -FX_MILLI(10));

	shown->returned = fx_max(shown->returned + look->charge, -FX_ONE);
	if (rising)
		bq27x10_rise(fc, look);
	else
		bq27x10_fall(fc, look);

	if (rising)
		shown->share = fx_clamp(shown->smooth, shown->share, shown->share + step);
	else if (shown->share > BQ27X10_NEAR_END)
		shown->share = fx_clamp(shown->smooth, shown->share - step, shown->share);
	else
		shown->share = fx_min(shown->smooth, shown->share);
}

static u32 bq27x10_seconds(s64 charge, s64 rate)
{
	/* In two steps, since a standby load lasts for more than 128 hours. */
	return fx_scale(fx_div(charge, 1024 * rate), 1024 * 3600);
}

/* A steady current, and then one that falls off to TAPER. */
static u32 bq27x10_time_to_full(const struct bq27x10_forecast *fc, const struct bq27x10_look *look)
{
	const s64 rate = -fc->meter.load.now, taper = bq27x10_taper(fc);
	const s64 charge = bq27x10_to_full(fc, look);
	const bool held = look->volts >= fc->learned.charge_volts - FX_MILLI(30);
	s64 tail;

	if (rate <= taper)
		return bq27x10_seconds(charge, rate) + 60;
	tail = held ? charge : fx_min(charge, fx_mul(BQ27X10_USUAL_TAPER, rate - taper));

	return bq27x10_seconds(charge - tail, rate) +
	       bq27x10_seconds(fx_mul(tail, fx_log(fx_div(rate, taper))), rate - taper) + 60;
}

/* Each reading under pulses, each renewal of AI while in doubt, and else twice a point. */
static u32 bq27x10_pace_ms(const struct bq27x10_forecast *fc, s64 full)
{
	const s64 rate = fx_max(fx_abs(fc->meter.load.now), fc->demand.mean / 2);
	const s64 step = fx_mul(full, fx_min(FX_MILLI(4), fc->shown.share / 16 ?: FX_ONE));
	u64 ms = 1000ULL * bq27x10_seconds(step, rate);

	if (fc->meter.swing > BQ27X10_PULSED_SWING && fc->meter.charging_ms < BQ27X10_BRAKING_MS)
		return BQ27X10_LOOK_MS / 2;
	if (fc->doubt.misfit.looks || fc->doubt.alive.looks ||
	    (fc->doubt.spent.looks && fc->shown.share) || fc->shown.share > fc->shown.smooth)
		return BQ27X10_LOOK_MS;
	ms = bq27x10_at_most(ms, bq27x10_at_most(fc->meter.calm_ms / 8, BQ27X10_SLOWEST_MS));

	return ((u32)ms / BQ27X10_LOOK_MS ?: 1) * BQ27X10_LOOK_MS;
}

void bq27x10_shown_report(struct bq27x10_forecast *fc, const struct bq27x10_look *look)
{
	struct bq27x10_result *const result = &fc->result;
	const s64 share = fc->shown.share, now = fc->meter.load.now;
	const s64 expected = fc->demand.left + fc->filter.drawn;

	/* What has been drawn is the missing share of the whole, which near full says nothing. */
	const s64 ratio = fx_div(fc->filter.drawn + expected / 64,
				 FX_ONE - fc->shown.smooth + FX_ONE / 64);
	const s64 full = fc->filter.counted ? fx_clamp(ratio, expected / 2, 2 * expected) :
					      expected;
	const s64 full_uah = fx_scale(full, fc->model.val[BQ27X10_CAPACITY]);
	const s64 left = fx_mul(full, share);

	*result = (struct bq27x10_result) {
		.charge_full_uah = fx_clamp(full_uah, 1, FX_MAX),
		.pace_ms = bq27x10_pace_ms(fc, full),
		.mean_mv = fx_min(fx_scale(fc->demand.mean_volts, 1000), 0xffff),
		.capacity = fx_scale(share, 100),
		.unfinished = look->unfinished,
	};
	result->resting = !now && result->pace_ms > BQ27X10_LOOK_MS;
	if (result->capacity)
		result->charge_now_uah = fx_scale(share, result->charge_full_uah);
	if (now >= 0) {
		result->time_to_empty_now_s = bq27x10_seconds(left, now);
		result->time_to_empty_avg_s = bq27x10_seconds(left, fc->demand.mean);
	} else if (!look->full) {
		result->time_to_full_s = bq27x10_time_to_full(fc, look);
	}
}
