/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The power_supply properties, as a pure function of a view. */
#ifndef BQ27X10_PROPERTIES_H
#define BQ27X10_PROPERTIES_H

#include <linux/power_supply.h>

#include "user.h"

#define BQ27X10_MAX_PROPERTIES	29

/* Returns how many this gauge has. */
unsigned int bq27x10_list_properties(const struct bq27x10 *bq, enum power_supply_property *list);

/* Whether a listed property is there only while the forecast is on. */
bool bq27x10_needs_forecast(const struct bq27x10 *bq, enum power_supply_property property);

/* Those that need no view; -EINVAL for the others. */
int bq27x10_fixed_property(const struct bq27x10 *bq, enum power_supply_property property,
			   union power_supply_propval *val);

int bq27x10_property(const struct bq27x10 *bq, const struct bq27x10_view *view,
		     enum power_supply_property property, int *val);

/* energy.c: adds or removes those properties' files. @shown says whether they are there. */
int bq27x10_switch_energy_files(struct power_supply *psy, bool *shown);

#endif
