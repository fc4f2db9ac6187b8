// SPDX-License-Identifier: GPL-2.0-or-later
#include <err.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "file.h"

int open_directory(const char *path)
{
	int dir = open(path, O_DIRECTORY | O_CLOEXEC);

	if (dir < 0)
		err(1, "%s", path);
	return dir;
}

bool file_exists(int dir, const char *name)
{
	return !faccessat(dir, name, F_OK, 0);
}

const char *file_text(int dir, const char *name)
{
	int fd = openat(dir, name, O_RDONLY);
	static char text[128];

	memset(text, 0, sizeof(text));
	if (fd < 0 || read(fd, text, sizeof(text) - 1) < 0)
		err(1, "cannot read %s", name);
	close(fd);
	text[strcspn(text, "\n")] = '\0';
	return text;
}

int64_t file_number(int dir, const char *name)
{
	return strtoll(file_text(dir, name), NULL, 10);
}

void file_put(int dir, const char *name, const char *fmt, ...)
{
	int fd = openat(dir, name, O_WRONLY);
	va_list args;

	va_start(args, fmt);
	if (fd < 0 || vdprintf(fd, fmt, args) < 0)
		err(1, "cannot write %s", name);
	va_end(args);
	close(fd);
}
