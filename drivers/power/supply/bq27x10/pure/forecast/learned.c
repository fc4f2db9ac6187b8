// SPDX-License-Identifier: GPL-2.0-or-later
/* What is kept from one discharge to the next, and how little one of them may change it. */

#include "parts.h"

/* A shorter discharge teaches nothing. */
#define BQ27X10_LEAST_SPAN	FX_MILLI(100)

/* One discharge moves a known capacity by no more than this. Thrice as much is a fluke, once. */
#define BQ27X10_MOST_CHANGE	FX_MILLI(50)

/* A full cell rests this far under its charger. */
#define BQ27X10_CHARGER_LIFT	FX_MILLI(15)

/* Such a cell may have more nickel than the model, or be charged higher. */
static bool bq27x10_is_some_oxide(const struct bq27x10_forecast *fc)
{
	return fc->source == BQ27X10_SOURCE_GENERIC &&
	       fc->model.val[BQ27X10_CHARGE_VOLTAGE] >= BQ27X10_LEAST_OXIDE_MV;
}

void bq27x10_learned_init(struct bq27x10_forecast *fc)
{
	const bool fitted = fc->source == BQ27X10_SOURCE_FITTED;
	const u32 charge_mv = fc->setup.charge_mv ?: fc->model.val[BQ27X10_CHARGE_VOLTAGE];

	fc->learned = (struct bq27x10_learned) {
		.wear = FX_ONE,
		.ohms = FX_ONE,
		.wear_error = fitted ? BQ27X10_FITTED_WEAR_ERROR : BQ27X10_GUESSED_WEAR_ERROR,
		.ohms_error = fitted ? BQ27X10_FITTED_OHMS_ERROR : BQ27X10_GUESSED_OHMS_ERROR,
		.mix_error = bq27x10_is_some_oxide(fc) ? BQ27X10_NICKEL_ERROR : 0,
		.trust = fitted ? FX_ONE : fc->source == BQ27X10_SOURCE_FIRMWARE ? FX_ONE / 2 : 0,
		.celsius = 25 * FX_ONE,
		.charge_volts = fx_div(charge_mv, 1000),

		/* The cell may be far more worn than the one that was fitted. */
		.odd = fitted,
	};
	bq27x10_model_curve(&fc->model, &fc->learned.curve);
}

/* A gauge that has finished a learning cycle knows the capacity better than the label does. */
void bq27x10_learn_gauge(struct bq27x10_forecast *fc, s64 capacity)
{
	if (!fc->learned.discharges && fc->source != BQ27X10_SOURCE_FITTED)
		fc->learned.wear = fx_clamp(fx_div(FX_ONE, capacity), FX_ONE / 3, 4 * FX_ONE);
}

/* Not 0 where the charger stops short of the curve's top. */
s64 bq27x10_full_depth(const struct bq27x10_learned *learned)
{
	const s64 volts = learned->charge_volts - BQ27X10_CHARGER_LIFT;

	if (volts > learned->curve.volts[0] - FX_MILLI(30))
		return 0;

	return fx_min(bq27x10_curve_depth(&learned->curve, volts), FX_ONE / 2);
}

/* A cell that goes well past the charger's voltage is of a kind that is charged higher. */
void bq27x10_learn_charger(struct bq27x10_forecast *fc, const struct bq27x10_look *look)
{
	struct bq27x10_learned *const learned = &fc->learned;
	const s64 volts = fx_min(look->volts, look->volts - look->step);
	const s64 top = learned->curve.volts[0] + BQ27X10_CHARGER_LIFT;
	s64 growth, wear;

	if (look->full_volts && fc->shown.share == FX_ONE)
		learned->charge_volts = fx_max(learned->charge_volts, look->full_volts);
	else if (look->full_volts)
		learned->charge_volts = look->full_volts;
	else if (look->charging && volts > learned->charge_volts + FX_MILLI(50))
		learned->charge_volts = fx_max(learned->charge_volts, top);
	if (!bq27x10_is_some_oxide(fc) || volts > FX_MILLI(4550) ||
	    volts < fx_max(fx_max(top, learned->charge_volts), FX_MILLI(4220)) + FX_MILLI(35))
		return;

	learned->charge_volts = fx_max(volts + FX_MILLI(15), FX_MILLI(4350));
	growth = bq27x10_curve_stretch(&learned->curve, learned->charge_volts - top);

	/* The label gave the whole capacity, but a discharge showed only the lower part. */
	wear = learned->discharges ? fx_div(FX_ONE, growth) : FX_ONE;
	learned->wear = fx_mul(learned->wear, wear);
	bq27x10_filter_stretch(fc, growth, wear);
	bq27x10_trace_clear(fc);
}

