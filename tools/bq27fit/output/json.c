// SPDX-License-Identifier: GPL-2.0-or-later
#include <json-c/json_object.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "tools/bq27fit/base/utf8.h"
#include "json.h"

static void begin_value(struct json *json, const char *key)
{
	if (json->depth)
		printf("%s\n%*s", json->filled ? "," : "", 2 * json->depth, "");
	if (key)
		printf("\"%s\": ", key);
	json->filled = true;
}

static void begin(struct json *json, const char *key, const char *brackets)
{
	begin_value(json, key);
	putchar(brackets[0]);
	json->closers[json->depth++] = brackets[1];
	json->filled = false;
}

void json_begin_object(struct json *json, const char *key)
{
	begin(json, key, "{}");
}

void json_begin_list(struct json *json, const char *key)
{
	begin(json, key, "[]");
}

void json_end(struct json *json)
{
	json->depth--;
	if (json->filled)
		printf("\n%*s", 2 * json->depth, "");
	putchar(json->closers[json->depth]);
	json->filled = true;
	if (!json->depth)
		putchar('\n');
}

void json_text(struct json *json, const char *key, const char *text)
{
	char *valid = text ? valid_utf8(text, true) : NULL;
	struct json_object *string = valid ? json_object_new_string(valid) : NULL;

	begin_value(json, key);
	fputs(json_object_to_json_string_ext(string, JSON_C_TO_STRING_NOSLASHESCAPE), stdout);
	json_object_put(string);
	free(valid);
}

void json_number(struct json *json, const char *key, double value, int decimals)
{
	double scale = pow(10, decimals);

	begin_value(json, key);
	if (isfinite(value))
		printf("%.15g", round(value * scale * (1 + 1 / 1e12)) / scale + 0.0);
	else
		fputs("null", stdout);
}

void json_flag(struct json *json, const char *key, bool value)
{
	begin_value(json, key);
	fputs(value ? "true" : "false", stdout);
}
