/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Every option: which commands take it, and how its value gets into a call. */
#ifndef BQ27FIT_OPTIONS_H
#define BQ27FIT_OPTIONS_H

#include "call.h"

/* Sets of commands. */
#define FOR(name)	(1U << COMMAND_##name)
#define SPLITTERS	(FOR(FIT) | FOR(INSPECT) | FOR(CEDV_FIT))
#define READERS		(SPLITTERS | FOR(REPLAY) | FOR(SAMPLES))
#define CEDV		(FOR(CEDV_FIT) | FOR(CEDV_EVAL) | FOR(CEDV_SCALE))
#define ALL		((1U << COMMANDS) - 1)

#define MAX_OPTIONS 64

struct spec {
	const char *name;
	unsigned int commands;
	/* Returns 0, or -1 after a message. NULL for a flag, which sets a bool. */
	int (*take)(struct call *call, const struct spec *spec, const char *text);
	size_t offset;
	double min, max;
	const char *unit;
	const char * const *words;
};

extern const char * const command_names[COMMANDS];
extern const struct spec specs[];
extern const size_t spec_count;

int spec_take(struct call *call, const struct spec *spec, const char *text);

/* Prints what concerns this set of commands. */
void print_help(unsigned int commands);

#endif
