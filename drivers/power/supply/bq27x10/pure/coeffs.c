// SPDX-License-Identifier: GPL-2.0-or-later
/* The ten coefficient bytes: their fields and units. */

#include "coeffs.h"

const char *const bq27x10_field_names[BQ27X10_NUM_FIELDS] = {
	[BQ27X10_ILMD] = "ilmd",
	[BQ27X10_SEDVF] = "sedvf",
	[BQ27X10_SEDV1] = "sedv1",
	[BQ27X10_ISLC] = "islc",
	[BQ27X10_EDVT] = "edvt",
	[BQ27X10_DMF] = "dmf",
	[BQ27X10_SD] = "sd",
	[BQ27X10_FADE] = "fade",
	[BQ27X10_TAPER] = "taper",
	[BQ27X10_GPIEN] = "gpien",
	[BQ27X10_QV] = "qv",
	[BQ27X10_BOFF] = "boff",
	[BQ27X10_DCFIX] = "dcfix",
	[BQ27X10_TCFIX] = "tcfix",
	[BQ27X10_GAF] = "gaf",
	[BQ27X10_DEDV] = "dedv",
	[BQ27X10_IMLC] = "imlc",
	[BQ27X10_ID3] = "id3",
	[BQ27X10_DCGN] = "dcgn",
	[BQ27X10_DCOFF] = "dcoff",
	[BQ27X10_TCGN] = "tcgn",
	[BQ27X10_TOFF] = "toff",
};

static s32 bq27x10_field_span(const struct bq27x10_chip *chip, enum bq27x10_field field)
{
	return 1 << chip->family->fields[field].bits;
}

s32 bq27x10_field_min(const struct bq27x10_chip *chip, enum bq27x10_field field)
{
	return field == BQ27X10_BOFF ? -(bq27x10_field_span(chip, field) / 2) : 0;
}

s32 bq27x10_field_max(const struct bq27x10_chip *chip, enum bq27x10_field field)
{
	return bq27x10_field_min(chip, field) + bq27x10_field_span(chip, field) - 1;
}

u8 bq27x10_field_mask(const struct bq27x10_chip *chip, enum bq27x10_field field)
{
	return (bq27x10_field_span(chip, field) - 1) << chip->family->fields[field].shift;
}

s32 bq27x10_field_get(const struct bq27x10_chip *chip, const struct bq27x10_image *image,
		      enum bq27x10_field field)
{
	const struct bq27x10_field_layout *layout = &chip->family->fields[field];
	const s32 bits = (image->byte[layout->byte] & bq27x10_field_mask(chip, field)) >>
			 layout->shift;

	/* Two's complement */
	if (bits > bq27x10_field_max(chip, field))
		return bits - bq27x10_field_span(chip, field);

	return bits;
}

bool bq27x10_field_set(const struct bq27x10_chip *chip, struct bq27x10_image *image,
		       enum bq27x10_field field, s32 value)
{
	const struct bq27x10_field_layout *layout = &chip->family->fields[field];
	const u8 mask = bq27x10_field_mask(chip, field);

	if (value < bq27x10_field_min(chip, field) || value > bq27x10_field_max(chip, field))
		return false;

	image->byte[layout->byte] &= ~mask;
	image->byte[layout->byte] |= ((u32)value << layout->shift) & mask;

	return true;
}

bool bq27x10_image_equal(const struct bq27x10_image *a, const struct bq27x10_image *b)
{
	unsigned int i;

	for (i = 0; i < BQ27X10_NUM_BYTES; i++)
		if (a->byte[i] != b->byte[i])
			return false;

	return true;
}

struct bq27x10_image bq27x10_image_in_use(const struct bq27x10_chip *chip,
					  const struct bq27x10_image *eeprom)
{
	struct bq27x10_image image = *eeprom;

	if (bq27x10_field_get(chip, eeprom, BQ27X10_DCFIX))
		image.byte[BQ27X10_BYTE_DCOMP] = chip->family->fixed_dcomp;
	if (bq27x10_field_get(chip, eeprom, BQ27X10_TCFIX))
		image.byte[BQ27X10_BYTE_TCOMP] = chip->family->fixed_tcomp;

	return image;
}

const char *bq27x10_image_fault(const struct bq27x10_chip *chip, const struct bq27x10_image *image,
				const struct bq27x10_image *mask)
{
	unsigned int i;

	if ((!mask || mask->byte[BQ27X10_BYTE_ILMD]) && !image->byte[BQ27X10_BYTE_ILMD])
		return "ILMD is 0";

	for (i = 0; i < BQ27X10_NUM_BYTES; i++)
		if (image->byte[i] & chip->family->must_be_zero[i] & (mask ? mask->byte[i] : 0xff))
			return "bit 7 of ISLC/EDVT is set";

	return NULL;
}

struct bq27x10_coeffs bq27x10_unpack(const struct bq27x10_chip *chip,
				     const struct bq27x10_image *image)
{
	return (struct bq27x10_coeffs) {
		.design = image->byte[BQ27X10_BYTE_ILMD] * 256,
		.edvf_mv = bq27x10_edv_mv(image->byte[BQ27X10_BYTE_SEDVF]),
		.edv1_mv = bq27x10_edv_mv(image->byte[BQ27X10_BYTE_SEDV1]),
		.toff_c = bq27x10_field_get(chip, image, BQ27X10_TOFF) * chip->family->toff_step_c,
		.dcgn = bq27x10_field_get(chip, image, BQ27X10_DCGN),
		.dcoff = bq27x10_field_get(chip, image, BQ27X10_DCOFF),
		.tcgn = bq27x10_field_get(chip, image, BQ27X10_TCGN),
		.gaf = bq27x10_field_get(chip, image, BQ27X10_GAF),
		.dedv = bq27x10_field_get(chip, image, BQ27X10_DEDV),
		.edvt = bq27x10_field_get(chip, image, BQ27X10_EDVT),
	};
}

u16 bq27x10_taper_voltage_mv(const struct bq27x10_chip *chip, const struct bq27x10_image *image)
{
	return BQ27X10_QV_BASE_MV + bq27x10_field_get(chip, image, BQ27X10_QV) * BQ27X10_QV_STEP_MV;
}

/* nV / uohm is mA, hence the 1000. */
u64 bq27x10_counts_to_micro(const struct bq27x10_chip *chip, u32 counts, u32 sense_uohm)
{
	return bq27x10_div_round((u64)counts * chip->family->count_nv * 1000, sense_uohm);
}

u64 bq27x10_micro_to_counts(const struct bq27x10_chip *chip, u32 micro, u32 sense_uohm)
{
	return bq27x10_div_round((u64)micro * sense_uohm, chip->family->count_nv * 1000);
}
