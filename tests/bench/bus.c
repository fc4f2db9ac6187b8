// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Puts each driver through the same scenes, in a bare guest, and prints lines of
 * "DRIVER FIGURE VALUE". Documentation/figures.rst describes the scenes.
 */
#include <err.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "scene.h"

#define READS		100
#define READERS		4
#define CROWD_MS	25600
#define PHASES		5

static const struct driver {
	const char *name;
	const char *core;
	const char *i2c;
	const char *hdq;
} drivers[] = {
	{ "ours", "bq27x10", "bq27x10_i2c", "bq27x10_hdq" },
	{ "in-tree", "bq27xxx_battery", "bq27xxx_battery_i2c", "bq27xxx_battery_hdq" },
};

/* In microseconds, from open() to close(). */
static int64_t read_uevent(const char *path)
{
	struct timespec start, end;
	char text[4096];
	int ret;

	clock_gettime(CLOCK_MONOTONIC, &start);
	ret = file_read(path, text, sizeof(text));
	clock_gettime(CLOCK_MONOTONIC, &end);
	if (ret || !strstr(text, "POWER_SUPPLY_CAPACITY="))
		errx(1, "%s gave no whole uevent", contender);
	return (end.tv_sec - start.tv_sec) * 1000000 + (end.tv_nsec - start.tv_nsec) / 1000;
}

static void *keep_reading(void *path)
{
	int64_t end = now_ms() + CROWD_MS;

	while (now_ms() < end) {
		read_uevent(path);
		sleep_ms(100);
	}
	return NULL;
}

static void crowd(char *path)
{
	pthread_t threads[READERS];
	int i;

	for (i = 0; i < READERS; i++)
		if (pthread_create(&threads[i], NULL, keep_reading, path))
			errx(1, "cannot start a reader");
	for (i = 0; i < READERS; i++)
		pthread_join(threads[i], NULL);
}

/* At rest, so that no change of capacity adds an event, and its reads, to a scene. */
static void measure_reads(void)
{
	SIM(sim, "bq27210");
	int64_t us[READS];
	char *path;
	int i;

	plug(sim, 80, 0);
	report_traffic(sim, "probe");
	path = strdup(psy_path(sim, "uevent"));

	cool(sim);
	report("cold", "-us", read_uevent(path));
	report_traffic(sim, "cold");

	cool(sim);
	psy_get(sim, "capacity");
	report_traffic(sim, "capacity");

	cool(sim);
	for (i = 0; i < READS; i++)
		us[i] = read_uevent(path);
	report_traffic(sim, "hundred");
	sort_values(us, READS);
	report("warm", "-us", us[READS / 2]);

	cool(sim);
	crowd(path);
	report_traffic(sim, "crowd");

	cool(sim);
	sleep_ms(HOUR_MS);
	report_traffic(sim, "idle");
	free(path);
}

static void measure_hdq(void)
{
	SIM(sim, "bq27000");

	plug(sim, 80, 0);
	cool(sim);
	report("hdq", "-us", read_uevent(psy_path(sim, "uevent")));
	report_traffic(sim, "hdq");
}

/* With no reader. Gives the time from each flag to the first uevent that tells of it. */
static void discharge(struct sim *sim, int soc, int load_ua, int64_t delay_ms[2])
{
	int events = uevent_open();
	struct uevent event;
	bool low = false;

	plug(sim, soc, load_ua);
	sim_clear_counters(sim);
	while (uevent_next(events, NULL, &event, HOUR_MS)) {
		const char *level = uevent_value(event.text, "POWER_SUPPLY_CAPACITY_LEVEL") ?: "";
		int64_t now = sim_get(sim, "time_ms");
		int64_t edv1 = sim_get(sim, "edv1_time_ms"), edvf = sim_get(sim, "edvf_time_ms");
		bool critical = !strcmp(level, "Critical");

		if (!low && (critical || !strcmp(level, "Low"))) {
			if (edv1 < 0)
				errx(1, "%s gave the level %s before EDV1", contender, level);
			delay_ms[0] = now - edv1;
			low = true;
		}
		if (critical) {
			/* A count that runs out first is announced in its place. */
			delay_ms[1] = edvf < 0 ? 0 : now - edvf;
			close(events);
			return;
		}
	}
	errx(1, "%s never announced EDVF", contender);
}

/* Starts from several charges, so that the flags fall at different times between polls. */
static void measure_discharges(void)
{
	static const int loads_ua[] = { ONE_C_UA / 5, ONE_C_UA, 2 * ONE_C_UA };
	int64_t edv1_ms[3 * PHASES], edvf_ms[3 * PHASES];
	int i;

	for (i = 0; i < 3 * PHASES; i++) {
		SIM(sim, "bq27210");
		int soc = 100 - 17 * (i % PHASES), load_ua = loads_ua[i / PHASES];
		int64_t delay_ms[2];

		discharge(sim, soc, load_ua, delay_ms);
		if (soc == 100 && load_ua == ONE_C_UA)
			report_traffic(sim, "discharge");
		edv1_ms[i] = delay_ms[0];
		edvf_ms[i] = delay_ms[1];
	}
	sort_values(edv1_ms, i);
	sort_values(edvf_ms, i);
	report("edv1-median", "-ms", edv1_ms[i / 2]);
	report("edv1-worst", "-ms", edv1_ms[i - 1]);
	report("edvf-worst", "-ms", edvf_ms[i - 1]);
}

static int64_t loaded_size(const char *module)
{
	char path[128], text[32];

	snprintf(path, sizeof(path), "/sys/module/%s/coresize", module);
	if (file_read(path, text, sizeof(text)))
		errx(1, "cannot read %s", path);
	return atoll(text);
}

int main(void)
{
	const struct driver *driver;

	for (driver = drivers; driver < drivers + 2; driver++) {
		contender = driver->name;
		if (module_load(driver->i2c, NULL) || module_load(driver->hdq, NULL))
			errx(1, "cannot load the modules of %s", contender);
		report("size", "-bytes", loaded_size(driver->core) + loaded_size(driver->i2c));
		measure_reads();
		measure_hdq();
		measure_discharges();
		if (module_unload(driver->hdq) || module_unload(driver->i2c))
			errx(1, "cannot unload the modules of %s", contender);
	}
	return 0;
}
