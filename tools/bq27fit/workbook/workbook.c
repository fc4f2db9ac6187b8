// SPDX-License-Identifier: GPL-2.0-or-later
/* Finding a workbook's parts, by the relationships that lead to them. */
#include <stdlib.h>
#include <string.h>

#include "tools/bq27fit/base/memory.h"
#include "tools/bq27fit/base/say.h"
#include "texts.h"
#include "styles.h"
#include "workbook.h"

struct finder {
	struct workbook *book;
	char folder[PART_NAME_SIZE];	/* of the part whose relationships are read */
	char main[PART_NAME_SIZE], strings[PART_NAME_SIZE], styles[PART_NAME_SIZE];
	char ids[WORKBOOK_MAX_SHEETS][64];
	bool too_many;
};

static void resolve(char part[PART_NAME_SIZE], const struct finder *finder, const char *target)
{
	if (snprintf(part, PART_NAME_SIZE, "%s%s", *target == '/' ? "" : finder->folder,
		     target + (*target == '/')) >= PART_NAME_SIZE)
		*part = '\0';
}

static bool on_relationship(void *context, const char *name, const char **attributes)
{
	const char *type = strrchr(attribute(attributes, "Type"), '/');
	const char *target = attribute(attributes, "Target");
	struct finder *finder = context;
	struct workbook *book = finder->book;

	if (strcmp(name, "Relationship") || !type)
		return true;
	if (!strcmp(type, "/officeDocument") && !*finder->main)
		resolve(finder->main, finder, target);
	else if (!strcmp(type, "/sharedStrings"))
		resolve(finder->strings, finder, target);
	else if (!strcmp(type, "/styles"))
		resolve(finder->styles, finder, target);
	for (size_t i = 0; !strcmp(type, "/worksheet") && i < book->count; i++)
		if (!strcmp(finder->ids[i], attribute(attributes, "Id")))
			resolve(book->sheets[i].part, finder, target);
	return true;
}

static bool on_workbook(void *context, const char *name, const char **attributes)
{
	struct finder *finder = context;
	struct workbook *book = finder->book;

	if (!strcmp(name, "workbookPr") && *attribute(attributes, "date1904"))
		book->from_1904 = strchr("1t", *attribute(attributes, "date1904"));
	if (strcmp(name, "sheet"))
		return true;
	finder->too_many = book->count == WORKBOOK_MAX_SHEETS;
	if (finder->too_many)
		return false;
	snprintf(book->sheets[book->count].name, sizeof(book->sheets->name), "%s",
		 attribute(attributes, "name"));
	snprintf(finder->ids[book->count++], sizeof(*finder->ids), "%s",
		 attribute(attributes, "id"));
	return true;
}

static int find_parts(struct finder *finder)
{
	static const struct part_reader relationships = { .start = on_relationship };
	static const struct part_reader workbook = { .start = on_workbook };
	struct workbook *book = finder->book;
	char part[2 * PART_NAME_SIZE + 16];
	const char *base;

	if (package_part_bytes(book->package, "_rels/.rels") >= 0 &&
	    package_read(book->package, "_rels/.rels", &relationships, finder))
		return -1;
	if (!strstr(finder->main, ".xml"))
		return fail_at(book->path, 0,
			       "this is a ZIP archive, or a spreadsheet that is not .xlsx; unpack it, or save it as .xlsx or CSV");
	if (package_read(book->package, finder->main, &workbook, finder))
		return -1;
	if (finder->too_many)
		return fail_at(book->path, 0, "this has more than the limit of %d sheets",
			       WORKBOOK_MAX_SHEETS);

	base = strrchr(finder->main, '/');
	base = base ? base + 1 : finder->main;
	memcpy(finder->folder, finder->main, base - finder->main);
	snprintf(part, sizeof(part), "%s_rels/%s.rels", finder->folder, base);
	return book->count ? package_read(book->package, part, &relationships, finder) : 0;
}

/* A chart may be a sheet of its own, and has no cells. */
static int keep_worksheets(struct workbook *book)
{
	size_t kept = 0;

	for (size_t i = 0; i < book->count; i++) {
		book->sheets[i].bytes = package_part_bytes(book->package, book->sheets[i].part);
		if (*book->sheets[i].part)
			book->sheets[kept++] = book->sheets[i];
	}
	book->count = kept;
	return kept ? 0 : fail_at(book->path, 0, "this document has no sheet of cells");
}

struct workbook *workbook_open(const char *path, FILE *file)
{
	struct workbook *book = xcalloc(1, sizeof(*book));
	struct finder *finder = xcalloc(1, sizeof(*finder));

	finder->book = book;
	book->path = path;
	book->package = package_open(path, file, WORKBOOK_MAX_BYTES);
	if (book->package && !find_parts(finder) && !keep_worksheets(book))
		book->styles = styles_read(book->package, finder->styles);
	if (book->styles)
		book->strings = strings_read(book->package, finder->strings, path);
	free(finder);
	if (book->strings)
		return book;
	workbook_close(book);
	return NULL;
}

void workbook_close(struct workbook *book)
{
	if (!book)
		return;
	strings_free(book->strings);
	free(book->styles);
	package_close(book->package);
	free(book);
}
