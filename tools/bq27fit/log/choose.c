// SPDX-License-Identifier: GPL-2.0-or-later
/* Choosing a column for each role, its unit and the decimal mark, from the first rows. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "tools/bq27fit/base/memory.h"
#include "tools/bq27fit/base/say.h"
#include "table.h"

#define SAMPLE_ROWS 2000
/* Above this, a temperature without a unit may be in Fahrenheit, kelvins or tenths. */
#define SURELY_CELSIUS 65

struct evidence {
	size_t readable;
	size_t plausible;
	size_t forms[MOMENT_DATE_TIME + 1];
	size_t directions;
	double sum;
};

struct marks {
	size_t points;
	size_t commas;
	char hint;
	char doubt[CELL_SIZE];
	unsigned int doubt_line;
};

static bool is_time(const struct column *column)
{
	return column->role == ROLE_TIME || column->role == ROLE_STEP_TIME;
}

/* Units may stand in each cell, or in a column of their own to the right. */
static void unit_from_cells(struct table *table, struct column *column)
{
	const char *text = row_cell(table->row, column->index);
	const char *rest;
	double value;

	if (column->role == ROLE_NONE && column->index + 1 < table->width &&
	    !strncmp(column->name, "aux", 3) && !table->options->columns[ROLE_TEMPERATURE] &&
	    unit_find(row_cell(table->row, column->index + 1), QUANTITY_TEMPERATURE))
		column_assign(column, ROLE_TEMPERATURE, RANK_AUXILIARY);
	if (column->role == ROLE_NONE || column->unit || is_time(column) ||
	    !roles[column->role].quantity)
		return;

	rest = value_parse(text, value_decimal_mark(text) == ',' ? ',' : '.', &value);
	if (rest && !*rest && column->index + 1 < table->width &&
	    !strncmp(column[1].name, "unit", 4))
		rest = row_cell(table->row, column->index + 1);
	if (rest)
		column->unit = unit_find(rest, roles[column->role].quantity);
}

static void note_mark(const struct table *table, const struct column *column, struct marks *marks)
{
	const char *text = row_cell(table->row, column->index);
	char mark = value_decimal_mark(text);

	marks->points += mark == '.';
	marks->commas += mark == ',';
	if (mark != '?' || column->role == ROLE_NONE)
		return;

	mark = strchr(text, ',') ? ',' : '.';
	/* A cell has 3,917 V or 3,917 mV, but not both. */
	if (roles[column->role].quantity == QUANTITY_VOLTAGE && column->unit)
		marks->hint = (column->unit->scale > 1) == (mark == ',') ? ',' : '.';
	if (mark == ',' && !marks->doubt_line) {
		strcpy(marks->doubt, text);
		marks->doubt_line = table->line;
	}
}

static int settle_mark(struct table *table, const struct marks *marks)
{
	if (table->options->decimal_mark)
		table->decimal_mark = table->options->decimal_mark;
	else if (marks->points || marks->commas)
		table->decimal_mark = marks->commas > marks->points ? ',' : '.';
	else if (marks->hint)
		table->decimal_mark = marks->hint;
	else if (marks->doubt_line)
		return fail_at(table->path, marks->doubt_line,
			       "the comma in '%s' may mark decimals or thousands; give --decimal-mark",
			       marks->doubt);
	return 0;
}

static int find_notation(struct table *table)
{
	struct marks marks = {};
	int ret = table_rewind(table, NULL);
	size_t rows;

	for (rows = 0; ret >= 0 && rows < SAMPLE_ROWS; rows++) {
		ret = table_next(table);
		if (ret <= 0)
			break;
		if (!rows && table_row_is_too_wide(table) && table->separator == ',')
			return fail_at(table->path, table->line,
				       "%zu cells under %zu names; decimal commas need quotes or another separator",
				       table->row->filled, table->width);
		for (size_t i = 0; i < table->width; i++) {
			if (rows < 10)
				unit_from_cells(table, &table->columns[i]);
			if (table->columns[i].role != ROLE_NONE)
				note_mark(table, &table->columns[i], &marks);
		}
	}
	if (ret < 0)
		return -1;
	if (!rows)
		return fail_at(table->path, table->header_line,
			       "there are no rows below the header");
	return settle_mark(table, &marks);
}

