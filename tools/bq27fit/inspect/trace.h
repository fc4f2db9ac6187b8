/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Logs as they were read, thinned to what a picture can show. */
#ifndef BQ27FIT_TRACE_H
#define BQ27FIT_TRACE_H

#include "tools/bq27fit/discharges/discharge.h"

#define MAX_TRACES 12
/* More than a picture has pixels across */
#define TRACE_BINS 1500

enum channel { CHANNEL_VOLTAGE, CHANNEL_CURRENT, CHANNEL_TEMPERATURE, CHANNELS };

struct reading {
	double time_s;
	double value;
};

/* A stretch of time keeps its extremes, so that no peak is lost. */
struct bin {
	bool filled;
	struct reading low[CHANNELS], high[CHANNELS];
	unsigned int dropped_line;	/* the first; 0 if none */
	double dropped_s;
};

struct trace {
	const char *path;
	double duration_s;
	bool has_temperature;
	size_t dropped;
	struct discharges discharges;	/* the partial ones too */
	struct bin bins[TRACE_BINS];
};

/* Start from all zeros. */
struct traces {
	struct trace *items[MAX_TRACES];
	size_t count;
	size_t left_out;
};

/* Reads @source again, in silence. Passes over what is no log, or cannot be read. */
void traces_add(struct traces *traces, struct source *source, struct thresholds limits);
void traces_free(struct traces *traces);

/* picture.c: returns 0, or -1 after a message. */
int traces_plot(const struct traces *traces, double edvf_mv, const char *path);

#endif
