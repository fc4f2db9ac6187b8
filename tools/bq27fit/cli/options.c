// SPDX-License-Identifier: GPL-2.0-or-later
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "tools/bq27fit/base/memory.h"
#include "tools/bq27fit/base/words.h"
#include "tools/common/message.h"
#include "options.h"

const char * const objective_names[] = { "worst-case", "least-squares", "never-overstate", NULL };
static const char * const empty_names[] = { "edvf", "end", NULL };

static void *member(struct call *call, const struct spec *spec)
{
	return (char *)call + spec->offset;
}

static int refuse(const struct spec *spec, const char *text, const char *wanted)
{
	msg_error("--%s takes %s, not '%s'", spec->name, wanted, text);
	return -1;
}

static int read_number(const struct spec *spec, const char *text, double *value)
{
	const struct unit *unit = spec->unit ? unit_find(spec->unit, QUANTITY_NONE) : NULL;
	char cell[CELL_SIZE], wanted[80];
	const char *rest;

	cell_fold(cell, text, strlen(text));
	rest = value_parse(cell, value_decimal_mark(cell) == ',' ? ',' : '.', value);
	if (rest && *rest && unit && unit_find(rest, unit->quantity)) {
		*value = unit_apply(unit_find(rest, unit->quantity), *value);
		rest = "";
	}
	if (rest && !*rest && *value >= spec->min && *value <= spec->max &&
	    !(strchr(cell, ',') && value_decimal_mark(cell) == '?'))
		return 0;
	snprintf(wanted, sizeof(wanted), "a number from %.10g to %.10g%s%s", spec->min, spec->max,
		 unit ? " " : "", unit ? unit->symbol : "");
	return refuse(spec, text, wanted);
}

static int take_number(struct call *call, const struct spec *spec, const char *text)
{
	return read_number(spec, text, member(call, spec));
}

static int take_coefficient(struct call *call, const struct spec *spec, const char *text)
{
	double *value = member(call, spec);
	struct spec limits = *spec;

	limits.max = cedv_info[value - call->cedv].max;
	if (read_number(&limits, text, value))
		return -1;
	return *value == round(*value) ? 0 : refuse(spec, text, "a whole number");
}

static int take_folds(struct call *call, const struct spec *spec, const char *text)
{
	if (read_number(spec, text, &call->folds))
		return -1;
	if (call->folds != round(call->folds) || call->folds == 1)
		return refuse(spec, text, "0, or a whole number from 2");
	return 0;
}

static int take_rsoc(struct call *call, const struct spec *spec, const char *text)
{
	char *copy = xstrdup(text), *rest = copy;
	int ret = 0;

	while (!ret && rest) {
		if (call->rsoc_count == MAX_RSOC_VALUES)
			ret = refuse(spec, text, "at most 64 values");
		else
			ret = read_number(spec, strsep(&rest, ","),
					  &call->rsoc[call->rsoc_count++]);
	}
	free(copy);
	return ret;
}

static int take_text(struct call *call, const struct spec *spec, const char *text)
{
	*(const char **)member(call, spec) = text;
	return *text ? 0 : refuse(spec, text, "a name");
}

static int take_plot(struct call *call, const struct spec *spec, const char *text)
{
	const char *dot = strrchr(text, '.');

	call->plot = text;
	if (dot && (!strcasecmp(dot, ".svg") || !strcasecmp(dot, ".png")))
		return 0;
	return refuse(spec, text, "a name that ends in .svg or .png");
}

static int take_word(struct call *call, const struct spec *spec, const char *text)
{
	char wanted[128] = "";

	for (int i = 0; spec->words[i]; i++) {
		if (!strcasecmp(text, spec->words[i])) {
			*(int *)member(call, spec) = i;
			return 0;
		}
		strcat(wanted, !i ? "" : spec->words[i + 1] ? ", " : " or ");
		strcat(wanted, spec->words[i]);
	}
	return refuse(spec, text, wanted);
}

static int take_sign(struct call *call, const struct spec *spec, const char *text)
{
	if (!is_one_of(text, "negative positive - +"))
		return refuse(spec, text, "negative or positive");
	call->table.discharge_sign = is_one_of(text, "negative -") ? -1 : 1;
	return 0;
}

