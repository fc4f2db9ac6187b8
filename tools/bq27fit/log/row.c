// SPDX-License-Identifier: GPL-2.0-or-later
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "tools/bq27fit/base/memory.h"
#include "tools/bq27fit/base/utf8.h"
#include "row.h"

static const char *ascii_for(unsigned int code)
{
	switch (code) {
	case 0xa0: case 0x2007: case 0x2009: case 0x202f: case 0x3000:
		return " ";
	case 0x2010 ... 0x2013: case 0x2212:
		return "-";
	case 0xb0: case 0xba: case 0x2da: case 0x200b: case 0xfeff:
		return "";
	case 0xb5: case 0x39c: case 0x3bc:
		return "u";
	case 0xb7: case 0x22c5:
		return ".";
	case 0xc9: case 0xe9:
		return "e";
	case 0x300 ... 0x36f:
		return "";
	case 0x2019:
		return "'";
	case 0x2103:
		return "c";
	case 0x2109:
		return "f";
	case 0xfffd:
		return "?";
	default:
		return NULL;
	}
}

/* Folds the character at @text into @out, which has room for four bytes. */
static size_t fold_wide(const char *text, size_t left, char **out)
{
	char bytes[5] = "";
	const char *ascii;
	unsigned int code;
	size_t length;

	memcpy(bytes, text, left < 4 ? left : 4);
	length = utf8_decode(bytes, &code);
	if (!length)
		code = (unsigned char)*text;
	ascii = ascii_for(code);
	if (ascii)
		*out = mempcpy(*out, ascii, strlen(ascii));
	else if (code >= 0xff01 && code <= 0xff5e)
		*(*out)++ = tolower(code - 0xff01 + '!');
	else if (length)
		*out = mempcpy(*out, text, length);
	else
		*(*out)++ = '?';
	return length ? length : 1;
}

void cell_fold(char cell[CELL_SIZE], const char *text, size_t length)
{
	char *out = cell;
	size_t at = 0;

	while (at < length && out < cell + CELL_SIZE - 6) {
		unsigned char c = text[at];

		if (c >= 0x80) {
			at += fold_wide(text + at, length - at, &out);
		} else if (c == '\033') {
			/* A terminal's colour code ends in a letter. */
			while (at < length && !isalpha((unsigned char)text[at++]))
				;
		} else {
			*out++ = c < ' ' ? ' ' : c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
			at++;
		}
		if (out == cell + 1 && *cell == ' ')
			out--;
	}
	if (at < length)
		*out++ = '~';
	while (out > cell && out[-1] == ' ')
		out--;
	*out = '\0';
}

static void add_cell(void *text, size_t length, void *data)
{
	struct row *row = data;

	if (row->count == ROW_MAX_CELLS)
		return;
	cell_fold(row->cells[row->count], text, length);
	if (*row->cells[row->count++])
		row->filled = row->count;
}

static void end_row(int terminator, void *data)
{
	struct row *row = data;

	(void)terminator;
	row->complete = true;
}

/* A unit in brackets stays with the name before it, and a clock time with its date. */
static bool belongs_to_previous(const char *previous, const char *word)
{
	size_t digits = strspn(word, "0123456789");

	if (*word == '(' || *word == '[')
		return !isdigit((unsigned char)*previous) && !strchr("([-", *previous);
	return digits && word[digits] == ':' && isdigit((unsigned char)*previous) &&
	       strchr("-/", previous[strspn(previous, "0123456789")]);
}

static void split_at_blanks(struct row *row, const char *line)
{
	for (line += strspn(line, " \t#"); *line; line += strspn(line, " \t")) {
		const char *end = line + strcspn(line, " \t");
		const char *next = end + strspn(end, " \t");

		if (*next && belongs_to_previous(line, next))
			end = next + strcspn(next, " \t");
		add_cell((void *)line, end - line, row);
		line = end;
	}
	row->complete = true;
}

bool row_feed(struct row *row, const char *line, size_t length)
{
	if (row->complete) {
		row->complete = false;
		row->bytes = 0;
		row->count = 0;
		row->filled = 0;
	}
	row->bytes += length + 1;
	if (row->separator == ' ') {
		split_at_blanks(row, line);
	} else {
		csv_parse(&row->parser, line, length, add_cell, end_row, row);
		csv_parse(&row->parser, "\n", 1, add_cell, end_row, row);
	}
	return row->complete;
}

const char *row_cell(const struct row *row, size_t index)
{
	return index < row->count ? row->cells[index] : "";
}

size_t row_indent(const struct row *row)
{
	size_t count = 0;

	while (count < row->filled && !*row->cells[count])
		count++;
	return count;
}

void row_reset(struct row *row, char separator)
{
	csv_fini(&row->parser, NULL, NULL, NULL);
	csv_set_delim(&row->parser, separator);
	row->separator = separator;
	row->complete = true;
}

struct row *row_new(void)
{
	struct row *row = xcalloc(1, sizeof(*row));

	csv_init(&row->parser, CSV_REPALL_NL);
	csv_set_blk_size(&row->parser, 65536);
	return row;
}

void row_free(struct row *row)
{
	if (row)
		csv_free(&row->parser);
	free(row);
}
