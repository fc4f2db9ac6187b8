// SPDX-License-Identifier: GPL-2.0-or-later
#include <math.h>
#include <string.h>

#include "tools/bq27fit/base/say.h"
#include "tools/bq27fit/base/words.h"
#include "source.h"

int source_open(struct source *source, const struct call *call, const struct input *input)
{
	struct table *table = &source->table;

	*source = (struct source){ .input = *input };
	if (table_open(table, input->path, &call->table))
		return -1;
	if (table->used[ROLE_TEMPERATURE] && !isnan(input->celsius))
		say_at(MSG_NOTE, input->path, 0,
		       "column '%s' is used, not --temperature; --column temperature=none ignores it",
		       table->used[ROLE_TEMPERATURE]->name);
	if (table->kind != TABLE_LOG || !survey_log(&source->survey, table))
		return 0;
	source_close(source);
	return -1;
}

int source_open_log(struct source *source, const struct call *call, const struct input *input)
{
	if (source_open(source, call, input))
		return -1;
	if (source->table.kind != TABLE_LOG) {
		source_close(source);
		return fail_at(input->path, 0,
			       "this is a table of points; a log has a time, a voltage and a current");
	}
	if (isnan(source->survey.first_celsius) && isnan(input->celsius)) {
		say_at(MSG_WARNING, input->path, 0,
		       "the log has no temperature, so %d C is assumed; give --temperature",
		       ASSUMED_CELSIUS);
		source->input.celsius = ASSUMED_CELSIUS;
	}
	return 0;
}

int source_start(struct source *source, struct samples *samples)
{
	if (isnan(source->survey.first_celsius))
		source->survey.first_celsius = source->input.celsius;
	return samples_start(samples, &source->table, &source->survey);
}

static int read_cell(const struct table *table, enum role role, double *value)
{
	const struct column *column = table->used[role];
	bool optional = role == ROLE_EDV1 || role == ROLE_CYCLE;
	char reason[256];

	*value = table_value(table, column);
	if (role == ROLE_TEMPERATURE && !plausible_celsius(*value))
		*value = NAN;
	if (!column || !isnan(*value) ||
	    (optional && is_one_of(*row_cell(table->row, column->index) ?
				   row_cell(table->row, column->index) : "-", "- n/a na nan")))
		return 0;
	table_explain(table, column, reason, sizeof(reason));
	return fail_at(table->path, table->line, "%s", reason);
}

/* A spreadsheet's #N/A or #DIV/0! is none. */
static bool is_comment(const struct row *row)
{
	const char *first = row_cell(row, 0);

	return *first == '#' && (row->filled == 1 || strspn(first + 1, " 0123456789"));
}

int source_next_row(struct source *source, double values[ROLES])
{
	struct table *table = &source->table;
	int ret;

	while ((ret = table_next(table)) > 0) {
		if (table_row_is_summary(table))
			say_at(MSG_WARNING, table->path, table->line,
			       "a row that sums up others is left out");
		else if (!is_comment(table->row))
			break;
	}
	if (ret <= 0)
		return ret;
	if (table_row_is_too_wide(table))
		return fail_at(table->path, table->line, "there are more cells than in the header");
	for (enum role role = 0; role < ROLES; role++)
		if (read_cell(table, role, &values[role]))
			return -1;
	if (!table->used[ROLE_TEMPERATURE])
		values[ROLE_TEMPERATURE] = source->input.celsius;
	return 1;
}

void source_close(struct source *source)
{
	survey_free(&source->survey);
	table_close(&source->table);
}
