/* SPDX-License-Identifier: GPL-2.0-or-later */
/* JSON on stdout, written as it comes: a tree of a long test's discharges would not fit. */
#ifndef BQ27FIT_JSON_H
#define BQ27FIT_JSON_H

#include <stdbool.h>

/* Start from all zeros. @key is NULL at the top and within a list. */
struct json {
	char closers[8];
	int depth;
	bool filled;
};

void json_begin_object(struct json *json, const char *key);
void json_begin_list(struct json *json, const char *key);
void json_end(struct json *json);

/* NULL and NAN become null. */
void json_text(struct json *json, const char *key, const char *text);
void json_number(struct json *json, const char *key, double value, int decimals);
void json_flag(struct json *json, const char *key, bool value);

#endif
