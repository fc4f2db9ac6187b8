// SPDX-License-Identifier: GPL-2.0-or-later
/* After a reset: which pack gets the user's coefficients back, and which what it had learned. */
#include "reset.h"

#define LEARNED_LMD	9800
#define LEARNED_CYCT	57
#define TUNED_DESIGN	0x2a00
#define OTHER_DESIGN	0x2900

static void start_learned_and_tuned(struct __test_metadata *_metadata, struct sim *sim)
{
	sim_set(sim, "registers", "nac=5880 lmd=%d cyct=%d", LEARNED_LMD, LEARNED_CYCT);
	sim_set(sim, "speed", "1");
	sim_start(sim);
	ASSERT_EQ(0, psy_write(sim, "coefficients/image", TUNED_IMAGE));
	outlast_cache();
}

static bool recovers(struct sim *sim)
{
	struct tally seen = { };

	tally_reads(&seen, sim, RECOVERY_MS, 3000);
	return all_good(&seen);
}

static bool gauge_holds(struct sim *sim, const char *image, uint16_t lmd, uint16_t cyct)
{
	if (!strcmp(image, sim_get_str(sim, "mirror")) && lmd == sim_reg(sim, "lmd") &&
	    cyct == sim_reg(sim, "cyct") && pack_percent(sim) > 10 &&
	    !(sim_reg(sim, "mode") & MODE_INIT) && sim_reg(sim, "flags") & FLAG_CI)
		return true;

	fprintf(stderr, "# the gauge has %s, LMD %u, CYCT %u, NAC %u, MODE %02x, FLAGS %02x\n",
		sim_get_str(sim, "mirror"), sim_reg(sim, "lmd"), sim_reg(sim, "cyct"),
		sim_reg(sim, "nac"), sim_reg(sim, "mode"), sim_reg(sim, "flags"));
	return false;
}

PACK_TEST(x10, same_pack_gets_everything_back)
{
	static const char *const resets[] = { "power-loss", "corrupt-ram", "power-loss" };
	size_t i;

	start_learned_and_tuned(_metadata, sim);
	for (i = 0; i < ARRAY_SIZE(resets); i++) {
		struct reading first;

		sim_event(sim, resets[i]);
		first = reading_take(sim);
		EXPECT_EQ(LEARNED_CYCT, first.cycles);
		EXPECT_EQ(chip_micro(chip, TUNED_DESIGN), first.design_uah);
		EXPECT_STREQ(TUNED_IMAGE, psy_get_str(sim, "coefficients/image"));

		EXPECT_TRUE(recovers(sim));
		EXPECT_TRUE(gauge_holds(sim, TUNED_IMAGE, LEARNED_LMD, LEARNED_CYCT));
		outlast_cache();
	}
	EXPECT_STREQ(STOCK_IMAGE, sim_get_str(sim, "eeprom"));
}

/* The load that browns a gauge out also moves the voltage. */
PACK_TEST(x10, same_pack_is_known_across_a_small_step_in_the_load)
{
	start_learned_and_tuned(_metadata, sim);
	sim_set(sim, "load_ua", "740000");
	sim_event(sim, "power-loss");
	sleep_ms(6000);

	EXPECT_TRUE(recovers(sim));
	EXPECT_TRUE(gauge_holds(sim, TUNED_IMAGE, LEARNED_LMD, LEARNED_CYCT));
}

PACK_TEST(x10, same_pack_is_known_with_no_reader)
{
	start_learned_and_tuned(_metadata, sim);
	sim_event(sim, "power-loss");
	sleep_ms(SLOWEST_POLL_MS + RECOVERY_MS);
	EXPECT_TRUE(gauge_holds(sim, TUNED_IMAGE, LEARNED_LMD, LEARNED_CYCT));
}

PACK_TEST(x10, last_change_is_what_comes_back)
{
	sim_set(sim, "ti,coefficients", OTHER_IMAGE);
	start_learned_and_tuned(_metadata, sim);
	ASSERT_EQ(0, psy_write(sim, "fields/dcgn", "1"));
	ASSERT_EQ(0, psy_write(sim, "gauge/cyct", "300"));
	ASSERT_EQ(0, psy_write(sim, "gauge/lmd_uah", "1606500"));
	sim_event(sim, "power-loss");

	EXPECT_TRUE(recovers(sim));
	EXPECT_TRUE(gauge_holds(sim, "2a 70 c0 75 39 0a 44 5c 0c 36", 9000, 300));
}

PACK_TEST(x10, firmware_coefficients_mend_a_reset_before_probe)
{
	sim_set(sim, "ti,coefficients", TUNED_IMAGE);
	sim_set(sim, "speed", "1");
	sim_event(sim, "power-loss");
	sim_start(sim);

	EXPECT_TRUE(recovers(sim));
	EXPECT_TRUE(gauge_holds(sim, TUNED_IMAGE, TUNED_DESIGN, 0));
}

