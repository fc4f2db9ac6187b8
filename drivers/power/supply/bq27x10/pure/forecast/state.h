/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the parts of the forecast remember, in the units of voltage.h. */
#ifndef BQ27X10_FORECAST_STATE_H
#define BQ27X10_FORECAST_STATE_H

#include "voltage.h"

#define BQ27X10_TRACE_POINTS	64

/**
 * struct bq27x10_meter - the gauge's last registers, and the load that they add up to
 * @load: what the cell is going through
 * @volts: VOLT
 * @swing: by how much the current has lately changed from look to look
 * @unrest: the sum of those changes over a much longer time
 * @peak: the most current in that time
 * @owed: the charge that AI has shown and NAC has not
 * @taper_volts: the voltage while the charge was about to end, else 0
 * @counts: in the model's capacity
 * @charging_ms: for how long the current has flowed in
 * @calm_ms: for how long it has been steady
 * @ai: AI, positive on discharge
 * @nac: NAC
 * @lmd: LMD
 * @flags: FLAGS
 * @lost: NAC's next change means nothing
 * @racing: NAC's last change was faster than the gauge can count
 */
struct bq27x10_meter {
	struct bq27x10_load load;
	s64 volts;
	s64 swing;
	s64 unrest;
	s64 peak;
	s64 owed;
	s64 taper_volts;
	u32 counts;
	u32 charging_ms;
	u32 calm_ms;
	s32 ai;
	u16 nac;
	u16 lmd;
	u8 flags;
	bool lost;
	bool racing;
};

enum bq27x10_unknown {
	BQ27X10_DEPTH,	/* of discharge, in this cell's own capacities */
	BQ27X10_WEAR,	/* the model's capacity over this cell's */
	BQ27X10_OHMS,	/* this cell's resistance over the model's */
	BQ27X10_MIX,	/* how much more nickel it has than its curve shows */
	BQ27X10_BIAS,	/* the curve's error at this depth */
	BQ27X10_UNKNOWNS
};

/**
 * struct bq27x10_filter - a Kalman filter's belief about the cell
 * @val: each &enum bq27x10_unknown
 * @cov: their covariance, scaled; that of wear and of ohms is relative
 * @drawn: the charge since full
 * @offset: by how much the voltage has lately been above the model's
 * @counted: @drawn was counted all the way, and is not just the depth
 */
struct bq27x10_filter {
	s32 val[BQ27X10_UNKNOWNS];
	s32 cov[BQ27X10_UNKNOWNS][BQ27X10_UNKNOWNS];
	s32 drawn;
	s32 offset;
	bool counted;
};

enum bq27x10_peak {
	BQ27X10_BRIEF,		/* by one reading of the voltage */
	BQ27X10_LASTING,	/* by three in a row, which span 5 s */
	BQ27X10_HEAVY,		/* by the model, for a reading of AI */
	BQ27X10_PEAKS
};

/**
 * struct bq27x10_peaks - what the load's peaks have lately done to the voltage
 * @deepest: each &enum bq27x10_peak's dip under the mean load's voltage, in drops at 1C
 * @dips: those of the last readings, the latest first
 * @volts: the last readings
 * @lowest: the lowest voltage that lasted
 * @nearest: the lowest, however brief
 * @reading_ms: the time since the last reading
 */
struct bq27x10_peaks {
	s32 deepest[BQ27X10_PEAKS];
	s32 dips[2];
	s32 volts[2];
	s64 lowest;
	s64 nearest;
	u32 reading_ms;
};

/**
 * struct bq27x10_demand - the load to expect
 * @mean: its mean
 * @left: the charge that the cell can still give to it
 * @mean_volts: the mean voltage of a whole discharge
 * @seen_ms: how much use @mean stands on
 */
struct bq27x10_demand {
	s64 mean;
	s64 left;
	s64 mean_volts;
	u32 seen_ms;
};

/* For how long, and how many looks, something has been so. */
struct bq27x10_spell {
	u32 ms;
	u8 looks;
};

/**
 * struct bq27x10_doubt - signs that the count cannot be true
 * @misfit: the voltage does not go with the depth
 * @alive: a cell that shows empty carries its load with ease
 * @spent: the voltage is under the cut-off
 */
struct bq27x10_doubt {
	struct bq27x10_spell misfit;
	struct bq27x10_spell alive;
	struct bq27x10_spell spent;
};

/**
 * struct bq27x10_shown - the percentage, as a share of 1
 * @share: what users see; it follows @smooth in small steps
 * @smooth: the forecast, with its corrections spread out
 * @returned: charge that flowed back in and has not been shown; not positive
 */
struct bq27x10_shown {
	s64 share;
	s64 smooth;
	s64 returned;
};

/**
 * struct bq27x10_learned - what past discharges have taught
 * @curve: the voltage at rest
 * @wear: as in &enum bq27x10_unknown
 * @ohms: likewise
 * @wear_error: how far @wear may be off, relatively
 * @ohms_error: and @ohms
 * @mix_error: and the curve's chemistry
 * @trust: 0 for a curve that is a guess, 1 for one that is this cell's
 * @celsius: the usual temperature
 * @charge_volts: at which the last charge ended
 * @discharges: how many
 * @odd: the next is believed, however unlike the others: the last was so too, or there is none
 */
struct bq27x10_learned {
	struct bq27x10_curve curve;
	s32 wear;
	s32 ohms;
	s32 wear_error;
	s32 ohms_error;
	s32 mix_error;
	s32 trust;
	s32 celsius;
	s32 charge_volts;
	s32 discharges;
	s32 odd;
};

/* Means over a short stretch of a discharge. The last four are those of &struct bq27x10_stress. */
struct bq27x10_point {
	s32 charge;
	s32 volts;
	s32 shrink;
	s32 lag;
	s32 drop;
	s32 rise;
};

/**
 * struct bq27x10_trace - the discharge so far, to learn the curve from once its depth is known
 * @points: in order; the one at @count is being filled
 * @count: how many are whole
 * @charge: drawn since the first, less what came back
 * @filled: the charge that has gone into the open point
 * @span: the charge that has gone into all
 * @celsius: their mean temperature
 */
struct bq27x10_trace {
	struct bq27x10_point points[BQ27X10_TRACE_POINTS];
	unsigned int count;
	s64 charge;
	s64 filled;
	s64 span;
	s64 celsius;
};

/* Where the cell stood at one NAC, so that a reboot can go on from there. */
struct bq27x10_place {
	s32 nac;
	s32 depth;
	s32 drawn;
	s32 counted;
	s32 share;
	s32 mean;
	s32 peaks[BQ27X10_PEAKS];
	s32 seen_ms;
};

/**
 * struct bq27x10_mark - how things stood when charge last moved, which is what is saved
 * @place: its NAC is negative if there is none
 * @filter: the belief then
 * @started: the forecast has had a look, and went on from @place or made it
 */
struct bq27x10_mark {
	struct bq27x10_place place;
	struct bq27x10_filter filter;
	bool started;
};

#endif
