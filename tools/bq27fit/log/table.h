/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The table in a file: where it starts, what its columns hold, and its rows. */
#ifndef BQ27FIT_TABLE_H
#define BQ27FIT_TABLE_H

#include "column.h"
#include "labels.h"
#include "lines.h"
#include "moment.h"

#define MAX_COUNTERS 6
#define MAX_NAMED_SHEETS 64

/* Endings for a message about a column that was not found */
#define NOT_UTF8 "; the file is not UTF-8, so try --encoding"
#define TOO_WIDE "; only the first 1024 columns are read"

/* What the user says where a file does not. All zeros says nothing. */
struct table_options {
	const char *encoding;
	char decimal_mark;
	const char *columns[ROLES];	/* a name, a number from 1, or "none" */
	const struct unit *units[ROLES];
	struct unit scaled_units[ROLES];	/* for @units to point at */
	int discharge_sign;
	double voltage_divider;
	double current_ma;		/* the load, for a log that has none */
	const char *sheets[MAX_NAMED_SHEETS];	/* by name, or by number from 1 */
	size_t sheet_count;
	bool as_logged;			/* repair nothing */

	/* For advice: the call so far, and whether it will fail for want of a temperature */
	char * const *argv;
	bool needs_temperature;
};

/* In order of preference, should a file hold several tables. */
enum table_kind {
	TABLE_NONE,
	TABLE_POINTS,	/* current and capacity: one discharge a row */
	TABLE_CURVE,	/* voltage against state of charge */
	TABLE_LOG,	/* time, voltage and current */
};

/* The rows of joined sheets are counted as the lines of one file. */
struct sheet_place {
	char *name;
	size_t number;		/* in the workbook, from 1 */
	unsigned int first_line;
};

struct table {
	const char *path;
	const struct table_options *options;
	struct lines *lines;
	struct sheet_place *sheets;	/* of a workbook, those that are read */
	size_t sheet_count;
	struct row *row;
	unsigned int line;		/* where @row starts */

	enum table_kind kind;
	bool legacy;			/* it has bytes that are not UTF-8 */
	bool wide;			/* a line has as many cells as are read */
	char separator;
	char decimal_mark;		/* 0: no number has shown it */
	unsigned int header_line;	/* 0: there is no header */
	unsigned int data_line;
	struct column *columns;
	size_t width;
	struct labels *labels;		/* if the lines name their values, and there is no header */

	/* Samples that stand this many cells in, under rows for their cycle and their step */
	size_t indent;
	struct {
		double cycle;
		enum direction status;
	} outer;
	/* Such rows, or lines without a label, since the last rewind */
	size_t other_lines;
	unsigned int first_other_line;

	const struct column *used[ROLES];
	const struct column *date;	/* the day, when the time is only a clock's */
	const struct column *counters[MAX_COUNTERS];
	size_t counter_count;
	bool mean_currents;		/* each is the mean since the row before */
	bool doubtful_temperature;	/* --temperature is better than the column */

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

/* What a probe reads when it is absent, open or not yet ready. */
static inline bool is_probe_error(double celsius)
{
	return !celsius || celsius == 85 || celsius <= -40 || celsius >= 125;
}

/* The two halves of table_open(), in header.c and choose.c. The second refuses TABLE_NONE. */
int table_find_header(struct table *table);
int table_choose_columns(struct table *table);

#endif
