/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Lines in which a name stands before each value: "12:00:05 -> Voltage: 4.1 V, I=-1.0A". */
#ifndef BQ27FIT_LABELS_H
#define BQ27FIT_LABELS_H

#include "row.h"

#define LABELS_A_ROW 64

struct labels {
	size_t count;
	char names[LABELS_A_ROW][CELL_SIZE];	/* as written, since "t" is not "T" */
	char units[LABELS_A_ROW][CELL_SIZE];	/* folded, from the first value of each */
	bool spread;				/* a sample takes several lines */
};

/* Finds the names that recur in @lines. Returns the index of the first line that has one. */
size_t labels_learn(struct labels *labels, char * const *lines, size_t count);

/*
 * Puts each value of @line into the cell of its name, as row_feed() would.
 * Returns false, and leaves @row alone, if the line has no name that is known.
 */
bool labels_feed(const struct labels *labels, struct row *row, const char *line);

#endif
