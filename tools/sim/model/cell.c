// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The Li-ion figures are fitted to the five discharges in appendix A of TI's
 * bq27x10 configuration note, and to its 1620 mAh after 500 cycles. The primary
 * cell has the shape of lithium thionyl chloride and follows no data sheet.
 *
 * The note says nothing of time or heat. The dynamic cell's constants are round
 * figures for an 18650 in moving air, and a larger cell is several side by side.
 */
#include "cell.h"

#define MS_PER_HOUR	3600000
#define PPM		1000000
#define NOTE_RATED_MAH	1850
#define NOTE_FULL_MAH	1935
#define LOWEST_PPM	(-20000)
#define MAX_UV		10000000

/* The rest of the resistance is charge transfer, which the double layer bridges at first. */
#define OHMIC_PERCENT		60
#define DOUBLE_LAYER_FARADS	150
#define HEAT_CAPACITY_J_PER_K	40
#define COOLING_K_PER_W		10
#define MAX_WARMING_UK		200000000
#define STEP_MS			250

struct point {
	int32_t x;
	int32_t y;
};

/* State of charge in ppm, and mV */
static const struct point li_ion_ocv[] = {
	{ LOWEST_PPM, 2500 }, { 0, 2980 }, { 5000, 3060 }, { 20000, 3295 }, { 40000, 3490 },
	{ 50000, 3555 }, { 60000, 3600 }, { 80000, 3643 }, { 100000, 3675 }, { 150000, 3705 },
	{ 200000, 3730 }, { 300000, 3765 }, { 400000, 3790 }, { 500000, 3825 },
	{ 600000, 3875 }, { 700000, 3940 }, { 800000, 4010 }, { 900000, 4095 }, { PPM, 4190 },
};

static const struct point primary_ocv[] = {
	{ LOWEST_PPM, 2500 }, { 0, 3000 }, { 30000, 3270 }, { 60000, 3400 }, { 100000, 3480 },
	{ 200000, 3560 }, { 500000, 3600 }, { 950000, 3620 }, { PPM, 3670 },
};

/* Temperature in mC, and the 1850 mAh cell's resistance in uOhm */
static const struct point resistance[] = {
	{ -40000, 520000 }, { -10000, 310000 }, { 0, 260000 }, { 12000, 175000 },
	{ 20000, 160000 },
};

/* Temperature in mC, and the share of the charge that 1C cannot reach, in ppm */
static const struct point out_of_reach[] = {
	{ -40000, 300000 }, { -10000, 90000 }, { 0, 39000 }, { 12000, 0 },
};

/*
 * Fick's law in a sphere of radius r, drained evenly. The surface ends up
 * r^2 / 15D of discharge time ahead of the mean. Mode n has 10 / x^2 of that lead,
 * and the time constant r^2 / (D x^2), where x is the nth root of tan x = x.
 * The last row stands for all the faster modes.
 */
static const struct {
	int32_t permille;
	int32_t root_squared;
} modes[SIM_DIFFUSION_MODES] = { { 495, 20 }, { 168, 60 }, { 337, 240 } };

#define LOOK_UP(table, x, scale) look_up(table, sizeof(table), x, scale)

/* Along straight lines, level beyond both ends; times @scale. */
static int64_t look_up(const struct point *p, size_t size, int64_t x, int64_t scale)
{
	const struct point *last = p + size / sizeof(*p) - 1;

	x = sim_clamp(x, p->x, last->x);
	while (p[1].x < x)
		p++;
	return scale * p->y + sim_div(scale * (p[1].y - p->y) * (x - p->x), p[1].x - p->x);
}

int64_t sim_cell_full_uah(const struct sim_cell *cell)
{
	/* 2 % less for every 100 cycles */
	return sim_div((int64_t)cell->rated_mah * NOTE_FULL_MAH * (5000 - cell->cycles),
		       5 * NOTE_RATED_MAH);
}

int64_t sim_cell_charge_uah(const struct sim_cell *cell)
{
	return sim_div(cell->charge_uams, MS_PER_HOUR);
}

int32_t sim_cell_soc_ppm(const struct sim_cell *cell)
{
	return sim_div(cell->charge_uams * 10, sim_cell_full_uah(cell) * 36);
}

static int64_t charge_at(const struct sim_cell *cell, int32_t ppm)
{
	return sim_div(sim_cell_full_uah(cell) * 36 * ppm, 10);
}

void sim_cell_set_soc_ppm(struct sim_cell *cell, int32_t ppm)
{
	cell->charge_uams = charge_at(cell, ppm);
	cell->history = (struct sim_cell_history){};
}

int32_t sim_cell_ocv_uv(enum sim_chemistry chemistry, int32_t soc_ppm)
{
	if (chemistry == SIM_PRIMARY)
		return LOOK_UP(primary_ocv, soc_ppm, 1000);
	return LOOK_UP(li_ion_ocv, soc_ppm, 1000);
}

int32_t sim_cell_temperature_mc(const struct sim_cell *cell)
{
	return cell->temperature_mc + (cell->dynamic ? sim_div(cell->history.warming_uk, 1000) : 0);
}

int64_t sim_cell_resistance_uohm(const struct sim_cell *cell)
{
	int64_t uohm = LOOK_UP(resistance, sim_cell_temperature_mc(cell), NOTE_RATED_MAH);

	/* Twice as much after 500 cycles */
	return sim_div(uohm * (500 + cell->cycles), 500 * cell->rated_mah);
}

