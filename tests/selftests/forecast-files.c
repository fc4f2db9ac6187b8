// SPDX-License-Identifier: GPL-2.0-or-later
/* The forecast's files and properties: what comes and goes with it, and what it refuses. */
#include <errno.h>
#include <fcntl.h>

#include "forecast.h"
#include "listing.h"

PACK_GROUP(bq27)
PACK_MEMBER(bq27, bq27210);
PACK_MEMBER(bq27, bq27010);
PACK_MEMBER(bq27, bq27200);
PACK_MEMBER(bq27, bq27000);

static int64_t uevent_number(const char *text, const char *key)
{
	const char *value = uevent_value(text, key);

	return value ? atoll(value) : MISSING;
}

static unsigned int count_readable(struct __test_metadata *_metadata, struct sim *sim)
{
	struct files files = { };
	char text[4096];

	files_add(&files, sim, "");
	files_add(&files, sim, "forecast/");
	for (const char *file; (file = files_next(&files));) {
		EXPECT_EQ(0, psy_read(sim, file, text, sizeof(text)))
			TH_LOG("%s", file);
	}
	return files.count;
}

PACK_TEST(bq27, turning_it_off_leaves_no_trace)
{
	struct uevent before, after;
	unsigned int files;

	no_cache();
	sim_start(sim);
	EXPECT_EQ(0, psy_get(sim, "forecast/enable"));
	EXPECT_FALSE(psy_has(sim, "energy_full"));
	EXPECT_FALSE(psy_has(sim, "energy_full_design"));
	EXPECT_FALSE(psy_has(sim, "power_now"));
	EXPECT_EQ(chip->family == X00, psy_has(sim, "energy_now"));
	files = count_readable(_metadata, sim);
	ASSERT_EQ(0, psy_read(sim, "uevent", before.text, sizeof(before.text)));
	EXPECT_FALSE(strstr(before.text, "ENERGY_FULL"));
	sim_clear_counters(sim);

	ASSERT_EQ(0, psy_write(sim, "forecast/enable", "1"));
	EXPECT_EQ(1, psy_get(sim, "forecast/enable"));
	EXPECT_EQ(files + (chip->family == X00 ? 3 : 4), count_readable(_metadata, sim));

	ASSERT_EQ(0, psy_write(sim, "forecast/enable", "0"));
	EXPECT_EQ(files, count_readable(_metadata, sim));
	ASSERT_EQ(0, psy_read(sim, "uevent", after.text, sizeof(after.text)));
	EXPECT_STREQ(before.text, after.text);
	EXPECT_STREQ("", sim_get_str(sim, "commands"));
}

PACK_TEST(bq27, the_properties_agree)
{
	int64_t now, full, energy_now, energy_full, capacity;
	struct uevent file;

	/* The count says 10 %, and the cell has 60. */
	sim_set(sim, "soc", "10");
	sim_set(sim, "cell_soc", "60");
	param_set("bq27x10", "forecast", "1");
	sim_start(sim);
	ASSERT_EQ(0, psy_read(sim, "uevent", file.text, sizeof(file.text)));
	capacity = uevent_number(file.text, "POWER_SUPPLY_CAPACITY");
	now = uevent_number(file.text, "POWER_SUPPLY_CHARGE_NOW");
	full = uevent_number(file.text, "POWER_SUPPLY_CHARGE_FULL");
	energy_now = uevent_number(file.text, "POWER_SUPPLY_ENERGY_NOW");
	energy_full = uevent_number(file.text, "POWER_SUPPLY_ENERGY_FULL");

	EXPECT_LE(llabs(capacity - 60), 15);
	EXPECT_EQ(sim_reg(sim, "csoc"), psy_get(sim, "gauge/csoc"));
	EXPECT_LE(psy_get(sim, "gauge/csoc"), 10);
	EXPECT_LE(llabs(100 * now - capacity * full), full);
	EXPECT_LE(llabs(100 * energy_now - capacity * energy_full), energy_full);
	EXPECT_LE(llabs(full - 1850000), 185000);
	/* A lithium-ion cell gives its charge at 3.5 to 3.9 V. */
	EXPECT_LE(llabs(1000 * energy_full / full - 3700), 200);
	EXPECT_LE(llabs(psy_get(sim, "power_now") +
			psy_get(sim, "current_now") * psy_get(sim, "voltage_now") / 1000000), 1);
	EXPECT_EQ(energy_now, psy_get(sim, "energy_now"));
	EXPECT_EQ(energy_full, psy_get(sim, "energy_full"));
	EXPECT_EQ(chip_micro(chip, chip->design) * 37 / 10, psy_get(sim, "energy_full_design"));

	EXPECT_LE(llabs(psy_get(sim, "time_to_empty_now") - now * 3600 / 370000), 300);
	EXPECT_LE(llabs(psy_get(sim, "time_to_empty_avg") - now * 3600 / 370000), 300);
	EXPECT_EQ(0, psy_get(sim, "time_to_full_now"));
	EXPECT_EQ(chip_micro(chip, sim_reg(sim, "nac")), psy_get(sim, "charge_counter"));
}

