/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The model's equations, in fixed point. Charge is in the model's capacities,
 * current in capacities an hour and positive on discharge, and voltage in volts.
 */
#ifndef BQ27X10_VOLTAGE_H
#define BQ27X10_VOLTAGE_H

#include "fixed.h"
#include "model.h"

/* A model holds its curve in tenths of a millivolt. */
#define BQ27X10_CURVE_PER_VOLT	10000

/* The depth at which a cell at rest has about 3 V. Its knot is the third from the end. */
#define BQ27X10_EMPTY_KNOT	(BQ27X10_KNOTS - 3)

/* The depth of each knot of a curve: 0 is full. */
extern const s32 bq27x10_knots[BQ27X10_KNOTS];

struct bq27x10_curve {
	s32 volts[BQ27X10_KNOTS];
};

/**
 * struct bq27x10_load - what a cell is going through
 * @now: the current
 * @recent: its mean over half a minute
 * @past: its mean over several minutes
 * @celsius: the temperature
 * @warmth: how much of that comes from the current
 */
struct bq27x10_load {
	s64 now;
	s64 recent;
	s64 past;
	s64 celsius;
	s64 warmth;
};

/**
 * struct bq27x10_stress - what a load does to a cell, at any depth
 * @shrink: the factor by which the cold makes a depth count for more
 * @lag: how far the electrodes' surface is drained ahead of their bulk
 * @drop: the voltage that the load costs a full cell
 * @drop_at_1c: what a steady 1C would
 * @rise: by how much the drop grows over a discharge
 * @knee: and by how much more at its end
 */
struct bq27x10_stress {
	s64 shrink;
	s64 lag;
	s64 drop;
	s64 drop_at_1c;
	s64 rise;
	s64 knee;
};

void bq27x10_model_curve(const struct bq27x10_model *model, struct bq27x10_curve *curve);
void bq27x10_model_set_curve(struct bq27x10_model *model, struct bq27x10_curve *curve);

/* Makes @curve fall all the way, within what a model may hold. */
void bq27x10_curve_tidy(struct bq27x10_curve *curve);
void bq27x10_curve_add(struct bq27x10_curve *curve, const struct bq27x10_curve *change, s64 times);

/* The knot before @depth, and in @share how far it is to the next. The ends go on straight. */
unsigned int bq27x10_find_knot(s64 depth, s64 *share);
s64 bq27x10_curve_at(const struct bq27x10_curve *curve, s64 depth);
s64 bq27x10_curve_depth(const struct bq27x10_curve *curve, s64 volts);

/* Lets @elapsed_ms pass at the current @mean, which costs the cell @drop. */
void bq27x10_load_advance(struct bq27x10_load *load, const struct bq27x10_model *model, s64 mean,
			  s64 drop, u32 elapsed_ms);

/* The degrees by which a cell has warmed, beyond @load's, after @elapsed_ms more. */
s64 bq27x10_warming(const struct bq27x10_load *load, const struct bq27x10_model *model, s64 mean,
		    s64 drop, u32 elapsed_ms);

struct bq27x10_stress bq27x10_stress(const struct bq27x10_model *model,
				     const struct bq27x10_load *load);

/* @resistance is the cell's, as a multiple of the model's. */
static inline s64 bq27x10_surface(const struct bq27x10_stress *stress, s64 depth, s64 resistance)
{
	return fx_mul(depth, stress->shrink) + fx_mul(resistance, stress->lag);
}

/* The factor by which the drop has grown at @surface. */
s64 bq27x10_growth(const struct bq27x10_stress *stress, s64 surface);

s64 bq27x10_voltage(const struct bq27x10_curve *curve, const struct bq27x10_stress *stress,
		    s64 depth, s64 resistance);

/* The depth at which the voltage is @volts. */
s64 bq27x10_depth_at(const struct bq27x10_curve *curve, const struct bq27x10_stress *stress,
		     s64 volts, s64 resistance);

#endif
