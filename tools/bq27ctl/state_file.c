// SPDX-License-Identifier: GPL-2.0-or-later
#include <string.h>

#include "state_file.h"
#include "tools/common/atomic_file.h"
#include "tools/common/keys.h"
#include "tools/common/text.h"

/* A state with no forecast is still written in format 1, which older releases read. */
#define PLAIN_FORMAT 1
#define FORECAST_FORMAT 2
#define MAX_COUNTS 0xffff

static const struct state_key {
	const char *name;
	u32 since_format;
} state_keys[] = {
	{ "format", PLAIN_FORMAT },
	{ "chip", PLAIN_FORMAT },
	{ "sense_resistor_uohm", PLAIN_FORMAT },
	{ "lmd_uah", PLAIN_FORMAT },
	{ "cycle_count", PLAIN_FORMAT },
	{ "forecast_cell", FORECAST_FORMAT },
	{ "forecast_cutoff_uv", FORECAST_FORMAT },
	{ "forecast_learned", FORECAST_FORMAT },
	{ "eeprom", PLAIN_FORMAT },
	{ "image", PLAIN_FORMAT },
	{ NULL, 0 },
};

static void write_forecast(const struct forecast *forecast, FILE *out)
{
	char line[BQ27X10_LINE_SIZE] = "generic";

	if (forecast->fitted)
		bq27x10_model_print(&forecast->model, line);
	fprintf(out, "forecast_cell = %s\n", line);
	fprintf(out, "forecast_cutoff_uv = %u\n", forecast->cutoff_uv);
	fprintf(out, "forecast_learned = %s\n", forecast->learned);
}

/* The image comes last because a file that is cut short within it cannot pass for whole. */
int state_save(const struct saved_state *state, const char *path)
{
	struct atomic_file file;

	if (profile_check_image(&state->in_use) || atomic_file_open(&file, path))
		return -1;
	fprintf(file.stream, "# A gauge's tuning and learning, for \"bq27ctl restore\".\n"
			     "[state]\n");
	fprintf(file.stream, "format = %d\n", state->forecast.on ? FORECAST_FORMAT : PLAIN_FORMAT);
	fprintf(file.stream, "chip = %s\n", state->in_use.chip->name);
	fprintf(file.stream, "sense_resistor_uohm = %u\n", state->in_use.sense_resistor_uohm);
	fprintf(file.stream, "lmd_uah = %u\n", state->in_use.full_capacity_uah);
	fprintf(file.stream, "cycle_count = %u\n", state->cycles);
	if (state->forecast.on)
		write_forecast(&state->forecast, file.stream);
	fprintf(file.stream, "eeprom = %s\n", image_format(&state->eeprom).s);
	fprintf(file.stream, "image = %s\n", image_format(&state->in_use.image).s);
	return atomic_file_commit(&file);
}

static int read_whole(const struct settings *settings, const char *key, u32 min, u32 max,
		      u32 *value)
{
	const struct setting *setting = settings_find(settings, key);

	if (number_parse_whole(setting->value, max, value) && *value >= min)
		return 0;
	return setting_error(setting, "'%.60s' is not a whole number from %u to %u", setting->value,
			     min, max);
}

static int read_image(const struct settings *settings, const char *key, struct bq27x10_image *image)
{
	const struct setting *setting = settings_find(settings, key);
	const char *problem = image_parse(setting->value, image);

	if (!problem && strcasecmp(setting->value, image_format(image).s))
		problem = "expected ten bytes of two hex digits, with a space between them";
	return problem ? setting_error(setting, "%s; is the file damaged?", problem) : 0;
}

