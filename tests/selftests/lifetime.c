// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Suspend, shutdown, unbind, module removal and several gauges. A use of freed
 * memory shows as a report of the kernel's, which fails the whole run.
 */
#include "field.h"
#include "crowd.h"

#define SUSPEND_S	5
/* The alarm must not ring while the freezer still waits for a write. */
#define SLOW_SUSPEND_S	30

static const char *bus_module(const struct chip *chip)
{
	return chip->hdq ? "bq27x10_hdq" : "bq27x10_i2c";
}

struct background_write {
	struct sim *sim;
	const char *file;
	const char *text;
	pthread_t thread;
	int ret;
};

static void *do_write(void *data)
{
	struct background_write *job = data;

	job->ret = psy_write(job->sim, job->file, "%s", job->text);
	return NULL;
}

static void start_write(struct background_write *job)
{
	if (pthread_create(&job->thread, NULL, do_write, job))
		abort();
}

static int finish_write(struct background_write *job)
{
	pthread_join(job->thread, NULL);
	return job->ret;
}

/* With transfers that take their time, so that the driver is often caught in one. */
static void gather(struct crowd *crowd)
{
	/* Some five snapshots */
	const int pause_ms = sim_is_hdq(crowd->sim) ? 1000 : 25;

	param_set("bq27x10", "poll_interval", "1");
	param_set("bq27x10", "cache_time_ms", "%d", pause_ms / 2);
	sim_set(crowd->sim, "bus_timing", "1");

	crowd_add(crowd, crowd_listen, 0);
	crowd_add(crowd, crowd_read_uevent, pause_ms);
	crowd_add(crowd, crowd_read_file, pause_ms);
	crowd_add(crowd, crowd_write, 4 * pause_ms);
	crowd_add(crowd, crowd_toggle_charger, 4 * pause_ms);
	crowd_add(crowd, crowd_set_poll_interval, 4 * pause_ms);
}

static void disperse(struct __test_metadata *_metadata, struct crowd *crowd)
{
	crowd_stop(crowd);
	EXPECT_TRUE(all_good(&crowd->seen));
	EXPECT_EQ(0U, (unsigned int)crowd->surprises);
	EXPECT_EQ(0, sim_get(crowd->sim, "protocol_errors"));
}

PACK_TEST(x10, poll_that_falls_due_in_suspend_waits)
{
	param_set("bq27x10", "poll_interval", "1");
	sim_start(sim);

	ASSERT_EQ(0, system_suspend(SUSPEND_S));
	EXPECT_EQ(0, sim_get(sim, "suspended_transfers"));

	sim_clear_counters(sim);
	sleep_ms(2 * UPDATE_MS);
	EXPECT_GT(sim_get(sim, "transfers"), 0);
}

/* systemd works out the drain in sleep from the capacity just before and just after. */
PACK_TEST(family, first_read_after_resume_is_fresh)
{
	param_set("bq27x10", "poll_interval", "0");
	param_set("bq27x10", "cache_time_ms", "600000");
	sim_set(sim, "suspend_advance_ms", "%d", 30 * MINUTE_MS);
	sim_start(sim);
	EXPECT_EQ(60, psy_get(sim, "capacity"));

	ASSERT_EQ(0, system_suspend(0));
	EXPECT_EQ(50, psy_get(sim, "capacity"));

	/* The first transfer after a sleep may be lost. */
	sim_fault(sim, "error errno=ENXIO count=1");
	ASSERT_EQ(0, system_suspend(SUSPEND_S));
	EXPECT_EQ(40, psy_get(sim, "capacity"));
	EXPECT_EQ(1, sim_get(sim, "fault_hits"));
}

PACK_TEST(x10, change_during_suspend_is_announced)
{
	struct reading event;
	int events;

	sim_set(sim, "suspend_advance_ms", "%d", 30 * MINUTE_MS);
	sim_start(sim);
	events = events_after_probe();

	ASSERT_EQ(0, system_suspend(SUSPEND_S));
	ASSERT_TRUE(reading_next(events, sim, &event, 1000));
	EXPECT_EQ(50, event.capacity);
}

PACK_TEST(x10, reset_during_suspend_never_shows)
{
	struct tally seen = { };

	sim_set(sim, "speed", "1");
	sim_start(sim);
	ASSERT_EQ(0, psy_write(sim, "coefficients/image", TUNED_IMAGE));
	sim_event(sim, "power-loss");

	ASSERT_EQ(0, system_suspend(SUSPEND_S));
	tally_reads(&seen, sim, 9000, 1000);
	EXPECT_TRUE(all_good(&seen));
	EXPECT_STREQ(TUNED_IMAGE, sim_get_str(sim, "mirror"));
}

