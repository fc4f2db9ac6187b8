/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Changing a gauge's RAM, and telling what changed. Each step returns 0, or -1 after a message. */
#ifndef BQ27CTL_UPDATE_H
#define BQ27CTL_UPDATE_H

#include "commands.h"
#include "forecast.h"
#include "output.h"

/* What a gauge finds out in use, and a full reset takes from it. */
struct learning {
	s64 lmd_uah;
	s64 nac_uah;
	s64 cycles;
	s64 cycles_since_learning;
	bool inaccurate;	/* the CI flag */
	/* LMD was learned, or restored along with a cycle count. */
	bool learned;
};

struct update {
	const struct call *call;
	struct gauge gauge;
	struct learning before;
	struct json_object *changes;

	/* What a failure goes back to, once update_with_forecast() has begun to write. */
	struct {
		bool armed;
		struct bq27x10_image image;
		struct forecast forecast;
		/* The first changes are the image's, and the next the forecast's. */
		size_t image_changes;
		size_t forecast_changes;
	} undo;
};

int learning_read(const struct gauge *gauge, struct learning *learning);

/*
 * Opens the gauge. If that succeeds, update_end() must follow. A chip that cannot
 * be tuned in RAM is refused, unless the update is also @for_forecast.
 */
int update_begin(struct update *update, const struct call *call, bool for_forecast);

/* With --dry-run these only note the change. @image must be valid. */
int update_image(struct update *update, const struct bq27x10_image *image);
int update_lmd(struct update *update, u32 lmd_uah);
int update_cycles(struct update *update, u32 cycles);

/*
 * Instead of update_image(), as the first step: also loads @wish, from the file
 * @name. If this or a later step fails, update_end() takes both back.
 */
int update_with_forecast(struct update *update, const struct bq27x10_image *image,
			 const struct forecast *wish, const char *name);

/* Prints what changed, even if a later step failed. Returns the exit status. */
int update_end(struct update *update, int error);

#endif
