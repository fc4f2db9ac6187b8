// SPDX-License-Identifier: GPL-2.0-or-later
#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "tools/bq27fit/base/memory.h"
#include "tools/bq27fit/base/words.h"
#include "moment.h"
#include "row.h"

#define DIGITS "0123456789"
#define LETTERS "abcdefghijklmnopqrstuvwxyz"

/* What stands around a clock time. */
struct date_words {
	long numbers[3];
	size_t digits[3];
	size_t count;
	int month;		/* from its name; 0 if there is none */
	char half;		/* 'a' or 'p' */
	bool dotted;
};

static const struct moment unreadable = { MOMENT_UNREADABLE, { NAN, NAN } };

static struct moment moment_of(enum moment_form form, double seconds)
{
	return (struct moment){ form, { seconds, seconds } };
}

/* Seconds from an arbitrary origin; only differences are used. */
static double civil_seconds(long year, long month, long day)
{
	if (month < 1 || month > 12 || day < 1 || day > 31)
		return NAN;
	if (year < 100)
		year += 2000;
	if (month < 3) {
		month += 12;
		year--;
	}
	return SECONDS_PER_DAY *
	       (365 * year + year / 4 - year / 100 + year / 400 + (153 * month - 457) / 5 + day);
}

static bool take_word(struct date_words *words, const char *text, size_t length)
{
	static const char * const months[] = {
		"jan", "feb fev", "mar mrz", "apr avr", "may mai", "jun", "jul", "aug", "sep",
		"oct okt", "nov", "dec dez",
	};
	char stem[4] = "";

	memcpy(stem, text, length < 3 ? length : 3);
	for (size_t i = 0; i < ARRAY_SIZE(months); i++) {
		if (is_one_of(stem, months[i])) {
			words->month = i + 1;
			return true;
		}
	}
	if (is_one_of(stem, "am pm a p"))
		words->half = *stem;
	/* Days of the week, names of zones and the letters of ISO 8601 say nothing new. */
	return length <= 4 || is_one_of(stem, "mon tue wed thu fri sat sun");
}

static bool take_words(struct date_words *words, const char *text, const char *end)
{
	while (text < end) {
		size_t length = strspn(text, DIGITS);

		if (length) {
			if (words->count == 3 || length > 8)
				return false;
			words->digits[words->count] = length;
			words->numbers[words->count++] = strtol(text, NULL, 10);
			words->dotted |= text[length] == '.';
		} else if (islower((unsigned char)*text)) {
			length = strspn(text, LETTERS);
			if (!take_word(words, text, length))
				return false;
		}
		text += length ? length : 1;
	}
	return true;
}

static struct moment date_of(const struct date_words *words)
{
	struct moment date = { MOMENT_DATE, { NAN, NAN } };
	const long *n = words->numbers;

	if (words->month && words->count == 2) {
		bool year_first = words->digits[0] == 4;

		return moment_of(MOMENT_DATE,
				 civil_seconds(n[!year_first], words->month, n[year_first]));
	}
	if (words->count == 1 && words->digits[0] == 8)
		return moment_of(MOMENT_DATE,
				 civil_seconds(n[0] / 10000, n[0] / 100 % 100, n[0] % 100));
	if (words->count != 3)
		return unreadable;
	if (words->digits[0] == 4)
		return moment_of(MOMENT_DATE, civil_seconds(n[0], n[1], n[2]));
	date.seconds[DAY_FIRST] = civil_seconds(n[2], n[1], n[0]);
	if (!words->dotted)
		date.seconds[MONTH_FIRST] = civil_seconds(n[2], n[0], n[1]);
	return date;
}

struct clock_fields {
	double values[4];
	size_t count;
	size_t last_digits;
	bool fraction;
};

static const char *take_clock(struct clock_fields *clock, const char *text)
{
	double weight = 1;

	do {
		text += *text == ':';
		clock->last_digits = strspn(text, DIGITS);
		if (!clock->last_digits || clock->last_digits > 9 || clock->count == 4)
			return NULL;
		clock->values[clock->count++] = strtol(text, NULL, 10);
		text += clock->last_digits;
	} while (*text == ':');

	clock->fraction = *text == '.' || *text == ',';
	for (text += clock->fraction; isdigit((unsigned char)*text); text++) {
		weight /= 10;
		clock->values[clock->count - 1] += weight * (*text - '0');
	}
	return text;
}

static struct moment clock_of(const struct clock_fields *clock, const struct unit *unit,
			      bool time_of_day)
{
	const double *v = clock->values;

	if (clock->count == 4 && clock->last_digits != 3)
		return moment_of(MOMENT_NUMBER, ((v[0] * 24 + v[1]) * 60 + v[2]) * 60 + v[3]);
	if (v[1] > 60 || v[2] > 61)
		return unreadable;
	if (clock->count > 2)
		return moment_of(MOMENT_CLOCK, (v[0] * 60 + v[1]) * 60 + v[2] + v[3] / 1000);
	if (time_of_day || (unit && unit->scale > 1))
		return moment_of(MOMENT_CLOCK, (v[0] * 60 + v[1]) * 60);
	return moment_of(unit || clock->fraction ? MOMENT_MINUTES : MOMENT_NO_UNIT,
			 v[0] * 60 + v[1]);
}

