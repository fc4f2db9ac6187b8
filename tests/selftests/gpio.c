// SPDX-License-Identifier: GPL-2.0-or-later
/* The gauge's pin as a GPIO line. It shares MODE with the commands. */

#include <pthread.h>

#include "groups.h"
#include "pin.h"

#define PKCFG	6

static uint64_t direction(void)
{
	struct gpio_v2_line_info info = { };
	const int fd = pin_open_chip(sim);

	ioctl(fd, GPIO_V2_GET_LINEINFO_IOCTL, &info);
	close(fd);
	return info.flags & (GPIO_V2_LINE_FLAG_INPUT | GPIO_V2_LINE_FLAG_OUTPUT);
}

TEST_F(all, starts_as_the_eeprom_says)
{
	struct gpiochip_info info;
	int fd;

	sim_start(sim);
	fd = pin_open_chip(sim);
	ASSERT_EQ(0, ioctl(fd, GPIO_GET_CHIPINFO_IOCTL, &info));
	close(fd);
	EXPECT_EQ(1U, info.lines);
	EXPECT_EQ(GPIO_V2_LINE_FLAG_OUTPUT, direction());

	sim_unplug(sim);
	sim_set(sim, "eeprom", "%s", image_with(PKCFG, 0xc0));
	sim_start(sim);
	EXPECT_EQ(GPIO_V2_LINE_FLAG_INPUT, direction());
	EXPECT_EQ(0, sim_get(sim, "writes"));
}

TEST_F(all, output)
{
	int line;

	sim_start(sim);
	line = pin_request(sim, GPIO_V2_LINE_FLAG_OUTPUT, 0);
	ASSERT_LE(0, line);
	EXPECT_EQ(0, sim_get(sim, "gpio_level"));
	EXPECT_EQ(0, pin_get(line));

	EXPECT_EQ(0, pin_set(line, 1));
	EXPECT_EQ(1, sim_get(sim, "gpio_level"));
	EXPECT_EQ(1, pin_get(line));

	EXPECT_STREQ("", sim_get_str(sim, "commands"));
	close(line);
}

TEST_F(all, input_is_never_cached)
{
	int line;

	param_set("bq27x10", "cache_time_ms", "60000");
	sim_start(sim);
	line = pin_request(sim, GPIO_V2_LINE_FLAG_INPUT, 0);
	ASSERT_LE(0, line);
	EXPECT_TRUE(sim_reg(sim, "mode") & MODE_GPIEN);

	for (int level = 0; level < 4; level++) {
		sim_set(sim, "gpio_input", "%d", level % 2);
		EXPECT_EQ(level % 2, pin_get(line));
	}
	close(line);
}

TEST_F(all, open_drain)
{
	int line;

	sim_start(sim);
	line = pin_request(sim, GPIO_V2_LINE_FLAG_OUTPUT | GPIO_V2_LINE_FLAG_OPEN_DRAIN, 0);
	ASSERT_LE(0, line);
	EXPECT_EQ(0, sim_get(sim, "gpio_level"));

	/* Released, it shows another device that pulls the wire low. */
	EXPECT_EQ(0, pin_set(line, 1));
	EXPECT_EQ(1, pin_get(line));
	sim_set(sim, "gpio_input", "0");
	EXPECT_EQ(0, pin_get(line));
	close(line);
}

TEST_F(all, pin_keeps_init_and_ar)
{
	param_set("bq27x10", "recover", "0");
	sim_start(sim);
	sim_set(sim, "registers", "mode=%d ar=0x1234", MODE_GPSTAT | MODE_INIT);

	close(pin_request(sim, GPIO_V2_LINE_FLAG_OUTPUT, 0));
	EXPECT_EQ(MODE_INIT, sim_reg(sim, "mode"));
	EXPECT_EQ(0x1234, sim_reg(sim, "ar"));
}

/* Both resets reload the direction from the EEPROM. */
TEST_F(all, commands_keep_the_pin)
{
	static const char *const commands[] = {
		"done", "partial-reset", "full-reset", "fresh-battery",
	};

	for (int input = 0; input < 2; input++) {
		int line;

		sim_set(sim, "eeprom", "%s", image_with(PKCFG, input ? 0x40 : 0xc0));
		sim_start(sim);
		line = pin_request(sim, input ? GPIO_V2_LINE_FLAG_INPUT : GPIO_V2_LINE_FLAG_OUTPUT,
				   0);
		ASSERT_LE(0, line);

		for (size_t i = 0; i < ARRAY_SIZE(commands); i++) {
			EXPECT_EQ(0, psy_write(sim, "gauge/command", "%s", commands[i]));
			EXPECT_EQ(input, sim_get(sim, "gpio_level"))
				TH_LOG("after %s", commands[i]);
			EXPECT_EQ(input, !!(sim_reg(sim, "mode") & MODE_GPIEN))
				TH_LOG("after %s", commands[i]);
		}
		close(line);
		sim_unplug(sim);
	}
}

TEST_F(all, pin_comes_back_after_a_loss_of_power)
{
	static const char *const events[] = { "power-loss", "power-dip" };
	int line;

	param_set("bq27x10", "poll_interval", "5");
	sim_start(sim);
	line = pin_request(sim, GPIO_V2_LINE_FLAG_OUTPUT, 0);
	ASSERT_LE(0, line);

	for (size_t i = 0; i < ARRAY_SIZE(events); i++) {
		sim_event(sim, events[i]);
		sleep_ms(PATIENCE_MS);
		EXPECT_EQ(0, sim_get(sim, "gpio_level"))
			TH_LOG("after %s", events[i]);
	}
	close(line);
}

static void *write_counts(void *failures)
{
	for (int nac = 5000; nac < 5010; nac++)
		if (psy_write(sim, "gauge/nac_uah", "%ld", micro(nac)) ||
		    sim_reg(sim, "nac") != nac)
			++*(int *)failures;
	return NULL;
}

TEST_F(all, pin_and_commands_at_once)
{
	pthread_t writer;
	int failures = 0, line;

	sim_set(sim, "command_delay_ms", "40");
	sim_start(sim);
	line = pin_request(sim, GPIO_V2_LINE_FLAG_OUTPUT, 0);
	ASSERT_LE(0, line);

	ASSERT_EQ(0, pthread_create(&writer, NULL, write_counts, &failures));
	for (int i = 1; i <= 20; i++) {
		EXPECT_EQ(0, pin_set(line, i % 2));
		sleep_ms(17);
		EXPECT_EQ(i % 2, sim_get(sim, "gpio_level"));
	}
	pthread_join(writer, NULL);

	EXPECT_EQ(0, failures);
	EXPECT_EQ(10 * strlen("wrtnac ") - 1, strlen(sim_get_str(sim, "commands")));
	close(line);
}

TEST_F(all, absent_gauge_has_no_level)
{
	int line;

	sim_start(sim);
	line = pin_request(sim, GPIO_V2_LINE_FLAG_INPUT, 0);
	ASSERT_LE(0, line);

	sim_event(sim, "remove");
	EXPECT_GT(0, pin_get(line));
	close(line);
	EXPECT_GT(0, pin_request(sim, GPIO_V2_LINE_FLAG_OUTPUT, 0));
}

TEST_HARNESS_MAIN
