/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Decimal numbers as exact millionths, so that rounding is the same on every machine. */
#ifndef TOOLS_NUMBER_H
#define TOOLS_NUMBER_H

#include <stdbool.h>
#include <stdint.h>

#define MICRO 1000000LL
/* Larger magnitudes read as this, which is outside every range. */
#define NUMBER_LIMIT (100000000 * MICRO)

struct number {
	int64_t micro;		/* a comma taken for the decimal mark */
	bool may_be_grouped;	/* like "1,850", which is also a thousand times that */
	const char *unit;	/* the rest of the text */
};

/* Reads a number from the start of @text; false if there is none. */
bool number_parse(const char *text, struct number *number);

/* Reads a whole number: hex after "0x", else decimal, never octal. */
bool number_parse_whole(const char *text, uint32_t max, uint32_t *value);

struct number_text {
	char s[32];
};

/* Rounded to @decimals places, at most 6, without trailing zeros. */
struct number_text number_format(int64_t micro, unsigned int decimals);

/* @dividend / @divisor to the nearest, halves away from zero. @divisor is positive. */
static inline int64_t divide_nearest(int64_t dividend, int64_t divisor)
{
	return (dividend + (dividend < 0 ? -divisor : divisor) / 2) / divisor;
}

/* One unit of the last of @decimals places, in millionths. */
int64_t number_step(unsigned int decimals);

#endif
