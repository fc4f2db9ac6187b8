// SPDX-License-Identifier: GPL-2.0-or-later
#include <stdlib.h>

#include "quantity.h"

/* A count n stands for base + n * step / divisor. */
struct scale {
	s64 base;
	s64 step;
	s64 divisor;
};

bool quantity_is_sensed(enum bq27x10_field field)
{
	return field == BQ27X10_ILMD || field == BQ27X10_ISLC || field == BQ27X10_TAPER ||
	       field == BQ27X10_IMLC;
}

static bool has_impedance_model(const struct profile *profile)
{
	return profile->chip->family->compensation == BQ27X10_IMPEDANCE;
}

static struct scale scale_of(const struct profile *profile, enum bq27x10_field field)
{
	const struct bq27x10_family *family = profile->chip->family;
	const s64 step_nv = family->fields[field].step_nv;

	/* nV / uOhm is mA. */
	if (quantity_is_sensed(field))
		return (struct scale){ 0, step_nv * MICRO, profile->sense_resistor_uohm };

	switch (field) {
	case BQ27X10_DMF:
	case BQ27X10_BOFF:
		return (struct scale){ 0, step_nv * MICRO, 1000 };
	case BQ27X10_SEDVF:
	case BQ27X10_SEDV1:
		return (struct scale){ BQ27X10_EDV_BASE_MV * MICRO,
				       BQ27X10_EDV_STEP_MV * MICRO, 1 };
	case BQ27X10_DEDV:
		return (struct scale){ 0, BQ27X10_EDV_STEP_MV * MICRO, 1 };
	case BQ27X10_QV:
		return (struct scale){ BQ27X10_QV_BASE_MV * MICRO, BQ27X10_QV_STEP_MV * MICRO, 1 };
	case BQ27X10_EDVT:
		return (struct scale){ 0, 100 * MICRO, 128 };
	case BQ27X10_DCGN:
		return (struct scale){ 0, 100 * MICRO, 256 };
	case BQ27X10_DCOFF:
		return (struct scale){ 0, MICRO, 8 };
	case BQ27X10_TCGN:
		return (struct scale){ 0, 100 * MICRO, has_impedance_model(profile) ? 32 : 1024 };
	case BQ27X10_TOFF:
		return (struct scale){ 0, family->toff_step_c * MICRO, 1 };
	default:
		return (struct scale){ 0, MICRO, 1 };
	}
}

/* The older chips' DCOFF picks 0, C/2, C/4 or C/8. */
static bool halves_with_count(const struct profile *profile, enum bq27x10_field field)
{
	return field == BQ27X10_DCOFF && !has_impedance_model(profile);
}

/* In millionths of a percent. */
static s64 fastest_self_discharge(const struct profile *profile)
{
	return profile->chip->family->sd_ppm_per_day * 100;
}

s64 quantity_of_count(const struct profile *profile, enum bq27x10_field field, s32 count)
{
	const struct scale scale = scale_of(profile, field);

	if (field == BQ27X10_SD)
		return count ? divide_nearest(fastest_self_discharge(profile), count) : 0;
	if (halves_with_count(profile, field))
		return count ? MICRO >> count : 0;
	/* ILMD is rounded down when read, so it must not be understated. */
	if (field == BQ27X10_ILMD)
		return (count * scale.step + scale.divisor - 1) / scale.divisor;
	return scale.base + divide_nearest(count * scale.step, scale.divisor);
}

s64 quantity_get(const struct profile *profile, enum bq27x10_field field)
{
	return quantity_of_count(profile, field,
				 bq27x10_field_get(profile->chip, &profile->image, field));
}

struct quantity_range quantity_range(const struct profile *profile, enum bq27x10_field field)
{
	const s32 min = bq27x10_field_min(profile->chip, field);
	const s32 max = bq27x10_field_max(profile->chip, field);

	if (field == BQ27X10_SD)
		return (struct quantity_range){ max, 1 };
	if (halves_with_count(profile, field))
		return (struct quantity_range){ 0, 1 };
	return (struct quantity_range){ field == BQ27X10_ILMD ? 1 : min, max };
}

static bool self_discharge_count(const struct profile *profile, s64 micro, s32 *count)
{
	if (micro > fastest_self_discharge(profile))
		return false;
	*count = micro ? (s32)divide_nearest(fastest_self_discharge(profile), micro) : 0;
	return *count <= bq27x10_field_max(profile->chip, BQ27X10_SD);
}

static bool halving_count(const struct profile *profile, enum bq27x10_field field, s64 micro,
			  s32 *count)
{
	*count = 0;
	for (s32 n = 1; n <= bq27x10_field_max(profile->chip, field); n++)
		if (llabs(quantity_of_count(profile, field, n) - micro) <
		    llabs(quantity_of_count(profile, field, *count) - micro))
			*count = n;
	return micro <= quantity_of_count(profile, field, 1);
}

bool quantity_to_count(const struct profile *profile, enum bq27x10_field field, s64 micro,
		       s32 *count)
{
	const struct quantity_range range = quantity_range(profile, field);
	const struct scale scale = scale_of(profile, field);
	s64 scaled;

	if (micro < 0 && range.least_count >= 0)
		return false;
	if (field == BQ27X10_SD)
		return self_discharge_count(profile, micro, count);
	if (halves_with_count(profile, field))
		return halving_count(profile, field, micro, count);

	/* This also keeps the product below within 64 bits. */
	if (micro < quantity_of_count(profile, field, range.least_count - 1) ||
	    micro > quantity_of_count(profile, field, range.most_count + 1))
		return false;
	scaled = (micro - scale.base) * scale.divisor;
	*count = (s32)(field == BQ27X10_ILMD ? scaled / scale.step :
					       divide_nearest(scaled, scale.step));
	return *count >= range.least_count && *count <= range.most_count;
}

struct number_text quantity_format(const struct profile *profile, enum bq27x10_field field,
				   s32 count)
{
	const s64 exact = quantity_of_count(profile, field, count);

	for (unsigned int decimals = 3; decimals < 6; decimals++) {
		const s64 step = number_step(decimals);
		const s64 shown = step * (field == BQ27X10_ILMD ? (exact + step - 1) / step :
								  divide_nearest(exact, step));
		s32 again;

		if (quantity_to_count(profile, field, shown, &again) && again == count)
			return number_format(shown, decimals);
	}
	return number_format(exact, 6);
}
