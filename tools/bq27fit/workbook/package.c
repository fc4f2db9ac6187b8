// SPDX-License-Identifier: GPL-2.0-or-later
#include <expat.h>
#include <malloc.h>
#include <minizip/unzip.h>
#include <stdlib.h>
#include <string.h>

#include "tools/bq27fit/base/memory.h"
#include "tools/bq27fit/base/say.h"
#include "package.h"

#define CHUNK_BYTES 65536
#define MAX_PARTS 5000
/* Expat holds a whole tag, every open element and every name that it has seen. */
#define MAX_PARSER_BYTES 4000000
#define IGNORING_CASE 2
#define UNUSED __attribute__((__unused__))

struct package {
	const char *path;
	unzFile zip;
};

struct reading {
	XML_Parser parser;
	const struct part_reader *reader;
	void *context;
	bool stopped;
	bool has_doctype;
};

/* Expat gives its allocator no context. */
static size_t parser_bytes;

static void *parser_realloc(void *old, size_t size)
{
	size_t others = parser_bytes - malloc_usable_size(old);
	void *new = size > MAX_PARSER_BYTES || others + size > MAX_PARSER_BYTES ?
		    NULL : realloc(old, size ?: 1);

	if (new)
		parser_bytes = others + malloc_usable_size(new);
	return new;
}

static void *parser_malloc(size_t size)
{
	return parser_realloc(NULL, size);
}

static void parser_free(void *old)
{
	parser_bytes -= malloc_usable_size(old);
	free(old);
}

static const char *local_name(const char *name)
{
	for (const char *p = name; *p; p++)
		if (*p == ':')
			return p + 1;
	return name;
}

const char *attribute(const char **attributes, const char *name)
{
	for (; *attributes; attributes += 2)
		if (!strcmp(local_name(*attributes), name))
			return attributes[1];
	return "";
}

static void stop(struct reading *reading)
{
	reading->stopped = true;
	XML_StopParser(reading->parser, XML_FALSE);
}

static void on_start(void *data, const char *name, const char **attributes)
{
	struct reading *reading = data;

	if (!reading->stopped &&
	    !reading->reader->start(reading->context, local_name(name), attributes))
		stop(reading);
}

static void on_end(void *data, const char *name)
{
	struct reading *reading = data;

	if (!reading->stopped && reading->reader->end &&
	    !reading->reader->end(reading->context, local_name(name)))
		stop(reading);
}

static void on_text(void *data, const char *text, int length)
{
	struct reading *reading = data;

	if (reading->reader->text)
		reading->reader->text(reading->context, text, length);
}

/* No workbook has one, and its entities could unpack without bound. */
static void on_doctype(void *data, const char *name UNUSED, const char *system UNUSED,
		       const char *public UNUSED, int has_subset UNUSED)
{
	struct reading *reading = data;

	reading->has_doctype = true;
	stop(reading);
}

static int refuse_part(const struct package *package, const char *part, const char *why)
{
	return fail_at(package->path, 0, "the workbook is damaged: %s: %s", part, why);
}

static int parse(struct package *package, const char *part, struct reading *reading)
{
	char chunk[CHUNK_BYTES];
	int count;

	do {
		count = unzReadCurrentFile(package->zip, chunk, sizeof(chunk));
		if (count < 0)
			return refuse_part(package, part, "it cannot be unpacked");
	} while (XML_Parse(reading->parser, chunk, count, !count) == XML_STATUS_OK && count);

	if (reading->has_doctype)
		return refuse_part(package, part, "it declares a document type");
	if (reading->stopped || !XML_GetErrorCode(reading->parser))
		return 0;
	if (XML_GetErrorCode(reading->parser) == XML_ERROR_NO_MEMORY)
		return fail_at(package->path, 0,
			       "the tags of %s need more than the limit of %d MB to be read", part,
			       MAX_PARSER_BYTES / 1000000);
	return refuse_part(package, part, XML_ErrorString(XML_GetErrorCode(reading->parser)));
}

int package_read(struct package *package, const char *part, const struct part_reader *reader,
		 void *context)
{
	static const XML_Memory_Handling_Suite memory = {
		parser_malloc, parser_realloc, parser_free,
	};
	struct reading reading = { .reader = reader, .context = context };
	int ret;

	if (package_part_bytes(package, part) < 0 || unzOpenCurrentFile(package->zip) != UNZ_OK)
		return refuse_part(package, part, "it is missing, or packed in an unknown way");
	reading.parser = XML_ParserCreate_MM(NULL, &memory, NULL);
	if (!reading.parser)
		return fail_at(package->path, 0, "out of memory");
	XML_SetUserData(reading.parser, &reading);
	XML_SetElementHandler(reading.parser, on_start, on_end);
	XML_SetCharacterDataHandler(reading.parser, on_text);
	XML_SetStartDoctypeDeclHandler(reading.parser, on_doctype);
	ret = parse(package, part, &reading);
	XML_ParserFree(reading.parser);
	if (unzCloseCurrentFile(package->zip) != UNZ_OK && !ret)
		return refuse_part(package, part, "its checksum is wrong");
	return ret;
}

long long package_part_bytes(struct package *package, const char *part)
{
	unz_file_info64 info;

	if (unzGoToFirstFile(package->zip) != UNZ_OK ||
	    unzLocateFile(package->zip, part, IGNORING_CASE) != UNZ_OK ||
	    unzGetCurrentFileInfo64(package->zip, &info, NULL, 0, NULL, 0, NULL, 0) != UNZ_OK)
		return -1;
	return info.uncompressed_size;
}

/* A part never gives more than the size that it declares, so the directory is enough to go by. */
static int check_size(struct package *package, long long max_bytes)
{
	unsigned long long left = max_bytes;
	int status = unzGoToFirstFile(package->zip);

	for (int parts = 1; status == UNZ_OK; parts++) {
		unz_file_info64 info;

		status = unzGetCurrentFileInfo64(package->zip, &info, NULL, 0, NULL, 0, NULL, 0);
		if (status != UNZ_OK)
			break;
		if (parts > MAX_PARTS)
			return fail_at(package->path, 0, "this has more than the limit of %d parts",
				       MAX_PARTS);
		if (info.uncompressed_size > left)
			return fail_at(package->path, 0,
				       "this unpacks to more than the limit of %lld MB; save the samples as CSV, which has none",
				       max_bytes / 1000000);
		left -= info.uncompressed_size;
		status = unzGoToNextFile(package->zip);
	}
	if (status != UNZ_END_OF_LIST_OF_FILE)
		return refuse_part(package, "ZIP", "its directory cannot be read");
	return 0;
}

static void *use_file(void *file, const void *name UNUSED, int mode UNUSED)
{
	return file;
}

static int keep_file(void *context UNUSED, void *file UNUSED)
{
	return 0;
}

struct package *package_open(const char *path, FILE *file, long long max_bytes)
{
	struct package *package = xcalloc(1, sizeof(*package));
	zlib_filefunc64_def functions;

	fill_fopen64_filefunc(&functions);
	functions.zopen64_file = use_file;
	functions.zclose_file = keep_file;
	functions.opaque = file;
	package->path = path;
	package->zip = unzOpen2_64(path, &functions);
	if (!package->zip)
		say_at(MSG_ERROR, path, 0, "this workbook or ZIP archive is cut short or damaged");
	else if (!check_size(package, max_bytes))
		return package;
	package_close(package);
	return NULL;
}

void package_close(struct package *package)
{
	if (package && package->zip)
		unzClose(package->zip);
	free(package);
}
