/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the benchmark's guest programs share. */
#ifndef BENCH_SCENE_H
#define BENCH_SCENE_H

#include "sim.h"

#define HOUR_MS		3600000
#define ONE_C_UA	1850000

/* The first word of each line that is reported. */
extern const char *contender;

void report(const char *figure, const char *suffix, int64_t value);
void report_traffic(struct sim *sim, const char *scene);

/* Waits without reading a property, which would be traffic of our own making. */
void plug(struct sim *sim, int soc, int load_ua);

/* Waits for longer than either driver's cache lasts, and clears the counters. */
void cool(struct sim *sim);

void sort_values(int64_t *values, size_t count);

#endif
