/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The bytes of a file or a pipe, unpacked if it is gzip, to be read more than once. */
#ifndef BQ27FIT_BYTES_H
#define BQ27FIT_BYTES_H

#include <stdbool.h>
#include <stdio.h>
#include <sys/types.h>

struct bytes;

/*
 * Opens @path, where "-" is stdin, or takes over @file and names it @path.
 * Returns NULL after a message.
 */
struct bytes *bytes_open(const char *path, FILE *file);
void bytes_close(struct bytes *bytes);

/* Returns how many it gave, 0 at the end, or -1 after a message. */
ssize_t bytes_read(struct bytes *bytes, char *buffer, size_t size);

/* Starts again. For a large file, progress is shown under the name @task, unless NULL. */
void bytes_rewind(struct bytes *bytes, const char *task);

/* Whether it is a ZIP archive, as a workbook is. */
bool bytes_are_zip(const struct bytes *bytes);

/* All of it as a file that can seek, which stays @bytes' own. NULL after a message. */
FILE *bytes_file(struct bytes *bytes, off_t limit);

#endif
