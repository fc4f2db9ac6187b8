// SPDX-License-Identifier: GPL-2.0-or-later
/* The gauge's commands, through gauge/. */

#include <pthread.h>

#include "groups.h"

static int run(const char *name)
{
	return psy_write(sim, "gauge/command", "%s\n", name);
}

/* With a cache that would hide the effect, unless a command empties it. */
static void start_half_full(void)
{
	param_set("bq27x10", "cache_time_ms", "60000");
	sim_set(sim, "soc", "50");
	sim_start(sim);
	sim_clear_counters(sim);
}

TEST_F(all, lists_its_commands)
{
	char list[128];

	sim_start(sim);
	sprintf(list, "done partial-reset full-reset fresh-battery%s%s", chip->hdq ? " ship" : "",
		is(BQ27) ? " measure-total-offset measure-chip-offset" : "");
	EXPECT_STREQ(list, psy_get_str(sim, "gauge/command"));
}

TEST_F(all, refuses_the_others)
{
	static const char *const words[] = { "", "don", "done!", "done done", "reset", "0xa9" };

	start_half_full();
	for (size_t i = 0; i < ARRAY_SIZE(words); i++) {
		EXPECT_EQ(-EINVAL, run(words[i]))
			TH_LOG("'%s'", words[i]);
	}

	if (!chip->hdq)
		EXPECT_EQ(-EOPNOTSUPP, run("ship"));
	if (is(BQ2650X)) {
		EXPECT_EQ(-EOPNOTSUPP, run("measure-total-offset"));
		EXPECT_EQ(-EOPNOTSUPP, run("measure-chip-offset"));
	}
	if (is(OLDER))
		EXPECT_EQ(-EACCES, psy_write(sim, "gauge/lmd_uah", "1500000"));
	if (is(X00))
		EXPECT_EQ(-EACCES, psy_write(sim, "gauge/cyct", "5"));
	EXPECT_EQ(0, sim_get(sim, "writes"));
}

/* As every number may be */
TEST_F(all, command_may_have_space_around_it)
{
	start_half_full();
	EXPECT_EQ(0, psy_write(sim, "gauge/command", "done"));
	EXPECT_EQ(0, psy_write(sim, "gauge/command", " done \r\n"));
	EXPECT_STREQ("done done", sim_get_str(sim, "commands"));
}

TEST_F(all, done)
{
	start_half_full();
	ASSERT_EQ(0, run("done"));

	EXPECT_STREQ("done", sim_get_str(sim, "commands"));
	EXPECT_EQ(chip->design, sim_reg(sim, "nac"));
	EXPECT_EQ(100, psy_get(sim, "capacity"));
	EXPECT_EQ(0, sim_get(sim, "protocol_errors"));
}

TEST_F(all, partial_reset_keeps_what_was_learned)
{
	sim_set(sim, "registers", "lmd=9000 %s", is(BQ27) ? "cyct=77" : "");
	start_half_full();
	if (is(X10))
		ASSERT_EQ(0, psy_write(sim, "coefficients/dcomp", "0x82"));
	ASSERT_EQ(0, psy_write(sim, "gauge/at_rate_ua", "%ld", micro(1000)));
	sim_set(sim, "registers", "flags=%d", FLAG_VDQ | FLAG_EDV1);
	sim_clear_counters(sim);

	ASSERT_EQ(0, run("partial-reset"));
	EXPECT_EQ(0, psy_get(sim, "gauge/flags"));
	sleep_ms(PATIENCE_MS);

	EXPECT_STREQ("prst", sim_get_str(sim, "commands"));
	EXPECT_EQ(4500, sim_reg(sim, "nac"));
	EXPECT_EQ(9000, sim_reg(sim, "lmd"));
	EXPECT_EQ(1000, sim_reg(sim, "ar"));
	if (is(X10))
		EXPECT_EQ(0x82, sim_peek(sim, 0x4e));
}

