// SPDX-License-Identifier: GPL-2.0-or-later
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#include "tools/bq27fit/base/memory.h"
#include "tools/bq27fit/base/say.h"
#include "bytes.h"

#define CHUNK_BYTES 65536
#define PROGRESS_FROM_BYTES 20000000
#define GZIP_WINDOW (MAX_WBITS + 16)
#define GZIP_FIRST_BYTE 0x1f
/* A real log packs to a tenth or so; what packs this well is no log, and would take minutes. */
#define MAX_GZIP_RATIO 250
#define RATIO_FROM_BYTES 20000000

struct bytes {
	const char *path;
	FILE *file;
	FILE *pipe;		/* what is read from it is kept in @file */
	off_t start;
	off_t size;		/* of a pipe: what has come so far */
	off_t position;
	char magic[4];

	const char *task;
	int shown_percent;

	bool gzip;
	bool between_members;
	z_stream stream;
	off_t unpacked;
	unsigned char packed[CHUNK_BYTES];
};

static void end_progress(struct bytes *bytes)
{
	if (bytes->shown_percent && isatty(STDERR_FILENO))
		fputs("\r\033[K", stderr);
	bytes->shown_percent = 0;
}

static void show_progress(struct bytes *bytes)
{
	bool terminal;
	int percent;

	if (!bytes->task || bytes->pipe || bytes->size < PROGRESS_FROM_BYTES)
		return;
	terminal = isatty(STDERR_FILENO);
	percent = 100 * bytes->position / bytes->size;
	if (percent < bytes->shown_percent + (terminal ? 1 : 25))
		return;
	bytes->shown_percent = percent;
	if (terminal)
		fprintf(stderr, "%s %lld MB: %d %%\033[K\r", bytes->task,
			(long long)bytes->size / 1000000, percent);
	else
		say_at(MSG_NOTE, bytes->path, 0, "%s: %d %%", bytes->task, percent);
}

/* Takes one more chunk from a pipe, so that an endless one is refused as early as a file. */
static int spool(struct bytes *bytes)
{
	char chunk[CHUNK_BYTES];
	size_t count = fread(chunk, 1, sizeof(chunk), bytes->pipe);
	off_t before = bytes->size;

	if (ferror(bytes->pipe))
		return fail_at(bytes->path, 0, "%s", strerror(errno));
	if (pwrite(fileno(bytes->file), chunk, count, before) != (ssize_t)count)
		return fail_at(bytes->path, 0, "no room for a temporary copy; name a file");
	bytes->size += count;
	if (before / PROGRESS_FROM_BYTES / 5 != bytes->size / PROGRESS_FROM_BYTES / 5)
		say_at(MSG_NOTE, bytes->path, 0, "%lld MB read", (long long)bytes->size / 1000000);
	if (count < sizeof(chunk)) {
		if (bytes->pipe != stdin)
			fclose(bytes->pipe);
		bytes->pipe = NULL;
	}
	return 0;
}

/* Reads no further than the size at opening: a logger may still be writing. */
static ssize_t read_stored(struct bytes *bytes, void *buffer, size_t size)
{
	ssize_t count;

	if (bytes->pipe && bytes->position == bytes->size && spool(bytes))
		return -1;
	if ((off_t)size > bytes->size - bytes->position)
		size = bytes->size - bytes->position;
	count = pread(fileno(bytes->file), buffer, size, bytes->start + bytes->position);
	if (count < 0)
		return fail_at(bytes->path, 0, "%s", strerror(errno));
	bytes->position += count;
	show_progress(bytes);
	return count;
}

