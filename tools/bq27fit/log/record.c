// SPDX-License-Identifier: GPL-2.0-or-later
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "record.h"

/* Instruments mark an overload with a huge number. */
#define MAX_MV 1e6
#define MAX_MA 2e6

void flaws_add(struct flaws *flaws, const struct table *table, unsigned int line)
{
	if (!flaws->count++)
		flaws->first_line = line;
	if (table->dropped)
		table->dropped(table->dropped_context, line);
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

static bool read_essentials(const struct table *table, struct record *record, char *reason,
			    size_t size)
{
	const struct column *current = table->used[ROLE_CURRENT];
	const struct moment *moment = &record->moment;
	enum role bad;

	record->mv = table_value(table, table->used[ROLE_VOLTAGE]);
	record->ma = current ? table_value(table, current) : -table->options->current_ma;
	record->moment = moment_of_row(table);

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

	if (bad == ROLE_VOLTAGE && !isnan(record->mv))
		snprintf(reason, size, "the voltage is beyond the limit of %.0f V", MAX_MV / 1000);
	else if (bad == ROLE_CURRENT && !isnan(record->ma))
		snprintf(reason, size, "the current is beyond the limit of %.0f A", MAX_MA / 1000);
	else
		table_explain(table, table->used[bad], reason, size);
	return false;
}

static void read_extras(const struct table *table, struct record *record)
{
	const struct column *status = table->used[ROLE_STATUS];
	struct moment step = table_moment(table, table->used[ROLE_STEP_TIME]);
	const char *time = row_cell(table->row, table->used[ROLE_TIME]->index);

	*(char *)mempcpy(record->time_text, time, strnlen(time, sizeof(record->time_text) - 1)) = 0;
	record->line = table->line;
	record->unanswered = false;
	record->resting = false;
	record->inserted = false;
	record->step_s = step.form > MOMENT_NO_UNIT && step.form < MOMENT_DATE &&
			 step.seconds[0] >= 0 ? step.seconds[0] : NAN;
	record->celsius = table_value(table, table->used[ROLE_TEMPERATURE]);
	if (!plausible_celsius(record->celsius))
		record->celsius = NAN;
	record->cycle = table->used[ROLE_CYCLE] ? table_value(table, table->used[ROLE_CYCLE]) :
						  table->outer.cycle;
	record->status = status ? status_direction(row_cell(table->row, status->index)) :
				  table->outer.status;
	if (!table->used[ROLE_CURRENT] && status && record->status != DIRECTION_DISCHARGE &&
	    status->directed)
		record->ma = record->status ? -record->ma : 0;
	for (size_t i = 0; i < table->counter_count; i++)
		record->counters_mah[i] = table_value(table, table->counters[i]);
	if (table->options->voltage_divider)
		record->mv /= table->options->voltage_divider;
}

int record_read(struct table *table, struct record *record, struct unreadable *unreadable)
{
	char reason[sizeof(unreadable->first_reason)];
	int ret;

	while ((ret = table_next(table)) > 0) {
		if (read_essentials(table, record, reason, sizeof(reason))) {
			read_extras(table, record);
			break;
		}
		if (!unreadable->rows.count)
			strcpy(unreadable->first_reason, reason);
		flaws_add(&unreadable->rows, table, table->line);
	}
	return ret;
}
