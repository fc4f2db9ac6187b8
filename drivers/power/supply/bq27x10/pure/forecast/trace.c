// SPDX-License-Identifier: GPL-2.0-or-later
/* A record of the discharge, and the curve that it shows in hindsight. */

#include "parts.h"

void bq27x10_trace_clear(struct bq27x10_forecast *fc)
{
	struct bq27x10_trace *const trace = &fc->trace;

	trace->count = 0;
	trace->charge = 0;
	trace->filled = 0;
	trace->span = 0;
}

void bq27x10_trace_count(struct bq27x10_forecast *fc, const struct bq27x10_look *look)
{
	fc->trace.charge = fx_clamp(fc->trace.charge + look->charge, -16 * FX_ONE, 16 * FX_ONE);
}

static void bq27x10_mix_in(s32 *mean, s64 value, s64 share)
{
	*mean = fx_towards(*mean, fx_clamp(value, -32 * FX_ONE, 32 * FX_ONE), share);
}

void bq27x10_trace_add(struct bq27x10_forecast *fc, const struct bq27x10_look *look)
{
	struct bq27x10_trace *const trace = &fc->trace;
	struct bq27x10_point *const point = &trace->points[trace->count];
	const s64 surface = bq27x10_surface(&look->stress, fc->filter.val[BQ27X10_DEPTH],
					    fc->filter.val[BQ27X10_OHMS]);
	/* By time and not by charge, or the peaks of a load would count for more. */
	const s64 weight = fx_min(fx_mul(fx_max(fc->meter.load.recent, 0),
					 bq27x10_hours(look->elapsed_ms)), FX_MILLI(20));
	unsigned int i;
	s64 share;

	if (!look->charge || !weight)
		return;

	trace->span = fx_min(trace->span + weight, 16 * FX_ONE);
	trace->celsius = fx_towards(trace->celsius, fc->meter.load.celsius,
				    fx_div(weight, trace->span));
	trace->filled += weight;
	share = fx_div(weight, trace->filled);
	bq27x10_mix_in(&point->charge, trace->charge, share);
	bq27x10_mix_in(&point->volts, look->volts, share);
	bq27x10_mix_in(&point->shrink, look->stress.shrink, share);
	bq27x10_mix_in(&point->lag, look->stress.lag, share);
	bq27x10_mix_in(&point->drop, look->stress.drop, share);
	bq27x10_mix_in(&point->rise, look->stress.rise, share);

	/* About three points from one knot to the next. */
	i = bq27x10_find_knot(surface, &share);
	if (fx_mul(3 * trace->filled, fc->filter.val[BQ27X10_WEAR]) <
	    bq27x10_knots[i + 1] - bq27x10_knots[i])
		return;

	trace->filled = 0;
	if (++trace->count < BQ27X10_TRACE_POINTS)
		return;
	trace->count /= 2;
	for (i = 0; i < trace->count; i++)
		trace->points[i] = trace->points[2 * i + 1];
}

/* Normal equations for the change of each knot, which involves only its neighbours. */
struct bq27x10_band {
	s32 own[BQ27X10_KNOTS];
	s32 next[BQ27X10_KNOTS];
	s32 miss[BQ27X10_KNOTS];
};

static void bq27x10_band_add(struct bq27x10_band *band, s64 surface, s64 miss)
{
	s64 after;
	const unsigned int i = bq27x10_find_knot(fx_clamp(surface, 0, FX_MILLI(1070)), &after);
	const s64 before = FX_ONE - after;

	band->own[i] += fx_square(before);
	band->own[i + 1] += fx_square(after);
	band->next[i] += fx_mul(before, after);
	band->miss[i] += fx_mul(before, miss);
	band->miss[i + 1] += fx_mul(after, miss);
}

/* Each knot is tied to its neighbours, so that one with no points of its own goes with them. */
static void bq27x10_band_solve(struct bq27x10_band *band, struct bq27x10_curve *change)
{
	unsigned int i;
	s64 last = 0;

	for (i = 0; i < BQ27X10_KNOTS; i++) {
		band->own[i] += 2 * BQ27X10_CURVE_STIFFNESS + BQ27X10_CURVE_STIFFNESS / 16;
		band->next[i] -= BQ27X10_CURVE_STIFFNESS;
		if (i) {
			const s64 times = fx_div(band->next[i - 1], band->own[i - 1]);

			band->own[i] -= fx_mul(times, band->next[i - 1]);
			band->miss[i] = fx_clamp(band->miss[i] - fx_mul(times, band->miss[i - 1]),
						 -FX_MAX, FX_MAX);
		}
	}
	while (i--) {
		last = fx_div(band->miss[i] - fx_mul(band->next[i], last), band->own[i]);
		change->volts[i] = last;
	}
}

/* Moves @curve by @gain towards the trace, which ended at the depth of @filter. */
void bq27x10_trace_bend(const struct bq27x10_forecast *fc, const struct bq27x10_filter *filter,
			s64 wear, s64 gain, struct bq27x10_curve *curve)
{
	const struct bq27x10_trace *const trace = &fc->trace;
	const s64 ohms = filter->val[BQ27X10_OHMS];
	struct bq27x10_band band = { };
	struct bq27x10_curve change;
	unsigned int i;

	for (i = 0; i < trace->count + (trace->filled > 0); i++) {
		const struct bq27x10_point *const point = &trace->points[i];
		const s64 depth = filter->val[BQ27X10_DEPTH] -
				  fx_mul(wear, trace->charge - point->charge);
		const struct bq27x10_stress stress = {
			.shrink = point->shrink,
			.lag = point->lag,
			.drop = point->drop,
			.rise = point->rise,
			.knee = fx_div(fc->model.val[BQ27X10_KNEE], 1000),
		};
		const s64 miss = point->volts - bq27x10_voltage(curve, &stress, depth, ohms);

		bq27x10_band_add(&band, bq27x10_surface(&stress, depth, ohms),
				 fx_clamp(miss, -FX_MILLI(300), FX_MILLI(300)));
	}
	bq27x10_band_solve(&band, &change);

	/* A steady load cannot tell the curve's height from resistance, but its top is known. */
	change.volts[0] = 0;
	bq27x10_curve_add(curve, &change, gain);
}
