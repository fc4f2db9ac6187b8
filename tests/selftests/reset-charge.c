// SPDX-License-Identifier: GPL-2.0-or-later
/* A gauge that loses its RAM says 0 %: no consumer may see that, unless it is true. */
#include <pthread.h>

#include "reset.h"

/* Reads closely at first, when the driver is at work, and takes in the events too. */
static void watch_recovery(struct tally *seen, struct sim *sim, int events)
{
	tally_reads(seen, sim, 100, 10);
	tally_reads(seen, sim, RECOVERY_MS, 700);
	tally_events(seen, events, sim, 0);
}

/* As reported from a phone: NAC 0, LMD at design capacity, CI, no EDV flag, 3633 mV. */
static void be_the_phone(struct sim *sim)
{
	sim_set(sim, "soc", "10");
	sim_set(sim, "load_ua", "262000");
	sim_set(sim, "freeze", "volt=3633");
	sim_set(sim, "bus_timing", "1");
	sim_set(sim, "command_delay_ms", "30");
	sim_set(sim, "speed", "1");
}

PACK_TEST(any, reset_at_run_time_never_shows)
{
	const int events = uevent_open();
	struct tally seen = { };
	int log;

	be_the_phone(sim);
	sim_start(sim);
	log = kmsg_open();
	reset_unseen(sim);
	ASSERT_EQ(0, sim_reg(sim, "nac"));

	watch_recovery(&seen, sim, events);
	EXPECT_TRUE(all_good(&seen));
	expect_seeded_once(_metadata, sim);
	EXPECT_EQ(1U, kmsg_count(log, sim_dev_name(sim)));
}

/* The second time something else has cleared INIT, and left the count at 0. */
PACK_TEST(any, reset_before_probe_never_shows)
{
	const int events = uevent_open();
	struct tally seen = { };
	int init_cleared;

	be_the_phone(sim);
	for (init_cleared = 0; init_cleared < 2; init_cleared++) {
		reset_unseen(sim);
		if (init_cleared)
			sim_set(sim, "registers", "mode=0x40");
		sim_start(sim);

		watch_recovery(&seen, sim, events);
		EXPECT_TRUE(all_good(&seen));
		expect_seeded_once(_metadata, sim);
		sim_unplug(sim);
	}
}

PACK_TEST(any, reset_is_mended_with_no_reader)
{
	const int events = uevent_open();
	struct tally seen = { };

	sim_set(sim, "speed", "1");
	sim_start(sim);
	reset_unseen(sim);

	sleep_ms(SLOWEST_POLL_MS + RECOVERY_MS);
	EXPECT_GT(pack_percent(sim), 35);
	tally_events(&seen, events, sim, 0);
	EXPECT_TRUE(all_good(&seen));
	expect_seeded_once(_metadata, sim);
}

/* TI gives no time for a command, and does not say when the registers are first filled. */
PACK_TEST(any, slow_gauge_never_shows_it_either)
{
	const int events = uevent_open();
	struct tally seen = { };

	sim_set(sim, "speed", "1");
	sim_set(sim, "late_update", "1");
	sim_set(sim, "command_delay_ms", "%d", UPDATE_MS);
	sim_start(sim);
	reset_unseen(sim);
	no_cache();

	tally_reads(&seen, sim, 2 * RECOVERY_MS, 600);
	tally_events(&seen, events, sim, 0);
	EXPECT_TRUE(all_good(&seen));
	expect_seeded_once(_metadata, sim);
}

PACK_TEST(any, reset_in_the_middle_of_a_read_never_shows)
{
	const int events = uevent_open();
	struct tally seen = { };
	int address;

	no_cache();
	sim_set(sim, "speed", "1");
	sim_start(sim);

	for (address = 0x06; address <= chip->last_address; address += address < 0x14 ? 1 : 8) {
		sim_fault(sim, "power-loss reg=%d count=1", address);
		tally_reads(&seen, sim, 8000, 4000);
		sim_fault(sim, "none");
		tally_events(&seen, events, sim, 0);
		ASSERT_TRUE(all_good(&seen) && pack_percent(sim) > 35)
			TH_LOG("reset after 0x%02x; now at %d %%", address, pack_percent(sim));
	}
}

PACK_TEST(any, estimate_stands_in_while_it_cannot_be_written)
{
	const int events = uevent_open();
	struct tally seen = { };

	sim_set(sim, "speed", "1");
	sim_start(sim);
	reset_unseen(sim);
	sim_fault(sim, "drop");

	tally_reads(&seen, sim, MINUTE_MS, 3000);
	EXPECT_EQ(0, sim_reg(sim, "nac"));
	sim_fault(sim, "none");
	tally_reads(&seen, sim, 30000, 3000);

	tally_events(&seen, events, sim, 0);
	EXPECT_TRUE(all_good(&seen));
	expect_seeded_once(_metadata, sim);
}

