// SPDX-License-Identifier: GPL-2.0-or-later
/* The power_supply properties, as a pure function of a view. */

#include <linux/math.h>
#include <linux/math64.h>
#include <linux/minmax.h>

#include "../pure/equations.h"
#include "properties.h"

/* The voltage by which a lithium-ion cell's rated charge is a rated energy. */
#define BQ27X10_NOMINAL_MV	3700

/* In the order of the enum, which is that of a uevent on later kernels. */
static const struct {
	enum power_supply_property property;
	enum bq27x10_value needs;
	bool rechargeable;
} bq27x10_properties[BQ27X10_MAX_PROPERTIES] = {
	{ POWER_SUPPLY_PROP_STATUS, BQ27X10_FLAGS, false },
	{ POWER_SUPPLY_PROP_HEALTH, BQ27X10_FLAGS, false },
	{ POWER_SUPPLY_PROP_PRESENT, BQ27X10_FLAGS, false },
	{ POWER_SUPPLY_PROP_TECHNOLOGY, BQ27X10_FLAGS, false },
	{ POWER_SUPPLY_PROP_CYCLE_COUNT, BQ27X10_CYCT, true },
	{ POWER_SUPPLY_PROP_VOLTAGE_MIN, BQ27X10_VOLT, false },
	{ POWER_SUPPLY_PROP_VOLTAGE_MAX_DESIGN, BQ27X10_VOLT, true },
	{ POWER_SUPPLY_PROP_VOLTAGE_MIN_DESIGN, BQ27X10_VOLT, false },
	{ POWER_SUPPLY_PROP_VOLTAGE_NOW, BQ27X10_VOLT, false },
	{ POWER_SUPPLY_PROP_CURRENT_NOW, BQ27X10_AI, false },
	{ POWER_SUPPLY_PROP_CURRENT_AVG, BQ27X10_AI, false },
	{ POWER_SUPPLY_PROP_POWER_NOW, BQ27X10_AI, true },
	{ POWER_SUPPLY_PROP_POWER_AVG, BQ27X10_AP, false },
	{ POWER_SUPPLY_PROP_CHARGE_FULL_DESIGN, BQ27X10_LMD, false },
	{ POWER_SUPPLY_PROP_CHARGE_FULL, BQ27X10_LMD, false },
	{ POWER_SUPPLY_PROP_CHARGE_NOW, BQ27X10_CAC, false },
	{ POWER_SUPPLY_PROP_CHARGE_COUNTER, BQ27X10_NAC, false },
	{ POWER_SUPPLY_PROP_ENERGY_FULL_DESIGN, BQ27X10_AI, true },
	{ POWER_SUPPLY_PROP_ENERGY_FULL, BQ27X10_AI, true },
	{ POWER_SUPPLY_PROP_ENERGY_NOW, BQ27X10_SAE, false },
	{ POWER_SUPPLY_PROP_CAPACITY, BQ27X10_CAC, false },
	{ POWER_SUPPLY_PROP_CAPACITY_LEVEL, BQ27X10_FLAGS, false },
	{ POWER_SUPPLY_PROP_TEMP, BQ27X10_TEMP, false },
	{ POWER_SUPPLY_PROP_TIME_TO_EMPTY_NOW, BQ27X10_TTE, false },
	{ POWER_SUPPLY_PROP_TIME_TO_EMPTY_AVG, BQ27X10_TTECP, false },
	{ POWER_SUPPLY_PROP_TIME_TO_FULL_NOW, BQ27X10_TTF, true },
	{ POWER_SUPPLY_PROP_SCOPE, BQ27X10_FLAGS, false },
	{ POWER_SUPPLY_PROP_MODEL_NAME, BQ27X10_FLAGS, false },
	{ POWER_SUPPLY_PROP_MANUFACTURER, BQ27X10_FLAGS, false },
};

bool bq27x10_needs_forecast(const struct bq27x10 *bq, enum power_supply_property property)
{
	switch (property) {
	case POWER_SUPPLY_PROP_ENERGY_FULL_DESIGN:
		return !bq->board.design_uwh;
	case POWER_SUPPLY_PROP_POWER_NOW:
	case POWER_SUPPLY_PROP_ENERGY_FULL:
		return true;
	case POWER_SUPPLY_PROP_ENERGY_NOW:
		return !bq27x10_has(bq->chip, BQ27X10_SAE);
	default:
		return false;
	}
}

