// SPDX-License-Identifier: GPL-2.0-or-later
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "image.h"

#define SEPARATORS " \t\r\n,:;[]<>{}"

struct image_text image_format(const struct bq27x10_image *image)
{
	struct image_text text;
	size_t length = 0;

	for (size_t i = 0; i < BQ27X10_NUM_BYTES; i++)
		length += (size_t)sprintf(text.s + length, "%s%02x", i ? " " : "", image->byte[i]);
	return text;
}

const char *image_parse(const char *text, struct bq27x10_image *image)
{
	struct bq27x10_image parsed;
	size_t count = 0;

	while (*(text += strspn(text, SEPARATORS))) {
		size_t digits;

		if (!strncasecmp(text, "0x", 2))
			text += 2;
		digits = strspn(text, "0123456789abcdefABCDEF");
		if (!digits || digits != strcspn(text, SEPARATORS))
			return "a byte is not in hex";
		/* Any other length may be decimal, or a byte that lost a digit. */
		if (digits > 2 && digits != 2 * BQ27X10_NUM_BYTES)
			return "a byte has more than two hex digits";

		for (const char *end = text + digits; text < end; text += digits > 1 ? 2 : 1) {
			const char pair[] = { text[0], digits > 1 ? text[1] : '\0', '\0' };

			if (count == BQ27X10_NUM_BYTES)
				return "there are more than ten bytes";
			parsed.byte[count++] = (u8)strtoul(pair, NULL, 16);
		}
	}
	if (count < BQ27X10_NUM_BYTES)
		return "there are fewer than ten bytes";
	*image = parsed;
	return NULL;
}
