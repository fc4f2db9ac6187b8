/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Finding the sheets of a workbook that hold the samples. */
#ifndef BQ27FIT_SHEETS_H
#define BQ27FIT_SHEETS_H

#include "table.h"

/*
 * Gives those sheets as one text, and notes in @table where each starts.
 * Returns NULL after a message.
 */
struct bytes *sheets_as_text(struct table *table, struct bytes *workbook);

#endif
