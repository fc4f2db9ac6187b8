/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Results on stdout, as text or JSON. */
#ifndef BQ27CTL_OUTPUT_H
#define BQ27CTL_OUTPUT_H

#include <json.h>

#include "gauge.h"
#include "tools/common/keys.h"

/* A JSON number with the very digits of @text. */
struct json_object *output_number(const char *text);

void output_add_text(struct json_object *object, const char *name, const char *text);
void output_add_number(struct json_object *object, const char *name, s64 micro);
void output_add_image(struct json_object *object, const char *name,
		      const struct bq27x10_image *image);

/* A new object with the supply's name, its chip and its sense resistor. */
struct json_object *output_about(const struct gauge *gauge);

/* The keys of the profile that gives @profile, with their values. */
struct json_object *output_profile(const struct profile *profile);

/* The terms of @model by their keys: a number each, or an array of them. */
struct json_object *output_model(const struct bq27x10_model *model);

/* Prints and frees @object. */
void output_json(struct json_object *object);

/* @profile without the bits that say to ignore its last two bytes: as a gauge reads its RAM. */
struct profile profile_as_used(const struct profile *profile);

/* Lists of changes are JSON arrays of {key, old, new}; a key that comes or goes has a null. */
void changes_add_number(struct json_object *changes, const char *key, s64 old_micro, s64 micro);
void changes_add_text(struct json_object *changes, const char *key, const char *old,
		      const char *text);
void changes_add_keys(struct json_object *changes, const struct profile *old,
		      const struct profile *profile);
void changes_print(struct json_object *changes, FILE *out);

#endif
