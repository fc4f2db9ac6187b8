// SPDX-License-Identifier: GPL-2.0-or-later
/* The model's equations. Documentation/forecast.rst has them on paper. */

#include "tuning.h"
#include "voltage.h"

#define BQ27X10_LEAST_DEPTH	FX_MILLI(-250)
#define BQ27X10_MOST_DEPTH	FX_MILLI(1250)

/* Dense at the knee, where the forecast is decided. */
const s32 bq27x10_knots[BQ27X10_KNOTS] = {
	FX_MILLI(0), FX_MILLI(25), FX_MILLI(70), FX_MILLI(140), FX_MILLI(220),
	FX_MILLI(300), FX_MILLI(380), FX_MILLI(460), FX_MILLI(540), FX_MILLI(620),
	FX_MILLI(700), FX_MILLI(770), FX_MILLI(830), FX_MILLI(880), FX_MILLI(920),
	FX_MILLI(950), FX_MILLI(975), FX_MILLI(1000), FX_MILLI(1025), FX_MILLI(1070),
};

void bq27x10_model_curve(const struct bq27x10_model *model, struct bq27x10_curve *curve)
{
	unsigned int i;

	for (i = 0; i < BQ27X10_KNOTS; i++)
		curve->volts[i] = fx_div(model->val[BQ27X10_CURVE + i], BQ27X10_CURVE_PER_VOLT);
}

void bq27x10_model_set_curve(struct bq27x10_model *model, struct bq27x10_curve *curve)
{
	unsigned int i;

	bq27x10_curve_tidy(curve);
	for (i = 0; i < BQ27X10_KNOTS; i++)
		model->val[BQ27X10_CURVE + i] = fx_scale(curve->volts[i], BQ27X10_CURVE_PER_VOLT);
}

void bq27x10_curve_tidy(struct bq27x10_curve *curve)
{
	const s64 least_fall = FX_ONE / 5000;
	s64 most = 5 * FX_ONE;
	unsigned int i;

	for (i = 0; i < BQ27X10_KNOTS; i++) {
		curve->volts[i] = fx_clamp(curve->volts[i], (BQ27X10_KNOTS - i) * least_fall, most);
		most = curve->volts[i] - least_fall;
	}
}

void bq27x10_curve_add(struct bq27x10_curve *curve, const struct bq27x10_curve *change, s64 times)
{
	unsigned int i;

	for (i = 0; i < BQ27X10_KNOTS; i++)
		curve->volts[i] = fx_clamp(curve->volts[i] + fx_mul(change->volts[i], times), 0,
					   FX_MAX);
	bq27x10_curve_tidy(curve);
}

unsigned int bq27x10_find_knot(s64 depth, s64 *share)
{
	unsigned int i = depth < bq27x10_knots[BQ27X10_KNOTS / 2] ? 0 : BQ27X10_KNOTS / 2;

	while (i < BQ27X10_KNOTS - 2 && depth >= bq27x10_knots[i + 1])
		i++;
	*share = fx_div(depth - bq27x10_knots[i], bq27x10_knots[i + 1] - bq27x10_knots[i]);

	return i;
}

s64 bq27x10_curve_at(const struct bq27x10_curve *curve, s64 depth)
{
	s64 share;
	const s32 *volts = &curve->volts[bq27x10_find_knot(depth, &share)];

	return volts[0] + fx_mul((s64)volts[1] - volts[0], share);
}

s64 bq27x10_curve_depth(const struct bq27x10_curve *curve, s64 volts)
{
	unsigned int i = 0;
	s64 share;

	while (i < BQ27X10_KNOTS - 2 && volts < curve->volts[i + 1])
		i++;
	share = fx_div(curve->volts[i] - volts, (s64)curve->volts[i] - curve->volts[i + 1]);

	return fx_clamp(bq27x10_knots[i] + fx_mul(bq27x10_knots[i + 1] - bq27x10_knots[i], share),
			BQ27X10_LEAST_DEPTH, BQ27X10_MOST_DEPTH);
}

/* A term that a model holds in thousandths. */
static s64 bq27x10_term(const struct bq27x10_model *model, unsigned int index)
{
	return fx_div(model->val[index], 1000);
}

s64 bq27x10_warming(const struct bq27x10_load *load, const struct bq27x10_model *model, s64 mean,
		    s64 drop, u32 elapsed_ms)
{
	const s64 settled = fx_mul(bq27x10_term(model, BQ27X10_WARMING), fx_mul(mean, drop));

	return fx_mul(fx_clamp(settled, 0, 60 * FX_ONE) - load->warmth,
		      fx_settle(elapsed_ms, BQ27X10_WARMING_MS));
}

