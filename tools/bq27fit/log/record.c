// SPDX-License-Identifier: GPL-2.0-or-later
#include <math.h>
#include <string.h>

#include "tools/bq27fit/base/arithmetic.h"
#include "tools/bq27fit/base/say.h"
#include "record.h"

/* Instruments mark an overload with a huge number. */
#define MAX_MV 1e6
#define MAX_MA 2e6
#define MAX_YEARS 20
/* A date kept as a fraction of days, or a time in single precision, can slip back this far. */
#define JITTER_S 0.05

int records_start(struct records *records, struct table *table, const struct hindsight *hindsight,
		  const char *task)
{
	*records = (struct records){ .table = table, .hindsight = hindsight };
	return table_rewind(table, task);
}

static struct moment moment_of_row(const struct table *table)
{
	struct moment moment = table_moment(table, table->used[ROLE_TIME]);
	struct moment date;

	if (!table->date || moment.form != MOMENT_CLOCK)
		return moment;
	date = table_moment(table, table->date);
	if (date.form != MOMENT_DATE)
		return (struct moment){ MOMENT_UNREADABLE, { NAN, NAN } };
	date.form = MOMENT_DATE_TIME;
	for (int order = 0; order < DATE_ORDERS; order++)
		date.seconds[order] += moment.seconds[order];
	return date;
}

/* The interval across a point where the time column starts again, or NAN. */
static double across_restart(struct records *records, const struct moment *now,
			     struct record *record)
{
	double period_s = now->form == MOMENT_MINUTES ? SECONDS_PER_HOUR : SECONDS_PER_DAY;
	double before_s = records->previous.seconds[0], now_s = now->seconds[0];
	double usual_s = 2 * records->longest_interval_s;

	if (now->form == MOMENT_DATE_TIME || now_s < 0 || records->count < 2)
		return NAN;
	if (now->form != MOMENT_NUMBER && before_s < period_s &&
	    now_s + period_s - before_s <= fmax(usual_s, period_s / 24))
		return now_s + period_s - before_s;
	if (now_s > usual_s || records->table->used[ROLE_TIME]->rank == RANK_PREFERRED)
		return NAN;
	records->restarts++;
	record->step_s = now_s;
	return now_s;
}

/*
 * The order of day and month matters only where the date changes, and there
 * the wrong one leaps by a month or runs backwards.
 */
static int advance(struct records *records, const struct moment *now, struct record *record)
{
	const struct table *table = records->table;
	double interval_s = records->count ? NAN : 0;

	for (int order = 0; order < DATE_ORDERS; order++) {
		double step_s = now->seconds[order] - records->previous.seconds[order];

		records->order_ruled_out[order] |= isnan(now->seconds[order]);
		if (records->count && !records->order_ruled_out[order] && step_s > -JITTER_S)
			interval_s = fmin(interval_s, fmax(step_s, 0));
	}
	if (isnan(interval_s))
		interval_s = across_restart(records, now, record);
	if (isnan(interval_s))
		return fail_at(table->path, table->line,
			       "time runs backwards at '%s'; sort the rows, split the file, or choose another column with --column time=NAME",
			       row_cell(table->row, table->used[ROLE_TIME]->index));

	records->elapsed_s += interval_s;
	if (records->elapsed_s > MAX_YEARS * 365 * SECONDS_PER_DAY)
		return fail_at(table->path, table->line,
			       "the time '%s' is over %d years after the first row's",
			       row_cell(table->row, table->used[ROLE_TIME]->index), MAX_YEARS);
	records->longest_interval_s = fmax(records->longest_interval_s, interval_s);
	records->previous = *now;
	records->count++;
	record->interval_s = interval_s;
	return 1;
}

static bool read_essentials(const struct table *table, struct record *record,
			    struct moment *moment, char *reason, size_t size)
{
	enum role bad;

	record->mv = table_value(table, table->used[ROLE_VOLTAGE]);
	record->ma = table_value(table, table->used[ROLE_CURRENT]);
	*moment = moment_of_row(table);

	if (table_row_is_summary(table)) {
		snprintf(reason, size, "it sums up other rows");
		return false;
	}
	if (table_row_is_too_wide(table)) {
		snprintf(reason, size, "it has more cells than the header");
		return false;
	}
	if (lines_cut_short(table->lines) && table->row->count + 1 < table->width) {
		snprintf(reason, size, "the file ends in the middle of it");
		return false;
	}

	if (moment->form <= MOMENT_NO_UNIT || moment->form == MOMENT_DATE)
		bad = ROLE_TIME;
	else if (!(fabs(record->mv) < MAX_MV))
		bad = ROLE_VOLTAGE;
	else if (!(fabs(record->ma) < MAX_MA))
		bad = ROLE_CURRENT;
	else
		return true;
	table_explain(table, table->used[bad], reason, size);
	return false;
}

static void read_extras(const struct table *table, struct record *record)
{
	const struct column *status = table->used[ROLE_STATUS];
	struct moment step = table_moment(table, table->used[ROLE_STEP_TIME]);

	record->line = table->line;
	record->step_s = step.form > MOMENT_NO_UNIT && step.form < MOMENT_DATE &&
			 step.seconds[0] >= 0 ? step.seconds[0] : NAN;
	record->celsius = table_value(table, table->used[ROLE_TEMPERATURE]);
	if (!plausible_celsius(record->celsius))
		record->celsius = NAN;
	record->cycle = table_value(table, table->used[ROLE_CYCLE]);
	record->status = status ? status_direction(row_cell(table->row, status->index)) :
				  DIRECTION_UNKNOWN;
	for (size_t i = 0; i < table->counter_count; i++)
		record->counters_mah[i] = table_value(table, table->counters[i]);
	if (table->options->voltage_divider)
		record->mv /= table->options->voltage_divider;
}

int records_next(struct records *records, struct record *record)
{
	const struct spans *charges = &records->hindsight->charges;
	struct table *table = records->table;
	char reason[sizeof(records->first_skipped_reason)];
	struct moment moment;

	for (;;) {
		int ret = table_next(table);

		if (ret <= 0)
			return ret;
		if (read_essentials(table, record, &moment, reason, sizeof(reason)))
			break;
		if (table->dropped)
			table->dropped(table->dropped_context, table->line);
		if (!records->skipped++) {
			records->first_skipped_line = table->line;
			strcpy(records->first_skipped_reason, reason);
		}
	}
	read_extras(table, record);
	if (charges->count)
		record->status = spans_hold(charges, &records->charge_at, record->line) ?
				 DIRECTION_CHARGE : DIRECTION_DISCHARGE;
	return advance(records, &moment, record);
}
