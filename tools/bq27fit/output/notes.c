// SPDX-License-Identifier: GPL-2.0-or-later
#include <math.h>
#include <stdarg.h>

#include "tools/bq27fit/base/memory.h"
#include "notes.h"

void notes_add(struct notes *notes, const char *fmt, ...)
{
	va_list args;

	if (notes->count == ARRAY_SIZE(notes->text))
		return;
	va_start(args, fmt);
	vsnprintf(notes->text[notes->count++], sizeof(*notes->text), fmt, args);
	va_end(args);
}

void notes_say(const struct notes *notes)
{
	for (size_t i = 0; i < notes->count; i++)
		msg_note("%s", notes->text[i]);
}

void notes_to_json(const struct notes *notes, struct json *json)
{
	json_begin_list(json, "notes");
	for (size_t i = 0; i < notes->count; i++)
		json_text(json, NULL, notes->text[i]);
	json_end(json);
}

void spread_add(struct spread *spread, double value, double gap)
{
	for (size_t i = 0; i < spread->count; i++)
		if (fabs(value - spread->values[i]) <= gap)
			return;
	if (spread->count < ARRAY_SIZE(spread->values))
		spread->values[spread->count++] = value;
}
