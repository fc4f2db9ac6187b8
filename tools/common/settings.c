// SPDX-License-Identifier: GPL-2.0-or-later
#include <ctype.h>
#include <ini.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "settings.h"
#include "text.h"

struct parser {
	struct settings *settings;
	char *rest;
	const char *value;
	struct place place;
	unsigned int section_line;
	bool failed;
};

void setting_message(enum msg_level level, const struct setting *setting, const char *fmt, ...)
{
	char text[1024];
	va_list args;

	va_start(args, fmt);
	vsnprintf(text, sizeof(text), fmt, args);
	va_end(args);
	msg_at(level, &setting->place, "%.80s: %s", setting->key, text);
}

int setting_unknown(const struct setting *setting, const char *nearest)
{
	if (nearest)
		return setting_error(setting, "unknown key; did you mean '%s'?", nearest);
	return setting_error(setting, "unknown key");
}

const struct setting *settings_find(const struct settings *settings, const char *key)
{
	for (size_t i = 0; i < settings->count; i++)
		if (!strcmp(settings->items[i].key, key))
			return &settings->items[i];
	return NULL;
}

void settings_move(struct settings *settings, struct settings *to,
		   bool (*wanted)(const struct setting *setting))
{
	const size_t count = settings->count;

	settings->count = 0;
	for (size_t i = 0; i < count; i++) {
		struct settings *home = wanted(&settings->items[i]) ? to : settings;

		home->items[home->count++] = settings->items[i];
	}
}

static char *copy_bare(const char *text)
{
	char *copy = strdup(text), *start;
	size_t length;

	if (!copy)
		return NULL;
	start = text_trim(copy);
	length = strlen(start);
	if (length >= 2 && strchr("\"'", start[0]) && start[length - 1] == start[0]) {
		start[length - 1] = '\0';
		start = text_trim(start + 1);
	}
	return memmove(copy, start, strlen(start) + 1);
}

static char *copy_name(const char *text)
{
	char *name = copy_bare(text);

	for (char *c = name; c && *c; c++)
		*c = *c == '-' || *c == ' ' ? '_' : (char)tolower((unsigned char)*c);
	return name;
}

static void free_setting(struct setting *setting)
{
	free(setting->section);
	free(setting->key);
	free(setting->value);
}

static int refuse_repeat(const struct setting *setting, const struct setting *first)
{
	if (!strcasecmp(first->value, setting->value))
		return 0;
	if (first->place.line)
		return setting_error(setting, "already set to '%s' on line %u", first->value,
				     first->place.line);
	return setting_error(setting, "already set to '%s'", first->value);
}

static int add(const struct parser *parser, const char *section, const char *key,
	       const char *value)
{
	struct settings *settings = parser->settings;
	struct setting setting = {
		.section = copy_name(section),
		.key = copy_name(key),
		.value = copy_bare(value),
		.place = parser->place,
		.section_line = parser->section_line,
	};
	int ret = -1;

	if (!setting.section || !setting.key || !setting.value) {
		msg_error("out of memory");
	} else if (!*setting.key) {
		msg_at(MSG_ERROR, &setting.place, "the value '%s' has no key", setting.value);
	} else if (settings_find(settings, setting.key)) {
		ret = refuse_repeat(&setting, settings_find(settings, setting.key));
	} else if (settings->count == SETTINGS_MAX) {
		msg_at(MSG_ERROR, &setting.place, "more than %d keys", SETTINGS_MAX);
	} else {
		settings->items[settings->count++] = setting;
		return 0;
	}
	free_setting(&setting);
	return ret;
}

static int on_pair(void *context, const char *section, const char *key, const char *value)
{
	struct parser *parser = context;

	(void)value;
	if (add(parser, section, key, parser->value))
		parser->failed = true;
	return !parser->failed;
}

static char *without_comment(char *line)
{
	char *slashes = strstr(line, "//");

	if (slashes)
		*slashes = '\0';
	line[strcspn(line, "#;")] = '\0';
	return text_trim(line);
}

/*
 * Hands inih each line without its indentation, value and comment. Its treatment
 * of those, and of long lines, depends on how the library was built.
 */
static char *next_line(char *buffer, int size, void *context)
{
	struct parser *parser = context;
	const char *line, *problem = NULL;
	size_t length;

	if (!parser->rest || parser->failed)
		return NULL;
	line = without_comment(strsep(&parser->rest, "\n"));
	parser->place.line++;

	length = *line == '[' ? strlen(line) : strcspn(line, "=:");
	length += !!line[length];
	parser->value = line + length;

	if (length + 3 > (size_t)size || strlen(parser->value) > SETTING_MAX_VALUE)
		problem = "the line is too long";
	else if (*line == '[' && strcspn(line, "]") != strlen(line) - 1)
		problem = "expected [SECTION] alone on its line";
	if (problem) {
		msg_at(MSG_ERROR, &parser->place, "%s: '%.60s'", problem, line);
		parser->failed = true;
		return NULL;
	}

	if (*line == '[')
		parser->section_line = parser->place.line;
	snprintf(buffer, (size_t)size, "%.*s\n", (int)length, line);
	return buffer;
}

int settings_parse(struct settings *settings, const char *text, const char *name)
{
	char *copy = strdup(text);
	struct parser parser = { .settings = settings, .rest = copy, .place.file = name };
	int bad_line = copy ? ini_parse_stream(next_line, &parser, on_pair, &parser) : -1;

	free(copy);
	if (bad_line < 0) {
		msg_error("out of memory");
	} else if (bad_line && !(parser.failed && parser.place.line == (unsigned int)bad_line)) {
		parser.place.line = (unsigned int)bad_line;
		while (--bad_line)
			text = strchr(text, '\n') + 1;
		msg_at(MSG_ERROR, &parser.place, "expected KEY = VALUE or [SECTION], not '%.*s'",
		       strcspn(text, "\n") < 60 ? (int)strcspn(text, "\n") : 60, text);
		return -1;
	}
	return bad_line || parser.failed ? -1 : 0;
}

int settings_load(struct settings *settings, const char *path)
{
	char *text = text_load(path);
	int ret = text ? settings_parse(settings, text, path) : -1;

	free(text);
	return ret;
}

int settings_add_argument(struct settings *settings, const char *argument)
{
	const struct parser parser = { .settings = settings };
	char *text = text_decode((const unsigned char *)argument, strlen(argument), NULL);
	char *value = text, *key = strsep(&value, "=");
	char *dot = key ? strchr(key, '.') : NULL;
	int ret = -1;

	if (value && dot) {
		*dot = '\0';
		ret = add(&parser, key, dot + 1, value);
	} else if (value) {
		ret = add(&parser, "", key, value);
	} else if (text) {
		msg_error("expected KEY=VALUE, not '%s'", argument);
	}
	free(text);
	return ret;
}

void settings_free(struct settings *settings)
{
	while (settings->count)
		free_setting(&settings->items[--settings->count]);
}
