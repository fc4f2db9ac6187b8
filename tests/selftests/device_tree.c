// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Every property of the binding, read from a real device tree by a 32-bit
 * kernel. A count is 3.57 uV over the sense resistor.
 *
 * kernels: arm
 * vm: --dts tests/selftests/device_tree.dts
 */

#include <fcntl.h>
#include <fnmatch.h>
#include <glob.h>
#include <linux/gpio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>

#include "kselftest_harness.h"
#include "sim.h"

#define TUNING		"15 70 c0 73 38 05 40 1e 50 2a"
#define LED		"/sys/class/leds/battery/brightness"
/* Longer than the driver waits for the gauge to measure after a reset. */
#define WAIT_MS		20000

static void start_in(struct sim *sim, const char *node)
{
	param_set("bq27x10", "cache_time_ms", "0");
	sim_set(sim, "of_node", "%s", node);
	sim_start(sim);
}

static bool mirror_becomes(struct sim *sim, const char *image)
{
	const int64_t deadline_ms = now_ms() + WAIT_MS;

	while (strcmp(sim_get_str(sim, "mirror"), image) && now_ms() < deadline_ms)
		sleep_ms(100);

	return !strcmp(sim_get_str(sim, "mirror"), image);
}

static bool has_line_named(const char *name)
{
	bool found = false;
	glob_t chips;
	size_t i;

	if (glob("/dev/gpiochip*", 0, NULL, &chips))
		return false;

	for (i = 0; i < chips.gl_pathc; i++) {
		const int fd = open(chips.gl_pathv[i], O_RDONLY);
		struct gpio_v2_line_info line = { };

		if (!ioctl(fd, GPIO_V2_GET_LINEINFO_IOCTL, &line) && !strcmp(line.name, name))
			found = true;
		close(fd);
	}
	globfree(&chips);

	return found;
}

TEST(compatible_and_reg_suffice)
{
	SIM(sim, "bq27210");
	char alias[256];
	struct stat eeprom;

	sim_set(sim, "freeze", "ai=10000 flags=0 volt=3800");
	start_in(sim, "plain");

	EXPECT_STREQ("bq27210-0", psy_name(sim));
	EXPECT_EQ(-1785000, psy_get(sim, "current_now"));
	EXPECT_EQ(3800000, psy_get(sim, "voltage_now"));
	EXPECT_STREQ("Li-ion", psy_get_str(sim, "technology"));
	EXPECT_STREQ(sim_get_str(sim, "eeprom"), sim_get_str(sim, "mirror"));
	ASSERT_EQ(0, stat(psy_path(sim, "coefficients/eeprom"), &eeprom));
	EXPECT_EQ(0444, eeprom.st_mode & 0777);

	/* What udev would ask for. The guest itself loads nothing unasked. */
	ASSERT_EQ(0, psy_read(sim, "device/modalias", alias, sizeof(alias)));
	EXPECT_EQ(0, fnmatch("of:*Cti,bq27210", alias, 0));
	EXPECT_EQ(0, run_command(NULL, 0, "grep -qxF '%s' /lib/modules/*/modules.alias",
				 "alias of:N*T*Cti,bq27210 bq27x10_i2c"));
}

TEST(sense_resistor_wins_over_the_parameter)
{
	SIM(sim, "bq27210");

	param_set("bq27x10", "sense_resistor_uohm", "50000");
	sim_set(sim, "sense_resistor_uohm", "10000");
	sim_set(sim, "load_ua", "925000");
	start_in(sim, "tuned");

	EXPECT_EQ(10000, psy_get(sim, "gauge/sense_resistor_uohm"));
	EXPECT_GE(357, llabs(psy_get(sim, "current_now") + 925000));
	EXPECT_EQ(357 * sim_reg(sim, "nac"), psy_get(sim, "charge_counter"));
}

TEST(coefficients_are_uploaded_at_probe_and_after_a_reset)
{
	SIM(sim, "bq27210");

	sim_set(sim, "sense_resistor_uohm", "10000");
	ASSERT_STRNE(TUNING, sim_get_str(sim, "mirror"));
	start_in(sim, "tuned");

	ASSERT_TRUE(mirror_becomes(sim, TUNING));
	EXPECT_STREQ(TUNING, psy_get_str(sim, "coefficients/image"));
	EXPECT_STRNE(TUNING, sim_get_str(sim, "eeprom"));
	EXPECT_EQ(0x15 * 256 * 357, psy_get(sim, "charge_full_design"));
	EXPECT_EQ((2048 + 0x70 * 8) * 1000, psy_get(sim, "voltage_min_design"));

	sim_event(sim, "power-loss");
	EXPECT_LT(50, psy_get(sim, "capacity"));
	EXPECT_TRUE(mirror_becomes(sim, TUNING));
	EXPECT_EQ(0, sim_get(sim, "protocol_errors"));
}

