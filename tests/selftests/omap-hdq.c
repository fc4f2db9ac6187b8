// SPDX-License-Identifier: GPL-2.0-or-later
/* The kernel's only HDQ master sends a break before the byte 0xcc, which so never arrives. */

#include "groups.h"

#define NO_PULSES	"0 0 0 0 0 0 0 0 0 0"

static void start_on_omap(void)
{
	sim_set(sim, "omap_hdq", "1");
	sim_set(sim, "soc", "50");
	sim_set(sim, "speed", "1");
	sim_start(sim);
	sim_clear_counters(sim);
}

static void expect_seeded_and_writable(struct __test_metadata *_metadata)
{
	int64_t writes;

	EXPECT_NEAR(50, sim_reg(sim, "rsoc"), 15);
	writes = sim_get(sim, "writes");
	sleep_ms(3 * PATIENCE_MS);
	EXPECT_EQ(writes, sim_get(sim, "writes"));
	EXPECT_EQ(0, psy_write(sim, "gauge/nac_uah", "%ld", micro(4000)));
}

static void lose_power(void)
{
	sim_event(sim, "power-loss");
	psy_get(sim, "capacity");
	sleep_ms(PATIENCE_MS);
}

TEST_F(hdq, counts_go_in_as_near_as_they_can)
{
	start_on_omap();
	EXPECT_EQ(0, psy_write(sim, "gauge/nac_uah", "%ld", micro(0x10cc)));
	EXPECT_EQ(0x10cb, sim_reg(sim, "nac"));
	EXPECT_EQ(0, psy_write(sim, "gauge/at_rate_ua", "%ld", micro(0x02cc)));
	EXPECT_EQ(0x02cd, sim_reg(sim, "ar"));
	if (!is(X10))
		return;

	EXPECT_EQ(0, psy_write(sim, "gauge/cyct", "204"));
	EXPECT_EQ(205, psy_get(sim, "cycle_count"));
	EXPECT_EQ(0, psy_write(sim, "gauge/lmd_uah", "%ld", micro(0xcc40)));
	EXPECT_EQ(0xcd00, sim_reg(sim, "lmd"));
	EXPECT_EQ(0, psy_write(sim, "gauge/nac_uah", "%ld", micro(0xcccc)));
	EXPECT_EQ(0xcbff, sim_reg(sim, "nac"));
}

TEST_F(x10, another_master_writes_0xcc_as_it_is)
{
	sim_start(sim);
	EXPECT_EQ(0, psy_write(sim, "gauge/cyct", "204"));
	EXPECT_EQ(204, sim_reg(sim, "cyct"));
	EXPECT_EQ(0, psy_write(sim, "coefficients/sedv1", "0xcc"));
	EXPECT_STREQ(image_with(2, 0xcc), sim_get_str(sim, "mirror"));
}

TEST_F(hdq, at_rate_that_a_boot_loader_left_blocks_nothing)
{
	sim_set(sim, "registers", "ar=0x01cc");
	start_on_omap();
	EXPECT_EQ(0, psy_write(sim, "gauge/nac_uah", "%ld", micro(4000)));
	EXPECT_EQ(0x01cd, sim_reg(sim, "ar"));
	EXPECT_EQ(0, psy_write(sim, "gauge/command", "done"));
}

/* An input that is high, INIT and the command's bit make 0xcc in MODE. */
TEST_F(hdq, partial_reset_beside_init)
{
	param_set("bq27x10", "recover", "0");
	sim_set(sim, "registers", "mode=0xc4");
	start_on_omap();
	EXPECT_EQ(0, psy_write(sim, "gauge/command", "partial-reset"));
	EXPECT_STREQ("prst", sim_get_str(sim, "commands"));
}

TEST(coefficient_is_refused_and_nothing_changes)
{
	const int kmsg = kmsg_open();

	use_chip("bq27010");
	start_on_omap();
	EXPECT_EQ(-EILSEQ, psy_write(sim, "coefficients/image", "2a 70 c0 75 39 0a 44 5c cc 36"));
	EXPECT_EQ(1U, kmsg_count(kmsg, "cannot send the byte 0xcc"));
	EXPECT_STREQ("", sim_get_str(sim, "commands"));
	EXPECT_EQ(0, psy_write(sim, "coefficients/dcomp", "0xcd"));
}

TEST_F(hdq, eeprom_byte_is_refused_before_any_pulse)
{
	const int kmsg = kmsg_open();

	sim_set(sim, "program-gpios", "1");
	start_on_omap();
	EXPECT_EQ(-EILSEQ, psy_write(sim, "coefficients/eeprom", "2c%s", image_with(8, 0xcc) + 2));
	EXPECT_EQ(1U, kmsg_count(kmsg, "cannot send the byte 0xcc"));
	EXPECT_STREQ(NO_PULSES, sim_get_str(sim, "pulses"));
	EXPECT_EQ(0, sim_reg(sim, "ee_en"));
}

TEST(learned_counts_come_back_after_a_reset)
{
	use_chip("bq27010");
	sim_set(sim, "registers", "lmd=0x26cc cyct=0xcc");
	start_on_omap();
	lose_power();

	EXPECT_EQ(0x26cd, sim_reg(sim, "lmd"));
	EXPECT_EQ(0xcd, sim_reg(sim, "cyct"));
	expect_seeded_and_writable(_metadata);
}

/* The pair that the EEPROM has right already is left alone. */
TEST(tuning_from_the_board_goes_in_one_step_off)
{
	const int kmsg = kmsg_open();

	use_chip("bq27010");
	sim_set(sim, "eeprom", "28 77 c3 76 38 09 40 1e cc 2e");
	sim_set(sim, "ti,coefficients", "28 70 cc 76 38 09 cc 1e cc 2e");
	start_on_omap();
	sleep_ms(PATIENCE_MS);
	lose_power();

	EXPECT_STREQ("28 70 cd 76 38 09 c8 1e cc 2e", sim_get_str(sim, "mirror"));
	EXPECT_STREQ(sim_get_str(sim, "mirror"), psy_get_str(sim, "coefficients/image"));
	EXPECT_EQ(1U, kmsg_count(kmsg, "cannot send the byte 0xcc"));
	expect_seeded_and_writable(_metadata);
}

/* Whatever the cause: here the gauge takes each command, and goes on showing the old value. */
TEST_F(x10, value_that_does_not_hold_is_given_up)
{
	static const char *const frozen[] = { "lmd=10240", "cyct=0", "0x4e=0x4c" };

	for (size_t i = 0; i < ARRAY_SIZE(frozen); i++) {
		const int kmsg = kmsg_open();

		use_chip(chip->name);
		sim_set(sim, "registers", "lmd=10000 cyct=77");
		start_on_omap();
		ASSERT_EQ(0, psy_write(sim, "coefficients/dcomp", "0x82"));

		sim_set(sim, "freeze", "%s", frozen[i]);
		lose_power();
		sleep_ms(2 * PATIENCE_MS);
		EXPECT_EQ(1U, kmsg_count(kmsg, "giving up"))
			TH_LOG("%s", frozen[i]);
		expect_seeded_and_writable(_metadata);
	}
}

TEST_HARNESS_MAIN
