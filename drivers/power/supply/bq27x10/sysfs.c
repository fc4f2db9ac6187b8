// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * What the subdirectories share. They are subdirectories because collectors
 * read every file of a supply, and give up on the first that fails.
 */

#include <linux/ctype.h>
#include <linux/kstrtox.h>
#include <linux/power_supply.h>
#include <linux/string.h>

#include "sysfs.h"

/* More than any number here needs. */
#define BQ27X10_WORD_SIZE	32

static const struct {
	const char *name;
	void (*fill)(const struct bq27x10 *bq, struct bq27x10_directory *dir);
} bq27x10_directories[] = {
	{ "coefficients", bq27x10_fill_coefficients },
	{ "fields", bq27x10_fill_fields },
	{ "gauge", bq27x10_fill_gauge },
	{ "model", bq27x10_fill_model },
};

/* Parse the next word of *@text, and step over it and the space after it. */
static int bq27x10_parse_word(const char **text, unsigned int base, s64 min, s64 max, s64 *number)
{
	const char *start = skip_spaces(*text);
	char word[BQ27X10_WORD_SIZE];
	size_t len = 0;
	int ret;

	while (start[len] && !isspace(start[len]))
		len++;
	if (len >= sizeof(word))
		return strspn(start, "0123456789") == len ? -ERANGE : -EINVAL;

	memcpy(word, start, len);
	word[len] = '\0';
	*text = skip_spaces(start + len);

	ret = kstrtos64(word, strncasecmp(word, "0x", 2) ? base : 16, number);
	if (ret)
		return ret;

	return *number < min || *number > max ? -ERANGE : 0;
}

int bq27x10_parse_number(const char *text, s64 min, s64 max, s64 *number)
{
	return bq27x10_parse_word(&text, 10, min, max, number) ?: *text ? -EINVAL : 0;
}

int bq27x10_parse_image(const char *text, struct bq27x10_image *image)
{
	unsigned int i;

	for (i = 0; i < BQ27X10_NUM_BYTES; i++) {
		s64 byte;
		const int ret = bq27x10_parse_word(&text, 16, 0, U8_MAX, &byte);

		if (ret)
			return ret;
		image->byte[i] = byte;
	}

	return *text ? -EINVAL : 0;
}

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
