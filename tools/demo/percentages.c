// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * demo-percentages DEVICE SUPPLY ROWS LINES
 *
 * Plays a discharge to the simulator's DEVICE at the pace of the guest's clock,
 * and prints about so many LINES of the gauge's percentage, the forecast and the
 * truth. Between lines, only the driver's own polls look at the gauge.
 */
#include <err.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

#include "file.h"
#include "log.h"
#include "table.h"

/* The gauge and the driver must not be a whole reading apart. */
#define MAX_STEP_MS	1000
#define AI_PERIOD_MS	5120
/* Longer than a snapshot serves */
#define SETTLE_S	3

struct player {
	int device;
	int supply;
	int64_t offset_ms;	/* of the guest's clock from the log's */
};

static int64_t now_ms(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

/* The forecast starts afresh on the log's cell, and the gauge in step with that of a replay. */
static void start(struct player *p, const struct log_row *first)
{
	struct log_row lead_in[2] = { *first, *first };

	lead_in[0].time_ms -= first->time_ms % AI_PERIOD_MS;
	log_feed(p->device, &lead_in[1]);
	file_put(p->device, "event", "settle");
	sleep(SETTLE_S);
	file_put(p->supply, "forecast/learned", "none");
	file_put(p->supply, "forecast/enable", "1");
	p->offset_ms = now_ms() - first->time_ms;
}

static void play(const struct player *p, const struct log_row *row)
{
	struct log_row step[2] = { row[-1], row[-1] };
	const double whole_ms = row->time_ms - row[-1].time_ms;

	while (step[1].time_ms < row->time_ms) {
		const int64_t ms = fmin(step[1].time_ms + MAX_STEP_MS, row->time_ms);
		const double share = (ms - row[-1].time_ms) / whole_ms;
		const int64_t due_ms = ms + p->offset_ms;
		const struct timespec due = { due_ms / 1000, due_ms % 1000 * 1000000 };

		step[0] = step[1];
		step[1] = *row;
		step[1].time_ms = ms;
		step[1].voltage_mv -= (1 - share) * (row->voltage_mv - row[-1].voltage_mv);
		clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &due, NULL);
		log_feed(p->device, &step[1]);
	}
}

static void print_line(const struct player *p, const struct log_row *row)
{
	printf("%8s %7.3f %5.0f %5.1f", clock_text(row->time_ms),
	       file_number(p->supply, "voltage_now") / 1e6,
	       file_number(p->supply, "current_now") / -1e3 + 0.0,
	       file_number(p->supply, "temp") / 10.0);
	printf(" %7d %9d", (int)file_number(p->supply, "gauge/csoc"),
	       (int)file_number(p->supply, "capacity"));
	if (isnan(row->true_percent))
		printf(" %6s", "-");
	else
		printf(" %6.0f", row->true_percent);
	printf("  %s\n", file_text(p->supply, "capacity_level"));
	fflush(stdout);
}

int main(int argc, char **argv)
{
	int64_t every_ms, next_ms;
	const struct log_row *row;
	struct player player;
	struct log log;

	if (argc != 5 || atoi(argv[4]) < 1)
		errx(2, "usage: demo-percentages DEVICE SUPPLY ROWS LINES");
	log = log_map(argv[3]);
	while (log.last > log.first && log.last[-1].true_percent == 0)
		log.last--;
	every_ms = (log.last->time_ms - log.first->time_ms) / atoi(argv[4]);
	next_ms = log.first->time_ms + every_ms;
	player.device = open_directory(argv[1]);
	player.supply = open_directory(argv[2]);

	start(&player, log.first);

	puts("    time voltage  load  temp   gauge  forecast  truth  level\n"
	     "               V    mA     C       %         %      %");
	for (row = log.first + 1; row <= log.last; row++) {
		play(&player, row);
		if (row == log.last ||
		    (row->time_ms >= next_ms && log.last->time_ms - row->time_ms > every_ms / 2)) {
			print_line(&player, row);
			next_ms += every_ms;
		}
	}
	return 0;
}
