/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The driver's forecast. Functions that return int give 0, or -1 after a message. */
#ifndef BQ27CTL_FORECAST_H
#define BQ27CTL_FORECAST_H

#include "gauge.h"

struct json_object;

/* All that makes a forecast go on as it was. */
struct forecast {
	bool on;
	/* Otherwise the driver makes its own model, from the board and the coefficients. */
	bool fitted;
	struct bq27x10_model model;
	/* 0 while it is EDVF, and so follows the coefficients. */
	u32 cutoff_uv;
	s64 edvf_uv;
	/* Only the driver understands this line. */
	char learned[BQ27X10_LINE_SIZE];
};

bool forecast_exists(const struct gauge *gauge);
bool forecast_is_on(const struct gauge *gauge);
/* Whether it is on, and has learned from a discharge or been given back one. */
bool forecast_has_learned(const struct gauge *gauge);
int forecast_read(const struct gauge *gauge, struct forecast *forecast);

/* Refuses a gauge that cannot have a forecast. @name is the file that holds one. */
int forecast_need(const struct gauge *gauge, const char *name);

/*
 * Loads @wish, from the file @name, and turns the forecast on. Where it has no
 * cutoff the present one stays; where it has no learning, so does what was
 * learned with the same model. After a failure, put back what was there.
 */
int forecast_write(const struct gauge *gauge, struct forecast *wish, bool force, const char *name);
int forecast_put_back(const struct gauge *gauge, const struct forecast *before);

void forecast_list_changes(struct json_object *changes, const struct forecast *before,
			   const struct forecast *wish);

#endif
