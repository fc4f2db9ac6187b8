// SPDX-License-Identifier: GPL-2.0-or-later
#include <ctype.h>
#include <math.h>
#include <string.h>

#include "tools/bq27fit/base/memory.h"
#include "tools/bq27fit/base/words.h"
#include "column.h"

const struct role_info roles[ROLES] = {
	[ROLE_TIME] = { "time", QUANTITY_TIME, "s, ms, min, h or d" },
	[ROLE_VOLTAGE] = { "voltage", QUANTITY_VOLTAGE, "V, mV or uV" },
	[ROLE_CURRENT] = { "current", QUANTITY_CURRENT, "A, mA or uA" },
	[ROLE_TEMPERATURE] = { "temperature", QUANTITY_TEMPERATURE, "C, F, K, dC, dK or mC" },
	[ROLE_CAPACITY] = { "capacity", QUANTITY_CHARGE, "Ah, mAh or uAh" },
	[ROLE_STEP_TIME] = { "step-time", QUANTITY_TIME, "s, ms, min, h or d" },
	[ROLE_STATUS] = { "status", QUANTITY_NONE, NULL },
	[ROLE_CYCLE] = { "cycle", QUANTITY_NONE, NULL },
	[ROLE_EDV1] = { "edv1", QUANTITY_VOLTAGE, "V or mV" },
	[ROLE_RSOC] = { "rsoc", QUANTITY_SHARE, "%" },
};

/* Rules match a name's stem: its letters, without the unit. The first that matches decides. */
struct rule {
	enum role role;
	enum rank rank;
	const char *whole;	/* the stem is one of these, */
	const char *part;	/* or holds one of these */
	const char *also;	/* and, if given, one of these */
};

#define TIME "time zeit temps tiempo dauer duration 时间"
#define VOLTAGE "volt spannung tension potential 电压"
#define CURRENT "curr strom courant corriente amperage 电流"
#define TEMPERATURE "temp thermo 温度"
#define NOT_THE_CELL "aux load charger supply input bus shunt adapter avg average ref"
#define TESTER "inttemp tempint temperatureint intern board pcb mcu cpu chip dietemp fet sink " \
	       "tester charger instrument device system junction"

static const struct rule rules[] = {
	{ ROLE_NONE, 0, NULL, "limit range setpoint target cutoff nominal design", NULL },
	{ ROLE_NONE, 0, NULL, "dvdt dtdt didt dqdv dvdq energy power resist imped", NULL },
	{ ROLE_NONE, 0, NULL, "toempty tofull remain density specific speccap", NULL },
	{ ROLE_EDV1, RANK_PLAIN, "edv edvvoltage", NULL, NULL },
	{ ROLE_RSOC, RANK_PLAIN, "rsoc soc stateofcharge", NULL, NULL },
	{ ROLE_STEP_TIME, RANK_PLAIN, "tstep", "step schritt relative 工步 相对", TIME },
	{ ROLE_NONE, 0, NULL, "start end cycle charg", TIME },
	{ ROLE_TIME, RANK_PREFERRED, NULL, "test prog total cumul elapsed run 总 测试", TIME },
	{ ROLE_TIME, RANK_AUXILIARY, "utc epoch clock", "date stamp datum 日期 绝对", NULL },
	{ ROLE_TIME, RANK_PLAIN, TIME " elapsed uptime", NULL, NULL },
	{ ROLE_TIME, RANK_DOUBTFUL, NULL, TIME, NULL },
	{ ROLE_NONE, 0, "vmin vmax vset iset imin imax", "ocv opencircuit", NULL },
	{ ROLE_VOLTAGE, RANK_UNLIKELY, NULL, VOLTAGE, "shunt charging" },
	{ ROLE_VOLTAGE, RANK_DOUBTFUL, NULL, VOLTAGE, NOT_THE_CELL " max set" },
	{ ROLE_VOLTAGE, RANK_PLAIN,
	  VOLTAGE " voltage volts v u e ecell ewe vbat vbatt ubat ubatt vcell ucell", NULL, NULL },
	{ ROLE_VOLTAGE, RANK_PLAIN, NULL, VOLTAGE, "bat cell terminal measured now" },
	{ ROLE_VOLTAGE, RANK_QUALIFIED, NULL, VOLTAGE, NULL },
	{ ROLE_NONE, 0, NULL, "step cycle state mode", CURRENT },
	{ ROLE_CURRENT, RANK_UNLIKELY, NULL, CURRENT,
	  "standby stby sleep idle quiescent leak offset taper maxload atrate request desired" },
	{ ROLE_CURRENT, RANK_AUXILIARY, "iavg", "avg average mean", CURRENT },
	{ ROLE_CURRENT, RANK_DOUBTFUL, NULL, CURRENT, NOT_THE_CELL " max set" },
	{ ROLE_CURRENT, RANK_PLAIN, CURRENT " current i ibat ibatt icell", NULL, NULL },
	{ ROLE_CURRENT, RANK_PLAIN, NULL, CURRENT, "bat cell measured now" },
	{ ROLE_CURRENT, RANK_QUALIFIED, NULL, CURRENT, NULL },
	{ ROLE_TEMPERATURE, RANK_DOUBTFUL, "tamb", "ambient chamber environ oven room set",
	  TEMPERATURE },
	{ ROLE_TEMPERATURE, RANK_PREFERRED, "tbat tbatt tcell", "cell bat surface skin",
	  TEMPERATURE },
	{ ROLE_TEMPERATURE, RANK_UNLIKELY, "tint", TESTER, TEMPERATURE },
	{ ROLE_TEMPERATURE, RANK_LIKELY, NULL, "probe", TEMPERATURE },
	{ ROLE_TEMPERATURE, RANK_PLAIN, "temp temperature temperatur", NULL, NULL },
	{ ROLE_TEMPERATURE, RANK_QUALIFIED, NULL, TEMPERATURE, NULL },
	/* A gauge's own estimates are no measurement. */
	{ ROLE_NONE, 0, "nac lmd", "cac cedv prev full predicted chargenow", NULL },
	{ ROLE_CAPACITY, RANK_PLAIN, "ahaccu q qqo", "capacit kapazit delivered 容量", NULL },
	{ ROLE_STATUS, RANK_PLAIN,
	  "status state steptype stepname command zustand 状态 工步类型",
	  NULL, NULL },
	{ ROLE_STATUS, RANK_QUALIFIED, "mode md type direction action", NULL, NULL },
	{ ROLE_CYCLE, RANK_PLAIN,
	  "cycle cycles cyc cyct cycleindex cyclenumber cycleno cycleid cyclecount zyklus 循环号",
	  NULL, NULL },
};

