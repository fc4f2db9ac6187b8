// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Each allocation of probe fails in turn, in a crowd and with a recovery under way.
 *
 * kernels: debug
 * start: early
 */
#include <fcntl.h>

#include "field.h"
#include "crowd.h"

#define FAILSLAB	"/sys/kernel/debug/failslab"

/* Returns whether probe came as far as allocation @nth. */
static bool bind_failing_at(struct sim *sim, int nth, int *ret)
{
	const int bind = open(pack_driver_file(sim, "bind"), O_WRONLY);
	const int trigger = open("/proc/thread-self/fail-nth", O_RDWR);
	const char *name = pack_bound_name(sim);
	char left[16] = "";

	if (bind < 0 || trigger < 0 || dprintf(trigger, "%d", nth) < 0)
		abort();
	*ret = write(bind, name, strlen(name)) < 0 ? -errno : 0;
	if (pread(trigger, left, sizeof(left) - 1, 0) < 0 || write(trigger, "0", 1) < 0)
		abort();

	close(trigger);
	close(bind);
	return !atoi(left);
}

/*
 * When the driver core cannot link a device to its software node it takes no
 * reference, yet drops one later. That is no fault of a driver's, so it is spared.
 */
static int spare_software_nodes(void)
{
	char start[32], end[32], range[80];

	run_command(range, sizeof(range),
		    "grep -A1 ' software_node_notify$' /proc/kallsyms | cut -d' ' -f1");
	if (sscanf(range, "%31s %31s", start, end) != 2)
		return -ENOENT;

	return file_write(FAILSLAB "/reject-start", "0x%s", start) ?:
	       file_write(FAILSLAB "/reject-end", "0x%s", end);
}

static int count_paths(const char *pattern)
{
	glob_t found = { };
	int count;

	glob(pattern, 0, NULL, &found);
	count = found.gl_pathc;
	globfree(&found);
	return count;
}

/* The probe that works is the proof that the name and the GPIO were given back. */
PACK_TEST(x10, each_allocation_of_probe_fails)
{
	struct crowd crowd = { .sim = sim };
	int nth, ret, gpiochips, refusals = 0;
	bool reached = true;
	char name[32];

	ASSERT_EQ(0, file_write(FAILSLAB "/ignore-gfp-wait", "N"));
	ASSERT_EQ(0, file_write(FAILSLAB "/verbose", "0"));
	ASSERT_EQ(0, spare_software_nodes());
	sim_set(sim, "charger", "1");
	sim_set(sim, "program-gpios", "1");
	sim_set(sim, "ti,coefficients", TUNED_IMAGE);
	sim_set(sim, "ocv-capacity-celsius", "25");
	sim_set(sim, "ocv-capacity-table-0", "cell");
	param_set("bq27x10", "poll_interval", "1");
	sim_start(sim);
	snprintf(name, sizeof(name), "%s", psy_name(sim));
	ASSERT_EQ(0, pack_unbind(sim));
	gpiochips = count_paths("/sys/bus/gpio/devices/*");

	crowd_add(&crowd, crowd_listen, 0);
	crowd_add(&crowd, crowd_read_uevent, 100);
	crowd_add(&crowd, crowd_read_file, 100);
	crowd_add(&crowd, crowd_write, 200);
	crowd_add(&crowd, crowd_toggle_charger, 200);
	crowd_add(&crowd, crowd_set_poll_interval, 200);

	/* The steps are the same on HDQ, so a sample does there. */
	for (nth = 1; reached; nth += chip->hdq && nth > 20 ? 13 : 1) {
		int64_t transfers;

		if (nth % 8 == 0)
			sim_event(sim, "power-loss");
		reached = bind_failing_at(sim, nth, &ret);
		refusals += !!ret;

		/* Debugfs, for one, may fail without failing the probe. */
		if (!ret) {
			EXPECT_STREQ(name, psy_name(sim));
			EXPECT_GT(psy_get(sim, "capacity"), 35);
			EXPECT_EQ(0, pack_unbind(sim));
		}

		transfers = sim_get(sim, "transfers");
		sleep_ms(10);
		EXPECT_EQ(transfers, sim_get(sim, "transfers"));
		EXPECT_FALSE(psy_exists(sim));
		EXPECT_EQ(0, count_paths("/sys/kernel/debug/bq27x10/*"));
		EXPECT_EQ(gpiochips, count_paths("/sys/bus/gpio/devices/*"));
		EXPECT_EQ(0, sim_get(sim, "program_level"));
		if (!__test_passed(_metadata))
			break;
	}
	crowd_stop(&crowd);

	TH_LOG("up to allocation %d, %d probes failed", nth, refusals);
	EXPECT_EQ(0, ret);
	EXPECT_GT(refusals, 10);
	EXPECT_EQ(0U, crowd.seen.impossible + crowd.seen.empty + crowd.surprises);
}

TEST_HARNESS_MAIN
