// SPDX-License-Identifier: GPL-2.0-or-later
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "tools/bq27fit/base/memory.h"
#include "tools/bq27fit/base/say.h"
#include "tools/bq27fit/workbook/workbook.h"
#include "sheets.h"

/* Enough to show a header under the preamble of any tester */
#define HEAD_ROWS 300

/* What the top of a sheet shows */
struct look {
	enum table_kind kind;
	unsigned int data_line;
	char *names;		/* of the columns, joined */
	size_t width;		/* of its first row */
	bool bare;		/* which is already numbers */
};

struct plan {
	struct workbook *book;
	struct table *table;
	struct look looks[WORKBOOK_MAX_SHEETS];
	size_t chosen[WORKBOOK_MAX_SHEETS];
	size_t count;
};

static FILE *scratch_file(const char *path)
{
	FILE *file = tmpfile();

	if (!file)
		say_at(MSG_ERROR, path, 0, "cannot make a temporary copy: %s", strerror(errno));
	return file;
}

static struct bytes *reopen(const char *path, FILE *text)
{
	if (!fflush(text) && !ferror(text) && !fseek(text, 0, SEEK_SET))
		return bytes_open(path, text);
	say_at(MSG_ERROR, path, 0, "no room for a temporary copy of the sheets");
	fclose(text);
	return NULL;
}

static void look_at_first_row(struct look *look, struct table *probe)
{
	size_t length, numbers = 0;
	const char *text;
	double value;

	row_reset(probe->row, '\t');
	if (lines_next(probe->lines, &text, &length) > 0 && row_feed(probe->row, text, length)) {
		look->width = probe->row->filled;
		for (size_t i = 0; i < look->width; i++)
			numbers += !!value_parse(probe->row->cells[i], '.', &value);
		look->bare = numbers > 1 && 2 * numbers > look->width;
	}
	lines_rewind(probe->lines, NULL);
}

static int look_at(struct plan *plan, size_t sheet)
{
	struct table probe = { .path = plan->table->path, .options = plan->table->options };
	struct look *look = &plan->looks[sheet];
	FILE *text = scratch_file(probe.path), *messages;
	struct bytes *bytes;

	if (!text)
		return -1;
	if (workbook_write(plan->book, sheet, 1, HEAD_ROWS, text) < 0) {
		fclose(text);
		return -1;
	}
	bytes = reopen(probe.path, text);
	if (!bytes)
		return -1;

	messages = msg_redirect(NULL);
	probe.row = row_new();
	probe.lines = lines_open(probe.path, bytes, NULL);
	if (probe.lines)
		look_at_first_row(look, &probe);
	if (probe.lines && !table_find_header(&probe)) {
		char *end = xcalloc(probe.width + 1, CELL_SIZE);

		look->kind = probe.kind;
		look->data_line = probe.data_line;
		look->names = end;
		for (size_t i = 0; i < probe.width; i++)
			end += sprintf(end, "%s\t", probe.columns[i].name);
		look->width = look->bare ? look->width : probe.width;
	}
	table_close(&probe);
	msg_redirect(messages);
	return 0;
}

static bool same_columns(const struct look *a, const struct look *b)
{
	return a->kind && a->kind == b->kind && !strcmp(a->names, b->names);
}

/* A tester's summary of each cycle has the columns of a log too, but is far smaller. */
static void choose_sheets(struct plan *plan)
{
	const struct workbook *book = plan->book;
	const struct look *looks = plan->looks;
	size_t best = 0;

	for (size_t i = 1; i < book->count; i++)
		if (looks[i].kind > looks[best].kind ||
		    (looks[i].kind == looks[best].kind &&
		     book->sheets[i].bytes > book->sheets[best].bytes))
			best = i;
	for (size_t i = 0; i < book->count; i++) {
		bool follows = plan->count && plan->chosen[plan->count - 1] == i - 1;

		if (i == best ||
		    (looks[best].kind == TABLE_LOG &&
		     (same_columns(&looks[i], &looks[best]) ||
		      (follows && looks[i].bare && looks[i].width == looks[best].width))))
			plan->chosen[plan->count++] = i;
		else if (looks[i].kind && looks[i].kind == looks[best].kind)
			say_at(MSG_WARNING, plan->table->path, 0,
			       "sheet '%s' is read, not '%s'; --sheet NAME chooses",
			       book->sheets[best].name, book->sheets[i].name);
	}
}

