// SPDX-License-Identifier: GPL-2.0-or-later
#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "tools/bq27fit/base/arithmetic.h"
#include "tools/bq27fit/base/memory.h"
#include "tools/bq27fit/base/words.h"
#include "row.h"
#include "value.h"

#define DIGITS "0123456789"
/* Holds nanoseconds since 1970, and keeps every product finite. */
#define VALUE_LIMIT 1e19

static const struct unit units[] = {
	{ "s", "s sec secs second seconds ss ssxxx sek mmss mins 秒", QUANTITY_TIME, 1, 0 },
	{ "ms", "ms msec millis millisecond milliseconds", QUANTITY_TIME, 0.001, 0 },
	{ "us", "us usec micros microseconds", QUANTITY_TIME, 1 / 1e6, 0 },
	{ "ns", "ns nsec nanoseconds", QUANTITY_TIME, 1 / 1e9, 0 },
	{ "min", "min m mn minute minutes hhmm hmm 分", QUANTITY_TIME, 60, 0 },
	{ "h", "h hr hrs hour hours std", QUANTITY_TIME, 3600, 0 },
	{ "d", "d day days", QUANTITY_TIME, 86400, 0 },
	{ "V", "v volt volts vdc", QUANTITY_VOLTAGE, 1000, 0 },
	{ "mV", "mv millivolt millivolts mvolt mvolts", QUANTITY_VOLTAGE, 1, 0 },
	{ "uV", "uv microvolt microvolts", QUANTITY_VOLTAGE, 0.001, 0 },
	{ "A", "a amp amps ampere amperes adc", QUANTITY_CURRENT, 1000, 0 },
	{ "mA", "ma milliamp milliamps milliampere milliamperes mamps", QUANTITY_CURRENT, 1, 0 },
	{ "cA", "centiamp centiamps", QUANTITY_CURRENT, 10, 0 },
	{ "uA", "ua microamp microamps microampere microamperes", QUANTITY_CURRENT, 0.001, 0 },
	{ "nA", "na", QUANTITY_CURRENT, 1 / 1e6, 0 },
	{ "C", "c degc oc celsius degreec degreesc degreescelsius gradc", QUANTITY_TEMPERATURE,
	  1, 0 },
	{ "dC", "dc 01c decic", QUANTITY_TEMPERATURE, 0.1, 0 },
	{ "mC", "mc mdegc", QUANTITY_TEMPERATURE, 0.001, 0 },
	{ "K", "k degk kelvin", QUANTITY_TEMPERATURE, 1, -ZERO_CELSIUS_K },
	{ "dK", "dk 01k", QUANTITY_TEMPERATURE, 0.1, -ZERO_CELSIUS_K },
	{ "F", "f degf fahrenheit degreesf", QUANTITY_TEMPERATURE, 5.0 / 9, -160.0 / 9 },
	{ "Ah", "ah ahr amphr amphrs amphour amphours ahaccu", QUANTITY_CHARGE, 1000, 0 },
	{ "mAh", "mah mahr mamphr", QUANTITY_CHARGE, 1, 0 },
	{ "uAh", "uah", QUANTITY_CHARGE, 0.001, 0 },
	{ "As", "as coulomb coulombs", QUANTITY_CHARGE, 1 / 3.6, 0 },
	{ "%", "% percent pct", QUANTITY_SHARE, 1, 0 },
};

const struct unit *unit_find(const char *text, enum quantity quantity)
{
	char bare[CELL_SIZE];
	size_t length = 0;

	/* A lost degree sign does no harm, but a lost micro sign would. */
	for (; *text && length < sizeof(bare) - 1; text++)
		if (!strchr(" .-_*:()[]", *text) &&
		    (*text != '?' || !text[1] || !strchr("?cf", text[1])))
			bare[length++] = tolower((unsigned char)*text);
	bare[length] = '\0';
	/* Without its colon, "min:s" would be minutes. */
	if (!strcmp(bare, "mins") && text[-2] != ':')
		strcpy(bare, "min");

	for (size_t i = 0; length && i < ARRAY_SIZE(units); i++)
		if ((!quantity || units[i].quantity == quantity) &&
		    is_one_of(bare, units[i].spellings))
			return &units[i];
	return NULL;
}

