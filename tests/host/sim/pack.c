// SPDX-License-Identifier: GPL-2.0-or-later
/* The emulated cell against appendix A of TI's configuration note, and whole packs. */
#include "rig.h"

static double drain_to(struct sim_cell *cell, int32_t load_ma, int32_t mv)
{
	int seconds;

	sim_cell_set_soc_ppm(cell, 1000000);
	for (seconds = 0; sim_cell_voltage_mv(cell, -1000 * load_ma) > mv; seconds++)
		sim_cell_run(cell, -1000 * load_ma, SECOND);
	return load_ma * seconds / 3600.0;
}

TEST(the_cell_is_close_to_the_notes)
{
	static const struct { int ma, celsius, mah, edv1_mv; } points[] = {
		{ 370, 20, 1925, 3560 }, { 1850, 20, 1895, 3345 }, { 3700, 20, 1810, 3150 },
		{ 1850, 0, 1780, 3200 }, { 1850, -10, 1650, 3120 },
	};
	struct sim_cell cell = { .chemistry = SIM_LI_ION, .rated_mah = 1850 };

	for (size_t i = 0; i < ARRAY_SIZE(points); i++) {
		cell.temperature_mc = points[i].celsius * 1000;
		EXPECT_NEAR(points[i].mah, drain_to(&cell, points[i].ma, 3000), 18.5);
		sim_cell_run(&cell, 115000, HOUR);
		EXPECT_NEAR(points[i].edv1_mv, sim_cell_voltage_mv(&cell, -1000 * points[i].ma),
			    60);
	}
	cell.temperature_mc = 20000;
	cell.cycles = 500;
	EXPECT_NEAR(1620, drain_to(&cell, 1850, 3000), 25);
}

TEST(default_eeproms_are_as_documented)
{
	static const struct { const char *chip, *bytes; } cases[] = {
		{ "bq27210", "\x28\x77\xc3\x76\x38\x09\x40\x1e\x4c\x2e" },
		{ "bq27000", "\x28\x77\xa3\x38\x38\x09\x40\x51\x42\x7c" },
		{ "bq26501", "\x30\x77\xa3\x43\x6c\x0a\x40\x00\x42\x7c" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct sim_gauge g = full_gauge(cases[i].chip);

		EXPECT_EQ(0, memcmp(cases[i].bytes, g.eeprom, SIM_NUM_COEFFS));
	}
}

TEST(every_chip_learns_the_cell_and_sees_it_full_again)
{
	for (const struct sim_chip *chip = sim_chips; chip->name; chip++) {
		struct sim_pack pack;
		const struct sim_gauge *g = &pack.gauge;

		sim_pack_init(&pack, chip);
		pack.load_ua = 925000;
		sim_pack_run(&pack, 3 * HOUR);
		EXPECT_TRUE(pack.cut_off);
		EXPECT_NEAR(1915 / 925.0 * HOUR, g->edvf_time_ms, MINUTE);
		EXPECT_LT(g->edv1_time_ms, g->edvf_time_ms);
		EXPECT_NEAR(1925, word(g, chip->lmd) * chip->count_nv / 20000.0, 50);

		pack.charger_online = true;
		sim_pack_run(&pack, 5 * HOUR);
		EXPECT_TRUE(flag(g, SIM_FLAG_IMIN));
		EXPECT_FALSE(flag(g, SIM_FLAG_EDV1 | SIM_FLAG_EDVF | SIM_FLAG_CHGS));
		EXPECT_EQ(100, byte(g, SIM_RSOC));
	}
}

TEST(a_primary_cell_takes_no_charge)
{
	struct sim_pack pack;

	sim_pack_init(&pack, sim_chip_find("bq27000"));
	pack.cell.chemistry = SIM_PRIMARY;
	pack.charger_online = true;
	sim_pack_set_soc(&pack, 50);
	EXPECT_EQ(0, pack.gauge.in.current_ua);
	EXPECT_EQ(3600, pack.gauge.in.voltage_mv);
}

TEST(a_removed_pack_sleeps_or_ships)
{
	struct sim_pack pack;
	struct sim_gauge *g = &pack.gauge;

	sim_pack_init(&pack, sim_chip_find("bq27010"));
	pack.load_ua = 500000;
	sim_pack_set_removed(&pack, true);
	sim_pack_run(&pack, 17 * SECOND);
	EXPECT_EQ(SIM_ACTIVE, sim_gauge_power_mode(g));
	sim_pack_run(&pack, SECOND);
	EXPECT_EQ(SIM_SLEEP, sim_gauge_power_mode(g));

	sim_pack_set_removed(&pack, false);
	command(g, 0xa9, 0x01, 0);
	EXPECT_EQ(SIM_SHIP_PENDING, sim_gauge_power_mode(g));
	sim_pack_set_removed(&pack, true);
	sim_pack_run(&pack, 100 * HOUR);
	EXPECT_EQ(SIM_SHIP, sim_gauge_power_mode(g));
	EXPECT_EQ(10240, word(g, SIM_NAC));
}

TEST_HARNESS_MAIN
