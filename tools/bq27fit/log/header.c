// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Finding the header under a preamble: it is the line that, split at some
 * separator, names the columns of a table and has rows of numbers below it.
 */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "tools/bq27fit/base/memory.h"
#include "tools/bq27fit/base/say.h"
#include "tools/bq27fit/base/utf8.h"
#include "table.h"

#define HEAD_MAX_LINES 5000
#define HEAD_MAX_BYTES 2000000
/* With this many rows below it, a header is not a summary in the preamble. */
#define CONVINCING_ROWS 20
#define MAX_OTHER_LINES 4
#define MAX_LINES_A_ROW 32
#define SEPARATORS "\t;,| "

struct head {
	char *lines[HEAD_MAX_LINES];
	size_t count;
	bool whole;		/* the file ends here */
	bool nameless;		/* no line names anything, so any row of numbers will do */
	bool legacy;		/* it has bytes that are not UTF-8 */
};

struct candidate {
	char separator;
	size_t line;		/* counted from 0, as is @data_line */
	size_t data_line;
	bool headless;
	size_t indent;		/* under the headers of outer levels; else 0 */
	enum table_kind kind;
	bool has[ROLES];
	int known;
	int with_unit;
	size_t rows;
	size_t width;
	struct column columns[ROW_MAX_CELLS];
};

static int load_head(struct table *table, struct head *head)
{
	size_t bytes = 0, length;
	const char *text;

	while (head->count < HEAD_MAX_LINES && bytes < HEAD_MAX_BYTES) {
		int ret = lines_next(table->lines, &text, &length);
		char *valid;

		head->whole = !ret;
		if (ret <= 0)
			return ret;
		head->lines[head->count++] = xstrdup(text);
		bytes += length;
		valid = valid_utf8(text, true);
		head->legacy |= !!strcmp(valid, text);
		free(valid);
	}
	return 0;
}

/* Splits the row that starts at line *@at, and moves *@at past it. */
static bool split(struct row *row, char separator, const struct head *head, size_t *at)
{
	row_reset(row, separator);
	for (int i = 0; i < MAX_LINES_A_ROW && *at < head->count; i++) {
		const char *line = head->lines[(*at)++];

		if (row_feed(row, line, strlen(line)))
			return true;
	}
	return false;
}

static bool starts_as_number(const char *text)
{
	return isdigit((unsigned char)text[strspn(text, "+-(.,")]);
}

static size_t count_numbers(const struct row *row)
{
	size_t count = 0;

	for (size_t i = 0; i < row->filled; i++)
		count += starts_as_number(row->cells[i]);
	return count;
}

static bool is_row_of_units(const struct row *row)
{
	size_t units = 0;

	for (size_t i = 0; i < row->filled; i++)
		units += !!unit_find(row->cells[i], QUANTITY_NONE);
	return units > count_numbers(row);
}

static bool is_named(const struct column *column, const char *wanted)
{
	char folded[CELL_SIZE];
	size_t length;

	if (*wanted && !wanted[strspn(wanted, "0123456789")])
		return strtoul(wanted, NULL, 10) == column->index + 1;
	cell_fold(folded, wanted, strlen(wanted));
	length = strlen(folded);
	if (!length || strncmp(column->name, folded, length))
		return false;
	/* The unit may be left off. */
	return strchr("([/", column->name[length + strspn(column->name + length, " ")]);
}

static void apply_options(struct column *column, const struct table_options *options)
{
	if (column->role != ROLE_NONE && options->columns[column->role])
		column_assign(column, ROLE_NONE, 0);
	for (enum role role = 0; role < ROLES; role++)
		if (options->columns[role] && is_named(column, options->columns[role]))
			column_assign(column, role, RANK_NAMED);
	if (column->role == ROLE_CURRENT && column->rank == RANK_UNLIKELY && options->current_ma)
		column_assign(column, ROLE_NONE, 0);
}

static void classify(struct candidate *candidate, const struct table_options *options)
{
	const bool *has = candidate->has;

	memset(candidate->has, 0, sizeof(candidate->has));
	candidate->known = 0;
	candidate->with_unit = 0;
	for (size_t i = 0; i < candidate->width; i++) {
		struct column *column = &candidate->columns[i];

		apply_options(column, options);
		if (column->role != ROLE_NONE && !has[column->role]) {
			candidate->has[column->role] = true;
			candidate->known++;
			candidate->with_unit += !!column->unit;
		}
	}
	if (has[ROLE_VOLTAGE] && (has[ROLE_CURRENT] || options->current_ma) &&
	    (has[ROLE_TIME] || has[ROLE_STEP_TIME]))
		candidate->kind = TABLE_LOG;
	else if (has[ROLE_VOLTAGE] && has[ROLE_RSOC])
		candidate->kind = TABLE_CURVE;
	else if (has[ROLE_CURRENT] && has[ROLE_CAPACITY] && !has[ROLE_VOLTAGE])
		candidate->kind = TABLE_POINTS;
	else
		candidate->kind = TABLE_NONE;
}

