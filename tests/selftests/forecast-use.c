// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The forecast through a battery's day: discharge, charge, rest, suspend and faults.
 *
 * kernels: 6.12
 * start: early
 */
#include "forecast.h"

static bool near(int64_t expected, int64_t seen, int64_t slack)
{
	if (llabs(expected - seen) <= slack)
		return true;
	fprintf(stderr, "# %lld is not within %lld of %lld\n", (long long)seen, (long long)slack,
		(long long)expected);
	return false;
}

/* Two minutes of 1.5C in every five, and a rest between. */
static void pulse(struct sim *sim)
{
	sim_set(sim, "load_ua", "%d", now_ms() / MINUTE_MS % 5 < 2 ? 2775000 : 0);
}

static void expect_orderly(struct __test_metadata *_metadata, const struct course *course)
{
	ASSERT_TRUE(course->empty_ms);
	EXPECT_GT(course->events, 50U);
	EXPECT_EQ(0U, course->rises);
	EXPECT_TRUE(course->low_ms);
	EXPECT_LE(course->low_percent, 6);
	EXPECT_STREQ("Critical", course->last.level);
	EXPECT_EQ(0, course->last.capacity);
	EXPECT_LE(course->critical_ms, course->empty_ms + 10000);
}

PACK_TEST(served, a_steady_discharge)
{
	struct course course;

	sim_set(sim, "soc", "100");
	sim_set(sim, "load_ua", "1850000");
	forecast_start(sim);
	course = follow_discharge(sim, NULL);
	expect_orderly(_metadata, &course);
	EXPECT_LE(course.worst_step, 2);
	EXPECT_GE(course.low_percent, 5);
	EXPECT_LE(course.at_empty, 3);
	/* The gauge takes up to 20 s to set EDVF. */
	EXPECT_GE(course.critical_ms, course.empty_ms - MINUTE_MS);
	EXPECT_EQ(0, sim_get(sim, "writes"));
}

PACK_TEST(one, a_cold_pulsed_discharge_never_rises)
{
	struct course course;

	sim_set(sim, "cell_dynamic", "1");
	sim_set(sim, "soc", "100");
	sim_set(sim, "temperature_mc", "0");
	forecast_start(sim);
	course = follow_discharge(sim, pulse);
	expect_orderly(_metadata, &course);
}

PACK_TEST(one, a_charge_rises_steadily_to_full)
{
	struct reading last, now;
	int64_t promised_s, promised_at_ms;
	int events;

	sim_set(sim, "soc", "3");
	forecast_start(sim);
	ASSERT_TRUE(await_flag(sim, FLAG_EDVF, HOUR_MS));
	outlast_cache();
	EXPECT_STREQ("Critical", psy_get_str(sim, "capacity_level"));

	sim_set(sim, "charger_online", "1");
	sleep_ms(5 * UPDATE_MS);
	last = reading_take(sim);
	EXPECT_STREQ("Charging", last.status);
	EXPECT_STREQ("Low", last.level);
	EXPECT_EQ(0, psy_get(sim, "time_to_empty_now"));
	EXPECT_EQ(0, psy_get(sim, "time_to_empty_avg"));
	promised_s = psy_get(sim, "time_to_full_now");
	promised_at_ms = now_ms();

	events = uevent_open();
	for (; strcmp(last.status, "Full"); last = now) {
		ASSERT_TRUE(reading_next(events, sim, &now, HOUR_MS));
		EXPECT_TRUE(near(last.capacity + 2, now.capacity, 2));
	}
	close(events);

	EXPECT_TRUE(near((now_ms() - promised_at_ms) / 1000, promised_s, promised_s / 3));
	EXPECT_EQ(100, last.capacity);
	EXPECT_EQ(last.charge_full_uah, last.charge_now_uah);
	EXPECT_STREQ("Full", last.level);
	EXPECT_EQ(psy_get(sim, "energy_full"), psy_get(sim, "energy_now"));
	EXPECT_EQ(0, psy_get(sim, "time_to_full_now"));
}

/* Noise around zero sets CHGS now and then, while the status stays Discharging. */
PACK_TEST(one, a_resting_cell_keeps_its_percentage)
{
	int64_t capacity;

	forecast_start(sim);
	sleep_ms(10 * MINUTE_MS);
	sim_set(sim, "load_ua", "0");
	sleep_ms(MINUTE_MS);
	capacity = psy_get(sim, "capacity");

	for (int i = 0; i < 100; i++) {
		const int64_t before = capacity;

		sim_set(sim, "board_offset_nv", "%d", i % 2 ? 60000 : -60000);
		sleep_ms(4 * UPDATE_MS);
		ASSERT_STREQ("Discharging", psy_get_str(sim, "status"));
		capacity = psy_get(sim, "capacity");
		ASSERT_LE(capacity, before);
		ASSERT_GE(capacity, before - 1);
		/* 0 would mean "empty now". */
		ASSERT_GT(psy_get(sim, "time_to_empty_now"), 3600);
		ASSERT_GT(psy_get(sim, "time_to_empty_avg"), 3600);
	}
}

PACK_TEST(one, it_polls_under_load_and_hardly_at_rest)
{
	sim_set(sim, "soc", "100");
	sim_set(sim, "load_ua", "0");
	forecast_start(sim);
	sleep_ms(10 * MINUTE_MS);
	EXPECT_LE(snapshots_in(sim, HOUR_MS), 12);

	/* No reader and no charger's event says that a load has come. */
	sim_set(sim, "load_ua", "370000");
	EXPECT_GE(snapshots_in(sim, SLOWEST_POLL_MS), 1);
	EXPECT_GE(snapshots_in(sim, 20 * MINUTE_MS), 17);

	param_set("bq27x10", "poll_interval", "0");
	sleep_ms(MINUTE_MS);
	EXPECT_EQ(0, snapshots_in(sim, 20 * MINUTE_MS));
}

