// SPDX-License-Identifier: GPL-2.0-or-later
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "tools/bq27fit/base/memory.h"
#include "tools/bq27fit/base/words.h"
#include "labels.h"
#include "value.h"

#define DIGITS "0123456789"
#define BETWEEN " \t,;|\"'{}>"
#define MAX_NAMES 512
#define LEARN_LINES 600
/* For a value that opens a line without a name */
#define CLOCK_NAME "timestamp"
#define COUNT_NAME "time"

struct pair {
	char name[CELL_SIZE];
	char value[CELL_SIZE];
	bool stamp;
};

static bool starts_number(const char *text)
{
	text += *text == '-' || *text == '+';
	return isdigit((unsigned char)text[*text == '.']);
}

static bool is_label_end(const char *text)
{
	text += strspn(text, " \"'");
	return *text == '=' || *text == ':';
}

static size_t word_length(const char *text)
{
	return strcspn(text, BETWEEN ":=]");
}

static const char *unit_after(const char *value)
{
	const char *unit = value + strspn(value, DIGITS "+-., ");

	return unit_find(unit, QUANTITY_NONE) ? unit : "";
}

/* A number, a clock or a date and a clock, with its unit. */
static const char *skip_value(const char *text)
{
	const char *end = text + word_length(text), *next;
	char word[CELL_SIZE];

	while (starts_number(text) && *end && isdigit((unsigned char)end[1]) &&
	       (*end == ':' || *end == ',' ||
		(*end == ' ' && end[1 + strspn(end + 1, DIGITS)] == ':' &&
		 strchr("-/.", text[strspn(text, DIGITS)]))))
		end += 1 + word_length(end + 1);
	next = end + strspn(end, " ");
	cell_fold(word, next, word_length(next));
	if (is_label_end(next + word_length(next)) ||
	    (!unit_find(word, QUANTITY_NONE) && !is_one_of(word, "am pm w mw wh mwh")))
		return end;
	return next + word_length(next);
}

/* A name ends at ':' or '=', or where a number starts that is not part of it. */
static const char *skip_name(const char *text)
{
	const char *p = text;
	bool bracket = false;

	for (; *p && *p != ':' && *p != '='; p++) {
		bracket = *p == '(' || *p == '[' || (bracket && *p != ')' && *p != ']');
		if (!bracket && isblank((unsigned char)*p) && starts_number(p + 1)) {
			const char *end = p + 1 + strspn(p + 1, DIGITS);

			if (!is_label_end(end) && end[*end == ' '] != '(')
				break;
		}
	}
	return p;
}

/* Returns the text after the pair, or NULL if there is no more. */
static const char *next_pair(const char *text, bool first, struct pair *pair)
{
	const char *end, *value;

	while (*text && (strchr(BETWEEN ":=[]", *text) || (*text == '-' && !starts_number(text))))
		text++;
	if (!*text)
		return NULL;
	pair->stamp = first && starts_number(text);
	end = starts_number(text) ? text : skip_name(text);
	value = end + strspn(end, ":= \t\"'");
	while (end > text && strchr(" \t\"'", end[-1]))
		end--;
	snprintf(pair->name, CELL_SIZE, "%.*s", (int)(end - text), text);

	/* The word after "INFO:" may be the next name. */
	end = value + word_length(value);
	if (!starts_number(value) && (is_label_end(end) || (*end == ' ' && starts_number(end + 1))))
		end = value;
	else
		end = skip_value(value);
	cell_fold(pair->value, value, end - value);
	/* "4.1V 950mA": the unit will do for a name. */
	if (!*pair->name)
		strcpy(pair->name, unit_after(pair->value));
	pair->stamp &= !*pair->name;
	if (pair->stamp)
		strcpy(pair->name, strchr(pair->value, ':') ? CLOCK_NAME : COUNT_NAME);
	return end;
}

struct sighting {
	struct pair pair;
	size_t count, first_line, last_line;
	bool numeric;
};

static size_t sight(struct sighting *seen, char * const *lines, size_t count)
{
	size_t names = 0, at;
	struct pair pair;

	for (size_t line = 0; line < count && line < LEARN_LINES; line++) {
		const char *text = lines[line];

		while ((text = next_pair(text, text == lines[line], &pair))) {
			for (at = 0; at < names && strcmp(seen[at].pair.name, pair.name); at++)
				;
			if (at == MAX_NAMES || !*pair.name || !*pair.value)
				continue;
			if (at == names)
				seen[names++] = (struct sighting){ pair, .first_line = line };
			if (!seen[at].numeric)
				seen[at].pair = pair;
			seen[at].numeric |= starts_number(pair.value);
			seen[at].last_line = line;
			seen[at].count++;
		}
	}
	return names;
}

size_t labels_learn(struct labels *labels, char * const *lines, size_t count)
{
	struct sighting *seen = xcalloc(MAX_NAMES, sizeof(*seen));
	size_t names = sight(seen, lines, count), most = 2, first = count, latest = 0;
	size_t together = 0, named = 0;

	for (size_t i = 0; i < names; i++)
		if (!seen[i].pair.stamp && seen[i].numeric && seen[i].count > most)
			most = seen[i].count;
	for (size_t i = 0; i < names && labels->count < LABELS_A_ROW; i++) {
		const struct pair *pair = &seen[i].pair;

		if (2 * seen[i].count <= most)
			continue;
		strcpy(labels->names[labels->count], pair->name);
		strcpy(labels->units[labels->count++], unit_after(pair->value));
		if (pair->stamp)
			continue;
		named++;
		first = seen[i].first_line < first ? seen[i].first_line : first;
		together = seen[i].first_line == latest ? together + 1 : 1;
		latest = seen[i].first_line;
	}
	/* The first and the last line may each be cut short, but hardly both. */
	for (size_t i = 0, last = 0; together < named && i < names; i++) {
		if (2 * seen[i].count <= most || seen[i].pair.stamp)
			continue;
		labels->spread |= last && seen[i].last_line != last;
		last = seen[i].last_line;
	}
	free(seen);
	return first;
}

bool labels_feed(const struct labels *labels, struct row *row, const char *line)
{
	char values[LABELS_A_ROW][CELL_SIZE];
	bool given[LABELS_A_ROW] = {}, any = false;
	const char *text = line;
	struct pair pair;

	while ((text = next_pair(text, text == line, &pair))) {
		for (size_t i = 0; i < labels->count; i++) {
			if (strcmp(labels->names[i], pair.name))
				continue;
			/* Two lines have run together, or one of them is garbled. */
			strcpy(values[i], given[i] ? "?" : pair.value);
			given[i] = true;
			any |= !pair.stamp;
		}
	}
	if (!any)
		return false;
	for (size_t i = 0; i < labels->count; i++)
		if (given[i] || row->complete)
			strcpy(row->cells[i], given[i] ? values[i] : "");
	row->count = labels->count;
	row->filled = labels->count;
	row->complete = !labels->spread || given[labels->count - 1];
	return true;
}
