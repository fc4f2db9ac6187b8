// SPDX-License-Identifier: GPL-2.0-or-later
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "tools/bq27fit/base/say.h"
#include "wants.h"

#define MAX_CALL_BYTES 600
#define NEEDS_NO_QUOTES "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_=./,:+@%"

MSG_PRINTF(4, 0)
static void append(char *text, size_t size, const char *joint, const char *fmt, va_list args)
{
	size_t length = strlen(text);

	if (length && length + strlen(joint) < size)
		length = stpcpy(text + length, joint) - text;
	vsnprintf(text + length, size - length, fmt, args);
}

void wants_problem(struct wants *wants, const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	append(wants->problems, sizeof(wants->problems), "; ", fmt, args);
	va_end(args);
}

void wants_option(struct wants *wants, const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	append(wants->options, sizeof(wants->options), " ", fmt, args);
	va_end(args);
}

static void put_word(FILE *out, const char *word)
{
	if (*word && !word[strspn(word, NEEDS_NO_QUOTES)]) {
		fprintf(out, " %s", word);
		return;
	}
	fputs(" '", out);
	for (; *word; word++) {
		if (*word == '\'')
			fputs("'\\'", out);
		fputc(*word, out);
	}
	fputc('\'', out);
}

/* The new options go last, where they beat any that the call has. */
static char *amended_call(char * const *argv, const char *options)
{
	char *text = NULL;
	size_t size;
	FILE *out = open_memstream(&text, &size);

	if (!out)
		return NULL;
	for (; *argv && strcmp(*argv, "--"); argv++)
		put_word(out, *argv);
	fprintf(out, " %s", options);
	for (; *argv; argv++)
		put_word(out, *argv);
	fclose(out);
	return text;
}

int wants_say(const struct wants *wants, const struct table *table, unsigned int line)
{
	char *call;
	bool shown;

	if (!*wants->problems)
		return 0;
	if (!*wants->options)
		return fail_at(table->path, line, "%s", wants->problems);
	call = amended_call(table->options->argv, wants->options);
	shown = call && strlen(call) < MAX_CALL_BYTES;
	say_at(MSG_ERROR, table->path, line, "%s; give %s, or what is right%s%s", wants->problems,
	       wants->options, shown ? ":" : "", shown ? call : "");
	free(call);
	return -1;
}