/* Before the gauge has measured its current. NAC is no longer 0 by then. */
PACK_TEST(any, seed_is_not_lost_to_an_unbind)
{
	int learned;

	sim_set(sim, "charger_online", "1");
	sim_set(sim, "speed", "1");

	for (learned = 0; learned < 2; learned++) {
		if (learned)
			sim_set(sim, "registers", "lmd=9800");
		sim_start(sim);
		reset_unseen(sim);
		psy_get(sim, "capacity");
		sleep_ms(2000);

		sim_unplug(sim);
		sim_start(sim);
		EXPECT_GT(psy_get(sim, "capacity"), 15);
		sleep_ms(RECOVERY_MS);
		EXPECT_GT(pack_percent(sim), 15);
		sim_unplug(sim);
	}
}

/* With the learned LMD back, the next probe could not tell that there had been a reset. */
PACK_TEST(any, seed_is_not_lost_to_a_reboot)
{
	sim_set(sim, "registers", "lmd=9800");
	sim_set(sim, "speed", "1");
	sim_start(sim);
	reset_unseen(sim);
	psy_get(sim, "capacity");
	sleep_ms(1000);

	sim_set(sim, "shutdown", "1");
	EXPECT_GT(pack_percent(sim), 15);
	EXPECT_EQ(1, pack_commands(sim, "wrtnac"));
}

/* INIT is clear and the tuning and its LMD are back, but the seed was never written. */
PACK_TEST(x10, repair_cut_short_by_a_crash_is_finished)
{
	sim_set(sim, "charger_online", "1");
	sim_set(sim, "speed", "1");
	sim_start(sim);
	ASSERT_EQ(0, psy_write(sim, "coefficients/image", TUNED_IMAGE));
	sim_unplug(sim);
	sim_set(sim, "registers", "nac=2 lmd=0x2a00 cyct=0 flags=%d", FLAG_CHGS | FLAG_CI);

	sim_start(sim);
	EXPECT_GT(psy_get(sim, "capacity"), 15);
	sleep_ms(RECOVERY_MS);
	EXPECT_GT(pack_percent(sim), 15);
}

static void *swap_at_the_first_fault(void *sim)
{
	while (!sim_get(sim, "fault_hits"))
		sleep_ms(1);
	sim_event(sim, "swap 60 " TUNED_IMAGE);
	return NULL;
}

/* The snapshot is of one pack, and the EEPROM that explains it of the next. */
PACK_TEST(i2c, swap_between_snapshot_and_eeprom_never_shows)
{
	const int events = uevent_open();
	struct tally seen = { };
	pthread_t hand;

	sim_set(sim, "speed", "1");
	sim_start(sim);
	outlast_cache();
	sim_event(sim, "swap 60 " OTHER_IMAGE);
	sim_fault(sim, "error reg=0x76 count=3");
	ASSERT_EQ(0, pthread_create(&hand, NULL, swap_at_the_first_fault, sim));

	watch_recovery(&seen, sim, events);
	pthread_join(hand, NULL);
	EXPECT_TRUE(all_good(&seen));
	EXPECT_EQ(0x2a00, sim_reg(sim, "lmd"));
}

/* By the next look NAC has counted up from 0, and is as false as 0 was. */
PACK_TEST(any, reset_long_ago_on_a_charger_is_noticed)
{
	sim_set(sim, "charger_online", "1");
	sim_start(sim);
	reset_unseen(sim);
	sim_advance(sim, 5 * MINUTE_MS);
	ASSERT_EQ(4, pack_percent(sim));

	EXPECT_GT(psy_get(sim, "capacity"), 35);
	sleep_ms(RECOVERY_MS);
	expect_seeded_once(_metadata, sim);
}

/* 1C in the cold pulls a half-full cell down to where a resting one is empty. */
PACK_TEST(any, sagging_cell_is_not_taken_for_empty)
{
	const int events = uevent_open();
	struct tally seen = { };

	sim_set(sim, "temperature_mc", "0");
	sim_set(sim, "load_ua", "1850000");
	sim_set(sim, "speed", "1");
	sim_start(sim);
	reset_unseen(sim);

	watch_recovery(&seen, sim, events);
	EXPECT_TRUE(all_good(&seen));
}

static void expect_empty(struct __test_metadata *_metadata, struct sim *sim)
{
	int i;

	for (i = 0; i < 5; i++) {
		const struct reading now = reading_take(sim);

		ASSERT_EQ(0, now.capacity)
			reading_print(&now);
		ASSERT_STREQ("Critical", now.level);
		sleep_ms(3000);
	}
	EXPECT_EQ(0, sim_reg(sim, "nac"));
}

