// SPDX-License-Identifier: GPL-2.0-or-later
/* HDQ: a slow bus of single bytes, with no acknowledge and no identity. */

#include "groups.h"

#define TORN_READS	7

/* Lets @name go from @from to @to after each of its byte reads in turn. */
static void expect_whole(struct __test_metadata *_metadata, const char *name, const char *file,
			 double unit, int from, int to)
{
	int64_t hits = 0;

	for (int skip = 0; skip < TORN_READS; skip++) {
		int64_t count;

		sim_set(sim, "registers", "%s=%d", name, from);
		psy_get(sim, file);
		sim_clear_counters(sim);
		sim_fault(sim, "change reg=%s skip=%d count=1 %s=%d", name, skip, name, to);
		count = llround(psy_get(sim, file) / unit);
		hits += sim_get(sim, "fault_hits");
		sim_fault(sim, "none");

		EXPECT_TRUE(count == from || count == to)
			TH_LOG("%s went from %#x to %#x, and read %#lx", name, from, to, count);
	}
	EXPECT_GE(hits, 2);
}

TEST_F(hdq, no_torn_word)
{
	const double count_ua = chip->count_nv / 20.0;

	apply_load(370000, 25000);
	sim_start(sim);

	expect_whole(_metadata, "nac", "charge_counter", count_ua, 0x1000, 0x0fff);
	expect_whole(_metadata, "nac", "charge_counter", count_ua, 0x0fff, 0x1000);
	expect_whole(_metadata, "volt", "voltage_now", 1000, 0x0f00, 0x0eff);
	expect_whole(_metadata, "lmd", "gauge/lmd_uah", count_ua, 0x2800, 0x27ff);
	if (is(BQ27)) {
		expect_whole(_metadata, "ai", "current_now", -count_ua, 0x08ff, 0x0900);
		expect_whole(_metadata, "cyct", "cycle_count", 1, 0x00ff, 0x0100);
		expect_whole(_metadata, "si", "gauge/si_ua", count_ua, 0x0100, 0x00ff);
	}
}

/* The gauge's update, from a charge to a cold discharge, falls on each transfer in turn. */
TEST_F(hdq, snapshot_is_of_one_moment)
{
	char states[2][64], whole[2][1024], seen[1024];
	bool hit = true;
	int skip;

	sprintf(states[0], "nac=6000 volt=4000 temp=1192 flags=0x80 %s", is(BQ27) ? "ai=4000" : "");
	sprintf(states[1], "nac=5990 volt=3500 temp=1092 flags=0 %s", is(BQ27) ? "ai=9000" : "");
	sim_start(sim);

	/* The discharge first: a charge keeps the CEDV of the last one. */
	for (int i = 1; i >= 0; i--) {
		sim_set(sim, "registers", "%s", states[i]);
		ASSERT_EQ(0, psy_read(sim, "uevent", whole[i], sizeof(whole[i])));
	}
	ASSERT_STRNE(whole[0], whole[1]);

	/* Without a cache, the driver's own uevents would take the fault for themselves. */
	param_set("bq27x10", "cache_time_ms", "2560");
	for (skip = 0; hit; skip += 2) {
		sim_set(sim, "registers", "%s", states[0]);
		sleep_ms(2600);
		psy_get(sim, "present");
		sleep_ms(2600);

		sim_clear_counters(sim);
		sim_fault(sim, "change skip=%d count=1 %s", skip, states[1]);
		ASSERT_EQ(0, psy_read(sim, "uevent", seen, sizeof(seen)));
		hit = sim_get(sim, "fault_hits");
		sim_fault(sim, "none");

		EXPECT_TRUE(!strcmp(seen, whole[0]) || !strcmp(seen, whole[1]))
			TH_LOG("after %d transfers:\n%s", skip, seen);
	}
	EXPECT_GT(skip, 20);
}

static bool needed(unsigned int address)
{
	/* MODE shows a reset; then TEMP to the last charge register */
	if (address == 0x01 || (address >= 0x06 && address <= 0x13))
		return true;
	if (is(BQ2650X))
		return false;
	/* AI, TTE and TTF; TTECP, the cycle counts and CSOC */
	if ((address >= 0x14 && address <= 0x19) || (address >= 0x26 && address <= 0x2c))
		return true;
	/* CEDV; or SAE and AP */
	return is(X10) ? address >> 1 == 0x10 : address >= 0x22 && address <= 0x25;
}

TEST_F(hdq, reads_only_what_it_needs)
{
	const char *text;

	param_set("bq27x10", "cache_time_ms", "2560");
	sim_set(sim, "soc", "70");
	apply_load(370000, 25000);
	sim_start(sim);
	sleep_ms(5000);

	sim_clear_counters(sim);
	psy_get_str(sim, "uevent");
	TH_LOG("a cold uevent takes %ld transfers", sim_get(sim, "transfers"));

	text = sim_get_str(sim, "reads");
	for (unsigned int address = 0; address < 128; address++) {
		EXPECT_EQ(needed(address), strtol(text, (char **)&text, 10) > 0)
			TH_LOG("address %#x", address);
	}
	EXPECT_EQ(0, sim_get(sim, "protocol_errors"));
}

/* No reply reads as 0xff, but so do these. */
TEST_F(hdq, bytes_of_0xff_are_values_too)
{
	sim_set(sim, "registers", "nac=0x0fff volt=0x0eff temp=0x04ff");
	sim_start(sim);
	EXPECT_EQ(micro(0x0fff), psy_get(sim, "charge_counter"));
	EXPECT_EQ(3839000, psy_get(sim, "voltage_now"));
	EXPECT_EQ(466, psy_get(sim, "temp"));
}

