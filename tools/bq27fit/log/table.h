/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The table in a file: where it starts, what its columns hold, and its rows. */
#ifndef BQ27FIT_TABLE_H
#define BQ27FIT_TABLE_H

#include "column.h"
#include "lines.h"
#include "moment.h"

#define MAX_COUNTERS 6

/* What the user says where a file does not. All zeros says nothing. */
struct table_options {
	const char *encoding;
	char decimal_mark;
	const char *columns[ROLES];	/* a name, a number from 1, or "none" */
	const struct unit *units[ROLES];
	int discharge_sign;
	double voltage_divider;
};

/* In order of preference, should a file hold several tables. */
enum table_kind {
	TABLE_NONE,
	TABLE_POINTS,	/* current and capacity: one discharge a row */
	TABLE_CURVE,	/* voltage against state of charge */
	TABLE_LOG,	/* time, voltage and current */
};

struct table {
	const char *path;
	const struct table_options *options;
	struct lines *lines;
	struct row *row;
	unsigned int line;		/* where @row starts */

	enum table_kind kind;
	char separator;
	char decimal_mark;		/* 0: no number has shown it */
	unsigned int header_line;	/* 0: there is no header */
	unsigned int data_line;
	struct column *columns;
	size_t width;

	const struct column *used[ROLES];
	const struct column *date;	/* the day, when the time is only a clock's */
	const struct column *counters[MAX_COUNTERS];
	size_t counter_count;

	/* If set, hears of each row that a pass over the samples drops or repairs. */
	void (*dropped)(void *context, unsigned int line);
	void *dropped_context;
};

/* Functions that return int give -1 after a message. */
int table_open(struct table *table, const char *path, const struct table_options *options);
void table_close(struct table *table);

/* Goes to the first row of data. @task is as for lines_rewind(). */
int table_rewind(struct table *table, const char *task);

/* Reads the next row that is neither blank nor a repeated header: 1, or 0 at the end. */
int table_next(struct table *table);

/* The cell of the present row in the program's units; NAN if it is no number or @column NULL. */
double table_value(const struct table *table, const struct column *column);
struct moment table_moment(const struct table *table, const struct column *column);

/* Whether the present row sums up the others, or has more cells than the header. */
bool table_row_is_summary(const struct table *table);
bool table_row_is_too_wide(const struct table *table);

/* Says why the cell of @column in the present row is no value. */
void table_explain(const struct table *table, const struct column *column, char *text, size_t size);

static inline bool plausible_celsius(double celsius)
{
	return celsius > -80 && celsius < 150;
}

/* The two halves of table_open(), in header.c and choose.c. */
int table_find_header(struct table *table);
int table_choose_columns(struct table *table);

#endif
