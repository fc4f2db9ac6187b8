/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A file named on the command line, opened and, if it is a log, surveyed. */
#ifndef BQ27FIT_SOURCE_H
#define BQ27FIT_SOURCE_H

#include "tools/bq27fit/cli/call.h"
#include "samples.h"

#define ASSUMED_CELSIUS 25

struct source {
	struct table table;
	struct survey survey;
	struct input input;
};

/* Each returns 0, or -1 after a message. */
int source_open(struct source *source, const struct call *call, const struct input *input);

/* For commands that play a log back. One without a temperature is taken to be at 25 C. */
int source_open_log(struct source *source, const struct call *call, const struct input *input);

/* Its samples have the temperature of --temperature if the log has none. */
int source_start(struct source *source, struct samples *samples);

/*
 * Reads the next row of a table that is no log, with NAN for what it leaves
 * out. Returns 1, 0 at the end, or -1 after a message.
 */
int source_next_row(struct source *source, double values[ROLES]);

void source_close(struct source *source);

#endif