PACK_TEST(served, each_switch_is_announced)
{
	struct uevent event;
	int events;

	sim_start(sim);
	events = events_after_probe();

	ASSERT_EQ(0, psy_write(sim, "forecast/enable", "1"));
	ASSERT_TRUE(uevent_next(events, psy_name(sim), &event, 1000));
	EXPECT_TRUE(uevent_value(event.text, "POWER_SUPPLY_ENERGY_FULL"));
	uevent_drain(events, psy_name(sim), 100);

	ASSERT_EQ(0, psy_write(sim, "forecast/enable", "1"));
	EXPECT_EQ(0U, uevent_drain(events, psy_name(sim), 1000));

	ASSERT_EQ(0, psy_write(sim, "forecast/enable", "0"));
	ASSERT_TRUE(uevent_next(events, psy_name(sim), &event, 1000));
	EXPECT_FALSE(uevent_value(event.text, "POWER_SUPPLY_ENERGY_FULL"));
	close(events);
}

/* A reader who finds no capacity takes it for 0, and shuts the system down. */
PACK_TEST(one, switching_leaves_the_other_files_in_place)
{
	char text[16];
	int fd;

	sim_start(sim);
	fd = open(psy_path(sim, "capacity"), O_RDONLY);
	ASSERT_EQ(0, psy_write(sim, "forecast/enable", "1"));
	EXPECT_GT(pread(fd, text, sizeof(text), 0), 0);
	close(fd);
}

static void expect_unsupported(struct __test_metadata *_metadata, struct sim *sim)
{
	param_set("bq27x10", "forecast", "1");
	sim_start(sim);
	EXPECT_EQ(-EOPNOTSUPP, psy_write(sim, "forecast/enable", "1"));
	EXPECT_EQ(0, psy_write(sim, "forecast/enable", "0"));
	EXPECT_EQ(0, psy_get(sim, "forecast/enable"));
	EXPECT_FALSE(psy_has(sim, "forecast/cell"));
	EXPECT_FALSE(psy_has(sim, "energy_full"));
	EXPECT_EQ(psy_get(sim, "gauge/csoc"), psy_get(sim, "capacity"));
}

TEST(it_needs_a_current)
{
	struct sim *sim = pack_new("bq26500");

	expect_unsupported(_metadata, sim);
}

TEST(it_needs_a_rechargeable_cell)
{
	struct sim *sim = pack_new("bq27210");

	sim_set(sim, "ti,primary-cell", "1");
	expect_unsupported(_metadata, sim);
}

PACK_TEST(one, enable_takes_0_or_1)
{
	sim_start(sim);
	EXPECT_EQ(-ERANGE, psy_write(sim, "forecast/enable", "2"));
	EXPECT_EQ(-EINVAL, psy_write(sim, "forecast/enable", "1 1"));
	EXPECT_EQ(-EINVAL, psy_write(sim, "forecast/enable", "\n"));
	EXPECT_EQ(0, psy_get(sim, "forecast/enable"));
	EXPECT_EQ(0, psy_write(sim, "forecast/enable", " 1\r\n"));
	EXPECT_EQ(1, psy_get(sim, "forecast/enable"));
}

