// SPDX-License-Identifier: GPL-2.0-or-later
/* A Kalman filter that counts the charge, and lets the voltage correct the count and the model. */

#include "parts.h"

/* Errors are kept this many times too large, so that their squares do not round to 0. */
#define BQ27X10_SCALE	16

static const struct {
	s32 least;
	s32 most;
} bq27x10_range[BQ27X10_UNKNOWNS] = {
	[BQ27X10_DEPTH] = { FX_MILLI(-200), FX_MILLI(1200) },
	[BQ27X10_WEAR] = { FX_MILLI(200), FX_MILLI(8000) },
	[BQ27X10_OHMS] = { FX_MILLI(100), FX_MILLI(12000) },
	[BQ27X10_MIX] = { FX_MILLI(-600), FX_MILLI(900) },
	[BQ27X10_BIAS] = { FX_MILLI(-500), FX_MILLI(500) },
};

static void bq27x10_set(struct bq27x10_filter *filter, enum bq27x10_unknown which, s64 value)
{
	filter->val[which] = fx_clamp(value, bq27x10_range[which].least, bq27x10_range[which].most);
}

static s64 bq27x10_variance(s64 error)
{
	return fx_square(BQ27X10_SCALE * error);
}

s64 bq27x10_filter_error(const struct bq27x10_filter *filter, enum bq27x10_unknown which)
{
	return fx_sqrt(filter->cov[which][which]) / BQ27X10_SCALE;
}

static void bq27x10_add_cov(struct bq27x10_filter *filter, unsigned int i, unsigned int j, s64 more)
{
	filter->cov[i][j] = fx_clamp(filter->cov[i][j] + more, i == j ? 0 : -FX_MAX, FX_MAX);
	filter->cov[j][i] = filter->cov[i][j];
}

/* Forgets all about one unknown but @value, which may be off by @error. */
static void bq27x10_restart(struct bq27x10_filter *filter, enum bq27x10_unknown which, s64 value,
			    s64 error)
{
	unsigned int i;

	for (i = 0; i < BQ27X10_UNKNOWNS; i++)
		bq27x10_add_cov(filter, which, i, -(s64)filter->cov[which][i]);
	bq27x10_add_cov(filter, which, which, bq27x10_variance(error));
	bq27x10_set(filter, which, value);
}

static s64 bq27x10_curve_error(const struct bq27x10_forecast *fc)
{
	return fx_towards(BQ27X10_GUESSED_CURVE_ERROR, BQ27X10_FITTED_CURVE_ERROR,
			  fc->learned.trust);
}

/* Where the charge since full was not counted, it goes by the depth. */
static void bq27x10_settle_drawn(struct bq27x10_forecast *fc)
{
	struct bq27x10_filter *const filter = &fc->filter;

	if (!filter->counted)
		filter->drawn = fx_max(fx_div(filter->val[BQ27X10_DEPTH] -
					      bq27x10_full_depth(&fc->learned),
					      filter->val[BQ27X10_WEAR]), 0);
}

void bq27x10_filter_init(struct bq27x10_forecast *fc)
{
	const struct bq27x10_learned *const learned = &fc->learned;
	struct bq27x10_filter *const filter = &fc->filter;

	*filter = (struct bq27x10_filter) { };
	bq27x10_restart(filter, BQ27X10_WEAR, learned->wear, learned->wear_error);
	bq27x10_restart(filter, BQ27X10_OHMS, learned->ohms, learned->ohms_error);
	bq27x10_restart(filter, BQ27X10_MIX, 0, learned->mix_error);
}

void bq27x10_filter_curve(const struct bq27x10_forecast *fc, const struct bq27x10_filter *filter,
			  struct bq27x10_curve *curve)
{
	*curve = fc->learned.curve;
	bq27x10_curve_add(curve, &bq27x10_nickel_less_cobalt, filter->val[BQ27X10_MIX]);
}

void bq27x10_filter_place(struct bq27x10_forecast *fc, s64 depth, s64 error)
{
	bq27x10_restart(&fc->filter, BQ27X10_DEPTH, depth, error);
	bq27x10_restart(&fc->filter, BQ27X10_BIAS, 0, bq27x10_curve_error(fc));
	fc->filter.offset = 0;
	fc->filter.counted = false;
	bq27x10_settle_drawn(fc);
}

/* The depth moves by @charge, and takes on that much of the capacity's error. */
static void bq27x10_draw(struct bq27x10_filter *filter, s64 charge)
{
	const s64 deeper = fx_mul(charge, filter->val[BQ27X10_WEAR]);
	const s32 *const wear_cov = filter->cov[BQ27X10_WEAR];
	unsigned int i;

	for (i = 0; i < BQ27X10_UNKNOWNS; i++)
		bq27x10_add_cov(filter, BQ27X10_DEPTH, i, fx_mul(deeper, wear_cov[i]));
	bq27x10_add_cov(filter, BQ27X10_DEPTH, BQ27X10_DEPTH,
			fx_mul(deeper, wear_cov[BQ27X10_DEPTH]));
	bq27x10_set(filter, BQ27X10_DEPTH, filter->val[BQ27X10_DEPTH] + deeper);
	filter->drawn = fx_clamp(filter->drawn + charge, 0, 8 * FX_ONE);
}

