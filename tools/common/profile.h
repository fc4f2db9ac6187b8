/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Profiles: a gauge's ten bytes as an INI file in engineering units.
 *
 * Functions that return int give 0, or -1 after a message that names the cause.
 */
#ifndef TOOLS_PROFILE_H
#define TOOLS_PROFILE_H

#include <stdint.h>
#include <stdio.h>

#define IMAGE_BYTES 10
/* "28 77 c3 76 38 09 40 1e 4c 2e" and its terminator. */
#define IMAGE_TEXT_SIZE (3 * IMAGE_BYTES)

struct bq27x10_chip;

struct profile {
	const struct bq27x10_chip *chip;
	uint32_t sense_resistor_uohm;
	/* As in the EEPROM: under DCFIX or TCFIX the last two are identity bytes. */
	uint8_t image[IMAGE_BYTES];
	/* What "bq27ctl apply" writes to LMD; 0 when the profile does not say. */
	uint32_t full_capacity_uah;
};

/* Reads and encodes @path ("-" is stdin), with a note for each value that is rounded. */
int profile_load(struct profile *profile, const char *path);

/* Warns of what TI's notes warn of. @name is the file that the warnings cite, or NULL. */
void profile_advise(const struct profile *profile, const char *name);

/*
 * Writes the complete, commented profile that gives @profile->image. Each line
 * of @heading, which may be NULL, becomes a comment at the top. Fails, having
 * written nothing, for bytes that no gauge may hold.
 */
int profile_write(const struct profile *profile, const char *heading, FILE *out);

/* The same, replacing @path atomically. */
int profile_save(const struct profile *profile, const char *heading, const char *path);

/* The bytes that the gauge computes with: identity bytes give way to the fixed values. */
void profile_working_image(const struct profile *profile, uint8_t image[IMAGE_BYTES]);

/* The arguments of --chip and --sense-resistor, read as a profile's values are. */
int profile_parse_chip(struct profile *profile, const char *name);
int profile_parse_sense_resistor(struct profile *profile, const char *mohm);

/* The form of coefficients/image. Returns @text. */
char *image_format(char text[IMAGE_TEXT_SIZE], const uint8_t image[IMAGE_BYTES]);

#endif