PACK_TEST(served, a_model_is_loaded_and_taken_away)
{
	char generic[LINE_SIZE], fitted[LINE_SIZE];
	int64_t full;

	param_set("bq27x10", "forecast", "1");
	sim_start(sim);
	EXPECT_STREQ("generic", psy_get_str(sim, "forecast/source"));
	copy_line(generic, sim, "forecast/cell");
	other_model(fitted, sim);
	full = psy_get(sim, "charge_full");

	ASSERT_EQ(0, psy_write(sim, "forecast/cell", "%s\r\n", fitted));
	EXPECT_STREQ("fitted", psy_get_str(sim, "forecast/source"));
	EXPECT_STREQ(fitted, psy_get_str(sim, "forecast/cell"));
	EXPECT_GT(psy_get(sim, "charge_full"), full);

	ASSERT_EQ(0, psy_write(sim, "forecast/cell", "generic\n"));
	EXPECT_STREQ("generic", psy_get_str(sim, "forecast/source"));
	EXPECT_STREQ(generic, psy_get_str(sim, "forecast/cell"));
	EXPECT_EQ(full, psy_get(sim, "charge_full"));
}

static void expect_refused(struct __test_metadata *_metadata, struct sim *sim, const char *file,
			   const char *good)
{
	const char *rest = strchr(good, ' ');
	char before[LINE_SIZE];

	copy_line(before, sim, file);
	EXPECT_EQ(-EINVAL, psy_write(sim, file, "\n"));
	EXPECT_EQ(-EINVAL, psy_write(sim, file, "fitted"));
	EXPECT_EQ(-EINVAL, psy_write(sim, file, "%.*s", (int)(strrchr(good, ' ') - good), good));
	EXPECT_EQ(-EINVAL, psy_write(sim, file, "%s 1", good));
	EXPECT_EQ(-EINVAL, psy_write(sim, file, "%sx", good));
	EXPECT_EQ(-EINVAL, psy_write(sim, file, "%d%s", atoi(good) + 1, rest));
	EXPECT_EQ(-EINVAL, psy_write(sim, file, "%d -1%s", atoi(good), strchr(rest + 1, ' ')));
	EXPECT_EQ(-EINVAL, psy_write(sim, file, "%d 99999999999999999999%s", atoi(good),
				     strchr(rest + 1, ' ')));
	EXPECT_STREQ(before, psy_get_str(sim, file));
}

PACK_TEST(one, a_bad_model_is_refused)
{
	char fitted[LINE_SIZE];
	int kmsg;

	sim_start(sim);
	other_model(fitted, sim);
	ASSERT_EQ(0, psy_write(sim, "forecast/cell", "%s", fitted));
	kmsg = kmsg_open();
	expect_refused(_metadata, sim, "forecast/cell", fitted);
	EXPECT_GT(kmsg_count(kmsg, "model refused: "), 0U);
	close(kmsg);

	ASSERT_EQ(0, psy_write(sim, "forecast/enable", "1"));
	EXPECT_STREQ("fitted", psy_get_str(sim, "forecast/source"));
	EXPECT_STREQ(fitted, psy_get_str(sim, "forecast/cell"));
}

