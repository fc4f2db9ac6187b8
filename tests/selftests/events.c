// SPDX-License-Identifier: GPL-2.0-or-later
/* What is announced, how soon, and how often the driver looks to find out. */
#include "field.h"

#define ANNOUNCE_MS	10000

static bool is_news(const struct reading *before, const struct reading *now)
{
	return before->present != now->present || before->capacity != now->capacity ||
	       strcmp(before->status, now->status) || strcmp(before->level, now->level) ||
	       strcmp(before->health, now->health);
}

PACK_TEST(family, nothing_else_makes_an_event)
{
	static const char *const changes[] = {
		"temp=1250", "volt=3790", "0x15=0x05", "0x2a=1", "flags=0x08", "flags=0x04",
		"ar=1000", "temp=1170 0x15=0x09 volt=3830",
	};
	int events;
	size_t i;

	param_set("bq27x10", "poll_interval", "10");
	sim_start(sim);
	events = events_after_probe();

	for (i = 0; i < ARRAY_SIZE(changes); i++) {
		sim_set(sim, "registers", "%s", changes[i]);
		sim_set(sim, "registers", "nac=%d", sim_reg(sim, "nac") - 1);
		EXPECT_GT(snapshots_in(sim, 11000), 0);
		reading_take(sim);
		EXPECT_EQ(0U, uevent_drain(events, psy_name(sim), 100))
			TH_LOG("%s", changes[i]);
	}
}

PACK_TEST(family, each_change_makes_one_event)
{
	static const struct {
		const char *registers;
		const char *status;
		const char *level;
		const char *health;
		int capacity;
	} changes[] = {
		{ "nac=5900", "Discharging", "Normal", "Good", 59 },
		{ "flags=0x10", "Discharging", "Normal", "Calibration required", 59 },
		{ "flags=0x00", "Discharging", "Normal", "Good", 59 },
		{ "flags=0x02", "Discharging", "Low", "Good", 59 },
		{ "flags=0x00", "Discharging", "Normal", "Good", 59 },
		{ "flags=0x80", "Charging", "Normal", "Good", 59 },
		{ "nac=10000", "Charging", "Normal", "Good", 100 },
		{ "flags=0xa0", "Full", "Full", "Good", 100 },
		{ "flags=0x03 nac=0", "Discharging", "Critical", "Good", 0 },
	};
	struct reading event;
	int events;
	size_t i;

	param_set("bq27x10", "poll_interval", "10");
	sim_set(sim, "registers", "nac=6000 lmd=10000");
	sim_start(sim);
	events = events_after_probe();

	/* A reader finds every other one, and a poll the rest. */
	for (i = 0; i < ARRAY_SIZE(changes); i++) {
		sim_set(sim, "registers", "%s", changes[i].registers);
		if (i % 2) {
			outlast_cache();
			psy_get(sim, "temp");
		}

		ASSERT_TRUE(reading_next(events, sim, &event, 11000))
			TH_LOG("%s", changes[i].registers);
		EXPECT_STREQ(changes[i].status, event.status);
		EXPECT_STREQ(changes[i].level, event.level);
		EXPECT_STREQ(changes[i].health, event.health);
		EXPECT_EQ(changes[i].capacity, event.capacity);
		EXPECT_EQ(0U, uevent_drain(events, psy_name(sim), 20500));
	}
}

/* From the gauge's flag to the first event that shows it; -1 if Critical came before the flag */
struct delays {
	int64_t edv1_ms;
	int64_t edvf_ms;
};

/* Listens, and never reads, until the battery is announced as empty. */
static struct delays run_down(struct __test_metadata *_metadata, struct sim *sim)
{
	struct delays delays = { -1, -1 };
	struct reading last, event;
	int events;

	sim_set(sim, "speed", "1");
	sim_start(sim);
	last = reading_take(sim);
	events = events_after_probe();

	for (;;) {
		const bool heard = reading_next(events, sim, &event, 30 * MINUTE_MS);
		const int64_t time_ms = sim_get(sim, "time_ms");
		const uint8_t flags = sim_reg(sim, "flags");

		ASSERT_TRUE(heard)
			reading_print(&last);
		EXPECT_TRUE(is_news(&last, &event))
			reading_print(&event);
		EXPECT_STREQ("Discharging", event.status);

		if (delays.edv1_ms < 0 && flags & FLAG_EDV1 && strcmp(event.level, "Normal"))
			delays.edv1_ms = time_ms - sim_get(sim, "edv1_time_ms");
		if (!strcmp(event.level, "Critical")) {
			/* A count that reaches 0 % first has given the warning early. */
			ASSERT_TRUE(flags & FLAG_EDVF || !event.capacity);
			if (flags & FLAG_EDVF)
				delays.edvf_ms = time_ms - sim_get(sim, "edvf_time_ms");
			break;
		}
		last = event;
	}
	sim_unplug(sim);
	return delays;
}

