// SPDX-License-Identifier: GPL-2.0-or-later
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "number.h"

#define DIGITS "0123456789"
#define MAX_EXPONENT 400

/* The value is mantissa * 10^exponent millionths. */
struct decimal {
	int64_t mantissa;
	int exponent;
};

static const char *add_digits(struct decimal *value, const char *text, bool fraction)
{
	for (; isdigit((unsigned char)*text); text++) {
		if (value->mantissa < INT64_MAX / 100) {
			value->mantissa = value->mantissa * 10 + (*text - '0');
			value->exponent -= fraction;
		} else {
			value->exponent += !fraction;
		}
	}
	return text;
}

static const char *add_exponent(struct decimal *value, const char *text)
{
	char *end;
	long power;

	if (tolower((unsigned char)text[0]) != 'e' ||
	    !isdigit((unsigned char)text[1 + (text[1] == '-' || text[1] == '+')]))
		return text;
	power = strtol(text + 1, &end, 10);
	value->exponent += power > MAX_EXPONENT ? MAX_EXPONENT :
			   power < -MAX_EXPONENT ? -MAX_EXPONENT : (int)power;
	return end;
}

static int64_t to_micro(struct decimal value)
{
	for (; value.exponent < -1; value.exponent++)
		value.mantissa /= 10;
	if (value.exponent < 0)
		value.mantissa = divide_nearest(value.mantissa, 10);
	for (; value.exponent > 0 && value.mantissa < NUMBER_LIMIT; value.exponent--)
		value.mantissa *= 10;
	return value.mantissa < NUMBER_LIMIT ? value.mantissa : NUMBER_LIMIT;
}

static bool three_digits_after(const char *text, const char *marks)
{
	return *text && strchr(marks, *text) && strspn(text + 1, DIGITS) == 3;
}

static bool decimal_mark(char c)
{
	return c == '.' || c == ',';
}

bool number_parse(const char *text, struct number *number)
{
	struct decimal value = { 0, 6 };
	const bool negative = *text == '-';
	const char *start = text + (negative || *text == '+');
	bool leads_groups;

	if (!isdigit((unsigned char)start[decimal_mark(*start)]))
		return false;

	text = add_digits(&value, start, false);
	leads_groups = text > start && text - start <= 3 && *start != '0';
	/* "1 850", "1'850", and a mark that another follows, as in "1,850.5", can only group. */
	while (leads_groups && (three_digits_after(text, " '_") ||
				(three_digits_after(text, ".,") && decimal_mark(text[4]) &&
				 text[4] != *text && isdigit((unsigned char)text[5]))))
		text = add_digits(&value, text + 1, false);

	number->may_be_grouped = leads_groups && text - start <= 3 && three_digits_after(text, ",");
	if (decimal_mark(*text))
		text = add_digits(&value, text + 1, true);
	text = add_exponent(&value, text);

	number->micro = negative ? -to_micro(value) : to_micro(value);
	number->unit = text + strspn(text, " \t");
	return true;
}

bool number_parse_whole(const char *text, uint32_t max, uint32_t *value)
{
	const bool hex = text[0] == '0' && tolower((unsigned char)text[1]) == 'x';
	const char *digits = hex ? text + 2 : text;
	unsigned long long parsed;

	if (!*digits || digits[strspn(digits, hex ? DIGITS "abcdefABCDEF" : DIGITS)])
		return false;
	parsed = strtoull(digits, NULL, hex ? 16 : 10);
	if (parsed > max)
		return false;
	*value = (uint32_t)parsed;
	return true;
}

int64_t number_step(unsigned int decimals)
{
	int64_t step = MICRO;

	while (decimals-- && step > 1)
		step /= 10;
	return step;
}

struct number_text number_format(int64_t micro, unsigned int decimals)
{
	const int64_t step = number_step(decimals);
	const long long rounded = divide_nearest(micro, step) * step;
	struct number_text text;
	int length = snprintf(text.s, sizeof(text.s), "%s%lld.%06lld", rounded < 0 ? "-" : "",
			      llabs(rounded) / MICRO, llabs(rounded) % MICRO);

	while (text.s[length - 1] == '0')
		length--;
	text.s[length - (text.s[length - 1] == '.')] = '\0';
	return text;
}