static int find_sheet(const struct plan *plan, const char *wanted)
{
	const struct workbook *book = plan->book;
	char names[600] = "", *end;
	size_t length = 0, number = strtoul(wanted, &end, 10);

	for (size_t i = 0; i < book->count; i++) {
		if (!strcasecmp(book->sheets[i].name, wanted))
			return i;
		if (length < sizeof(names) - sizeof(book->sheets->name) - 8)
			length += sprintf(names + length, "%s'%s'", i ? ", " : "",
					  book->sheets[i].name);
	}
	if (!*end && number && number <= book->count)
		return number - 1;
	return fail_at(plan->table->path, 0, "there is no sheet '%s' among %s", wanted, names);
}

static int make_plan(struct plan *plan)
{
	const struct table_options *options = plan->table->options;
	const struct look *first;

	for (size_t i = 0; !options->sheet_count && i < plan->book->count; i++)
		if (look_at(plan, i))
			return -1;
	if (!options->sheet_count)
		choose_sheets(plan);

	for (size_t i = 0; i < options->sheet_count; i++) {
		int sheet = find_sheet(plan, options->sheets[i]);

		if (sheet < 0 || (!plan->looks[sheet].names && look_at(plan, sheet)))
			return -1;
		plan->chosen[plan->count++] = sheet;
		first = &plan->looks[*plan->chosen];
		if (i && !same_columns(first, &plan->looks[sheet]) &&
		    !(plan->looks[sheet].bare && plan->looks[sheet].width == first->width))
			return fail_at(plan->table->path, 0,
				       "sheets '%s' and '%s' have different columns, and cannot be joined",
				       options->sheets[0], options->sheets[i]);
	}
	return 0;
}

static int write_sheets(struct plan *plan, FILE *text)
{
	struct table *table = plan->table;
	unsigned int lines = 0;

	table->sheets = xcalloc(plan->count, sizeof(*table->sheets));
	for (size_t i = 0; i < plan->count; i++) {
		const struct look *look = &plan->looks[plan->chosen[i]];
		struct sheet_place *place = &table->sheets[table->sheet_count++];
		long rows = workbook_write(plan->book, plan->chosen[i],
					   i && !look->bare ? look->data_line : 1, 0, text);

		if (rows < 0)
			return -1;
		place->name = xstrdup(plan->book->sheets[plan->chosen[i]].name);
		place->number = plan->chosen[i] + 1;
		place->first_line = lines + 1;
		lines += rows;
		if (i)
			say_at(MSG_NOTE, table->path, place->first_line,
			       "sheet '%s' is joined to '%s', and its rows are counted on from here",
			       place->name, place[-1].name);
	}
	return lines ? 0 : fail_at(table->path, 0, "sheet '%s' is empty", table->sheets->name);
}

struct bytes *sheets_as_text(struct table *table, struct bytes *workbook)
{
	struct plan *plan = xcalloc(1, sizeof(*plan));
	FILE *file = bytes_file(workbook, WORKBOOK_MAX_BYTES), *text = NULL;
	struct bytes *bytes = NULL;

	plan->table = table;
	plan->book = file ? workbook_open(table->path, file) : NULL;
	if (plan->book && !make_plan(plan))
		text = scratch_file(table->path);
	if (text && write_sheets(plan, text))
		fclose(text);
	else if (text)
		bytes = reopen(table->path, text);

	for (size_t i = 0; i < WORKBOOK_MAX_SHEETS; i++)
		free(plan->looks[i].names);
	workbook_close(plan->book);
	bytes_close(workbook);
	free(plan);
	return bytes;
}