TEST_F(all, full_reset_drops_the_tuning_and_seeds_nac)
{
	const int events = uevent_open();
	struct uevent event;

	sim_set(sim, "speed", "1");
	sim_set(sim, "load_ua", "100000");
	sim_set(sim, "registers", "lmd=9000 %s", is(BQ27) ? "cyct=77" : "");
	start_half_full();
	if (is(X10))
		ASSERT_EQ(0, psy_write(sim, "coefficients/dcomp", "0x82"));

	ASSERT_EQ(0, run("full-reset"));
	EXPECT_NEAR(50, psy_get(sim, "capacity"), 15);
	sleep_ms(PATIENCE_MS);

	EXPECT_STREQ(chip->eeprom, sim_get_str(sim, "mirror"));
	EXPECT_STREQ(chip->eeprom, psy_get_str(sim, "coefficients/image"));
	EXPECT_EQ(chip->design, sim_reg(sim, "lmd"));
	if (is(BQ27))
		EXPECT_EQ(0, sim_reg(sim, "cyct"));
	EXPECT_NEAR(50, sim_reg(sim, "rsoc"), 15);
	EXPECT_STREQ("Calibration required", psy_get_str(sim, "health"));

	while (uevent_next(events, psy_name(sim), &event, 100))
		EXPECT_STRNE("0", uevent_value(event.text, "POWER_SUPPLY_CAPACITY") ?: "");

	/* Nor does the next loss of RAM bring them back. */
	sim_event(sim, "power-loss");
	sleep_ms(400000);
	EXPECT_STREQ(chip->eeprom, sim_get_str(sim, "mirror"));
	EXPECT_EQ(chip->design, sim_reg(sim, "lmd"));
}

/* A gauge may show nothing until its next update. */
TEST_F(all, full_reset_returns_with_new_figures)
{
	param_set("bq27x10", "cache_time_ms", "2560");
	sim_set(sim, "late_update", "1");
	sim_set(sim, "speed", "1");
	sim_set(sim, "registers", "lmd=9000 nac=4500");
	sim_start(sim);

	ASSERT_EQ(0, run("full-reset"));
	EXPECT_EQ(micro(chip->design), psy_get(sim, "gauge/lmd_uah"));
}

TEST_F(all, fresh_battery)
{
	sim_set(sim, "registers", "nac=0 flags=%d", FLAG_EDV1 | FLAG_EDVF);
	sim_start(sim);

	ASSERT_EQ(0, run("fresh-battery"));
	EXPECT_STREQ("done prst", sim_get_str(sim, "commands"));
	EXPECT_EQ(0, psy_get(sim, "gauge/flags"));
	EXPECT_EQ(100, psy_get(sim, "capacity"));
}

TEST_F(hdq, ship)
{
	start_half_full();
	ASSERT_EQ(0, run("ship"));
	sleep_ms(PATIENCE_MS);
	EXPECT_STREQ("ship-pending", sim_get_str(sim, "power_mode"));

	sim_event(sim, "remove");
	EXPECT_STREQ("ship", sim_get_str(sim, "power_mode"));
}

TEST_F(all, write_nac)
{
	sim_set(sim, "registers", "ar=0x1234 flags=%d", FLAG_CI);
	start_half_full();

	ASSERT_EQ(0, psy_write(sim, "gauge/nac_uah", "%ld\n", micro(7000.4)));
	EXPECT_EQ(7000, sim_reg(sim, "nac"));
	ASSERT_EQ(0, psy_write(sim, "gauge/nac_uah", "%ld\n", micro(7000.6)));
	EXPECT_EQ(micro(7001), psy_get(sim, "charge_counter"));

	EXPECT_EQ(-ERANGE, psy_write(sim, "gauge/nac_uah", "%ld", micro(chip->design + 1)));
	EXPECT_EQ(-ERANGE, psy_write(sim, "gauge/nac_uah", "%ld", micro(65536 + 100)));
	EXPECT_EQ(-ERANGE, psy_write(sim, "gauge/nac_uah", "-1"));
	EXPECT_EQ(-EINVAL, psy_write(sim, "gauge/nac_uah", "half"));

	EXPECT_STREQ("wrtnac wrtnac", sim_get_str(sim, "commands"));
	EXPECT_EQ(0x1234, sim_reg(sim, "ar"));
	EXPECT_TRUE(sim_reg(sim, "flags") & FLAG_CI);
}

