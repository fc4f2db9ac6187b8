// SPDX-License-Identifier: GPL-2.0-or-later
/* Settings that a gauge accepts but that are likely to make it gauge badly. */
#include "drivers/power/supply/bq27x10/pure/equations.h"
#include "keys.h"
#include "quantity.h"

#define INPUT_RANGE_NV 100000000LL
#define MIN_SUPPLY_MV 2600
/* Below this, one step of ILMD is over an eighth of the capacity. */
#define COARSE_ILMD 8

#define warn(place, ...) msg_at(MSG_WARNING, place, __VA_ARGS__)

static s32 count(const struct profile *profile, enum bq27x10_field field)
{
	return bq27x10_field_get(profile->chip, &profile->image, field);
}

static s64 sensed_nv(const struct profile *profile, enum bq27x10_field field)
{
	return (s64)count(profile, field) * profile->chip->family->fields[field].step_nv;
}

static void advise_thresholds(const struct profile *profile, const struct place *place)
{
	const struct bq27x10_coeffs coeffs = bq27x10_unpack(profile->chip, &profile->image);
	const int floor_mv = coeffs.edvf_mv + BQ27X10_EDV1_FLOOR_MV;

	if (coeffs.edv1_mv < floor_mv)
		warn(place,
		     "edv1_mv (%u) should be at least %d mV above edvf_mv (%u): EDV1 too near EDVF gives no warning before empty, and spoils learning",
		     coeffs.edv1_mv, BQ27X10_EDV1_FLOOR_MV, coeffs.edvf_mv);
	else if (bq27x10_cedv_mv(&coeffs, coeffs.design, BQ27X10_TEMP_OF_C(25)) < floor_mv)
		warn(place,
		     "edv1_drop_mv_at_1c brings EDV1 too near EDVF at 1C; the gauge holds it at %d mV",
		     floor_mv);

	if (coeffs.edvf_mv < MIN_SUPPLY_MV)
		warn(place,
		     "edvf_mv (%u) is under the gauge's own least supply of %d mV; powered by this cell, it may reset before empty",
		     coeffs.edvf_mv, MIN_SUPPLY_MV);
}

static void advise_sensing(const struct profile *profile, const struct place *place)
{
	const s64 most_ma = INPUT_RANGE_NV * MICRO / profile->sense_resistor_uohm;
	const s64 standby_nv = sensed_nv(profile, BQ27X10_ISLC);

	if (sensed_nv(profile, BQ27X10_ILMD) > INPUT_RANGE_NV ||
	    sensed_nv(profile, BQ27X10_IMLC) > INPUT_RANGE_NV)
		warn(place,
		     "the sense resistor overflows the gauge's 100 mV input above %s mA, which is less than %s",
		     number_format(most_ma, 1).s,
		     sensed_nv(profile, BQ27X10_ILMD) > INPUT_RANGE_NV ? "1C" : "max_load_ma");
	if (count(profile, BQ27X10_ILMD) < COARSE_ILMD)
		warn(place,
		     "design_capacity_mah moves in steps of %s mAh; a larger sense resistor would gauge this battery more finely",
		     quantity_format(profile, BQ27X10_ILMD, 1).s);

	if (!count(profile, BQ27X10_DMF))
		warn(place,
		     "filter_uv is 0, so the gauge counts its own offset as charge while the battery rests");
	else if (standby_nv && standby_nv < sensed_nv(profile, BQ27X10_DMF))
		warn(place, "filter_uv hides standby_current_ma, which will not be counted");

	if (2 * standby_nv >= sensed_nv(profile, BQ27X10_ILMD) / 5)
		warn(place,
		     "standby_current_ma keeps the gauge from learning at loads up to %s mA, which is C/5 or more",
		     number_format(2 * quantity_get(profile, BQ27X10_ISLC), 1).s);
}

static void advise_charging(const struct profile *profile, const struct place *place)
{
	const s64 design = quantity_get(profile, BQ27X10_ILMD);
	const s64 taper = quantity_get(profile, BQ27X10_TAPER);

	if (!taper)
		warn(place, "taper_current_ma is 0, so the gauge will never detect a full battery");
	else if (taper < design / 40 || taper > design / 5)
		warn(place, "taper_current_ma (%s) is far from the usual C/20 to C/10 (%s to %s)",
		     number_format(taper, 1).s, number_format(design / 20, 1).s,
		     number_format(design / 10, 1).s);

	if (count(profile, BQ27X10_QV) == bq27x10_field_max(profile->chip, BQ27X10_QV))
		warn(place,
		     "taper_voltage_mv (%u) may never be measured with a 4200 mV charger of 2 %% tolerance",
		     bq27x10_taper_voltage_mv(profile->chip, &profile->image));
}

static void advise_battery(const struct profile *profile, const struct place *place)
{
	const s64 design = quantity_get(profile, BQ27X10_ILMD);
	const s64 full = profile->full_capacity_uah * 1000LL;

	if (!count(profile, BQ27X10_SD))
		warn(place,
		     "self_discharge_percent_per_day is 0; TI does not say what the gauge does then");
	if (full && (full < design / 2 || full > design * 2))
		warn(place, "full_capacity_mah (%s) is far from design_capacity_mah (%s)",
		     number_format(full, 1).s, number_format(design, 1).s);
}

static void advise_idle_terms(const struct profile *profile, const struct place *place)
{
	static const enum bq27x10_field scales[][2] = {
		{ BQ27X10_EDVT, BQ27X10_DEDV },
		{ BQ27X10_TCGN, BQ27X10_DCGN },
		{ BQ27X10_GAF, BQ27X10_TCGN },
	};

	if (profile->chip->family->compensation != BQ27X10_IMPEDANCE)
		return;
	for (size_t i = 0; i < sizeof(scales) / sizeof(*scales); i++)
		if (count(profile, scales[i][0]) && !count(profile, scales[i][1]))
			warn(place, "%s has no effect while %s is 0",
			     key_of_field(scales[i][0])->name, key_of_field(scales[i][1])->name);
}

void profile_advise(const struct profile *profile, const char *name)
{
	const struct place place = { name, 0 };
	struct profile in_use = *profile;

	in_use.image = bq27x10_image_in_use(profile->chip, &profile->image);
	advise_thresholds(&in_use, &place);
	advise_sensing(&in_use, &place);
	advise_charging(&in_use, &place);
	advise_battery(&in_use, &place);
	advise_idle_terms(&in_use, &place);
}
