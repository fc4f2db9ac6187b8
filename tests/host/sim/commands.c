// SPDX-License-Identifier: GPL-2.0-or-later
/* The emulated gauge's commands, resets and EEPROM. */
#include "rig.h"

TEST(a_command_takes_time_and_clears_its_bits)
{
	struct sim_gauge g = full_gauge("bq27210");

	g.opt.command_delay_ms = 2000;
	start_command(&g, 0xa9, 0x20, 1234);
	sim_gauge_wait(&g, 1999);
	EXPECT_EQ(0xa9, byte(&g, SIM_CTRL));
	EXPECT_EQ(10240, word(&g, SIM_NAC));
	sim_gauge_wait(&g, 1);
	EXPECT_EQ(0, byte(&g, SIM_CTRL));
	EXPECT_EQ(0x40, byte(&g, SIM_MODE));
	EXPECT_EQ(1234, word(&g, SIM_NAC));
	EXPECT_EQ(12, byte(&g, SIM_RSOC));
}

TEST(the_highest_bit_wins)
{
	struct sim_gauge g = full_gauge("bq27210");

	command(&g, 0xa9, 0x32, 1234);
	EXPECT_EQ(1234, word(&g, SIM_NAC));
	EXPECT_EQ(1U, g.num_commands);
}

