// SPDX-License-Identifier: GPL-2.0-or-later
/* The dynamic cell against the closed solutions of its physics. */
#include "rig.h"

#define ONE_C_UA	1850000

static struct sim_cell cell_at(int32_t percent, int32_t celsius)
{
	struct sim_cell cell = {
		.rated_mah = 1850, .temperature_mc = 1000 * celsius, .dynamic = true,
	};

	sim_cell_set_soc_ppm(&cell, 10000 * percent);
	return cell;
}

/* As on a cold plate, and with the charge put back, so that one effect shows alone. */
static void run_held(struct sim_cell *cell, int32_t current_ua, int seconds)
{
	int64_t charge_uams = cell->charge_uams;

	while (seconds--) {
		sim_cell_run(cell, current_ua, SECOND);
		cell->history.warming_uk = 0;
		cell->charge_uams = charge_uams;
	}
}

/* 3825 mV behind 96 mOhm, and 64 mOhm across 150 F */
TEST(it_sags_and_recovers_as_its_circuit)
{
	struct sim_cell cell = cell_at(50, 25);

	for (int s = 0; s < 100; s++) {
		EXPECT_NEAR(3825 - 1.85 * (96 + 64 * (1 - exp(-s / 9.6))),
			    sim_cell_voltage_mv(&cell, -ONE_C_UA), 1.5);
		run_held(&cell, -ONE_C_UA, 1);
	}
	for (int s = 0; s < 100; s++) {
		EXPECT_NEAR(3825 - 1.85 * 64 * exp(-s / 9.6), sim_cell_voltage_mv(&cell, 0), 1.5);
		run_held(&cell, 0, 1);
	}
}

/* Fick's law by finite volumes, in units of the radius and of r^2 / D */
TEST(its_surface_drains_as_a_sphere_does)
{
	enum { SHELLS = 50, STEPS_PER_SECOND = 4 };
	/* At -10 C, 1C ends up 9 % of an hour ahead. */
	const double r2_over_d_s = 15 * 0.09 * 3600, dr = 1.0 / SHELLS;
	const double dt = 1 / r2_over_d_s / STEPS_PER_SECOND, flux = r2_over_d_s / 3600 / 3;
	struct sim_cell cell = cell_at(50, -10);
	double drained[SHELLS] = {};

	for (int s = 1; s <= 1200; s++) {
		const int64_t *ppb = cell.history.depletion_ppb;

		for (int step = 0; step < STEPS_PER_SECOND; step++) {
			double inner = 0;

			for (int i = 0; i < SHELLS; i++) {
				double r = (i + 1) * dr, outer = flux;

				if (i + 1 < SHELLS)
					outer = r * r * (drained[i + 1] - drained[i]) / dr;
				drained[i] += 3 * dt * (outer - inner) /
					      (pow(r, 3) - pow(r - dr, 3));
				inner = outer;
			}
		}
		run_held(&cell, -ONE_C_UA, 1);
		/* Three modes cannot follow the first seconds. */
		if (s >= 30)
			EXPECT_NEAR(drained[SHELLS - 1] + flux * dr / 2 - s / 3600.0,
				    (ppb[0] + ppb[1] + ppb[2]) / 1e9, 0.003);
	}
}

TEST(it_settles_where_the_plain_cell_is_at_once)
{
	for (int celsius = -20; celsius <= 40; celsius += 15) {
		struct sim_cell cell = cell_at(30, celsius), plain = cell;

		plain.dynamic = false;
		run_held(&cell, -ONE_C_UA, 3600);
		EXPECT_NEAR(sim_cell_voltage_mv(&plain, -ONE_C_UA),
			    sim_cell_voltage_mv(&cell, -ONE_C_UA), 1);
	}
}

/* 1.85 A in 160 mOhm, into 40 J/K and out through 10 K/W; and the same at any size */
TEST(it_warms_and_cools_by_newtons_law)
{
	for (int mah = 185; mah <= 18500; mah *= 10) {
		struct sim_cell cell = cell_at(100, 25);
		double rise_mk = 1.85 * 1.85 * 0.160 * 10 * 1000;

		cell.rated_mah = mah;
		sim_cell_set_soc_ppm(&cell, 1000000);
		sim_cell_run(&cell, -1000 * mah, 400 * SECOND);
		EXPECT_NEAR(25000 + rise_mk * (1 - exp(-1)), sim_cell_temperature_mc(&cell), 40);
		sim_cell_run(&cell, -1000 * mah, 2800 * SECOND);
		EXPECT_NEAR(25000 + rise_mk, sim_cell_temperature_mc(&cell), 10);
		sim_cell_run(&cell, 0, 800 * SECOND);
		EXPECT_NEAR(25000 + rise_mk * exp(-2), sim_cell_temperature_mc(&cell), 10);
	}
}

TEST(a_cold_pack_recovers_after_its_cut_off)
{
	const struct sim_input *in;
	struct sim_pack pack;
	int32_t cut_off_mv;

	sim_pack_init(&pack, sim_chip_find("bq27210"));
	in = &pack.gauge.in;
	pack.cell = cell_at(100, -20);
	pack.load_ua = ONE_C_UA;
	while (!pack.cut_off)
		sim_pack_run(&pack, SECOND);
	cut_off_mv = in->voltage_mv;
	EXPECT_GT(in->temperature_mc, -15000);

	sim_pack_run(&pack, 5 * HOUR);
	EXPECT_TRUE(sim_cell_is_rested(&pack.cell));
	EXPECT_GT(in->voltage_mv, cut_off_mv + 300);
	EXPECT_EQ(-20000, in->temperature_mc);
}

TEST(the_charger_keeps_its_voltage_and_stops_once)
{
	for (int celsius = 0; celsius <= 40; celsius += 20) {
		struct sim_pack pack;
		int stops = 0;

		sim_pack_init(&pack, sim_chip_find("bq27210"));
		pack.cell = cell_at(10, celsius);
		pack.charger_online = true;
		sim_pack_renew(&pack);
		for (int s = 0; s < 6 * 3600; s++) {
			bool charging = pack.gauge.in.current_ua;

			sim_pack_run(&pack, SECOND);
			ASSERT_LE(pack.gauge.in.voltage_mv, 4200);
			stops += charging && !pack.gauge.in.current_ua;
		}
		EXPECT_EQ(1, stops);
		EXPECT_TRUE(flag(&pack.gauge, SIM_FLAG_IMIN));
	}
}

/* The ends of the knobs' ranges, for the sanitizer */
TEST(nothing_overflows)
{
	for (int corner = 0; corner < 16; corner++) {
		struct sim_cell cell = cell_at(50, corner & 1 ? 1000 : -273);
		int32_t ua = corner & 2 ? 100000000 : -100000000;

		cell.rated_mah = corner & 4 ? 1000000 : 1;
		cell.cycles = corner & 8 ? 4000 : 0;
		sim_cell_set_soc_ppm(&cell, 500000);
		sim_cell_run(&cell, ua, 10 * MINUTE);
		EXPECT_NEAR(5000, sim_cell_voltage_mv(&cell, ua), 5000);
		EXPECT_NEAR(100000, sim_cell_temperature_mc(&cell) - cell.temperature_mc, 100000);
	}
}

TEST_HARNESS_MAIN
