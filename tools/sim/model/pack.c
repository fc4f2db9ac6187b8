// SPDX-License-Identifier: GPL-2.0-or-later
#include "internal.h"
#include "pack.h"

#define CUT_OFF_MV	2700

/* @micro in steps of @counts, as a field that holds at most @limit */
static uint8_t field(const struct sim_gauge *g, int64_t micro, int32_t counts, int32_t limit)
{
	return sim_clamp(sim_div_round(sim_gauge_to_counts(g, micro), counts), 1, limit);
}

void sim_pack_suggest_eeprom(const struct sim_pack *pack, uint8_t eeprom[SIM_NUM_COEFFS])
{
	/* The notes' examples; the bytes that depend on scale are filled in below. */
	static const uint8_t base[][SIM_NUM_COEFFS] = {
		[SIM_X10] = { 0, 0x77, 0xc3, 0x06, 0x38, 0, 0x40, 0x1e, 0x4c, 0x2e },
		[SIM_X00] = { 0, 0x77, 0xa3, 0, 0x38, 0, 0x40, 0, 0x42, 0x7c },
		[SIM_2650X] = { 0, 0x77, 0xa3, 0, 0x6c, 0, 0x40, 0, 0x42, 0x7c },
	};
	const struct sim_gauge *g = &pack->gauge;
	int64_t capacity_uah = 1000 * (int64_t)pack->cell.rated_mah;
	/* 20 mA and 100 mA on the 1850 mAh cell */
	int64_t standby_ua = sim_div(capacity_uah * 20, 1850), taper_ua = 5 * standby_ua;
	int i;

	for (i = 0; i < SIM_NUM_COEFFS; i++)
		eeprom[i] = base[g->chip->family][i];
	eeprom[SIM_ILMD] = sim_clamp(sim_gauge_to_counts(g, capacity_uah) >> 8, 1, 255);
	eeprom[SIM_TAPER] = field(g, taper_ua, 64, 127);
	if (sim_is(g, SIM_X10))
		eeprom[SIM_ISLC] |= field(g, standby_ua, 16, 7) << 4;
	else
		eeprom[SIM_ISLC] = field(g, standby_ua, 2, 255);
	if (sim_is(g, SIM_X00))
		eeprom[SIM_IMLC] = field(g, capacity_uah, 128, 255);
	if (pack->cell.chemistry == SIM_PRIMARY && sim_is(g, SIM_X10))
		eeprom[SIM_SEDV1] = 3400 / 8 - 256;
}

void sim_pack_set_soc(struct sim_pack *pack, uint32_t percent)
{
	sim_cell_set_soc_ppm(&pack->cell, percent * 10000);
	pack->cut_off = false;
	sim_pack_connect(pack);
	sim_gauge_set_soc(&pack->gauge, percent);
}

void sim_pack_renew(struct sim_pack *pack)
{
	struct sim_gauge *g = &pack->gauge;

	sim_pack_connect(pack);
	sim_gauge_reset(g, SIM_RESET_POWER_LOSS);
	g->reg[SIM_MODE] &= ~SIM_MODE_INIT;
	sim_set_flag(g, SIM_FLAG_CI, false);
	sim_gauge_settle(g);
	sim_gauge_set_soc(g, sim_max(0, sim_div_round(sim_cell_soc_ppm(&pack->cell), 10000)));
}

void sim_pack_init(struct sim_pack *pack, const struct sim_chip *chip)
{
	static const uint8_t blank[SIM_NUM_COEFFS];

	*pack = (struct sim_pack){
		.cell = { .chemistry = SIM_LI_ION, .rated_mah = 1850, .temperature_mc = 25000 },
		.charge_current_ua = 925000,
		.charge_voltage_mv = 4200,
		.charge_stop_ua = 65000,
	};
	sim_gauge_init(&pack->gauge, chip, blank, 20000);
	sim_pack_suggest_eeprom(pack, pack->gauge.eeprom);
	sim_cell_set_soc_ppm(&pack->cell, 1000000);
	sim_pack_renew(pack);
}

void sim_pack_set_removed(struct sim_pack *pack, bool removed)
{
	struct sim_gauge *g = &pack->gauge;

	if (g->opt.bus_low && !removed)
		g->ram.ship = false;
	g->opt.bus_low = removed;
	sim_pack_connect(pack);
}

static int32_t charge_current_ua(const struct sim_pack *pack)
{
	const struct sim_cell *cell = &pack->cell;
	int32_t ppm = sim_cell_soc_ppm(cell);
	int64_t headroom_uv = 1000 * (int64_t)pack->charge_voltage_mv -
			      sim_cell_ocv_uv(cell->chemistry, ppm);
	int64_t ua = sim_div(headroom_uv * 1000000, sim_cell_resistance_uohm(cell));

	/* The settled current decides, or a cell that relaxes would start the charger again. */
	if (cell->chemistry == SIM_PRIMARY || ua < pack->charge_stop_ua || ppm >= 1000000)
		return 0;
	return sim_clamp(sim_cell_current_at_ua(cell, pack->charge_voltage_mv), 0,
			 pack->charge_current_ua);
}

void sim_pack_connect(struct sim_pack *pack)
{
	struct sim_input *in = &pack->gauge.in;

	if (pack->sampled)
		return;

	if (pack->gauge.opt.bus_low) {
		in->current_ua = 0;
	} else if (pack->charger_online) {
		in->current_ua = charge_current_ua(pack);
		pack->cut_off = false;
	} else {
		if (sim_cell_voltage_mv(&pack->cell, -pack->load_ua) <= CUT_OFF_MV)
			pack->cut_off = true;
		in->current_ua = pack->cut_off ? 0 : -pack->load_ua;
	}
	in->voltage_mv = sim_cell_voltage_mv(&pack->cell, in->current_ua);
	in->temperature_mc = sim_cell_temperature_mc(&pack->cell);
}

void sim_pack_run(struct sim_pack *pack, uint32_t ms)
{
	struct sim_gauge *g = &pack->gauge;

	sim_pack_connect(pack);
	while (ms) {
		uint32_t span = sim_min(ms, g->chip->update_ms);

		sim_gauge_run(g, span);
		if (!pack->sampled && (g->in.current_ua || !sim_cell_is_rested(&pack->cell))) {
			sim_cell_run(&pack->cell, g->in.current_ua, span);
			sim_pack_connect(pack);
		}
		ms -= span;
	}
}
