// SPDX-License-Identifier: GPL-2.0-or-later
/* Every property and every figure in gauge/: its register, its unit, and its cost. */

#include <limits.h>

#include "groups.h"
#include "listing.h"

enum unit { PLAIN, CHARGE, ENERGY, MILLIVOLTS, MINUTES };

/* No two registers are equal, so one that is taken for another shows. */
static const char *const registers[] = {
	[X10] = "lmd=9901 cac=5503 fcac=9401 csoc=56 cedv=3411",
	[X00] = "lmd=9901 cacd=5807 cact=5503 csoc=56 mli=10501 mltte=31 sae=2281 ap=1499",
	[BQ2650X] = "lmd=9901 cacd=5807 cact=5503",
};

static const struct reading {
	const char *file;
	enum family families;
	enum unit unit;
	int32_t count;
} readings[] = {
	{ "present", ALL, PLAIN, 1 },
	{ "capacity", ALL, PLAIN, 56 },
	{ "temp", ALL, PLAIN, 316 },
	{ "cycle_count", BQ27, PLAIN, 263 },
	{ "charge_now", ALL, CHARGE, 5503 },
	{ "charge_full", X10, CHARGE, 9401 },
	{ "charge_full", OLDER, CHARGE, 9901 },
	{ "charge_counter", ALL, CHARGE, 6003 },
	{ "charge_full_design", BQ27, CHARGE, 0x28 * 256 },
	{ "charge_full_design", BQ2650X, CHARGE, 0x30 * 256 },
	{ "current_now", BQ27, CHARGE, -3301 },
	{ "current_avg", BQ27, CHARGE, -3301 },
	{ "energy_now", X00, ENERGY, 2281 },
	{ "power_avg", X00, ENERGY, 1499 },
	{ "voltage_now", ALL, MILLIVOLTS, 3721 },
	{ "voltage_min", X10, MILLIVOLTS, 3411 },
	{ "voltage_min", OLDER, MILLIVOLTS, (0xa3 + 256) * 8 },
	{ "voltage_min_design", ALL, MILLIVOLTS, 3000 },
	{ "voltage_max_design", ALL, MILLIVOLTS, 4064 },
	{ "time_to_empty_now", BQ27, MINUTES, 100 },
	{ "time_to_empty_avg", BQ27, MINUTES, 91 },
	{ "time_to_full_now", BQ27, MINUTES, 0 },
	{ "gauge/nac_uah", ALL, CHARGE, 6003 },
	{ "gauge/lmd_uah", ALL, CHARGE, 9901 },
	{ "gauge/cac_uah", ALL, CHARGE, 5503 },
	{ "gauge/fcac_uah", X10, CHARGE, 9401 },
	{ "gauge/cacd_uah", OLDER, CHARGE, 5807 },
	{ "gauge/cedv_uv", X10, MILLIVOLTS, 3411 },
	{ "gauge/tte_s", BQ27, MINUTES, 100 },
	{ "gauge/rsoc", ALL, PLAIN, 61 },
	{ "gauge/csoc", ALL, PLAIN, 56 },
	{ "gauge/flags", ALL, PLAIN, FLAG_VDQ },
	{ "gauge/cycl", BQ27, PLAIN, 17 },
	{ "gauge/cyct", BQ27, PLAIN, 263 },
	{ "gauge/si_ua", BQ27, CHARGE, 113 },
	{ "gauge/stte_s", BQ27, MINUTES, 3187 },
	{ "gauge/mli_ua", X00, CHARGE, 10501 },
	{ "gauge/mltte_s", X00, MINUTES, 31 },
	{ "gauge/offset_nv", BQ27, PLAIN, -3 * 1225 },
	{ "gauge/at_rate_ua", ALL, CHARGE, 701 },
	{ "gauge/at_rate_tte_s", ALL, MINUTES, 513 },
};

static const char *const other_files[] = {
	"type", "uevent", "status", "health", "capacity_level", "technology", "scope",
	"manufacturer", "model_name", "gauge/sense_resistor_uohm", "gauge/command",
};

static void start_with_known_registers(void)
{
	static const char all[] = "temp=1219 volt=3721 flags=4 nac=6003 rsoc=61 ar=701 artte=513";
	static const char bq27[] =
		"ai=3301 tte=100 ttecp=91 si=113 stte=3187 cycl=17 cyct=263 offset=0xfffd";

	sim_set(sim, "registers", "%s %s %s", all, is(BQ27) ? bq27 : "", registers[chip->family]);
	sim_start(sim);
}

