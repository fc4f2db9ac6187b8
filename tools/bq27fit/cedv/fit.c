// SPDX-License-Identifier: GPL-2.0-or-later
/* bq27fit cedv fit */
#include <stdlib.h>
#include <string.h>

#include "tools/bq27fit/output/print.h"
#include "fit.h"

static const struct {
	const char *key;
	const char *label;
} uses[CEDV_USES] = {
	[CEDV_NO_LOAD] = { "no_load", "all without load" },
	[CEDV_LOADED] = { "loaded", "all under load" },
	[CEDV_UNUSED] = { "not_fitted", "all not fitted" },
};

static double rms_mv(const struct cedv_curve *curve)
{
	return curve->count ? sqrt(curve->squares / curve->count) : NAN;
}

static void add_error(struct cedv_curve *curve, double error_mv)
{
	curve->squares += error_mv * error_mv;
	curve->worst_mv = fmax(curve->worst_mv, fabs(error_mv));
}

/* By the whole equation, as the chip would compute it: it takes a light load for what it is. */
static void measure(struct cedv_fit *fit, struct cedv_curve totals[CEDV_USES])
{
	double coeffs[CEDV_COEFFS];

	cedv_fill(coeffs, fit->coeffs);
	for (const struct cedv_point *p = fit->points; p < fit->points + fit->count; p++) {
		double error_mv = cedv_mv(coeffs, &p->state, false) - p->mv;

		add_error(&fit->curves[p->curve], error_mv);
		add_error(&totals[cedv_use_of(fit, p)], error_mv);
		totals[cedv_use_of(fit, p)].count++;
	}
}

static void print_errors(const struct cedv_curve *curve)
{
	print_figure(curve->count, 8, 0);
	print_figure(rms_mv(curve), 8, 1);
	print_figure(curve->worst_mv, 10, 1);
}

static void print_fit(const struct cedv_fit *fit, const struct cedv_curve totals[CEDV_USES])
{
	puts("  load mA  temp C  points  rms mV  worst mV");
	for (const struct cedv_curve *c = fit->curves; c < fit->curves + fit->curve_count; c++) {
		print_figure(c->ma, 9, c->ma && c->ma < 100 ? 2 : 0);
		print_figure(c->celsius, 8, 1);
		print_errors(c);
		fputs("  ", stdout);
		print_name(c->path);
		printf(":%u%s\n", c->line, c->use == CEDV_UNUSED ? " (not fitted)" : "");
	}
	for (enum cedv_use use = 0; use < CEDV_USES; use++) {
		if (!totals[use].count)
			continue;
		printf("%17s", uses[use].label);
		print_errors(&totals[use]);
		putchar('\n');
	}
	if (!isnan(fit->full_mah))
		printf("Full capacity: %.1f mAh\n", fit->full_mah);
	putchar('\n');
	cedv_print_coeffs(fit->coeffs);
}

static void errors_to_json(const struct cedv_curve *curve, struct json *json)
{
	json_number(json, "points", curve->count, 0);
	json_number(json, "rms_mv", rms_mv(curve), 2);
	json_number(json, "worst_mv", curve->count ? curve->worst_mv : NAN, 2);
	json_end(json);
}

static void fit_to_json(const struct cedv_fit *fit, const struct cedv_curve totals[CEDV_USES])
{
	struct json json = {};

	json_begin_object(&json, NULL);
	cedv_coeffs_to_json(fit->coeffs, &json);
	json_number(&json, "full_capacity_mah", fit->full_mah, 3);
	json_begin_object(&json, "errors");
	for (enum cedv_use use = 0; use < CEDV_USES; use++) {
		json_begin_object(&json, uses[use].key);
		errors_to_json(&totals[use], &json);
	}
	json_end(&json);
	notes_to_json(&fit->notes, &json);
	json_begin_list(&json, "curves");
	for (const struct cedv_curve *c = fit->curves; c < fit->curves + fit->curve_count; c++) {
		json_begin_object(&json, NULL);
		json_text(&json, "file", c->path);
		json_number(&json, "line", c->line, 0);
		json_number(&json, "current_ma", c->ma, 3);
		json_number(&json, "temperature_c", c->celsius, 2);
		json_text(&json, "use", uses[c->use].key);
		errors_to_json(c, &json);
	}
	json_end(&json);
	json_end(&json);
}

int command_cedv_fit(const struct call *call)
{
	struct cedv_curve totals[CEDV_USES] = {};
	struct cedv_fit fit = { .call = call };
	int ret = -1;

	memcpy(fit.coeffs, call->cedv, sizeof(fit.coeffs));
	if (!cedv_gather(&fit) && !cedv_solve(&fit) &&
	    !(call->plot && cedv_plot_fit(&fit, call->plot))) {
		measure(&fit, totals);
		(call->json ? fit_to_json : print_fit)(&fit, totals);
		notes_say(&fit.notes);
		ret = 0;
	}
	free(fit.points);
	free(fit.curves);
	return ret;
}
