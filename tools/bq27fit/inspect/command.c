// SPDX-License-Identifier: GPL-2.0-or-later
/* bq27fit inspect: what is read from each file. */
#include "tools/bq27fit/base/arithmetic.h"
#include "tools/bq27fit/base/say.h"
#include "tools/bq27fit/discharges/discharge.h"
#include "tools/bq27fit/output/print.h"
#include "trace.h"

static const struct column *column_for(const struct source *source, enum role role)
{
	int counter = source->survey.counters[DIRECTION_DISCHARGE].index;

	if (source->table.kind != TABLE_LOG || role != ROLE_CAPACITY)
		return source->table.used[role];
	return counter < 0 ? NULL : source->table.counters[counter];
}

static const char *sign_name(const struct survey *survey)
{
	if (!survey->discharge_sign)
		return "unsigned";
	return survey->discharge_sign < 0 ? "negative" : "positive";
}

static void print_file(const struct source *source, const struct discharges *list, size_t first)
{
	const struct survey *survey = &source->survey;

	print_name(source->input.path);
	if (source->table.kind == TABLE_LOG)
		printf(": a log of %zu row%s over %.2f h, from line %u\n", survey->rows,
		       plural(survey->rows), survey->duration_s / SECONDS_PER_HOUR,
		       source->table.data_line);
	else
		printf(": a table of points, from line %u\n", source->table.data_line);

	for (size_t i = 0; i < source->table.sheet_count; i++) {
		printf("  %-12s '", "sheet");
		print_name(source->table.sheets[i].name);
		puts("'");
	}
	for (enum role role = 0; role < ROLES; role++) {
		const struct column *column = column_for(source, role);

		if (!column)
			continue;
		printf("  %-12s column %zu, '", roles[role].name, column->index + 1);
		print_name(column->name);
		printf("'%s%s\n", column->unit ? ", in " : "",
		       column->unit ? column->unit->symbol : "");
	}
	if (source->table.kind == TABLE_LOG)
		printf("  %-12s %s, by %s\n", "discharge", sign_name(survey), survey->sign_source);

	puts(list->count > first ? DISCHARGE_HEADING " mAh  line" : "  no full discharge");
	for (size_t i = first; i < list->count; i++) {
		discharge_print(&list->items[i]);
		printf("%10u\n", list->items[i].line);
	}
}

static void file_to_json(const struct source *source, size_t discharges, struct json *json)
{
	json_begin_object(json, NULL);
	json_text(json, "file", source->input.path);
	json_text(json, "kind", source->table.kind == TABLE_LOG ? "log" : "points");
	json_number(json, "first_line", source->table.data_line, 0);
	json_number(json, "full_discharges", discharges, 0);
	if (source->table.kind == TABLE_LOG) {
		json_number(json, "rows", source->survey.rows, 0);
		json_number(json, "duration_s", source->survey.duration_s, 3);
		json_text(json, "discharge_sign", sign_name(&source->survey));
	}
	if (source->table.sheet_count) {
		json_begin_list(json, "sheets");
		for (size_t i = 0; i < source->table.sheet_count; i++)
			json_text(json, NULL, source->table.sheets[i].name);
		json_end(json);
	}
	json_begin_object(json, "columns");
	for (enum role role = 0; role < ROLES; role++) {
		const struct column *column = column_for(source, role);

		if (!column)
			continue;
		json_begin_object(json, roles[role].name);
		json_number(json, "number", column->index + 1, 0);
		json_text(json, "name", column->name);
		json_text(json, "unit", column->unit ? column->unit->symbol : NULL);
		json_end(json);
	}
	json_end(json);
	json_end(json);
}

static int inspect(const struct call *call, const struct input *input, struct discharges *list,
		   struct json *json, struct traces *traces)
{
	size_t first = list->count;
	struct source source;
	int ret;

	if (source_open(&source, call, input))
		return -1;
	ret = discharges_read(list, &source, thresholds_of(call));
	if (!ret && call->json)
		file_to_json(&source, list->count - first, json);
	else if (!ret)
		print_file(&source, list, first);
	if (call->plot)
		traces_add(traces, &source, thresholds_of(call));
	source_close(&source);
	return ret;
}

/* A file that cannot be read fails the command, but the others are still shown. */
int command_inspect(const struct call *call)
{
	struct discharges list = {};
	struct traces traces = {};
	struct json json = {};
	int ret = 0;

	if (call->json) {
		json_begin_object(&json, NULL);
		json_number(&json, "edvf_mv", thresholds_of(call).edvf_mv, 1);
		json_begin_list(&json, "files");
	}
	for (size_t i = 0; i < call->input_count; i++) {
		if (i && !call->json)
			putchar('\n');
		ret |= inspect(call, &call->inputs[i], &list, &json, &traces);
	}
	if (call->json) {
		json_end(&json);
		json_begin_list(&json, "discharges");
		for (size_t i = 0; i < list.count; i++) {
			json_begin_object(&json, NULL);
			discharge_to_json(&list.items[i], &json);
			json_end(&json);
		}
		json_end(&json);
		json_end(&json);
	}
	if (call->plot)
		ret |= traces_plot(&traces, thresholds_of(call).edvf_mv, call->plot);
	traces_free(&traces);
	discharges_free(&list);
	return ret;
}
