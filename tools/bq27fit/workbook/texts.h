/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The text of a cell, and the strings that a workbook's cells share. */
#ifndef BQ27FIT_TEXTS_H
#define BQ27FIT_TEXTS_H

#include "package.h"

/* What does not fit is dropped: no name or value that matters is so long. */
struct cell_text {
	char s[256];
	size_t length;
	bool open;		/* within an element that holds it */
	bool phonetic;		/* within a reading aid, which is no part of it */
};

/* For a part_reader's callbacks. Whatever would end a cell or a line becomes a blank. */
void cell_text_enter(struct cell_text *text, const char *element, bool entering);
void cell_text_add(struct cell_text *text, const char *more, size_t length);

struct shared_strings;

/* @part may be "". Returns NULL after a message. */
struct shared_strings *strings_read(struct package *package, const char *part, const char *path);
void strings_free(struct shared_strings *strings);

/* Returns false if there is no such string. */
bool strings_get(const struct shared_strings *strings, unsigned long index, struct cell_text *text);

#endif