double unit_scaled(struct unit *unit, const char *text, enum quantity quantity)
{
	const struct unit *base;
	double factor;

	text += strspn(text, " x*([");
	text = value_parse(text, strchr(text, ',') ? ',' : '.', &factor);
	base = text ? unit_find(text + (*text == 'x'), quantity) : NULL;
	if (!base || factor < 1 / 1e6 || factor > 1e6)
		return 0;
	*unit = *base;
	unit->scale *= factor;
	snprintf(unit->symbol, sizeof(unit->symbol), "%g%.3s", factor, base->symbol);
	return factor;
}

static const char *copy_digits(const char *text, char **out)
{
	while (isdigit((unsigned char)*text))
		*(*out)++ = *text++;
	return text;
}

static const char *copy_whole_part(const char *text, char mark, char **out)
{
	const char *p = copy_digits(text, out);

	if (p == text || p - text > 3 || *text == '0')
		return p;
	while (*p && *p != mark && strchr(".,' ", *p) && strspn(p + 1, DIGITS) == 3)
		p = copy_digits(p + 1, out);
	return p;
}

static const char *copy_exponent(const char *text, char **out)
{
	size_t sign;

	if (*text != 'e')
		return text;
	sign = text[1] == '+' || text[1] == '-';
	if (!isdigit((unsigned char)text[1 + sign]))
		return text;
	*out = mempcpy(*out, text, 1 + sign);
	return copy_digits(text + 1 + sign, out);
}

/* Nearly every cell is plain digits. Up to 15 of them, one division gives what strtod() does. */
static const char *parse_plain(const char *text, char mark, double *value)
{
	const char *start = text + (*text == '-'), *p = start, *point = NULL;
	long long digits = 0, divisor = 1;

	for (; *p && p - start < 16; p++) {
		if (*p >= '0' && *p <= '9') {
			digits = 10 * digits + (*p - '0');
			divisor *= point ? 10 : 1;
		} else if (*p == mark && !point && p > start) {
			point = p;
		} else {
			return NULL;
		}
	}
	if (p == start || p - start == 16)
		return NULL;
	*value = (double)digits / divisor * (start == text ? 1 : -1);
	return p;
}

static const char *parse_any(const char *text, char mark, double *value)
{
	bool bracket = *text == '(', negative = bracket || *text == '-';
	char plain[CELL_SIZE], *out = plain;

	if (strnlen(text, CELL_SIZE) == CELL_SIZE)
		return NULL;
	text += negative || *text == '+';
	if (!isdigit((unsigned char)text[*text == mark]))
		return NULL;

	text = copy_whole_part(text, mark, &out);
	if (*text == mark) {
		*out++ = '.';
		text = copy_digits(text + 1, &out);
	}
	text = copy_exponent(text, &out);
	*out = '\0';

	if (bracket && *text++ != ')')
		return NULL;
	if (!negative && !strcmp(text, "-")) {
		negative = true;
		text++;
	}
	*value = strtod(plain, NULL) * (negative ? -1 : 1);
	return fabs(*value) < VALUE_LIMIT ? text + strspn(text, " ") : NULL;
}

const char *value_parse(const char *text, char mark, double *value)
{
	return parse_plain(text, mark, value) ?: parse_any(text, mark, value);
}

char value_decimal_mark(const char *text)
{
	double as_point, as_comma;
	const char *point = value_parse(text, '.', &as_point);
	const char *comma = value_parse(text, ',', &as_comma);

	if (point && *point && !unit_find(point, QUANTITY_NONE))
		point = NULL;
	if (comma && *comma && !unit_find(comma, QUANTITY_NONE))
		comma = NULL;
	if (point && comma)
		return as_point == as_comma ? 0 : '?';
	return point ? '.' : comma ? ',' : 0;
}