static int64_t instant_resistance_uohm(const struct sim_cell *cell)
{
	int64_t uohm = sim_cell_resistance_uohm(cell);

	return cell->dynamic ? sim_div(uohm * OHMIC_PERCENT, 100) : uohm;
}

static int64_t depletion_at_1c_ppm(const struct sim_cell *cell)
{
	return LOOK_UP(out_of_reach, sim_cell_temperature_mc(cell), 1);
}

static int64_t settled_depletion_ppm(const struct sim_cell *cell, int32_t current_ua)
{
	return sim_div(depletion_at_1c_ppm(cell) * sim_max(0, -(int64_t)current_ua),
		       1000 * cell->rated_mah);
}

/* The voltage behind the instant resistance */
static int64_t inner_uv(const struct sim_cell *cell, int32_t current_ua)
{
	int64_t ppm = sim_cell_soc_ppm(cell), uv = 0;
	int i;

	if (cell->dynamic) {
		for (i = 0; i < SIM_DIFFUSION_MODES; i++)
			ppm -= sim_div(cell->history.depletion_ppb[i], 1000);
		uv = cell->history.double_layer_uv;
	} else {
		ppm -= settled_depletion_ppm(cell, current_ua);
	}
	return uv + sim_cell_ocv_uv(cell->chemistry, sim_max(ppm, LOWEST_PPM));
}

static int64_t terminal_uv(const struct sim_cell *cell, int32_t current_ua)
{
	int64_t drop_uv = sim_div(current_ua * instant_resistance_uohm(cell), PPM);

	return sim_clamp(inner_uv(cell, current_ua) + drop_uv, 0, MAX_UV);
}

int32_t sim_cell_voltage_mv(const struct sim_cell *cell, int32_t current_ua)
{
	return sim_div_round(terminal_uv(cell, current_ua), 1000);
}

int64_t sim_cell_current_at_ua(const struct sim_cell *cell, int32_t mv)
{
	return sim_div((1000 * (int64_t)mv - inner_uv(cell, 0)) * PPM,
		       instant_resistance_uohm(cell));
}

bool sim_cell_is_rested(const struct sim_cell *cell)
{
	const struct sim_cell_history *h = &cell->history;
	int i;

	for (i = 0; i < SIM_DIFFUSION_MODES; i++)
		if (h->depletion_ppb[i])
			return false;
	return !h->double_layer_uv && !h->warming_uk;
}

/* A backward Euler step, which never overshoots. Cutting the remainder lets it arrive. */
static void approach(int64_t *value, int64_t goal, int64_t time_constant_ms, uint32_t ms)
{
	*value = goal + sim_div((*value - goal) * time_constant_ms, time_constant_ms + ms);
}

static void charge_double_layer(struct sim_cell *cell, int32_t current_ua, uint32_t ms)
{
	int64_t uohm = sim_cell_resistance_uohm(cell) - instant_resistance_uohm(cell);

	approach(&cell->history.double_layer_uv,
		 sim_clamp(sim_div(current_ua * uohm, PPM), -MAX_UV, MAX_UV),
		 sim_div(uohm * DOUBLE_LAYER_FARADS * cell->rated_mah, 1000 * NOTE_RATED_MAH), ms);
}

static void diffuse(struct sim_cell *cell, int32_t current_ua, uint32_t ms)
{
	int64_t r2_over_d_ms = sim_div(15 * depletion_at_1c_ppm(cell) * MS_PER_HOUR, PPM);
	int64_t ppm = sim_min(settled_depletion_ppm(cell, current_ua), 10 * PPM);
	int i;

	for (i = 0; i < SIM_DIFFUSION_MODES; i++)
		approach(&cell->history.depletion_ppb[i], ppm * modes[i].permille,
			 sim_div(r2_over_d_ms, modes[i].root_squared), ms);
}

/* All that the terminals lack of the open-circuit voltage turns into heat. */
static void warm(struct sim_cell *cell, int32_t current_ua, uint32_t ms)
{
	int64_t lost_uv = terminal_uv(cell, current_ua) -
			  sim_cell_ocv_uv(cell->chemistry, sim_cell_soc_ppm(cell));
	int64_t heat_uw = sim_div(lost_uv * current_ua, PPM);
	int64_t uk = sim_div(heat_uw * COOLING_K_PER_W * NOTE_RATED_MAH, cell->rated_mah);

	approach(&cell->history.warming_uk, sim_clamp(uk, 0, MAX_WARMING_UK),
		 1000 * HEAT_CAPACITY_J_PER_K * COOLING_K_PER_W, ms);
}

static void count(struct sim_cell *cell, int32_t current_ua, uint32_t ms)
{
	cell->charge_uams = sim_clamp(cell->charge_uams + (int64_t)current_ua * ms,
				      charge_at(cell, LOWEST_PPM), charge_at(cell, PPM));
}

void sim_cell_run(struct sim_cell *cell, int32_t current_ua, uint32_t ms)
{
	if (!cell->dynamic) {
		cell->history = (struct sim_cell_history){};
		count(cell, current_ua, ms);
		return;
	}
	while (ms) {
		uint32_t span = sim_min(ms, STEP_MS);

		charge_double_layer(cell, current_ua, span);
		diffuse(cell, current_ua, span);
		warm(cell, current_ua, span);
		count(cell, current_ua, span);
		ms -= span;
	}
}
