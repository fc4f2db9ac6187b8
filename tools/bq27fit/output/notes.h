/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What a fit's data left open, kept until the result has been given. */
#ifndef BQ27FIT_NOTES_H
#define BQ27FIT_NOTES_H

#include "tools/common/message.h"
#include "json.h"

/* Start from all zeros. */
struct notes {
	char text[24][256];
	size_t count;
};

MSG_PRINTF(2, 3) void notes_add(struct notes *notes, const char *fmt, ...);
void notes_say(const struct notes *notes);
void notes_to_json(const struct notes *notes, struct json *json);

/* How many values differ by more than a gap from each other, counting no further than 3. */
struct spread {
	double values[3];
	size_t count;
};

void spread_add(struct spread *spread, double value, double gap);

#endif
