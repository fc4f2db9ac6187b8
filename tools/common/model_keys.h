/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A profile's [forecast] section: a cell's model, with one key for each of its terms. */
#ifndef TOOLS_MODEL_KEYS_H
#define TOOLS_MODEL_KEYS_H

#include "drivers/power/supply/bq27x10/pure/forecast/model.h"
#include "number.h"
#include "settings.h"

#define MODEL_SECTION "forecast"

/* Whether model_read() is the one to read @setting, or to refuse it. */
bool model_claims(const struct setting *setting);

/* Returns 0, or -1 after a message for each fault. @name is the file that they cite. */
int model_read(struct bq27x10_model *model, const struct settings *settings, const char *name);

void model_write(const struct bq27x10_model *model, FILE *out);

/* One value of @term, as a profile spells it. */
struct number_text model_format(const struct bq27x10_term *term, s32 value);

#endif