/* With the load still on, and with the voltage sprung back above EDVF. */
PACK_TEST(any, empty_cell_stays_empty)
{
	int resting;

	for (resting = 0; resting < 2; resting++) {
		sim_set(sim, "soc", "5");
		sim_set(sim, "load_ua", "370000");
		ASSERT_TRUE(sim_advance_until(sim, FLAG_EDVF, 5000, 60 * MINUTE_MS));
		if (resting)
			sim_set(sim, "load_ua", "0");
		sim_set(sim, "speed", "1");

		reset_unseen(sim);
		ASSERT_EQ(0, sim_reg(sim, "flags") & FLAG_EDVF);
		sim_start(sim);
		expect_empty(_metadata, sim);

		reset_unseen(sim);
		expect_empty(_metadata, sim);
		sim_unplug(sim);
		sim_set(sim, "speed", "0");
	}
}

PACK_TEST(any, edvf_is_believed_whatever_the_voltage)
{
	sim_event(sim, "power-loss");
	sim_set(sim, "registers", "volt=3633 flags=%d", FLAG_CI | FLAG_EDV1 | FLAG_EDVF);
	sim_start(sim);
	expect_empty(_metadata, sim);
	EXPECT_STREQ("", sim_get_str(sim, "commands"));
}

/* The in-tree driver leaves INIT set for years. */
PACK_TEST(any, sound_count_is_kept_though_init_is_set)
{
	static const char *const gauges[] = {
		"nac=4292 lmd=9800 flags=0",
		"nac=4292 lmd=9800 flags=0x10",		/* 32 cycles since it learned */
		"nac=4292 flags=0x10",			/* it has never learned */
	};
	size_t i;

	for (i = 0; i < ARRAY_SIZE(gauges); i++) {
		sim_set(sim, "registers", "mode=0x44 lmd=%d %s", chip->design, gauges[i]);
		sim_start(sim);
		EXPECT_EQ(chip_micro(chip, 4292), psy_get(sim, "charge_counter"));
		sleep_ms(RECOVERY_MS);

		EXPECT_EQ(4292, sim_reg(sim, "nac"));
		EXPECT_EQ(0, sim_reg(sim, "mode") & MODE_INIT);
		EXPECT_STREQ("", sim_get_str(sim, "commands"))
			TH_LOG("%s", gauges[i]);
		sim_unplug(sim);
	}
}

PACK_TEST(any, dip_that_spares_the_ram_changes_nothing)
{
	struct tally seen = { };

	sim_set(sim, "registers", "nac=4292 lmd=9800");
	sim_start(sim);
	sim_event(sim, "power-dip");
	tally_reads(&seen, sim, RECOVERY_MS, 3000);

	EXPECT_TRUE(all_good(&seen));
	EXPECT_EQ(4292, sim_reg(sim, "nac"));
	EXPECT_STREQ("", sim_get_str(sim, "commands"));
	EXPECT_STREQ("Good", psy_get_str(sim, "health"));
}

PACK_TEST(any, recover_0_writes_nothing_and_hides_nothing)
{
	int before_probe;

	param_set("bq27x10", "recover", "0");
	sim_set(sim, "speed", "1");

	for (before_probe = 0; before_probe < 2; before_probe++) {
		sim_start(sim);
		if (!before_probe)
			reset_unseen(sim);
		EXPECT_EQ(0, psy_get(sim, "capacity"));
		sleep_ms(RECOVERY_MS);
		EXPECT_EQ(0, psy_get(sim, "capacity"));
		EXPECT_EQ(0, psy_get(sim, "charge_counter"));
		sim_unplug(sim);
	}
	EXPECT_EQ(0, sim_get(sim, "writes"));
}

PACK_TEST(any, eeprom_left_unlocked_is_locked_again)
{
	const uint16_t nac = sim_reg(sim, "nac");
	const int log = kmsg_open();

	sim_set(sim, "registers", "ee_en=0xdd");
	sim_start(sim);
	sleep_ms(1000);
	EXPECT_EQ(0, sim_reg(sim, "ee_en"));
	EXPECT_EQ(nac, sim_reg(sim, "nac"));

	/* 370 mA for half an hour is a tenth of the pack. */
	sim_advance(sim, 30 * MINUTE_MS);
	outlast_cache();
	EXPECT_EQ(50, psy_get(sim, "capacity"));
	EXPECT_EQ(1U, kmsg_count(log, "unlocked"));
}

PACK_TEST(any, recover_0_only_tells_of_an_unlocked_eeprom)
{
	struct tally seen = { };
	const int log = kmsg_open();

	param_set("bq27x10", "recover", "0");
	sim_set(sim, "registers", "ee_en=0xdd");
	sim_start(sim);
	tally_reads(&seen, sim, RECOVERY_MS, 3000);

	EXPECT_EQ(0, sim_get(sim, "writes"));
	EXPECT_EQ(1U, kmsg_count(log, "unlocked"));
}

TEST_HARNESS_MAIN