static void weigh(const struct table *table, const struct column *column, struct evidence *evidence)
{
	double value;

	if (is_time(column)) {
		evidence->forms[table_moment(table, column).form]++;
	} else if (column->role == ROLE_STATUS) {
		evidence->directions += !!status_direction(row_cell(table->row, column->index));
	} else if (column->role != ROLE_NONE) {
		value = table_value(table, column);
		if (isnan(value))
			return;
		evidence->readable++;
		evidence->plausible += plausible_celsius(value);
		evidence->sum += value;
	}
}

static int gather(struct table *table, struct evidence *evidence)
{
	int ret = table_rewind(table, NULL);

	for (size_t rows = 0; ret >= 0 && rows < SAMPLE_ROWS; rows++) {
		ret = table_next(table);
		if (ret <= 0)
			break;
		for (size_t i = 0; i < table->width && !table_row_is_summary(table); i++)
			weigh(table, &table->columns[i], &evidence[i]);
	}
	return ret < 0 ? -1 : 0;
}

static enum moment_form usual_form(const struct evidence *evidence)
{
	enum moment_form usual = MOMENT_UNREADABLE;
	size_t most = 0;

	for (enum moment_form form = MOMENT_NO_UNIT; form <= MOMENT_DATE_TIME; form++) {
		if (evidence->forms[form] > most) {
			most = evidence->forms[form];
			usual = form;
		}
	}
	return usual;
}

static bool is_usable(const struct column *column, const struct evidence *evidence)
{
	if (is_time(column))
		return usual_form(evidence) > MOMENT_NO_UNIT && usual_form(evidence) != MOMENT_DATE;
	if (column->role == ROLE_STATUS)
		return true;
	if (column->role == ROLE_TEMPERATURE && (column->unit || evidence->sum < 0))
		return evidence->plausible > evidence->readable / 2;
	return evidence->readable;
}

/* The best column for @role. An unusable one is returned only if there is no other. */
static struct column *best_for(const struct table *table, const struct evidence *evidence,
			       enum role role, const struct column **rival)
{
	struct column *best = NULL;
	int best_score = 0;

	*rival = NULL;
	for (size_t i = 0; i < table->width; i++) {
		struct column *column = &table->columns[i];
		int score = 2 * column->rank + (column->unit || evidence[i].directions);

		if (column->role != role)
			continue;
		score += is_usable(column, &evidence[i]) ? 100 : 0;
		if (score > best_score) {
			best = column;
			best_score = score;
			*rival = NULL;
		} else if (score == best_score && !*rival) {
			*rival = column;
		}
	}
	return best;
}

static int ask_for_unit(const struct table *table, const struct column *column)
{
	const struct role_info *role = &roles[column->role];

	return fail_at(table->path, table->header_line,
		       "column %zu, '%s', has no known unit; give --unit %s=UNIT, with %s",
		       column->index + 1, column->name, role->name, role->units);
}

static int settle_unit(const struct table *table, struct column *column,
		       const struct evidence *evidence)
{
	double mean = fabs(evidence->sum) / (evidence->readable ? evidence->readable : 1);
	enum quantity quantity = roles[column->role].quantity;

	if (is_time(column))
		return usual_form(evidence) == MOMENT_NO_UNIT ? ask_for_unit(table, column) : 0;
	if (column->unit || !quantity)
		return 0;
	if (quantity == QUANTITY_VOLTAGE)
		column->unit = unit_find(mean < 100 ? "v" : mean < 1e5 ? "mv" : "uv", quantity);
	else if (quantity == QUANTITY_TEMPERATURE && mean <= SURELY_CELSIUS)
		column->unit = unit_find("c", quantity);
	else if (quantity == QUANTITY_SHARE && mean > 1)
		column->unit = unit_find("%", quantity);
	return column->unit ? 0 : ask_for_unit(table, column);
}

