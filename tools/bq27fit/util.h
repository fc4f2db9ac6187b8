/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Small helpers. Those that allocate end the program when memory runs out. */
#ifndef BQ27FIT_UTIL_H
#define BQ27FIT_UTIL_H

#include <math.h>
#include <stdbool.h>
#include <stddef.h>

#include "tools/common/message.h"

#ifndef ARRAY_SIZE
#define ARRAY_SIZE(array) (sizeof(array) / sizeof(*(array)))
#endif

#define SECONDS_PER_HOUR 3600.0
#define ZERO_CELSIUS_K 273.15

/* Reports an error about a line of a file (0: the whole file) and yields -1. */
#define fail_at(path, line, ...) (say_at(MSG_ERROR, path, line, __VA_ARGS__), -1)
#define say_at(level, path, line, ...) \
	msg_at(level, &(struct place){ path, line }, __VA_ARGS__)

void *xcalloc(size_t count, size_t size);
void *xreallocarray(void *array, size_t count, size_t size);
char *xstrdup(const char *text);

/* Makes room for element @count of an array that only ever grows by this call. */
void *grow(void *array, size_t count, size_t size);

/* Whether @word is one of the space-separated words of @list. */
bool is_one_of(const char *word, const char *list);

/* Whether any of the space-separated words of @list occurs anywhere in @text. */
bool contains_any(const char *text, const char *list);

/* A copy of @text that is valid UTF-8, with '?' for bad bytes and, if asked, for controls. */
char *valid_utf8(const char *text, bool keep_controls);

/* Print on stdout: a name that the user chose, and a number in a column, with "-" for NAN. */
void print_name(const char *name);
void print_figure(double value, int width, int decimals);

/* The length of the UTF-8 character at @text, or 0 if it is malformed. */
size_t utf8_decode(const char *text, unsigned int *code);

static inline double between(double from, double to, double share)
{
	return from + (to - from) * share;
}

/* Rounds a half away from zero, even one that binary arithmetic has left a hair short. */
static inline long long nearest(double value)
{
	return llround(value * (1 + 1 / 1e12));
}

static inline const char *plural(size_t count)
{
	return count == 1 ? "" : "s";
}

#endif
