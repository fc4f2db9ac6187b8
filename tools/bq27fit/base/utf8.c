// SPDX-License-Identifier: GPL-2.0-or-later
#include "memory.h"
#include "utf8.h"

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
