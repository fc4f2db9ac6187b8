// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * What the forecast costs, in a bare guest. Prints lines of "forecast FIGURE VALUE".
 * Documentation/figures.rst describes the scenes.
 */
#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "scene.h"

#define TRACING			"/sys/kernel/tracing/"
#define NS_PER_INSTRUCTION	4
#define MOST_UPDATES		8192
#define PULSES			200

static void trace_set(const char *file, const char *value)
{
	char path[64];

	snprintf(path, sizeof(path), TRACING "%s", file);
	if (file_write(path, "%s", value))
		errx(1, "cannot write %s to %s", value, path);
}

static void measure_idle(void)
{
	SIM(sim, "bq27210");

	plug(sim, 80, 0);
	cool(sim);
	sleep_ms(HOUR_MS);
	report_traffic(sim, "idle");
}

static void run_to_edvf(struct sim *sim)
{
	const int64_t end_ms = now_ms() + 2 * HOUR_MS;

	while (sim_get(sim, "edvf_time_ms") < 0) {
		if (now_ms() > end_ms)
			errx(1, "the cell never reached EDVF");
		sleep_ms(1000);
	}
}

static void measure_discharge(void)
{
	SIM(sim, "bq27210");

	plug(sim, 100, ONE_C_UA);
	sim_clear_counters(sim);
	run_to_edvf(sim);
	report_traffic(sim, "discharge");
}

/* The dearest update is the one that ends a discharge, and learns from it. */
static void live_a_cycle(void)
{
	SIM(sim, "bq27210");
	int i;

	plug(sim, 100, ONE_C_UA);
	for (i = 0; i < PULSES; i++) {
		sim_set(sim, "load_ua", "%d", i % 2 ? ONE_C_UA : ONE_C_UA / 10);
		sleep_ms(7000);
	}
	run_to_edvf(sim);
	sim_set(sim, "load_ua", "0");
	sim_set(sim, "charger_online", "1");
	sleep_ms(HOUR_MS / 4);
	if (!psy_get(sim, "forecast/discharges"))
		errx(1, "the forecast learned nothing");
}

/* Virtual time is a count of instructions, so the tracer's durations are too. */
static void measure_updates(void)
{
	static int64_t instructions[MOST_UPDATES];
	size_t count = 0;
	char line[256];
	FILE *trace;
	double us;

	trace_set("set_ftrace_filter", "bq27x10_forecast_update");
	trace_set("current_tracer", "function_graph");
	live_a_cycle();
	trace_set("tracing_on", "0");

	trace = fopen(TRACING "trace", "r");
	if (!trace)
		err(1, "cannot open the trace");
	while (count < MOST_UPDATES && fgets(line, sizeof(line), trace))
		if (sscanf(line, " %*d)%*[ +!#*@$]%lf", &us) == 1)
			instructions[count++] = us * 1000 / NS_PER_INSTRUCTION;
	fclose(trace);
	if (count < PULSES)
		errx(1, "only %zu updates were traced", count);

	sort_values(instructions, count);
	report("update-median", "-instructions", instructions[count / 2]);
	report("update-worst", "-instructions", instructions[count - 1]);
}

int main(void)
{
	contender = "forecast";
	param_set("bq27x10", "forecast", "1");
	if (module_load("bq27x10_i2c", NULL))
		errx(1, "cannot load the modules");
	measure_idle();
	measure_discharge();
	measure_updates();
	return 0;
}
