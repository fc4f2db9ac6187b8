// SPDX-License-Identifier: GPL-2.0-or-later
#include <ctype.h>
#include <errno.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "message.h"
#include "text.h"

/* A byte that is not UTF-8 is carried as this plus its value. */
#define RAW_BYTE 0x80000000u
#define DROPPED 0xffffffffu
#define GUESS_MAX_LENGTH 64

struct text_encoding text_detect(const unsigned char *head, size_t size)
{
	static const struct {
		const char *mark;
		struct text_encoding encoding;
	} marks[] = {
		{ "\xff\xfe\0\0", { "UTF-32LE", 4, 4, 0 } },
		{ "\0\0\xfe\xff", { "UTF-32BE", 4, 4, 1 } },
		{ "\xff\xfe", { "UTF-16LE", 2, 2, 0 } },
		{ "\xfe\xff", { "UTF-16BE", 2, 2, 1 } },
		{ "\xef\xbb\xbf", { "UTF-8", 3, 1, 0 } },
	};
	size_t zeros[2] = { 0, 0 };

	for (size_t i = 0; i < sizeof(marks) / sizeof(*marks); i++)
		if (size >= marks[i].encoding.mark_bytes &&
		    !memcmp(head, marks[i].mark, marks[i].encoding.mark_bytes))
			return marks[i].encoding;

	for (size_t i = 0; i < size; i++)
		zeros[i % 2] += !head[i];
	if (zeros[1] > size / 4 && zeros[0] <= size / 32)
		return (struct text_encoding){ "UTF-16LE", 0, 2, 0 };
	if (zeros[0] > size / 4 && zeros[1] <= size / 32)
		return (struct text_encoding){ "UTF-16BE", 0, 2, 1 };
	return (struct text_encoding){ "UTF-8", 0, 1, 0 };
}

static uint32_t next_utf8(const unsigned char **at, const unsigned char *end)
{
	const unsigned char *p = *at;
	size_t length = *p >= 0xf0 ? 4 : *p >= 0xe0 ? 3 : 2;
	uint32_t code = *p & (0x7f >> length);

	++*at;
	if (*p < 0x80)
		return *p;
	if (*p < 0xc2 || *p > 0xf4 || (size_t)(end - p) < length)
		return RAW_BYTE | *p;
	for (size_t i = 1; i < length; i++) {
		if ((p[i] & 0xc0) != 0x80)
			return RAW_BYTE | *p;
		code = code << 6 | (p[i] & 0x3f);
	}
	if (code < 0x80)
		return RAW_BYTE | *p;
	*at = p + length;
	return code;
}

static uint32_t next_wide(const unsigned char **at, const struct text_encoding *encoding)
{
	uint32_t code = 0;

	for (size_t i = 0; i < encoding->unit_bytes; i++)
		code = code << 8 | (*at)[encoding->big_endian ? i : encoding->unit_bytes - 1 - i];
	*at += encoding->unit_bytes;
	return code > 0xffff ? 0xfffd : code;
}

static uint32_t plain_form(uint32_t code)
{
	if (code >= 0xff01 && code <= 0xff5e)
		return code - 0xff01 + '!';

	switch (code) {
	case RAW_BYTE | 0xa0:
	case 0xa0:
	case 0x2000 ... 0x200a:
	case 0x202f:
	case 0x3000:
		return ' ';
	case 0x2010 ... 0x2014:
	case 0x2212:
		return '-';
	case 0x2018 ... 0x201a:
		return '\'';
	case 0x201c ... 0x201e:
		return '"';
	case RAW_BYTE | 0xb5:
	case 0xb5:
	case 0x3bc:
		return 'u';
	case RAW_BYTE | 0xb0:
		return 0xb0;
	case 0x2126:
		return 0x3a9;
	case 0x1a:	/* the end-of-file mark of DOS editors */
	case 0x200b:
	case 0x200e ... 0x200f:
	case 0xfeff:
		return DROPPED;
	case 0xd800 ... 0xdfff:
	case 0x10000 ... 0x1fffff:
		/* No key or value is spelt outside the basic plane. */
		return 0xfffd;
	default:
		return code;
	}
}

