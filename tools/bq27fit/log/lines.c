// SPDX-License-Identifier: GPL-2.0-or-later
#include <errno.h>
#include <iconv.h>
#include <stdlib.h>
#include <string.h>

#include "tools/bq27fit/base/memory.h"
#include "tools/bq27fit/base/say.h"
#include "tools/common/text.h"
#include "lines.h"

#define CHUNK_BYTES 65536
#define NO_CONVERTER ((iconv_t)-1)

struct lines {
	const char *path;
	struct bytes *bytes;
	iconv_t converter;
	size_t mark_bytes;
	size_t unit_bytes;
	bool mark_due;
	bool at_end;

	char raw[CHUNK_BYTES];
	size_t raw_count;
	char text[4 * CHUNK_BYTES];
	size_t text_at;
	size_t text_count;

	char line[LINE_MAX_BYTES + 1];
	unsigned int number;
	bool after_cr;
	bool cut_short;
};

static int read_raw(struct lines *lines)
{
	ssize_t count = bytes_read(lines->bytes, lines->raw + lines->raw_count,
				   sizeof(lines->raw) - lines->raw_count);

	if (count < 0)
		return -1;
	lines->at_end = !count;
	lines->raw_count += count;
	if (lines->mark_due && lines->raw_count >= lines->mark_bytes) {
		lines->raw_count -= lines->mark_bytes;
		memmove(lines->raw, lines->raw + lines->mark_bytes, lines->raw_count);
	}
	lines->mark_due = false;
	return 0;
}

static void convert(struct lines *lines)
{
	size_t room = sizeof(lines->text);
	char *out = lines->text;
	char *in = lines->raw;

	if (lines->converter == NO_CONVERTER) {
		memcpy(out, in, lines->raw_count);
		lines->text_count = lines->raw_count;
		lines->raw_count = 0;
		return;
	}
	while (iconv(lines->converter, &in, &lines->raw_count, &out, &room) == (size_t)-1 &&
	       errno == EILSEQ && room && lines->raw_count >= lines->unit_bytes) {
		*out++ = '?';
		room--;
		in += lines->unit_bytes;
		lines->raw_count -= lines->unit_bytes;
	}
	memmove(lines->raw, in, lines->raw_count);
	lines->text_count = out - lines->text;
}

static int refill(struct lines *lines)
{
	lines->text_at = 0;
	lines->text_count = 0;
	while (!lines->text_count && !lines->at_end) {
		if (read_raw(lines))
			return -1;
		convert(lines);
	}
	return 0;
}

int lines_next(struct lines *lines, const char **text, size_t *length)
{
	size_t count = 0, seen = 0;
	bool ended = false;

	while (!ended) {
		char c;

		if (lines->text_at == lines->text_count && refill(lines))
			return -1;
		if (!lines->text_count)
			break;
		c = lines->text[lines->text_at++];
		if (c == '\n' || c == '\r') {
			ended = c == '\r' || seen || !lines->after_cr;
			lines->after_cr = c == '\r';
		} else if (++seen > LINE_MAX_BYTES) {
			return fail_at(lines->path, lines->number + 1,
				       "this line is over 1 MB long; a log has one sample a line");
		} else if (c) {
			lines->line[count++] = c;
		}
	}
	if (!ended && !count)
		return 0;
	lines->line[count] = '\0';
	lines->number++;
	lines->cut_short = !ended;
	*text = lines->line;
	*length = count;
	return 1;
}

unsigned int lines_number(const struct lines *lines)
{
	return lines->number;
}

bool lines_cut_short(const struct lines *lines)
{
	return lines->cut_short;
}

void lines_rewind(struct lines *lines, const char *task)
{
	bytes_rewind(lines->bytes, task);
	if (lines->converter != NO_CONVERTER)
		iconv(lines->converter, NULL, NULL, NULL, NULL);
	lines->mark_due = true;
	lines->raw_count = 0;
	lines->text_at = 0;
	lines->text_count = 0;
	lines->number = 0;
	lines->at_end = false;
	lines->after_cr = false;
}

