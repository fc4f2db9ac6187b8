/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A workbook keeps a time as a number of days, and only the cell's style tells it from others. */
#ifndef BQ27FIT_STYLES_H
#define BQ27FIT_STYLES_H

#include "package.h"

enum shows {
	SHOWS_DATE = 1,
	SHOWS_CLOCK = 2,
	SHOWS_PERCENT = 4,
};

struct styles;

/* @part may be "". Returns what free() takes, or NULL after a message. */
struct styles *styles_read(struct package *package, const char *part);

/* A set of enum shows; 0 for a plain number. */
unsigned int style_shows(const struct styles *styles, unsigned long index);

#endif
