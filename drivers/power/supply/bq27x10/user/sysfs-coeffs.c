// SPDX-License-Identifier: GPL-2.0-or-later
/* coefficients/ and fields/ */

#include <linux/string.h>

#include "sysfs.h"

/* A chip without a mirror shows its EEPROM, identity bytes and all. */
static int bq27x10_get_bytes(struct bq27x10 *bq, bool eeprom, struct bq27x10_image *image)
{
	return bq27x10_get_image(bq, eeprom || !bq27x10_has_mirror(bq->chip), image);
}

static int bq27x10_byte_show(struct bq27x10 *bq, unsigned int byte, char *buf)
{
	struct bq27x10_image image;

	return bq27x10_get_bytes(bq, false, &image) ?:
	       sysfs_emit(buf, "0x%02x\n", image.byte[byte]);
}

static int bq27x10_byte_store(struct bq27x10 *bq, unsigned int byte, const char *text)
{
	struct bq27x10_image bits = { }, mask = { };
	s64 number;
	int ret;

	ret = bq27x10_parse_number(text, 0, U8_MAX, &number);
	if (ret)
		return ret;

	bits.byte[byte] = number;
	mask.byte[byte] = 0xff;

	return bq27x10_write_image(bq, &bits, &mask);
}

static int bq27x10_image_show(struct bq27x10 *bq, unsigned int eeprom, char *buf)
{
	struct bq27x10_image image;

	return bq27x10_get_bytes(bq, eeprom, &image) ?:
	       sysfs_emit(buf, "%*ph\n", BQ27X10_NUM_BYTES, image.byte);
}

static int bq27x10_image_store(struct bq27x10 *bq, unsigned int eeprom, const char *text)
{
	struct bq27x10_image image, all;
	int ret;

	ret = bq27x10_parse_image(text, &image);
	if (ret)
		return ret;

	memset(&all, 0xff, sizeof(all));

	return eeprom ? bq27x10_program(bq, &image) : bq27x10_write_image(bq, &image, &all);
}

void bq27x10_fill_coefficients(const struct bq27x10 *bq, struct bq27x10_directory *dir)
{
	const bool writable = bq27x10_has_mirror(bq->chip);
	unsigned int i;

	for (i = 0; i < BQ27X10_NUM_BYTES; i++)
		bq27x10_add_file(dir, bq->chip->family->byte_names[i], i, bq27x10_byte_show,
				 writable ? bq27x10_byte_store : NULL);

	bq27x10_add_file(dir, "image", false, bq27x10_image_show,
			 writable ? bq27x10_image_store : NULL);
	bq27x10_add_file(dir, "eeprom", true, bq27x10_image_show,
			 bq->board.program ? bq27x10_image_store : NULL);
}

static int bq27x10_field_show(struct bq27x10 *bq, unsigned int field, char *buf)
{
	struct bq27x10_image image;

	return bq27x10_get_image(bq, false, &image) ?:
	       sysfs_emit(buf, "%d\n", bq27x10_field_get(bq->chip, &image, field));
}

static int bq27x10_field_store(struct bq27x10 *bq, unsigned int field, const char *text)
{
	const struct bq27x10_chip *chip = bq->chip;
	struct bq27x10_image bits = { }, mask = { };
	s64 number;
	int ret;

	ret = bq27x10_parse_number(text, bq27x10_field_min(chip, field),
				   bq27x10_field_max(chip, field), &number);
	if (ret)
		return ret;

	bq27x10_field_set(chip, &bits, field, number);
	mask.byte[chip->family->fields[field].byte] = bq27x10_field_mask(chip, field);

	return bq27x10_write_image(bq, &bits, &mask);
}

void bq27x10_fill_fields(const struct bq27x10 *bq, struct bq27x10_directory *dir)
{
	const bool writable = bq27x10_has_mirror(bq->chip);
	unsigned int i;

	/* The fields before ISLC are whole bytes on every chip. */
	for (i = BQ27X10_ISLC; i < BQ27X10_NUM_FIELDS; i++)
		if (bq27x10_has_field(bq->chip, i))
			bq27x10_add_file(dir, bq27x10_field_names[i], i, bq27x10_field_show,
					 writable ? bq27x10_field_store : NULL);
}