/* The bus's controller is shut down next. */
PACK_TEST(x10, shutdown_waits_for_a_write_and_ends_the_polls)
{
	struct background_write job = {
		.sim = sim, .file = "coefficients/image", .text = TUNED_IMAGE,
	};

	param_set("bq27x10", "poll_interval", "1");
	sim_set(sim, "speed", "1");
	sim_set(sim, "command_delay_ms", "1000");
	sim_start(sim);
	start_write(&job);
	sleep_ms(2500);

	sim_set(sim, "shutdown", "1");
	EXPECT_STREQ(TUNED_IMAGE, sim_get_str(sim, "mirror"));
	sim_clear_counters(sim);
	EXPECT_EQ(0, finish_write(&job));
	sleep_ms(MINUTE_MS);
	EXPECT_EQ(0, sim_get(sim, "transfers"));
}

PACK_TEST(x10, suspend_during_a_write_or_a_recovery)
{
	struct background_write job = {
		.sim = sim, .file = "coefficients/image", .text = TUNED_IMAGE,
	};

	sim_set(sim, "command_delay_ms", "%d", UPDATE_MS);
	sim_start(sim);

	start_write(&job);
	sleep_ms(4000);
	EXPECT_EQ(0, system_suspend(SLOW_SUSPEND_S));
	EXPECT_EQ(0, finish_write(&job));
	EXPECT_STREQ(TUNED_IMAGE, sim_get_str(sim, "mirror"));

	/* This is the driver's longest job: eight commands of 2.56 s. */
	sim_set(sim, "registers", "lmd=9800 cyct=57");
	outlast_cache();
	psy_get(sim, "capacity");
	sim_event(sim, "power-loss");
	sim_event(sim, "settle");
	outlast_cache();
	psy_get(sim, "capacity");
	EXPECT_EQ(0, system_suspend(SLOW_SUSPEND_S));

	sleep_ms(30000);
	EXPECT_STREQ(TUNED_IMAGE, sim_get_str(sim, "mirror"));
	EXPECT_EQ(57, sim_reg(sim, "cyct"));
	EXPECT_EQ(0, sim_get(sim, "suspended_transfers"));
}

PACK_TEST(x10, suspend_in_a_crowd)
{
	struct crowd crowd = { .sim = sim };
	int i;

	sim_set(sim, "charger", "1");
	sim_start(sim);
	gather(&crowd);

	for (i = 0; i < 6; i++) {
		sleep_ms(37 * i);
		EXPECT_EQ(0, system_suspend(i % 3 == 2 ? SLOW_SUSPEND_S : 0));
	}
	disperse(_metadata, &crowd);
	EXPECT_EQ(0, sim_get(sim, "suspended_transfers"));
}

static void expect_left_alone(struct __test_metadata *_metadata, struct sim *sim, int ms)
{
	const int64_t transfers = sim_get(sim, "transfers");

	EXPECT_FALSE(psy_exists(sim));
	sleep_ms(ms);
	EXPECT_EQ(transfers, sim_get(sim, "transfers"));
}

/* The readers never stop, so they meet each registration too. */
PACK_TEST(x10, unbind_in_a_crowd)
{
	struct crowd crowd = { .sim = sim };
	unsigned int seed = 1;
	int i;

	sim_set(sim, "charger", "1");
	sim_start(sim);
	gather(&crowd);

	for (i = 0; i < (chip->hdq ? 8 : 20); i++) {
		if (i % 4 == 3)
			sim_event(sim, "power-loss");
		sleep_ms(rand_r(&seed) % (chip->hdq ? 600 : 100));
		EXPECT_EQ(0, pack_unbind(sim));
		expect_left_alone(_metadata, sim, 100);
		EXPECT_EQ(0, pack_bind(sim));
	}
	disperse(_metadata, &crowd);
	EXPECT_GT((unsigned int)crowd.writes, 0U);
	EXPECT_EQ(0, sim_reg(sim, "ctrl"));
}

PACK_TEST(x10, bus_vanishes_under_a_crowd)
{
	struct crowd crowd = { .sim = sim };
	int i;

	sim_set(sim, "charger", "1");
	sim_start(sim);
	gather(&crowd);

	for (i = 0; i < 6; i++) {
		sleep_ms(chip->hdq ? 130 * i : 17 * i);
		sim_unplug(sim);
		sim_start(sim);
	}
	disperse(_metadata, &crowd);
}

