// SPDX-License-Identifier: GPL-2.0-or-later
/* set and apply. */
#include "tools/common/quantity.h"
#include "update.h"

static bool has_blank_eeprom(const struct gauge *gauge)
{
	return bq27x10_image_fault(gauge->in_use.chip, &gauge->eeprom, NULL);
}

static int load(struct update *update, const struct profile *profile, const char *name)
{
	const struct forecast wish = { .fitted = true, .model = profile->model };

	return profile->has_model ? update_with_forecast(update, &profile->image, &wish, name) :
				    update_image(update, &profile->image);
}

static int tune(struct update *update, const struct profile *profile, const char *name)
{
	const struct profile used = profile_as_used(profile);
	const s64 design = quantity_get(profile, BQ27X10_ILMD);
	const bool resized = design != quantity_get(&update->gauge.in_use, BQ27X10_ILMD);
	const struct number_text lmd_mah = number_format(update->before.lmd_uah * 1000, 1);

	if (profile_check_image(profile)) {
		msg_note("a blank gauge needs a whole profile; see apply");
		return -1;
	}
	profile_advise(&used, name);
	if (load(update, profile, name))
		return -1;

	if (update->before.learned) {
		if (profile->full_capacity_uah)
			msg_note("full_capacity_mah is not used: the gauge has learned %s mAh",
				 lmd_mah.s);
		return 0;
	}
	if (profile->full_capacity_uah)
		return update_lmd(update, profile->full_capacity_uah);
	/* A blank EEPROM leaves LMD at one end of its range, where no gauge works. */
	if (resized && has_blank_eeprom(&update->gauge))
		return update_lmd(update, (u32)(design / 1000));
	if (resized)
		msg_note("LMD stays %s mAh until the gauge learns; full_capacity_mah sets it now",
			 lmd_mah.s);
	return 0;
}

static int set(const struct call *call, struct settings *settings)
{
	struct update update;
	struct profile profile;

	for (int i = 0; i < call->argument_count; i++)
		if (settings_add_argument(settings, call->arguments[i]))
			return msg_try_help();
	if (profile_check_keys(settings))
		return msg_try_help();
	if (update_begin(&update, call, false))
		return EXIT_FAILURE;

	profile = update.gauge.in_use;
	return update_end(&update,
			  profile_edit(&profile, settings) || tune(&update, &profile, NULL));
}

int cmd_set(const struct call *call)
{
	struct settings settings = { .count = 0 };
	const int status = set(call, &settings);

	settings_free(&settings);
	return status;
}

static void note_model_only(const struct profile *profile)
{
	msg_at(MSG_NOTE, NULL,
	       "a %s cannot be tuned in RAM, so apply uses only [forecast]; 'bq27ctl eeprom' programs the rest",
	       profile->chip->name);
}

static int apply(struct update *update, const struct profile *profile, const char *path)
{
	if (gauge_check_profile(&update->gauge, profile, path))
		return -1;
	if (bq27x10_has_mirror(profile->chip))
		return tune(update, profile, path);

	if (load(update, profile, path))
		return -1;
	if (!bq27x10_image_equal(&profile->image, &update->gauge.in_use.image))
		note_model_only(profile);
	return 0;
}

/* A dry run where there is no gauge: all the checks that the profile's own board allows. */
static int check_alone(const struct call *call, const struct profile *profile, const char *path)
{
	const struct profile used = profile_as_used(profile);
	const bool forecasts = profile->has_model && bq27x10_has(profile->chip, BQ27X10_AI);
	struct gauge gauge = { .in_use = *profile };
	struct json_object *result;

	snprintf(gauge.name, sizeof(gauge.name), "%s", path);
	profile_advise(&used, path);
	if (!forecasts && gauge_need_mirror(&gauge))
		return EXIT_FAILURE;
	if (!bq27x10_has_mirror(profile->chip))
		note_model_only(profile);

	if (call->json) {
		result = output_about(&gauge);
		json_object_object_add(result, "supply", NULL);
		output_add_image(result, "image", &profile->image);
		json_object_object_add(result, "changes", json_object_new_array());
		output_json(result);
	} else {
		printf("The profile is valid for a %s with a sense resistor of %s mOhm.\n",
		       profile->chip->name,
		       number_format(profile->sense_resistor_uohm * 1000LL, 3).s);
	}
	msg_note("there is no gauge here, so the profile was not compared with one");
	return EXIT_SUCCESS;
}

int cmd_apply(const struct call *call)
{
	const char *path = call->arguments[0];
	struct update update;
	struct profile profile;

	if (profile_load(&profile, path))
		return EXIT_FAILURE;
	/* In RAM the gauge would take identity bytes for coefficients. */
	profile.image = bq27x10_image_in_use(profile.chip, &profile.image);

	if (call->dry_run && !call->supply && !gauge_any_exists())
		return check_alone(call, &profile, path);
	if (update_begin(&update, call, profile.has_model))
		return EXIT_FAILURE;
	return update_end(&update, apply(&update, &profile, path));
}