static int take_mark(struct call *call, const struct spec *spec, const char *text)
{
	if (!is_one_of(text, "point comma . ,"))
		return refuse(spec, text, "point or comma");
	call->table.decimal_mark = is_one_of(text, "point .") ? '.' : ',';
	return 0;
}

static int split_role(const struct spec *spec, const char *text, const char **value)
{
	size_t length = strcspn(text, "=");

	*value = text + length + !!text[length];
	for (enum role role = 0; **value && role < ROLES; role++)
		if (length == strlen(roles[role].name) &&
		    !strncasecmp(text, roles[role].name, length))
			return role;
	return refuse(spec, text,
		      "ROLE=VALUE, where ROLE is time, voltage, current, temperature, capacity, step-time, status, cycle, edv1 or rsoc");
}

static int take_column(struct call *call, const struct spec *spec, const char *text)
{
	const char *name;
	int role = split_role(spec, text, &name);

	if (role >= 0)
		call->table.columns[role] = name;
	return role < 0 ? -1 : 0;
}

static int take_unit(struct call *call, const struct spec *spec, const char *text)
{
	char symbol[CELL_SIZE];
	const char *name;
	int role = split_role(spec, text, &name);

	if (role < 0)
		return -1;
	if (!roles[role].quantity)
		return refuse(spec, text, "a role that has a unit");
	cell_fold(symbol, name, strlen(name));
	call->table.units[role] = unit_find(symbol, roles[role].quantity);
	if (!call->table.units[role] &&
	    unit_scaled(&call->table.scaled_units[role], symbol, roles[role].quantity))
		call->table.units[role] = &call->table.scaled_units[role];
	return call->table.units[role] ? 0 : refuse(spec, name, roles[role].units);
}

static int take_sheet(struct call *call, const struct spec *spec, const char *text)
{
	if (call->table.sheet_count == MAX_NAMED_SHEETS)
		return refuse(spec, text, "at most 64 sheets");
	call->table.sheets[call->table.sheet_count++] = text;
	return *text ? 0 : refuse(spec, text, "a name or a number");
}

static int take_chip(struct call *call, const struct spec *spec, const char *text)
{
	(void)spec;
	return profile_parse_chip(&call->gauge, text);
}

static int take_resistor(struct call *call, const struct spec *spec, const char *text)
{
	(void)spec;
	return profile_parse_sense_resistor(&call->gauge, text);
}

static int take_pack(struct call *call, const struct spec *spec, const char *text)
{
	unsigned long series, parallel = 1;
	char *end;

	series = strtoul(text, &end, 10);
	if (!strncasecmp(end, "s", 1) && *++end) {
		parallel = strtoul(end, &end, 10);
		series *= !strcasecmp(end, "p");
	} else if (end == text || strcasecmp(end - 1, "s")) {
		series = 0;
	}
	if (!series || series > 99 || !parallel || parallel > 99)
		return refuse(spec, text, "cells in series and in parallel, such as 3S2P");
	*(struct pack *)member(call, spec) = (struct pack){ series, parallel };
	return 0;
}

#define AT(member)		.offset = offsetof(struct call, member)
#define NUMBER(lo, hi, symbol)	.take = take_number, .min = lo, .max = hi, .unit = symbol
#define COEFFICIENT(name)	.take = take_coefficient, AT(cedv[CEDV_##name])