static s64 bq27x10_hypot(s64 a, s64 b)
{
	return fx_sqrt(fx_square(16 * a) + fx_square(16 * b)) / 16;
}

/* @from, moved by @gain towards @to, but by no more than the share @most. */
static s64 bq27x10_nudge(s64 from, s64 to, s64 most, s64 gain)
{
	const s64 factor = FX_ONE + most;

	return fx_towards(from, fx_clamp(to, fx_div(from, factor), fx_mul(from, factor)), gain);
}

/* How far @error falls to what the filter has found, and then grows with the cell's age. */
static s64 bq27x10_new_error(s64 error, s64 found, s64 gain, s64 drift, s64 most)
{
	return fx_min(bq27x10_hypot(fx_towards(error, found, gain), drift), most);
}

/* 1 for a discharge that has seen the knee, and soon next to 0 for a shallower one. */
static s64 bq27x10_deepness(s64 depth)
{
	return fx_min(fx_square(fx_square(fx_square(fx_div(depth, FX_MILLI(900))))), FX_ONE);
}

/* @wear is what the discharge has shown, and @most the share by which it may be believed. */
static void bq27x10_take_sizes(struct bq27x10_learned *learned, const struct bq27x10_filter *filter,
			       s64 wear, s64 most, s64 gain)
{
	const s64 wear_gain = fx_mul(gain, fx_towards(FX_ONE, BQ27X10_WEAR_GAIN, learned->trust));
	const s64 wear_error = bq27x10_filter_error(filter, BQ27X10_WEAR);
	const s64 ohms_error = bq27x10_filter_error(filter, BQ27X10_OHMS);

	learned->wear = bq27x10_nudge(learned->wear, wear, most, wear_gain);
	learned->ohms = bq27x10_nudge(learned->ohms, filter->val[BQ27X10_OHMS],
				      fx_max(FX_MILLI(150), 8 * (s64)learned->ohms_error), gain);
	learned->wear_error = bq27x10_new_error(learned->wear_error, wear_error, gain,
						BQ27X10_CYCLE_WEAR_DRIFT,
						BQ27X10_GUESSED_WEAR_ERROR);
	learned->ohms_error = bq27x10_new_error(learned->ohms_error, ohms_error, gain,
						BQ27X10_CYCLE_OHMS_DRIFT,
						BQ27X10_GUESSED_OHMS_ERROR);
	learned->mix_error = fx_min(bq27x10_filter_error(filter, BQ27X10_MIX), learned->mix_error);
}

/* Puts in @learned what will be known if the discharge ends as @filter has it. False: no more. */
bool bq27x10_lesson(const struct bq27x10_forecast *fc, const struct bq27x10_filter *filter,
		    struct bq27x10_learned *learned)
{
	const s64 depth = fx_clamp(filter->val[BQ27X10_DEPTH], 0, FX_MILLI(1100));
	const s64 span = fx_min(fx_mul(fc->trace.span, filter->val[BQ27X10_WEAR]), FX_ONE);
	const s64 most = fx_max(BQ27X10_MOST_CHANGE, 4 * (s64)fc->learned.wear_error);
	const s64 unusual = fx_div(fc->trace.celsius - fc->learned.celsius, 15 * FX_ONE);
	const s64 counted_wear = fx_div(depth - bq27x10_full_depth(&fc->learned), filter->drawn);
	s64 wear = filter->val[BQ27X10_WEAR], change, gain;

