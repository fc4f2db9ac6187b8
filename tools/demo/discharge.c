// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * demo-discharge DEVICE SUPPLY DCGN COMMAND [ROWS]
 *
 * Runs the simulator's DEVICE down to EDVF, on its own cell or on the rows, and
 * shows what the driver's SUPPLY says. On the way it writes DCGN, unless that is
 * empty, and runs COMMAND once the battery is low.
 */
#include <err.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "file.h"
#include "log.h"
#include "table.h"

#define TABLE_ROWS	16
#define STEPS		400
#define LOW_PERCENT	8

struct discharge {
	int device;
	int supply;
	const char *dcgn;
	const char *low_command;

	struct log log;
	const struct log_row *row;	/* the last one fed; NULL on the simulator's cell */
	int64_t start_ms;
	int64_t duration_ms;	/* roughly */
	int64_t nac_start_uah;

	/* On samples, the last look before EDV1, which cuts NAC */
	int64_t counted_until_ms;
	double counted_mah;
	double drawn_mah;
};

static int64_t elapsed_ms(const struct discharge *d)
{
	return file_number(d->device, "time_ms") - d->start_ms;
}

/* Returns false if there is no more to discharge. */
static bool step(struct discharge *d)
{
	int64_t step_ms = d->duration_ms / STEPS, until_ms;

	if (!d->row) {
		file_put(d->device, "advance", "%" PRId64, step_ms);
		return file_number(d->device, "current_ua");
	}
	until_ms = d->row->time_ms + step_ms;
	do {
		log_feed(d->device, ++d->row);
	} while (d->row < d->log.last && d->row->time_ms < until_ms);
	return d->row < d->log.last;
}

static void note_count(struct discharge *d)
{
	d->counted_until_ms = elapsed_ms(d);
	d->counted_mah = (d->nac_start_uah - file_number(d->supply, "charge_counter")) / 1e3;
	d->drawn_mah = d->row->drawn_mah;
}

static void retune(struct discharge *d)
{
	printf("\n  Rate compensation on:  echo %s > fields/dcgn\n\n", d->dcgn);
	file_put(d->supply, "fields/dcgn", "%s", d->dcgn);
	d->dcgn = "";
	table_await_verdict(d->supply);
	table_row(d->supply, elapsed_ms(d), NULL);
}

static void run_low_command(struct discharge *d)
{
	char *command;

	if (asprintf(&command, "%s %s", d->low_command, clock_text(elapsed_ms(d))) < 0 ||
	    system(command))
		errx(1, "%s failed", d->low_command);
	free(command);
	d->low_command = NULL;
}

/* Returns whether the gauge reached EDVF. */
static bool run(struct discharge *d)
{
	bool more = true, edv1 = false, edvf = false;
	int64_t next_row_ms = 0;

	while (more && !edvf) {
		const char *remark = NULL;
		int64_t now_ms;
		bool low;

		more = step(d);
		now_ms = elapsed_ms(d);
		edvf = file_number(d->device, "edvf_time_ms") >= 0;
		if (!edv1 && file_number(d->device, "edv1_time_ms") >= 0) {
			edv1 = true;
			remark = "EDV1";
		}
		if (!edv1 && d->row)
			note_count(d);
		low = d->low_command && file_number(d->supply, "capacity") <= LOW_PERCENT;

		/* The first row waits until the gauge has measured the load. */
		if (remark || edvf || low || !more || (now_ms >= next_row_ms && now_ms >= 10240)) {
			table_row(d->supply, now_ms, edvf ? "EDVF" : remark);
			next_row_ms = now_ms + d->duration_ms / TABLE_ROWS;
			if (*d->dcgn && !edv1 && now_ms > d->duration_ms / 4)
				retune(d);
		}
		if (low && !edvf)
			run_low_command(d);
	}
	return edvf;
}

int main(int argc, char **argv)
{
	struct discharge d = {};
	bool emptied;

	if (argc != 5 && argc != 6)
		errx(2, "usage: demo-discharge DEVICE SUPPLY DCGN COMMAND [ROWS]");
	d.device = open_directory(argv[1]);
	d.supply = open_directory(argv[2]);
	d.dcgn = argv[3];
	d.low_command = argv[4];
	d.start_ms = file_number(d.device, "time_ms");
	d.nac_start_uah = file_number(d.supply, "charge_counter");
	if (argc == 6) {
		d.log = log_map(argv[5]);
		d.row = d.log.first;
		d.duration_ms = d.log.last->time_ms - d.row->time_ms;
	} else {
		d.duration_ms = file_number(d.device, "cell_charge_uah") * 3600000;
		d.duration_ms /= file_number(d.device, "load_ua");
	}

	table_head(d.supply);
	emptied = run(&d);
	if (d.row)
		printf("\nUntil %s%s, NAC fell by %.1f mAh; the log has %.1f mAh.\n",
		       clock_text(d.counted_until_ms),
		       file_number(d.device, "edv1_time_ms") < 0 ? "" : ", just before EDV1",
		       d.counted_mah, d.drawn_mah);
	if (!emptied)
		puts("\nThe discharge ended before the gauge reached EDVF.");
	return 0;
}
