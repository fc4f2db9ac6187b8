// SPDX-License-Identifier: GPL-2.0-or-later
/* Buses that fail for a moment or for long, and adapters that can do little. */
#include "field.h"

#define STALE_LIMIT_MS	15000
#define COME_BACK_MS	15000

/* The ways in which a gauge goes missing */
static const struct outage {
	const char *knob;
	const char *begin;
	const char *end;
} outages[] = {
	{ "event", "remove", "insert" },
	{ "fault", "error errno=ETIMEDOUT", "none" },
	{ "fault", "ones", "none" },
	{ "fault", "zeros", "none" },
	{ "fault", "junk seed=1", "none" },
};

static void expect_absent(struct __test_metadata *_metadata, struct sim *sim)
{
	const char *uevent = psy_get_str(sim, "uevent");
	int64_t value;

	EXPECT_STREQ(psy_name(sim), uevent_value(uevent, "POWER_SUPPLY_NAME") ?: "");
	EXPECT_STREQ("0", uevent_value(uevent, "POWER_SUPPLY_PRESENT") ?: "");
	EXPECT_NULL(uevent_value(uevent, "POWER_SUPPLY_CAPACITY"));
	EXPECT_NULL(uevent_value(uevent, "POWER_SUPPLY_VOLTAGE_NOW"));
	EXPECT_EQ(0, psy_get(sim, "present"));
	EXPECT_EQ(-ENODEV, psy_try_get(sim, "capacity", &value));

	/* Discharging or Critical, with no capacity, would shut a system down. */
	EXPECT_STREQ("Unknown", psy_get_str(sim, "status"));
	EXPECT_STREQ("Unknown", psy_get_str(sim, "capacity_level"));
}

PACK_TEST(any, passing_error_is_retried)
{
	static const char *const errors[] = {
		"EBUSY", "ENXIO", "EREMOTEIO", "EAGAIN", "ETIMEDOUT", "EIO",
	};
	int events, log;
	size_t i;

	sim_start(sim);
	events = events_after_probe();
	log = kmsg_open();

	for (i = 0; i < ARRAY_SIZE(errors); i++) {
		sim_set(sim, "registers", "volt=%zu", 3800 + i);
		outlast_cache();
		sim_fault(sim, "error errno=%s count=1", errors[i]);
		EXPECT_EQ(3800000 + 1000 * (int)i, psy_get(sim, "voltage_now"))
			TH_LOG("after %s", errors[i]);
	}

	EXPECT_EQ((int)ARRAY_SIZE(errors), sim_get(sim, "fault_hits"));
	EXPECT_EQ(0, sim_get(sim, "protocol_errors"));
	EXPECT_EQ(0U, uevent_drain(events, psy_name(sim), 100));
	EXPECT_EQ(0U, kmsg_count(log, sim_dev_name(sim)));
}

PACK_TEST(any, last_snapshot_serves_for_15_s_at_most)
{
	struct reading good, now;
	size_t i;

	sim_start(sim);
	good = reading_take(sim);
	ASSERT_EQ(60, good.capacity);

	for (i = 0; i < ARRAY_SIZE(outages); i++) {
		int64_t start_ms, served_ms;

		outlast_cache();
		sim_set(sim, outages[i].knob, "%s", outages[i].begin);
		start_ms = now_ms();

		for (served_ms = 0; served_ms <= STALE_LIMIT_MS; served_ms = now_ms() - start_ms) {
			now = reading_take(sim);
			if (!reading_equal(&good, &now))
				break;
			sleep_ms(served_ms < 12000 ? 3000 : 250);
		}

		/* Less than two of the gauge's updates would ride nothing out. */
		EXPECT_GT(served_ms, 2 * UPDATE_MS)
			TH_LOG("%s", outages[i].begin);
		ASSERT_EQ(0, now.present)
			TH_LOG("%s, after %jd ms", outages[i].begin, (intmax_t)served_ms);
		expect_absent(_metadata, sim);

		sim_set(sim, outages[i].knob, "%s", outages[i].end);
		outlast_cache();
		now = reading_take(sim);
		ASSERT_TRUE(reading_equal(&good, &now))
			reading_print(&now);
	}
	EXPECT_EQ(0, sim_get(sim, "writes"));
}

