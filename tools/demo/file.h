/* SPDX-License-Identifier: GPL-2.0-or-later */
/* One-line files of sysfs and configfs, in the directory @dir. A failure ends the program. */
#ifndef DEMO_FILE_H
#define DEMO_FILE_H

#include <stdbool.h>
#include <stdint.h>

int open_directory(const char *path);
bool file_exists(int dir, const char *name);
/* Without its newline; good until the next call. */
const char *file_text(int dir, const char *name);
int64_t file_number(int dir, const char *name);
void file_put(int dir, const char *name, const char *fmt, ...)
	__attribute__((format(printf, 3, 4)));

#endif