TEST(program_gpios_give_the_pulses)
{
	SIM(sim, "bq27210");

	sim_set(sim, "sense_resistor_uohm", "10000");
	start_in(sim, "tuned");

	ASSERT_EQ(0, psy_write(sim, "coefficients/eeprom", "14 71 c1 73 38 05 40 1e 4c 2b"));
	EXPECT_STREQ("14 71 c1 73 38 05 40 1e 4c 2b", sim_get_str(sim, "eeprom"));
	EXPECT_EQ(0, sim_get(sim, "bad_pulses"));
	EXPECT_EQ(0, sim_get(sim, "program_level"));
}

TEST(power_supplies_link_the_charger)
{
	SIM(linked, "bq27210");
	SIM(unlinked, "bq27210");
	struct sim *const sims[] = { linked, unlinked };
	size_t i;

	sim_set(linked, "sense_resistor_uohm", "10000");
	start_in(linked, "tuned");
	start_in(unlinked, "plain");

	for (i = 0; i < ARRAY_SIZE(sims); i++) {
		sim_set(sims[i], "soc", "50");
		sim_set(sims[i], "freeze", "ai=0 flags=0x40");
		EXPECT_STREQ("Discharging", psy_get_str(sims[i], "status"));
		sim_set(sims[i], "charger_online", "1");
	}

	EXPECT_TRUE(psy_wait_for(linked, "status", "Not charging", WAIT_MS));
	sleep_ms(1000);
	EXPECT_STREQ("Discharging", psy_get_str(unlinked, "status"));
}

TEST(divider_and_battery_describe_the_pack)
{
	SIM(sim, "bq27210");

	sim_set(sim, "cells", "2");
	sim_set(sim, "freeze", "volt=3901");
	start_in(sim, "pack");

	EXPECT_EQ(7802000, psy_get(sim, "voltage_now"));
	EXPECT_EQ(2 * 3000000, psy_get(sim, "voltage_min_design"));
	EXPECT_EQ(8700000, psy_get(sim, "voltage_max_design"));
	EXPECT_STREQ("Li-poly", psy_get_str(sim, "technology"));
}

FIXTURE(reset) { };
FIXTURE_SETUP(reset) { }
FIXTURE_TEARDOWN(reset) { }

FIXTURE_VARIANT(reset) {
	const char *registers;
	int percent;
};

/* 7.6 V is 80 % of the way up both tables. */
FIXTURE_VARIANT_ADD(reset, at_25_degrees) { "volt=3800 temp=1192 ai=0 flags=0x50", 80 };
FIXTURE_VARIANT_ADD(reset, at_minus_10) { "volt=3800 temp=1052 ai=0 flags=0x50", 40 };
/* 7.2 V under 1 A, which drops 0.4 V. */
FIXTURE_VARIANT_ADD(reset, under_load) { "volt=3600 temp=1192 ai=5602 flags=0x10", 80 };

TEST_F(reset, the_battery_tells_the_charge)
{
	SIM(sim, "bq27210");

	sim_set(sim, "cells", "2");
	sim_event(sim, "power-loss");
	sim_set(sim, "freeze", "%s", variant->registers);
	start_in(sim, "pack");
	sleep_ms(WAIT_MS);

	EXPECT_GE(1, abs(100 * sim_reg(sim, "nac") / sim_reg(sim, "lmd") - variant->percent));
}

TEST(primary_cell_presumes_no_charging)
{
	SIM(sim, "bq27200");

	sim_set(sim, "sense_resistor_uohm", "50000");
	sim_set(sim, "cell", "primary");
	sim_set(sim, "cells", "3");
	sim_set(sim, "freeze", "volt=3600 ai=1000 ap=440 flags=0x10");
	start_in(sim, "primary");

	EXPECT_STREQ("bq27200", psy_get_str(sim, "model_name"));
	EXPECT_STREQ("Unknown", psy_get_str(sim, "technology"));
	EXPECT_STREQ("Good", psy_get_str(sim, "health"));
	EXPECT_FALSE(psy_has(sim, "cycle_count"));
	EXPECT_FALSE(psy_has(sim, "time_to_full_now"));
	EXPECT_EQ(10800000, psy_get(sim, "voltage_now"));
	EXPECT_EQ(-71400, psy_get(sim, "current_now"));
	/* 29.2 uV^2 a count, over 50 mOhm, and three cells: past 32 bits on the way. */
	EXPECT_EQ(440 * 584 * 3, psy_get(sim, "power_avg"));
}

