// SPDX-License-Identifier: GPL-2.0-or-later
/* Primary cells, in the three ways of TI's note on them. */

#include "groups.h"

static void fit_primary_cell(void)
{
	sim_set(sim, "cell", "primary");
	sim_set(sim, "ti,primary-cell", "1");
}

/* A gauge in the host loses its RAM while the cell is changed. */
static void start_with_a_fresh_cell(struct __test_metadata *_metadata)
{
	sim_event(sim, "power-loss");
	sim_start(sim);
	ASSERT_EQ(0, psy_write(sim, "gauge/command", "fresh-battery"));
	EXPECT_EQ(100, psy_get(sim, "capacity"));
}

TEST_F(all, from_fresh_to_empty_learning_nothing)
{
	char levels[64] = "";
	int64_t before = 100;

	fit_primary_cell();
	start_with_a_fresh_cell(_metadata);
	/* A weak cell, warm and under a steady load: a rechargeable one would be learned. */
	sim_set(sim, "cell_soc", "93");
	apply_load(370000, 25000);

	for (int steps = 0; !(sim_reg(sim, "flags") & FLAG_EDVF); steps++) {
		const char *level;
		int64_t capacity;

		ASSERT_LT(steps, 100);
		sim_advance(sim, 400000);
		capacity = psy_get(sim, "capacity");
		EXPECT_LE(capacity, before);
		before = capacity;
		EXPECT_STREQ("Discharging", psy_get_str(sim, "status"));

		level = psy_get_str(sim, "capacity_level");
		if (!strstr(levels, level))
			strcat(levels, level);
	}

	EXPECT_STREQ("NormalLowCritical", levels);
	EXPECT_EQ(0, before);
	EXPECT_STREQ("Good", psy_get_str(sim, "health"));
	EXPECT_EQ(chip->design, sim_reg(sim, "lmd"));
	EXPECT_TRUE(sim_reg(sim, "flags") & FLAG_CI);
	EXPECT_STREQ("done prst", sim_get_str(sim, "commands"));
	EXPECT_EQ(0, psy_get(sim, "model/mismatches"));

	/* The next cell, with a gauge that kept its RAM */
	sim_set(sim, "cell_soc", "100");
	sim_event(sim, "settle");
	ASSERT_EQ(0, psy_write(sim, "gauge/command", "fresh-battery"));
	EXPECT_EQ(100, psy_get(sim, "capacity"));
	EXPECT_STREQ("Normal", psy_get_str(sim, "capacity_level"));
}

/* BAT is tied to a regulated supply, there is no compensation, and only the count says empty. */
TEST_F(all, coulomb_counter_only)
{
	fit_primary_cell();
	sim_set(sim, "eeprom", "%.3s00 00%.16s00 00", chip->eeprom, chip->eeprom + 8);
	sim_set(sim, "freeze", "volt=3300");
	start_with_a_fresh_cell(_metadata);
	apply_load(micro(chip->design), 25000);

	sim_advance(sim, 45 * 60000);
	EXPECT_EQ(25, psy_get(sim, "capacity"));
	EXPECT_STREQ("Normal", psy_get_str(sim, "capacity_level"));

	for (int minutes = 0; minutes <= 15; minutes++) {
		sim_advance(sim, 60000);
		psy_get(sim, "capacity");
	}
	ASSERT_FALSE(sim_reg(sim, "flags") & (FLAG_EDV1 | FLAG_EDVF));
	EXPECT_EQ(0, psy_get(sim, "capacity"));
	EXPECT_STREQ("Critical", psy_get_str(sim, "capacity_level"));
}

/* 7/1024 of the capacity for each degree under 12 degC, and back on warming */
TEST_F(older, compensated_for_cold)
{
	fit_primary_cell();
	start_with_a_fresh_cell(_metadata);

	apply_load(50000, -10000);
	EXPECT_EQ(85, psy_get(sim, "capacity"));
	apply_load(50000, 25000);
	EXPECT_EQ(100, psy_get(sim, "capacity"));
}

