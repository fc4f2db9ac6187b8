/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The supply's subdirectories, built at probe from the table of chips. */
#ifndef BQ27X10_SYSFS_H
#define BQ27X10_SYSFS_H

#include <linux/sysfs.h>

#include "user.h"

#define BQ27X10_MAX_FILES	20

/* @show returns the length, and @store 0, or an error. A read-only file has no @store. */
struct bq27x10_file {
	struct device_attribute attr;
	unsigned int index;	/* the byte, field or row that it stands for */
	int (*show)(struct bq27x10 *bq, unsigned int index, char *buf);
	int (*store)(struct bq27x10 *bq, unsigned int index, const char *text);
};

struct bq27x10_directory {
	struct attribute_group group;
	unsigned int count;
	struct attribute *attrs[BQ27X10_MAX_FILES + 1];
	struct bq27x10_file files[BQ27X10_MAX_FILES];
};

void bq27x10_add_file(struct bq27x10_directory *dir, const char *name, unsigned int index,
		      int (*show)(struct bq27x10 *bq, unsigned int index, char *buf),
		      int (*store)(struct bq27x10 *bq, unsigned int index, const char *text));

/* All three take any white space around the text. */
bool bq27x10_is_word(const char *text, const char *word);
/* Hexadecimal after 0x, else decimal, never octal. */
int bq27x10_parse_number(const char *text, s64 min, s64 max, s64 *number);
/* Ten bytes in hexadecimal, with white space between. */
int bq27x10_parse_image(const char *text, struct bq27x10_image *image);

void bq27x10_fill_coefficients(const struct bq27x10 *bq, struct bq27x10_directory *dir);
void bq27x10_fill_fields(const struct bq27x10 *bq, struct bq27x10_directory *dir);
void bq27x10_fill_gauge(const struct bq27x10 *bq, struct bq27x10_directory *dir);
void bq27x10_fill_model(const struct bq27x10 *bq, struct bq27x10_directory *dir);
void bq27x10_fill_forecast(const struct bq27x10 *bq, struct bq27x10_directory *dir);

const struct attribute_group **bq27x10_make_groups(const struct bq27x10 *bq, struct device *owner);

#endif
