// SPDX-License-Identifier: GPL-2.0-or-later
/* What the emulated gauge does as time passes. 1C is 1827840 uA, or 10240 counts. */
#include "rig.h"

#define ONE_C	1827840

TEST(counts_charge_both_ways)
{
	struct sim_gauge g = full_gauge("bq27210");

	apply(&g, 3800, -ONE_C, 25);
	sim_gauge_run(&g, 30 * MINUTE);
	EXPECT_EQ(5120, word(&g, SIM_NAC));
	EXPECT_EQ(10240, word(&g, SIM_AI));
	apply(&g, 3800, ONE_C / 2, 25);
	sim_gauge_run(&g, 30 * MINUTE);
	EXPECT_EQ(7680, word(&g, SIM_NAC));
	EXPECT_TRUE(flag(&g, SIM_FLAG_CHGS));
}

TEST(samples_are_joined_by_straight_lines)
{
	struct sim_gauge g = full_gauge("bq27210");

	sim_gauge_sample(&g, &(struct sim_input){ 3700, -ONE_C, 25000 }, HOUR);
	EXPECT_NEAR(5120, word(&g, SIM_NAC), 1);
}

TEST(measurements_take_their_time)
{
	struct sim_gauge g = full_gauge("bq27210");

	g.in = (struct sim_input){ 3750, -ONE_C, -10000 };
	sim_gauge_run(&g, 2559);
	EXPECT_NE(3750, word(&g, SIM_VOLT));
	sim_gauge_run(&g, 1);
	EXPECT_EQ(3750, word(&g, SIM_VOLT));
	EXPECT_EQ(1052, word(&g, SIM_TEMP));
	EXPECT_EQ(0, word(&g, SIM_AI));
	g.in.current_ua = 0;
	sim_gauge_run(&g, 2560);
	EXPECT_EQ(5120, word(&g, SIM_AI));
}

TEST(dead_band)
{
	struct sim_gauge g = full_gauge("bq27210");

	/* DMF 3 is 14.7 uV, or 735 uA. */
	apply(&g, 3800, -734, 25);
	sim_gauge_run(&g, 10 * HOUR);
	EXPECT_TRUE(flag(&g, SIM_FLAG_NOACT));
	EXPECT_EQ(10240, word(&g, SIM_NAC));
	apply(&g, 3800, -735, 25);
	sim_gauge_run(&g, 10 * HOUR);
	EXPECT_FALSE(flag(&g, SIM_FLAG_NOACT));
	EXPECT_EQ(10240 - 41, word(&g, SIM_NAC));
}

TEST(taper_takes_four_readings)
{
	struct sim_gauge g = full_gauge("bq27210");

	sim_gauge_set_soc(&g, 80);
	apply(&g, 4200, 90000, 25);
	sim_gauge_run(&g, 3 * 5120);
	EXPECT_FALSE(flag(&g, SIM_FLAG_IMIN));
	sim_gauge_run(&g, 5120);
	EXPECT_TRUE(flag(&g, SIM_FLAG_IMIN));
	EXPECT_TRUE(flag(&g, SIM_FLAG_VDQ));
	EXPECT_EQ(10240, word(&g, SIM_NAC));
	apply(&g, 4100, -90000, 25);
	EXPECT_FALSE(flag(&g, SIM_FLAG_IMIN));
}