unsigned int bq27x10_list_properties(const struct bq27x10 *bq, enum power_supply_property *list)
{
	unsigned int i, count = 0;

	for (i = 0; i < ARRAY_SIZE(bq27x10_properties); i++) {
		const enum power_supply_property property = bq27x10_properties[i].property;
		const bool described = property == POWER_SUPPLY_PROP_VOLTAGE_MAX_DESIGN &&
				       bq->board.voltage_max_uv;
		const bool own = bq27x10_has(bq->chip, bq27x10_properties[i].needs) &&
				 (!bq27x10_properties[i].rechargeable || !bq->board.primary ||
				  described);

		if (bq27x10_needs_forecast(bq, property) ? !!bq->outlook : own)
			list[count++] = property;
	}

	return count;
}

int bq27x10_fixed_property(const struct bq27x10 *bq, enum power_supply_property property,
			   union power_supply_propval *val)
{
	switch (property) {
	case POWER_SUPPLY_PROP_TECHNOLOGY:
		val->intval = bq->board.technology;
		return 0;
	case POWER_SUPPLY_PROP_ENERGY_FULL_DESIGN:
		val->intval = bq27x10_at_most(bq->board.design_uwh, INT_MAX);
		return val->intval ? 0 : -EINVAL;
	case POWER_SUPPLY_PROP_SCOPE:
		val->intval = POWER_SUPPLY_SCOPE_SYSTEM;
		return 0;
	case POWER_SUPPLY_PROP_MODEL_NAME:
		val->strval = bq->chip->name;
		return 0;
	case POWER_SUPPLY_PROP_MANUFACTURER:
		val->strval = "Texas Instruments";
		return 0;
	default:
		return -EINVAL;
	}
}

/* While discharging, "no value" is passed on as it is: 0 would mean "empty now". */
static int bq27x10_time_to_empty(const struct bq27x10_view *view, enum bq27x10_value value)
{
	return view->status == POWER_SUPPLY_STATUS_DISCHARGING ? view->regs.val[value] * 60 : 0;
}

static int bq27x10_time_to_full(const struct bq27x10_view *view)
{
	const u16 minutes = view->regs.val[BQ27X10_TTF];

	return view->status == POWER_SUPPLY_STATUS_CHARGING && minutes != BQ27X10_NO_TIME ?
	       minutes * 60 : 0;
}

static int bq27x10_measurement(const struct bq27x10 *bq, const struct bq27x10_view *view,
			       enum power_supply_property property)
{
	const struct bq27x10_chip *chip = bq->chip;
	const struct bq27x10_coeffs coeffs = bq27x10_unpack(chip, &view->image);
	const u16 *const val = view->regs.val;

	switch (property) {
	case POWER_SUPPLY_PROP_CYCLE_COUNT:
		return val[BQ27X10_CYCT];
	case POWER_SUPPLY_PROP_VOLTAGE_MIN:
		return bq27x10_to_microvolts(bq, bq27x10_threshold_mv(chip, &coeffs,
								      val[BQ27X10_CEDV]));
	case POWER_SUPPLY_PROP_VOLTAGE_MAX_DESIGN:
		return bq27x10_at_most(bq->board.voltage_max_uv, INT_MAX) ?:
		       bq27x10_to_microvolts(bq, bq27x10_taper_voltage_mv(chip, &view->image));
	case POWER_SUPPLY_PROP_VOLTAGE_MIN_DESIGN:
		return bq27x10_to_microvolts(bq, coeffs.edvf_mv);
	case POWER_SUPPLY_PROP_VOLTAGE_NOW:
		return bq27x10_to_microvolts(bq, val[BQ27X10_VOLT]);
	case POWER_SUPPLY_PROP_CURRENT_NOW:
	case POWER_SUPPLY_PROP_CURRENT_AVG:
		return bq27x10_to_micro(bq, val[BQ27X10_AI]) *
		       (bq27x10_flag(&view->regs, BQ27X10_FLAG_CHGS) ? 1 : -1);
	case POWER_SUPPLY_PROP_POWER_AVG:
		return bq27x10_to_microwatts(bq, val[BQ27X10_AP]);
	case POWER_SUPPLY_PROP_CHARGE_FULL_DESIGN:
		return bq27x10_to_micro(bq, coeffs.design);
	case POWER_SUPPLY_PROP_CHARGE_FULL:
		return bq27x10_to_micro(bq, val[bq27x10_has(chip, BQ27X10_FCAC) ? BQ27X10_FCAC :
										  BQ27X10_LMD]);
	case POWER_SUPPLY_PROP_CHARGE_NOW:
		return bq27x10_to_micro(bq, val[BQ27X10_CAC]);
	case POWER_SUPPLY_PROP_CHARGE_COUNTER:
		return bq27x10_to_micro(bq, val[BQ27X10_NAC]);
	case POWER_SUPPLY_PROP_ENERGY_NOW:
		return bq27x10_to_microwatts(bq, val[BQ27X10_SAE]);
	case POWER_SUPPLY_PROP_TEMP:
		/* TEMP * 2.5 - 2731.5, with the half going up. */
		return val[BQ27X10_TEMP] * 5 / 2 - 2731;
	case POWER_SUPPLY_PROP_TIME_TO_EMPTY_NOW:
		return bq27x10_time_to_empty(view, BQ27X10_TTE);
	case POWER_SUPPLY_PROP_TIME_TO_EMPTY_AVG:
		return bq27x10_time_to_empty(view, BQ27X10_TTECP);
	case POWER_SUPPLY_PROP_TIME_TO_FULL_NOW:
		return bq27x10_time_to_full(view);
	default:
		return view->capacity;
	}
}

