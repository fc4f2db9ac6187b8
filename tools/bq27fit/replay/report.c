// SPDX-License-Identifier: GPL-2.0-or-later
/* The score as text and as JSON. */
#include "tools/bq27fit/base/arithmetic.h"
#include "tools/bq27fit/base/say.h"
#include "tools/bq27fit/output/print.h"
#include "score.h"

static const char * const meter_names[METERS] = { "gauge", "forecast" };

static double mean_ma(const struct trial *trial)
{
	return trial->mah * SECONDS_PER_HOUR * 1000 / (trial->empty_ms - trial->start_ms);
}

static void print_mark(const struct mark *mark, int first_width)
{
	print_figure(mark->error, first_width, 1);
	print_figure(mark->at_empty, 10, 1);
	print_figure(mark->left, 6, 1);
}

static void print_trials(const struct score *score, enum meter meters)
{
	printf("  %-32s", "error, points");
	for (enum meter meter = 0; meter < meters; meter++)
		printf("%23s", meter_names[meter]);
	fputs("\n     line  load mA  temp C     mAh", stdout);
	for (enum meter meter = 0; meter < meters; meter++)
		fputs("  error  at empty  left", stdout);
	putchar('\n');
	for (const struct trial *t = score->trials; t < score->trials + score->count; t++) {
		printf("%9u", t->line);
		print_figure(mean_ma(t), 9, mean_ma(t) < 100 ? 2 : 0);
		print_figure(t->celsius, 8, 1);
		print_figure(t->mah, 8, t->mah < 100 ? 2 : 0);
		for (enum meter meter = 0; meter < meters; meter++)
			print_mark(&t->marks[meter], 7);
		putchar('\n');
	}
}

static void print_conduct(const struct conduct *conduct)
{
	printf("  forecast: %zu poll%s; lowest %u %%; largest step %u above %d %%; ",
	       conduct->polls, plural(conduct->polls), conduct->lowest, conduct->largest_step,
	       SMOOTH_ABOVE_PERCENT);
	printf("%zu rise%s in discharge\n", conduct->rises, plural(conduct->rises));
	if (conduct->overruled)
		printf("  the voltage overruled the count %zu time%s\n", conduct->overruled,
		       plural(conduct->overruled));
}

void score_print(const struct score *score, enum meter meters)
{
	if (score->count)
		print_trials(score, meters);
	if (meters > METER_FORECAST)
		print_conduct(&score->conduct);
}

void summary_print(const struct score *scores, size_t count, enum meter meters)
{
	size_t trials = score_summary(scores, count, METER_GAUGE).count;

	if (trials < 2)
		return;
	printf("\n%zu discharges from full to empty\n", trials);
	puts("  error, points  median  within 3   worst  at empty  left");
	for (enum meter meter = 0; meter < meters; meter++) {
		struct summary summary = score_summary(scores, count, meter);

		printf("  %-13s", meter_names[meter]);
		print_figure(summary.median_error, 8, 1);
		printf("%10zu", summary.within_3);
		print_mark(&summary.worst, 8);
		putchar('\n');
	}
}

static void trial_to_json(const struct trial *trial, enum meter meters, struct json *json)
{
	json_begin_object(json, NULL);
	json_number(json, "line", trial->line, 0);
	json_number(json, "start_s", trial->start_ms / 1000.0, 3);
	json_number(json, "empty_s", trial->empty_ms / 1000.0, 3);
	json_number(json, "current_ma", mean_ma(trial), 3);
	json_number(json, "temperature_c", trial->celsius, 2);
	json_number(json, "delivered_mah", trial->mah, 3);
	for (enum meter meter = 0; meter < meters; meter++) {
		json_begin_object(json, meter_names[meter]);
		json_number(json, "error_points", trial->marks[meter].error, 2);
		json_number(json, "at_empty_percent", trial->marks[meter].at_empty, 2);
		json_number(json, "left_percent", trial->marks[meter].left, 2);
		json_end(json);
	}
	json_end(json);
}

void score_to_json(const struct score *score, enum meter meters, struct json *json)
{
	const struct conduct *conduct = &score->conduct;

	json_begin_list(json, "discharges");
	for (size_t i = 0; i < score->count; i++)
		trial_to_json(&score->trials[i], meters, json);
	json_end(json);
	if (meters <= METER_FORECAST)
		return;
	json_begin_object(json, meter_names[METER_FORECAST]);
	json_number(json, "polls", conduct->polls, 0);
	json_number(json, "lowest_percent", conduct->lowest, 0);
	json_number(json, "largest_step_points", conduct->largest_step, 0);
	json_number(json, "rises", conduct->rises, 0);
	json_number(json, "overruled", conduct->overruled, 0);
	json_number(json, "full_below_100", conduct->full_below_100, 0);
	json_end(json);
}

void summary_members(const struct summary *summary, struct json *json)
{
	json_number(json, "median_error_points", summary->median_error, 2);
	json_number(json, "within_3_points", summary->within_3, 0);
	json_number(json, "worst_error_points", summary->worst.error, 2);
	json_number(json, "worst_at_empty_percent", summary->worst.at_empty, 2);
	json_number(json, "worst_left_percent", summary->worst.left, 2);
}

void summary_to_json(const struct score *scores, size_t count, enum meter meters,
		     struct json *json)
{
	json_begin_object(json, "summary");
	json_number(json, "discharges", score_summary(scores, count, METER_GAUGE).count, 0);
	for (enum meter meter = 0; meter < meters; meter++) {
		struct summary summary = score_summary(scores, count, meter);

		json_begin_object(json, meter_names[meter]);
		summary_members(&summary, json);
		json_end(json);
	}
	json_end(json);
}
