// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The properties' files that come and go with the forecast. One that could not
 * be read would fail a collector, and upower takes energy_full as a promise of
 * the rest. The class can only renew all its files at once, and a reader who
 * finds no capacity meanwhile takes it for 0: so these four are replaced here.
 */

#include <linux/sysfs.h>

#include "properties.h"

static ssize_t bq27x10_energy_show(struct device *dev, struct device_attribute *attr, char *buf);

static struct bq27x10_energy_file {
	struct device_attribute attr;
	enum power_supply_property property;
} bq27x10_energy_files[] = {
	{ __ATTR(power_now, 0444, bq27x10_energy_show, NULL), POWER_SUPPLY_PROP_POWER_NOW },
	{ __ATTR(energy_now, 0444, bq27x10_energy_show, NULL), POWER_SUPPLY_PROP_ENERGY_NOW },
	{ __ATTR(energy_full_design, 0444, bq27x10_energy_show, NULL),
	  POWER_SUPPLY_PROP_ENERGY_FULL_DESIGN },
	{ __ATTR(energy_full, 0444, bq27x10_energy_show, NULL), POWER_SUPPLY_PROP_ENERGY_FULL },
};

static ssize_t bq27x10_energy_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	const struct bq27x10_energy_file *file = container_of(attr, typeof(*file), attr);
	union power_supply_propval val;

	return power_supply_get_property(to_power_supply(dev), file->property, &val) ?:
	       sysfs_emit(buf, "%d\n", val.intval);
}

/* The class removes them by name, as it does its own, when the supply goes. */
int bq27x10_switch_energy_files(struct power_supply *psy, bool *shown)
{
	const struct bq27x10 *bq = power_supply_get_drvdata(psy);
	const bool wanted = bq27x10_forecasting(bq);
	unsigned int i;
	int ret = 0;

	if (wanted == *shown)
		return 0;

	for (i = 0; i < ARRAY_SIZE(bq27x10_energy_files); i++) {
		const struct bq27x10_energy_file *file = &bq27x10_energy_files[i];

		if (!bq27x10_needs_forecast(bq, file->property))
			continue;

		/* Also before adding: a try that failed half-way has left some. */
		device_remove_file(&psy->dev, &file->attr);
		if (wanted && !ret)
			ret = device_create_file(&psy->dev, &file->attr);
	}

	*shown = wanted && !ret;

	return ret;
}