/* With CI set and nothing learned, that is just what a reset leaves. */
TEST_F(all, written_zero_is_not_taken_for_a_reset)
{
	sim_set(sim, "registers", "flags=%d", FLAG_CI);
	start_half_full();

	ASSERT_EQ(0, psy_write(sim, "gauge/nac_uah", "0"));
	sleep_ms(400000);
	EXPECT_EQ(0, psy_get(sim, "capacity"));
	EXPECT_EQ(0, sim_reg(sim, "nac"));
}

TEST_F(all, write_nac_to_a_slow_gauge_under_load)
{
	sim_set(sim, "command_delay_ms", "2560");
	sim_set(sim, "bus_timing", "1");
	sim_set(sim, "late_update", "1");
	sim_set(sim, "speed", "1");
	apply_load(3700000, 25000);
	start_half_full();

	ASSERT_EQ(0, psy_write(sim, "gauge/nac_uah", "%ld", micro(7000)));
	EXPECT_STREQ("wrtnac", sim_get_str(sim, "commands"));
	EXPECT_NEAR(7000, sim_reg(sim, "nac"), 30);
}

TEST_F(x10, write_lmd)
{
	start_half_full();
	ASSERT_EQ(0, psy_write(sim, "gauge/lmd_uah", "1924944"));
	EXPECT_EQ(10784, sim_reg(sim, "lmd"));
	EXPECT_EQ(5120, sim_reg(sim, "nac"));
	EXPECT_EQ(1924944, psy_get(sim, "charge_full"));

	EXPECT_EQ(-ERANGE, psy_write(sim, "gauge/lmd_uah", "0"));
	EXPECT_EQ(-ERANGE, psy_write(sim, "gauge/lmd_uah", "50"));
	EXPECT_EQ(-ERANGE, psy_write(sim, "gauge/lmd_uah", "%ld", micro(65536)));
	EXPECT_EQ(10784, sim_reg(sim, "lmd"));

	ASSERT_EQ(0, psy_write(sim, "gauge/lmd_uah", "%ld", micro(4000)));
	EXPECT_EQ(4000, sim_reg(sim, "nac"));
	EXPECT_EQ(100, psy_get(sim, "capacity"));
}

TEST_F(x10, write_cycle_count)
{
	static const int counts[] = { 300, 65535, 0 };

	start_half_full();
	for (size_t i = 0; i < ARRAY_SIZE(counts); i++) {
		ASSERT_EQ(0, psy_write(sim, "gauge/cyct", "%d\n", counts[i]));
		EXPECT_EQ(-ERANGE, psy_write(sim, "gauge/cyct", "65536"));
		EXPECT_EQ(counts[i], sim_reg(sim, "cyct"));
		EXPECT_EQ(counts[i], psy_get(sim, "cycle_count"));
	}
	EXPECT_STREQ("wrtcyc wrtcyc wrtcyc", sim_get_str(sim, "commands"));
}

/* C/8 costs no capacity on any chip, so half a battery lasts 4 hours. */
TEST_F(all, at_rate)
{
	sim_set(sim, "late_update", "1");
	sim_set(sim, "speed", "1");
	start_half_full();
	EXPECT_EQ(65535 * 60, psy_get(sim, "gauge/at_rate_tte_s"));

	ASSERT_EQ(0, psy_write(sim, "gauge/at_rate_ua", "%ld\n", micro(chip->design / 8)));
	EXPECT_EQ(4 * 3600, psy_get(sim, "gauge/at_rate_tte_s"));

	/* 2C costs 1.5 * 9/256 of the capacity on the bq27x10, else 1.75 * 16/256. */
	ASSERT_EQ(0, psy_write(sim, "gauge/at_rate_ua", "%ld\n", micro(chip->design * 2)));
	EXPECT_EQ((is(X10) ? 13 : 11) * 60, psy_get(sim, "gauge/at_rate_tte_s"));

	EXPECT_EQ(-ERANGE, psy_write(sim, "gauge/at_rate_ua", "-1000"));
	EXPECT_EQ(-ERANGE, psy_write(sim, "gauge/at_rate_ua", "%ld", micro(65536)));
	EXPECT_EQ(micro(chip->design * 2), psy_get(sim, "gauge/at_rate_ua"));
	EXPECT_STREQ("", sim_get_str(sim, "commands"));
	EXPECT_EQ(0, sim_get(sim, "protocol_errors"));
}

