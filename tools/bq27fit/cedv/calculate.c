// SPDX-License-Identifier: GPL-2.0-or-later
/* bq27fit cedv eval and scale, which read no file. */
#include <string.h>

#include "tools/bq27fit/base/arithmetic.h"
#include "tools/bq27fit/output/print.h"
#include "fit.h"

/* The rows of the note's sheet: each 1/256 of the charge, up to 15 %. */
#define SHEET_ROWS 39

static void print_row(const double coeffs[CEDV_COEFFS], const struct cedv_state *state,
		      bool chip_log)
{
	print_figure(state->rsoc, 8, 3);
	print_figure(cedv_cact(state->rsoc, coeffs[CEDV_EDVC1]), 9, 3);
	print_figure(cedv_no_load_mv(coeffs, state, chip_log), 10, 1);
	print_figure(cedv_drop_mv(coeffs, state), 9, 1);
	print_figure(cedv_mv(coeffs, state, chip_log), 10, 1);
	putchar('\n');
}

static void row_to_json(const double coeffs[CEDV_COEFFS], const struct cedv_state *state,
			bool chip_log, struct json *json)
{
	json_begin_object(json, NULL);
	json_number(json, "rsoc_percent", state->rsoc, 6);
	json_number(json, "cact", cedv_cact(state->rsoc, coeffs[CEDV_EDVC1]), 6);
	json_number(json, "cv_mv", cedv_no_load_mv(coeffs, state, chip_log), 3);
	json_number(json, "drop_mv", cedv_drop_mv(coeffs, state), 3);
	json_number(json, "cedv_mv", cedv_mv(coeffs, state, chip_log), 3);
	json_end(json);
}

int command_cedv_eval(const struct call *call)
{
	double celsius = isnan(call->celsius) ? ASSUMED_CELSIUS : call->celsius;
	struct cedv_state state = {
		.ma = call->table.current_ma, .kelvin = celsius + ZERO_CELSIUS_K,
	};
	double coeffs[CEDV_COEFFS];
	struct json json = {};

	cedv_fill(coeffs, call->cedv);
	if (call->plot && cedv_plot_equation(coeffs, state, call->chip_log, call->plot))
		return -1;
	if (call->json) {
		json_begin_object(&json, NULL);
		cedv_coeffs_to_json(coeffs, &json);
		json_number(&json, "current_ma", state.ma, 3);
		json_number(&json, "temperature_c", celsius, 2);
		json_begin_list(&json, "rows");
	} else {
		printf("At %s mA and %s C:\n", decimal_to(state.ma, 6).s, decimal_to(celsius, 6).s);
		puts("  RSOC %     Cact     CV mV  drop mV   CEDV mV");
	}
	for (size_t i = 0; i < (call->rsoc_count ?: SHEET_ROWS); i++) {
		state.rsoc = call->rsoc_count ? call->rsoc[i] : i / CEDV_LEVELS_PER_PERCENT;
		if (call->json)
			row_to_json(coeffs, &state, call->chip_log, &json);
		else
			print_row(coeffs, &state, call->chip_log);
	}
	if (call->json) {
		json_end(&json);
		json_end(&json);
	}
	return 0;
}

int command_cedv_scale(const struct call *call)
{
	double coeffs[CEDV_COEFFS];
	struct json json = {};

	memcpy(coeffs, call->cedv, sizeof(coeffs));
	cedv_scale(coeffs, call->from, call->to.series ? call->to : call->from, call->lowest_cell);
	if (call->reserve_percent)
		coeffs[CEDV_EDVC1] = fmax(coeffs[CEDV_EDVC1], 0) +
				     round(call->reserve_percent * CEDV_LEVELS_PER_PERCENT);

	for (enum cedv_coeff coeff = 0; coeff < CEDV_COEFFS; coeff++) {
		if (coeffs[coeff] < 0 || coeffs[coeff] > cedv_info[coeff].max) {
			msg_error("%s would be %.0f, and the chip takes 0 to %d%s",
				  cedv_info[coeff].name, coeffs[coeff], cedv_info[coeff].max,
				  coeff == CEDV_EDVC1 || call->lowest_cell ? "" :
				  "; --lowest-cell needs less");
			return -1;
		}
	}
	if (!call->json) {
		cedv_print_coeffs(coeffs);
		return 0;
	}
	json_begin_object(&json, NULL);
	cedv_coeffs_to_json(coeffs, &json);
	json_end(&json);
	return 0;
}
