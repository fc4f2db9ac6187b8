// SPDX-License-Identifier: GPL-2.0-or-later
/* With no reader, the last warnings come in time and only when true, and cost the bus little. */
#include "field.h"

#define ANNOUNCE_MS	10000
#define HOUR_MS		(60 * MINUTE_MS)

static bool hears_level(int events, struct sim *sim, const char *level, int ms)
{
	const int64_t end_ms = now_ms() + ms;
	struct reading event;

	while (now_ms() < end_ms && reading_next(events, sim, &event, end_ms - now_ms()))
		if (!strcmp(event.level, level))
			return true;
	return false;
}

/* Whenever the step comes, between one poll and the next. */
static void expect_low_after_step(struct __test_metadata *_metadata, struct sim *sim,
				  const char *before)
{
	for (int wait_ms = 500; wait_ms < 20000; wait_ms += 3700) {
		int events;

		sim_set(sim, "registers", "%s flags=0", before);
		sim_start(sim);
		events = events_after_probe();
		sleep_ms(wait_ms);
		sim_set(sim, "registers", "volt=3110 flags=%d", FLAG_EDV1);
		EXPECT_TRUE(hears_level(events, sim, "Low", ANNOUNCE_MS))
			TH_LOG("%d ms after probe", wait_ms);
		close(events);
		sim_unplug(sim);
	}
}

/* At -10 degC and 1C, TI's note puts EDV1 at 3079 mV, and this NAC makes CAC 680. */
PACK_TEST(x10, step_of_a_heavy_load_is_announced)
{
	expect_low_after_step(_metadata, sim, "volt=3150 nac=2097 ai=10240 temp=1052");
}

/* EDV1 is fixed at 3112 mV. */
PACK_TEST(i2c, worn_cell_with_a_high_count_is_announced)
{
	sim_set(sim, "eeprom", "28 77 85 76 38 09 40 00 4c 2e");
	expect_low_after_step(_metadata, sim, "volt=3200 nac=4710 ai=4000");
}

PACK_TEST(family, step_from_idle_to_2c_is_announced)
{
	static const struct {
		int soc;
		int temp_c;
	} cells[] = { { 8, 25 }, { 12, 25 }, { 22, 25 }, { 45, 25 }, { 70, 25 }, { 35, 0 } };

	for (size_t i = 0; i < ARRAY_SIZE(cells); i++) {
		struct reading event;
		int events;

		sim_set(sim, "speed", "0");
		sim_set(sim, "load_ua", "0");
		sim_set(sim, "temperature_mc", "%d", 1000 * cells[i].temp_c);
		sim_set(sim, "soc", "%d", cells[i].soc);
		sim_set(sim, "speed", "1");
		sim_start(sim);
		events = events_after_probe();
		sleep_ms(1000);

		sim_set(sim, "load_ua", "3700000");
		do {
			ASSERT_TRUE(reading_next(events, sim, &event, HOUR_MS));
		} while (!strcmp(event.level, "Normal"));

		/* Else the count ran out first, and Critical has come early. */
		if (sim_reg(sim, "flags") & FLAG_EDV1)
			EXPECT_LE(sim_get(sim, "time_ms") - sim_get(sim, "edv1_time_ms"),
				  ANNOUNCE_MS)
				TH_LOG("from %d %% at %d degC", cells[i].soc, cells[i].temp_c);
		close(events);
		sim_unplug(sim);

		/* The gauge's next update restarts the delay of its flag. */
		sleep_ms(2 * UPDATE_MS);
	}
}

