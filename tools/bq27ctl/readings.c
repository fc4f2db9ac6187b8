// SPDX-License-Identifier: GPL-2.0-or-later
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "forecast.h"
#include "output.h"
#include "readings.h"

#define WORD 0
#define NO_TIME_S (BQ27X10_NO_TIME * 60)
/* A snapshot serves for seconds, so the second try succeeds unless the cache is off. */
#define MAX_TRIES 8

static const struct source {
	const char *name;
	/* A file if it has a slash, else a property: those of one uevent belong together. */
	const char *origin;
	/* The millionths in one of its units. */
	s64 scale;
	bool is_time;
	/* The origin while the forecast is on, if that is another. */
	const char *with_forecast;
} sources[FIGURES] = {
	[FIGURE_VOLTAGE] = { "voltage_mv", "VOLTAGE_NOW", 1000 },
	[FIGURE_CURRENT] = { "current_ma", "CURRENT_NOW", 1000 },
	[FIGURE_TEMPERATURE] = { "temperature_c", "TEMP", MICRO / 10 },
	[FIGURE_STATUS] = { "status", "STATUS", WORD },
	[FIGURE_CAPACITY] = { "capacity_percent", "CAPACITY", MICRO },
	[FIGURE_NAC] = { "nac_mah", "CHARGE_COUNTER", 1000 },
	[FIGURE_CAC] = { "cac_mah", "CHARGE_NOW", 1000, .with_forecast = "gauge/cac_uah" },
	[FIGURE_LMD] = { "lmd_mah", "gauge/lmd_uah", 1000 },
	[FIGURE_FCAC] = { "fcac_mah", "gauge/fcac_uah", 1000 },
	[FIGURE_CEDV] = { "cedv_mv", "gauge/cedv_uv", 1000 },
	[FIGURE_TTE] = { "tte_s", "gauge/tte_s", MICRO, true },
	[FIGURE_CYCLES] = { "cycle_count", "CYCLE_COUNT", MICRO },
	[FIGURE_FLAGS] = { "flags", "gauge/flags", MICRO },
	[FIGURE_GAUGE_PERCENT] = { "gauge_percent", "CAPACITY", MICRO,
				   .with_forecast = "gauge/csoc" },
	[FIGURE_FORECAST_PERCENT] = { "forecast_percent", NULL, MICRO,
				      .with_forecast = "CAPACITY" },
	[FIGURE_FORECAST_CHARGE] = { "forecast_mah", NULL, 1000, .with_forecast = "CHARGE_NOW" },
	[FIGURE_LEVEL] = { "capacity_level", "CAPACITY_LEVEL", WORD },
	[FIGURE_HEALTH] = { "health", "HEALTH", WORD },
	[FIGURE_MODEL_CAC] = { "model_cac_mah", "model/cac_uah", 1000 },
	[FIGURE_MODEL_FCAC] = { "model_fcac_mah", "model/fcac_uah", 1000 },
	[FIGURE_MODEL_CEDV] = { "model_cedv_mv", "model/cedv_uv", 1000 },
	[FIGURE_MODEL_TTE] = { "model_tte_s", "model/tte_s", MICRO, true },
	[FIGURE_VERDICT] = { "verdict", "model/verdict", WORD },
	[FIGURE_MISMATCHES] = { "mismatches", "model/mismatches", MICRO },
	[FIGURE_DESIGN_CAPACITY] = { "design_mah", "CHARGE_FULL_DESIGN", 1000 },
	[FIGURE_FORECAST_MODEL] = { "forecast_model", NULL, WORD,
				    .with_forecast = "forecast/source" },
	[FIGURE_CELL_CAPACITY] = { "cell_capacity_mah", NULL, 1000,
				   .with_forecast = "forecast/capacity_uah" },
	[FIGURE_CELL_RESISTANCE] = { "cell_resistance_mohm", NULL, 1000,
				     .with_forecast = "forecast/resistance_uohm" },
	[FIGURE_NEW_RESISTANCE] = { "new_resistance_mohm", NULL, 1000,
				    .with_forecast = "forecast/new_resistance_uohm" },
	[FIGURE_DISCHARGES] = { "learned_discharges", NULL, MICRO,
				.with_forecast = "forecast/discharges" },
};

