/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What a gauge shows at one moment, by the names of log's columns and of the JSON. */
#ifndef BQ27CTL_READINGS_H
#define BQ27CTL_READINGS_H

#include <json.h>

#include "gauge.h"

enum figure_id {
	/* The order of log's columns, which may only grow at the end. */
	FIGURE_VOLTAGE,
	FIGURE_CURRENT,
	FIGURE_TEMPERATURE,
	FIGURE_STATUS,
	FIGURE_CAPACITY,
	FIGURE_NAC,
	FIGURE_CAC,
	FIGURE_LMD,
	FIGURE_FCAC,
	FIGURE_CEDV,
	FIGURE_TTE,
	FIGURE_CYCLES,
	FIGURE_FLAGS,
	FIGURES_LOGGED,

	/* These follow while the forecast is on. */
	FIGURE_GAUGE_PERCENT = FIGURES_LOGGED,
	FIGURE_FORECAST_PERCENT,
	FIGURE_FORECAST_CHARGE,
	FIGURES_LOGGED_WITH_FORECAST,

	FIGURE_LEVEL = FIGURES_LOGGED_WITH_FORECAST,
	FIGURE_HEALTH,
	FIGURE_MODEL_CAC,
	FIGURE_MODEL_FCAC,
	FIGURE_MODEL_CEDV,
	FIGURE_MODEL_TTE,
	FIGURE_VERDICT,
	FIGURE_MISMATCHES,
	FIGURE_DESIGN_CAPACITY,
	FIGURE_FORECAST_MODEL,
	FIGURE_CELL_CAPACITY,
	FIGURE_CELL_RESISTANCE,
	FIGURE_NEW_RESISTANCE,
	FIGURE_DISCHARGES,
	FIGURES
};

struct figure {
	const char *name;
	char text[32];		/* empty if the chip lacks it, or has no value */
	bool is_number;
	s64 micro;		/* in millionths of the unit in the name */
};

/*
 * Reads the first @count figures, all of one snapshot; one that will not hold
 * still is left empty. False, with errno set, while the gauge is away.
 */
bool readings_take(const struct gauge *gauge, struct figure *figures, size_t count);

const char *figure_name(enum figure_id id);
u8 readings_flags(const struct figure *figures);

/* Adds a member to @object for each figure: null if the chip lacks it. */
void readings_to_json(const struct figure *figures, size_t count, struct json_object *object);

#endif