TEST(what_is_no_taper)
{
	/* Under QV, over TAPER, under 8 counts, and a charger that has stopped */
	static const int cases[][2] = {
		{ 4063, 90000 }, { 4200, 103000 }, { 4200, 1200 }, { 4200, 0 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct sim_gauge g = full_gauge("bq27210");

		sim_gauge_set_soc(&g, 80);
		apply(&g, cases[i][0], cases[i][1], 25);
		sim_gauge_run(&g, MINUTE);
		EXPECT_FALSE(flag(&g, SIM_FLAG_IMIN));
	}
}

TEST(edv1_is_compensated_and_ignores_a_pulse)
{
	struct sim_gauge g = full_gauge("bq27210");

	/* 3608 mV, less 240 mV at 1C */
	apply(&g, 3369, -ONE_C, 25);
	sim_gauge_run(&g, MINUTE);
	apply(&g, 3368, -ONE_C, 25);
	sim_gauge_run(&g, 10 * SECOND);
	EXPECT_FALSE(flag(&g, SIM_FLAG_EDV1));
	sim_gauge_run(&g, 15 * SECOND);
	EXPECT_TRUE(flag(&g, SIM_FLAG_EDV1));
	EXPECT_NEAR(10240 / 16, word(&g, SIM_CAC), 15);
}

TEST(edvf_empties_and_charge_clears_it)
{
	for (const struct sim_chip *chip = sim_chips; chip->name; chip++) {
		struct sim_gauge g = full_gauge(chip->name);

		apply(&g, 3000, -500000, 25);
		sim_gauge_run(&g, 30 * SECOND);
		EXPECT_EQ(3, byte(&g, SIM_FLAGS) & 7);
		EXPECT_EQ(0, word(&g, SIM_NAC));
		EXPECT_EQ(0, word(&g, SIM_CAC));
		apply(&g, 3700, 0, 25);
		sim_gauge_run(&g, MINUTE);
		EXPECT_EQ(3, byte(&g, SIM_FLAGS) & 7);
		apply(&g, 3700, 500000, 25);
		sim_gauge_run(&g, MINUTE);
		EXPECT_EQ(0, byte(&g, SIM_FLAGS) & 7);
	}
}

/* Reaches EDV1 at once after @minutes at C/2. */
static void discharge(struct sim_gauge *g, int minutes, int32_t final_ua, int celsius)
{
	g->opt.edv_delay_ms = 0;
	apply(g, 3800, -ONE_C / 2, celsius);
	sim_gauge_run(g, minutes * MINUTE);
	apply(g, g->chip->family == SIM_X10 && final_ua < ONE_C / 2 ? 3500 : 3300, -final_ua,
	      celsius);
	sim_gauge_run(g, 2560);
}

TEST(learns_what_was_removed)
{
	static const char *const chips[] = { "bq27210", "bq27200" };

	for (size_t i = 0; i < ARRAY_SIZE(chips); i++) {
		struct sim_gauge g = full_gauge(chips[i]);

		configure(&g, 0x7e, 0);
		ASSERT_TRUE(flag(&g, SIM_FLAG_CI));
		discharge(&g, 126, ONE_C / 2, 25);
		EXPECT_NEAR(10752 + 640, word(&g, g.chip->lmd), 4);
		EXPECT_FALSE(flag(&g, SIM_FLAG_CI | SIM_FLAG_VDQ));
		EXPECT_EQ(0, word(&g, SIM_CYCL));
		EXPECT_EQ(1, word(&g, SIM_CYCT));
	}
}

TEST(nac_waits_for_edv1_while_learning)
{
	struct sim_gauge g = full_gauge("bq27210");

	apply(&g, 3800, -ONE_C, 25);
	sim_gauge_run(&g, 2 * HOUR);
	EXPECT_EQ(640, word(&g, SIM_CAC));
	sim_gauge_set_soc(&g, 99);
	sim_gauge_run(&g, 2 * HOUR);
	EXPECT_EQ(0, word(&g, SIM_NAC));
}

TEST(lmd_drops_by_an_eighth_at_most)
{
	struct sim_gauge g = full_gauge("bq27210");

	discharge(&g, 30, ONE_C / 2, 25);
	EXPECT_EQ(10240 - 1280, word(&g, SIM_X10_LMD));
}

TEST(cold_light_load_charge_or_reset_stop_learning)
{
	for (int cause = 0; cause < 4; cause++) {
		struct sim_gauge g = full_gauge("bq27210");

		if (cause == 2) {
			apply(&g, 3800, -ONE_C, 25);
			sim_gauge_run(&g, 10 * MINUTE);
			apply(&g, 3800, ONE_C, 25);
			sim_gauge_run(&g, 2 * MINUTE);
		}
		if (cause == 3)
			sim_gauge_reset(&g, SIM_RESET_PARTIAL);
		discharge(&g, 60, cause == 1 ? 30000 : ONE_C / 2, cause == 0 ? -1 : 25);
		EXPECT_TRUE(flag(&g, SIM_FLAG_EDV1));
		EXPECT_EQ(10240, word(&g, SIM_X10_LMD));
	}
}

TEST(self_discharge_doubles_every_ten_degrees)
{
	static const struct { int celsius; double factor; } cases[] = {
		{ -10, 0.25 }, { 15, 0.5 }, { 25, 1 }, { 35, 2 }, { 70, 16 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct sim_gauge g = full_gauge("bq27210");

		configure(&g, 0x7a, 0x31);
		apply(&g, 3800, 0, cases[i].celsius);
		sim_gauge_run(&g, 24 * HOUR / cases[i].factor);
		EXPECT_NEAR(1.61, (10240 - word(&g, SIM_NAC)) / 102.4, 0.15);
	}
}

TEST(cycles_age_lmd_and_set_ci)
{
	struct sim_gauge g = full_gauge("bq27210");

	configure(&g, 0x7b, 0x89);
	command(&g, 0x56, 0x08, 10240);
	apply(&g, 3800, -2 * ONE_C, 25);
	sim_gauge_run(&g, 31 * 30 * MINUTE);
	EXPECT_FALSE(flag(&g, SIM_FLAG_CI));
	sim_gauge_run(&g, 30 * MINUTE);
	EXPECT_TRUE(flag(&g, SIM_FLAG_CI));
	EXPECT_EQ(32, word(&g, SIM_CYCT));
	EXPECT_EQ(10240 - 16 * 10, word(&g, SIM_X10_LMD));
}

TEST(standby_and_maximum_load_are_learned)
{
	struct sim_gauge g = full_gauge("bq27200");

	apply(&g, 3800, -35700, 25);
	sim_gauge_run(&g, 5120);
	EXPECT_EQ((15 * 112 + 200) / 16, word(&g, SIM_SI));
	apply(&g, 3800, -2 * ONE_C, 25);
	sim_gauge_run(&g, 5120);
	EXPECT_EQ((15 * 112 + 200) / 16, word(&g, SIM_SI));
	EXPECT_EQ(20480, word(&g, SIM_MLI));
}

/* The sanitizers do most of the checking here. */
TEST(any_eeprom_input_and_traffic_leave_a_possible_state)
{
	srandom(2);
	for (int round = 0; round < 600; round++) {
		const struct sim_chip *chip = &sim_chips[round % 6];
		uint8_t eeprom[SIM_NUM_COEFFS];
		struct sim_gauge g;

		for (int i = 0; i < SIM_NUM_COEFFS; i++)
			eeprom[i] = round < 6 ? 0 : round < 12 ? 0xff : random();
		sim_gauge_init(&g, chip, eeprom, round & 8 ? 100 : 100000000 >> random() % 16);
		for (int i = 0; i < 100; i++) {
			const uint8_t keys[] = { 0xa9, 0x56, 0xc5 };
			struct sim_input in = {
				.voltage_mv = random() % 6000,
				.current_ua = (random() - RAND_MAX / 2) >> random() % 20,
				.temperature_mc = random() % 400000 - 280000,
			};

			command(&g, keys[random() % 3], 1 << random() % 6, random());
			sim_gauge_sample(&g, &in, random() % MINUTE);
			ASSERT_LE(word(&g, SIM_NAC), word(&g, chip->lmd));
			ASSERT_LE(word(&g, SIM_CAC), word(&g, chip->lmd));
			ASSERT_LE(byte(&g, SIM_RSOC), 100);
			ASSERT_NE(0xc0, byte(&g, SIM_FLAGS) & 0xc0);
		}
	}
}

TEST_HARNESS_MAIN