PACK_TEST(any, going_and_coming_are_announced_and_logged_once)
{
	struct reading event;
	int events, log;
	size_t i;

	sim_start(sim);
	events = events_after_probe();
	log = kmsg_open();

	for (i = 0; i < ARRAY_SIZE(outages); i++) {
		struct tally away = { };

		outlast_cache();
		sim_set(sim, outages[i].knob, "%s", outages[i].begin);
		EXPECT_EQ(1, psy_get(sim, "present"));
		ASSERT_TRUE(reading_next(events, sim, &event, STALE_LIMIT_MS))
			TH_LOG("%s", outages[i].begin);
		EXPECT_EQ(0, event.present);
		EXPECT_NULL(reading_impossible(&event));

		tally_reads(&away, sim, MINUTE_MS, 6000);
		EXPECT_EQ(away.readings, away.absent);
		EXPECT_EQ(0U, uevent_drain(events, psy_name(sim), 0));
		EXPECT_EQ(1U, kmsg_count(log, sim_dev_name(sim)));

		sim_set(sim, outages[i].knob, "%s", outages[i].end);
		ASSERT_TRUE(reading_next(events, sim, &event, COME_BACK_MS))
			TH_LOG("%s", outages[i].begin);
		EXPECT_EQ(1, event.present);
		EXPECT_EQ(60, event.capacity);
		EXPECT_EQ(0U, uevent_drain(events, psy_name(sim), 3000));
		EXPECT_EQ(1U, kmsg_count(log, sim_dev_name(sim)));
	}
}

PACK_TEST(any, gauge_absent_at_probe_is_picked_up)
{
	const int events = uevent_open();
	struct reading event;
	size_t i;

	for (i = 0; i < ARRAY_SIZE(outages); i++) {
		sim_set(sim, outages[i].knob, "%s", outages[i].begin);
		sim_start(sim);
		expect_absent(_metadata, sim);
		uevent_drain(events, NULL, 20000);

		sim_set(sim, outages[i].knob, "%s", outages[i].end);
		ASSERT_TRUE(reading_next(events, sim, &event, COME_BACK_MS))
			TH_LOG("%s", outages[i].begin);
		EXPECT_EQ(1, event.present);
		EXPECT_EQ(60, event.capacity);
		EXPECT_EQ(chip_micro(chip, chip->design), event.design_uah);
		sim_unplug(sim);
	}
	EXPECT_EQ(0, sim_get(sim, "writes"));
}

PACK_TEST(any, stale_data_ends_with_polling_off)
{
	param_set("bq27x10", "poll_interval", "0");
	param_set("bq27x10", "cache_time_ms", "60000");
	sim_start(sim);
	sleep_ms(MINUTE_MS + 1000);

	sim_event(sim, "remove");
	EXPECT_EQ(60, psy_get(sim, "capacity"));
	sleep_ms(STALE_LIMIT_MS);
	expect_absent(_metadata, sim);
}

PACK_TEST(any, short_outages_do_not_add_up)
{
	struct tally seen = { };
	int i;

	sim_start(sim);
	for (i = 0; i < 4; i++) {
		sim_fault(sim, "error");
		tally_reads(&seen, sim, 9000, 3000);
		sim_fault(sim, "none");
		tally_reads(&seen, sim, 3000, 3000);
	}
	EXPECT_TRUE(all_good(&seen));
}

/* HDQ has fifty transfers to a snapshot, and nothing to show which one failed. */
PACK_TEST(any, flaky_bus_gives_only_true_values)
{
	struct reading good, now;
	int i;

	sim_start(sim);
	good = reading_take(sim);
	sim_fault(sim, "error chance=%d seed=7", chip->hdq ? 2 : 30);

	for (i = 0; i < 40; i++) {
		outlast_cache();
		now = reading_take(sim);
		ASSERT_TRUE(reading_equal(&good, &now))
			reading_print(&now);
	}
	EXPECT_GT(sim_get(sim, "fault_hits"), 5);
	EXPECT_EQ(0, sim_get(sim, "protocol_errors"));
}

PACK_TEST(any, readers_do_not_flood_a_dead_bus)
{
	int64_t first;
	int i;

	sim_start(sim);
	outlast_cache();
	sim_event(sim, "remove");
	psy_get(sim, "present");
	first = sim_get(sim, "transfers");

	for (i = 0; i < 20; i++)
		reading_take(sim);
	EXPECT_EQ(first, sim_get(sim, "transfers"));
}

