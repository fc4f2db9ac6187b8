/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A cell: an open-circuit voltage behind a resistance. In the cold, load also
 * puts part of the charge out of reach for as long as it flows.
 *
 * A plain cell answers a load at once. A dynamic one sags to the same voltage
 * over time, recovers at rest, and is warmed by its own losses.
 */
#ifndef SIM_CELL_H
#define SIM_CELL_H

#include "types.h"

enum sim_chemistry { SIM_LI_ION, SIM_PRIMARY };

#define SIM_DIFFUSION_MODES	3

/* What a dynamic cell remembers of its load. All zero once it has rested. */
struct sim_cell_history {
	int64_t double_layer_uv;
	int64_t depletion_ppb[SIM_DIFFUSION_MODES];	/* of the particles' surface */
	int64_t warming_uk;
};

struct sim_cell {
	enum sim_chemistry chemistry;
	int32_t rated_mah;
	int32_t cycles;
	int32_t temperature_mc;	/* of its surroundings */
	int64_t charge_uams;	/* a little below 0 when over-discharged */
	bool dynamic;
	struct sim_cell_history history;
};

int64_t sim_cell_full_uah(const struct sim_cell *cell);
int64_t sim_cell_charge_uah(const struct sim_cell *cell);
/* State of charge in millionths. */
int32_t sim_cell_soc_ppm(const struct sim_cell *cell);
/* Leaves the cell rested. */
void sim_cell_set_soc_ppm(struct sim_cell *cell, int32_t ppm);
int32_t sim_cell_ocv_uv(enum sim_chemistry chemistry, int32_t soc_ppm);
int32_t sim_cell_temperature_mc(const struct sim_cell *cell);
/* To a current that has lasted. */
int64_t sim_cell_resistance_uohm(const struct sim_cell *cell);
/* Whether time without a current would change nothing. */
bool sim_cell_is_rested(const struct sim_cell *cell);

/* Current is negative while discharging. */
int32_t sim_cell_voltage_mv(const struct sim_cell *cell, int32_t current_ua);
/* The current that would bring the terminals to @mv at this instant. */
int64_t sim_cell_current_at_ua(const struct sim_cell *cell, int32_t mv);
void sim_cell_run(struct sim_cell *cell, int32_t current_ua, uint32_t ms);

#endif
