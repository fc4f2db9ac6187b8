// SPDX-License-Identifier: GPL-2.0-or-later
/* One cell at a time: the spellings of a time, of a number and of a column's name. */
#include <math.h>
#include <string.h>

#include "tools/bq27fit/base/memory.h"
#include "tools/bq27fit/log/column.h"
#include "tools/bq27fit/log/moment.h"

/* Each pair is @seconds apart; NAN where the later one must not be read. */
static const struct {
	const char *earlier, *later;
	double seconds;
} times[] = {
	{ "0:00:00", "63:07:44.845", 227264.845 },
	{ "  0d 00:00:0", "  2d 01:00:5.05", 176405.05 },
	{ "0:00:00:00", "1:02:03:04", 93784 },
	{ "00:00:00", "00:00:01:250", 1.25 },
	{ "00:00:00", "00:01:00,5", 60.5 },
	{ "00:00.0", "59:58.5", 3598.5 },
	{ "0 s", "1h 30m", 5400 },
	{ "PT0S", "P1DT1H30M2S", 91802 },
	{ "0 days 00:00:00", "1 days 00:00:02.5", 86402.5 },
	{ "10/31/2018 11:59:59 AM", "10/31/2018 12:00:01 PM", 2 },
	{ "10/31/2018 11:59:59 PM", "11/1/2018 12:00:01 AM", 2 },
	{ "28.02.2024 12:00", "01.03.2024 12:00", 172800 },
	{ "28-Feb-23 12:00:00", "01-Mar-23 12:00:00", 86400 },
	{ "Sun Dec 31 23:59:59 UTC 2023", "Mon Jan  1 00:00:00 UTC 2024", 1 },
	{ "2024-03-31T01:59:59+01:00", "2024-03-31T03:00:00+02:00", 1 },
	{ "2024-01-01T00:00:00Z", "2024/01/01 00:00:00.125", 0.125 },
	{ "20240131T235958", "20240201000003", 5 },
	{ "2024年1月31日 23:59:58", "2024年2月1日 0:00:03", 5 },
	{ "1700000000", "1700000001500", 1.5 },
	{ "45000.25", "45000.5", 21600 },
	{ "0:00:00", "0:61:00", NAN },
	{ "0:00:00", "-0:00:01", NAN },
	{ "0:00:00", "2024-13-01 00:00:00", NAN },
	{ "0:00:00", "yesterday", NAN },
};

static const struct {
	const char *text;
	char mark;
	double value;
} numbers[] = {
	{ "3.5180547E+000", '.', 3.5180547 },
	{ "−1,25", ',', -1.25 },
	{ "(1.25)", '.', -1.25 },
	{ "1.25-", '.', -1.25 },
	{ "+.5", '.', 0.5 },
	{ "1,234.5", '.', 1234.5 },
	{ "1.234,5", ',', 1234.5 },
	{ "1\u202f234,5", ',', 1234.5 },
	{ "３.７", '.', 3.7 },
	{ "1,5", '.', NAN },
	{ "0x10", '.', NAN },
	{ "nan", '.', NAN },
	{ "9.9e37", '.', NAN },
};

static const struct {
	const char *name;
	enum role role;
	const char *unit;
} names[] = {
	{ "Test_Time(s)", ROLE_TIME, "s" },
	{ "step time/s", ROLE_STEP_TIME, "s" },
	{ "Ewe/V", ROLE_VOLTAGE, "V" },
	{ "VBAT_mV", ROLE_VOLTAGE, "mV" },
	{ "<I>/mA", ROLE_CURRENT, "mA" },
	{ "Current [µA]", ROLE_CURRENT, "uA" },
	{ "Amps", ROLE_CURRENT, "A" },
	{ "Aux_Temperature_1 (℃)", ROLE_TEMPERATURE, "C" },
	{ "Température (K)", ROLE_TEMPERATURE, "K" },
	{ "Q discharge/mA.h", ROLE_CAPACITY, "mAh" },
	{ "Amp-hr", ROLE_CAPACITY, "Ah" },
	{ "SOC (%)", ROLE_RSOC, "%" },
	{ "dV/dt (V/s)", ROLE_NONE, "" },
	{ "Voltage limit (V)", ROLE_NONE, "" },
	{ "Capacity (%)", ROLE_NONE, "" },
	{ "time_to_empty_s", ROLE_NONE, "" },
};

static unsigned int count, failures;

static void report(bool ok, const char *kind, const char *text)
{
	printf("%sok %u %s '%s'\n", ok ? "" : "not ", ++count, kind, text);
	failures += !ok;
}

static const char *folded(const char *text)
{
	static char cell[CELL_SIZE];

	cell_fold(cell, text, strlen(text));
	return cell;
}

static bool same(double found, double expected)
{
	return isnan(expected) ? isnan(found) : fabs(found - expected) < 0.0001;
}

int main(void)
{
	printf("TAP version 13\n1..%zu\n",
	       ARRAY_SIZE(times) + ARRAY_SIZE(numbers) + ARRAY_SIZE(names));
	for (size_t i = 0; i < ARRAY_SIZE(times); i++) {
		struct moment a = moment_parse(folded(times[i].earlier), NULL, '.', true);
		struct moment b = moment_parse(folded(times[i].later), NULL, '.', true);

		report(same(fmin(b.seconds[0] - a.seconds[0], b.seconds[1] - a.seconds[1]),
			    times[i].seconds), "time", times[i].later);
	}
	for (size_t i = 0; i < ARRAY_SIZE(numbers); i++) {
		double value;
		const char *rest = value_parse(folded(numbers[i].text), numbers[i].mark, &value);

		report(same(rest && !*rest ? value : NAN, numbers[i].value), "number",
		       numbers[i].text);
	}
	for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
		struct column column;

		column_recognise(&column, 0, folded(names[i].name), "");
		report(column.role == names[i].role &&
		       !strcmp(column.unit ? column.unit->symbol : "", names[i].unit),
		       "column", names[i].name);
	}
	return !!failures;
}