void bq27x10_load_advance(struct bq27x10_load *load, const struct bq27x10_model *model, s64 mean,
			  s64 drop, u32 elapsed_ms)
{
	load->recent = fx_towards(load->recent, mean, fx_settle(elapsed_ms, BQ27X10_RECENT_MS));
	load->past = fx_towards(load->past, mean, fx_settle(elapsed_ms, BQ27X10_PAST_MS));
	load->warmth += bq27x10_warming(load, model, mean, drop, elapsed_ms);
}

static s64 bq27x10_quadratic(const struct bq27x10_model *model, unsigned int index, s64 cold)
{
	return fx_mul(bq27x10_term(model, index) + fx_mul(bq27x10_term(model, index + 1), cold),
		      cold);
}

/* A term in millionths at 25 degC, which the next two make grow in the cold. */
static s64 bq27x10_when_cold(const struct bq27x10_model *model, unsigned int index, s64 cold)
{
	return fx_mul(fx_div(model->val[index], 1000000),
		      fx_exp(bq27x10_quadratic(model, index + 1, cold)));
}

/* The same, with one term for the cold. */
static s64 bq27x10_when_cold_1(const struct bq27x10_model *model, unsigned int index, s64 cold)
{
	return fx_mul(fx_div(model->val[index], 1000000),
		      fx_exp(fx_mul(bq27x10_term(model, index + 1), cold)));
}

/* A cold cell's resistance falls as its current rises. */
static s64 bq27x10_bent(s64 amount, s64 bend)
{
	return fx_div(amount, fx_sqrt(FX_ONE + fx_mul(bend, fx_abs(amount))));
}

struct bq27x10_stress bq27x10_stress(const struct bq27x10_model *model,
				     const struct bq27x10_load *load)
{
	const s64 celsius = fx_clamp(load->celsius, -35 * FX_ONE, 60 * FX_ONE);
	const s64 cold = fx_div(25 * FX_ONE - celsius, 45 * FX_ONE);
	const s64 fast = bq27x10_when_cold(model, BQ27X10_FAST_DROP, cold);
	const s64 slow = bq27x10_when_cold(model, BQ27X10_SLOW_DROP, cold);
	const s64 bend = bq27x10_when_cold_1(model, BQ27X10_BEND, cold);
	const s64 shrink = FX_ONE + bq27x10_quadratic(model, BQ27X10_SHRINK_COLD, cold);

	return (struct bq27x10_stress) {
		.shrink = fx_max(shrink, FX_ONE / 2),
		.lag = fx_mul(bq27x10_when_cold(model, BQ27X10_LAG, cold), load->past),
		.drop = fx_mul(fast, bq27x10_bent(load->now, bend)) +
			fx_mul(slow, bq27x10_bent(load->recent, bend)),
		.drop_at_1c = fx_mul(fast + slow, bq27x10_bent(FX_ONE, bend)),
		.rise = bq27x10_when_cold_1(model, BQ27X10_RISE, cold),
		.knee = bq27x10_term(model, BQ27X10_KNEE),
	};
}

s64 bq27x10_growth(const struct bq27x10_stress *stress, s64 surface)
{
	const s64 second = fx_square(fx_clamp(surface, 0, FX_MILLI(1100)));
	const s64 fourth = fx_square(second);

	return FX_ONE + fx_mul(stress->rise, second) +
	       fx_mul(stress->knee, fx_mul(fx_square(fourth), fourth));
}

s64 bq27x10_voltage(const struct bq27x10_curve *curve, const struct bq27x10_stress *stress,
		    s64 depth, s64 resistance)
{
	const s64 surface = bq27x10_surface(stress, depth, resistance);
	const s64 drop = fx_mul(resistance, stress->drop);

	/* An empty cell resists giving more, not taking it. */
	return bq27x10_curve_at(curve, surface) -
	       (drop > 0 ? fx_mul(drop, bq27x10_growth(stress, surface)) : drop);
}

s64 bq27x10_depth_at(const struct bq27x10_curve *curve, const struct bq27x10_stress *stress,
		     s64 volts, s64 resistance)
{
	s64 depth = BQ27X10_LEAST_DEPTH, step = BQ27X10_MOST_DEPTH - BQ27X10_LEAST_DEPTH;

	while (step > FX_ONE / 4096) {
		step >>= 1;
		if (bq27x10_voltage(curve, stress, depth + step, resistance) > volts)
			depth += step;
	}

	return depth;
}
