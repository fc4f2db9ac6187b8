/* SPDX-License-Identifier: GPL-2.0-or-later */
/* An emulated gauge, wired to a log. */
#ifndef BQ27FIT_RIG_H
#define BQ27FIT_RIG_H

#include "tools/bq27fit/log/source.h"
#include "tools/sim/model/gauge.h"

/* Two of the gauge's averaging periods: before that it cannot know the load. */
#define SETTLING_MS 10240
/* The gauge is stepped every 2.56 s, however few rows there are. */
#define MAX_DAYS 400
#define MAX_STEP_MS 3600000

struct rig {
	struct sim_gauge gauge;
	struct sample now;
	double level_mah;	/* the sum of the log's samples until now */
};

/* Powers the gauge up at the log's @first sample, with @percent of its capacity counted. */
void rig_start(struct rig *rig, const struct profile *profile, const struct sample *first,
	       double percent, double cycles);

/* Goes from the present towards @to, as far as @time_ms, at most MAX_STEP_MS on. */
void rig_step(struct rig *rig, const struct sample *to, int64_t time_ms);

double rig_mah(const struct rig *rig, uint8_t address);

/* The gauge's own percentage: CAC over LMD. */
unsigned int rig_percent(const struct rig *rig);

#endif
