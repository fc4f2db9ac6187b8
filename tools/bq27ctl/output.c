// SPDX-License-Identifier: GPL-2.0-or-later
#include <stdlib.h>
#include <string.h>

#include "output.h"
#include "tools/common/model_keys.h"

struct json_object *output_number(const char *text)
{
	return json_object_new_double_s(strtod(text, NULL), text);
}

void output_add_text(struct json_object *object, const char *name, const char *text)
{
	json_object_object_add(object, name, json_object_new_string(text));
}

void output_add_number(struct json_object *object, const char *name, s64 micro)
{
	json_object_object_add(object, name, output_number(number_format(micro, 3).s));
}

void output_add_image(struct json_object *object, const char *name,
		      const struct bq27x10_image *image)
{
	output_add_text(object, name, image_format(image).s);
}

struct json_object *output_about(const struct gauge *gauge)
{
	struct json_object *object = json_object_new_object();

	output_add_text(object, "supply", gauge->name);
	output_add_text(object, "chip", gauge->in_use.chip->name);
	output_add_number(object, "sense_resistor_mohm",
			  gauge->in_use.sense_resistor_uohm * 1000LL);
	return object;
}

static struct json_object *value_of(const struct key *key, const struct profile *profile)
{
	if (!key_in_profile(key, profile))
		return NULL;
	if (key->kind == KEY_CHIP || key->kind == KEY_CHOICE || key->kind == KEY_IDENTITY)
		return json_object_new_string(key_format(key, profile).s);
	return output_number(key_format(key, profile).s);
}

struct json_object *output_profile(const struct profile *profile)
{
	struct json_object *object = json_object_new_object();

	for (const struct key *key = profile_keys; key->name; key++)
		if (key_in_profile(key, profile))
			json_object_object_add(object, key->name, value_of(key, profile));
	return object;
}

static struct json_object *values_of(const struct bq27x10_term *term, const s32 *values)
{
	struct json_object *array;

	if (term->count == 1)
		return output_number(model_format(term, *values).s);
	array = json_object_new_array();
	for (unsigned int i = 0; i < term->count; i++)
		json_object_array_add(array, output_number(model_format(term, values[i]).s));
	return array;
}

struct json_object *output_model(const struct bq27x10_model *model)
{
	struct json_object *object = json_object_new_object();

	for (const struct bq27x10_term *term = bq27x10_terms; term->name; term++)
		json_object_object_add(object, term->name,
				       values_of(term, &model->val[term->index]));
	return object;
}

void output_json(struct json_object *object)
{
	puts(json_object_to_json_string_ext(object,
					    JSON_C_TO_STRING_PRETTY | JSON_C_TO_STRING_SPACED));
	json_object_put(object);
}

struct profile profile_as_used(const struct profile *profile)
{
	struct profile used = *profile;

	bq27x10_field_set(used.chip, &used.image, BQ27X10_DCFIX, 0);
	bq27x10_field_set(used.chip, &used.image, BQ27X10_TCFIX, 0);
	return used;
}

static const char *text_of(struct json_object *value)
{
	return value ? json_object_get_string(value) : "(none)";
}

static void add_change(struct json_object *changes, const char *key, struct json_object *old,
		       struct json_object *value)
{
	struct json_object *change = json_object_new_object();

	output_add_text(change, "key", key);
	json_object_object_add(change, "old", old);
	json_object_object_add(change, "new", value);
	if (strcmp(text_of(old), text_of(value)))
		json_object_array_add(changes, change);
	else
		json_object_put(change);
}

void changes_add_number(struct json_object *changes, const char *key, s64 old_micro, s64 micro)
{
	add_change(changes, key, output_number(number_format(old_micro, 3).s),
		   output_number(number_format(micro, 3).s));
}

void changes_add_text(struct json_object *changes, const char *key, const char *old,
		      const char *text)
{
	add_change(changes, key, old ? json_object_new_string(old) : NULL,
		   json_object_new_string(text));
}

void changes_add_keys(struct json_object *changes, const struct profile *old,
		      const struct profile *profile)
{
	for (const struct key *key = profile_keys; key->name; key++)
		if (key->kind != KEY_FULL_CAPACITY)
			add_change(changes, key->name, value_of(key, old), value_of(key, profile));
}

static const char *member(struct json_object *object, const char *name)
{
	return text_of(json_object_object_get(object, name));
}

void changes_print(struct json_object *changes, FILE *out)
{
	for (size_t i = 0; i < json_object_array_length(changes); i++) {
		struct json_object *change = json_object_array_get_idx(changes, i);

		fprintf(out, "%-30s %9s -> %s\n", member(change, "key"), member(change, "old"),
			member(change, "new"));
	}
}