TEST_F(all, no_guess_after_a_reset)
{
	fit_primary_cell();
	sim_set(sim, "load_ua", "370000");
	sim_start(sim);
	EXPECT_EQ(100, psy_get(sim, "capacity"));

	sim_event(sim, "power-loss");
	EXPECT_EQ(0, psy_get(sim, "capacity"));
	EXPECT_STREQ("Normal", psy_get_str(sim, "capacity_level"));

	sim_advance(sim, 60000);
	sleep_ms(PATIENCE_MS);
	EXPECT_EQ(0, psy_get(sim, "charge_now"));
	EXPECT_STREQ("Normal", psy_get_str(sim, "capacity_level"));
	EXPECT_STREQ("", sim_get_str(sim, "commands"));

	/* Nor when the driver starts again, as after a reboot */
	sim_unplug(sim);
	sim_start(sim);
	EXPECT_STREQ("Normal", psy_get_str(sim, "capacity_level"));

	sim_set(sim, "cell_soc", "10");
	ASSERT_TRUE(sim_advance_until(sim, FLAG_EDV1, 20000, 3600000));
	EXPECT_STREQ("Low", psy_get_str(sim, "capacity_level"));
	ASSERT_TRUE(sim_advance_until(sim, FLAG_EDVF, 20000, 3600000));
	EXPECT_STREQ("Critical", psy_get_str(sim, "capacity_level"));
}

static void expect_no_talk_of_charging(struct __test_metadata *_metadata)
{
	EXPECT_STREQ("Unknown", psy_get_str(sim, "technology"));
	EXPECT_FALSE(psy_has(sim, "cycle_count"));
	EXPECT_FALSE(psy_has(sim, "time_to_full_now"));
	EXPECT_FALSE(psy_has(sim, "voltage_max_design"));
	EXPECT_STREQ("Discharging", psy_get_str(sim, "status"));

	/* An offset or a leak can look like a charge. */
	sim_set(sim, "registers", "flags=%d", FLAG_CHGS | FLAG_IMIN | FLAG_CI);
	EXPECT_STREQ("Discharging", psy_get_str(sim, "status"));
	EXPECT_STREQ("Good", psy_get_str(sim, "health"));
}

TEST_F(all, nothing_presumes_charging)
{
	fit_primary_cell();
	sim_set(sim, "charger", "1");
	sim_set(sim, "charger_online", "1");
	sim_start(sim);
	expect_no_talk_of_charging(_metadata);
}

TEST_F(all, by_parameter)
{
	param_set("bq27x10", "primary_cell", "1");
	sim_set(sim, "cell", "primary");
	sim_start(sim);
	expect_no_talk_of_charging(_metadata);
}

TEST_F(all, two_cells_behind_a_divider)
{
	fit_primary_cell();
	sim_set(sim, "cells", "2");
	sim_set(sim, "ti,voltage-divider", "2 1");
	sim_set(sim, "voltage-max-design-microvolt", "7400000");
	start_with_a_fresh_cell(_metadata);

	EXPECT_EQ(2 * 3670000, psy_get(sim, "voltage_now"));
	EXPECT_EQ(2 * 3000000, psy_get(sim, "voltage_min_design"));
	EXPECT_EQ(7400000, psy_get(sim, "voltage_max_design"));
	EXPECT_EQ(micro(chip->design), psy_get(sim, "charge_now"));
}

/* With a supply of its own, the gauge works at a voltage that no Li-ion pack could show. */
TEST_F(all, one_alkaline_cell)
{
	fit_primary_cell();
	sim_set(sim, "freeze", "volt=1450");
	sim_start(sim);
	EXPECT_EQ(1450000, psy_get(sim, "voltage_now"));
}

TEST_HARNESS_MAIN