static int64_t expected(const struct reading *reading, uint32_t sense_uohm, double divider)
{
	switch (reading->unit) {
	case CHARGE:
		return llround(reading->count * 1000.0 * chip->count_nv / sense_uohm);
	case ENERGY:
		return llround(reading->count * 29200000.0 * divider / sense_uohm);
	case MILLIVOLTS:
		return llround(reading->count * 1000.0 * divider);
	case MINUTES:
		return reading->count * 60;
	default:
		return reading->count;
	}
}

static void expect_readings(struct __test_metadata *_metadata, uint32_t sense_uohm, double divider)
{
	param_set("bq27x10", "cache_time_ms", "2560");
	EXPECT_EQ(sense_uohm, psy_get(sim, "gauge/sense_resistor_uohm"));

	for (size_t i = 0; i < ARRAY_SIZE(readings); i++) {
		const struct reading *reading = &readings[i];

		if (!is(reading->families))
			continue;
		EXPECT_EQ(expected(reading, sense_uohm, divider), psy_get(sim, reading->file))
			TH_LOG("%s at %u micro-ohms", reading->file, sense_uohm);
	}
}

TEST_F(all, numbers)
{
	start_with_known_registers();
	expect_readings(_metadata, 20000, 1);
}

TEST_F(all, words)
{
	char name[32];

	start_with_known_registers();
	sprintf(name, "%s-%s", chip->name, chip->hdq ? "battery" : "0");

	EXPECT_STREQ(name, psy_name(sim));
	EXPECT_STREQ("Battery", psy_get_str(sim, "type"));
	EXPECT_STREQ("Discharging", psy_get_str(sim, "status"));
	EXPECT_STREQ("Good", psy_get_str(sim, "health"));
	EXPECT_STREQ("Normal", psy_get_str(sim, "capacity_level"));
	EXPECT_STREQ("Li-ion", psy_get_str(sim, "technology"));
	EXPECT_STREQ("System", psy_get_str(sim, "scope"));
	EXPECT_STREQ("Texas Instruments", psy_get_str(sim, "manufacturer"));
	EXPECT_STREQ(chip->name, psy_get_str(sim, "model_name"));
}

static bool belongs(const char *file)
{
	for (size_t i = 0; i < ARRAY_SIZE(readings); i++)
		if (is(readings[i].families) && !strcmp(readings[i].file, file))
			return true;
	for (size_t i = 0; i < ARRAY_SIZE(other_files); i++)
		if (!strcmp(other_files[i], file))
			return true;
	return false;
}

TEST_F(all, no_file_for_a_register_that_the_chip_lacks)
{
	struct files files = { };

	sim_start(sim);
	files_add(&files, sim, "");
	files_add(&files, sim, "gauge/");
	for (const char *file; (file = files_next(&files));) {
		EXPECT_TRUE(belongs(file))
			TH_LOG("%s", file);
	}
}

TEST_F(all, uevent_has_every_property)
{
	struct files files = { };
	char uevent[4096];

	start_with_known_registers();
	ASSERT_EQ(0, psy_read(sim, "uevent", uevent, sizeof(uevent)));
	/* i3status reads no more. */
	EXPECT_LT(strlen(uevent), 1024U);

	files_add(&files, sim, "");
	for (const char *file; (file = files_next(&files));) {
		char key[80];

		if (!strcmp(file, "uevent"))
			continue;
		sprintf(key, "POWER_SUPPLY_%s", file);
		for (char *c = key; *c; c++)
			*c = toupper(*c);
		EXPECT_STREQ(psy_get_str(sim, file), uevent_value(uevent, key) ?: key);
	}
}

TEST_F(all, sense_resistor_property)
{
	static const uint32_t resistors_uohm[] = { 100, 7500, 30000, 33333, 100000000 };

	/* The property wins. */
	param_set("bq27x10", "sense_resistor_uohm", "10000");
	for (size_t i = 0; i < ARRAY_SIZE(resistors_uohm); i++) {
		sim_set(sim, "shunt-resistor-micro-ohms", "%u", resistors_uohm[i]);
		start_with_known_registers();
		expect_readings(_metadata, resistors_uohm[i], 1);
		sim_unplug(sim);
	}
}

TEST_F(all, sense_resistor_parameter)
{
	param_set("bq27x10", "sense_resistor_uohm", "47000");
	start_with_known_registers();
	expect_readings(_metadata, 47000, 1);
}

