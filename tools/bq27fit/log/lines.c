// SPDX-License-Identifier: GPL-2.0-or-later
#include <errno.h>
#include <iconv.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "tools/bq27fit/base/memory.h"
#include "tools/bq27fit/base/say.h"
#include "tools/common/text.h"
#include "lines.h"

#define CHUNK_BYTES 65536
#define PROGRESS_FROM_BYTES 20000000
#define NO_CONVERTER ((iconv_t)-1)

struct lines {
	const char *path;
	FILE *file;
	FILE *pipe;		/* what is read from it is kept in @file */
	iconv_t converter;
	size_t mark_bytes;
	size_t unit_bytes;
	off_t start;
	off_t size;		/* of a pipe: what has come so far */
	off_t position;
	bool at_end;

	const char *task;
	int shown_percent;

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

static void end_progress(struct lines *lines)
{
	if (lines->shown_percent && isatty(STDERR_FILENO))
		fputs("\r\033[K", stderr);
	lines->shown_percent = 0;
}

static void show_progress(struct lines *lines)
{
	bool terminal;
	int percent;

	if (!lines->task || lines->pipe || lines->size < PROGRESS_FROM_BYTES)
		return;
	terminal = isatty(STDERR_FILENO);
	percent = 100 * lines->position / lines->size;
	if (percent < lines->shown_percent + (terminal ? 1 : 25))
		return;
	lines->shown_percent = percent;
	if (terminal)
		fprintf(stderr, "%s %lld MB: %d %%\033[K\r", lines->task,
			(long long)lines->size / 1000000, percent);
	else
		say_at(MSG_NOTE, lines->path, 0, "%s: %d %%", lines->task, percent);
}

/* Takes one more chunk from a pipe, so that an endless one is refused as early as a file. */
static int spool(struct lines *lines)
{
	char chunk[CHUNK_BYTES];
	size_t count = fread(chunk, 1, sizeof(chunk), lines->pipe);
	off_t before = lines->size;

	if (ferror(lines->pipe))
		return fail_at(lines->path, 0, "%s", strerror(errno));
	if (pwrite(fileno(lines->file), chunk, count, before) != (ssize_t)count)
		return fail_at(lines->path, 0, "no room for a temporary copy; name a file");
	lines->size += count;
	if (before / PROGRESS_FROM_BYTES / 5 != lines->size / PROGRESS_FROM_BYTES / 5)
		say_at(MSG_NOTE, lines->path, 0, "%lld MB read", (long long)lines->size / 1000000);
	if (count < sizeof(chunk)) {
		if (lines->pipe != stdin)
			fclose(lines->pipe);
		lines->pipe = NULL;
	}
	return 0;
}

/* Reads no further than the size at opening: a logger may still be writing. */
static int read_raw(struct lines *lines)
{
	size_t wanted = sizeof(lines->raw) - lines->raw_count;
	ssize_t count;

	if (lines->pipe && lines->position == lines->size && spool(lines))
		return -1;
	if ((off_t)wanted > lines->size - lines->position)
		wanted = lines->size - lines->position;
	count = pread(fileno(lines->file), lines->raw + lines->raw_count, wanted,
		      lines->start + lines->position);
	if (count < 0)
		return fail_at(lines->path, 0, "%s", strerror(errno));
	lines->at_end = !count;
	lines->position += count;
	lines->raw_count += count;
	show_progress(lines);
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
	if (!ended && !count) {
		end_progress(lines);
		return 0;
	}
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
	end_progress(lines);
	if (lines->converter != NO_CONVERTER)
		iconv(lines->converter, NULL, NULL, NULL, NULL);
	lines->task = task;
	lines->position = lines->mark_bytes;
	lines->raw_count = 0;
	lines->text_at = 0;
	lines->text_count = 0;
	lines->number = 0;
	lines->at_end = false;
	lines->after_cr = false;
}

#define SAVE_AS_CSV "; save the sheet that holds the samples as CSV"
#define UNPACK "; unpack it, or pipe it in and name the file as -"
#define EXPORT "; export the samples as CSV or text from the tester's software"

static const char *known_binary(const char *head, size_t size)
{
	static const struct {
		const char *magic;
		const char *advice;
	} formats[] = {
		{ "PK\3\4", "a spreadsheet (.xlsx, .ods) or a ZIP archive" SAVE_AS_CSV },
		{ "\xd0\xcf\x11\xe0", "an Excel workbook (.xls)" SAVE_AS_CSV },
		{ "<?xml", "XML" SAVE_AS_CSV },
		{ "\x1f\x8b", "compressed with gzip" UNPACK },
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

static int open_file(struct lines *lines)
{
	struct stat status;

	lines->file = strcmp(lines->path, "-") ? fopen(lines->path, "re") : stdin;
	if (!lines->file || fstat(fileno(lines->file), &status))
		return fail_at(lines->path, 0, "%s", strerror(errno));
	if (S_ISDIR(status.st_mode))
		return fail_at(lines->path, 0, "this is a folder; name the files in it");
	if (S_ISREG(status.st_mode)) {
		lines->start = lseek(fileno(lines->file), 0, SEEK_CUR);
		lines->size = status.st_size > lines->start ? status.st_size - lines->start : 0;
		return 0;
	}
	lines->pipe = lines->file;
	lines->file = tmpfile();
	if (!lines->file)
		return fail_at(lines->path, 0, "cannot make a temporary copy: %s", strerror(errno));
	return 0;
}

struct lines *lines_open(const char *path, const char *encoding)
{
	struct lines *lines = xcalloc(1, sizeof(*lines));

	lines->path = path;
	lines->converter = NO_CONVERTER;
	if (open_file(lines) || choose_encoding(lines, encoding)) {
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
	end_progress(lines);
	if (lines->converter != NO_CONVERTER)
		iconv_close(lines->converter);
	if (lines->file && lines->file != stdin)
		fclose(lines->file);
	if (lines->pipe && lines->pipe != stdin)
		fclose(lines->pipe);
	free(lines);
}