PACK_TEST(family, count_of_0_is_critical_only_near_edv1)
{
	static const struct {
		const char *registers;
		const char *level;
	} states[] = {
		{ "volt=4080 flags=0", "Normal" },
		{ "volt=3845 flags=0", "Normal" },
		{ "volt=3845 flags=0x02", "Critical" },
		{ "volt=3845 flags=0x01", "Critical" },
		{ "volt=3845 flags=0", "Normal" },
		{ "volt=3400 flags=0", "Critical" },
	};
	int events;

	sim_start(sim);
	sim_set(sim, "registers", "nac=0");
	for (size_t i = 0; i < ARRAY_SIZE(states); i++) {
		sim_set(sim, "registers", "%s", states[i].registers);
		outlast_cache();
		EXPECT_EQ(0, psy_get(sim, "capacity"));
		EXPECT_STREQ(states[i].level, psy_get_str(sim, "capacity_level"))
			TH_LOG("%s", states[i].registers);
	}

	/* A poll finds it too, when nothing but the voltage moves. */
	sim_set(sim, "registers", "volt=3720");
	outlast_cache();
	ASSERT_STREQ("Normal", psy_get_str(sim, "capacity_level"));
	events = events_after_probe();
	sim_set(sim, "registers", "volt=3400");
	EXPECT_TRUE(hears_level(events, sim, "Critical", MINUTE_MS));
}

PACK_TEST(family, wild_capacity_is_held_back)
{
	int64_t full_uah, now_uah;
	int events;

	sim_start(sim);
	full_uah = psy_get(sim, "charge_full");
	now_uah = psy_get(sim, "charge_now");
	events = events_after_probe();

	/* Several short ones must not add up to a long one. */
	for (int i = 0; i < 32; i++) {
		if (i % 8 == 0)
			sim_set(sim, "registers", "nac=62000 lmd=62000");
		else if (i % 8 == 3)
			sim_set(sim, "registers", "nac=%d lmd=%d", (chip->design * 6 + 5) / 10,
				chip->design);
		sim_set(sim, "registers", "volt=%d", 3800 + i);
		outlast_cache();
		ASSERT_EQ(full_uah, psy_get(sim, "charge_full"));
		ASSERT_EQ(now_uah, psy_get(sim, "charge_now"));
		ASSERT_EQ(3800000 + 1000 * i, psy_get(sim, "voltage_now"));
	}
	EXPECT_EQ(0U, uevent_drain(events, psy_name(sim), 0));
	EXPECT_EQ(0, psy_get(sim, "model/mismatches"));
}

PACK_TEST(family, larger_cell_shows)
{
	sim_start(sim);

	/* Learned, at EDV1 */
	sim_set(sim, "registers", "lmd=24000 nac=900 flags=%d", FLAG_EDV1);
	outlast_cache();
	EXPECT_EQ(chip_micro(chip, 24000), psy_get(sim, "gauge/lmd_uah"));

	/* Written by another host: it shows once it has lasted. */
	sim_set(sim, "registers", "lmd=40000 nac=30000 flags=0");
	outlast_cache();
	psy_get(sim, "present");
	sleep_ms(25000);
	EXPECT_EQ(chip_micro(chip, 40000), psy_get(sim, "gauge/lmd_uah"));

	if (has_mirror(chip)) {
		ASSERT_EQ(0, psy_write(sim, "gauge/lmd_uah", "11067000"));
		EXPECT_EQ(11067000, psy_get(sim, "gauge/lmd_uah"));
	}
}

/* 780 bits are what the bq27xxx driver takes. */
PACK_TEST(i2c, idle_hour_takes_only_glances)
{
	struct reading event;
	int events;

	sim_set(sim, "soc", "100");
	sim_set(sim, "load_ua", "0");
	sim_start(sim);
	events = events_after_probe();
	sim_clear_counters(sim);
	sleep_ms(HOUR_MS);
	EXPECT_GE(sim_get(sim, "transfers"), 8);
	EXPECT_LE(sim_get(sim, "bits"), 780);

	/* They miss neither self-discharge, nor a reset, nor an empty bay. */
	sim_set(sim, "registers", "nac=%d", chip->design * 99 / 100 + 1);
	ASSERT_TRUE(reading_next(events, sim, &event, SLOWEST_POLL_MS));
	EXPECT_EQ(99, event.capacity);

	sim_event(sim, "power-loss");
	sleep_ms(SLOWEST_POLL_MS + 30000);
	EXPECT_GT(pack_percent(sim), 80);

	uevent_drain(events, psy_name(sim), 100);
	sim_event(sim, "remove");
	ASSERT_TRUE(reading_next(events, sim, &event, SLOWEST_POLL_MS + 15000));
	EXPECT_FALSE(event.present);
}

TEST_HARNESS_MAIN
