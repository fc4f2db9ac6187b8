// SPDX-License-Identifier: GPL-2.0-or-later
#include <stdlib.h>

#include "tools/bq27fit/base/arithmetic.h"
#include "tools/bq27fit/base/memory.h"
#include "tools/bq27fit/base/say.h"
#include "tools/bq27fit/output/print.h"
#include "discharge.h"

#define MAX_EXPLAINED 3

struct thresholds thresholds_of(const struct call *call)
{
	struct thresholds limits = { call->edvf_mv, call->full_mv };

	if (isnan(limits.edvf_mv))
		limits.edvf_mv = DEFAULT_EDVF_MV;
	if (isnan(limits.full_mv))
		limits.full_mv = DEFAULT_FULL_MV;
	return limits;
}

int discharges_add(struct discharges *list, const struct discharge *discharge)
{
	if (list->count == MAX_DISCHARGES) {
		free(discharge->curve);
		return fail_at(discharge->path, discharge->line,
			       "there are over %d discharges; give fewer", MAX_DISCHARGES);
	}
	list->items = grow(list->items, list->count, sizeof(*list->items));
	list->items[list->count++] = *discharge;
	list->curve_points += discharge->curve_count;
	return 0;
}

void discharges_free(struct discharges *list)
{
	for (size_t i = 0; i < list->count; i++)
		free(list->items[i].curve);
	free(list->items);
	*list = (struct discharges){};
}

static int check_point(const struct table *table, const struct discharge *point,
		       struct thresholds limits)
{
	if (!(point->ma > 0 && point->ma < 1e6 && point->mah > 0 && point->mah < 1e7))
		return fail_at(table->path, table->line,
			       "%s mAh at %s mA is no discharge: each must be above 0, and below 10000 Ah and 1000 A",
			       decimal(point->mah).s, decimal(point->ma).s);
	if (point->edv1_mv <= limits.edvf_mv || point->edv1_mv > 5000)
		return fail_at(table->path, table->line,
			       "EDV1 of %g mV is not between EDVF (%g mV) and 5000 mV",
			       point->edv1_mv, limits.edvf_mv);
	return 0;
}

/* Every row of a table was typed on purpose, so a bad one is an error. */
static int discharges_of_points(struct discharges *list, struct source *source,
				struct thresholds limits)
{
	struct table *table = &source->table;
	int ret = table_rewind(table, NULL);
	double values[ROLES];

	while (!ret && (ret = source_next_row(source, values)) > 0) {
		struct discharge point = {
			.path = table->path,
			.line = table->line,
			.from_full = true,
			.to_empty = true,
			.mah = fabs(values[ROLE_CAPACITY]),
			.ma = fabs(values[ROLE_CURRENT]),
			.last_ma = fabs(values[ROLE_CURRENT]),
			.peak_ma = fabs(values[ROLE_CURRENT]),
			.celsius = values[ROLE_TEMPERATURE],
			.cycles = source->input.cycles + fmax(values[ROLE_CYCLE], 0),
			.edv1_mv = values[ROLE_EDV1],
		};

		ret = check_point(table, &point, limits) ? -1 : discharges_add(list, &point);
	}
	return ret;
}

static void explain(const struct discharge *discharge, struct thresholds limits)
{
	char start[160] = "", end[160] = "";

	if (!discharge->from_full)
		snprintf(start, sizeof(start), "starts at %.0f mV, not full (--full-voltage is %g)",
			 discharge->start_mv, limits.full_mv);
	if (!discharge->to_empty)
		snprintf(end, sizeof(end), "falls only to %.0f mV (--edvf is %g)%s",
			 discharge->lowest_mv, limits.edvf_mv,
			 discharge->lowest_mv > 1.6 * limits.edvf_mv ?
			 "; for a pack, give --voltage-divider" : "");
	say_at(MSG_WARNING, discharge->path, discharge->line,
	       "a discharge of %s mAh is left out: it %s%s%s", decimal(discharge->mah).s, start,
	       *start && *end ? ", and " : "", end);
}

static void drop_partial(struct discharges *list, size_t first, const char *path,
			 struct thresholds limits)
{
	size_t kept = first, dropped = 0;

	for (size_t i = first; i < list->count; i++) {
		if (discharge_is_full(&list->items[i]))
			list->items[kept++] = list->items[i];
		else if (dropped++ < MAX_EXPLAINED)
			explain(&list->items[i], limits);
	}
	list->count = kept;
	if (dropped > MAX_EXPLAINED)
		say_at(MSG_WARNING, path, 0, "%zu more partial discharge%s left out",
		       dropped - MAX_EXPLAINED, plural(dropped - MAX_EXPLAINED));
	if (kept == first)
		say_at(MSG_WARNING, path, 0, "no full discharge in this file%s",
		       dropped ? "" : ": the cell is never discharged above EDVF");
}

int discharges_read(struct discharges *list, struct source *source, struct thresholds limits)
{
	size_t first = list->count;
	int ret;

	if (source->table.kind == TABLE_CURVE)
		return fail_at(source->input.path, 0,
			       "this table of voltage against charge is for 'bq27fit cedv fit'; a log needs a time");
	if (source->table.kind == TABLE_POINTS)
		ret = discharges_of_points(list, source, limits);
	else
		ret = discharges_of_log(list, source, limits);
	if (!ret)
		drop_partial(list, first, source->input.path, limits);
	while (ret && list->count > first)
		free(list->items[--list->count].curve);
	return ret;
}

static bool is_loaded(const struct discharge *discharge, const struct curve_point *point)
{
	return point->ma >= discharge->ma / 2;
}

double discharge_mv_at(const struct discharge *discharge, double mah)
{
	const struct curve_point *before = NULL;

	for (size_t i = 0; i < discharge->curve_count; i++) {
		const struct curve_point *point = &discharge->curve[i];

		if (!is_loaded(discharge, point))
			continue;
		if (point->mah >= mah && !before)
			return point->mv;
		if (point->mah >= mah)
			return between(before->mv, point->mv,
				       (mah - before->mah) / (point->mah - before->mah));
		before = point;
	}
	return before ? before->mv : NAN;
}

double discharge_mah_at(const struct discharge *discharge, double mv)
{
	const struct curve_point *before = NULL;

	for (size_t i = 0; i < discharge->curve_count; i++) {
		const struct curve_point *point = &discharge->curve[i];

		if (!is_loaded(discharge, point))
			continue;
		if (point->mv <= mv && !before)
			return 0;
		if (point->mv <= mv)
			return between(before->mah, point->mah,
				       (before->mv - mv) / (before->mv - point->mv));
		before = point;
	}
	return before ? discharge->mah : NAN;
}

void discharge_to_json(const struct discharge *discharge, struct json *json)
{
	json_text(json, "file", discharge->path);
	json_number(json, "line", discharge->line, 0);
	json_number(json, "current_ma", discharge->ma, 3);
	json_number(json, "temperature_c", discharge->celsius, 2);
	json_number(json, "delivered_mah", discharge->mah, 3);
	json_number(json, "cycles", discharge->cycles, 0);
}

void discharge_print(const struct discharge *discharge)
{
	print_figure(discharge->ma, 9, discharge->ma < 100 ? 2 : 0);
	print_figure(discharge->celsius, 8, 1);
	print_figure(discharge->mah, 10, discharge->mah < 100 ? 2 : 0);
}

void discharge_print_place(const struct discharge *discharge)
{
	fputs("  ", stdout);
	print_name(discharge->path);
	if (discharge->line)
		printf(":%u", discharge->line);
}
