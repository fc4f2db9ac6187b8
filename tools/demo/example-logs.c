// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * example-logs FOLDER: writes what a battery tester would log of the simulator's
 * cell, for trying the tools without one.
 */
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "tools/common/atomic_file.h"
#include "tools/common/message.h"
#include "tools/sim/model/cell.h"

#define RATED_MAH	1850
#define REST_BEFORE_S	60
#define REST_AFTER_S	600
#define ROW_EVERY_S	10
/* Far enough below the usual 3000 mV for every judge of "empty" to agree */
#define STOP_MV		2850
#define STOP_AFTER_S	8

/* A load is its phases over and over. They end with one of no length. */
struct phase {
	int seconds;
	int ma;
};

struct load {
	const char *name;
	struct phase phases[9];
};

static const struct load steady[] = {
	{ "0.1C", { { 1, RATED_MAH / 10 } } },
	{ "0.5C", { { 1, RATED_MAH / 2 } } },
	{ "1C", { { 1, RATED_MAH } } },
	{ "1.5C", { { 1, RATED_MAH * 3 / 2 } } },
	{}
};

static const struct load pulsed[] = {
	{ "radio", { { 100, 250 }, { 20, 2000 } } },
	{ "motor", { { 45, 900 }, { 15, 2800 }, { 60, 1400 }, { 90, 60 }, { 30, 2200 },
		     { 70, 500 }, { 20, 1700 }, { 50, 0 } } },
	{}
};

static const int chambers_c[] = { -20, -10, 0, 25 };

struct tester {
	struct sim_cell cell;
	FILE *log;
	int time_s;
	int ma;
	bool logged;		/* this second has its row */
};

static void log_row(struct tester *t)
{
	if (!t->logged)
		fprintf(t->log, "%d,%.3f,%.3f,%.2f\n", t->time_s,
			sim_cell_voltage_mv(&t->cell, -1000 * t->ma) / 1000.0, -t->ma / 1000.0,
			sim_cell_temperature_mc(&t->cell) / 1000.0);
	t->logged = true;
}

/* As testers do, it logs on both sides of each change of load. Returns the voltage. */
static int draw_for_a_second(struct tester *t, int ma, int row_every_s)
{
	bool changed = ma != t->ma;

	if (changed)
		log_row(t);
	sim_cell_run(&t->cell, -1000 * ma, 1000);
	t->time_s++;
	t->ma = ma;
	t->logged = false;
	if (changed || t->time_s % row_every_s == 0)
		log_row(t);
	return sim_cell_voltage_mv(&t->cell, -1000 * ma);
}

static void rest(struct tester *t, int seconds)
{
	while (seconds--)
		draw_for_a_second(t, 0, ROW_EVERY_S);
}

static void discharge(struct tester *t, const struct phase *phases)
{
	int row_every_s = phases[1].seconds ? 1 : ROW_EVERY_S, low_s = 0;

	for (const struct phase *p = phases;; p = p[1].seconds ? p + 1 : phases) {
		for (int s = 0; s < p->seconds; s++) {
			low_s = draw_for_a_second(t, p->ma, row_every_s) <= STOP_MV ? low_s + 1 : 0;
			if (low_s == STOP_AFTER_S)
				return;
		}
	}
}

static int write_log(const char *folder, const struct load *load, int celsius)
{
	struct tester t = {
		.cell = { .rated_mah = RATED_MAH, .temperature_mc = 1000 * celsius },
	};
	struct atomic_file file;
	char *path;
	int ret;

	/* A name that began with a minus would read as an option. */
	if (asprintf(&path, "%s/%s%ddegC_%s.csv", folder, celsius < 0 ? "n" : "", abs(celsius),
		     load->name) < 0)
		abort();
	ret = atomic_file_open(&file, path);
	if (!ret) {
		t.log = file.stream;
		t.cell.dynamic = true;
		sim_cell_set_soc_ppm(&t.cell, 1000000);
		fprintf(t.log, "# Simulated by bq27x10's example-logs: no real cell was measured.\n"
			"time_s,voltage_v,current_a,temperature_c\n");
		log_row(&t);
		rest(&t, REST_BEFORE_S);
		discharge(&t, load->phases);
		rest(&t, REST_AFTER_S);
		ret = atomic_file_commit(&file);
	}
	free(path);
	return ret;
}

static int make_folder(const char *path)
{
	if (!mkdir(path, 0777) || errno == EEXIST)
		return 0;
	msg_error("cannot make the folder %s: %s", path, strerror(errno));
	return -1;
}

static int write_logs(const char *top, const char *kind, const struct load *loads)
{
	int ret, count = 0;
	char *folder;

	if (asprintf(&folder, "%s/%s", top, kind) < 0)
		abort();
	ret = make_folder(folder);
	for (size_t i = 0; i < sizeof(chambers_c) / sizeof(*chambers_c); i++)
		for (const struct load *load = loads; !ret && load->name; load++, count++)
			ret = write_log(folder, load, chambers_c[i]);
	if (!ret)
		printf("%s: %d simulated discharges of an %d mAh cell\n", folder, count, RATED_MAH);
	free(folder);
	return ret;
}

int main(int argc, char **argv)
{
	bool help = argc == 2 && !strcmp(argv[1], "--help");

	msg_init("example-logs");
	if (argc != 2 || argv[1][0] == '-' || !argv[1][0]) {
		fputs("Usage: example-logs FOLDER\n"
		      "Write simulated logs of a battery tester into FOLDER/steady and FOLDER/pulsed.\n",
		      help ? stdout : stderr);
		return msg_finish(help ? EXIT_SUCCESS : EXIT_USAGE);
	}
	if (make_folder(argv[1]) || write_logs(argv[1], "steady", steady) ||
	    write_logs(argv[1], "pulsed", pulsed))
		return EXIT_FAILURE;
	return msg_finish(EXIT_SUCCESS);
}
