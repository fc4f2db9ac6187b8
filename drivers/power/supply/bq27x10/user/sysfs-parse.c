// SPDX-License-Identifier: GPL-2.0-or-later
/* The numbers that are written to the subdirectories' files. */

#include <linux/ctype.h>
#include <linux/kstrtox.h>
#include <linux/string.h>

#include "sysfs.h"

/* More than any number here needs. */
#define BQ27X10_WORD_SIZE	32

bool bq27x10_is_word(const char *text, const char *word)
{
	const char *start = skip_spaces(text);
	const size_t len = str_has_prefix(start, word);

	return len && !*skip_spaces(start + len);
}

/* Parse the next word of *@text, and step over it and the space after it. */
static int bq27x10_parse_word(const char **text, unsigned int base, s64 min, s64 max, s64 *number)
{
	const char *start = skip_spaces(*text);
	char word[BQ27X10_WORD_SIZE];
	size_t len = 0;
	int ret;

	while (start[len] && !isspace(start[len]))
		len++;
	if (len >= sizeof(word))
		return strspn(start, "0123456789") == len ? -ERANGE : -EINVAL;

	memcpy(word, start, len);
	word[len] = '\0';
	*text = skip_spaces(start + len);

	ret = kstrtos64(word, strncasecmp(word, "0x", 2) ? base : 16, number);
	if (ret)
		return ret;

	return *number < min || *number > max ? -ERANGE : 0;
}

int bq27x10_parse_number(const char *text, s64 min, s64 max, s64 *number)
{
	const int ret = bq27x10_parse_word(&text, 10, min, max, number);

	return *text && !ret ? -EINVAL : ret;
}

int bq27x10_parse_image(const char *text, struct bq27x10_image *image)
{
	unsigned int i;

	for (i = 0; i < BQ27X10_NUM_BYTES; i++) {
		s64 byte;
		const int ret = bq27x10_parse_word(&text, 16, 0, U8_MAX, &byte);

		if (ret)
			return ret;
		image->byte[i] = byte;
	}

	return *text ? -EINVAL : 0;
}