static bool is_required(enum table_kind kind, enum role role)
{
	if (kind == TABLE_LOG)
		return role <= ROLE_CURRENT;
	if (kind == TABLE_POINTS)
		return role == ROLE_CURRENT || role == ROLE_CAPACITY;
	return role == ROLE_VOLTAGE || role == ROLE_RSOC;
}

static bool is_wanted(enum table_kind kind, enum role role)
{
	if (is_required(kind, role) || role == ROLE_TEMPERATURE || role == ROLE_CYCLE)
		return true;
	if (kind == TABLE_LOG)
		return role == ROLE_STEP_TIME || role == ROLE_STATUS;
	return role == (kind == TABLE_POINTS ? ROLE_EDV1 : ROLE_CURRENT);
}

static int choose(struct table *table, const struct evidence *evidence, enum role role)
{
	bool required = is_required(table->kind, role);
	const struct column *rival;
	struct column *column = best_for(table, evidence, role, &rival);

	if (!column && role == ROLE_TIME)
		column = best_for(table, evidence, ROLE_STEP_TIME, &rival);
	if (!column)
		return 0;

	if (!required && !is_usable(column, &evidence[column->index])) {
		if (role == ROLE_TEMPERATURE || role == ROLE_EDV1)
			say_at(MSG_WARNING, table->path, 0, "column '%s' holds no usable %s",
			       column->name, roles[role].name);
		return 0;
	}
	if (rival && required && role != ROLE_TIME)
		return fail_at(table->path, table->header_line,
			       "either '%s' or '%s' may be the %s; pick one with --column %s=NAME",
			       column->name, rival->name, roles[role].name, roles[role].name);
	if (rival && role == ROLE_TEMPERATURE)
		say_at(MSG_NOTE, table->path, 0, "the temperature is taken from '%s', not '%s'",
		       column->name, rival->name);
	if (role == ROLE_TIME && usual_form(&evidence[column->index]) == MOMENT_DATE)
		return fail_at(table->path, table->header_line,
			       "column '%s' has dates but no time of day; name another with --column time=NAME",
			       column->name);
	table->used[role] = column;
	return settle_unit(table, column, &evidence[column->index]);
}

static void choose_helpers(struct table *table, const struct evidence *evidence)
{
	bool clock = usual_form(&evidence[table->used[ROLE_TIME]->index]) == MOMENT_CLOCK &&
		     table->used[ROLE_TIME]->rank != RANK_PREFERRED;

	for (size_t i = 0; i < table->width; i++) {
		const struct column *column = &table->columns[i];

		if (column->role == ROLE_TIME && clock && usual_form(&evidence[i]) == MOMENT_DATE)
			table->date = column;
		if (column->role == ROLE_CAPACITY && column->unit && evidence[i].readable &&
		    table->counter_count < MAX_COUNTERS)
			table->counters[table->counter_count++] = column;
	}
}

int table_choose_columns(struct table *table)
{
	struct evidence *evidence = xcalloc(table->width, sizeof(*evidence));
	int ret;

	for (size_t i = 0; i < table->width; i++) {
		struct column *column = &table->columns[i];

		if (column->role != ROLE_NONE && !column->unit)
			column->unit = table->options->units[column->role];
	}

	ret = find_notation(table);
	if (!ret)
		ret = gather(table, evidence);
	for (enum role role = 0; !ret && role < ROLES; role++)
		if (is_wanted(table->kind, role))
			ret = choose(table, evidence, role);
	if (!ret && table->kind == TABLE_LOG)
		choose_helpers(table, evidence);
	free(evidence);
	return ret;
}
