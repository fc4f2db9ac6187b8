// SPDX-License-Identifier: GPL-2.0-or-later
/* A sheet's cells as text, spelt so that the readers of text can take each only one way. */
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "tools/bq27fit/base/say.h"
#include "styles.h"
#include "texts.h"
#include "workbook.h"

#define MAX_ROWS 10000000
/* A table reads no more. */
#define MAX_COLUMNS 1024
#define MS_PER_DAY 86400000LL
#define DAYS_1900_TO_1970 25569
#define DAYS_1900_TO_1904 1462
#define LAST_DAY 2958465
/* A "date" of fewer days than this is a length of time. */
#define FIRST_REAL_DAY 3000

struct writer {
	struct workbook *book;
	const char *sheet;
	FILE *out;
	long first_row, last_row;
	long row, lines;
	long column, tabs, filled;
	bool shared, number;
	unsigned int shows;
	struct cell_text text;
	int ret;
};

static void spell_time(struct writer *writer, double days)
{
	struct cell_text *text = &writer->text;
	long long ms = llround(days * MS_PER_DAY), hours = ms / 3600000;
	int length = 0;

	if (days >= FIRST_REAL_DAY) {
		time_t seconds = (ms / MS_PER_DAY - DAYS_1900_TO_1970 +
				  (writer->book->from_1904 ? DAYS_1900_TO_1904 : 0)) * 86400;
		struct tm day = {};

		gmtime_r(&seconds, &day);
		length = strftime(text->s, sizeof(text->s), "%F ", &day);
		hours %= 24;
	}
	if (!length || writer->shows & SHOWS_CLOCK || ms % MS_PER_DAY)
		length += sprintf(text->s + length, "%02lld:%02lld:%02lld.%03lld", hours,
				  ms / 60000 % 60, ms / 1000 % 60, ms % 1000);
	text->length = length;
}

static void spell_number(struct writer *writer)
{
	struct cell_text *text = &writer->text;
	const char *point = strchr(text->s, '.');
	double value = writer->shows ? strtod(text->s, NULL) : 0;

	if (writer->shows == SHOWS_PERCENT)
		text->length = sprintf(text->s, "%.10e%%", 100 * value);
	else if (writer->shows && value >= 0 && value <= LAST_DAY)
		spell_time(writer, value);
	/* 3.917 might be thousands, and 3.9170 cannot. */
	else if (point && point + 4 == text->s + text->length && !strpbrk(point, "eE"))
		text->s[text->length++] = '0';
}

static bool write_cell(struct writer *writer)
{
	struct cell_text *text = &writer->text;

	if (!text->length || writer->row < writer->first_row || writer->column > MAX_COLUMNS)
		return true;
	if (writer->column <= writer->filled ||
	    (writer->shared &&
	     !strings_get(writer->book->strings, strtoul(text->s, NULL, 10), text))) {
		writer->ret = fail_at(writer->book->path, writer->row,
				      "the workbook is damaged: a cell of sheet '%s' is out of order, or its text is missing",
				      writer->sheet);
		return false;
	}
	if (writer->number)
		spell_number(writer);
	writer->book->written += writer->column - writer->tabs + text->length;
	for (; writer->tabs + 1 < writer->column; writer->tabs++)
		putc_unlocked('\t', writer->out);
	fwrite_unlocked(text->s, 1, text->length, writer->out);
	writer->filled = writer->column;
	return true;
}

static bool start_row(struct writer *writer, const char *reference)
{
	long row = *reference ? strtol(reference, NULL, 10) : writer->row + 1;

	if (writer->last_row && row > writer->last_row)
		return false;
	if (row <= writer->row || row > MAX_ROWS) {
		writer->ret = fail_at(writer->book->path, 0,
				      "row %ld of sheet '%s' is out of order, or beyond the limit of %d",
				      row, writer->sheet, MAX_ROWS);
		return false;
	}
	writer->book->written += row - writer->row;
	writer->row = row;
	writer->column = 0;
	writer->tabs = 0;
	writer->filled = 0;
	for (; writer->lines + 1 < row; writer->lines++)
		putc_unlocked('\n', writer->out);
	return true;
}

static void start_cell(struct writer *writer, const char **attributes)
{
	const char *reference = attribute(attributes, "r"), *type = attribute(attributes, "t");
	long column = 0;

	for (; *reference >= 'A' && *reference <= 'Z' && column <= MAX_COLUMNS; reference++)
		column = 26 * column + *reference - 'A' + 1;
	writer->column = column ?: writer->column + 1;
	writer->shared = !strcmp(type, "s");
	writer->number = !*type || *type == 'n';
	writer->shows = style_shows(writer->book->styles,
				    strtoul(attribute(attributes, "s"), NULL, 10));
	writer->text.length = 0;
}

static bool on_start(void *context, const char *name, const char **attributes)
{
	struct writer *writer = context;

	if (!strcmp(name, "row"))
		return start_row(writer, attribute(attributes, "r"));
	if (!strcmp(name, "c"))
		start_cell(writer, attributes);
	else
		cell_text_enter(&writer->text, name, true);
	return true;
}

static bool on_end(void *context, const char *name)
{
	struct writer *writer = context;

	if (writer->book->written > WORKBOOK_MAX_BYTES) {
		writer->ret = fail_at(writer->book->path, 0,
				      "the cells hold more than the limit of %lld MB of text",
				      WORKBOOK_MAX_BYTES / 1000000);
		return false;
	}
	if (!strcmp(name, "c"))
		return write_cell(writer);
	cell_text_enter(&writer->text, name, false);
	return true;
}

static void on_text(void *context, const char *text, size_t length)
{
	struct writer *writer = context;

	cell_text_add(&writer->text, text, length);
}

long workbook_write(struct workbook *book, size_t sheet, long first_row, long last_row, FILE *out)
{
	static const struct part_reader reader = { on_start, on_end, on_text };
	struct writer writer = {
		.book = book,
		.sheet = book->sheets[sheet].name,
		.out = out,
		.first_row = first_row,
		.last_row = last_row,
	};

	if (package_read(book->package, book->sheets[sheet].part, &reader, &writer) || writer.ret)
		return -1;
	if (writer.row)
		fputc('\n', out);
	return writer.row;
}
