// SPDX-License-Identifier: GPL-2.0-or-later
/* A fit as a table, as JSON and as a profile. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "tools/bq27fit/base/memory.h"
#include "tools/bq27fit/base/say.h"
#include "tools/bq27fit/forecast/study.h"
#include "tools/bq27fit/output/print.h"
#include "tools/common/keys.h"
#include "fit.h"

static const enum bq27x10_field fitted[] = {
	BQ27X10_ILMD, BQ27X10_DCGN, BQ27X10_DCOFF, BQ27X10_TCGN, BQ27X10_TOFF, BQ27X10_GAF,
	BQ27X10_SEDVF, BQ27X10_SEDV1, BQ27X10_DEDV, BQ27X10_EDVT,
};

/* The charge that is truly left when the voltage first reaches the gauge's threshold. */
static double left_at_edv1_mah(const struct fit *fit, const struct target *target)
{
	return target->discharge->mah -
	       discharge_mah_at(target->discharge, fit_threshold_mv(fit, target));
}

static int compare(double a, double b)
{
	return (a > b) - (a < b);
}

/* Temperatures count as they are printed. */
static int by_temperature_and_load(const void *left, const void *right)
{
	const struct discharge *a = ((const struct target *)left)->discharge;
	const struct discharge *b = ((const struct target *)right)->discharge;

	return compare(round(10 * a->celsius), round(10 * b->celsius)) ?:
	       compare(round(a->ma), round(b->ma)) ?: (a > b) - (a < b);
}

struct target *fit_sorted(const struct fit *fit)
{
	struct target *sorted = xcalloc(fit->total, sizeof(*sorted));

	memcpy(sorted, fit->targets, fit->total * sizeof(*sorted));
	qsort(sorted, fit->count, sizeof(*sorted), by_temperature_and_load);
	qsort(sorted + fit->count, fit->total - fit->count, sizeof(*sorted),
	      by_temperature_and_load);
	return sorted;
}

static void print_legend(const struct fit *fit)
{
	printf("\n"
	       "  load, temp  the mean current, and the cell's temperature at the end\n"
	       "  measured    the charge delivered down to %s mV, where the cell is empty\n"
	       "  predicted   what a full gauge would show; a positive error promises too much\n"
	       "  want mV     where EDV1, the low-battery warning, belongs: %s mAh before empty\n"
	       "  mV, left    where the gauge puts it, and the mAh that are truly left there\n",
	       decimal_to(fit->limits.edvf_mv, 6).s, decimal_to(fit->reserve_mah, 3).s);
}

static void print_discharges(const struct fit *fit)
{
	int decimals = fit->reference->mah < 100 ? 2 : 0;
	struct target *sorted = fit_sorted(fit);

	printf("%17s  ------ capacity, mAh -----  ------ EDV1 ------\n", "");
	printf("%s  predicted  error  want mV   mV  left\n", DISCHARGE_HEADING);
	for (const struct target *t = sorted; t < sorted + fit->count; t++) {
		double predicted = fit_predicted_mah(fit, &fit->profile.image, t);

		discharge_print(t->discharge);
		print_figure(predicted, 11, decimals);
		print_figure(predicted - t->discharge->mah, 7, decimals);
		print_figure(t->edv1_mv, 9, 0);
		print_figure(fit_threshold_mv(fit, t), 5, 0);
		print_figure(left_at_edv1_mah(fit, t), 6, decimals);
		discharge_print_place(t->discharge);
		putchar('\n');
	}
	print_legend(fit);
	if (fit->total > fit->count)
		puts("\nLeft out:");
	for (const struct target *t = sorted + fit->count; t < sorted + fit->total; t++) {
		discharge_print(t->discharge);
		discharge_print_place(t->discharge);
		printf(": %s\n", t->left_out);
	}
	free(sorted);
}

static void print_fields(const struct fit *fit)
{
	for (size_t i = 0; i < ARRAY_SIZE(fitted); i++) {
		const struct key *key = key_of_field(fitted[i]);
		int length = 0;

		if (!bq27x10_has_field(fit->profile.chip, fitted[i]))
			continue;
		fputs("  ", stdout);
		for (const char *c = bq27x10_field_names[fitted[i]]; *c; c++, length++)
			putchar(toupper(*c));
		printf("%*d   %s = %s\n", 9 - length, fit_get(fit, fitted[i]), key->name,
		       key_format(key, &fit->profile).s);
	}
}

