// SPDX-License-Identifier: GPL-2.0-or-later
/* From a profile's settings to the ten bytes. Every fault is reported, not just the first. */
#include <string.h>

#include "keys.h"
#include "model_keys.h"
#include "text.h"

static int check_section(const struct setting *setting)
{
	const struct place place = { setting->place.file, setting->section_line };
	struct text_guess guess = { .word = setting->section };

	if (!*setting->section || !strcmp(setting->section, MODEL_SECTION))
		return 0;
	for (const struct key *key = profile_keys; key->name; key++)
		if (!strcmp(key->section, setting->section))
			return 0;

	for (const struct key *key = profile_keys; key->name; key++)
		text_guess_offer(&guess, key->section);
	text_guess_offer(&guess, MODEL_SECTION);
	if (guess.best)
		msg_at(MSG_ERROR, &place, "unknown section [%s]; did you mean [%s]?",
		       setting->section, guess.best);
	else
		msg_at(MSG_ERROR, &place, "unknown section [%s]; is this a gauge's profile?",
		       setting->section);
	return -1;
}

static const char *nearest_key(const char *name)
{
	struct text_guess guess = { .word = name };

	for (const struct key *key = profile_keys; key->name; key++) {
		/* TI's name for the field, as in its notes and in sysfs. */
		if (key->kind == KEY_QUANTITY && !strcmp(name, bq27x10_field_names[key->field]))
			return key->name;
		text_guess_offer(&guess, key->name);
	}
	return guess.best;
}

int profile_check_keys(const struct settings *settings)
{
	int ret = 0;

	for (size_t i = 0; i < settings->count; i++) {
		const struct setting *setting = &settings->items[i];
		const struct key *key = key_by_name(setting->key);

		if (check_section(setting))
			return -1;
		if (model_claims(setting))
			ret = setting_error(setting,
					    "the cell's model is loaded only whole; see apply");
		else if (!key)
			ret = setting_unknown(setting, nearest_key(setting->key));
		else if (*setting->section && strcmp(setting->section, key->section))
			setting_message(MSG_WARNING, setting,
					"belongs under [%s]; read all the same", key->section);
	}
	return ret;
}

static bool describes_board(const struct key *key)
{
	return key->kind == KEY_CHIP || key->kind == KEY_SENSE_RESISTOR;
}

/* Another setting that stands for some of @key's bits. */
static const struct setting *rival_of(const struct key *key, const struct settings *settings,
				      const struct bq27x10_chip *chip)
{
	const struct key_bits bits = key_bits(key, chip);

	for (const struct key *other = profile_keys; other->name; other++) {
		const struct key_bits others = key_bits(other, chip);

		if (other != key && others.byte == bits.byte && others.mask & bits.mask &&
		    key_on_chip(other, chip) && settings_find(settings, other->name))
			return settings_find(settings, other->name);
	}
	return NULL;
}

static int read_setting(const struct key *key, const struct setting *setting,
			const struct settings *settings, struct profile *profile)
{
	const struct setting *rival = NULL;

	if (!key_on_chip(key, profile->chip))
		return setting_error(setting, "the %s has no such setting", profile->chip->name);
	if (key->kind == KEY_IDENTITY)
		rival = rival_of(key, settings, profile->chip);
	if (rival)
		return setting_error(setting, "uses the same byte as %s; remove one of them",
				     rival->key);
	return key_read(key, setting, profile);
}

static int read_values(const struct settings *settings, struct profile *profile)
{
	int ret = 0;

	for (size_t i = 0; i < settings->count; i++) {
		const struct setting *setting = &settings->items[i];
		const struct key *key = key_by_name(setting->key);

		if (!describes_board(key))
			ret |= read_setting(key, setting, settings, profile);
	}
	return ret;
}

static void note_rounding(const struct settings *settings, const struct profile *profile)
{
	for (size_t i = 0; i < settings->count; i++)
		key_note_rounding(key_by_name(settings->items[i].key), &settings->items[i],
				  profile);
}

