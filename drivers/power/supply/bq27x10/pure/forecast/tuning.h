/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The settings that serve every cell, in the units of voltage.h. An error is a
 * standard deviation. "make accuracy" shows what a change to one of them does.
 */
#ifndef BQ27X10_TUNING_H
#define BQ27X10_TUNING_H

/* A model is fitted for these three, so they are part of its format. */
#define BQ27X10_RECENT_MS		30000
#define BQ27X10_PAST_MS			400000
#define BQ27X10_WARMING_MS		600000

/* How far a cell may be from a fitted model, and from one that is only a guess. */
#define BQ27X10_FITTED_WEAR_ERROR	FX_MILLI(14)
#define BQ27X10_GUESSED_WEAR_ERROR	FX_MILLI(420)
#define BQ27X10_FITTED_OHMS_ERROR	FX_MILLI(18)
#define BQ27X10_GUESSED_OHMS_ERROR	FX_MILLI(420)
#define BQ27X10_FITTED_CURVE_ERROR	FX_MILLI(15)
#define BQ27X10_GUESSED_CURVE_ERROR	FX_MILLI(37)
#define BQ27X10_NICKEL			FX_MILLI(400)
#define BQ27X10_NICKEL_ERROR		FX_MILLI(750)

/* How far the depth may be off: when full, by a gauge's count, and by one voltage. */
#define BQ27X10_FULL_ERROR		FX_MILLI(8)
#define BQ27X10_COUNTED_ERROR		FX_MILLI(60)
#define BQ27X10_READ_ERROR		FX_MILLI(100)

/* What a whole capacity of charge adds to the errors, and what a discharge's end does. */
#define BQ27X10_DEPTH_DRIFT		FX_MILLI(12)
#define BQ27X10_OHMS_DRIFT		FX_MILLI(42)
#define BQ27X10_CYCLE_WEAR_DRIFT	FX_MILLI(14)
#define BQ27X10_CYCLE_OHMS_DRIFT	FX_MILLI(30)

/* The curve's error is alike over this much charge, and grows with the drop. */
#define BQ27X10_BIAS_REACH		FX_MILLI(220)
#define BQ27X10_BIAS_OF_DROP		FX_MILLI(67)

/* The noise of a voltage: its own, and its shares of the drop, a step and a swing of the load. */
#define BQ27X10_NOISE			FX_MILLI(12)
#define BQ27X10_NOISE_OF_DROP		FX_MILLI(22)
#define BQ27X10_NOISE_OF_STEP		FX_MILLI(150)
#define BQ27X10_NOISE_OF_SWING		FX_MILLI(140)
#define BQ27X10_NOISE_OF_REST		FX_MILLI(320)

/* Looks are not independent: this much charge, or time, counts as one sample. */
#define BQ27X10_SAMPLE_CHARGE		FX_MILLI(22)
#define BQ27X10_SAMPLE_MS		900000

/* A bias of more than so many errors opens the capacity to doubt again, at this rate. */
#define BQ27X10_SURPRISE		FX_MILLI(1900)
#define BQ27X10_SURPRISE_DRIFT		FX_MILLI(18)

/* The expected load is a mean over this long, in which the last discharge counts for a little. */
#define BQ27X10_LOAD_MS			2000000
#define BQ27X10_HABIT_MS		220000

/* Peaks are forgotten over this much charge. So much of each kind is expected again. */
#define BQ27X10_PEAK_REACH		FX_MILLI(170)
#define BQ27X10_BRIEF_PEAK		FX_MILLI(460)
#define BQ27X10_LASTING_PEAK		FX_MILLI(130)
#define BQ27X10_HEAVY_PEAK		FX_MILLI(120)
#define BQ27X10_DIP_PER_SWING		FX_MILLI(1600)

/* How much one reading counts towards the nearest miss, and the volts that a capacity forgets. */
#define BQ27X10_BRIEF_LOW		FX_MILLI(400)
#define BQ27X10_NEAREST_FADE		FX_MILLI(560)

/* The most left, over what was drawn, once pulses have missed the cut-off by 0, v and v * v. */
#define BQ27X10_LAST_PULSES		FX_MILLI(3)
#define BQ27X10_LAST_PULSES_PER_VOLT	FX_MILLI(5500)
#define BQ27X10_LAST_PULSES_CURVE	FX_MILLI(13000)

/* The model's present error is a mean over this long, and holds for this much charge. */
#define BQ27X10_OFFSET_MS		110000
#define BQ27X10_OFFSET_REACH		FX_MILLI(85)

/* What is left lies between these multiples of what the lowest lasting voltage says. */
#define BQ27X10_LOWEST_MS		370000
#define BQ27X10_LEAST_LEFT		FX_MILLI(490)
#define BQ27X10_MOST_LEFT		FX_MILLI(1600)
#define BQ27X10_MOST_LEFT_PULSED	FX_MILLI(6000)
#define BQ27X10_MOST_LEFT_PER_VOLT	FX_MILLI(210)

/* Too high a percentage is worked off over this much charge, or share of what is left; too low. */
#define BQ27X10_HIGH_GLIDE		FX_MILLI(600)
#define BQ27X10_HIGH_GLIDE_SHARE	FX_MILLI(720)
#define BQ27X10_LOW_GLIDE		FX_MILLI(430)
#define BQ27X10_LOW_GLIDE_SHARE		FX_MILLI(2700)

/* The cell is empty after this long under the cut-off, or at EDVF if little was left. */
#define BQ27X10_SPENT_MS		10000
#define BQ27X10_TRIP_SHARE		FX_MILLI(30)

/* How much of one discharge's lesson is taken, and how stiff the curve is against it. */
#define BQ27X10_WEAR_GAIN		FX_MILLI(860)
#define BQ27X10_CURVE_GAIN		FX_MILLI(740)
#define BQ27X10_SHALLOW_GAIN		FX_MILLI(160)
#define BQ27X10_CURVE_STIFFNESS		FX_MILLI(90)

#endif
