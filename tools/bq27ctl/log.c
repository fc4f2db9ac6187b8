// SPDX-License-Identifier: GPL-2.0-or-later
/* log: a line of readings at a steady pace. */
#include <signal.h>
#include <time.h>
#include <unistd.h>

#include "commands.h"
#include "forecast.h"
#include "output.h"
#include "readings.h"

/* The battery drains during a suspend too, and the wall clock may jump. */
static s64 now_us(void)
{
	struct timespec now;

	clock_gettime(CLOCK_BOOTTIME, &now);
	return now.tv_sec * MICRO + now.tv_nsec / 1000;
}

/* The signals are blocked, so that they end the log only between lines. */
static bool interrupted_before(s64 deadline_us, const sigset_t *signals)
{
	s64 left_us;

	while ((left_us = deadline_us - now_us()) > 0) {
		const struct timespec wait = { left_us / MICRO, left_us % MICRO * 1000 };

		if (sigtimedwait(signals, NULL, &wait) > 0)
			return true;
	}
	return false;
}

static void block_endings(sigset_t *signals)
{
	static const int endings[] = { SIGINT, SIGTERM, SIGHUP };
	struct sigaction action;

	sigemptyset(signals);
	/* One that is ignored, as under nohup, stays ignored. */
	for (size_t i = 0; i < sizeof(endings) / sizeof(*endings); i++)
		if (!sigaction(endings[i], NULL, &action) && action.sa_handler != SIG_IGN)
			sigaddset(signals, endings[i]);
	sigprocmask(SIG_BLOCK, signals, NULL);
}

static void print_header(size_t columns)
{
	fputs("time_s", stdout);
	for (enum figure_id id = 0; id < columns; id++)
		printf(",%s", figure_name(id));
	putchar('\n');
}

static void print_line(const struct call *call, s64 time_us, const struct figure *figures,
		       size_t columns)
{
	if (call->json) {
		struct json_object *line = json_object_new_object();

		output_add_number(line, "time_s", time_us);
		readings_to_json(figures, columns, line);
		puts(json_object_to_json_string_ext(line, JSON_C_TO_STRING_PLAIN));
		json_object_put(line);
		return;
	}
	fputs(number_format(time_us, 3).s, stdout);
	for (enum figure_id id = 0; id < columns; id++)
		printf(",%s", figures[id].text);
	putchar('\n');
}

/* A discharge often ends with the power failing, so each line goes as far as the disk. */
static int flush_line(void)
{
	if (fflush(stdout))
		return -1;
	/* Pipes and terminals refuse, and need none. */
	fdatasync(STDOUT_FILENO);
	return 0;
}

static int keep_log(const struct call *call, const struct gauge *gauge, size_t columns,
		    const sigset_t *signals)
{
	const s64 start_us = now_us();
	struct figure figures[FIGURES];
	bool was_there = true;
	s64 time_us = 0;
	u32 lines = 0;

	for (;; time_us = now_us() - start_us) {
		const bool there = readings_take(gauge, figures, columns);

		if (there != was_there)
			msg_warning("%s: the gauge %s at %s s", gauge->name,
				    there ? "is back" : "has stopped answering",
				    number_format(time_us, 0).s);
		was_there = there;

		if (there) {
			print_line(call, time_us, figures, columns);
			if (flush_line())
				return EXIT_FAILURE;
			if (++lines == call->count ||
			    (call->until_empty && readings_flags(figures) & BQ27X10_FLAG_EDVF))
				return EXIT_SUCCESS;
		}

		/* Lines that fell due meanwhile are left out, not made up in a burst. */
		time_us = ((now_us() - start_us) / call->interval_us + 1) * call->interval_us;
		if (interrupted_before(start_us + time_us, signals))
			return EXIT_SUCCESS;
	}
}

int cmd_log(const struct call *call)
{
	struct gauge gauge;
	sigset_t signals;
	size_t columns;

	if (gauge_open(&gauge, call->supply, GAUGE_READ) || gauge_need_readings(&gauge))
		return EXIT_FAILURE;
	if (!bq27x10_has(gauge.in_use.chip, BQ27X10_AI))
		msg_warning("a %s does not show its current, so bq27fit cannot use this log",
			    gauge.in_use.chip->name);

	columns = forecast_is_on(&gauge) ? FIGURES_LOGGED_WITH_FORECAST : FIGURES_LOGGED;
	block_endings(&signals);
	if (!call->json)
		print_header(columns);
	return keep_log(call, &gauge, columns, &signals);
}