#define TAR_MAGIC_AT 257
#define SAVE_AS_CSV "; save the sheet that holds the samples as CSV"
#define UNPACK "; unpack it, or pipe it in and name the file as -"
#define EXPORT "; export the samples as CSV or text from the tester's software"

static const char *known_binary(const char *head, size_t size)
{
	static const struct {
		const char *magic;
		const char *advice;
	} formats[] = {
		{ "PK\3\4", "a workbook or an archive inside gzip; unpack it" },
		{ "\xd0\xcf\x11\xe0", "an .xls or encrypted workbook; save it as .xlsx or CSV" },
		{ "<?xml", "XML" SAVE_AS_CSV },
		{ "\x1f\x8b", "compressed twice" UNPACK },
		{ "\xfd\x37zXZ", "compressed with xz" UNPACK },
		{ "\x28\xb5\x2f\xfd", "compressed with zstd" UNPACK },
		{ "BZh9", "compressed with bzip2" UNPACK },
		{ "BIO-LOGIC MODULAR", "a BioLogic binary file (.mpr)" EXPORT },
		{ "NEWARE20", "a Neware binary file (.nda)" EXPORT },
		{ "MATLAB 5", "a MATLAB file; save the samples as CSV with writetable()" },
		{ "PAR1", "a Parquet table; convert it to CSV" },
		{ "\x89HDF", "an HDF5 file; convert it to CSV" },
		{ "SQLite format", "a database" EXPORT },
		{ "%PDF", "a PDF document; type its points into a CSV table (see --help)" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(formats); i++) {
		size_t length = strlen(formats[i].magic);

		if (size >= length && !memcmp(head, formats[i].magic, length))
			return formats[i].advice;
	}
	if (size > TAR_MAGIC_AT + 5 && !memcmp(head + TAR_MAGIC_AT, "ustar", 5))
		return "a tar archive; unpack it";
	return NULL;
}

/* Testers leave a few NULs in their text, so one control byte proves nothing. */
static bool looks_binary(const unsigned char *head, size_t size)
{
	size_t controls = 0, zeros = 0;

	for (size_t i = 0; i < size; i++) {
		zeros += !head[i];
		controls += head[i] && head[i] < ' ' && !strchr("\t\n\r\f\033", head[i]);
	}
	return controls > 2 + size / 50 || zeros > size / 2;
}

static int choose_encoding(struct lines *lines, const char *name)
{
	const unsigned char *head = (const unsigned char *)lines->raw;
	struct text_encoding found;
	const char *advice;

	if (read_raw(lines))
		return -1;
	if (!lines->raw_count)
		return fail_at(lines->path, 0, "the file is empty");

	found = text_detect(head, lines->raw_count);
	advice = known_binary(lines->raw, lines->raw_count);
	if (!advice && !name && found.unit_bytes == 1 && looks_binary(head, lines->raw_count))
		advice = "a binary file" EXPORT;
	if (advice)
		return fail_at(lines->path, 0, "this is %s", advice);

	lines->mark_bytes = found.mark_bytes;
	lines->unit_bytes = found.unit_bytes;
	if (found.mark_bytes || !name)
		name = found.unit_bytes > 1 ? found.name : NULL;
	if (!name)
		return 0;
	lines->converter = iconv_open("UTF-8", name);
	if (lines->converter == NO_CONVERTER)
		return fail_at(lines->path, 0, "unknown encoding '%s'; see 'iconv --list'", name);
	return 0;
}

struct lines *lines_open(const char *path, struct bytes *bytes, const char *encoding)
{
	struct lines *lines = xcalloc(1, sizeof(*lines));

	lines->path = path;
	lines->bytes = bytes;
	lines->converter = NO_CONVERTER;
	if (choose_encoding(lines, encoding)) {
		lines_close(lines);
		return NULL;
	}
	lines_rewind(lines, NULL);
	return lines;
}

void lines_close(struct lines *lines)
{
	if (!lines)
		return;
	if (lines->converter != NO_CONVERTER)
		iconv_close(lines->converter);
	bytes_close(lines->bytes);
	free(lines);
}
