/* SPDX-License-Identifier: GPL-2.0-or-later */
/* One discharge, as demo-prepare hands it to the guest. A failure ends the program. */
#ifndef DEMO_LOG_H
#define DEMO_LOG_H

#include <stddef.h>
#include <stdint.h>

struct log_row {
	int64_t time_ms;
	int32_t voltage_mv;
	int32_t current_ua;	/* the mean since the row before */
	int32_t temperature_mc;
	float true_percent;	/* NAN if the discharge is not one from full to empty */
	double drawn_mah;	/* since the discharge began */
};

struct log {
	struct log_row *first;
	struct log_row *last;
};

/* The file is the rows as they are in memory. */
struct log log_map(const char *path);

/* Gives the simulator's @device the time from the row before @row to it. */
void log_feed(int device, const struct log_row *row);

/* sizing.c: the text of a profile for a bq27210 that suits this one discharge. */
char *log_sized_profile(const struct log *log);

#endif
