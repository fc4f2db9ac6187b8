// SPDX-License-Identifier: GPL-2.0-or-later
/* save and restore. */
#include <string.h>

#include "state_file.h"
#include "update.h"

static void print_saved(const struct gauge *gauge, const struct saved_state *state)
{
	struct json_object *result = output_about(gauge);

	output_add_image(result, "image", &state->in_use.image);
	output_add_image(result, "eeprom", &state->eeprom);
	output_add_number(result, "lmd_mah", state->in_use.full_capacity_uah * 1000LL);
	output_add_number(result, "cycle_count", state->cycles * MICRO);
	json_object_object_add(result, "forecast", json_object_new_boolean(state->forecast.on));
	output_json(result);
}

int cmd_save(const struct call *call)
{
	const char *path = call->arguments[0];
	struct saved_state state = { .cycles = 0 };
	struct learning learning;
	struct gauge gauge;

	if (call->json && !strcmp(path, "-"))
		return msg_usage("the state and the JSON cannot both go to standard output");
	if (gauge_open(&gauge, call->supply, GAUGE_READ) || gauge_need_readings(&gauge))
		return EXIT_FAILURE;
	if (forecast_is_on(&gauge) && forecast_read(&gauge, &state.forecast))
		return EXIT_FAILURE;
	if (!bq27x10_has_mirror(gauge.in_use.chip) && !state.forecast.on) {
		gauge_error(&gauge,
			    "a %s cannot be given back its coefficients, LMD or cycle count, and no forecast is on, so there is nothing to save",
			    gauge.in_use.chip->name);
		return EXIT_FAILURE;
	}
	if (learning_read(&gauge, &learning))
		return EXIT_FAILURE;

	state.in_use = gauge.in_use;
	state.eeprom = gauge.eeprom;
	state.cycles = (u32)learning.cycles;
	state.in_use.full_capacity_uah = (u32)learning.lmd_uah;
	if (state_save(&state, path))
		return EXIT_FAILURE;
	if (call->json)
		print_saved(&gauge, &state);
	return EXIT_SUCCESS;
}

static int check_pack(const struct update *update, const struct saved_state *state,
		      const char *path)
{
	const struct gauge *gauge = &update->gauge;
	const struct place place = { path, 0 };
	struct profile board = state->in_use;

	/* Under another register map or resistor the bytes mean something else, forced or not. */
	if (update->call->force && board.chip->family == gauge->in_use.chip->family)
		board.chip = gauge->in_use.chip;
	if (gauge_check_profile(gauge, &board, path))
		return -1;
	if (update->call->force || bq27x10_image_equal(&state->eeprom, &gauge->eeprom))
		return 0;

	msg_at(MSG_ERROR, &place,
	       "saved from another pack: its EEPROM held %s, and that of %s holds %s; --force restores it anyway",
	       image_format(&state->eeprom).s, gauge->name, image_format(&gauge->eeprom).s);
	return -1;
}

static bool wants_forecast(const struct update *update, const struct saved_state *state)
{
	const struct gauge *gauge = &update->gauge;

	if (!state->forecast.on)
		return false;
	if (update->call->if_reset && forecast_has_learned(gauge))
		msg_note("%s has kept what its forecast learned", gauge->name);
	else if (update->call->force && !forecast_exists(gauge))
		msg_warning("%s has no forecast, so that part is left out", gauge->name);
	else
		return true;
	return false;
}

static int restore_counts(struct update *update, const struct saved_state *state)
{
	const struct learning *before = &update->before;

	/* After a crash the file may be older than what the gauge still holds. */
	if (update->call->if_reset && (before->learned || before->cycles > state->cycles)) {
		msg_note("%s has kept its full capacity and cycle count", update->gauge.name);
		return 0;
	}
	return update_lmd(update, state->in_use.full_capacity_uah) ||
	       update_cycles(update, state->cycles) ? -1 : 0;
}

static int restore(struct update *update, const struct saved_state *state, const char *path)
{
	const bool tunable = bq27x10_has_mirror(update->gauge.in_use.chip);

	if (wants_forecast(update, state)) {
		if (update_with_forecast(update, &state->in_use.image, &state->forecast, path))
			return -1;
	} else if (tunable && update_image(update, &state->in_use.image)) {
		return -1;
	}
	return tunable ? restore_counts(update, state) : 0;
}

int cmd_restore(const struct call *call)
{
	const char *path = call->arguments[0];
	struct saved_state state;
	struct update update;

	if (state_load(&state, path) || update_begin(&update, call, state.forecast.on))
		return EXIT_FAILURE;
	return update_end(&update,
			  check_pack(&update, &state, path) || restore(&update, &state, path));
}