void bq27x10_filter_place_drawn(struct bq27x10_forecast *fc, s64 drawn)
{
	bq27x10_filter_place(fc, bq27x10_full_depth(&fc->learned), BQ27X10_FULL_ERROR);
	bq27x10_draw(&fc->filter, drawn);
	fc->filter.counted = true;
}

void bq27x10_filter_read_depth(struct bq27x10_forecast *fc, const struct bq27x10_look *look)
{
	struct bq27x10_curve curve;
	s64 depth;

	bq27x10_filter_curve(fc, &fc->filter, &curve);
	depth = bq27x10_depth_at(&curve, &look->stress, look->volts, fc->filter.val[BQ27X10_OHMS]);
	bq27x10_filter_place(fc, fx_clamp(depth, 0, FX_ONE), BQ27X10_READ_ERROR);
}

void bq27x10_filter_count(struct bq27x10_forecast *fc, const struct bq27x10_look *look)
{
	struct bq27x10_filter *const filter = &fc->filter;
	const s64 moved = fx_abs(look->charge);
	const s64 kept = FX_ONE - fx_settle(moved, BQ27X10_BIAS_REACH);
	const s64 bias_error = bq27x10_curve_error(fc) +
			       fx_mul(BQ27X10_BIAS_OF_DROP, fx_abs(look->stress.drop));
	unsigned int i;
	s64 lacking;

	bq27x10_draw(filter, look->charge);
	bq27x10_add_cov(filter, BQ27X10_DEPTH, BQ27X10_DEPTH,
			look->blind ? bq27x10_variance(BQ27X10_READ_ERROR) :
			fx_mul(moved, bq27x10_variance(BQ27X10_DEPTH_DRIFT)));
	if (filter->cov[BQ27X10_OHMS][BQ27X10_OHMS] < bq27x10_variance(BQ27X10_GUESSED_OHMS_ERROR))
		bq27x10_add_cov(filter, BQ27X10_OHMS, BQ27X10_OHMS,
				fx_mul(moved, bq27x10_variance(BQ27X10_OHMS_DRIFT)));

	filter->val[BQ27X10_BIAS] = fx_mul(filter->val[BQ27X10_BIAS], kept);
	for (i = 0; i < BQ27X10_BIAS; i++)
		bq27x10_add_cov(filter, BQ27X10_BIAS, i,
				fx_mul(filter->cov[BQ27X10_BIAS][i], kept - FX_ONE));
	lacking = bq27x10_variance(bias_error) - filter->cov[BQ27X10_BIAS][BQ27X10_BIAS];
	bq27x10_add_cov(filter, BQ27X10_BIAS, BQ27X10_BIAS,
			fx_mul(lacking, FX_ONE - fx_square(kept)));

	filter->counted &= !look->charging && !look->blind;
	bq27x10_settle_drawn(fc);
}

/*
 * Takes in a measurement that is @miss above what was expected, moves by @slope
 * with each unknown, has an error of @noise, and counts as @weight of a sample.
 */
static void bq27x10_correct(struct bq27x10_filter *filter, const s64 slope[BQ27X10_UNKNOWNS],
			    s64 miss, s64 noise, s64 weight)
{
	s64 spread[BQ27X10_UNKNOWNS] = { };
	s64 total = bq27x10_variance(noise);
	unsigned int i, j;

	for (i = 0; i < BQ27X10_UNKNOWNS; i++) {
		for (j = 0; j < BQ27X10_UNKNOWNS; j++)
			spread[i] += fx_mul(filter->cov[i][j], slope[j]);
		total += fx_mul(fx_mul(spread[i], weight), slope[i]);
	}
	if (total <= 0 || total >= FX_MAX)
		return;

	for (i = 0; i < BQ27X10_UNKNOWNS; i++) {
		const s64 gain = fx_div(fx_mul(spread[i], weight), total);
		s64 change = fx_clamp(fx_mul(gain, miss), -FX_ONE / 2, FX_ONE);

		if (i == BQ27X10_WEAR || i == BQ27X10_OHMS)
			change = fx_mul(change, filter->val[i]);
		bq27x10_set(filter, i, filter->val[i] + change);
		for (j = 0; j <= i; j++)
			bq27x10_add_cov(filter, i, j, -fx_mul(gain, spread[j]));
	}
}

