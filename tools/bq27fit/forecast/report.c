// SPDX-License-Identifier: GPL-2.0-or-later
/* The model's errors, as a table and as JSON. */
#include "tools/bq27fit/base/say.h"
#include "tools/bq27fit/output/print.h"
#include "study.h"

static struct summary left_out(const struct study *study, size_t first, size_t count)
{
	return score_summary(study->scores + first, count, METER_FORECAST);
}

static bool begins_log(const struct study *study, const struct sweep *sweep)
{
	return sweep == study->sweeps.items || sweep->input != sweep[-1].input;
}

void study_print(const struct study *study)
{
	const struct summary all = left_out(study, 0, study->call->input_count);
	const struct predictor cell = predictor_of(&study->model);
	const struct sweep *sorted[MAX_SWEEPS];

	sweeps_sort(&study->sweeps, sorted);
	printf("\nThe forecast's model: %s mAh, from %zu discharge%s\n", decimal(cell.mah).s,
	       study->sweeps.count, plural(study->sweeps.count));
	puts("  load mA  temp C  load    rms mV  left out");
	for (size_t i = 0; i < study->sweeps.count; i++) {
		const struct sweep *const s = sorted[i];

		print_figure(s->ma, 9, s->ma < 100 ? 2 : 0);
		print_figure(s->celsius, 8, 1);
		fputs(s->pulsed ? "  pulsed" : "  steady", stdout);
		print_figure(predict_rms_mv(&cell, s, study->limits.edvf_mv), 8, 0);
		print_figure(begins_log(study, s) ?
			     left_out(study, s->input, 1).worst.error : NAN, 10, 1);
		fputs("  ", stdout);
		print_name(s->path);
		printf(":%u\n", s->line);
	}
	puts("\n  load, temp  the means over the discharge\n"
	     "  rms mV      the model's voltage against the measured one\n"
	     "  left out    the forecast's worst error in the file, in points, when fitted without it");
	if (all.count)
		printf("\nOn logs left out: median %.1f points, worst %.1f; %zu of %zu within 3\n",
		       all.median_error, all.worst.error, all.within_3, all.count);
}

void study_to_json(const struct study *study, struct json *json)
{
	const struct summary all = left_out(study, 0, study->call->input_count);
	const struct predictor cell = predictor_of(&study->model);

	json_begin_object(json, "forecast");
	json_number(json, "capacity_mah", cell.mah, 3);
	json_begin_list(json, "discharges");
	for (const struct sweep *s = study->sweeps.items; s < sweeps_end(&study->sweeps); s++) {
		json_begin_object(json, NULL);
		json_text(json, "file", s->path);
		json_number(json, "line", s->line, 0);
		json_number(json, "current_ma", s->ma, 3);
		json_number(json, "temperature_c", s->celsius, 2);
		json_flag(json, "pulsed", s->pulsed);
		json_number(json, "rms_mv", predict_rms_mv(&cell, s, study->limits.edvf_mv), 1);
		json_number(json, "left_out_error_points",
			    left_out(study, s->input, 1).worst.error, 2);
		json_end(json);
	}
	json_end(json);
	json_begin_object(json, "left_out");
	json_number(json, "folds", study->folds, 0);
	json_number(json, "discharges", all.count, 0);
	summary_members(&all, json);
	json_end(json);
	json_end(json);
}