PACK_TEST(family, thresholds_are_announced_within_10_s)
{
	static const struct {
		int load_ma;
		int temp_c;
		int cycles;
		int cell_soc;
		int gauge_soc;
		int edvf_mv;
	} discharges[] = {
		{ 370, 25, 0, 10, 14, 3200 },
		{ 1850, 25, 0, 30, 30, 3000 },
		{ 3700, 25, 0, 60, 60, 3000 },
		{ 925, -10, 0, 35, 50, 3200 },
		{ 925, 25, 500, 25, 25, 3000 },
		{ 925, 25, 0, 20, 70, 3200 },	/* the count is far too high */
		{ 185, 25, 0, 7, 12, 3296 },
	};
	int edv1s = 0, edvfs = 0;
	size_t i;

	for (i = 0; i < ARRAY_SIZE(discharges); i++) {
		const char *eeprom = sim_get_str(sim, "eeprom");
		struct delays delays;

		sim_set(sim, "speed", "0");
		sim_set(sim, "eeprom", "%.2s %02x%s", eeprom, discharges[i].edvf_mv / 8 - 256,
			eeprom + 5);
		sim_set(sim, "load_ua", "%d", 1000 * discharges[i].load_ma);
		sim_set(sim, "temperature_mc", "%d", 1000 * discharges[i].temp_c);
		sim_set(sim, "cell_cycles", "%d", discharges[i].cycles);
		sim_set(sim, "soc", "%d", discharges[i].gauge_soc);
		sim_set(sim, "cell_soc", "%d", discharges[i].cell_soc);

		delays = run_down(_metadata, sim);
		TH_LOG("%d mA at %d degC: EDV1 after %jd ms, EDVF after %jd ms",
		       discharges[i].load_ma, discharges[i].temp_c, (intmax_t)delays.edv1_ms,
		       (intmax_t)delays.edvf_ms);
		edv1s += delays.edv1_ms >= 0;
		edvfs += delays.edvf_ms >= 0;
		EXPECT_LE(delays.edv1_ms, ANNOUNCE_MS);
		EXPECT_LE(delays.edvf_ms, ANNOUNCE_MS);
	}
	EXPECT_GE(edv1s, 6);
	EXPECT_GE(edvfs, 3);
}

PACK_TEST(family, idle_or_far_from_empty_takes_a_snapshot_a_minute_at_most)
{
	static const struct {
		int soc;
		int load_ma;
		int charging;
	} states[] = {
		{ 100, 0, 0 }, { 50, 0, 0 }, { 8, 0, 0 }, { 90, 370, 0 }, { 50, 370, 0 },
		{ 95, 1850, 0 }, { 3, 0, 1 },
	};
	size_t i;

	sim_set(sim, "speed", "1");
	for (i = 0; i < ARRAY_SIZE(states); i++) {
		int polls;

		sim_set(sim, "load_ua", "%d", 1000 * states[i].load_ma);
		sim_set(sim, "charger_online", "%d", states[i].charging);
		sim_set(sim, "soc", "%d", states[i].soc);
		sim_start(sim);
		sleep_ms(MINUTE_MS);

		polls = snapshots_in(sim, 7 * MINUTE_MS);
		EXPECT_TRUE(polls <= 7 && sim_get(sim, "transfers"))
			TH_LOG("%d polls at %d %% and %d mA", polls, states[i].soc,
			       states[i].load_ma);
		sim_unplug(sim);
	}
}

PACK_TEST(family, poll_interval_takes_effect_at_once)
{
	sim_start(sim);

	param_set("bq27x10", "poll_interval", "20");
	sleep_ms(1000);
	EXPECT_EQ(5, snapshots_in(sim, 110000));

	param_set("bq27x10", "poll_interval", "0");
	sim_set(sim, "soc", "7");
	sleep_ms(1000);
	EXPECT_EQ(0, snapshots_in(sim, 7 * MINUTE_MS));

	param_set("bq27x10", "poll_interval", "360");
	sleep_ms(1000);
	EXPECT_EQ(1, count_snapshots(sim));
}

PACK_TEST(family, charger_is_followed_until_the_gauge_has_caught_up)
{
	static const int lags_ms[] = { 300, 6000, 12000, 40000 };
	struct reading event;
	int events, online;
	size_t i;

	sim_set(sim, "charger", "1");
	sim_start(sim);
	events = events_after_probe();

	for (i = 0; i < ARRAY_SIZE(lags_ms); i++) {
		for (online = 1; online >= 0; online--) {
			sim_set(sim, "charger_online", "%d", online);
			EXPECT_EQ(0U, uevent_drain(events, psy_name(sim), lags_ms[i]));
			sim_event(sim, "settle");

			ASSERT_TRUE(reading_next(events, sim, &event, 2 * UPDATE_MS))
				TH_LOG("online %d, %d ms later", online, lags_ms[i]);
			EXPECT_STREQ(online ? "Charging" : "Discharging", event.status);
			EXPECT_LE(snapshots_in(sim, MINUTE_MS - 1000), 1);
		}
	}
}

