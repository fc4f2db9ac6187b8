// SPDX-License-Identifier: GPL-2.0-or-later
#include <math.h>
#include <string.h>

#include "tools/bq27fit/base/say.h"
#include "tools/bq27fit/base/words.h"
#include "source.h"

/* --temperature is for a file that has none, or only one that is not the cell's. */
static void settle_temperature(struct source *source)
{
	struct table *table = &source->table;
	const struct column *column = table->used[ROLE_TEMPERATURE];
	bool dead = source->survey.dead_probe, given = !isnan(source->input.celsius);

	if (!column)
		return;
	if (given && column->rank != RANK_NAMED && (dead || table->doubtful_temperature)) {
		say_at(MSG_WARNING, table->path, table->header_line,
		       "--temperature is used, since column '%s' %s", column->name,
		       dead ? "never changes, as if no probe was fitted" : "is not the cell's");
		table->used[ROLE_TEMPERATURE] = NULL;
		source->survey.first_celsius = NAN;
	} else if (given) {
		say_at(MSG_NOTE, table->path, 0,
		       "column '%s' is used, not --temperature; --column temperature=none ignores it",
		       column->name);
	} else if (dead && column->rank != RANK_NAMED) {
		say_at(MSG_NOTE, table->path, table->header_line,
		       "column '%s' is %.0f C in every row; if no probe was fitted, give --temperature",
		       column->name, source->survey.first_celsius);
	} else if (column->rank == RANK_UNLIKELY) {
		say_at(MSG_WARNING, table->path, table->header_line,
		       "column '%s' seems to be the tester's own; if so, give --temperature",
		       column->name);
	}
}

int source_open(struct source *source, const struct call *call, const struct input *input)
{
	struct table *table = &source->table;

	*source = (struct source){ .input = *input };
	if (table_open(table, input->path, &call->table))
		return -1;
	if (table->kind == TABLE_LOG && survey_log(&source->survey, table)) {
		source_close(source);
		return -1;
	}
	settle_temperature(source);
	if (table->used[ROLE_CURRENT] && call->table.current_ma)
		say_at(MSG_NOTE, input->path, 0,
		       "column '%s' is used, not --current; --column current=none ignores it",
		       table->used[ROLE_CURRENT]->name);
	return 0;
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
