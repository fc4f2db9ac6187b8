// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * demo-prepare FOLDER PROFILE [samples OPTION... LOG]
 *
 * Reads a log and a profile as the tools do, and leaves in FOLDER what a guest
 * needs of them: "rows", "gauge.ini" and "settings". With an empty PROFILE the
 * gauge is sized for the log.
 */
#include <err.h>
#include <stdlib.h>
#include <unistd.h>

#include "tools/bq27fit/base/memory.h"
#include "tools/bq27fit/replay/replay.h"
#include "tools/common/message.h"
#include "log.h"

/* Its drawn charge counts from the start of the log. */
static struct log read_all(struct source *source)
{
	struct log_row *rows = NULL;
	struct samples samples;
	struct sample sample;
	double drawn_mah = 0;
	size_t count = 0;
	int ret = source_start(source, &samples);

	while (ret >= 0 && (ret = samples_next(&samples, &sample)) > 0) {
		drawn_mah -= sample_mah(&sample);
		rows = grow(rows, count, sizeof(*rows));
		rows[count++] = (struct log_row){
			sample.time_ms, nearest(sample.mv), nearest(1000 * sample.ma),
			nearest(1000 * sample.celsius), NAN, drawn_mah
		};
	}
	if (ret < 0)
		exit(EXIT_FAILURE);
	return (struct log){ rows, rows + count - 1 };
}

static struct log deepest_discharge(const struct log *all)
{
	struct log_row *top = all->first;
	struct log log = {};
	double most_mah = 0;

	for (struct log_row *row = all->first; row <= all->last; row++) {
		if (row->drawn_mah <= top->drawn_mah)
			top = row;
		if (row->drawn_mah - top->drawn_mah > most_mah) {
			most_mah = row->drawn_mah - top->drawn_mah;
			log = (struct log){ top, row };
		}
	}
	if (!log.first)
		errx(1, "the log holds no discharge");
	for (struct log_row *row = log.last; row >= log.first; row--)
		row->drawn_mah -= log.first->drawn_mah;
	return log;
}

static void size_gauge(struct profile *profile, const struct log *log)
{
	char *text = log_sized_profile(log);

	/* Notes on rounding would be about a file that the user has not written. */
	msg_redirect(NULL);
	if (profile_parse(profile, text, "the gauge"))
		errx(1, "cannot size a gauge for this log; give it a PROFILE");
	msg_redirect(stderr);
	free(text);
}

static void add_truth(struct log *log, const struct score *score)
{
	for (const struct trial *t = score->trials; t < score->trials + score->count; t++) {
		if (t->empty_ms <= log->first->time_ms || t->start_ms >= log->last->time_ms)
			continue;
		for (struct log_row *row = log->first; row <= log->last; row++)
			row->true_percent = row->time_ms < t->empty_ms ?
					    fmax(100 * (1 - row->drawn_mah / t->mah), 0) : 0;
		return;
	}
}

static FILE *create(const char *name)
{
	FILE *file = fopen(name, "w");

	if (!file)
		err(1, "%s", name);
	return file;
}

static void finish(FILE *file)
{
	if (ferror(file) || fclose(file))
		err(1, "cannot write for the guest");
}

static void write_all(const char *folder, const struct profile *profile, const struct log *log)
{
	FILE *file;

	if (chdir(folder))
		err(1, "%s", folder);
	if (profile_save(profile, NULL, "gauge.ini"))
		exit(EXIT_FAILURE);
	if (log->first) {
		file = create("rows");
		fwrite(log->first, sizeof(*log->first), log->last - log->first + 1, file);
		finish(file);
	}
	file = create("settings");
	fprintf(file, "chip=%s eeprom='%s' sense_uohm=%u capacity_mah=%.0f\n", profile->chip->name,
		image_format(&profile->image).s, profile->sense_resistor_uohm,
		fmax(profile_design_mah(profile), 1));
	finish(file);
}

int main(int argc, char **argv)
{
	struct log all = {}, log = {};
	struct score score = {};
	struct call call = {};
	struct profile profile;
	struct source source;

	if (argc < 3 || (argc == 3 && !*argv[2]))
		errx(EXIT_USAGE, "usage: demo-prepare FOLDER PROFILE [samples OPTION... LOG]");
	msg_init("demo");
	if (*argv[2] && profile_load(&profile, argv[2]))
		return EXIT_FAILURE;
	if (argc > 3) {
		const bool sized = !*argv[2];

		argv[2] = argv[0];
		if (call_parse(&call, argc - 2, argv + 2) != CALL_READY ||
		    source_open_log(&source, &call, call.inputs))
			return EXIT_FAILURE;
		all = read_all(&source);
		log = deepest_discharge(&all);
		if (sized)
			size_gauge(&profile, &log);
		if (score_find_trials(&score, &source, &call, &profile))
			return EXIT_FAILURE;
		add_truth(&log, &score);
		source_close(&source);
	}
	write_all(argv[1], &profile, &log);
	score_free(&score);
	free(all.first);
	free(call.inputs);
	return EXIT_SUCCESS;
}
