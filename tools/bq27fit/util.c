// SPDX-License-Identifier: GPL-2.0-or-later
#include <stdlib.h>
#include <string.h>

#include "util.h"

static void *checked(void *memory)
{
	if (!memory) {
		msg_error("out of memory");
		exit(EXIT_FAILURE);
	}
	return memory;
}

void *xcalloc(size_t count, size_t size)
{
	return checked(calloc(count ? count : 1, size));
}

void *xreallocarray(void *array, size_t count, size_t size)
{
	return checked(reallocarray(array, count ? count : 1, size));
}

char *xstrdup(const char *text)
{
	return checked(strdup(text));
}

void *grow(void *array, size_t count, size_t size)
{
	if (count & (count - 1))
		return array;
	return xreallocarray(array, count ? 2 * count : 1, size);
}

bool is_one_of(const char *word, const char *list)
{
	size_t wanted = strlen(word);

	while (*list) {
		size_t length = strcspn(list, " ");

		if (length == wanted && !memcmp(word, list, length))
			return true;
		list += length + !!list[length];
	}
	return false;
}

bool contains_any(const char *text, const char *list)
{
	size_t size = strlen(text);

	while (*list) {
		size_t length = strcspn(list, " ");

		if (memmem(text, size, list, length))
			return true;
		list += length + !!list[length];
	}
	return false;
}

size_t utf8_decode(const char *text, unsigned int *code)
{
	static const unsigned int least[] = { 0, 0, 0x80, 0x800, 0x10000 };
	const unsigned char *p = (const unsigned char *)text;
	size_t length = *p >= 0xf0 ? 4 : *p >= 0xe0 ? 3 : 2;

	*code = *p;
	if (*p < 0x80)
		return 1;
	if (*p < 0xc2 || *p > 0xf4)
		return 0;
	*code &= 0x7f >> length;
	for (size_t i = 1; i < length; i++) {
		if ((p[i] & 0xc0) != 0x80)
			return 0;
		*code = *code << 6 | (p[i] & 0x3f);
	}
	if (*code < least[length] || *code > 0x10ffff || (*code >= 0xd800 && *code <= 0xdfff))
		return 0;
	return length;
}

char *valid_utf8(const char *text, bool keep_controls)
{
	char *copy = xstrdup(text);

	for (char *p = copy; *p;) {
		unsigned int code;
		size_t length = utf8_decode(p, &code);

		if (!length || (!keep_controls && (code < ' ' || code == 0x7f)))
			*p++ = '?';
		else
			p += length;
	}
	return copy;
}

void print_name(const char *name)
{
	char *text = valid_utf8(name, false);

	fputs(text, stdout);
	free(text);
}

void print_figure(double value, int width, int decimals)
{
	double scale = pow(10, decimals);

	/* Adding zero turns -0 into 0. */
	if (isnan(value))
		printf("%*s", width, "-");
	else
		printf(" %*.*f", width - 1, decimals, round(value * scale) / scale + 0.0);
}
