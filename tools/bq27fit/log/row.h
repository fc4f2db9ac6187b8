/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Splitting lines into cells. */
#ifndef BQ27FIT_ROW_H
#define BQ27FIT_ROW_H

#include <csv.h>
#include <stdbool.h>
#include <stddef.h>

#define ROW_MAX_CELLS 1024
/* No name or value that matters is longer. */
#define CELL_SIZE 96

struct row {
	struct csv_parser parser;
	char separator;		/* ' ' stands for any run of blanks */
	bool complete;
	size_t bytes;
	size_t count;
	size_t filled;		/* up to the last cell that is not empty */
	char cells[ROW_MAX_CELLS][CELL_SIZE];
};

struct row *row_new(void);
void row_free(struct row *row);

/* Forgets any unfinished row. */
void row_reset(struct row *row, char separator);

/* Returns true when the row is complete, false when a quoted cell goes on in the next line. */
bool row_feed(struct row *row, const char *line, size_t length);

/* The cell as cell_fold() leaves it; "" past the end of the row. */
const char *row_cell(const struct row *row, size_t index);

/* How many empty cells the row starts with. */
size_t row_indent(const struct row *row);

/*
 * Copies text as trimmed, lower-case UTF-8, with ASCII for the typographic and
 * full-width forms of digits, signs, spaces and units. Other bytes are read as
 * Latin-1. Text that does not fit ends in '~'.
 */
void cell_fold(char cell[CELL_SIZE], const char *text, size_t length);

#endif