PACK_TEST(x10, modules_go_in_a_crowd)
{
	struct crowd crowd = { .sim = sim };
	int i;

	sim_set(sim, "charger", "1");
	sim_start(sim);
	gather(&crowd);

	for (i = 0; i < 3; i++) {
		sleep_ms(chip->hdq ? 310 * i + 300 : 31 * i + 30);
		EXPECT_EQ(0, module_unload("bq27x10_i2c"));
		EXPECT_EQ(0, module_unload("bq27x10_hdq"));
		/* A reader of debugfs holds the core for a moment. */
		while (module_unload("bq27x10") == -EAGAIN)
			sleep_ms(10);
		EXPECT_NE(0, access("/sys/module/bq27x10", F_OK));
		EXPECT_NE(0, access("/sys/kernel/debug/bq27x10", F_OK));
		expect_left_alone(_metadata, sim, 300);

		EXPECT_EQ(0, module_load(bus_module(chip), NULL));
		EXPECT_TRUE(psy_wait(sim, 20000));
	}
	disperse(_metadata, &crowd);
}

/* Each state has a timer running. */
PACK_TEST(x10, nothing_runs_after_unbind)
{
	static const char *const states[][2] = {
		{ "soc", "7" },
		{ "charger_online", "1" },
		{ "event", "power-loss" },
		{ "fault", "drop" },
		{ "event", "power-loss" },
		{ "event", "remove" },
	};
	size_t i;

	sim_set(sim, "charger", "1");
	sim_start(sim);

	for (i = 0; i < ARRAY_SIZE(states); i++) {
		sim_set(sim, states[i][0], "%s", states[i][1]);
		outlast_cache();
		psy_get(sim, "present");
		ASSERT_EQ(0, pack_unbind(sim));
		expect_left_alone(_metadata, sim, i ? 20000 : SLOWEST_POLL_MS);
		ASSERT_EQ(0, pack_bind(sim));
	}
}

PACK_TEST(x10, unbind_during_a_write_leaves_a_whole_image)
{
	struct background_write job = {
		.sim = sim, .file = "coefficients/image", .text = TUNED_IMAGE,
	};
	const char *mirror;

	sim_set(sim, "command_delay_ms", "1000");
	sim_start(sim);

	start_write(&job);
	sleep_ms(2500);
	EXPECT_EQ(0, pack_unbind(sim));
	mirror = sim_get_str(sim, "mirror");
	EXPECT_STREQ(finish_write(&job) ? STOCK_IMAGE : TUNED_IMAGE, mirror);
}

PACK_TEST(x10, unbind_during_a_recovery_loses_nothing)
{
	sim_start(sim);
	ASSERT_EQ(0, psy_write(sim, "coefficients/image", TUNED_IMAGE));
	sim_set(sim, "command_delay_ms", "1000");
	sim_event(sim, "power-loss");
	outlast_cache();
	psy_get(sim, "capacity");
	sleep_ms(1500);

	ASSERT_EQ(0, pack_unbind(sim));
	ASSERT_EQ(0, pack_bind(sim));
	EXPECT_GT(psy_get(sim, "capacity"), 35);
	EXPECT_TRUE(pack_await_mirror(sim, TUNED_IMAGE, 10000));
}

PACK_TEST(x10, bus_may_fail_at_any_transfer_of_probe)
{
	int64_t transfers, skip;

	sim_start(sim);
	transfers = sim_get(sim, "transfers");

	for (skip = 0; skip < transfers; skip += chip->hdq ? 7 : 1) {
		struct reading now;

		ASSERT_EQ(0, pack_unbind(sim));
		sim_fault(sim, "error skip=%jd", (intmax_t)skip);
		ASSERT_EQ(0, pack_bind(sim));
		now = reading_take(sim);
		EXPECT_TRUE(!now.present || now.capacity == 60);

		sim_fault(sim, "none");
		outlast_cache();
		now = reading_take(sim);
		EXPECT_EQ(60, now.capacity);
		EXPECT_EQ(chip_micro(chip, chip->design), now.design_uah)
			TH_LOG("at transfer %jd", (intmax_t)skip);
	}
	EXPECT_EQ(0, sim_get(sim, "writes"));
}

static const struct {
	const char *chip;
	const char *supply;
} bay[] = {
	{ "bq27210", "bq27210-0" },
	{ "bq27210", "bq27210-1" },
	{ "bq27200", "bq27200-2" },
	{ "bq27010", "bq27010-battery" },
	{ "bq27010", "bq27010-battery-1" },
	{ "bq26500", "bq26500-battery" },
};

FIXTURE(several) {
	struct sim *sims[ARRAY_SIZE(bay)];
};

