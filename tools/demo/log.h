/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The deepest discharge in the output of "bq27fit samples". */
#ifndef DEMO_LOG_H
#define DEMO_LOG_H

#include <stddef.h>
#include <stdint.h>

struct row {
	int64_t time_ms;
	int32_t voltage_mv;
	int32_t current_ua;	/* the mean since the row before */
	int32_t temperature_mc;
	double drawn_mah;	/* since the discharge began */
};

struct log {
	struct row *storage;
	const struct row *first;
	const struct row *last;
};

/* Exits with a message if the file is bad or holds no discharge. */
struct log log_read(const char *path);
void log_free(struct log *log);

#endif