static int report_absent(const struct key *key, const char *name)
{
	const struct place place = { name, 0 };

	msg_at(MSG_ERROR, &place, "%s is missing from [%s]", key->name, key->section);
	return -1;
}

static int encode(struct profile *result, const struct settings *settings, const char *name)
{
	struct profile profile = { 0 };
	int ret = 0;

	if (profile_check_keys(settings))
		return -1;

	for (const struct key *key = profile_keys; key->name; key++) {
		const struct setting *setting = settings_find(settings, key->name);

		if (describes_board(key))
			ret |= setting ? key_read(key, setting, &profile) :
					 report_absent(key, name);
	}
	if (ret)
		return -1;

	ret = read_values(settings, &profile);
	for (const struct key *key = profile_keys; key->name; key++)
		if (!key->optional && key_on_chip(key, profile.chip) &&
		    !settings_find(settings, key->name) && !rival_of(key, settings, profile.chip))
			ret = report_absent(key, name);
	if (ret)
		return -1;

	note_rounding(settings, &profile);
	*result = profile;
	return 0;
}

static int read_profile(struct profile *result, struct settings *settings, const char *name)
{
	struct settings terms = { .count = 0 };
	struct profile profile = { 0 };
	int ret;

	if (!settings->count) {
		msg_at(MSG_ERROR, &(struct place){ name, 0 }, "the profile is empty");
		return -1;
	}
	settings_move(settings, &terms, model_claims);
	ret = encode(&profile, settings, name);
	if (!ret && terms.count) {
		profile.has_model = true;
		ret = model_read(&profile.model, &terms, name);
	}
	settings_free(&terms);

	if (!ret)
		*result = profile;
	return ret;
}

int profile_load(struct profile *profile, const char *path)
{
	struct settings settings = { .count = 0 };
	int ret = settings_load(&settings, path) ? -1 : read_profile(profile, &settings, path);

	settings_free(&settings);
	return ret;
}

int profile_parse(struct profile *profile, const char *text, const char *name)
{
	struct settings settings = { .count = 0 };
	int ret = settings_parse(&settings, text, name) ? -1 :
		  read_profile(profile, &settings, name);

	settings_free(&settings);
	return ret;
}

static int check_editable(const struct key *key, const struct setting *setting,
			  const struct profile *profile)
{
	struct profile wish = *profile;

	if (key->kind == KEY_IDENTITY)
		return setting_error(setting,
				     "identity bytes belong in the EEPROM only; see the eeprom command");
	if (!describes_board(key))
		return 0;
	if (key_read(key, setting, &wish))
		return -1;
	if (wish.chip != profile->chip || wish.sense_resistor_uohm != profile->sense_resistor_uohm)
		return setting_error(setting, "is %s on this board, and cannot be set",
				     key_format(key, profile).s);
	return 0;
}

int profile_edit(struct profile *profile, const struct settings *settings)
{
	struct profile edited = *profile;
	int ret = 0;

	for (size_t i = 0; i < settings->count; i++) {
		const struct key *key = key_by_name(settings->items[i].key);

		if (!key)
			return profile_check_keys(settings);
		ret |= check_editable(key, &settings->items[i], profile);
	}
	if (ret || read_values(settings, &edited))
		return -1;

	note_rounding(settings, &edited);
	*profile = edited;
	return 0;
}

static int read_option(struct profile *profile, const char *key, const char *option,
		       const char *value)
{
	const struct setting setting = { .key = (char *)option, .value = (char *)value };

	return key_read(key_by_name(key), &setting, profile);
}

int profile_parse_chip(struct profile *profile, const char *name)
{
	return read_option(profile, "chip", "--chip", name);
}

int profile_parse_sense_resistor(struct profile *profile, const char *mohm)
{
	return read_option(profile, "sense_resistor_mohm", "--sense-resistor", mohm);
}