TEST_F(hdq, one_missed_reply_changes_no_value)
{
	char good[1024], seen[1024];
	bool hit = true;

	sim_set(sim, "soc", "70");
	apply_load(370000, 25000);
	sim_start(sim);
	sleep_ms(1000);
	ASSERT_EQ(0, psy_read(sim, "uevent", good, sizeof(good)));

	for (int skip = 0; hit; skip++) {
		sim_clear_counters(sim);
		sim_fault(sim, "ones skip=%d count=1", skip);
		ASSERT_EQ(0, psy_read(sim, "uevent", seen, sizeof(seen)));
		hit = sim_get(sim, "fault_hits");
		sim_fault(sim, "none");
		ASSERT_STREQ(good, seen);
	}
	EXPECT_EQ(0, sim_get(sim, "protocol_errors"));
}

/* The wire floats high, or is shorted low. */
TEST_F(hdq, mute_gauge_is_absent)
{
	static const char *const faults[] = { "ones", "zeros" };
	const int kmsg = kmsg_open();

	sim_set(sim, "soc", "70");
	sim_start(sim);

	for (size_t i = 0; i < ARRAY_SIZE(faults); i++) {
		int64_t capacity;

		sim_fault(sim, "%s", faults[i]);
		EXPECT_EQ(70, psy_get(sim, "capacity"));
		sleep_ms(15000);
		EXPECT_EQ(0, psy_get(sim, "present"));
		EXPECT_EQ(-ENODEV, psy_try_get(sim, "capacity", &capacity));
		sleep_ms(60000);
		EXPECT_EQ(1U, kmsg_count(kmsg, "battery absent"));

		sim_fault(sim, "none");
		EXPECT_EQ(70, psy_get(sim, "capacity"));
	}
	EXPECT_EQ(0, sim_get(sim, "writes"));
}

TEST_F(hdq, empty_bay_at_probe)
{
	sim_event(sim, "remove");
	sim_start(sim);
	EXPECT_EQ(0, psy_get(sim, "present"));

	sim_event(sim, "insert");
	EXPECT_EQ(100, psy_get(sim, "capacity"));
}

TEST_F(hdq, second_gauge_gets_a_name_of_its_own)
{
	SIM(second, chip->name);
	char name[32];

	sim_set(second, "soc", "40");
	sim_start(sim);
	sim_start(second);

	sprintf(name, "%s-battery-1", chip->name);
	EXPECT_STREQ(name, psy_name(second));
	EXPECT_EQ(100, psy_get(sim, "capacity"));
	EXPECT_EQ(40, psy_get(second, "capacity"));
}

/* These load the module with parameters, which must not outlast the test. */
FIXTURE(module) { };

FIXTURE_SETUP(module)
{
	use_chip("bq27000");
	ASSERT_EQ(0, module_unload("bq27x10_hdq"));
}

FIXTURE_TEARDOWN(module)
{
	sim_free(sim);
	EXPECT_EQ(0, module_unload("bq27x10_hdq"));
	EXPECT_EQ(0, module_unload("w1_smem"));
}

TEST_F(module, default_chip)
{
	sim_set(sim, "node", "0");
	sim_start(sim);
	EXPECT_STREQ("bq27000-battery", psy_name(sim));
}

TEST_F(module, chip_parameter)
{
	use_chip("bq26501");
	sim_set(sim, "node", "0");
	ASSERT_EQ(0, module_load("bq27x10_hdq", "chip=bq26501"));
	sim_start(sim);

	EXPECT_STREQ("bq26501-battery", psy_name(sim));
	EXPECT_EQ(1843200, psy_get(sim, "charge_full"));
}

TEST_F(module, node_wins_over_the_parameter)
{
	use_chip("bq27010");
	ASSERT_EQ(0, module_load("bq27x10_hdq", "chip=bq26501"));
	sim_start(sim);
	EXPECT_STREQ("bq27010-battery", psy_name(sim));
}

TEST_F(module, chip_that_is_not_on_hdq)
{
	const int kmsg = kmsg_open();

	EXPECT_NE(0, module_load("bq27x10_hdq", "chip=bq27210"));
	EXPECT_LE(1U, kmsg_count(kmsg, "\"bq27210\" is not"));
}

TEST_F(module, loaded_after_the_gauge_is_there)
{
	sim_plug(sim);
	ASSERT_EQ(0, module_load("bq27x10_hdq", NULL));
	ASSERT_TRUE(psy_wait(sim, PATIENCE_MS));
	EXPECT_EQ(100, psy_get(sim, "capacity"));

	ASSERT_EQ(0, module_unload("bq27x10_hdq"));
	EXPECT_FALSE(psy_exists(sim));
}

TEST_F(module, family_taken_by_w1_smem)
{
	const int kmsg = kmsg_open();

	ASSERT_EQ(0, module_load("w1_smem", NULL));
	sim_plug(sim);

	/* Not EEXIST: modprobe takes that for "loaded already", and says nothing. */
	EXPECT_NE(0, run_command(NULL, 0, "modprobe bq27x10_hdq 2>/dev/null"));
	EXPECT_FALSE(psy_exists(sim));
	EXPECT_LE(1U, kmsg_count(kmsg, "unload w1_smem"));

	/* The advice works. */
	ASSERT_EQ(0, module_unload("w1_smem"));
	ASSERT_EQ(0, module_load("bq27x10_hdq", NULL));
	EXPECT_TRUE(psy_wait(sim, PATIENCE_MS));
}

TEST_F(module, moved_to_another_family)
{
	ASSERT_EQ(0, module_load("w1_smem", NULL));
	ASSERT_EQ(0, module_load("bq27x10_hdq", "family=0x5a"));
	sim_set(sim, "w1_family", "0x5a");
	sim_start(sim);
	EXPECT_EQ(100, psy_get(sim, "capacity"));
}

TEST_HARNESS_MAIN