static void keep_letters(char *stem, const char *text, size_t length)
{
	for (size_t i = 0; i < length; i++)
		if (islower((unsigned char)text[i]) || (text[i] & 0x80))
			*stem++ = text[i];
	*stem = '\0';
}

/* Whether a name that runs on into its unit, as "batteryVoltageMv" does, may be cut at @at. */
static bool ends_before_unit(const char *name, size_t at)
{
	static const struct {
		const char *words;
		enum quantity quantity;
	} endings[] = {
		{ "time elapsed stamp duration", QUANTITY_TIME },
		{ "voltage volt vbat vbatt vcell bat batt battery cell pack", QUANTITY_VOLTAGE },
		{ "current curr ibat ibatt icell batt battery load", QUANTITY_CURRENT },
		{ "temp temperature tbat tbatt tcell", QUANTITY_TEMPERATURE },
		{ "capacity charge charged cap", QUANTITY_CHARGE },
	};
	const struct unit *unit = unit_find(name + at, QUANTITY_NONE);
	char start[CELL_SIZE] = "";

	if (!unit)
		return false;
	if (is_one_of(memcpy(start, name, at), "voltage current time temp temperature"))
		return true;
	if (at > 2 && !strcmp(start + at - 2, "in"))
		start[at - 2] = '\0';
	for (size_t i = 0; i < ARRAY_SIZE(endings); i++)
		for (const char *word = start; *word; word++)
			if (endings[i].quantity == unit->quantity &&
			    is_one_of(word, endings[i].words))
				return true;
	return false;
}

/* Returns the length of the name before its unit. */
static size_t split_unit(const char *name, char unit[CELL_SIZE])
{
	const char *at = strpbrk(name, "([");
	size_t length = strlen(name);

	if (at) {
		const char *last = at;

		/* "Voltage (cell 1) [V]" */
		while (strpbrk(last + 1, "(["))
			last = strpbrk(last + 1, "([");
		snprintf(unit, CELL_SIZE, "%.*s", (int)strcspn(last + 1, ")]"), last + 1);
		if (strchr(last, ')') && strchr(last, ')')[1] == '/')
			at = NULL;
		else
			return last - name;
	}
	at = strchr(name, '/');
	if (at && !contains_any(at, TIME)) {
		strcpy(unit, at + 1);
		return at - name;
	}
	*unit = '\0';
	for (size_t i = 0; i < length; i++) {
		/* On its own, "t", "d" or "c" is too little to go by; "v" and "a" are not. */
		bool starts = i ? !!strchr(" _-.,", name[i - 1]) :
			      length > 1 || strchr("va", *name);

		if (starts && unit_find(name + i, QUANTITY_NONE)) {
			strcpy(unit, name + i);
			return i;
		}
	}
	for (size_t i = 3; i < length; i++) {
		if (ends_before_unit(name, i)) {
			strcpy(unit, name + i);
			return i;
		}
	}
	return length;
}

static const struct rule *find_rule(const char *stem)
{
	for (const struct rule *rule = rules; rule < rules + ARRAY_SIZE(rules); rule++) {
		if (rule->whole && is_one_of(stem, rule->whole))
			return rule;
		if (rule->part && contains_any(stem, rule->part) &&
		    (!rule->also || contains_any(stem, rule->also)))
			return rule;
	}
	return NULL;
}