	*learned = fc->learned;
	if (span < BQ27X10_LEAST_SPAN)
		return false;

	/* A deep discharge that began full measures the capacity outright. */
	if (filter->counted)
		wear = fx_towards(wear, counted_wear, bq27x10_deepness(depth));

	change = fx_abs(fx_log(fx_div(wear, learned->wear)));
	learned->odd = !learned->odd && change > fx_max(most, 3 * BQ27X10_MOST_CHANGE);
	if (learned->odd)
		return true;

	/* The model is least sure at another temperature, unless it is only a guess anyway. */
	gain = fx_max(fx_exp(-fx_square(unusual)), FX_ONE - learned->trust);
	learned->celsius = fx_towards(learned->celsius, fc->trace.celsius,
				      fx_max(FX_ONE / 3, FX_ONE - learned->trust));
	learned->discharges = fx_min(learned->discharges + 1LL, FX_MAX);
	bq27x10_take_sizes(learned, filter, wear, fc->learned.odd ? FX_ONE : most, gain);

	/* Until the knee has been seen, a curve could as well be wrong as the capacity. */
	gain = fx_mul(gain, fx_towards(BQ27X10_SHALLOW_GAIN, FX_ONE, bq27x10_deepness(depth)));
	bq27x10_filter_curve(fc, filter, &learned->curve);
	bq27x10_trace_bend(fc, filter, wear,
			   fx_mul(gain, fx_towards(FX_ONE, BQ27X10_CURVE_GAIN, learned->trust)),
			   &learned->curve);
	learned->trust = fx_towards(learned->trust, FX_ONE,
				    fx_mul(fx_mul(gain, span), FX_MILLI(800)));

	return true;
}

void bq27x10_learn_discharge(struct bq27x10_forecast *fc)
{
	struct bq27x10_learned learned;

	if (!bq27x10_lesson(fc, &fc->filter, &learned))
		return;

	fc->learned = learned;
	bq27x10_filter_adopt(fc);
	bq27x10_trace_clear(fc);
}

/* Of the half-full cell, under a steady 1C of the model's capacity. */
static u32 bq27x10_resistance_uohm(const struct bq27x10_forecast *fc, s64 ohms)
{
	const struct bq27x10_load load = { FX_ONE, FX_ONE, FX_ONE, 25 * FX_ONE, 0 };
	const struct bq27x10_stress stress = bq27x10_stress(&fc->model, &load);
	const s64 drop = fx_mul(fx_mul(stress.drop, ohms), bq27x10_growth(&stress, FX_ONE / 2));
	const u64 uv = fx_scale(fx_max(drop, 0), 1000000);

	return bq27x10_at_most(div64_u64(uv * 1000000, fc->model.val[BQ27X10_CAPACITY]), FX_MAX);
}

struct bq27x10_health bq27x10_forecast_health(const struct bq27x10_forecast *fc)
{
	const struct bq27x10_load load = { FX_ONE / 5, FX_ONE / 5, FX_ONE / 5, 25 * FX_ONE, 0 };
	const struct bq27x10_stress stress = bq27x10_stress(&fc->model, &load);
	struct bq27x10_learned learned;
	s64 depth;

	bq27x10_lesson(fc, &fc->mark.filter, &learned);
	depth = bq27x10_depth_at(&learned.curve, &stress,
				 fx_min(3 * FX_ONE, learned.curve.volts[BQ27X10_EMPTY_KNOT]),
				 learned.ohms) - bq27x10_full_depth(&learned);

	return (struct bq27x10_health) {
		.capacity_uah = fx_clamp(fx_scale(fx_div(depth, learned.wear),
						  fc->model.val[BQ27X10_CAPACITY]), 0, FX_MAX),
		.resistance_uohm = bq27x10_resistance_uohm(fc, learned.ohms),
		.new_resistance_uohm = bq27x10_resistance_uohm(fc, FX_ONE),
		.discharges = learned.discharges,
	};
}