static void count_rows(struct candidate *candidate, struct row *row, const struct head *head)
{
	size_t at = candidate->data_line;
	int others = 0;

	while (candidate->rows < CONVINCING_ROWS && others < MAX_OTHER_LINES &&
	       split(row, candidate->separator, head, &at)) {
		int numbers = 0;

		if (row_indent(row) < candidate->indent)
			continue;
		for (size_t i = 0; i < candidate->width; i++)
			numbers += candidate->columns[i].role != ROLE_NONE &&
				   starts_as_number(row_cell(row, i));
		if (numbers >= 2) {
			candidate->rows++;
			continue;
		}
		if (row->filled && !count_numbers(row) && candidate->rows)
			break;
		others += !!row->filled;
	}
}

/* Neware heads its cycles, steps and samples with a row each, each one cell further in. */
static size_t find_indent(const struct candidate *candidate, struct row *row,
			  const struct head *head)
{
	size_t indent = 0, at = candidate->line - 1;

	while (indent < candidate->width && !*candidate->columns[indent].name)
		indent++;
	if (!indent || candidate->headless || !candidate->line ||
	    !split(row, candidate->separator, head, &at) || row->filled < indent + 2 ||
	    count_numbers(row) || row_indent(row) >= indent)
		return 0;
	/* An unnamed column of row numbers is no level. */
	at = candidate->data_line;
	for (int i = 0; i < CONVINCING_ROWS && split(row, candidate->separator, head, &at); i++)
		if (row_indent(row) == indent && count_numbers(row) > 1)
			return indent;
	return 0;
}

static void examine(struct candidate *candidate, struct table *table, const struct head *head)
{
	size_t at = candidate->line;
	struct row *row = table->row;
	bool units;

	candidate->width = 0;
	candidate->rows = 0;
	candidate->known = 0;
	candidate->indent = 0;
	candidate->kind = TABLE_NONE;
	if (!split(row, candidate->separator, head, &at) || row->filled < 2)
		return;

	table->wide |= row->count == ROW_MAX_CELLS;
	candidate->headless = 2 * count_numbers(row) > row->filled;
	if (candidate->headless && !head->nameless && !table->options->columns[ROLE_CURRENT] &&
	    !(table->options->current_ma && table->options->columns[ROLE_VOLTAGE]))
		return;
	candidate->data_line = candidate->headless ? candidate->line : at;
	candidate->width = row->count;
	for (size_t i = 0; i < row->count; i++)
		strcpy(candidate->columns[i].name, candidate->headless ? "" : row->cells[i]);

	units = !candidate->headless && split(row, candidate->separator, head, &at) &&
		is_row_of_units(row);
	if (units)
		candidate->data_line = at;
	for (size_t i = 0; i < candidate->width; i++) {
		char name[CELL_SIZE];

		strcpy(name, candidate->columns[i].name);
		column_recognise(&candidate->columns[i], i, name, units ? row_cell(row, i) : "");
	}
	classify(candidate, table->options);
	candidate->indent = find_indent(candidate, row, head);
	count_rows(candidate, row, head);
}

static bool has_same_names(const struct candidate *a, const struct candidate *b)
{
	for (size_t i = 0; i < a->width && i < b->width; i++)
		if (strcmp(a->columns[i].name, b->columns[i].name))
			return false;
	return a->width == b->width && a->separator == b->separator;
}

static bool is_better(const struct candidate *a, const struct candidate *b)
{
	if (!a->kind != !b->kind)
		return a->kind;
	if (!a->rows != !b->rows && (a->kind || (a->known && b->known)))
		return a->rows;
	if (a->kind == TABLE_LOG && a->indent != b->indent && a->line <= b->line + 2)
		return a->indent > b->indent;
	/* A header that is repeated on each page starts at its first. */
	if (a->kind && b->rows && has_same_names(a, b))
		return false;
	if (a->kind != b->kind)
		return a->kind > b->kind;
	if (!a->kind)
		return a->known > b->known;
	/* A preamble's last line may name the same things as the header below it. */
	if (a->rows == b->rows && a->line <= b->line + MAX_OTHER_LINES && !a->headless)
		return a->known >= b->known && a->with_unit > b->with_unit;
	return a->rows > b->rows;
}