PACK_TEST(one, what_was_learned_belongs_to_one_pack_and_one_model)
{
	char learned[LINE_SIZE], fitted[LINE_SIZE];
	int64_t capacity, full;

	/* The cell has 1300 mAh, and the gauge was made for 1850. */
	sim_set(sim, "cell_capacity_mah", "1300");
	sim_set(sim, "eeprom", "%s", chip->eeprom);
	sim_set(sim, "soc", "100");
	forecast_start(sim);
	EXPECT_STREQ("none", psy_get_str(sim, "forecast/learned"));
	EXPECT_EQ(0, psy_get(sim, "forecast/discharges"));
	ASSERT_TRUE(use_for_a_cycle(sim));
	sim_set(sim, "speed", "0");
	outlast_cache();

	EXPECT_EQ(1, psy_get(sim, "forecast/discharges"));
	EXPECT_LE(llabs(psy_get(sim, "forecast/capacity_uah") - 1350000), 150000);
	EXPECT_GT(psy_get(sim, "forecast/resistance_uohm"),
		  psy_get(sim, "forecast/new_resistance_uohm"));
	copy_line(learned, sim, "forecast/learned");
	capacity = psy_get(sim, "capacity");
	full = psy_get(sim, "charge_full");
	expect_refused(_metadata, sim, "forecast/learned", learned);

	/* None of these is news to it. */
	ASSERT_EQ(0, psy_write(sim, "forecast/cell", "generic"));
	ASSERT_EQ(0, psy_write(sim, "coefficients/image", "%s", chip->eeprom));
	ASSERT_EQ(0, psy_write(sim, "forecast/enable", "0"));
	ASSERT_EQ(0, psy_write(sim, "forecast/enable", "1"));
	EXPECT_EQ(1, psy_get(sim, "forecast/discharges"));

	ASSERT_EQ(0, pack_unbind(sim) ?: pack_bind(sim));
	ASSERT_TRUE(psy_wait(sim, 1000));
	EXPECT_STREQ("none", psy_get_str(sim, "forecast/learned"));
	ASSERT_EQ(0, psy_write(sim, "forecast/learned", "%s\n", learned));
	EXPECT_EQ(capacity, psy_get(sim, "capacity"));
	/* The line does not say that the cell has yet to settle from its charge. */
	EXPECT_LE(llabs(psy_get(sim, "charge_full") - full), full / 50);

	ASSERT_EQ(0, psy_write(sim, "forecast/learned", "none"));
	EXPECT_EQ(0, psy_get(sim, "forecast/discharges"));
	EXPECT_GT(psy_get(sim, "charge_full"), 1500000);

	other_model(fitted, sim);
	ASSERT_EQ(0, psy_write(sim, "forecast/cell", "%s", fitted));
	EXPECT_EQ(-EINVAL, psy_write(sim, "forecast/learned", "%s", learned));
	ASSERT_EQ(0, psy_write(sim, "forecast/cell", "generic"));
	ASSERT_EQ(0, psy_write(sim, "forecast/learned", "%s", learned));

	/* Only its last byte differs, so the model is the same. */
	sim_event(sim, "swap 90 28 77 c3 76 38 09 40 1e 4c 2f");
	outlast_cache();
	EXPECT_STREQ("none", psy_get_str(sim, "forecast/learned"));
	EXPECT_EQ(-EINVAL, psy_write(sim, "forecast/learned", "%s", learned));
}

PACK_TEST(served, the_cutoff_is_never_below_edvf)
{
	int64_t full;

	param_set("bq27x10", "forecast", "1");
	sim_start(sim);
	full = psy_get(sim, "charge_full");
	EXPECT_EQ(3000000, psy_get(sim, "forecast/cutoff_uv"));
	EXPECT_EQ(-ERANGE, psy_write(sim, "forecast/cutoff_uv", "2999999"));
	EXPECT_EQ(-ERANGE, psy_write(sim, "forecast/cutoff_uv", "3400"));
	EXPECT_EQ(-ERANGE, psy_write(sim, "forecast/cutoff_uv", "4200000"));
	EXPECT_EQ(-EINVAL, psy_write(sim, "forecast/cutoff_uv", "3.4"));
	EXPECT_EQ(3000000, psy_get(sim, "forecast/cutoff_uv"));

	ASSERT_EQ(0, psy_write(sim, "forecast/cutoff_uv", "3500000"));
	EXPECT_EQ(3500000, psy_get(sim, "forecast/cutoff_uv"));
	EXPECT_LT(psy_get(sim, "charge_full"), full - full / 20);
	if (!has_mirror(chip))
		return;

	/* EDVF is 2048 mV and 8 mV a count. */
	ASSERT_EQ(0, psy_write(sim, "coefficients/sedvf", "184"));
	EXPECT_EQ(3520000, psy_get(sim, "forecast/cutoff_uv"));
	ASSERT_EQ(0, psy_write(sim, "forecast/cutoff_uv", "3520000"));
	ASSERT_EQ(0, psy_write(sim, "coefficients/sedvf", "119"));
	EXPECT_EQ(3000000, psy_get(sim, "forecast/cutoff_uv"));
}

