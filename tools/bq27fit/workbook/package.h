/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A ZIP archive of XML parts, each streamed through callbacks in bounded memory. */
#ifndef BQ27FIT_PACKAGE_H
#define BQ27FIT_PACKAGE_H

#include <stdbool.h>
#include <stdio.h>

struct package;

/* Names come without their prefix. Each may be NULL, and returns false to stop reading. */
struct part_reader {
	bool (*start)(void *context, const char *name, const char **attributes);
	bool (*end)(void *context, const char *name);
	void (*text)(void *context, const char *text, size_t length);
};

/* Returns NULL after a message, as it does if the parts add up to over @max_bytes. */
struct package *package_open(const char *path, FILE *file, long long max_bytes);
void package_close(struct package *package);

/* How large a part is when unpacked; -1 if there is none of that name. */
long long package_part_bytes(struct package *package, const char *part);

/* Returns 0, or -1 after a message. */
int package_read(struct package *package, const char *part, const struct part_reader *reader,
		 void *context);

/* The value of an attribute, whatever its prefix; "" if it is not there. */
const char *attribute(const char **attributes, const char *name);

#endif