PACK_TEST(any, write_to_a_dead_bus_fails)
{
	const uint16_t nac = sim_reg(sim, "nac");
	size_t i;

	sim_start(sim);
	for (i = 0; i < ARRAY_SIZE(outages); i++) {
		int ret;

		sim_set(sim, outages[i].knob, "%s", outages[i].begin);
		ret = psy_write(sim, "gauge/nac_uah", "500000");
		EXPECT_TRUE(ret == -EIO || ret == -ETIMEDOUT)
			TH_LOG("%s gave %d", outages[i].begin, ret);

		sim_set(sim, outages[i].knob, "%s", outages[i].end);
		sleep_ms(COME_BACK_MS);
		EXPECT_EQ(nac, sim_reg(sim, "nac"));
	}
}

PACK_TEST(i2c, other_traffic_cannot_move_the_pointer)
{
	struct reading good, now;

	sim_start(sim);
	good = reading_take(sim);
	outlast_cache();
	sim_fault(sim, "pointer seed=3");
	sim_set(sim, "registers", "volt=3777");
	good.voltage_uv = 3777000;
	sim_clear_counters(sim);

	now = reading_take(sim);
	EXPECT_TRUE(reading_equal(&good, &now))
		reading_print(&now);
	EXPECT_EQ(1, sim_get(sim, "transfers"));
}

PACK_TEST(i2c, limited_adapters_do_everything)
{
	static const struct {
		const char *kind;
		int max_read_len;
		int max_num_msgs;
	} adapters[] = {
		{ "smbus", 0, 0 }, { "smbus-byte", 0, 0 }, { "smbus-block", 0, 0 },
		{ "smbus-block", 8, 0 }, { "i2c", 1, 0 }, { "i2c", 2, 0 }, { "i2c", 3, 0 },
		{ "i2c", 7, 0 }, { "i2c", 32, 0 }, { "i2c", 44, 0 }, { "i2c", 45, 0 },
		{ "i2c", 0, 2 }, { "i2c-smbus", 0, 1 }, { "i2c-smbus", 1, 1 },
	};
	struct uevent plain;
	size_t i;

	sim_start(sim);
	snprintf(plain.text, sizeof(plain.text), "%s", psy_get_str(sim, "uevent"));

	for (i = 0; i < ARRAY_SIZE(adapters); i++) {
		struct tally seen = { };

		sim_unplug(sim);
		sim_set(sim, "chip", "%s", chip->name);
		sim_set(sim, "adapter", "%s", adapters[i].kind);
		sim_set(sim, "max_read_len", "%d", adapters[i].max_read_len);
		sim_set(sim, "max_num_msgs", "%d", adapters[i].max_num_msgs);
		sim_start(sim);

		EXPECT_STREQ(plain.text, psy_get_str(sim, "uevent"));
		EXPECT_EQ(chip_micro(chip, sim_reg(sim, "si")),
			  llabs(psy_get(sim, "gauge/si_ua")));
		EXPECT_STREQ(sim_get_str(sim, "eeprom"), psy_get_str(sim, "coefficients/eeprom"));
		EXPECT_EQ(0, psy_write(sim, "gauge/nac_uah", "714000"));
		EXPECT_EQ(4000, sim_reg(sim, "nac"));
		if (has_mirror(chip)) {
			EXPECT_EQ(0, psy_write(sim, "coefficients/image", TUNED_IMAGE));
			EXPECT_STREQ(TUNED_IMAGE, sim_get_str(sim, "mirror"));
		}

		sim_event(sim, "power-loss");
		sim_event(sim, "settle");
		tally_reads(&seen, sim, 6000, 1500);
		EXPECT_TRUE(all_good(&seen));
		EXPECT_GT(pack_percent(sim), 45);
		ASSERT_TRUE(!sim_get(sim, "protocol_errors") && __test_passed(_metadata))
			TH_LOG("%s, limit %d", adapters[i].kind, adapters[i].max_read_len);
	}
}

/* The core would make each SMBus read two messages too. */
PACK_TEST(i2c, adapter_of_single_messages_and_no_smbus_is_refused)
{
	const int kmsg = kmsg_open();

	sim_set(sim, "max_num_msgs", "1");
	ASSERT_EQ(0, module_load("bq27x10_i2c", NULL));
	sim_plug(sim);

	EXPECT_FALSE(psy_exists(sim));
	EXPECT_EQ(1U, kmsg_count(kmsg, "the adapter cannot transfer a register"));
}

TEST_HARNESS_MAIN
