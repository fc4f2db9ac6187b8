// SPDX-License-Identifier: GPL-2.0-or-later
#include <err.h>
#include <fcntl.h>
#include <inttypes.h>
#include <sys/mman.h>
#include <sys/stat.h>

#include "file.h"
#include "log.h"

struct log log_map(const char *path)
{
	const int fd = open(path, O_RDONLY | O_CLOEXEC);
	struct stat status;
	struct log_row *rows;

	if (fd < 0 || fstat(fd, &status))
		err(1, "%s", path);
	rows = mmap(NULL, status.st_size, PROT_READ, MAP_PRIVATE, fd, 0);
	if (rows == MAP_FAILED)
		err(1, "%s", path);
	return (struct log){ rows, rows + status.st_size / sizeof(*rows) - 1 };
}

/* A row's current held all through its interval, so it starts as a step. */
void log_feed(int device, const struct log_row *row)
{
	const struct log_row *from = row - 1;

	file_put(device, "samples", "%" PRId64 ",%d,%d,%d\n%" PRId64 ",%d,%d,%d\n",
		 from->time_ms, from->voltage_mv, row->current_ua, from->temperature_mc,
		 row->time_ms, row->voltage_mv, row->current_ua, row->temperature_mc);
}
