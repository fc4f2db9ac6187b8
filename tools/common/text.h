/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Small text files, however an editor saved them. Needs no iconv and no locale. */
#ifndef TOOLS_TEXT_H
#define TOOLS_TEXT_H

#include <stddef.h>

#define TEXT_MAX_BYTES 1000000

struct text_encoding {
	const char *name;	/* for iconv_open() */
	size_t mark_bytes;	/* the length of the byte-order mark */
	size_t unit_bytes;	/* 1, 2 or 4 */
	int big_endian;
};

/*
 * The encoding of a file that starts with these bytes: by its byte-order mark,
 * else by where the zeros are. UTF-8 stands for any superset of ASCII.
 */
struct text_encoding text_detect(const unsigned char *head, size_t size);

/*
 * Reads @path ("-" is stdin) into a string for the caller to free. Lines end
 * in '\n', and typographic spaces, dashes, quotes and full-width forms become
 * ASCII. Bytes of a legacy code page pass through. Returns NULL after a message.
 */
char *text_load(const char *path);

/* The same for bytes in memory; @name is for messages. */
char *text_decode(const unsigned char *bytes, size_t size, const char *name);

/* Cuts white space from both ends, in place. */
char *text_trim(char *text);

/* Finds the likeliest meaning of a misspelt word among those offered. */
struct text_guess {
	const char *word;
	const char *best;	/* NULL while nothing is near */
	size_t distance;
};

void text_guess_offer(struct text_guess *guess, const char *candidate);

#endif