void fit_print(const struct fit *fit)
{
	print_discharges(fit);

	printf("\nCapacity error, mAh    worst     rms\n");
	for (enum variant variant = 0; variant < VARIANTS; variant++) {
		struct errors errors = fit_errors(fit, variant);

		printf("  %-18s%8.1f%8.1f\n", variants[variant].label, errors.worst_mah,
		       errors.rms_mah);
	}
	if (!isnan(fit_worst_edv1_mv(fit)))
		printf("Worst EDV1 error: %.0f mV; EDV1 should leave %.1f mAh\n",
		       fit_worst_edv1_mv(fit), fit->reserve_mah);
	printf("Full capacity: %.1f mAh, from ", fit->lmd * fit_count_ma(fit));
	print_name(fit->reference->path);
	if (fit->reference->line)
		printf(":%u", fit->reference->line);
	puts("\n");

	print_fields(fit);
	printf("\nImage: %s\n", image_format(&fit->profile.image).s);
	if (fit->study)
		study_print(fit->study);
}

static void targets_to_json(const struct fit *fit, struct json *json)
{
	json_begin_list(json, "discharges");
	for (const struct target *t = fit->targets; t < fit->targets + fit->count; t++) {
		json_begin_object(json, NULL);
		discharge_to_json(t->discharge, json);
		json_number(json, "predicted_mah",
			    fit_predicted_mah(fit, &fit->profile.image, t), 3);
		json_number(json, "edv1_wanted_mv", t->edv1_mv, 1);
		json_number(json, "edv1_mv", fit_threshold_mv(fit, t), 0);
		json_number(json, "left_at_edv1_mah", left_at_edv1_mah(fit, t), 3);
		json_end(json);
	}
	json_end(json);

	json_begin_list(json, "left_out");
	for (size_t i = fit->count; i < fit->total; i++) {
		json_begin_object(json, NULL);
		discharge_to_json(fit->targets[i].discharge, json);
		json_text(json, "reason", fit->targets[i].left_out);
		json_end(json);
	}
	json_end(json);
}

void fit_to_json(const struct fit *fit)
{
	struct json json = {};

	json_begin_object(&json, NULL);
	json_text(&json, "chip", fit->profile.chip->name);
	json_number(&json, "sense_resistor_mohm", fit->profile.sense_resistor_uohm / 1000.0, 3);
	json_number(&json, "edvf_mv", fit->limits.edvf_mv, 1);
	json_text(&json, "objective", objective_names[fit->call->objective]);
	json_text(&json, "image", image_format(&fit->profile.image).s);
	json_number(&json, "lmd_mah", fit->lmd * fit_count_ma(fit), 3);

	json_begin_object(&json, "fields");
	for (size_t i = 0; i < ARRAY_SIZE(fitted); i++)
		if (bq27x10_has_field(fit->profile.chip, fitted[i]))
			json_number(&json, bq27x10_field_names[fitted[i]],
				    fit_get(fit, fitted[i]), 0);
	json_end(&json);

	json_begin_object(&json, "errors");
	for (enum variant variant = 0; variant < VARIANTS; variant++) {
		json_begin_object(&json, variants[variant].key);
		json_number(&json, "worst_mah", fit_errors(fit, variant).worst_mah, 3);
		json_number(&json, "rms_mah", fit_errors(fit, variant).rms_mah, 3);
		json_end(&json);
	}
	json_end(&json);
	json_number(&json, "worst_edv1_error_mv", fit_worst_edv1_mv(fit), 1);

	notes_to_json(&fit->notes, &json);
	targets_to_json(fit, &json);
	if (fit->study)
		study_to_json(fit->study, &json);
	json_end(&json);
}

static void write_heading(const struct fit *fit, FILE *out)
{
	double low_ma = INFINITY, high_ma = 0, low_c = INFINITY, high_c = -INFINITY;

	for (const struct target *t = fit->targets; t < fit->targets + fit->count; t++) {
		low_ma = fmin(low_ma, t->discharge->ma);
		high_ma = fmax(high_ma, t->discharge->ma);
		low_c = fmin(low_c, t->discharge->celsius);
		high_c = fmax(high_c, t->discharge->celsius);
	}
	fprintf(out, "Fitted by bq27fit (%s) to %zu discharge%s,\n",
		objective_names[fit->call->objective], fit->count, plural(fit->count));
	fprintf(out, "at %.0f to %.0f mA and %.0f to %.0f C. The worst capacity error is\n",
		low_ma, high_ma, low_c, high_c);
	for (enum variant variant = 0; variant < VARIANTS; variant++)
		fprintf(out, "  %7.1f mAh with %s\n", fit_errors(fit, variant).worst_mah,
			variants[variant].label);
	if (!fit->call->profile)
		fputs("The filter, self-discharge, taper and standby settings are typical\n"
		      "values, not measured ones: check them against your charger and board.\n",
		      out);
	for (size_t i = 0; i < fit->notes.count; i++)
		fprintf(out, "Note: %s.\n", fit->notes.text[i]);
}

int fit_save(const struct fit *fit, const char *path)
{
	char *heading = NULL;
	size_t size;
	FILE *out = open_memstream(&heading, &size);
	int ret;

	if (out) {
		write_heading(fit, out);
		fclose(out);
	}
	ret = profile_save(&fit->profile, heading, path);
	free(heading);
	return ret;
}
