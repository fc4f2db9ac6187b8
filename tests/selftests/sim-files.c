// SPDX-License-Identifier: GPL-2.0-or-later
/* The simulator's files and clock, and the selftest library's promise to clean up. */
#include <errno.h>
#include <glob.h>

#include "kselftest_harness.h"
#include "sim.h"

TEST(a_bad_value_changes_nothing)
{
	static const char *const cases[][2] = {
		{ "chip", "bq27500" }, { "adapter", "spi" }, { "soc", "101" }, { "soc", "" },
		{ "load_ua", "-1" }, { "load_ua", "1 A" }, { "sense_resistor_uohm", "0" },
		{ "cell_capacity_mah", "0" }, { "eeprom", "01 02 03" }, { "advance", "-1" },
		{ "registers", "nac=1 lmd=65536" }, { "registers", "nac=1 sae=1" },
		{ "freeze", "nac=1 0x80=1" }, { "event", "swap 50 01" }, { "event", "explode" },
		{ "fault", "error count" }, { "fault", "junk dir=write" }, { "live", "2" },
		{ "ti,coefficients", "100" }, { "samples", "0,3800,0\n" }, { "shutdown", "1" },
	};
	SIM(sim, "bq27210");
	uint8_t before[128], after[128];

	sim_dump(sim, before);
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		EXPECT_GT(0, sim_try_set(sim, cases[i][0], "%s", cases[i][1]))
			TH_LOG("%s took '%s'", cases[i][0], cases[i][1]);
	}
	sim_dump(sim, after);
	EXPECT_EQ(0, memcmp(before, after, sizeof(before)));
}

TEST(a_live_gauge_needs_time_and_keeps_its_board)
{
	SIM(sim, "bq27210");

	sim_set(sim, "load_ua", "178500");
	EXPECT_EQ(1000, sim_reg(sim, "ai"));
	sim_plug(sim);
	EXPECT_EQ(-EBUSY, sim_try_set(sim, "chip", "bq27200"));
	sim_set(sim, "load_ua", "357000");
	EXPECT_EQ(1000, sim_reg(sim, "ai"));
	sim_advance(sim, 10240);
	EXPECT_EQ(2000, sim_reg(sim, "ai"));
}

TEST(a_node_that_is_not_there_leaves_the_device_off)
{
	SIM(sim, "bq27210");

	sim_set(sim, "of_node", "nowhere");
	EXPECT_EQ(-ENODEV, sim_try_set(sim, "live", "1"));
	EXPECT_EQ(0, sim_get(sim, "live"));
}

TEST(a_sample_may_be_split_between_writes)
{
	SIM(sim, "bq27210");

	EXPECT_EQ(0, sim_try_set(sim, "samples", "5000,3900,-178500,20000\n3605000,38"));
	EXPECT_EQ(0, sim_try_set(sim, "samples", "00,-178500,20000\n"));
	EXPECT_EQ(3600000, sim_get(sim, "time_ms"));
	EXPECT_EQ(10240 - 1000, sim_reg(sim, "nac"));
	EXPECT_EQ(3800, sim_get(sim, "pin_voltage_mv"));
	EXPECT_EQ(-EINVAL, sim_try_set(sim, "samples", "0,3900,0,20000\n"));
}

TEST(time_follows_the_clock_and_suspend)
{
	SIM(sim, "bq27210");
	int64_t start = now_ms(), virtual_ms;

	sim_set(sim, "speed", "100");
	sleep_ms(1000);
	sim_set(sim, "speed", "0");
	virtual_ms = sim_get(sim, "time_ms");
	EXPECT_LE(99900, virtual_ms);
	EXPECT_GE(100 * (now_ms() - start + 1), virtual_ms);

	sim_set(sim, "suspend_advance_ms", "60000");
	sim_plug(sim);
	ASSERT_EQ(0, system_suspend(1));
	EXPECT_EQ(virtual_ms + 60000, sim_get(sim, "time_ms"));
}

TEST(frozen_registers_thaw)
{
	SIM(sim, "bq27210");

	sim_set(sim, "freeze", "nac=7");
	sim_set(sim, "soc", "50");
	EXPECT_EQ(7, sim_reg(sim, "nac"));
	sim_set(sim, "freeze", "none");
	EXPECT_EQ(5120, sim_reg(sim, "nac"));
}

TEST(a_test_that_dies_is_cleaned_up_after)
{
	const char *before = param_get("printk", "console_suspend");
	glob_t found;

	/* As under the harness: one process group dies, and the next comes. */
	for (int next = 0; next < 2; next++) {
		pid_t child = fork();
		int status;

		if (!child) {
			setpgrp();
			if (next)
				_exit(strcmp(before, param_get("printk", "console_suspend")) != 0);
			sim_new("bq27210");
			param_set("printk", "console_suspend", "%d", *before == 'N');
			raise(SIGKILL);
		}
		ASSERT_EQ(child, waitpid(child, &status, 0));
		EXPECT_EQ(next ? 0 : SIGKILL, status);
	}
	EXPECT_EQ(GLOB_NOMATCH, glob("/sys/kernel/config/bq27x10-sim/*", 0, NULL, &found));
}

TEST_HARNESS_MAIN
