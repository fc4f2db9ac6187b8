/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Every spelling of a time in a folded cell. */
#ifndef BQ27FIT_MOMENT_H
#define BQ27FIT_MOMENT_H

#include "value.h"

#define SECONDS_PER_DAY 86400.0

enum moment_form {
	MOMENT_UNREADABLE,
	MOMENT_NO_UNIT,		/* 12.5 or 12:30, in a column that does not say of what */
	MOMENT_NUMBER,
	MOMENT_MINUTES,		/* 59:58.5, which may start again each hour */
	MOMENT_CLOCK,		/* 23:59:58, which may start again each day */
	MOMENT_DATE,
	MOMENT_DATE_TIME,
};

enum date_order {
	DAY_FIRST,
	MONTH_FIRST,
	DATE_ORDERS,
};

struct moment {
	enum moment_form form;
	/* 01/02/2024 is two different days. NAN where an order gives no date. */
	double seconds[DATE_ORDERS];
};

/*
 * @unit, which may be NULL, is the column's. In a column of @dates, a bare
 * number of the right size is a spreadsheet's count of days.
 */
struct moment moment_parse(const char *text, const struct unit *unit, char mark, bool dates);

#endif