TEST_F(bq27, current_is_the_true_one)
{
	sim_set(sim, "sense_resistor_uohm", "5000");
	sim_set(sim, "shunt-resistor-micro-ohms", "5000");
	apply_load(1234000, 25000);
	sim_start(sim);

	/* Half a count */
	EXPECT_NEAR(-1234000, psy_get(sim, "current_now"), 357);
}

/* 65535 counts at 100 micro-ohms are 2340 Ah, which an int cannot hold. */
TEST_F(all, huge_values_do_not_wrap)
{
	sim_set(sim, "shunt-resistor-micro-ohms", "100");
	sim_set(sim, "registers", "lmd=65535 nac=65535");
	sim_start(sim);

	EXPECT_EQ(is(BQ27) ? INT_MAX : 65535 * 30000, psy_get(sim, "charge_now"));
	if (is(X00))
		EXPECT_EQ(INT_MAX, psy_get(sim, "energy_now"));
}

TEST_F(all, voltage_divider)
{
	sim_set(sim, "ti,voltage-divider", "22 7");
	start_with_known_registers();
	expect_readings(_metadata, 20000, 22.0 / 7);
}

TEST_F(all, voltage_max_design)
{
	static const int32_t taper_mv[] = { 3968, 4016, 4064, 4112 };

	for (size_t qv = 0; qv < ARRAY_SIZE(taper_mv); qv++) {
		sim_set(sim, "eeprom", "%s", image_with(6, qv << 5));
		sim_start(sim);
		EXPECT_EQ(taper_mv[qv] * 1000, psy_get(sim, "voltage_max_design"));
		sim_unplug(sim);
	}

	/* The description is of the whole pack already. */
	sim_set(sim, "voltage-max-design-microvolt", "8700000");
	sim_set(sim, "ti,voltage-divider", "2 1");
	sim_start(sim);
	EXPECT_EQ(8700000, psy_get(sim, "voltage_max_design"));
}

TEST_F(x10, voltage_min_has_a_floor)
{
	sim_start(sim);

	/* 3608 mV - 240 mV * 2 * (1 + 6 * 22 / 128) */
	sim_set(sim, "registers", "ai=20480 temp=1052 flags=0");
	EXPECT_NEAR(2633000, psy_get(sim, "gauge/cedv_uv"), 1000);
	EXPECT_EQ(3032000, psy_get(sim, "voltage_min"));
}

/* CSOC is over LMD, so it does not rise when the load eases. */
TEST_F(x10, full_cell_under_a_cold_load)
{
	sim_set(sim, "registers", "ai=10240 temp=1052 flags=0");
	sim_start(sim);

	EXPECT_EQ(86, psy_get(sim, "capacity"));
	EXPECT_EQ(psy_get(sim, "charge_full"), psy_get(sim, "charge_now"));
}

TEST_F(all, uevent_cost)
{
	int64_t cold;

	param_set("bq27x10", "cache_time_ms", "2560");
	sim_set(sim, "soc", "70");
	apply_load(370000, 25000);
	sim_start(sim);
	sleep_ms(5000);

	sim_clear_counters(sim);
	psy_get_str(sim, "uevent");
	cold = sim_get(sim, "transfers");
	if (chip->hdq) {
		EXPECT_GT(cold, 0);
	} else {
		EXPECT_EQ(1, cold);
		EXPECT_LE(sim_get(sim, "bits"), 435);
	}

	psy_get_str(sim, "uevent");
	psy_get(sim, "capacity");
	psy_get(sim, "gauge/cac_uah");
	psy_get_str(sim, "model/verdict");
	EXPECT_EQ(cold, sim_get(sim, "transfers"));
	EXPECT_EQ(0, sim_get(sim, "writes"));
}

TEST_F(all, snapshot_serves_for_the_cache_time)
{
	param_set("bq27x10", "cache_time_ms", "2560");
	sim_set(sim, "registers", "volt=4100");
	sim_start(sim);
	sleep_ms(5000);
	EXPECT_EQ(4100000, psy_get(sim, "voltage_now"));

	sim_set(sim, "registers", "volt=4090");
	sleep_ms(2000);
	EXPECT_EQ(4100000, psy_get(sim, "voltage_now"));
	sleep_ms(600);
	EXPECT_EQ(4090000, psy_get(sim, "voltage_now"));
}

TEST_HARNESS_MAIN
