/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The forecast of the charge that is left. Documentation/forecast.rst says how it works. */
#ifndef BQ27X10_FORECAST_H
#define BQ27X10_FORECAST_H

#include "../estimate.h"
#include "state.h"

/**
 * struct bq27x10_setup - what the forecast is told; voltages are at the gauge's pin
 * @chip: the gauge
 * @cell: the firmware's tables and resistance, or NULL; read only at the start
 * @sense_uohm: the sense resistor, not 0
 * @pack_id: any number that tells this pack from others
 * @design_uah: the design capacity
 * @charge_mv: the charger's voltage, or 0 if it is not known
 * @taper: the current at which a charge ends, in counts
 * @taper_mv: the voltage above which the gauge then calls the cell full
 * @cutoff_mv: where the product is empty; it may be changed at any time
 */
struct bq27x10_setup {
	const struct bq27x10_chip *chip;
	const struct bq27x10_cell *cell;
	u32 sense_uohm;
	u32 pack_id;
	u32 design_uah;
	u16 charge_mv;
	u16 taper;
	u16 taper_mv;
	u16 cutoff_mv;
};

enum bq27x10_source {
	BQ27X10_SOURCE_GENERIC,
	BQ27X10_SOURCE_FIRMWARE,
	BQ27X10_SOURCE_FITTED,
};

/**
 * struct bq27x10_result - what the last update found; nothing passes INT_MAX
 * @charge_now_uah: what can still be drawn at the expected load
 * @charge_full_uah: that, and what has been drawn since full
 * @time_to_empty_now_s: at the present load; 0 on charge
 * @time_to_empty_avg_s: at the expected load; 0 on charge
 * @time_to_full_s: to the end of the taper; 0 unless charging
 * @pace_ms: when to look again
 * @mean_mv: the mean voltage of a discharge, which makes a charge an energy
 * @capacity: the percentage
 * @resting: the next look may be left out if the voltage and the flags are as they were
 * @unfinished: the cell is not full, whatever the gauge says
 * @overruled: the voltage overruled the count, so the percentage may have jumped
 */
struct bq27x10_result {
	u32 charge_now_uah;
	u32 charge_full_uah;
	u32 time_to_empty_now_s;
	u32 time_to_empty_avg_s;
	u32 time_to_full_s;
	u32 pace_ms;
	u16 mean_mv;
	u8 capacity;
	bool resting;
	bool unfinished;
	bool overruled;
};

/**
 * struct bq27x10_health - what has been learned, for people
 * @capacity_uah: from full to 3 V, at C/5 and 25 degC
 * @resistance_uohm: of the half-full cell, under a steady 1C at 25 degC
 * @new_resistance_uohm: the same of the model, which stands for a new cell
 * @discharges: how many it has learned from
 */
struct bq27x10_health {
	u32 capacity_uah;
	u32 resistance_uohm;
	u32 new_resistance_uohm;
	u32 discharges;
};

/* Callers may read the first four. The others each belong to the file of that name. */
struct bq27x10_forecast {
	struct bq27x10_setup setup;
	enum bq27x10_source source;
	struct bq27x10_model model;
	struct bq27x10_result result;

	struct bq27x10_meter meter;
	struct bq27x10_filter filter;
	struct bq27x10_peaks peaks;
	struct bq27x10_demand demand;
	struct bq27x10_doubt doubt;
	struct bq27x10_shown shown;
	struct bq27x10_learned learned;
	struct bq27x10_trace trace;
	struct bq27x10_mark mark;
};

/* Starts afresh. @fitted has no fault, or is NULL for the firmware's model or the generic one. */
void bq27x10_forecast_init(struct bq27x10_forecast *fc, const struct bq27x10_setup *setup,
			   const struct bq27x10_model *fitted);

/* Takes in a snapshot. @elapsed_ms since the last may be 0, and includes any suspend. */
void bq27x10_forecast_update(struct bq27x10_forecast *fc, const struct bq27x10_regs *regs,
			     u32 elapsed_ms);

/* NAC's next change is no charge: the gauge was reset, out of reach or written to. */
void bq27x10_forecast_lose_count(struct bq27x10_forecast *fc);

struct bq27x10_health bq27x10_forecast_health(const struct bq27x10_forecast *fc);

/* As bq27x10_model_parse() and bq27x10_model_print(). The next update shows a parsed line. */
const char *bq27x10_learned_parse(struct bq27x10_forecast *fc, const char *line, size_t length);
size_t bq27x10_learned_print(const struct bq27x10_forecast *fc, char line[BQ27X10_LINE_SIZE]);

#endif
