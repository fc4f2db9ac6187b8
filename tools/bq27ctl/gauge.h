/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A gauge, through its supply's directory in sysfs. Functions that return int
 * give 0, or -1 after a message; those that return bool are silent and set errno.
 */
#ifndef BQ27CTL_GAUGE_H
#define BQ27CTL_GAUGE_H

#include <limits.h>

#include "tools/common/message.h"
#include "tools/common/profile.h"

#define GAUGE_IMAGE "coefficients/image"
#define GAUGE_EEPROM "coefficients/eeprom"
#define GAUGE_COMMAND "gauge/command"
#define GAUGE_OFFSET "gauge/offset_nv"

struct gauge {
	char name[NAME_MAX + 1];
	char path[PATH_MAX];
	/* Its chip and resistor, and the image that it computes with. */
	struct profile in_use;
	struct bq27x10_image eeprom;
	/* False for one that answers but is not "present", as with a blank EEPROM. */
	bool has_readings;
};

#define gauge_error(gauge, ...) \
	msg_at(MSG_ERROR, &(struct place){ (gauge)->name, 0 }, __VA_ARGS__)

enum gauge_use {
	GAUGE_READ,
	/* Needs root, and waits until no other bq27ctl is changing the gauge. */
	GAUGE_CHANGE,
};

/* Whether this machine has one of the chips, under whichever driver. */
bool gauge_any_exists(void);

/* Finds @supply, or with NULL the only gauge, and reads its coefficients. */
int gauge_open(struct gauge *gauge, const char *supply, enum gauge_use use);

/* Refuses a profile for another chip or sense resistor. @name is for the message. */
int gauge_check_profile(const struct gauge *gauge, const struct profile *profile, const char *name);

int gauge_need_readings(const struct gauge *gauge);

/* Refuses a chip whose coefficients cannot be changed in RAM. */
int gauge_need_mirror(const struct gauge *gauge);

/* The text loses its last newline. */
bool gauge_try_text(const struct gauge *gauge, const char *file, char *text, size_t size);
bool gauge_try_number(const struct gauge *gauge, const char *file, s64 *value);
bool gauge_parse_number(const char *text, s64 *value);
bool gauge_try_write(const struct gauge *gauge, const char *file, const char *text);
bool gauge_is_writable(const struct gauge *gauge, const char *file);

int gauge_read_text(const struct gauge *gauge, const char *file, char *text, size_t size);
int gauge_read_number(const struct gauge *gauge, const char *file, s64 *value);
int gauge_read_image(const struct gauge *gauge, const char *file, struct bq27x10_image *image);
int gauge_write_number(const struct gauge *gauge, const char *file, s64 value);
int gauge_send(const struct gauge *gauge, const char *command);

/* Explains errno after a failure to @verb @file. Returns -1. */
int gauge_failed(const struct gauge *gauge, const char *verb, const char *file);

#endif
