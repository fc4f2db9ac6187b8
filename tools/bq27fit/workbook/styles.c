// SPDX-License-Identifier: GPL-2.0-or-later
#include <stdlib.h>
#include <string.h>

#include "tools/bq27fit/base/memory.h"
#include "styles.h"

/* Excel allows no more. */
#define MAX_STYLES 65536

struct styles {
	unsigned char formats[MAX_STYLES];
	unsigned char cells[MAX_STYLES];
	size_t count;
	bool in_formats, in_cells;
};

/* The formats that ECMA-376 gives a number, with the dates of East Asia */
static unsigned int built_in(unsigned int id)
{
	switch (id) {
	case 9 ... 10:
		return SHOWS_PERCENT;
	case 14 ... 17: case 27 ... 31: case 36: case 50 ... 58:
		return SHOWS_DATE;
	case 18 ... 21: case 32 ... 35: case 45 ... 47:
		return SHOWS_CLOCK;
	case 22:
		return SHOWS_DATE | SHOWS_CLOCK;
	default:
		return 0;
	}
}

static unsigned int code_shows(const char *code)
{
	unsigned int shows = 0;

	for (const char *p = code; *p && *p != ';'; p++) {
		/* Quoted text, a colour and a locale say nothing, but [h] is hours. */
		if (*p == '"' || (*p == '[' && p[1 + strspn(p + 1, "hHmMsS")] != ']'))
			p = strchr(p + 1, *p == '"' ? '"' : ']');
		else if (strchr("\\_*", *p))
			p++;
		else if (*p == '[' || strchr("hHsS", *p))
			shows |= SHOWS_CLOCK;
		else if (strchr("dDyY", *p))
			shows |= SHOWS_DATE;
		else if (*p == '%')
			shows |= SHOWS_PERCENT;
		if (!p || !*p)
			break;
	}
	return shows;
}

static bool enter(struct styles *styles, const char *name, bool entering)
{
	if (!strcmp(name, "numFmts"))
		styles->in_formats = entering;
	else if (!strcmp(name, "cellXfs"))
		styles->in_cells = entering;
	return true;
}

static bool on_start(void *context, const char *name, const char **attributes)
{
	unsigned long id = strtoul(attribute(attributes, "numFmtId"), NULL, 10);
	struct styles *styles = context;

	if (styles->in_formats && !strcmp(name, "numFmt") && id < MAX_STYLES)
		styles->formats[id] = code_shows(attribute(attributes, "formatCode"));
	else if (styles->in_cells && !strcmp(name, "xf") && styles->count < MAX_STYLES)
		styles->cells[styles->count++] = id < MAX_STYLES ? styles->formats[id] : 0;
	return enter(styles, name, true);
}

static bool on_end(void *context, const char *name)
{
	return enter(context, name, false);
}

struct styles *styles_read(struct package *package, const char *part)
{
	static const struct part_reader reader = { .start = on_start, .end = on_end };
	struct styles *styles = xcalloc(1, sizeof(*styles));

	for (unsigned int id = 0; id < 64; id++)
		styles->formats[id] = built_in(id);
	if (!*part || !package_read(package, part, &reader, styles))
		return styles;
	free(styles);
	return NULL;
}

unsigned int style_shows(const struct styles *styles, unsigned long index)
{
	return index < styles->count ? styles->cells[index] : 0;
}