/* Files that were packed one by one and then joined are one file. */
static ssize_t read_packed(struct bytes *bytes, char *buffer, size_t size)
{
	z_stream *stream = &bytes->stream;

	stream->next_out = (unsigned char *)buffer;
	stream->avail_out = size;
	while (stream->avail_out) {
		ssize_t count = stream->avail_in ?: read_stored(bytes, bytes->packed, CHUNK_BYTES);
		int status;

		if (count < 0)
			return -1;
		if (!stream->avail_in)
			stream->next_in = bytes->packed;
		stream->avail_in = count;
		if (bytes->between_members && !count)
			break;
		if (bytes->between_members && !*stream->next_in) {
			stream->next_in++;
			stream->avail_in--;
			continue;
		}
		status = inflate(stream, Z_NO_FLUSH);
		bytes->between_members = status == Z_STREAM_END;
		if (bytes->between_members)
			inflateReset(stream);
		else if (status != Z_OK)
			return fail_at(bytes->path, 0,
				       "this gzip file is %s; zcat may save the rows before that",
				       count ? "damaged" : "cut short");
	}
	bytes->unpacked += size - stream->avail_out;
	if (bytes->unpacked > RATIO_FROM_BYTES &&
	    bytes->unpacked / MAX_GZIP_RATIO > bytes->position - stream->avail_in)
		return fail_at(bytes->path, 0,
			       "this unpacks to over %d times its size, which is the limit; if it is a log, unpack it first",
			       MAX_GZIP_RATIO);
	return size - stream->avail_out;
}

ssize_t bytes_read(struct bytes *bytes, char *buffer, size_t size)
{
	ssize_t count = bytes->gzip ? read_packed(bytes, buffer, size) :
				      read_stored(bytes, buffer, size);

	if (count <= 0)
		end_progress(bytes);
	return count;
}

void bytes_rewind(struct bytes *bytes, const char *task)
{
	end_progress(bytes);
	bytes->task = task;
	bytes->position = 0;
	bytes->unpacked = 0;
	bytes->between_members = false;
	bytes->stream.avail_in = 0;
	if (bytes->gzip)
		inflateReset(&bytes->stream);
}

bool bytes_are_zip(const struct bytes *bytes)
{
	return !memcmp(bytes->magic, "PK\3\4", sizeof(bytes->magic));
}

FILE *bytes_file(struct bytes *bytes, off_t limit)
{
	while (bytes->pipe && bytes->size <= limit)
		if (spool(bytes))
			return NULL;
	if (bytes->size <= limit)
		return bytes->file;
	say_at(MSG_ERROR, bytes->path, 0, "this is larger than the limit of %lld MB",
	       (long long)limit / 1000000);
	return NULL;
}

static int open_file(struct bytes *bytes)
{
	struct stat status;

	if (!bytes->file)
		bytes->file = strcmp(bytes->path, "-") ? fopen(bytes->path, "re") : stdin;
	if (!bytes->file || fstat(fileno(bytes->file), &status))
		return fail_at(bytes->path, 0, "%s", strerror(errno));
	if (S_ISDIR(status.st_mode))
		return fail_at(bytes->path, 0, "this is a folder; name the files in it");
	if (S_ISREG(status.st_mode)) {
		bytes->start = lseek(fileno(bytes->file), 0, SEEK_CUR);
		bytes->size = status.st_size > bytes->start ? status.st_size - bytes->start : 0;
		return 0;
	}
	bytes->pipe = bytes->file;
	bytes->file = tmpfile();
	if (!bytes->file)
		return fail_at(bytes->path, 0, "cannot make a temporary copy: %s", strerror(errno));
	return 0;
}

struct bytes *bytes_open(const char *path, FILE *file)
{
	struct bytes *bytes = xcalloc(1, sizeof(*bytes));

	bytes->path = path;
	bytes->file = file;
	if (open_file(bytes) || read_stored(bytes, bytes->magic, sizeof(bytes->magic)) < 0) {
		bytes_close(bytes);
		return NULL;
	}
	bytes->gzip = !memcmp(bytes->magic, "\x1f\x8b", 2) &&
		      inflateInit2(&bytes->stream, GZIP_WINDOW) == Z_OK;
	bytes_rewind(bytes, NULL);
	return bytes;
}

void bytes_close(struct bytes *bytes)
{
	if (!bytes)
		return;
	end_progress(bytes);
	if (bytes->gzip)
		inflateEnd(&bytes->stream);
	if (bytes->file && bytes->file != stdin)
		fclose(bytes->file);
	if (bytes->pipe && bytes->pipe != stdin)
		fclose(bytes->pipe);
	free(bytes);
}
