/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A gauge on a cell, with a load, a charger and undervoltage protection. */
#ifndef SIM_PACK_H
#define SIM_PACK_H

#include "cell.h"
#include "gauge.h"

struct sim_pack {
	struct sim_gauge gauge;
	struct sim_cell cell;
	int32_t load_ua;
	int32_t charge_current_ua;
	int32_t charge_voltage_mv;
	int32_t charge_stop_ua;
	bool charger_online;
	bool cut_off;		/* the protection has dropped the load */
	bool sampled;		/* gauge.in comes from elsewhere, not from the cell */
};

/* A healthy pack: 1850 mAh of Li-ion at 20 mOhm, full, idle and at 25 C. */
void sim_pack_init(struct sim_pack *pack, const struct sim_chip *chip);
/* Coefficients that suit the pack's chip, cell and sense resistor. */
void sim_pack_suggest_eeprom(const struct sim_pack *pack, uint8_t eeprom[SIM_NUM_COEFFS]);
/* Makes the gauge new and healthy, from its EEPROM and the cell's state of charge. */
void sim_pack_renew(struct sim_pack *pack);
void sim_pack_set_soc(struct sim_pack *pack, uint32_t percent);
/* Takes the pack out of its host, or puts it back. */
void sim_pack_set_removed(struct sim_pack *pack, bool removed);

/* Brings gauge.in up to date, after any change of the fields above. */
void sim_pack_connect(struct sim_pack *pack);
void sim_pack_run(struct sim_pack *pack, uint32_t ms);

#endif
