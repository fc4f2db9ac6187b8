// SPDX-License-Identifier: GPL-2.0-or-later
/* How near the truth NAC is seeded after a reset, at each load and across a change of it. */
#include "reset.h"

/* Returns the percentage that NAC is seeded with, for a cell that is at @soc. */
static int seed_at(struct sim *sim, int soc, struct tally *seen)
{
	sim_set(sim, "soc", "%d", soc);
	sim_advance(sim, 2 * 5120);
	reset_unseen(sim);
	sim_event(sim, "settle");
	tally_reads(seen, sim, 0, 0);
	sleep_ms(RECOVERY_MS);
	return pack_percent(sim);
}

/* The cell drops 296 mV at 1C, which only a description of it can tell exactly. */
static void expect_seeds_within(struct __test_metadata *_metadata, struct sim *sim,
				const struct chip *chip, int points, bool described)
{
	static const int loads_ma[] = { 0, 370, 1850 };
	struct tally seen = { };
	size_t i;
	int soc;

	sim_start(sim);
	for (i = 0; i < ARRAY_SIZE(loads_ma); i++) {
		sim_set(sim, "load_ua", "%d", 1000 * loads_ma[i]);
		for (soc = 15; soc < 100; soc += 20) {
			const int seed = seed_at(sim, soc, &seen);
			int least = soc - points;

			/* The bq2650x does not show its load, so it can only err low. */
			if (loads_ma[i] && !has_current(chip))
				least = 1;
			else if (loads_ma[i] == 1850 && !described)
				least = soc / 2;

			EXPECT_TRUE(seed >= least && seed <= soc + points)
				TH_LOG("%d %% at %d mA gave %d %%", soc, loads_ma[i], seed);
		}
	}
	EXPECT_TRUE(all_good(&seen));
}

static void describe_cell(struct sim *sim)
{
	sim_set(sim, "ocv-capacity-celsius", "25");
	sim_set(sim, "ocv-capacity-table-0", "cell");
	sim_set(sim, "factory-internal-resistance-micro-ohms", "160000");
}

PACK_TEST(any, seed_from_the_generic_curve_is_near)
{
	expect_seeds_within(_metadata, sim, chip, 12, false);
}

PACK_TEST(any, seed_for_a_described_cell_is_nearer)
{
	describe_cell(sim);
	expect_seeds_within(_metadata, sim, chip, 3, true);
}

PACK_TEST(any, seed_follows_the_table_that_is_given)
{
	struct tally seen = { };

	/* At rest and half full the cell has 3825 mV: 425 of these 500. */
	sim_set(sim, "ocv-capacity-celsius", "25");
	sim_set(sim, "ocv-capacity-table-0", "3900000 100 3400000 0");
	sim_set(sim, "load_ua", "0");
	sim_start(sim);
	EXPECT_EQ(85, seed_at(sim, 50, &seen));
}

PACK_TEST(any, seed_errs_low_while_charging)
{
	struct tally seen = { };
	int described, soc;

	sim_set(sim, "charger_online", "1");
	for (described = 0; described < 2; described++) {
		if (described)
			describe_cell(sim);
		sim_start(sim);

		for (soc = 10; soc < 100; soc += 20) {
			const int seed = seed_at(sim, soc, &seen);

			EXPECT_TRUE(seed <= soc && seed >= soc / 4)
				TH_LOG("%d %% gave %d %%", soc, seed);
		}
		sim_unplug(sim);
	}
	EXPECT_TRUE(all_good(&seen));
}

/* VOLT follows a step at the next update, while AI is still the mean of what came before. */
static void expect_seeds_across_a_step(struct __test_metadata *_metadata, struct sim *sim,
				       const char *knob, int before, int after)
{
	struct tally seen = { };
	int step_ms;

	sim_set(sim, "speed", "1");
	describe_cell(sim);
	sim_start(sim);

	for (step_ms = 0; step_ms < 6000; step_ms += 1000) {
		sim_set(sim, "soc", "50");
		sim_set(sim, knob, "%d", before);
		tally_reads(&seen, sim, RECOVERY_MS, 3000);
		reset_unseen(sim);
		tally_reads(&seen, sim, step_ms, 500);
		sim_set(sim, knob, "%d", after);
		tally_reads(&seen, sim, 2 * RECOVERY_MS, 3000);

		EXPECT_TRUE(pack_percent(sim) >= 40 && pack_percent(sim) <= 55)
			TH_LOG("a step after %d ms gave %d %%", step_ms, pack_percent(sim));
		expect_seeded_once(_metadata, sim);
	}
	EXPECT_TRUE(all_good(&seen));
}

PACK_TEST(i2c, unplugging_just_after_a_reset_does_not_spoil_the_seed)
{
	expect_seeds_across_a_step(_metadata, sim, "charger_online", 1, 0);
}

PACK_TEST(i2c, load_that_starts_just_after_a_reset_does_not_spoil_the_seed)
{
	expect_seeds_across_a_step(_metadata, sim, "load_ua", 100000, 1850000);
}

PACK_TEST(i2c, load_that_never_settles_does_not_hold_the_seed_back)
{
	struct tally seen = { };
	int pulse;

	sim_set(sim, "speed", "1");
	sim_start(sim);
	reset_unseen(sim);

	for (pulse = 0; pulse < 10; pulse++) {
		sim_set(sim, "load_ua", "%d", pulse % 2 ? 100000 : 1000000);
		tally_reads(&seen, sim, UPDATE_MS, UPDATE_MS);
	}
	EXPECT_TRUE(all_good(&seen));
	expect_seeded_once(_metadata, sim);
}

PACK_TEST(any, after_the_seed_the_gauge_counts_for_itself)
{
	struct tally seen = { };
	int i, before;

	sim_start(sim);
	seed_at(sim, 60, &seen);
	before = sim_reg(sim, "nac");

	/* Ten times 925 mA for 72 s is 185 mAh. */
	for (i = 0; i < 20; i++) {
		sim_set(sim, "load_ua", "%d", i % 2 ? 0 : 925000);
		sim_advance(sim, 72000);
		outlast_cache();
		EXPECT_EQ(chip_micro(chip, sim_reg(sim, "nac")), psy_get(sim, "charge_counter"));
	}
	EXPECT_LE(llabs(chip_micro(chip, before - sim_reg(sim, "nac")) - 185000), 1000);
	expect_seeded_once(_metadata, sim);
}

TEST_HARNESS_MAIN
