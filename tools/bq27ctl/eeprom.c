// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * eeprom. The driver unlocks, programs and locks again within one write, so
 * however this program ends, it cannot leave the gauge unlocked.
 */
#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "commands.h"
#include "output.h"
#include "tools/common/text.h"

static int confirm(const struct gauge *gauge)
{
	char line[32] = "";
	const char *answer;

	fflush(stdout);
	fputs("The EEPROM may bear only ten programmings, and the gauge will forget its tuning\n"
	      "and all that it has learned.\n", stderr);
	fprintf(stderr, "Program %s? [y/N] ", gauge->name);
	answer = fgets(line, sizeof(line), stdin) ? text_trim(line) : NULL;
	if (!answer || !isatty(STDIN_FILENO))
		fputc('\n', stderr);
	if (answer && (!strcasecmp(answer, "y") || !strcasecmp(answer, "yes")))
		return 0;
	msg_error("nothing was programmed%s", answer ? "" : "; --yes goes ahead without asking");
	return -1;
}

static void explain_failure(const struct gauge *gauge)
{
	const struct bq27x10_family *family = gauge->in_use.chip->family;

	if (errno == EBUSY && family->program_on_gpio)
		gauge_error(gauge,
			    "the gauge's GPIO pin takes the programming pulse, but is in use");
	else if (errno == ECANCELED)
		gauge_error(gauge,
			    "programming needs at least 3000 mV and %d to 35 degC; see 'bq27ctl show'",
			    family->program_min_c);
	else if (errno == EINVAL)
		gauge_error(gauge, "edvf_mv is not below the battery's voltage; charge it first");
	else if (errno == EIO)
		gauge_error(gauge, "the bytes did not take; check the 21 V supply and the bus");
	else
		gauge_failed(gauge, "write", GAUGE_EEPROM);
}

static int program(const struct gauge *gauge, const struct bq27x10_image *image)
{
	const bool written = gauge_try_write(gauge, GAUGE_EEPROM, image_format(image).s);
	struct bq27x10_image now;

	if (!written)
		explain_failure(gauge);
	if (gauge_read_image(gauge, GAUGE_EEPROM, &now))
		return -1;
	if (bq27x10_image_equal(&now, image))
		return written ? 0 : -1;

	if (bq27x10_image_equal(&now, &gauge->eeprom))
		gauge_error(gauge, "the EEPROM is unchanged");
	else
		gauge_error(gauge,
			    "the EEPROM is only partly programmed: it holds %s, not %s; run the command again",
			    image_format(&now).s, image_format(image).s);
	return -1;
}

static void print_difference(const struct gauge *gauge, const struct profile *profile,
			     struct json_object *changes, FILE *out)
{
	changes_print(changes, out);
	fprintf(out, "EEPROM now:   %s\n", image_format(&gauge->eeprom).s);
	fprintf(out, "EEPROM after: %s\n", image_format(&profile->image).s);
}

static int review_and_program(const struct call *call, const struct gauge *gauge,
			      const struct profile *profile, struct json_object *changes)
{
	if (!call->json)
		print_difference(gauge, profile, changes, stdout);
	if (call->dry_run)
		return 0;
	if (!gauge_is_writable(gauge, GAUGE_EEPROM)) {
		gauge_error(gauge,
			    "this board cannot program the EEPROM, which takes a 21 V supply switched by program-gpios%s",
			    bq27x10_has_mirror(profile->chip) ?
			    "; 'bq27ctl apply' tunes the gauge without it" : "");
		return -1;
	}
	if (call->json && !call->yes)
		print_difference(gauge, profile, changes, stderr);
	return (!call->yes && confirm(gauge)) || program(gauge, &profile->image) ? -1 : 0;
}

int cmd_eeprom(const struct call *call)
{
	const char *path = call->arguments[0];
	struct json_object *changes, *result;
	struct profile profile, stored;
	struct gauge gauge;
	bool differs, programmed;
	int error;

	if (profile_load(&profile, path) ||
	    gauge_open(&gauge, call->supply, call->dry_run ? GAUGE_READ : GAUGE_CHANGE) ||
	    gauge_check_profile(&gauge, &profile, path))
		return EXIT_FAILURE;
	profile_advise(&profile, path);

	stored = gauge.in_use;
	stored.image = gauge.eeprom;
	changes = json_object_new_array();
	changes_add_keys(changes, &stored, &profile);
	differs = !bq27x10_image_equal(&gauge.eeprom, &profile.image);
	error = differs && review_and_program(call, &gauge, &profile, changes);
	programmed = differs && !error && !call->dry_run;

	if (programmed && profile.full_capacity_uah)
		msg_note("full_capacity_mah has no place in the EEPROM; only apply uses it");
	if (programmed && profile.has_model)
		msg_note("[forecast] has no place in the EEPROM; only apply uses it");
	if (call->json && !error) {
		result = output_about(&gauge);
		output_add_image(result, "eeprom", &profile.image);
		json_object_object_add(result, "changes", json_object_get(changes));
		json_object_object_add(result, "programmed", json_object_new_boolean(programmed));
		output_json(result);
	} else if (programmed) {
		puts("Programmed and verified.");
	} else if (!differs) {
		puts("The EEPROM already holds this profile.");
	}
	json_object_put(changes);
	return error ? EXIT_FAILURE : EXIT_SUCCESS;
}