PACK_TEST(one, a_divider_scales_the_cutoff_and_the_energy)
{
	sim_set(sim, "cells", "2");
	sim_set(sim, "ti,voltage-divider", "2 1");
	param_set("bq27x10", "forecast", "1");
	sim_start(sim);
	EXPECT_EQ(6000000, psy_get(sim, "forecast/cutoff_uv"));
	EXPECT_EQ(-ERANGE, psy_write(sim, "forecast/cutoff_uv", "3400000"));
	ASSERT_EQ(0, psy_write(sim, "forecast/cutoff_uv", "6400000"));
	EXPECT_EQ(6400000, psy_get(sim, "forecast/cutoff_uv"));
	EXPECT_LE(llabs(1000 * psy_get(sim, "energy_full") / psy_get(sim, "charge_full") - 7400),
		  400);
}

PACK_TEST(one, it_can_be_set_up_before_a_pack_comes)
{
	char text[LINE_SIZE];

	sim_event(sim, "remove");
	sim_start(sim);
	ASSERT_EQ(0, psy_write(sim, "forecast/enable", "1"));
	EXPECT_EQ(-ENODEV, psy_read(sim, "energy_full", text, sizeof(text)));
	EXPECT_EQ(-ENODEV, psy_read(sim, "forecast/cell", text, sizeof(text)));
	EXPECT_EQ(-ENODEV, psy_write(sim, "forecast/learned", "none"));

	sim_event(sim, "insert");
	sim_event(sim, "settle");
	ASSERT_TRUE(psy_wait_for(sim, "present", "1", 15000));
	EXPECT_LE(llabs(psy_get(sim, "capacity") - 60), 15);
	EXPECT_GT(psy_get(sim, "energy_full"), 0);
}

PACK_TEST(served, the_firmware_gives_the_capacity_and_the_resistance)
{
	sim_set(sim, "charge-full-design-microamp-hours", "1200000");
	sim_set(sim, "factory-internal-resistance-micro-ohms", "200000");
	param_set("bq27x10", "forecast", "1");
	sim_start(sim);
	EXPECT_LE(llabs(psy_get(sim, "charge_full") - 1200000), 120000);
	/* A steady load meets more than the resistance that a factory measures. */
	EXPECT_GE(psy_get(sim, "forecast/new_resistance_uohm"), 200000);
	EXPECT_LE(psy_get(sim, "forecast/new_resistance_uohm"), 300000);
}

/* Returns the capacity of a cell that rests at @mv, with a count that is no help. */
static int64_t capacity_at_rest(struct sim *sim, int mv)
{
	sim_set(sim, "soc", "1");
	sim_set(sim, "samples", "0,%d,0,25000\n", mv);
	forecast_start(sim);
	sleep_ms(MINUTE_MS);
	return psy_get(sim, "capacity");
}

PACK_TEST(one, the_firmware_gives_the_curve)
{
	/* On this straight line 3.6 V is 50 %. On a usual cell it is under 30. */
	sim_set(sim, "ocv-capacity-celsius", "25");
	sim_set(sim, "ocv-capacity-table-0", "4200000 100 3000000 0");
	EXPECT_LE(llabs(capacity_at_rest(sim, 3600) - 50), 5);
	EXPECT_STREQ("firmware", psy_get_str(sim, "forecast/source"));
}

PACK_TEST(one, the_firmware_gives_the_charge_voltage)
{
	/* 4.15 V is nearly full on a 4.2 V cell, and about 80 % on a 4.4 V one. */
	sim_set(sim, "voltage-max-design-microvolt", "4400000");
	EXPECT_LE(llabs(capacity_at_rest(sim, 4150) - 80), 8);
}

TEST_HARNESS_MAIN
