/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Between a field's count and what it stands for, in millionths of a profile's unit. */
#ifndef TOOLS_QUANTITY_H
#define TOOLS_QUANTITY_H

#include "number.h"
#include "profile.h"

s64 quantity_of_count(const struct profile *profile, enum bq27x10_field field, s32 count);

/* What @profile's own image holds. */
s64 quantity_get(const struct profile *profile, enum bq27x10_field field);

/* Rounds as TI's examples do: ILMD down, the rest to the nearest. False if it does not fit. */
bool quantity_to_count(const struct profile *profile, enum bq27x10_field field, s64 micro,
		       s32 *count);

/* With three decimals, or as many more as it takes to give @count again. */
struct number_text quantity_format(const struct profile *profile, enum bq27x10_field field,
				   s32 count);

struct quantity_range {
	s32 least_count;
	s32 most_count;
};

/* The counts that stand for the least and the most. */
struct quantity_range quantity_range(const struct profile *profile, enum bq27x10_field field);

/* Whether the field is a current or a charge, which the sense resistor scales. */
bool quantity_is_sensed(enum bq27x10_field field);

#endif
