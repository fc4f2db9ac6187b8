// SPDX-License-Identifier: GPL-2.0-or-later
/* encode and decode, which need no gauge. */
#include <string.h>

#include "commands.h"
#include "output.h"

static void print_json(const struct profile *profile)
{
	struct json_object *result = json_object_new_object();

	output_add_image(result, "image", &profile->image);
	json_object_object_add(result, "profile", output_profile(profile));
	if (profile->has_model)
		json_object_object_add(result, "forecast", output_model(&profile->model));
	output_json(result);
}

int cmd_encode(const struct call *call)
{
	struct profile profile;

	if (profile_load(&profile, call->arguments[0]))
		return EXIT_FAILURE;
	profile_advise(&profile, call->arguments[0]);

	if (call->json)
		print_json(&profile);
	else
		puts(image_format(&profile.image).s);
	return EXIT_SUCCESS;
}

static const char *parse_bytes(const struct call *call, struct bq27x10_image *image)
{
	char text[256] = "";
	size_t length = 0;

	for (int i = 0; i < call->argument_count; i++) {
		length += (size_t)snprintf(text + length, sizeof(text) - length, "%s ",
					   call->arguments[i]);
		if (length >= sizeof(text))
			return "there are more than ten bytes";
	}
	return image_parse(text, image);
}

int cmd_decode(const struct call *call)
{
	struct profile profile = { 0 };
	const char *problem;

	if (!call->chip || !call->sense_resistor)
		return msg_usage("decode needs --chip and --sense-resistor");
	if (profile_parse_chip(&profile, call->chip) ||
	    profile_parse_sense_resistor(&profile, call->sense_resistor))
		return msg_try_help();
	problem = parse_bytes(call, &profile.image);
	if (problem)
		return msg_usage("%s; expected ten like 15 77 a9 78 38 09 58 57 82 46", problem);
	if (profile_check_image(&profile))
		return EXIT_FAILURE;

	profile_advise(&profile, NULL);
	if (call->json)
		print_json(&profile);
	else
		profile_write(&profile, NULL, stdout);
	return EXIT_SUCCESS;
}
