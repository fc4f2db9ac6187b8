/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Numbers and units in folded cells. */
#ifndef BQ27FIT_VALUE_H
#define BQ27FIT_VALUE_H

#include <stdbool.h>

/* Inside the program these are in s, mV, mA, degrees Celsius, mAh and percent. */
enum quantity {
	QUANTITY_NONE,
	QUANTITY_TIME,
	QUANTITY_VOLTAGE,
	QUANTITY_CURRENT,
	QUANTITY_TEMPERATURE,
	QUANTITY_CHARGE,
	QUANTITY_SHARE,
};

struct unit {
	char symbol[16];
	const char *spellings;
	enum quantity quantity;
	double scale;
	double offset;
};

/* The unit of @quantity spelt @text, or NULL. QUANTITY_NONE accepts any. */
const struct unit *unit_find(const char *text, enum quantity quantity);

/* Fills @unit from the like of "10 mA". Returns the factor, or 0 if @text is no such thing. */
double unit_scaled(struct unit *unit, const char *text, enum quantity quantity);

static inline double unit_apply(const struct unit *unit, double value)
{
	return value * unit->scale + unit->offset;
}

/*
 * Reads the number that starts @text, with @mark as the decimal mark and any
 * grouping of thousands. Returns the rest of the text, or NULL.
 */
const char *value_parse(const char *text, char mark, double *value);

/* The decimal mark that @text proves, 0 if it has none, '?' for the like of 1,234. */
char value_decimal_mark(const char *text);

#endif
