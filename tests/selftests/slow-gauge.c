// SPDX-License-Identifier: GPL-2.0-or-later
/* A gauge that clears CTRL long before it has done the work, and is silent after a reset. */

#include "groups.h"

#define NEW_IMAGE	"2c 70 c0 75 39 0a 44 5c 54 36"
#define AT_RATE		0x1234

FIXTURE(slow) { };

FIXTURE_VARIANT(slow) {
	const char *chip;
	int work_ms, silence_ms;
	bool late_mode;
};

FIXTURE_VARIANT_ADD(slow, late_effect) { "bq27210", 2560, 0, false };
FIXTURE_VARIANT_ADD(slow, late_mode) { "bq27210", 2560, 0, true };
FIXTURE_VARIANT_ADD(slow, silent) { "bq27210", 0, 2560, false };
FIXTURE_VARIANT_ADD(slow, both_on_hdq) { "bq27010", 1000, 2560, false };

FIXTURE_SETUP(slow)
{
	use_chip(variant->chip);
	sim_set(sim, "program-gpios", "1");
	sim_set(sim, "soc", "50");
	sim_set(sim, "registers", "ar=%d", AT_RATE);
	sim_set(sim, "command_work_ms", "%d", variant->work_ms);
	sim_set(sim, "reset_silence_ms", "%d", variant->silence_ms);
	sim_set(sim, "late_mode", "%d", variant->late_mode);
	sim_set(sim, "speed", "1");
	sim_start(sim);
}

FIXTURE_TEARDOWN(slow)
{
	sim_free(sim);
}

TEST_F(slow, each_value_is_sent_once)
{
	EXPECT_EQ(0, psy_write(sim, "coefficients/image", NEW_IMAGE));
	EXPECT_STREQ(NEW_IMAGE, sim_get_str(sim, "mirror"));
	EXPECT_EQ(0, psy_write(sim, "gauge/lmd_uah", "%ld", micro(9000)));
	EXPECT_EQ(0, psy_write(sim, "gauge/cyct", "77"));
	EXPECT_EQ(0, psy_write(sim, "gauge/nac_uah", "%ld", micro(7000)));

	EXPECT_STREQ("updc upedv1 updmf upcfg upcomp wrtlmd wrtcyc wrtnac",
		     sim_get_str(sim, "commands"));
	EXPECT_EQ(7000, sim_reg(sim, "nac"));
	EXPECT_EQ(AT_RATE, sim_reg(sim, "ar"));
}

/* It reads back at once, but the restored AR must not become the operand. */
TEST_F(slow, value_that_is_there_already)
{
	EXPECT_EQ(0, psy_write(sim, "gauge/lmd_uah", "%ld", micro(chip->design)));
	sleep_ms(PATIENCE_MS);
	EXPECT_EQ(chip->design, sim_reg(sim, "lmd"));
}

TEST_F(slow, command_has_run_when_the_write_returns)
{
	static const char *const commands[][2] = {
		{ "done", "done" }, { "partial-reset", "prst" }, { "fresh-battery", "done prst" },
		{ "measure-chip-offset", "cio" }, { "full-reset", "frst" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(commands); i++) {
		sim_clear_counters(sim);
		EXPECT_EQ(0, psy_write(sim, "gauge/command", "%s", commands[i][0]));
		EXPECT_EQ(0, strncmp(commands[i][1], sim_get_str(sim, "commands"),
				     strlen(commands[i][1])))
			TH_LOG("%s ran '%s'", commands[i][0], sim_get_str(sim, "commands"));
		EXPECT_EQ(AT_RATE, sim_reg(sim, "ar"));
	}
}

TEST_F(slow, eeprom_is_programmed_once)
{
	EXPECT_EQ(0, psy_write(sim, "coefficients/eeprom", NEW_IMAGE));
	EXPECT_STREQ(NEW_IMAGE, sim_get_str(sim, "eeprom"));
	EXPECT_STREQ(NEW_IMAGE, sim_get_str(sim, "mirror"));
	EXPECT_STREQ("1 1 1 1 1 1 1 1 1 1", sim_get_str(sim, "pulses"));
}

TEST_F(all, good_bytes_stay_when_the_reset_fails)
{
	const int kmsg = kmsg_open();

	sim_set(sim, "program-gpios", "1");
	sim_start(sim);
	sim_set(sim, "command_hang", "1");

	EXPECT_EQ(-ETIMEDOUT, psy_write(sim, "coefficients/eeprom", "%s", image_with(0, 0x2c)));
	EXPECT_STREQ("1 0 0 0 0 0 0 0 0 0", sim_get_str(sim, "pulses"));
	EXPECT_EQ(1U, kmsg_count(kmsg, "full-reset"));

	/* The advice works. */
	sim_set(sim, "command_hang", "0");
	EXPECT_EQ(0, psy_write(sim, "gauge/command", "full-reset"));
	EXPECT_EQ(0x2c * 256, sim_reg(sim, "lmd"));
}

TEST_HARNESS_MAIN