static int explain_failure(const struct table *table, const struct head *head)
{
	char limit[80] = "";

	if (!head->whole)
		snprintf(limit, sizeof(limit), " within the first %d lines or %d MB",
			 HEAD_MAX_LINES, HEAD_MAX_BYTES / 1000000);
	return fail_at(table->path, 0,
		       "no header%s names a time, a voltage and a current; name or number them with --column ROLE=NAME%s%s",
		       limit, head->legacy ? NOT_UTF8 : "", table->wide ? TOO_WIDE : "");
}

static int adopt(struct table *table, const struct candidate *best)
{
	for (enum role role = 0; role < ROLES; role++) {
		const char *wanted = table->options->columns[role];

		if (wanted && !best->has[role] && strcmp(wanted, "none"))
			return fail_at(table->path, best->line + 1, "there is no column '%s'%s",
				       wanted, table->wide ? TOO_WIDE : "");
	}
	table->kind = best->kind;
	table->separator = best->separator;
	table->header_line = best->headless ? 0 : best->line + 1;
	table->data_line = best->data_line + 1;
	table->width = best->width;
	table->indent = best->indent;
	table->columns = xcalloc(best->width, sizeof(*table->columns));
	memcpy(table->columns, best->columns, best->width * sizeof(*table->columns));
	for (size_t i = 0; i < best->width; i++)
		if (best->columns[i].unit == &best->columns[i].scaled)
			table->columns[i].unit = &table->columns[i].scaled;
	return 0;
}

static bool examine_labels(struct candidate *candidate, struct table *table,
			   const struct head *head)
{
	struct labels *labels = xcalloc(1, sizeof(*labels));

	candidate->line = labels_learn(labels, head->lines, head->count);
	candidate->data_line = candidate->line;
	candidate->headless = false;
	candidate->indent = 0;
	candidate->separator = ' ';
	candidate->width = labels->count;
	for (size_t i = 0; i < labels->count; i++) {
		char name[CELL_SIZE];

		cell_fold(name, labels->names[i], strlen(labels->names[i]));
		column_recognise(&candidate->columns[i], i, name, labels->units[i]);
	}
	classify(candidate, table->options);
	if (candidate->has[ROLE_VOLTAGE] && candidate->known > 1)
		table->labels = labels;
	else
		free(labels);
	return table->labels;
}

/* The first of the first lines with which a few rows of plain numbers start */
static bool examine_numbers(struct candidate *candidate, struct table *table, struct head *head)
{
	head->nameless = true;
	for (size_t line = 0; line < head->count && line < CONVINCING_ROWS; line++) {
		for (const char *separator = SEPARATORS; *separator; separator++) {
			size_t at = line + 1;

			candidate->line = line;
			candidate->separator = *separator;
			examine(candidate, table, head);
			if (candidate->width && split(table->row, *separator, head, &at) &&
			    count_numbers(table->row) > 1 && table->row->count == candidate->width)
				return true;
		}
	}
	return false;
}

static int search(struct table *table, struct head *head, struct candidate pair[2])
{
	struct candidate *best = &pair[0], *next = &pair[1];

	for (size_t line = 0; line < head->count; line++) {
		for (const char *separator = SEPARATORS; *separator; separator++) {
			struct candidate *loser = best;

			if (!strchr(head->lines[line], *separator))
				continue;
			next->line = line;
			next->separator = *separator;
			examine(next, table, head);
			if (is_better(next, best)) {
				best = next;
				next = loser;
			}
		}
		if (best->kind == TABLE_LOG && best->rows == CONVINCING_ROWS &&
		    line >= best->line + MAX_OTHER_LINES)
			break;
	}
	table->legacy = head->legacy;
	if (!(best->kind && best->rows) && examine_labels(next, table, head))
		return adopt(table, next);
	if (best->kind || best->rows || (best->known > 1 && head->whole))
		return adopt(table, best);
	if (examine_numbers(next, table, head))
		return adopt(table, next);
	return explain_failure(table, head);
}

int table_find_header(struct table *table)
{
	struct candidate *pair = xcalloc(2, sizeof(*pair));
	struct head *head = xcalloc(1, sizeof(*head));
	int ret = load_head(table, head);

	if (!ret)
		ret = search(table, head, pair);
	while (head->count)
		free(head->lines[--head->count]);
	free(head);
	free(pair);
	return ret;
}