/* Takes "+01:00" or "-0500", which keep a change of daylight saving out of the intervals. */
static const char *take_zone(const char *text, double *offset_s)
{
	const char *p = text + strspn(text, " gmtuc");
	size_t digits;
	long number;

	if (*p != '+' && *p != '-')
		return text;
	digits = strspn(p + 1, DIGITS);
	if (!digits || digits > 4)
		return text;
	number = strtol(p + 1, NULL, 10);
	if (digits <= 2)
		number *= 100;
	if (p[1 + digits] == ':' && strspn(p + 2 + digits, DIGITS) == 2) {
		number += strtol(p + 2 + digits, NULL, 10);
		digits += 3;
	}
	*offset_s = (*p == '-' ? -60 : 60) * (number / 100 * 60 + number % 100);
	return p + 1 + digits;
}

static struct moment parse_with_clock(const char *text, const char *colon, const struct unit *unit)
{
	struct clock_fields fields = {};
	struct date_words words = {};
	const char *start = colon, *rest;
	struct moment clock, date;
	double offset_s = 0;

	while (start > text && isdigit((unsigned char)start[-1]))
		start--;
	rest = take_clock(&fields, start);
	if (!rest)
		return unreadable;
	rest = take_zone(rest, &offset_s);
	if (!take_words(&words, text, start) || !take_words(&words, rest, strchr(rest, '\0')))
		return unreadable;

	if (words.half)
		fields.values[0] = fmod(fields.values[0], 12) + (words.half == 'p' ? 12 : 0);
	clock = clock_of(&fields, unit, words.half || words.count);
	if (clock.form == MOMENT_UNREADABLE || !words.count)
		return *text == '-' ? unreadable : clock;
	if (words.count == 1 && !words.month && words.digits[0] < 8)
		return moment_of(MOMENT_NUMBER,
				 words.numbers[0] * SECONDS_PER_DAY + clock.seconds[0]);

	date = date_of(&words);
	date.form = MOMENT_DATE_TIME;
	for (int order = 0; order < DATE_ORDERS; order++)
		date.seconds[order] += clock.seconds[0] - offset_s;
	return date;
}

/* "90 s", "1h 30m" and ISO 8601's "PT1H30M". */
static struct moment parse_with_units(const char *text, char mark)
{
	double seconds = 0, value;

	text += strspn(text, "pt");
	do {
		char word[CELL_SIZE] = "";
		const struct unit *unit;
		size_t length;

		text = value_parse(text, mark, &value);
		if (!text)
			return unreadable;
		length = strspn(text, LETTERS);
		memcpy(word, text, length);
		unit = unit_find(strcmp(word, "dt") ? word : "d", QUANTITY_TIME);
		if (!unit)
			return unreadable;
		seconds += unit_apply(unit, value);
		text += length + strspn(text + length, " ,");
	} while (*text);
	return moment_of(MOMENT_NUMBER, seconds);
}

/* 20240131T235958, or the same with another letter between, or none. */
static bool expand_compact(const char *text, char expanded[CELL_SIZE + 4])
{
	size_t digits = strspn(text, DIGITS);
	const char *clock;

	if (digits == 14 && !strncmp(text, "20", 2))
		clock = text + 8;
	else if (digits == 8 && text[8] && strchr("t _-", text[8]) && strspn(text + 9, DIGITS) == 6)
		clock = text + 9;
	else
		return false;
	snprintf(expanded, CELL_SIZE + 4, "%.8s %.2s:%.2s:%s", text, clock, clock + 2, clock + 4);
	return true;
}

static struct moment number_of(double value, const struct unit *unit, bool dates)
{
	if (unit)
		return moment_of(MOMENT_NUMBER, unit_apply(unit, value));
	if (dates && value > 25569 && value < 73051)
		return moment_of(MOMENT_DATE_TIME, value * SECONDS_PER_DAY);
	/* Since 1970, in seconds or in some thousandth of them. */
	for (double scale = 1; scale <= 1e9; scale *= 1000)
		if (value > 1e9 * scale && value < 4e9 * scale)
			return moment_of(MOMENT_NUMBER, value / scale);
	return moment_of(MOMENT_NO_UNIT, value);
}

static struct moment parse(const char *text, const struct unit *unit, char mark, bool dates)
{
	struct date_words words = {};
	char expanded[CELL_SIZE + 4];
	struct moment moment;
	const char *rest;
	double value;

	if (!unit && expand_compact(text, expanded))
		text = expanded;
	rest = strchr(text, ':');
	if (rest)
		return parse_with_clock(text, rest, unit);
	rest = value_parse(text, mark, &value);
	if (rest && !*rest)
		return number_of(value, unit, dates);
	moment = parse_with_units(text, mark);
	if (moment.form == MOMENT_UNREADABLE && take_words(&words, text, strchr(text, '\0')))
		moment = date_of(&words);
	return moment;
}

struct moment moment_parse(const char *text, const struct unit *unit, char mark, bool dates)
{
	struct moment moment = parse(text, unit, mark, dates);

	return isnan(moment.seconds[0]) && isnan(moment.seconds[1]) ? unreadable : moment;
}
