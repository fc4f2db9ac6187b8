// SPDX-License-Identifier: GPL-2.0-or-later
#include <err.h>
#include <stdio.h>
#include <stdlib.h>

#include "scene.h"

#define COLD_MS	10000

const char *contender;

void report(const char *figure, const char *suffix, int64_t value)
{
	printf("%s %s%s %lld\n", contender, figure, suffix, (long long)value);
	fflush(stdout);
}

void report_traffic(struct sim *sim, const char *scene)
{
	report(scene, "-transfers", sim_get(sim, "transfers"));
	report(scene, "-bits", sim_get(sim, "bits"));
	if (sim_get(sim, "protocol_errors"))
		errx(1, "%s broke the protocol in the scene %s", contender, scene);
}

void plug(struct sim *sim, int soc, int load_ua)
{
	sim_set(sim, "soc", "%d", soc);
	sim_set(sim, "load_ua", "%d", load_ua);
	sim_set(sim, "speed", "1");
	sim_set(sim, "bus_timing", "1");
	sim_plug(sim);
	sleep_ms(2000);
	if (!psy_exists(sim))
		errx(1, "%s made no supply", contender);
}

void cool(struct sim *sim)
{
	sleep_ms(COLD_MS);
	sim_clear_counters(sim);
}

static int by_value(const void *a, const void *b)
{
	int64_t x = *(const int64_t *)a, y = *(const int64_t *)b;

	return (x > y) - (x < y);
}

void sort_values(int64_t *values, size_t count)
{
	qsort(values, count, sizeof(*values), by_value);
}