/* Before anything else, since a later format may have other keys. */
static int read_format(const struct settings *settings, const char *path, u32 *format)
{
	const struct setting *setting = settings_find(settings, "format");
	const bool is_profile = settings_find(settings, "edvf_mv");
	const struct place place = { path, 0 };

	if (!setting || is_profile) {
		msg_at(MSG_ERROR, &place, "%s",
		       !settings->count ? "the file is empty" :
		       is_profile ? "this is a profile, not a saved state; use 'bq27ctl apply'" :
		       "format is missing from [state]; is this a file of 'bq27ctl save'?");
		return -1;
	}
	if (read_whole(settings, "format", 1, UINT32_MAX, format))
		return -1;
	if (*format > FORECAST_FORMAT)
		return setting_error(setting,
				     "version %u needs a newer bq27ctl; this one reads up to %d",
				     *format, FORECAST_FORMAT);
	return 0;
}

static int check_known(const struct setting *setting, u32 format)
{
	struct text_guess guess = { .word = setting->key };

	for (const struct state_key *key = state_keys; key->name; key++) {
		if (key->since_format > format)
			continue;
		if (!strcmp(key->name, setting->key))
			return 0;
		text_guess_offer(&guess, key->name);
	}
	return setting_unknown(setting, guess.best);
}

static int check_keys(const struct settings *settings, const char *path, u32 format)
{
	const struct place place = { path, 0 };

	for (size_t i = 0; i < settings->count; i++)
		if (check_known(&settings->items[i], format))
			return -1;
	for (const struct state_key *key = state_keys; key->name; key++)
		if (key->since_format <= format && !settings_find(settings, key->name)) {
			msg_at(MSG_ERROR, &place,
			       "%s is missing from [state]; is the file cut short?", key->name);
			return -1;
		}
	return 0;
}

static u32 uah_of(const struct profile *profile, u32 counts)
{
	return (u32)bq27x10_counts_to_micro(profile->chip, counts, profile->sense_resistor_uohm);
}

static int read_state(struct saved_state *state, const struct settings *settings)
{
	struct profile *in_use = &state->in_use;
	const char *fault;

	if (key_read(key_by_name("chip"), settings_find(settings, "chip"), in_use) ||
	    read_whole(settings, "sense_resistor_uohm", BQ27X10_MIN_SENSE_UOHM,
		       BQ27X10_MAX_SENSE_UOHM, &in_use->sense_resistor_uohm) ||
	    read_whole(settings, "lmd_uah", uah_of(in_use, 1) ? uah_of(in_use, 1) : 1,
		       uah_of(in_use, MAX_COUNTS), &in_use->full_capacity_uah) ||
	    read_whole(settings, "cycle_count", 0, MAX_COUNTS, &state->cycles) ||
	    read_image(settings, "eeprom", &state->eeprom) ||
	    read_image(settings, "image", &in_use->image))
		return -1;

	fault = bq27x10_image_fault(in_use->chip, &in_use->image, NULL);
	return fault ? setting_error(settings_find(settings, "image"), "%s", fault) : 0;
}

static int read_forecast(struct forecast *forecast, const struct settings *settings)
{
	const struct setting *learned = settings_find(settings, "forecast_learned");
	const struct setting *cell = settings_find(settings, "forecast_cell");
	const char *fault = NULL;

	forecast->on = true;
	forecast->fitted = strcasecmp(cell->value, "generic");
	if (forecast->fitted)
		fault = bq27x10_model_parse(&forecast->model, cell->value, strlen(cell->value));
	if (fault)
		return setting_error(cell, "%s", fault);

	if (!*learned->value || strlen(learned->value) >= sizeof(forecast->learned))
		return setting_error(learned, "expected 1 to %zu characters; is the file damaged?",
				     sizeof(forecast->learned) - 1);
	strcpy(forecast->learned, learned->value);
	return read_whole(settings, "forecast_cutoff_uv", 0, INT32_MAX, &forecast->cutoff_uv);
}

int state_load(struct saved_state *state, const char *path)
{
	struct settings settings = { .count = 0 };
	u32 format = 0;
	int ret = 0;

	*state = (struct saved_state){ .cycles = 0 };
	if (settings_load(&settings, path) || read_format(&settings, path, &format) ||
	    check_keys(&settings, path, format) || read_state(state, &settings) ||
	    (format >= FORECAST_FORMAT && read_forecast(&state->forecast, &settings)))
		ret = -1;
	settings_free(&settings);
	return ret;
}
