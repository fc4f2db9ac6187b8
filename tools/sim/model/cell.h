/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A cell: an open-circuit voltage behind a resistance. In the cold, load also
 * puts part of the charge out of reach for as long as it flows.
 */
#ifndef SIM_CELL_H
#define SIM_CELL_H

#include "types.h"

enum sim_chemistry { SIM_LI_ION, SIM_PRIMARY };

struct sim_cell {
	enum sim_chemistry chemistry;
	int32_t rated_mah;
	int32_t cycles;
	int32_t temperature_mc;
	int64_t charge_uams;	/* a little below 0 when over-discharged */
};

int64_t sim_cell_full_uah(const struct sim_cell *cell);
int64_t sim_cell_charge_uah(const struct sim_cell *cell);
/* State of charge in millionths. */
int32_t sim_cell_soc_ppm(const struct sim_cell *cell);
void sim_cell_set_soc_ppm(struct sim_cell *cell, int32_t ppm);
int32_t sim_cell_ocv_uv(enum sim_chemistry chemistry, int32_t soc_ppm);
int64_t sim_cell_resistance_uohm(const struct sim_cell *cell);

/* Current is negative while discharging. */
int32_t sim_cell_voltage_mv(const struct sim_cell *cell, int32_t current_ua);
void sim_cell_run(struct sim_cell *cell, int32_t current_ua, uint32_t ms);

#endif