const struct spec specs[] = {
	{ "json", ALL & ~FOR(SAMPLES), AT(json) },
	{ "output", FOR(FIT) | FOR(REPLAY), .take = take_text, AT(output) },
	{ "plot", SPLITTERS | FOR(REPLAY) | FOR(CEDV_EVAL), .take = take_plot },

	{ "sheet", READERS, .take = take_sheet },
	{ "column", READERS, .take = take_column },
	{ "unit", READERS, .take = take_unit },
	{ "discharge-sign", READERS, .take = take_sign },
	{ "decimal-mark", READERS, .take = take_mark },
	{ "encoding", READERS, .take = take_text, AT(table.encoding) },
	{ "voltage-divider", READERS, NUMBER(1, 100, NULL), AT(table.voltage_divider) },
	{ "temperature", READERS | FOR(CEDV_EVAL), NUMBER(-79, 149, "c"), AT(celsius) },
	{ "current", READERS | FOR(CEDV_EVAL), NUMBER(0, 1e6, "ma"), AT(table.current_ma) },
	{ "as-logged", READERS, AT(table.as_logged) },
	{ "cycles", FOR(FIT) | FOR(INSPECT) | FOR(REPLAY), NUMBER(0, 65535, NULL), AT(cycles) },
	{ "edvf", SPLITTERS, NUMBER(10, 65535, "mv"), AT(edvf_mv) },
	{ "full-voltage", SPLITTERS | FOR(REPLAY), NUMBER(0, 65535, "mv"), AT(full_mv) },

	{ "chip", FOR(FIT), .take = take_chip },
	{ "sense-resistor", FOR(FIT), .take = take_resistor },
	{ "profile", FOR(FIT) | FOR(REPLAY), .take = take_text, AT(profile) },
	{ "forecast", FOR(FIT) | FOR(REPLAY), AT(forecast) },
	{ "folds", FOR(FIT), .take = take_folds, .max = 1000, AT(folds) },
	{ "design-capacity", FOR(FIT), NUMBER(0.001, 1e6, "mah"), AT(design_mah) },
	{ "objective", FOR(FIT), .take = take_word, .words = objective_names, AT(objective) },
	{ "min-load", FOR(FIT) | FOR(CEDV_FIT), NUMBER(0, 1e6, "ma"), AT(min_ma) },
	{ "max-load", FOR(FIT) | FOR(CEDV_FIT), NUMBER(0, 1e6, "ma"), AT(max_ma) },
	{ "min-temperature", FOR(FIT) | FOR(CEDV_FIT), NUMBER(-80, 150, "c"), AT(min_celsius) },
	{ "max-temperature", FOR(FIT) | FOR(CEDV_FIT), NUMBER(-80, 150, "c"), AT(max_celsius) },

	{ "start", FOR(REPLAY), NUMBER(0, 100, "%"), AT(start_percent) },
	{ "keep-learned", FOR(REPLAY), AT(keep_learned) },
	{ "empty", FOR(REPLAY), .take = take_word, .words = empty_names, AT(empty_at) },

	{ "emf", CEDV, COEFFICIENT(EMF), .unit = "mv" },
	{ "edvc0", CEDV, COEFFICIENT(EDVC0) },
	{ "edvc1", CEDV, COEFFICIENT(EDVC1) },
	{ "edvr0", CEDV, COEFFICIENT(EDVR0) },
	{ "edvr1", CEDV, COEFFICIENT(EDVR1) },
	{ "edvt0", CEDV, COEFFICIENT(EDVT0) },
	{ "edvtc", CEDV, COEFFICIENT(EDVTC) },
	{ "rsoc", FOR(CEDV_EVAL), .take = take_rsoc, .max = 50, .unit = "%" },
	{ "chip-log", FOR(CEDV_EVAL), AT(chip_log) },
	{ "no-load", FOR(CEDV_FIT), NUMBER(0, 1e6, "ma"), AT(no_load_ma) },
	{ "min-rsoc", FOR(CEDV_FIT), NUMBER(0, 50, "%"), AT(min_rsoc) },
	{ "max-rsoc", FOR(CEDV_FIT), NUMBER(0, 50, "%"), AT(max_rsoc) },
	{ "full-capacity", FOR(CEDV_FIT), NUMBER(0.001, 1e6, "mah"), AT(full_mah) },
	{ "own-capacity", FOR(CEDV_FIT), AT(own_capacity) },
	{ "series-resistance", FOR(CEDV_FIT), NUMBER(0, 10000, NULL), AT(series_mohm) },
	{ "reserve", FOR(CEDV_SCALE), NUMBER(-12, 12, "%"), AT(reserve_percent) },
	{ "from", FOR(CEDV_SCALE), .take = take_pack, AT(from) },
	{ "to", FOR(CEDV_SCALE), .take = take_pack, AT(to) },
	{ "lowest-cell", FOR(CEDV_SCALE), AT(lowest_cell) },
};

const size_t spec_count = ARRAY_SIZE(specs);
_Static_assert(ARRAY_SIZE(specs) <= MAX_OPTIONS, "too many options");

int spec_take(struct call *call, const struct spec *spec, const char *text)
{
	if (spec->take)
		return spec->take(call, spec, text);
	*(bool *)member(call, spec) = true;
	return 0;
}
