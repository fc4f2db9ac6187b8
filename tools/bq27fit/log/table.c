// SPDX-License-Identifier: GPL-2.0-or-later
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "tools/bq27fit/base/say.h"
#include "tools/bq27fit/base/words.h"
#include "sheets.h"

int table_open(struct table *table, const char *path, const struct table_options *options)
{
	struct bytes *bytes = bytes_open(path, NULL);

	*table = (struct table){ .path = path, .options = options, .row = row_new() };
	if (bytes && bytes_are_zip(bytes))
		bytes = sheets_as_text(table, bytes);
	else if (bytes && options->sheet_count)
		say_at(MSG_NOTE, path, 0, "this is no workbook, so --sheet does not concern it");
	if (bytes)
		table->lines = lines_open(path, bytes, table->sheets ? NULL : options->encoding);
	if (table->lines && !table_find_header(table) && !table_choose_columns(table))
		return 0;
	table_close(table);
	return -1;
}

void table_close(struct table *table)
{
	lines_close(table->lines);
	row_free(table->row);
	free(table->columns);
	free(table->labels);
	while (table->sheet_count)
		free(table->sheets[--table->sheet_count].name);
	free(table->sheets);
	*table = (struct table){};
}

int table_rewind(struct table *table, const char *task)
{
	const char *text;
	size_t length;
	int ret = 1;

	lines_rewind(table->lines, task);
	row_reset(table->row, table->separator);
	table->outer.cycle = NAN;
	table->outer.status = DIRECTION_UNKNOWN;
	table->other_lines = 0;
	while (ret > 0 && lines_number(table->lines) + 1 < table->data_line)
		ret = lines_next(table->lines, &text, &length);
	return ret < 0 ? -1 : 0;
}

static bool is_rule_text(const char *text)
{
	return !text[strspn(text, "-=:+` ")];
}

static void note_other_line(struct table *table, unsigned int line)
{
	if (!table->other_lines++)
		table->first_other_line = line;
}

static int next_labelled_row(struct table *table)
{
	const char *text;
	size_t length;
	int ret;

	while ((ret = lines_next(table->lines, &text, &length)) > 0) {
		const char *prompt = strstr(text, "->");

		if (table->row->complete)
			table->line = lines_number(table->lines);
		if (labels_feed(table->labels, table->row, text)) {
			if (table->row->complete)
				break;
		} else if (!is_rule_text(prompt ? prompt + 2 : text)) {
			note_other_line(table, lines_number(table->lines));
		}
	}
	return ret;
}

static int next_row(struct table *table)
{
	const char *text;
	size_t length;
	int ret;

	table->line = lines_number(table->lines) + 1;
	do {
		ret = lines_next(table->lines, &text, &length);
		if (ret > 0 && row_feed(table->row, text, length))
			return 1;
	} while (ret > 0 && table->row->bytes <= LINE_MAX_BYTES);

	if (ret < 0 || table->row->complete)
		return ret;
	return fail_at(table->path, table->line, "a quotation mark opens here and %s",
		       ret ? "does not close within the limit of 1 MB" : "never closes");
}

static bool is_rule(const struct row *row)
{
	for (size_t i = 0; i < row->filled; i++)
		if (!is_rule_text(row->cells[i]))
			return false;
	return true;
}

static bool holds_no_data(const struct table *table)
{
	const struct row *row = table->row;

	if (is_rule(row))
		return true;
	for (size_t i = 0; i < table->width; i++)
		if (strcmp(row_cell(row, i), table->columns[i].name))
			return false;
	return true;
}

/* Takes what a row of an outer level says of the samples below it. */
static bool take_outer_row(struct table *table)
{
	const struct row *row = table->row;
	size_t level = row_indent(row);
	double cycle;

	if (level >= table->indent)
		return false;
	note_other_line(table, table->line);
	if (!level && table->indent > 1 && value_parse(row->cells[0], '.', &cycle))
		table->outer.cycle = cycle;
	table->outer.status = DIRECTION_UNKNOWN;
	for (size_t i = 0; i < row->filled && !table->outer.status; i++)
		table->outer.status = status_direction(row->cells[i]);
	return true;
}

int table_next(struct table *table)
{
	int ret;

	if (table->labels)
		return next_labelled_row(table);
	do {
		ret = next_row(table);
	} while (ret > 0 && (holds_no_data(table) || take_outer_row(table)));
	return ret;
}

static char mark_of(const struct table *table)
{
	return table->decimal_mark ? table->decimal_mark : '.';
}

static bool is_ambiguous(const struct table *table, const char *text)
{
	return !table->decimal_mark && strchr(text, ',') && value_decimal_mark(text) == '?';
}

double table_value(const struct table *table, const struct column *column)
{
	const char *text = column ? row_cell(table->row, column->index) : "";
	const struct unit *unit;
	const char *rest;
	double value;

	rest = value_parse(text, mark_of(table), &value);
	if (!rest || is_ambiguous(table, text))
		return NAN;
	unit = *rest ? unit_find(rest, roles[column->role].quantity) : column->unit;
	if (unit && column->overruled)
		unit = column->unit;
	if (unit)
		return unit_apply(unit, value);
	return *rest ? NAN : value;
}

struct moment table_moment(const struct table *table, const struct column *column)
{
	const char *text = column ? row_cell(table->row, column->index) : "";

	if (!*text || is_ambiguous(table, text))
		return (struct moment){ MOMENT_UNREADABLE, { NAN, NAN } };
	return moment_parse(text, column->unit, mark_of(table), column->dates);
}

bool table_row_is_summary(const struct table *table)
{
	for (size_t i = 0; i < table->row->filled; i++) {
		const char *text = table->row->cells[i];

		if (*text >= 'a')
			return is_one_of(text, "total totals total: sum summe average mean");
		if (*text)
			break;
	}
	return false;
}

bool table_row_is_too_wide(const struct table *table)
{
	return table->row->filled > table->width;
}

void table_explain(const struct table *table, const struct column *column, char *text, size_t size)
{
	const char *cell = row_cell(table->row, column->index);
	const char *name = roles[column->role].name;
	char mark = value_decimal_mark(cell);

	if (!*cell)
		snprintf(text, size, "the %s is missing", name);
	else if (is_ambiguous(table, cell))
		snprintf(text, size, "the %s '%s' can be read two ways; give --decimal-mark",
			 name, cell);
	else if (mark && mark != '?' && mark != mark_of(table))
		snprintf(text, size, "the %s '%s' does not have the file's decimal mark '%c'",
			 name, cell, mark_of(table));
	else
		snprintf(text, size, "'%s' is no %s", cell, name);
}