/* From microamperes to microwatts, or from their hours to microwatt-hours. */
static int bq27x10_times_volts(const struct bq27x10 *bq, u32 micro, u16 pin_mv)
{
	return bq27x10_at_most(bq27x10_div_round((u64)micro *
						 bq27x10_to_microvolts(bq, pin_mv), 1000000),
			       INT_MAX);
}

/* Noise at rest can look like a charge, which has no time to empty; 0 would mean "empty now". */
static int bq27x10_forecast_time_to_empty(const struct bq27x10_view *view, u32 time_s)
{
	if (view->status != POWER_SUPPLY_STATUS_DISCHARGING)
		return 0;

	return view->capacity ? min_not_zero(time_s, BQ27X10_NO_TIME * 60U) : 0;
}

static int bq27x10_forecast_figure(const struct bq27x10 *bq, const struct bq27x10_view *view,
				   enum power_supply_property property)
{
	const struct bq27x10_result *result = &view->result;
	const u32 now_uah = view->status == POWER_SUPPLY_STATUS_FULL ? result->charge_full_uah :
								       result->charge_now_uah;
	int design_uah;

	switch (property) {
	case POWER_SUPPLY_PROP_POWER_NOW:
		return bq27x10_times_volts(bq, bq27x10_to_micro(bq, view->regs.val[BQ27X10_AI]),
					   view->regs.val[BQ27X10_VOLT]);
	case POWER_SUPPLY_PROP_CHARGE_FULL:
		return result->charge_full_uah;
	case POWER_SUPPLY_PROP_CHARGE_NOW:
		return now_uah;
	case POWER_SUPPLY_PROP_ENERGY_FULL_DESIGN:
		design_uah = bq27x10_measurement(bq, view, POWER_SUPPLY_PROP_CHARGE_FULL_DESIGN);
		return bq27x10_times_volts(bq, design_uah, BQ27X10_NOMINAL_MV);
	case POWER_SUPPLY_PROP_ENERGY_FULL:
		return bq27x10_times_volts(bq, result->charge_full_uah, result->mean_mv);
	case POWER_SUPPLY_PROP_ENERGY_NOW:
		return bq27x10_times_volts(bq, now_uah, result->mean_mv);
	case POWER_SUPPLY_PROP_TIME_TO_EMPTY_NOW:
		return bq27x10_forecast_time_to_empty(view, result->time_to_empty_now_s);
	case POWER_SUPPLY_PROP_TIME_TO_EMPTY_AVG:
		return bq27x10_forecast_time_to_empty(view, result->time_to_empty_avg_s);
	case POWER_SUPPLY_PROP_TIME_TO_FULL_NOW:
		return view->status == POWER_SUPPLY_STATUS_CHARGING ? result->time_to_full_s : 0;
	default:
		return bq27x10_measurement(bq, view, property);
	}
}

/* @property is a listed one. ENODEV drops its line from a uevent; most errors drop the uevent. */
int bq27x10_property(const struct bq27x10 *bq, const struct bq27x10_view *view,
		     enum power_supply_property property, int *val)
{
	switch (property) {
	case POWER_SUPPLY_PROP_PRESENT:
		*val = view->present;
		return 0;
	case POWER_SUPPLY_PROP_STATUS:
		*val = view->status;
		return 0;
	case POWER_SUPPLY_PROP_HEALTH:
		*val = view->health;
		return 0;
	case POWER_SUPPLY_PROP_CAPACITY_LEVEL:
		*val = view->level;
		return 0;
	default:
		if (IS_ENABLED(CONFIG_BATTERY_BQ27X10_FORECAST) && view->forecast)
			*val = bq27x10_forecast_figure(bq, view, property);
		else if (view->present && !bq27x10_needs_forecast(bq, property))
			*val = bq27x10_measurement(bq, view, property);
		else
			return -ENODEV;

		return 0;
	}
}
