// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * What the subdirectories share. They are subdirectories because collectors
 * read every file of a supply, and give up on the first that fails.
 */

#include <linux/power_supply.h>
#include <linux/string.h>

#include "sysfs.h"

static const struct {
	const char *name;
	void (*fill)(const struct bq27x10 *bq, struct bq27x10_directory *dir);
} bq27x10_directories[] = {
	{ "coefficients", bq27x10_fill_coefficients },
	{ "fields", bq27x10_fill_fields },
	{ "gauge", bq27x10_fill_gauge },
	{ "model", bq27x10_fill_model },
#ifdef CONFIG_BATTERY_BQ27X10_FORECAST
	{ "forecast", bq27x10_fill_forecast },
#endif
};

static ssize_t bq27x10_file_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	const struct bq27x10_file *file = container_of(attr, struct bq27x10_file, attr);

	return file->show(power_supply_get_drvdata(to_power_supply(dev)), file->index, buf);
}

static ssize_t bq27x10_file_store(struct device *dev, struct device_attribute *attr,
				  const char *buf, size_t count)
{
	const struct bq27x10_file *file = container_of(attr, struct bq27x10_file, attr);

	/* Root can chmod a read-only file. */
	if (!file->store)
		return -EACCES;

	/* In UTF-16, "12" would be taken for "1". */
	if (strlen(buf) + 1 < count)
		return -EINVAL;

	return file->store(power_supply_get_drvdata(to_power_supply(dev)), file->index, buf) ?:
	       count;
}

void bq27x10_add_file(struct bq27x10_directory *dir, const char *name, unsigned int index,
		      int (*show)(struct bq27x10 *bq, unsigned int index, char *buf),
		      int (*store)(struct bq27x10 *bq, unsigned int index, const char *text))
{
	struct bq27x10_file *file;

	if (WARN_ON(dir->count == BQ27X10_MAX_FILES))
		return;

	file = &dir->files[dir->count];
	*file = (struct bq27x10_file) {
		.attr = {
			.attr = { .name = name, .mode = store ? 0644 : 0444 },
			.show = bq27x10_file_show,
			.store = bq27x10_file_store,
		},
		.index = index,
		.show = show,
		.store = store,
	};
	sysfs_attr_init(&file->attr.attr);
	dir->attrs[dir->count++] = &file->attr.attr;
}

const struct attribute_group **bq27x10_make_groups(const struct bq27x10 *bq, struct device *owner)
{
	const struct attribute_group **groups;
	unsigned int i;

	groups = devm_kcalloc(owner, ARRAY_SIZE(bq27x10_directories) + 1, sizeof(*groups),
			      GFP_KERNEL);
	if (!groups)
		return NULL;

	for (i = 0; i < ARRAY_SIZE(bq27x10_directories); i++) {
		struct bq27x10_directory *dir = devm_kzalloc(owner, sizeof(*dir), GFP_KERNEL);

		if (!dir)
			return NULL;

		dir->group.name = bq27x10_directories[i].name;
		dir->group.attrs = dir->attrs;
		bq27x10_directories[i].fill(bq, dir);
		groups[i] = &dir->group;
	}

	return groups;
}
