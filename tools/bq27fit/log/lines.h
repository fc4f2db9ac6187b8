/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A text file of any size and encoding, as lines that can be read more than once. */
#ifndef BQ27FIT_LINES_H
#define BQ27FIT_LINES_H

#include "bytes.h"

#define LINE_MAX_BYTES 1000000

struct lines;

/* Takes over @bytes. A NULL @encoding is detected. Returns NULL after a message. */
struct lines *lines_open(const char *path, struct bytes *bytes, const char *encoding);
void lines_close(struct lines *lines);

/*
 * Gives the next line without its end or NULs, valid until the next call.
 * Returns 1, 0 at the end of the file, or -1 after a message.
 */
int lines_next(struct lines *lines, const char **text, size_t *length);

/* Of the line last given: its number, and whether the file stops within it. */
unsigned int lines_number(const struct lines *lines);
bool lines_cut_short(const struct lines *lines);

/* Starts again. For a large file, progress is shown under the name @task, unless NULL. */
void lines_rewind(struct lines *lines, const char *task);

#endif