TEST(another_node_can_use_the_pin)
{
	SIM(sim, "bq27210");

	start_in(sim, "pin");
	EXPECT_TRUE(has_line_named("battery-led"));
	ASSERT_EQ(0, module_load("leds_gpio", NULL));

	/* On a bus that sleeps, a work item sets the LED. */
	ASSERT_EQ(0, file_write(LED, "1"));
	sleep_ms(1000);
	EXPECT_EQ(0, sim_get(sim, "gpio_level"));
	ASSERT_EQ(0, file_write(LED, "0"));
	sleep_ms(1000);
	EXPECT_EQ(1, sim_get(sim, "gpio_level"));

	EXPECT_EQ(0, module_unload("leds_gpio"));
}

static void plug_in(struct sim *sim, const char *node)
{
	sim_set(sim, "of_node", "%s", node);
	sim_plug(sim);
}

/* Without the node it would be a bq27000, the parameter's default. */
TEST(hdq_takes_its_chip_from_the_tree)
{
	SIM(charger, "bq27210");
	SIM(sim, "bq27010");

	plug_in(charger, "charger");
	sim_set(sim, "sense_resistor_uohm", "10000");
	start_in(sim, "onewire");

	EXPECT_STREQ("bq27010-battery", psy_name(sim));
	EXPECT_EQ(10000, psy_get(sim, "gauge/sense_resistor_uohm"));
	EXPECT_TRUE(mirror_becomes(sim, TUNING));
}

FIXTURE(late_charger) { };
FIXTURE_SETUP(late_charger) { }
FIXTURE_TEARDOWN(late_charger) { }

FIXTURE_VARIANT(late_charger) {
	const char *node, *chip, *module;
};

FIXTURE_VARIANT_ADD(late_charger, i2c) { "charged", "bq27210", "bq27x10_i2c" };
FIXTURE_VARIANT_ADD(late_charger, hdq) { "onewire", "bq27010", "bq27x10_hdq" };

TEST_F_TIMEOUT(late_charger, probe_waits_and_writes_nothing, 300)
{
	SIM(charger, "bq27210");
	SIM(other, "bq27210");
	SIM(sim, variant->chip);
	int64_t transfers;

	sim_set(sim, "sense_resistor_uohm", "10000");
	sim_set(sim, "soc", "70");
	sim_set(sim, "load_ua", "1850000");
	sim_set(sim, "bus_timing", "1");
	sim_event(sim, "power-loss");
	ASSERT_EQ(0, module_load(variant->module, NULL));
	plug_in(sim, variant->node);

	sleep_ms(WAIT_MS);
	transfers = sim_get(sim, "transfers");
	sleep_ms(WAIT_MS);
	EXPECT_EQ(transfers, sim_get(sim, "transfers"));
	EXPECT_FALSE(psy_exists(sim));
	EXPECT_EQ(0, sim_get(sim, "writes"));

	/* The kernel tries again when any driver binds, as the charger's own would. */
	sim_set(sim, "speed", "1");
	plug_in(charger, "charger");
	sim_set(other, "client", "0");
	sim_plug(other);
	ASSERT_TRUE(psy_wait(sim, WAIT_MS));
	EXPECT_TRUE(mirror_becomes(sim, TUNING));

	/* The voltage under this load, taken for one at rest, means less than 10 %. */
	sleep_ms(WAIT_MS);
	EXPECT_LT(40, sim_reg(sim, "rsoc"));
}

FIXTURE(bad_node) { };
FIXTURE_SETUP(bad_node) { }
FIXTURE_TEARDOWN(bad_node) { }

FIXTURE_VARIANT(bad_node) {
	const char *node, *chip, *message;
};

FIXTURE_VARIANT_ADD(bad_node, nine_bytes) { "nine-bytes", "bq27210", "must be ten bytes" };
FIXTURE_VARIANT_ADD(bad_node, ten_cells) { "ten-cells", "bq27210", "must be ten bytes" };
FIXTURE_VARIANT_ADD(bad_node, no_mirror) { "no-mirror", "bq27200", "has no RAM mirror" };
FIXTURE_VARIANT_ADD(bad_node, milliohms) { "milliohms", "bq27210", "of 20 micro-ohms" };
FIXTURE_VARIANT_ADD(bad_node, upside_down) { "upside-down", "bq27210", "ti,voltage-divider" };

TEST_F(bad_node, fails_the_probe_and_says_why)
{
	SIM(sim, variant->chip);
	const int log = kmsg_open();

	ASSERT_EQ(0, module_load("bq27x10_i2c", NULL));
	sim_set(sim, "of_node", "%s", variant->node);
	sim_plug(sim);

	EXPECT_FALSE(psy_exists(sim));
	EXPECT_EQ(1, kmsg_count(log, variant->message));
	EXPECT_EQ(0, sim_get(sim, "writes"));
	close(log);
}

TEST_HARNESS_MAIN
