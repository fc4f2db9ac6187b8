/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Profiles: a gauge's ten bytes, and perhaps a model of its cell, as an INI file
 * in engineering units.
 *
 * Functions that return int give 0, or -1 after a message that names the cause.
 */
#ifndef TOOLS_PROFILE_H
#define TOOLS_PROFILE_H

#include <stdio.h>

#include "drivers/power/supply/bq27x10/pure/forecast/model.h"
#include "image.h"

struct settings;

struct profile {
	const struct bq27x10_chip *chip;
	u32 sense_resistor_uohm;
	/* As in the EEPROM: under DCFIX or TCFIX the last two are identity bytes. */
	struct bq27x10_image image;
	/* What "bq27ctl apply" writes to LMD; 0 when the profile does not say. */
	u32 full_capacity_uah;
	/* The [forecast] section. */
	bool has_model;
	struct bq27x10_model model;
};

/* Reads and encodes @path ("-" is stdin), with a note for each value that is rounded. */
int profile_load(struct profile *profile, const char *path);

/* The same for text in memory; @name is for messages. */
int profile_parse(struct profile *profile, const char *text, const char *name);

/* Refuses keys that profile_edit() does not know. */
int profile_check_keys(const struct settings *settings);

/* Changes only what @settings name, in an image that is in use and so has no identity bytes. */
int profile_edit(struct profile *profile, const struct settings *settings);

/* Warns of what TI's notes warn of. @name is the file that the warnings cite, or NULL. */
void profile_advise(const struct profile *profile, const char *name);

/* Refuses bytes that no gauge may hold, and that no profile gives. */
int profile_check_image(const struct profile *profile);

/*
 * Writes the complete, commented profile that gives @profile. Each line of
 * @heading, which may be NULL, becomes a comment at the top. Fails, having
 * written nothing, for an image or a model that could not be read back.
 */
int profile_write(const struct profile *profile, const char *heading, FILE *out);

/* The same, replacing @path atomically. */
int profile_save(const struct profile *profile, const char *heading, const char *path);

/* The arguments of --chip and --sense-resistor, read as a profile's values are. */
int profile_parse_chip(struct profile *profile, const char *name);
int profile_parse_sense_resistor(struct profile *profile, const char *mohm);

/* NULL, without a message, if there is no such chip. */
const struct bq27x10_chip *chip_by_name(const char *name);

#endif