PACK_TEST(x10, firmware_coefficients_wait_for_a_pack)
{
	sim_set(sim, "ti,coefficients", TUNED_IMAGE);
	sim_event(sim, "remove");
	sim_start(sim);
	sleep_ms(MINUTE_MS);

	sim_event(sim, "insert");
	EXPECT_TRUE(pack_await_mirror(sim, TUNED_IMAGE, 20000));
}

PACK_TEST(x10, tuning_outlives_the_driver)
{
	start_learned_and_tuned(_metadata, sim);
	ASSERT_EQ(0, sim_unbind(sim));
	ASSERT_EQ(0, sim_bind(sim, "bq27x10"));
	ASSERT_TRUE(psy_wait(sim, 1000));
	outlast_cache();
	sim_event(sim, "power-loss");

	EXPECT_TRUE(recovers(sim));
	EXPECT_TRUE(gauge_holds(sim, TUNED_IMAGE, LEARNED_LMD, LEARNED_CYCT));
}

/* At the same voltage, and between two looks: only the EEPROM tells. */
PACK_TEST(x10, another_kind_of_pack_gets_nothing)
{
	sim_set(sim, "ti,coefficients", TUNED_IMAGE);
	start_learned_and_tuned(_metadata, sim);
	sim_clear_counters(sim);
	sim_event(sim, "swap 60 " OTHER_IMAGE);

	EXPECT_EQ(chip_micro(chip, OTHER_DESIGN), psy_get(sim, "charge_full_design"));
	EXPECT_TRUE(recovers(sim));
	EXPECT_TRUE(gauge_holds(sim, OTHER_IMAGE, OTHER_DESIGN, 0));
	EXPECT_STREQ("wrtnac", sim_get_str(sim, "commands"));

	/* The first kind is tuned again when it returns, but has its learning to do. */
	outlast_cache();
	sim_event(sim, "swap 60 " STOCK_IMAGE);
	EXPECT_TRUE(recovers(sim));
	EXPECT_TRUE(gauge_holds(sim, TUNED_IMAGE, TUNED_DESIGN, 0));
}

/* Its mirror then differs from its EEPROM, as that of a pack which arrives tuned does. */
PACK_TEST(x10, misread_eeprom_of_another_pack_costs_no_tuning)
{
	int reads;

	start_learned_and_tuned(_metadata, sim);
	for (reads = 2; reads <= 6; reads++) {
		sim_event(sim, "swap 60 " OTHER_IMAGE);
		EXPECT_TRUE(recovers(sim));

		sim_fault(sim, "flip reg=0x78 count=%d", reads);
		psy_write(sim, "gauge/command", "partial-reset");
		EXPECT_TRUE(recovers(sim));
		sim_fault(sim, "none");

		sim_event(sim, "swap 60 " STOCK_IMAGE);
		EXPECT_TRUE(recovers(sim));
		ASSERT_TRUE(gauge_holds(sim, TUNED_IMAGE, TUNED_DESIGN, 0))
			TH_LOG("after %d wrong reads", reads);
	}
}

PACK_TEST(x10, one_byte_of_eeprom_makes_another_kind)
{
	static const char almost[] = "28 77 c3 76 38 09 40 1e 4c 2f";

	start_learned_and_tuned(_metadata, sim);
	sim_set(sim, "event", "swap 60 %s", almost);

	EXPECT_TRUE(recovers(sim));
	EXPECT_TRUE(gauge_holds(sim, almost, chip->design, 0));
}

PACK_TEST(any, another_kind_of_pack_shows_its_own_figures)
{
	sim_set(sim, "speed", "1");
	sim_start(sim);
	outlast_cache();
	sim_event(sim, "swap 90 20 70 a3 36 38 09 40 1e 42 2e");

	EXPECT_TRUE(recovers(sim));
	EXPECT_EQ(chip_micro(chip, 0x2000), psy_get(sim, "charge_full_design"));
	EXPECT_EQ((0x70 + 256) * 8000, psy_get(sim, "voltage_min_design"));
	EXPECT_GT(pack_percent(sim), 75);
}

PACK_TEST(x10, jump_in_voltage_gets_only_the_tuning)
{
	start_learned_and_tuned(_metadata, sim);
	sim_event(sim, "swap 95");

	EXPECT_TRUE(recovers(sim));
	EXPECT_TRUE(gauge_holds(sim, TUNED_IMAGE, TUNED_DESIGN, 0));
}