FIXTURE_SETUP(several)
{
	size_t i;

	for (i = 0; i < ARRAY_SIZE(bay); i++) {
		self->sims[i] = pack_new(bay[i].chip);
		sim_set(self->sims[i], "soc", "%zu", 40 + 10 * i);
		sim_set(self->sims[i], "charger", "1");
		sim_start(self->sims[i]);
	}
}

FIXTURE_TEARDOWN(several)
{
	size_t i;

	for (i = 0; i < ARRAY_SIZE(bay); i++)
		sim_free(self->sims[i]);
}

TEST_F(several, each_has_its_own_name_and_figures)
{
	size_t i;

	/* A name that comes free is used again. */
	sim_unplug(self->sims[0]);
	sim_start(self->sims[0]);

	for (i = 0; i < ARRAY_SIZE(bay); i++) {
		EXPECT_STREQ(bay[i].supply, psy_name(self->sims[i]));
		EXPECT_STREQ(bay[i].chip, psy_get_str(self->sims[i], "model_name"));
		EXPECT_EQ(40 + 10 * (int)i, psy_get(self->sims[i], "capacity"));
	}
}

TEST_F(several, troubles_of_one_do_not_reach_the_others)
{
	const int events = uevent_open();
	struct sim *sick = self->sims[0];
	struct uevent event;
	size_t i;

	/* Each has its own polls, and has just had an event from its own charger. */
	param_set("bq27x10", "poll_interval", "0");
	uevent_drain(events, NULL, 20000);
	for (i = 1; i < ARRAY_SIZE(bay); i++)
		sim_clear_counters(self->sims[i]);

	EXPECT_EQ(0, psy_write(sick, "coefficients/image", TUNED_IMAGE));
	sim_set(sick, "charger_online", "1");
	sim_event(sick, "power-loss");
	sleep_ms(10000);
	sim_event(sick, "remove");
	EXPECT_TRUE(psy_wait_for(sick, "present", "0", 20000));
	sim_unplug(sick);

	while (uevent_next(events, NULL, &event, 100))
		for (i = 1; i < ARRAY_SIZE(bay); i++)
			EXPECT_STRNE(bay[i].supply, basename(uevent_value(event.text, "DEVPATH")));
	for (i = 1; i < ARRAY_SIZE(bay); i++) {
		EXPECT_EQ(0, sim_get(self->sims[i], "transfers"));
		EXPECT_EQ(40 + 10 * (int)i, psy_get(self->sims[i], "capacity"));
	}
}

TEST_F(several, each_gets_its_own_tuning_back)
{
	static const char *const images[ARRAY_SIZE(bay)] = {
		[0] = TUNED_IMAGE, [1] = OTHER_IMAGE, [3] = STOCK_IMAGE, [4] = TUNED_IMAGE,
	};
	size_t i;

	for (i = 0; i < ARRAY_SIZE(bay); i++)
		if (images[i] && strcmp(images[i], STOCK_IMAGE))
			psy_write(self->sims[i], "coefficients/image", "%s", images[i]);
	for (i = 0; i < ARRAY_SIZE(bay); i++)
		sim_event(self->sims[i], "power-loss");
	outlast_cache();
	for (i = 0; i < ARRAY_SIZE(bay); i++)
		EXPECT_GT(psy_get(self->sims[i], "capacity"), 10);
	sleep_ms(12000);

	for (i = 0; i < ARRAY_SIZE(bay); i++) {
		EXPECT_GT(pack_percent(self->sims[i]), 10);
		EXPECT_STREQ(images[i] ?: sim_get_str(self->sims[i], "eeprom"),
			     sim_get_str(self->sims[i], "mirror"));
	}
}

/* While the command still hangs, everything else has been done. */
TEST_F(several, nobody_waits_for_a_hung_command)
{
	struct background_write job = {
		.sim = self->sims[0], .file = "gauge/command", .text = "done",
	};

	no_cache();
	sim_set(self->sims[0], "command_hang", "1");
	start_write(&job);
	sleep_ms(500);

	EXPECT_EQ(40, reading_take(self->sims[0]).capacity);
	EXPECT_EQ(0, psy_write(self->sims[1], "coefficients/image", OTHER_IMAGE));
	sim_set(self->sims[0], "charger_online", "1");
	param_set("bq27x10", "poll_interval", "100");
	EXPECT_EQ(0, pack_unbind(self->sims[2]));

	EXPECT_EQ(0xa9, sim_reg(self->sims[0], "ctrl"));
	EXPECT_EQ(-ETIMEDOUT, finish_write(&job));
}

TEST_HARNESS_MAIN
