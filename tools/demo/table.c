// SPDX-License-Identifier: GPL-2.0-or-later
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "file.h"
#include "table.h"

#define VERDICT_TRIES	30
#define VERDICT_WAIT_US	200000

static const struct column {
	const char *title;
	const char *older_title;	/* on the chips without FCAC */
	const char *unit;
	const char *file;
	double per_unit;
	int width;
	int decimals;
} columns[] = {
	{ "voltage", NULL, "V", "voltage_now", 1e6, 7, 3 },
	{ "load", NULL, "mA", "current_now", -1e3, 5, 0 },
	{ "temp", NULL, "C", "temp", 10, 5, 1 },
	{ "NAC", NULL, "mAh", "charge_counter", 1e3, 5, 0 },
	{ "CAC", "CACT", "mAh", "charge_now", 1e3, 5, 0 },
	{ "FCAC", "LMD", "mAh", "charge_full", 1e3, 5, 0 },
	{ "capacity", NULL, "%", "capacity", 1, 8, 0 },
	{ "empty in", NULL, "min", "time_to_empty_now", 60, 8, 0 },
	{ "CEDV", NULL, "V", "gauge/cedv_uv", 1e6, 5, 3 },
	{ .title = NULL }
};

const char *clock_text(int64_t ms)
{
	int64_t s = (ms + 500) / 1000;
	static char text[32];

	snprintf(text, sizeof(text), "%" PRId64 ":%02d:%02d", s / 3600, (int)(s / 60 % 60),
		 (int)(s % 60));
	return text;
}

void table_head(int supply)
{
	bool older = !file_exists(supply, "gauge/fcac_uah");
	const struct column *c;

	printf("%8s", "time");
	for (c = columns; c->title; c++)
		printf(" %*s", c->width, older && c->older_title ? c->older_title : c->title);
	printf("  verdict\n%8s", "");
	for (c = columns; c->title; c++)
		printf(" %*s", c->width, c->unit);
	putchar('\n');
}

void table_await_verdict(int supply)
{
	int tries = VERDICT_TRIES;

	while (tries-- && !strcmp(file_text(supply, "model/verdict"), "unknown"))
		usleep(VERDICT_WAIT_US);
}

void table_row(int supply, int64_t time_ms, const char *remark)
{
	const struct column *c;

	printf("%8s", clock_text(time_ms));
	for (c = columns; c->title; c++) {
		/* Adding 0 keeps an idle load from showing as -0. */
		if (file_exists(supply, c->file))
			printf(" %*.*f", c->width, c->decimals,
			       file_number(supply, c->file) / c->per_unit + 0.0);
		else
			printf(" %*s", c->width, "-");
	}
	printf("  %s%s%s\n", file_text(supply, "model/verdict"), remark ? "  " : "", remark ?: "");
	fflush(stdout);
}