/* A curve cannot be this far off, so the capacity is not what it was taken for. */
static void bq27x10_reconsider(struct bq27x10_forecast *fc, s64 drop, s64 weight)
{
	struct bq27x10_filter *const filter = &fc->filter;
	const s64 usual = bq27x10_curve_error(fc) + fx_mul(BQ27X10_BIAS_OF_DROP, drop);
	const s64 excess = fx_div(fx_abs(filter->offset), usual) - BQ27X10_SURPRISE;
	const s64 depth = filter->val[BQ27X10_DEPTH];
	s64 more;

	if (excess <= 0 ||
	    filter->cov[BQ27X10_WEAR][BQ27X10_WEAR] > bq27x10_variance(BQ27X10_GUESSED_WEAR_ERROR))
		return;

	more = fx_mul(bq27x10_variance(fx_mul(BQ27X10_SURPRISE_DRIFT, fx_min(excess, 4 * FX_ONE))),
		      weight);
	bq27x10_add_cov(filter, BQ27X10_WEAR, BQ27X10_WEAR, more);
	bq27x10_add_cov(filter, BQ27X10_WEAR, BQ27X10_DEPTH, fx_mul(more, depth));
	bq27x10_add_cov(filter, BQ27X10_DEPTH, BQ27X10_DEPTH, fx_mul(more, fx_square(depth)));
}

void bq27x10_filter_observe(struct bq27x10_forecast *fc, const struct bq27x10_look *look)
{
	struct bq27x10_filter *const filter = &fc->filter;
	const s64 depth = filter->val[BQ27X10_DEPTH], ohms = filter->val[BQ27X10_OHMS];
	const s64 reach = FX_MILLI(8) + bq27x10_filter_error(filter, BQ27X10_DEPTH);
	const s64 weight = fx_min(fx_div(fx_abs(look->charge), BQ27X10_SAMPLE_CHARGE) +
				  fx_div(look->elapsed_ms, BQ27X10_SAMPLE_MS), FX_ONE);
	struct bq27x10_load load = fc->meter.load;
	s64 slope[BQ27X10_UNKNOWNS] = { [BQ27X10_BIAS] = FX_ONE };
	struct bq27x10_stress calm;
	struct bq27x10_curve curve;
	s64 miss, drop, noise;

	/* VOLT is an instant and AI a mean, so under pulses only a slower mean gives slopes. */
	load.now = load.recent;
	calm = bq27x10_stress(&fc->model, &load);
	bq27x10_filter_curve(fc, filter, &curve);
	slope[BQ27X10_DEPTH] = fx_div(bq27x10_voltage(&curve, &calm, depth + reach, ohms) -
				      bq27x10_voltage(&curve, &calm, depth - reach, ohms),
				      2 * reach);
	slope[BQ27X10_OHMS] = 8 * (bq27x10_voltage(&curve, &calm, depth, ohms + ohms / 16) -
				   bq27x10_voltage(&curve, &calm, depth, ohms - ohms / 16));
	slope[BQ27X10_MIX] = bq27x10_curve_at(&bq27x10_nickel_less_cobalt,
					      bq27x10_surface(&calm, depth, ohms));

	miss = look->volts - bq27x10_voltage(&curve, &look->stress, depth, ohms);
	drop = fx_abs(fx_mul(calm.drop, ohms));
	noise = BQ27X10_NOISE + fx_mul(BQ27X10_NOISE_OF_DROP, drop) +
		fx_mul(BQ27X10_NOISE_OF_STEP, fx_abs(look->step)) +
		fx_mul(BQ27X10_NOISE_OF_SWING, fx_mul(fx_abs(look->stress.drop - calm.drop),
						      ohms)) +
		fx_mul(BQ27X10_NOISE_OF_REST,
		       fx_mul(fx_mul(calm.drop_at_1c, ohms), fx_abs(load.past - load.recent)));

	bq27x10_reconsider(fc, drop, weight);
	bq27x10_correct(filter, slope, miss - filter->val[BQ27X10_BIAS], noise, weight);
	bq27x10_settle_drawn(fc);

	bq27x10_filter_curve(fc, filter, &curve);
	miss = look->volts - bq27x10_voltage(&curve, &look->stress, filter->val[BQ27X10_DEPTH],
					     filter->val[BQ27X10_OHMS]);
	filter->offset = fx_towards(filter->offset, fx_clamp(miss, -FX_ONE, FX_ONE),
				    fx_settle(look->elapsed_ms, BQ27X10_OFFSET_MS));
}

/* Goes on from what has just been learned, which may be less than the filter believed. */
void bq27x10_filter_adopt(struct bq27x10_forecast *fc)
{
	const struct bq27x10_filter old = fc->filter;
	const s64 error = bq27x10_filter_error(&old, BQ27X10_DEPTH);

	bq27x10_filter_init(fc);
	if (old.counted)
		bq27x10_filter_place_drawn(fc, old.drawn);
	else
		bq27x10_filter_place(fc, old.val[BQ27X10_DEPTH], error + BQ27X10_FULL_ERROR);
}

/* The curve has grown at its top. */
void bq27x10_filter_stretch(struct bq27x10_forecast *fc, s64 growth, s64 wear)
{
	struct bq27x10_filter *const filter = &fc->filter;

	bq27x10_set(filter, BQ27X10_WEAR, fx_mul(filter->val[BQ27X10_WEAR], wear));
	bq27x10_filter_place(fc, FX_ONE - fx_div(FX_ONE - filter->val[BQ27X10_DEPTH], growth),
			     BQ27X10_READ_ERROR);
}
