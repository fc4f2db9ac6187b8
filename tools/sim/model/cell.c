// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The Li-ion figures are fitted to the five discharges in appendix A of TI's
 * bq27x10 configuration note, and to its 1620 mAh after 500 cycles. The primary
 * cell has the shape of lithium thionyl chloride and follows no data sheet.
 */
#include "cell.h"

#define MS_PER_HOUR	3600000
#define PPM		1000000
#define NOTE_RATED_MAH	1850
#define NOTE_FULL_MAH	1935
#define LOWEST_PPM	(-20000)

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
}

int32_t sim_cell_ocv_uv(enum sim_chemistry chemistry, int32_t soc_ppm)
{
	if (chemistry == SIM_PRIMARY)
		return LOOK_UP(primary_ocv, soc_ppm, 1000);
	return LOOK_UP(li_ion_ocv, soc_ppm, 1000);
}

int64_t sim_cell_resistance_uohm(const struct sim_cell *cell)
{
	int64_t uohm = LOOK_UP(resistance, cell->temperature_mc, NOTE_RATED_MAH);

	/* Twice as much after 500 cycles */
	return sim_div(uohm * (500 + cell->cycles), 500 * cell->rated_mah);
}

int32_t sim_cell_voltage_mv(const struct sim_cell *cell, int32_t current_ua)
{
	int64_t ppm = sim_cell_soc_ppm(cell), uv;

	if (current_ua < 0)
		ppm += sim_div(LOOK_UP(out_of_reach, cell->temperature_mc, 1) * current_ua,
			       1000 * cell->rated_mah);
	uv = sim_cell_ocv_uv(cell->chemistry, sim_max(ppm, LOWEST_PPM)) +
	     sim_div(current_ua * sim_cell_resistance_uohm(cell), PPM);
	return sim_clamp(sim_div_round(uv, 1000), 0, 10000);
}

void sim_cell_run(struct sim_cell *cell, int32_t current_ua, uint32_t ms)
{
	cell->charge_uams = sim_clamp(cell->charge_uams + (int64_t)current_ua * ms,
				      charge_at(cell, LOWEST_PPM), charge_at(cell, PPM));
}