/* Runs until the forecast has settled, and returns its percentage. */
static int64_t settled(struct sim *sim)
{
	forecast_start(sim);
	sleep_ms(10 * MINUTE_MS);
	return psy_get(sim, "capacity");
}

PACK_TEST(served, a_suspend_is_counted)
{
	int64_t before;

	sim_set(sim, "soc", "90");
	before = settled(sim);

	/* An hour at 370 mA is a fifth of the cell. */
	sim_clear_counters(sim);
	ASSERT_EQ(0, system_suspend(3600));
	EXPECT_TRUE(near(before - 20, psy_get(sim, "capacity"), 3));
	EXPECT_EQ(0, sim_get(sim, "suspended_transfers"));
}

static void charge_unseen(struct sim *sim)
{
	sim_set(sim, "charger_online", "1");
	sim_advance(sim, 36 * MINUTE_MS);
	sim_set(sim, "charger_online", "0");
	sim_advance(sim, MINUTE_MS);
}

/* 36 minutes at 925 mA are 30 % of the cell. */
PACK_TEST(one, a_charge_while_it_was_off_is_counted)
{
	int64_t before;

	sim_set(sim, "soc", "40");
	before = settled(sim);
	ASSERT_EQ(0, psy_write(sim, "forecast/enable", "0"));
	sim_set(sim, "speed", "0");
	charge_unseen(sim);
	sleep_ms(37 * MINUTE_MS);
	sim_set(sim, "speed", "1");
	ASSERT_EQ(0, psy_write(sim, "forecast/enable", "1"));
	EXPECT_TRUE(near(before + 30, psy_get(sim, "capacity"), 8));
}

/* 370 mA take a point in three minutes. */
static void expect_carries_on(struct __test_metadata *_metadata, struct sim *sim, int64_t before)
{
	for (int ms = 0; ms < 2 * MINUTE_MS; ms += UPDATE_MS) {
		const struct reading reading = reading_take(sim);

		ASSERT_TRUE(near(before - 1, reading.capacity, 1));
		ASSERT_STREQ("Normal", reading.level);
		outlast_cache();
	}
}

PACK_TEST(served, a_reset_does_not_show)
{
	const int64_t before = settled(sim);

	sim_event(sim, "power-loss");
	expect_carries_on(_metadata, sim, before);
	EXPECT_GT(sim_reg(sim, "nac"), 0);
}

PACK_TEST(one, a_reset_that_is_left_alone_does_not_show)
{
	const int64_t before = settled(sim);

	param_set("bq27x10", "recover", "0");
	sim_event(sim, "power-loss");
	expect_carries_on(_metadata, sim, before);

	/* NAC stands at 0, so AI must do the counting. */
	sleep_ms(28 * MINUTE_MS);
	EXPECT_EQ(0, sim_reg(sim, "nac"));
	EXPECT_TRUE(near(before - 10, psy_get(sim, "capacity"), 3));
}

PACK_TEST(served, a_written_count_is_not_charge)
{
	const int64_t before = settled(sim);

	ASSERT_EQ(0, psy_write(sim, "gauge/nac_uah", "%lld",
			       (long long)psy_get(sim, "gauge/nac_uah") - 150000));
	expect_carries_on(_metadata, sim, before);
}

PACK_TEST(served, an_outage_is_bridged)
{
	const int64_t before = settled(sim);

	sim_fault(sim, "error");
	ASSERT_TRUE(psy_wait_for(sim, "present", "0", MINUTE_MS));
	sleep_ms(15 * MINUTE_MS);
	sim_fault(sim, "none");
	ASSERT_TRUE(psy_wait_for(sim, "present", "1", MINUTE_MS));
	EXPECT_TRUE(near(before - 5, psy_get(sim, "capacity"), 3));
}

PACK_TEST(served, a_pack_that_was_charged_elsewhere)
{
	sim_set(sim, "soc", "20");
	settled(sim);
	sim_event(sim, "remove");
	ASSERT_TRUE(psy_wait_for(sim, "present", "0", MINUTE_MS));
	sim_set(sim, "soc", "90");
	sim_event(sim, "insert");
	ASSERT_TRUE(psy_wait_for(sim, "present", "1", MINUTE_MS));
	sleep_ms(MINUTE_MS);
	EXPECT_TRUE(near(90, psy_get(sim, "capacity"), 12));
}

/* The old pack's 3 % would shut the system down. */
PACK_TEST(served, another_pack_starts_afresh)
{
	char fitted[LINE_SIZE];

	sim_set(sim, "soc", "7");
	forecast_start(sim);
	other_model(fitted, sim);
	ASSERT_EQ(0, psy_write(sim, "forecast/cell", "%s", fitted));
	sleep_ms(10 * MINUTE_MS);
	ASSERT_LT(psy_get(sim, "capacity"), 10);

	sim_event(sim, "swap 90 " FOREIGN_EEPROM);
	outlast_cache();
	EXPECT_GT(psy_get(sim, "capacity"), 60);
	sleep_ms(MINUTE_MS);
	EXPECT_TRUE(near(90, psy_get(sim, "capacity"), 12));
	EXPECT_STREQ(fitted, psy_get_str(sim, "forecast/cell"));
	/* Its own EDVF */
	EXPECT_EQ(2976000, psy_get(sim, "forecast/cutoff_uv"));
}

TEST_HARNESS_MAIN
