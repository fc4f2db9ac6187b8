// SPDX-License-Identifier: GPL-2.0-or-later
#include <math.h>
#include <string.h>

#include "tools/bq27fit/base/say.h"
#include "evidence.h"

#define SAMPLE_ROWS 2000

struct marks {
	size_t points;
	size_t commas;
	char hint;
	char doubt[CELL_SIZE];
	unsigned int doubt_line;
};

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

static void settle_mark(struct table *table, const struct marks *marks, struct wants *wants)
{
	if (table->options->decimal_mark) {
		table->decimal_mark = table->options->decimal_mark;
	} else if (marks->points || marks->commas) {
		table->decimal_mark = marks->commas > marks->points ? ',' : '.';
	} else if (marks->hint) {
		table->decimal_mark = marks->hint;
	} else if (marks->doubt_line) {
		wants_problem(wants, "the comma in '%s' on line %u may mark decimals or thousands",
			      marks->doubt, marks->doubt_line);
		wants_option(wants, "--decimal-mark comma");
		table->decimal_mark = ',';
	}
}

static int find_notation(struct table *table, struct wants *wants)
{
	struct marks marks = {};
	int ret = table_rewind(table, NULL);
	size_t rows;

	for (rows = 0; ret >= 0 && rows < SAMPLE_ROWS; rows++) {
		ret = table_next(table);
		if (ret <= 0)
			break;
		if (!rows && table_row_is_too_wide(table) && table->separator == ',' && table->kind)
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
	settle_mark(table, &marks, wants);
	return 0;
}

static void weigh(const struct table *table, const struct column *column, struct evidence *evidence)
{
	double value;

	if (column->role == ROLE_STATUS) {
		evidence->directions += !!status_direction(row_cell(table->row, column->index));
		return;
	}
	if (column->role == ROLE_NONE && table->kind != TABLE_NONE)
		return;
	if (is_time(column) || column->role == ROLE_NONE) {
		struct moment moment = table_moment(table, column);

		evidence->forms[moment.form]++;
		value = moment.seconds[0];
	} else {
		value = table_value(table, column);
	}
	if (isnan(value))
		return;
	evidence->falls += evidence->readable && value < evidence->last;
	evidence->lowest = evidence->readable ? fmin(evidence->lowest, value) : value;
	evidence->highest = evidence->readable ? fmax(evidence->highest, value) : value;
	evidence->last = value;
	evidence->readable++;
	evidence->plausible += plausible_celsius(value);
	evidence->sum += value;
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

enum moment_form usual_form(const struct evidence *evidence)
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

int evidence_gather(struct evidence *evidence, struct table *table, struct wants *wants)
{
	return find_notation(table, wants) ?: gather(table, evidence);
}
