/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The cells of a table on stdout, and numbers for messages. */
#ifndef BQ27FIT_PRINT_H
#define BQ27FIT_PRINT_H

#include <stdio.h>

/* A name that the user chose, and a number in a column, with "-" for NAN. */
void print_name(const char *name);
void print_figure(double value, int width, int decimals);

struct decimal_text {
	char s[64];
};

/* As "%.*g", but never with an exponent: all the digits before the point are kept. */
struct decimal_text decimal_to(double value, int digits);

/* For a measured figure in a sentence. */
static inline struct decimal_text decimal(double value)
{
	return decimal_to(value, 4);
}

#endif