/* Long enough to be reported absent, and just long enough to miss one look. */
PACK_TEST(x10, pack_that_was_away_gets_only_the_tuning)
{
	static const int away_ms[] = { 30000, 0 };
	size_t i;

	for (i = 0; i < ARRAY_SIZE(away_ms); i++) {
		start_learned_and_tuned(_metadata, sim);
		sim_event(sim, "remove");
		psy_get(sim, "present");
		sleep_ms(away_ms[i]);
		sim_event(sim, "power-loss");
		sim_event(sim, "insert");
		outlast_cache();

		EXPECT_TRUE(recovers(sim));
		EXPECT_TRUE(gauge_holds(sim, TUNED_IMAGE, TUNED_DESIGN, 0))
			TH_LOG("away for %d ms", away_ms[i]);
		sim_unplug(sim);
	}
}

PACK_TEST(x10, swap_during_a_recovery_ends_it)
{
	start_learned_and_tuned(_metadata, sim);
	sim_event(sim, "power-loss");
	sim_fault(sim, "drop");
	EXPECT_TRUE(recovers(sim));

	sim_event(sim, "swap 60 " OTHER_IMAGE);
	sim_fault(sim, "none");
	sleep_ms(30000);
	EXPECT_TRUE(gauge_holds(sim, OTHER_IMAGE, OTHER_DESIGN, 0));
}

PACK_TEST(x10, recover_0_uploads_nothing)
{
	param_set("bq27x10", "recover", "0");
	start_learned_and_tuned(_metadata, sim);
	sim_clear_counters(sim);
	sim_event(sim, "power-loss");

	EXPECT_EQ(0, psy_get(sim, "cycle_count"));
	EXPECT_STREQ(STOCK_IMAGE, psy_get_str(sim, "coefficients/image"));
	sleep_ms(RECOVERY_MS);
	EXPECT_EQ(0, sim_get(sim, "writes"));

	/* What is asked for is still done, and nothing more. */
	EXPECT_EQ(0, psy_write(sim, "coefficients/tcomp", "0x36"));
	EXPECT_STREQ("upcomp", sim_get_str(sim, "commands"));
}

PACK_TEST(x10, swap_between_two_commands_spares_the_new_pack)
{
	const int command_ms = 1000;
	int commands;

	start_learned_and_tuned(_metadata, sim);
	sim_set(sim, "command_delay_ms", "%d", command_ms);

	/* Five commands for the image, and one for LMD */
	for (commands = 0; commands < 6; commands++) {
		sim_event(sim, "swap 60 " STOCK_IMAGE);
		psy_get(sim, "capacity");
		sleep_ms(commands * command_ms + command_ms / 2);
		sim_event(sim, "swap 60 " OTHER_IMAGE);

		sleep_ms(RECOVERY_MS);
		ASSERT_TRUE(recovers(sim) && gauge_holds(sim, OTHER_IMAGE, OTHER_DESIGN, 0))
			TH_LOG("after %d commands", commands);
		outlast_cache();
	}
}

/* With the gauge's time stopped, every recovery is the same series of transfers. */
static void reset_and_wait(struct sim *sim, struct tally *seen, const char *fault, int skip)
{
	sim_event(sim, "power-loss");
	sim_event(sim, "settle");
	sim_clear_counters(sim);
	sim_fault(sim, "%s skip=%d", fault, skip);
	tally_reads(seen, sim, 0, 0);
	sleep_ms(RECOVERY_MS);
	sim_fault(sim, "none");
}

static void sweep_recovery(struct __test_metadata *_metadata, struct sim *sim,
			   const struct chip *chip, const char *fault)
{
	struct tally seen = { };
	int transfers, skip;

	param_set("bq27x10", "poll_interval", "0");
	start_learned_and_tuned(_metadata, sim);
	sim_set(sim, "speed", "0");
	reset_and_wait(sim, &seen, "error count=0", 0);
	transfers = sim_get(sim, "transfers");

	for (skip = 0; skip < transfers; skip += chip->hdq ? 11 : 1) {
		reset_and_wait(sim, &seen, fault, skip);
		/* A reset after the driver's last look waits for the next. */
		tally_reads(&seen, sim, 0, 0);
		if (!sim_reg(sim, "nac"))
			sleep_ms(RECOVERY_MS);
		ASSERT_TRUE(all_good(&seen) &&
			    gauge_holds(sim, TUNED_IMAGE, LEARNED_LMD, LEARNED_CYCT))
			TH_LOG("at transfer %d of %d", skip, transfers);
		outlast_cache();
	}
}

PACK_TEST(x10, second_reset_at_any_point_of_a_recovery)
{
	sweep_recovery(_metadata, sim, chip, "power-loss count=1");
}

PACK_TEST(x10, junk_at_any_point_of_a_recovery)
{
	sweep_recovery(_metadata, sim, chip, "flip mask=0x12 count=1");
}

TEST_HARNESS_MAIN