TEST(a_chip_ignores_what_it_lacks)
{
	static const struct { const char *chip; uint8_t key, bit; } cases[] = {
		{ "bq27210", 0xa8, 0x20 }, { "bq27210", 0xa9, 0x01 }, { "bq27200", 0xc5, 0x20 },
		{ "bq27200", 0x56, 0x01 }, { "bq26500", 0x56, 0x20 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct sim_gauge g = full_gauge(cases[i].chip);

		command(&g, cases[i].key, cases[i].bit, 1234);
		EXPECT_EQ(0U, g.num_commands);
		EXPECT_EQ(0, byte(&g, SIM_CTRL));
	}
}

TEST(writing_the_learned_state)
{
	struct sim_gauge g = full_gauge("bq27210");

	sim_gauge_reset(&g, SIM_RESET_FULL);
	command(&g, 0x56, 0x01, 9000);
	command(&g, 0x56, 0x02, 77);
	command(&g, 0xa9, 0x20, 9001);
	EXPECT_EQ(9000, word(&g, 0x0e));
	EXPECT_EQ(77, word(&g, 0x2a));
	EXPECT_EQ(9000, word(&g, 0x0c));
	EXPECT_TRUE(flag(&g, 0x10));
	command(&g, 0x56, 0x08, 4000);
	EXPECT_EQ(4000, word(&g, 0x0c));
	EXPECT_FALSE(flag(&g, 0x10));
}

TEST(uploads_reach_the_mirror_alone)
{
	static const uint8_t bits[] = { 0x20, 0x10, 0x08, 0x02, 0x01 };
	struct sim_gauge g = full_gauge("bq27210");

	for (int i = 0; i < 5; i++)
		command(&g, 0xc5, bits[i], 0x0201 + 0x0202 * i);
	for (int i = 0; i < 10; i++)
		EXPECT_EQ(i + 1, byte(&g, 0x46 + i));
	EXPECT_EQ(0x7728, word(&g, 0x76));
}

static struct sim_gauge used_gauge(void)
{
	struct sim_gauge g = full_gauge("bq27210");

	command(&g, 0x56, 0x01, 9000);
	command(&g, 0x56, 0x02, 77);
	command(&g, 0xc5, 0x01, 0x1122);
	return g;
}

TEST(a_partial_reset_keeps_ram)
{
	struct sim_gauge g = used_gauge();

	command(&g, 0xa9, 0x08, 0);
	EXPECT_EQ(9000, word(&g, 0x0c));
	EXPECT_EQ(77, word(&g, 0x2a));
	EXPECT_EQ(0x1122, word(&g, 0x4e));
	EXPECT_EQ(0, byte(&g, 0x0a));
	EXPECT_EQ(0x40, byte(&g, 0x01));
}

TEST(a_full_reset_loses_it)
{
	struct sim_gauge g = used_gauge();

	command(&g, 0xa9, 0x02, 0);
	EXPECT_EQ(0, word(&g, 0x0c));
	EXPECT_EQ(10240, word(&g, 0x0e));
	EXPECT_EQ(0, word(&g, 0x2a));
	EXPECT_EQ(0x2e4c, word(&g, 0x4e));
	EXPECT_EQ(0x10, byte(&g, 0x0a));
	EXPECT_EQ(0x44, byte(&g, 0x01));
	sim_gauge_write(&g, 0x01, 0x40);
	EXPECT_EQ(0x40, byte(&g, 0x01));
}

TEST(fixed_compensation_acts_at_a_reset_only)
{
	struct sim_gauge g = full_gauge("bq27210");

	command(&g, 0xc5, 0x02, 0x1e43);
	EXPECT_EQ(0x2e4c, word(&g, 0x4e));
	configure(&g, 0x7c, 0x43);
	EXPECT_EQ(0x466c, word(&g, 0x4e));
	EXPECT_EQ(0x2e4c, word(&g, 0x7e));
}

TEST(offsets)
{
	struct sim_gauge g = full_gauge("bq27210");

	g.opt.chip_offset_nv = 2450;
	g.opt.board_offset_nv = -4900;
	command(&g, 0x56, 0x20, 0);
	sim_gauge_wait(&g, 5499);
	EXPECT_EQ(0, byte(&g, SIM_CTRL));
	EXPECT_TRUE(flag(&g, SIM_FLAG_CALIP));
	sim_gauge_wait(&g, 1);
	EXPECT_FALSE(flag(&g, SIM_FLAG_CALIP));
	EXPECT_EQ(-2, (int16_t)word(&g, 0x5e));
	command(&g, 0x56, 0x10, 0);
	sim_gauge_run(&g, 5500);
	EXPECT_EQ(2, word(&g, 0x5e));
}

static void program(struct sim_gauge *g, uint8_t address, uint8_t value, uint32_t pulse_ms)
{
	sim_gauge_write(g, address, value);
	sim_gauge_read(g, address);
	if (pulse_ms)
		sim_gauge_pulse(g, pulse_ms);
}

TEST(eeprom_keeps_only_what_got_a_pulse)
{
	struct sim_gauge g = full_gauge("bq27210");

	sim_gauge_write(&g, 0x6e, 0xdd);
	program(&g, 0x76, 0x11, 30);
	program(&g, 0x77, 0x22, 0);
	program(&g, 0x78, 0x33, 9);
	g.in.temperature_mc = 36000;
	program(&g, 0x79, 0x44, 30);
	EXPECT_EQ(0x2211, word(&g, 0x76));
	sim_gauge_write(&g, 0x6e, 0);
	EXPECT_EQ(0x7711, word(&g, 0x76));
	EXPECT_EQ(0x76c3, word(&g, 0x78));
	EXPECT_EQ(2U, g.bad_pulses);

	EXPECT_EQ(0x28, byte(&g, 0x46));
	command(&g, 0xa9, 0x02, 0);
	EXPECT_EQ(0x11, byte(&g, 0x46));
}

TEST(an_unlocked_gauge_stands_still)
{
	struct sim_gauge g = full_gauge("bq27210");

	sim_gauge_write(&g, 0x6e, 0xdd);
	apply(&g, 3700, -1000000, 25);
	sim_gauge_run(&g, MINUTE);
	EXPECT_EQ(10240, word(&g, SIM_NAC));
	EXPECT_NE(3700, word(&g, SIM_VOLT));
}

TEST(gpio_pin)
{
	struct sim_gauge g = full_gauge("bq27210");

	EXPECT_TRUE(sim_gauge_gpio_level(&g));
	sim_gauge_write(&g, 0x01, 0x00);
	EXPECT_FALSE(sim_gauge_gpio_level(&g));
	sim_gauge_write(&g, 0x01, 0x80);
	EXPECT_EQ(0xc0, byte(&g, 0x01));
	g.opt.gpio_input = false;
	EXPECT_EQ(0x80, byte(&g, 0x01));
}

TEST_HARNESS_MAIN