static char *put_utf8(char *out, uint32_t code)
{
	if (code < 0x80 || code & RAW_BYTE) {
		*out++ = (char)code;
		return out;
	}
	if (code < 0x800) {
		*out++ = (char)(0xc0 | code >> 6);
	} else {
		*out++ = (char)(0xe0 | code >> 12);
		*out++ = (char)(0x80 | (code >> 6 & 0x3f));
	}
	*out++ = (char)(0x80 | (code & 0x3f));
	return out;
}

char *text_decode(const unsigned char *bytes, size_t size, const char *name)
{
	const struct text_encoding encoding = text_detect(bytes, size);
	const unsigned char *at = bytes + encoding.mark_bytes, *end = bytes + size;
	struct place place = { name, 1 };
	bool after_cr = false;
	char *text, *out;

	if (size % encoding.unit_bytes) {
		place.line = 0;
		msg_at(MSG_ERROR, &place, "this %s file ends in the middle of a character",
		       encoding.name);
		return NULL;
	}
	/* No character grows to more than twice its length. */
	text = malloc(2 * size + 1);
	if (!text) {
		msg_error("out of memory");
		return NULL;
	}

	for (out = text; at < end;) {
		uint32_t code = plain_form(encoding.unit_bytes == 1 ? next_utf8(&at, end) :
								      next_wide(&at, &encoding));
		bool second_half = after_cr && code == '\n';

		if (!code) {
			msg_at(MSG_ERROR, &place,
			       "this is not a text file (it holds a zero byte); save it as plain text");
			free(text);
			return NULL;
		}
		after_cr = code == '\r';
		if (code == DROPPED || second_half)
			continue;
		if (after_cr)
			code = '\n';
		place.line += code == '\n';
		out = put_utf8(out, code);
	}
	*out = '\0';
	return text;
}

char *text_load(const char *path)
{
	const struct place place = { path, 0 };
	FILE *file = strcmp(path, "-") ? fopen(path, "rb") : stdin;
	unsigned char *bytes = file ? malloc(TEXT_MAX_BYTES + 1) : NULL;
	size_t size = bytes ? fread(bytes, 1, TEXT_MAX_BYTES + 1, file) : 0;
	char *text = NULL;

	if (!bytes || ferror(file))
		msg_error("cannot read %s: %s", path, strerror(errno));
	else if (size > TEXT_MAX_BYTES)
		msg_at(MSG_ERROR, &place, "the file is too large: the limit is 1 MB");
	else
		text = text_decode(bytes, size, path);

	free(bytes);
	if (file && file != stdin)
		fclose(file);
	return text;
}

char *text_trim(char *text)
{
	char *end;

	text += strspn(text, " \t\n\v\f\r");
	for (end = text + strlen(text); end > text && strchr(" \t\n\v\f\r", end[-1]); end--)
		;
	*end = '\0';
	return text;
}

static size_t smaller(size_t a, size_t b)
{
	return a < b ? a : b;
}

static size_t edit_distance(const char *a, size_t a_length, const char *b, size_t b_length)
{
	size_t row[GUESS_MAX_LENGTH + 1];

	for (size_t j = 0; j <= b_length; j++)
		row[j] = j;
	for (size_t i = 1; i <= a_length; i++) {
		size_t diagonal = row[0];

		row[0] = i;
		for (size_t j = 1; j <= b_length; j++) {
			bool differ = tolower((unsigned char)a[i - 1]) != (unsigned char)b[j - 1];
			size_t cost = smaller(diagonal + differ, smaller(row[j], row[j - 1]) + 1);

			diagonal = row[j];
			row[j] = cost;
		}
	}
	return row[b_length];
}

void text_guess_offer(struct text_guess *guess, const char *candidate)
{
	size_t word_length = strlen(guess->word), length = strlen(candidate);
	size_t distance;

	if (word_length > GUESS_MAX_LENGTH || length > GUESS_MAX_LENGTH)
		return;

	distance = edit_distance(guess->word, word_length, candidate, length);
	/* A name that lacks only its unit, or its first word, is a near miss however short. */
	if (distance > 1 && word_length >= 3 && strcasestr(candidate, guess->word))
		distance = 1;
	if (distance > (word_length + length + 3) / 4)
		return;
	if (!guess->best || distance < guess->distance) {
		guess->best = candidate;
		guess->distance = distance;
	}
}
