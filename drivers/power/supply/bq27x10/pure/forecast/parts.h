/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The calls between the parts of the forecast. Each changes only the state of its own name. */
#ifndef BQ27X10_PARTS_H
#define BQ27X10_PARTS_H

#include "forecast.h"
#include "tuning.h"

#define BQ27X10_HOUR_MS		3600000

/* The gauge renews AI this often, and VOLT twice as often. */
#define BQ27X10_LOOK_MS		5120

/* A motor does not brake for longer. */
#define BQ27X10_BRAKING_MS	45000

/* A longer time between looks is a suspend or an outage. */
#define BQ27X10_GAP_MS		400000

/**
 * struct bq27x10_look - one snapshot, in the units of voltage.h
 * @stress: what the load does to the cell
 * @volts: the voltage
 * @step: its change since the last look
 * @charge: drawn since then
 * @mean: the mean current since then
 * @cutoff: the voltage at which the product is empty
 * @full_volts: the charger's voltage, if a charge is at its end; else 0
 * @elapsed_ms: the time since the last look
 * @blind: charge may have moved that is not in @charge
 * @recounted: NAC has jumped
 * @charging: the current has flowed in for longer than a motor brakes
 * @full: the gauge says that a charge has ended, and that little has been drawn since
 * @unfinished: if the gauge says so, it is wrong, and @full is false
 * @tripped: the gauge has just set EDVF
 */
struct bq27x10_look {
	struct bq27x10_stress stress;
	s64 volts;
	s64 step;
	s64 charge;
	s64 mean;
	s64 cutoff;
	s64 full_volts;
	u32 elapsed_ms;
	bool blind;
	bool recounted;
	bool charging;
	bool full;
	bool unfinished;
	bool tripped;
};

static inline s64 bq27x10_hours(u32 ms)
{
	return fx_div(ms, BQ27X10_HOUR_MS);
}

static inline u32 bq27x10_add_ms(u32 ms, u32 more_ms)
{
	return bq27x10_at_most((u64)ms + more_ms, 100 * BQ27X10_HOUR_MS);
}

/* The load has had many peaks, and not just one. */
static inline bool bq27x10_restless(const struct bq27x10_meter *meter)
{
	return meter->unrest > 5 * meter->peak;
}

/* generic.c */
extern const struct bq27x10_curve bq27x10_nickel_less_cobalt;
void bq27x10_model_firmware(struct bq27x10_model *model, const struct bq27x10_cell *cell,
			    u32 counts);
/* Fits @curve to a charger that goes @volts higher. Returns the capacity's growth. */
s64 bq27x10_curve_stretch(struct bq27x10_curve *curve, s64 volts);

/* meter.c */
void bq27x10_meter_init(struct bq27x10_forecast *fc);
struct bq27x10_look bq27x10_meter_read(struct bq27x10_forecast *fc,
				       const struct bq27x10_regs *regs, u32 elapsed_ms);
s64 bq27x10_taper(const struct bq27x10_forecast *fc);
s64 bq27x10_last_inflow(const struct bq27x10_forecast *fc);

/* filter.c */
void bq27x10_filter_init(struct bq27x10_forecast *fc);
void bq27x10_filter_curve(const struct bq27x10_forecast *fc, const struct bq27x10_filter *filter,
			  struct bq27x10_curve *curve);
s64 bq27x10_filter_error(const struct bq27x10_filter *filter, enum bq27x10_unknown which);
void bq27x10_filter_place(struct bq27x10_forecast *fc, s64 depth, s64 error);
void bq27x10_filter_place_drawn(struct bq27x10_forecast *fc, s64 drawn);
void bq27x10_filter_read_depth(struct bq27x10_forecast *fc, const struct bq27x10_look *look);
void bq27x10_filter_count(struct bq27x10_forecast *fc, const struct bq27x10_look *look);
void bq27x10_filter_observe(struct bq27x10_forecast *fc, const struct bq27x10_look *look);
void bq27x10_filter_adopt(struct bq27x10_forecast *fc);
void bq27x10_filter_stretch(struct bq27x10_forecast *fc, s64 growth, s64 wear);

/* peaks.c */
void bq27x10_peaks_init(struct bq27x10_forecast *fc, const struct bq27x10_place *place);
void bq27x10_peaks_forget_voltage(struct bq27x10_forecast *fc, const struct bq27x10_look *look);
void bq27x10_peaks_update(struct bq27x10_forecast *fc, const struct bq27x10_look *look,
			  const struct bq27x10_curve *curve, bool in_use);
s64 bq27x10_expected_dip(const struct bq27x10_peaks *peaks);

/* demand.c */
void bq27x10_demand_init(struct bq27x10_forecast *fc, const struct bq27x10_place *place);
void bq27x10_demand_update(struct bq27x10_forecast *fc, const struct bq27x10_look *look);
void bq27x10_demand_restart(struct bq27x10_forecast *fc);

/* doubt.c */
enum bq27x10_finding {
	BQ27X10_SOUND,
	BQ27X10_SUSPECT,	/* the voltage does not fit, but it may be a glitch */
	BQ27X10_MISCOUNTED,
	BQ27X10_ALIVE,
	BQ27X10_SPENT,
};

bool bq27x10_misfit(const struct bq27x10_forecast *fc, const struct bq27x10_look *look);
enum bq27x10_finding bq27x10_doubt_update(struct bq27x10_forecast *fc,
					  const struct bq27x10_look *look);

/* shown.c */
s64 bq27x10_true_share(const struct bq27x10_forecast *fc);
void bq27x10_shown_set(struct bq27x10_forecast *fc, s64 share);
bool bq27x10_shown_spend(struct bq27x10_forecast *fc);
void bq27x10_shown_update(struct bq27x10_forecast *fc, const struct bq27x10_look *look);
void bq27x10_shown_report(struct bq27x10_forecast *fc, const struct bq27x10_look *look);

/* trace.c */
void bq27x10_trace_clear(struct bq27x10_forecast *fc);
void bq27x10_trace_count(struct bq27x10_forecast *fc, const struct bq27x10_look *look);
void bq27x10_trace_add(struct bq27x10_forecast *fc, const struct bq27x10_look *look);
void bq27x10_trace_bend(const struct bq27x10_forecast *fc, const struct bq27x10_filter *filter,
			s64 wear, s64 gain, struct bq27x10_curve *curve);

/* learned.c */
void bq27x10_learned_init(struct bq27x10_forecast *fc);
s64 bq27x10_full_depth(const struct bq27x10_learned *learned);
bool bq27x10_lesson(const struct bq27x10_forecast *fc, const struct bq27x10_filter *filter,
		    struct bq27x10_learned *learned);
void bq27x10_learn_discharge(struct bq27x10_forecast *fc);
void bq27x10_learn_charger(struct bq27x10_forecast *fc, const struct bq27x10_look *look);
void bq27x10_learn_gauge(struct bq27x10_forecast *fc, s64 capacity);

/* mark.c */
void bq27x10_mark_update(struct bq27x10_forecast *fc);

#endif