/* The statuses that are announced in @ms, without repeats: "Charging,Full," */
static const char *statuses_in(int events, struct sim *sim, const char *from, int ms)
{
	const int64_t end_ms = now_ms() + ms;
	struct reading last = { }, event;
	static char list[256];

	list[0] = '\0';
	strcpy(last.status, from);
	while (now_ms() < end_ms && reading_next(events, sim, &event, end_ms - now_ms())) {
		if (strcmp(last.status, event.status))
			snprintf(list + strlen(list), sizeof(list) - strlen(list), "%s,",
				 event.status);
		last = event;
	}
	return list;
}

PACK_TEST(family, charger_that_gives_nothing_is_not_followed_for_ever)
{
	int events;

	sim_set(sim, "charger", "1");
	sim_set(sim, "load_ua", "0");
	sim_set(sim, "charge_voltage_mv", "3700");
	sim_set(sim, "speed", "1");
	sim_start(sim);
	events = events_after_probe();

	/* The bq2650x cannot tell rest from discharge. */
	sim_set(sim, "charger_online", "1");
	EXPECT_STREQ(has_current(chip) ? "Not charging," : "",
		     statuses_in(events, sim, "Discharging", 2 * MINUTE_MS));
	EXPECT_LE(snapshots_in(sim, 5 * MINUTE_MS), 5);

	sim_set(sim, "charger_online", "0");
	EXPECT_STREQ(has_current(chip) ? "Discharging," : "", statuses_in(events, sim, "", 1000));
}

PACK_TEST(family, status_goes_once_round_a_charge)
{
	int events;

	param_set("bq27x10", "poll_interval", "20");
	sim_set(sim, "charger", "1");
	sim_set(sim, "soc", "93");
	sim_set(sim, "speed", "1");
	sim_start(sim);
	events = events_after_probe();

	sim_set(sim, "charger_online", "1");
	EXPECT_STREQ("Charging,", statuses_in(events, sim, "Discharging", 15000));
	sim_set(sim, "speed", "4");
	EXPECT_STREQ("Full,", statuses_in(events, sim, "Charging", 15 * MINUTE_MS));
	ASSERT_EQ(0, sim_get(sim, "current_ua"));

	sim_set(sim, "speed", "1");
	sim_set(sim, "charger_online", "0");
	EXPECT_STREQ("Discharging,", statuses_in(events, sim, "Full", 15000));
}

PACK_TEST(family, charger_too_weak_for_the_load_means_discharging)
{
	sim_set(sim, "charger", "1");
	sim_set(sim, "charger_online", "1");
	sim_set(sim, "registers", "flags=0");
	sim_start(sim);
	EXPECT_STREQ("Discharging", psy_get_str(sim, "status"));
}

/* A charger that holds the cell where it is leaves a current that hovers around zero. */
PACK_TEST(i2c, noise_around_zero_does_not_flap)
{
	static const struct {
		int flags;
		int ai;
	} noise[] = { { FLAG_CHGS, 6 }, { FLAG_NOACT, 0 }, { 0, 9 }, { FLAG_CHGS, 14 }, { 0, 5 } };
	int events, full, i;

	sim_set(sim, "charger", "1");
	sim_set(sim, "charger_online", "1");

	for (full = 0; full < 2; full++) {
		const int imin = full ? FLAG_IMIN : 0;

		sim_set(sim, "soc", "%d", full ? 100 : 80);
		sim_set(sim, "registers", "flags=%d ai=0", imin | FLAG_NOACT);
		sim_start(sim);
		events = events_after_probe();

		for (i = 0; i < 25; i++) {
			sim_set(sim, "registers", "flags=%d ai=%d",
				imin | noise[i % ARRAY_SIZE(noise)].flags,
				noise[i % ARRAY_SIZE(noise)].ai);
			sleep_ms(2 * UPDATE_MS);
			ASSERT_STREQ(full ? "Full" : "Not charging", psy_get_str(sim, "status"));
		}
		EXPECT_EQ(0U, uevent_drain(events, psy_name(sim), 0));
		sim_unplug(sim);
	}
}

PACK_TEST(i2c, faint_current_that_lasts_is_believed)
{
	int i;

	sim_start(sim);
	sim_set(sim, "registers", "flags=%d ai=12", FLAG_CHGS);
	for (i = 0; i < 12; i++) {
		sleep_ms(2 * UPDATE_MS);
		psy_get_str(sim, "status");
	}
	EXPECT_STREQ("Charging", psy_get_str(sim, "status"));
}

TEST_HARNESS_MAIN
