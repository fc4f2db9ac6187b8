/* SPDX-License-Identifier: GPL-2.0-or-later */
/* KEY = VALUE pairs, from an INI file or the command line, with the place of each. */
#ifndef TOOLS_SETTINGS_H
#define TOOLS_SETTINGS_H

#include <stdbool.h>
#include <stddef.h>

#include "message.h"

#define SETTINGS_MAX 128
#define SETTING_MAX_VALUE 2000

/* Names are in lower case with underscores; values have lost their quotes. */
struct setting {
	char *section;		/* "" when there is none */
	char *key;
	char *value;
	struct place place;
	unsigned int section_line;
};

/* Start from all zeros. */
struct settings {
	struct setting items[SETTINGS_MAX];
	size_t count;
};

/*
 * These add to @settings, and return 0, or -1 after a message. A key may stand
 * twice only with the same value. @name and @path must outlive @settings.
 */
int settings_load(struct settings *settings, const char *path);
int settings_parse(struct settings *settings, const char *text, const char *name);
int settings_add_argument(struct settings *settings, const char *argument);

/* Moves those that are @wanted into @to, which must be empty. Both keep their order. */
void settings_move(struct settings *settings, struct settings *to,
		   bool (*wanted)(const struct setting *setting));

const struct setting *settings_find(const struct settings *settings, const char *key);
void settings_free(struct settings *settings);

/* Reports "FILE:LINE: KEY: TEXT" and yields -1. */
#define setting_error(...) (setting_message(MSG_ERROR, __VA_ARGS__), -1)

MSG_PRINTF(3, 4)
void setting_message(enum msg_level level, const struct setting *setting,
		     const char *fmt, ...);

/* Reports that there is no such key; @nearest may be NULL. Returns -1. */
int setting_unknown(const struct setting *setting, const char *nearest);

#endif
