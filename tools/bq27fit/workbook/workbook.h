/* SPDX-License-Identifier: GPL-2.0-or-later */
/* An .xlsx workbook, whose sheets can be written out as text. */
#ifndef BQ27FIT_WORKBOOK_H
#define BQ27FIT_WORKBOOK_H

#include "package.h"

#define WORKBOOK_MAX_BYTES 1000000000LL
#define WORKBOOK_MAX_SHEETS 256
#define PART_NAME_SIZE 256

struct sheet {
	char name[128];
	char part[PART_NAME_SIZE];
	long long bytes;	/* unpacked */
};

struct workbook {
	const char *path;
	struct package *package;
	struct shared_strings *strings;
	struct styles *styles;
	bool from_1904;
	long long written;	/* by all calls together */
	size_t count;
	struct sheet sheets[WORKBOOK_MAX_SHEETS];
};

/* Returns NULL after a message. @file stays the caller's. */
struct workbook *workbook_open(const char *path, FILE *file);
void workbook_close(struct workbook *book);

/*
 * Writes a line of tab-separated cells for each row of a sheet, up to @last_row
 * unless that is 0. The lines before @first_row are empty. Returns the number
 * of lines, or -1 after a message.
 */
long workbook_write(struct workbook *book, size_t sheet, long first_row, long last_row, FILE *out);

#endif
