// SPDX-License-Identifier: GPL-2.0-or-later
/* From the ten bytes to a commented profile. */
#include <string.h>

#include "atomic_file.h"
#include "keys.h"
#include "model_keys.h"

/* A heading may quote file names: nothing in it may end the comment. */
static void write_heading(const char *heading, FILE *out)
{
	while (heading && *heading) {
		fputs(*heading == '\n' ? "#" : "# ", out);
		for (; *heading && *heading != '\n'; heading++)
			fputc((unsigned char)*heading < ' ' ? ' ' : *heading, out);
		fputc('\n', out);
		heading += !!*heading;
	}
}

int profile_check_image(const struct profile *profile)
{
	const char *fault = bq27x10_image_fault(profile->chip, &profile->image, NULL);

	if (!fault)
		return 0;
	msg_error("%s is not a valid image for a %s: %s", image_format(&profile->image).s,
		  profile->chip->name, fault);
	return -1;
}

int profile_write(const struct profile *profile, const char *heading, FILE *out)
{
	const char *fault = profile->has_model ? bq27x10_model_fault(&profile->model) : NULL;
	const char *section = "";

	if (fault)
		msg_error("the cell's model cannot be used: %s", fault);
	if (fault || profile_check_image(profile))
		return -1;

	write_heading(heading, out);
	fprintf(out, "# EEPROM bytes as written: %s\n", image_format(&profile->image).s);
	for (const struct key *key = profile_keys; key->name; key++) {
		if (!key_in_profile(key, profile))
			continue;
		if (strcmp(section, key->section))
			fprintf(out, "\n[%s]\n", key->section);
		section = key->section;
		if (key->help)
			fprintf(out, "# %s\n", key_help(key, profile->chip));
		fprintf(out, "%s = %s\n", key->name, key_format(key, profile).s);
	}
	if (profile->has_model)
		model_write(&profile->model, out);
	return 0;
}

int profile_save(const struct profile *profile, const char *heading, const char *path)
{
	struct atomic_file file;

	if (atomic_file_open(&file, path))
		return -1;
	if (profile_write(profile, heading, file.stream)) {
		atomic_file_discard(&file);
		return -1;
	}
	return atomic_file_commit(&file);
}
