/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The keys of a profile, and how each one's value becomes bits and back. */
#ifndef TOOLS_KEYS_H
#define TOOLS_KEYS_H

#include "number.h"
#include "profile.h"
#include "settings.h"

enum key_kind {
	KEY_CHIP,
	KEY_SENSE_RESISTOR,
	KEY_FULL_CAPACITY,
	KEY_QUANTITY,	/* a field, in engineering units */
	KEY_CHOICE,	/* a field of one bit, as a word */
	KEY_IDENTITY,	/* a free byte; the field is the one that frees it */
	KEY_SPARE_BITS,	/* the bits of BOFF, on chips that have none */
};

struct key {
	const char *section;
	const char *name;
	enum key_kind kind;
	enum bq27x10_field field;
	/* Spellings of the unit, or of a choice's 0 and 1: the usual one, then others after '|'. */
	const char *unit;
	const char *choices[2];
	bool optional;
	const char *help;
};

/* In the order of a written profile, ending with a NULL name. */
extern const struct key profile_keys[];

const struct key *key_by_name(const char *name);
const struct key *key_of_field(enum bq27x10_field field);
bool key_on_chip(const struct key *key, const struct bq27x10_chip *chip);
const char *key_help(const struct key *key, const struct bq27x10_chip *chip);

/* The bits that a key stands for; the mask is 0 if it is not part of the image. */
struct key_bits {
	u8 byte;
	u8 mask;
};

struct key_bits key_bits(const struct key *key, const struct bq27x10_chip *chip);

/* Whether the profile that gives @profile's bytes has this key. */
bool key_in_profile(const struct key *key, const struct profile *profile);

/* The first of several spellings. */
struct number_text key_spelling(const char *spellings);

/* The value as a profile spells it: reading it back gives the same bits. */
struct number_text key_format(const struct key *key, const struct profile *profile);

/* Returns 0, or -1 after a message. All but the first two kinds need chip and resistor set. */
int key_read(const struct key *key, const struct setting *setting, struct profile *profile);

/* After key_read(): says what the chip will use, if that is not what @setting asks for. */
void key_note_rounding(const struct key *key, const struct setting *setting,
		       const struct profile *profile);

#endif
