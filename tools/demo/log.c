// SPDX-License-Identifier: GPL-2.0-or-later
#include <err.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "log.h"

#define UA_MS_PER_MAH	3.6e9

static size_t read_rows(const char *path, struct row **rows)
{
	FILE *file = fopen(path, "r");
	size_t count = 0, room = 0;
	struct row row = {};

	if (!file)
		err(1, "%s", path);
	if (fscanf(file, "%*[^\n]") == EOF)
		errx(1, "%s is empty", path);
	while (fscanf(file, "%" SCNd64 ",%" SCNd32 ",%" SCNd32 ",%" SCNd32, &row.time_ms,
		      &row.voltage_mv, &row.current_ua, &row.temperature_mc) == 4) {
		if (count == room) {
			room = 2 * room + 1024;
			*rows = reallocarray(*rows, room, sizeof(row));
			if (!*rows)
				err(1, "%s", path);
		}
		if (count)
			row.drawn_mah -= (double)(row.time_ms - (*rows)[count - 1].time_ms) *
					 row.current_ua / UA_MS_PER_MAH;
		(*rows)[count++] = row;
	}
	if (!feof(file))
		errx(1, "%s:%zu: not a sample", path, count + 2);
	fclose(file);
	return count;
}

struct log log_read(const char *path)
{
	struct log log = {};
	size_t i, count = read_rows(path, &log.storage);
	const struct row *top = log.storage;
	double deepest = 0, start_mah;

	for (i = 0; i < count; i++) {
		const struct row *row = &log.storage[i];

		if (row->drawn_mah <= top->drawn_mah)
			top = row;
		if (row->drawn_mah - top->drawn_mah > deepest) {
			deepest = row->drawn_mah - top->drawn_mah;
			log.first = top;
			log.last = row;
		}
	}
	if (!log.first)
		errx(1, "the log holds no discharge");

	start_mah = log.first->drawn_mah;
	for (i = 0; i < count; i++)
		log.storage[i].drawn_mah -= start_mah;
	return log;
}

void log_free(struct log *log)
{
	free(log->storage);
}
