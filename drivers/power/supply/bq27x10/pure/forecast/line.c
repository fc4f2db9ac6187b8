// SPDX-License-Identifier: GPL-2.0-or-later
/* Lines of integers. The pure layer has no libc and no kernel to do this. */

#include "line.h"

static bool bq27x10_blank(char c)
{
	return c == ' ' || c == '\t' || c == '\r' || c == '\n';
}

static const char *bq27x10_skip_blanks(const char *at, const char *end)
{
	while (at < end && bq27x10_blank(*at))
		at++;

	return at;
}

/* Returns what follows the number, or NULL if there is none that fits. */
static const char *bq27x10_number(const char *at, const char *end, s32 *value)
{
	const bool negative = *at == '-';
	const char *const digits = at + negative;
	s64 sum = 0;

	for (at = digits; at < end && !bq27x10_blank(*at); at++) {
		sum = sum * 10 + *at - '0';
		if (*at < '0' || *at > '9' || sum > 0x7fffffff)
			return NULL;
	}
	*value = negative ? -sum : sum;

	return at == digits ? NULL : at;
}

const char *bq27x10_line_parse(const char *line, size_t length, s32 format, s32 *values,
			       unsigned int count)
{
	const char *const end = line + length;
	unsigned int i;
	s32 found;

	if (length > BQ27X10_LINE_SIZE)
		return "it is longer than 1024 bytes";

	for (i = 0; i <= count; i++) {
		line = bq27x10_skip_blanks(line, end);
		if (line == end)
			return "it is cut short";
		line = bq27x10_number(line, end, i ? &values[i - 1] : &found);
		if (!line)
			return "it holds something other than 32-bit integers";
		if (found != format)
			return "its format is unknown";
	}

	return bq27x10_skip_blanks(line, end) == end ? NULL : "it has too many numbers";
}

static char *bq27x10_put_number(char *at, s64 value)
{
	const u32 size = value < 0 ? -value : value;
	u32 place = 1;

	if (value < 0)
		*at++ = '-';
	while (size / place >= 10)
		place *= 10;
	for (; place; place /= 10)
		*at++ = '0' + size / place % 10;

	return at;
}

size_t bq27x10_line_print(char *line, s32 format, const s32 *values, unsigned int count)
{
	char *at = bq27x10_put_number(line, format);
	unsigned int i;

	for (i = 0; i < count; i++) {
		*at++ = ' ';
		at = bq27x10_put_number(at, values[i]);
	}
	*at = '\0';

	return at - line;
}

s32 bq27x10_checksum(const s32 *values, unsigned int count)
{
	u64 sum = 1;

	while (count--) {
		sum = (sum + (u32)*values++) * 16777619;
		sum = (sum ^ sum >> 31) & 0x7fffffff;
	}

	return sum;
}
