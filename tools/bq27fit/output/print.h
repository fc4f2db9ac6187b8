/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The cells of a table on stdout. */
#ifndef BQ27FIT_PRINT_H
#define BQ27FIT_PRINT_H

#include <stdio.h>

/* A name that the user chose, and a number in a column, with "-" for NAN. */
void print_name(const char *name);
void print_figure(double value, int width, int decimals);

#endif
