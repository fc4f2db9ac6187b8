/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The ten coefficient bytes: their fields and units. */
#ifndef BQ27X10_COEFFS_H
#define BQ27X10_COEFFS_H

#include "chips.h"

/* EDVF and EDV1 are (n + 256) * 8 mV; DEDV has the same step. */
#define BQ27X10_EDV_STEP_MV	8
#define BQ27X10_EDV_BASE_MV	2048
#define BQ27X10_QV_STEP_MV	48
#define BQ27X10_QV_BASE_MV	3968

/* The sense resistors that the driver accepts. */
#define BQ27X10_MIN_SENSE_UOHM	100
#define BQ27X10_MAX_SENSE_UOHM	100000000

struct bq27x10_image {
	u8 byte[BQ27X10_NUM_BYTES];
};

/**
 * struct bq27x10_coeffs - an image unpacked for the equations
 * @design: design capacity in counts, ILMD * 256; also a load of 1C
 * @edvf_mv: the empty threshold
 * @edv1_mv: the first threshold, without load
 * @toff_c: cold begins below this
 * @dcgn: the DCGN field
 * @dcoff: the DCOFF field
 * @tcgn: the TCGN field
 * @gaf: the GAF field, or 0
 * @dedv: the DEDV field, or 0
 * @edvt: the EDVT field, or 0
 */
struct bq27x10_coeffs {
	u16 design;
	u16 edvf_mv;
	u16 edv1_mv;
	u8 toff_c;
	u8 dcgn;
	u8 dcoff;
	u8 tcgn;
	u8 gaf;
	u8 dedv;
	u8 edvt;
};

extern const char *const bq27x10_field_names[BQ27X10_NUM_FIELDS];

/* BOFF is signed, -4 to 3. A field that the chip lacks can only be 0. */
s32 bq27x10_field_min(const struct bq27x10_chip *chip, enum bq27x10_field field);
s32 bq27x10_field_max(const struct bq27x10_chip *chip, enum bq27x10_field field);
u8 bq27x10_field_mask(const struct bq27x10_chip *chip, enum bq27x10_field field);
s32 bq27x10_field_get(const struct bq27x10_chip *chip, const struct bq27x10_image *image,
		      enum bq27x10_field field);
/* Returns false, and changes nothing, if @value does not fit. */
bool bq27x10_field_set(const struct bq27x10_chip *chip, struct bq27x10_image *image,
		       enum bq27x10_field field, s32 value);

bool bq27x10_image_equal(const struct bq27x10_image *a, const struct bq27x10_image *b);

/* What a gauge works with after a full reset: DCFIX and TCFIX replace identity bytes. */
struct bq27x10_image bq27x10_image_in_use(const struct bq27x10_chip *chip,
					  const struct bq27x10_image *eeprom);

/* Why no gauge should be given the bits of @image that @mask selects (NULL: all), or NULL. */
const char *bq27x10_image_fault(const struct bq27x10_chip *chip, const struct bq27x10_image *image,
				const struct bq27x10_image *mask);

/* @image is one in use: DCFIX and TCFIX are not looked at. */
struct bq27x10_coeffs bq27x10_unpack(const struct bq27x10_chip *chip,
				     const struct bq27x10_image *image);

static inline u16 bq27x10_edv_mv(u8 scaled)
{
	return BQ27X10_EDV_BASE_MV + scaled * BQ27X10_EDV_STEP_MV;
}

u16 bq27x10_taper_voltage_mv(const struct bq27x10_chip *chip, const struct bq27x10_image *image);

/* Between counts and uA or uAh, to the nearest. @sense_uohm is not 0. */
u64 bq27x10_counts_to_micro(const struct bq27x10_chip *chip, u32 counts, u32 sense_uohm);
u64 bq27x10_micro_to_counts(const struct bq27x10_chip *chip, u32 micro, u32 sense_uohm);

#endif
