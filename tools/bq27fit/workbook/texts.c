// SPDX-License-Identifier: GPL-2.0-or-later
/* A tester may store every time as a string of its own, so the strings are kept on disk. */
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "tools/bq27fit/base/memory.h"
#include "tools/bq27fit/base/say.h"
#include "texts.h"

struct shared_strings {
	FILE *texts;
	FILE *starts;		/* of each string in @texts, and of the end */
	uint32_t size;
	unsigned long count;
	struct cell_text text;
};

void cell_text_enter(struct cell_text *text, const char *element, bool entering)
{
	if ((*element == 't' || *element == 'v') && !element[1])
		text->open = entering && !text->phonetic;
	else if (!strcmp(element, "rPh"))
		text->phonetic = entering;
}

void cell_text_add(struct cell_text *text, const char *more, size_t length)
{
	for (; text->open && length && text->length < sizeof(text->s) - 1; length--, more++)
		text->s[text->length++] = (unsigned char)*more < ' ' || *more == '"' ? ' ' : *more;
	text->s[text->length] = '\0';
}

static bool on_start(void *context, const char *name, const char **attributes)
{
	struct shared_strings *strings = context;

	(void)attributes;
	cell_text_enter(&strings->text, name, true);
	return true;
}

static bool on_end(void *context, const char *name)
{
	struct shared_strings *strings = context;

	cell_text_enter(&strings->text, name, false);
	if (!strcmp(name, "si")) {
		strings->size += fwrite(strings->text.s, 1, strings->text.length, strings->texts);
		strings->count += fwrite(&strings->size, sizeof(strings->size), 1, strings->starts);
		strings->text.length = 0;
	}
	return true;
}

static void on_text(void *context, const char *text, size_t length)
{
	struct shared_strings *strings = context;

	cell_text_add(&strings->text, text, length);
}

static bool is_written(FILE *file)
{
	return file && !fflush(file) && !ferror(file);
}

struct shared_strings *strings_read(struct package *package, const char *part, const char *path)
{
	static const struct part_reader reader = { on_start, on_end, on_text };
	struct shared_strings *strings = xcalloc(1, sizeof(*strings));
	int ret = 0;

	/* Some programs name the part and then have no string to put in it. */
	if (package_part_bytes(package, part) <= 0)
		return strings;
	strings->texts = tmpfile();
	strings->starts = tmpfile();
	if (strings->texts && strings->starts &&
	    fwrite(&strings->size, sizeof(strings->size), 1, strings->starts))
		ret = package_read(package, part, &reader, strings);
	if (!ret && !(is_written(strings->texts) && is_written(strings->starts)))
		ret = fail_at(path, 0, "no room for a temporary copy of the workbook's text");
	if (!ret)
		return strings;
	strings_free(strings);
	return NULL;
}

bool strings_get(const struct shared_strings *strings, unsigned long index, struct cell_text *text)
{
	uint32_t bounds[2];

	if (index >= strings->count ||
	    pread(fileno(strings->starts), bounds, sizeof(bounds), index * sizeof(*bounds)) !=
	    sizeof(bounds))
		return false;
	text->length = (bounds[1] - bounds[0]) % sizeof(text->s);
	text->s[text->length] = '\0';
	return pread(fileno(strings->texts), text->s, text->length, bounds[0]) ==
	       (ssize_t)text->length;
}

void strings_free(struct shared_strings *strings)
{
	if (strings && strings->texts)
		fclose(strings->texts);
	if (strings && strings->starts)
		fclose(strings->starts);
	free(strings);
}