TEST_F(bq27, offsets)
{
	sim_set(sim, "chip_offset_nv", "%d", 3 * 1225);
	sim_set(sim, "board_offset_nv", "%d", -7 * 1225);
	start_half_full();

	ASSERT_EQ(0, run("measure-total-offset"));
	EXPECT_FALSE(sim_reg(sim, "flags") & FLAG_CALIP);
	EXPECT_EQ(-4 * 1225, psy_get(sim, "gauge/offset_nv"));

	ASSERT_EQ(0, run("measure-chip-offset"));
	EXPECT_EQ(3 * 1225, psy_get(sim, "gauge/offset_nv"));
	EXPECT_STREQ("ceo cio", sim_get_str(sim, "commands"));
}

TEST_F(bq27, offset_during_the_gauges_own_calibration)
{
	sim_set(sim, "chip_offset_nv", "%d", 5 * 1225);
	start_half_full();
	sim_advance(sim, 3602000);
	ASSERT_TRUE(sim_reg(sim, "flags") & FLAG_CALIP);
	sim_set(sim, "speed", "1");

	ASSERT_EQ(0, run("measure-chip-offset"));
	EXPECT_EQ(5 * 1225, psy_get(sim, "gauge/offset_nv"));
}

TEST_F(bq27, offset_that_never_ends)
{
	sim_set(sim, "offset_delay_ms", "60000");
	start_half_full();
	EXPECT_EQ(-ETIMEDOUT, run("measure-total-offset"));
}

TEST_F(all, command_that_timed_out_does_not_run_later)
{
	sim_set(sim, "registers", "ar=0x1234");
	start_half_full();

	sim_set(sim, "command_hang", "1");
	EXPECT_EQ(-ETIMEDOUT, run("full-reset"));
	EXPECT_EQ(-ETIMEDOUT, run("done"));
	EXPECT_EQ(-ETIMEDOUT, psy_write(sim, "gauge/nac_uah", "1000"));
	sim_set(sim, "command_hang", "0");
	sleep_ms(PATIENCE_MS);

	EXPECT_EQ(chip->design / 2, sim_reg(sim, "nac"));
	EXPECT_EQ(0x1234, sim_reg(sim, "ar"));
	EXPECT_EQ(0, run("done"));
}

TEST_F(all, lost_command_is_no_success)
{
	static const char *const names[] = {
		"done", "partial-reset", "full-reset", "fresh-battery",
	};

	start_half_full();
	sim_fault(sim, "drop reg=ctrl");
	for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
		EXPECT_EQ(-EIO, run(names[i]))
			TH_LOG("%s", names[i]);
	}
	EXPECT_EQ(MODE_GPSTAT, sim_reg(sim, "mode"));
}

static void *write_nac(void *result)
{
	*(int *)result = psy_write(sim, "gauge/nac_uah", "%ld", micro(7000));
	return NULL;
}

TEST_F(all, readers_do_not_wait_for_a_command)
{
	pthread_t writer;
	int result;

	sim_set(sim, "soc", "50");
	sim_set(sim, "command_delay_ms", "2500");
	sim_set(sim, "registers", "ar=1000");
	sim_start(sim);

	ASSERT_EQ(0, pthread_create(&writer, NULL, write_nac, &result));
	sleep_ms(500);
	EXPECT_EQ(50, psy_get(sim, "capacity"));
	EXPECT_STREQ(chip->eeprom, psy_get_str(sim, "coefficients/image"));
	EXPECT_EQ(0xa9, sim_reg(sim, "ctrl"));

	/* AR holds the operand now, which is no at-rate current. */
	EXPECT_EQ(micro(1000), psy_get(sim, "gauge/at_rate_ua"));
	pthread_join(writer, NULL);
	EXPECT_EQ(0, result);
}

TEST_HARNESS_MAIN