/* For names such as "Amps", "T1 (C)", "Test (Sec)" and "t/s". */
static void recognise_by_unit(struct column *column, const char *stem)
{
	const struct unit *unit = unit_find(column->unit_text, QUANTITY_NONE);
	bool bare = !*stem || !strcmp(stem, "t");

	if (unit && unit->quantity == QUANTITY_TIME &&
	    is_one_of(stem, "test total prog run step")) {
		bool step = !strcmp(stem, "step");

		column_assign(column, step ? ROLE_STEP_TIME : ROLE_TIME,
			      step ? RANK_QUALIFIED : RANK_PREFERRED);
		return;
	}
	if (!unit || (unit->quantity == QUANTITY_TIME && !bare) || strstr(stem, "rate"))
		return;
	for (enum role role = ROLE_TIME; role <= ROLE_CAPACITY; role++)
		if (roles[role].quantity == unit->quantity)
			column_assign(column, role, bare ? RANK_QUALIFIED : RANK_DOUBTFUL);
}

void column_assign(struct column *column, enum role role, enum rank rank)
{
	double factor;

	column->role = role;
	column->rank = rank;
	column->unit = NULL;
	if (role == ROLE_NONE || !roles[role].quantity)
		return;
	column->unit = unit_find(column->unit_text, roles[role].quantity);
	if (column->unit)
		return;
	/* "10 mA" and "0.1 A" are what a logger counts in, but "10 A" is a meter's range. */
	factor = unit_scaled(&column->scaled, column->unit_text, roles[role].quantity);
	if (factor && fabs(remainder(log10(factor), 1)) < 1 / 1e9 &&
	    (factor < 1 || strpbrk(column->scaled.symbol, "mu")))
		column->unit = &column->scaled;
}

bool columns_assume_units(struct column *columns, size_t count)
{
	static const char * const usual[ROLES] = {
		[ROLE_TIME] = "s", [ROLE_STEP_TIME] = "s", [ROLE_CURRENT] = "a",
		[ROLE_CAPACITY] = "ah",
	};
	bool timed = false, assumed = false;
	char stem[CELL_SIZE];
	int telling = 0;

	for (size_t i = 0; i < count; i++) {
		keep_letters(stem, columns[i].name, strlen(columns[i].name));
		timed |= !strcmp(stem, "testtime");
		telling += is_one_of(stem, "datapoint stepindex cycleindex") +
			   is_one_of(stem, "chargecapacity dischargecapacity");
	}
	for (struct column *column = columns; timed && telling > 1 && column < columns + count;
	     column++) {
		keep_letters(stem, column->name, strlen(column->name));
		if (column->unit || column->role == ROLE_NONE || !usual[column->role] ||
		    !is_one_of(stem, "testtime steptime current chargecapacity dischargecapacity"))
			continue;
		column->unit = unit_find(usual[column->role], roles[column->role].quantity);
		assumed |= column->role == ROLE_CURRENT || column->role == ROLE_TIME;
	}
	return assumed;
}

void column_recognise(struct column *column, size_t index, const char *name, const char *below)
{
	const struct rule *rule;
	char stem[CELL_SIZE];

	*column = (struct column){ .index = index, .role = ROLE_NONE };
	strcpy(column->name, name);
	keep_letters(stem, name, split_unit(name, column->unit_text));
	if (!unit_find(column->unit_text, QUANTITY_NONE) && strpbrk(below, "abcdefhkmstuv%"))
		strcpy(column->unit_text, below);

	rule = find_rule(stem);
	if (rule)
		column_assign(column, rule->role, rule->rank);
	else if (!strcmp(stem, "t") && !*column->unit_text)
		column_assign(column, ROLE_TIME, RANK_DOUBTFUL);
	else
		recognise_by_unit(column, stem);
	column->dates = contains_any(stem, "date stamp datum");

	if (column->role == ROLE_NONE || column->unit)
		return;
	/* "Voltage_min" is not in minutes, "Capacity (%)" no charge, "Temp (C/s)" a rate. */
	if ((roles[column->role].quantity && unit_find(column->unit_text, QUANTITY_NONE)) ||
	    (column->role != ROLE_TIME && strchr(column->unit_text, '/')))
		column_assign(column, ROLE_NONE, 0);
	else if (!strcmp(stem, "ahaccu"))
		column->unit = unit_find("ah", QUANTITY_CHARGE);
}

enum direction status_direction(const char *text)
{
	char stem[CELL_SIZE];

	keep_letters(stem, text, strlen(text));
	if (!strcmp(stem, "d") || contains_any(stem, "dch disch dsg dsch entlad dech 放电") ||
	    is_one_of(stem, "dis ccd ccdis"))
		return DIRECTION_DISCHARGE;
	if (strstr(stem, "not"))
		return DIRECTION_UNKNOWN;
	if (is_one_of(stem, "c cha ch") || contains_any(stem, "chg charg chrg laden 充电"))
		return DIRECTION_CHARGE;
	return DIRECTION_UNKNOWN;
}
