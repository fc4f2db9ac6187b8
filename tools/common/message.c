// SPDX-License-Identifier: GPL-2.0-or-later
#include <errno.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#include "message.h"

static const char *program_name = "bq27x10";
static FILE *redirected_to;
static bool redirected;

void msg_init(const char *program)
{
	program_name = program;
}

static FILE *destination(void)
{
	return redirected ? redirected_to : stderr;
}

FILE *msg_redirect(FILE *stream)
{
	FILE *before = destination();

	redirected_to = stream;
	redirected = true;
	return before;
}

static void hide_controls(char *text)
{
	for (; *text; text++)
		if ((unsigned char)*text < ' ' || *text == 0x7f)
			*text = '?';
}

void msg_at(enum msg_level level, const struct place *place, const char *fmt, ...)
{
	static const char *const labels[] = {
		[MSG_ERROR] = "", [MSG_WARNING] = "warning: ", [MSG_NOTE] = "note: ",
	};
	FILE *out = destination();
	char where[1024] = "";
	char text[2048];
	va_list args;

	if (!out)
		return;

	if (place && place->file && place->line)
		snprintf(where, sizeof(where), "%s:%u: ", place->file, place->line);
	else if (place && place->file)
		snprintf(where, sizeof(where), "%s: ", place->file);
	va_start(args, fmt);
	vsnprintf(text, sizeof(text), fmt, args);
	va_end(args);
	hide_controls(where);
	hide_controls(text);

	/* Keeps results and messages in order when both go to one pipe. */
	fflush(stdout);
	fprintf(out, "%s: %s%s%s\n", program_name, where, labels[level], text);
}

int msg_try_help(void)
{
	if (destination())
		fprintf(destination(), "Try '%s --help' for more information.\n", program_name);
	return EXIT_USAGE;
}

const char *msg_version(void)
{
	return BQ27X10_VERSION;
}

void msg_print_version(void)
{
	printf("%s (bq27x10) %s\n"
	       "Copyright (C) The bq27x10 developers\n"
	       "License GPLv2+: GNU GPL version 2 or later.\n"
	       "This is free software: you are free to change and redistribute it.\n"
	       "There is NO WARRANTY, to the extent permitted by law.\n",
	       program_name, msg_version());
}

int msg_finish(int status)
{
	if (fflush(stdout))
		msg_error("cannot write to standard output: %s", strerror(errno));
	else if (ferror(stdout))
		msg_error("cannot write to standard output");
	else
		return status;
	return status ? status : EXIT_FAILURE;
}