const char *figure_name(enum figure_id id)
{
	return sources[id].name;
}

static void copy_property(const char *uevent, const char *property, char *text, size_t size)
{
	char label[48];
	const char *value;

	snprintf(label, sizeof(label), "POWER_SUPPLY_%s=", property);
	value = strstr(uevent, label);
	value = value ? value + strlen(label) : "";
	snprintf(text, size, "%.*s", (int)strcspn(value, "\n"), value);
}

static const char *origin_of(const struct source *source, bool forecast)
{
	return forecast && source->with_forecast ? source->with_forecast : source->origin;
}

static bool is_file(const char *origin)
{
	return origin && strchr(origin, '/');
}

static void read_files(const struct gauge *gauge, bool forecast, struct figure *figures,
		       size_t count)
{
	for (size_t i = 0; i < count; i++) {
		const char *origin = origin_of(&sources[i], forecast);
		struct figure *figure = &figures[i];

		*figure = (struct figure){ .name = sources[i].name };
		if (is_file(origin) &&
		    !gauge_try_text(gauge, origin, figure->text, sizeof(figure->text)))
			figure->text[0] = '\0';
	}
}

/* Empties each figure that is no longer what it was. True if there was none. */
static bool drop_moved(struct figure *figures, const struct figure *later, size_t count)
{
	bool still = true;

	for (size_t i = 0; i < count; i++)
		if (strcmp(figures[i].text, later[i].text)) {
			figures[i].text[0] = '\0';
			still = false;
		}
	return still;
}

static void convert(const struct source *source, struct figure *figure)
{
	s64 value;

	if (source->scale == WORD)
		return;

	figure->is_number = gauge_parse_number(figure->text, &value) &&
			    !(source->is_time && value == NO_TIME_S);
	figure->text[0] = '\0';
	if (figure->is_number) {
		figure->micro = value * source->scale;
		memcpy(figure->text, number_format(figure->micro, 3).s, sizeof(figure->text));
	}
}

/*
 * The driver may take a new snapshot between any two reads. A file that reads
 * the same before and after the uevent belongs to the uevent's snapshot.
 */
bool readings_take(const struct gauge *gauge, struct figure *figures, size_t count)
{
	const bool forecast = forecast_is_on(gauge);
	struct figure later[FIGURES];
	unsigned int tries = 0;
	char uevent[4096];

	read_files(gauge, forecast, later, count);
	do {
		memcpy(figures, later, count * sizeof(*figures));
		if (!gauge_try_text(gauge, "uevent", uevent, sizeof(uevent)))
			return false;
		read_files(gauge, forecast, later, count);
	} while (!drop_moved(figures, later, count) && ++tries < MAX_TRIES);

	for (size_t i = 0; i < count; i++) {
		const char *origin = origin_of(&sources[i], forecast);

		if (origin && !is_file(origin))
			copy_property(uevent, origin, figures[i].text, sizeof(figures[i].text));
		convert(&sources[i], &figures[i]);
	}

	errno = ENODEV;
	return strstr(uevent, "POWER_SUPPLY_PRESENT=1") && figures[FIGURE_VOLTAGE].is_number;
}

u8 readings_flags(const struct figure *figures)
{
	return (u8)(figures[FIGURE_FLAGS].micro / MICRO);
}

void readings_to_json(const struct figure *figures, size_t count, struct json_object *object)
{
	for (const struct figure *figure = figures; figure < figures + count; figure++)
		json_object_object_add(object, figure->name,
				       figure->is_number ? output_number(figure->text) :
				       *figure->text ? json_object_new_string(figure->text) : NULL);
}
