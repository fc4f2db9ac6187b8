// SPDX-License-Identifier: GPL-2.0-or-later
#include "baseline.h"

const struct variant_info variants[VARIANTS] = {
	[VARIANT_PROFILE] = { "profile", "this profile" },
	[VARIANT_DEFAULTS] = { "defaults", "TI's defaults" },
	[VARIANT_NONE] = { "uncompensated", "no compensation" },
};

struct bq27x10_image variant_image(const struct profile *profile, enum variant variant)
{
	const struct bq27x10_chip *chip = profile->chip;
	struct bq27x10_image image = bq27x10_image_in_use(chip, &profile->image);

	bq27x10_field_set(chip, &image, BQ27X10_DCFIX, 0);
	bq27x10_field_set(chip, &image, BQ27X10_TCFIX, 0);
	if (variant == VARIANT_DEFAULTS) {
		image.byte[BQ27X10_BYTE_DCOMP] = chip->family->fixed_dcomp;
		image.byte[BQ27X10_BYTE_TCOMP] = chip->family->fixed_tcomp;
	} else if (variant == VARIANT_NONE) {
		/* TOFF stays: it also governs EDV1 and learning. */
		bq27x10_field_set(chip, &image, BQ27X10_DCGN, 0);
		bq27x10_field_set(chip, &image, BQ27X10_TCGN, 0);
	}
	return image;
}
