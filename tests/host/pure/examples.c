// SPDX-License-Identifier: GPL-2.0-or-later
/* Every worked example of TI's notes on configuring the bq27x10 and the bq26500. */

#include "pure.h"

#define SENSE_UOHM	20000

static u16 counts(const struct bq27x10_chip *chip, u32 milli)
{
	return bq27x10_micro_to_counts(chip, milli * 1000, SENSE_UOHM);
}

static double milli(const struct bq27x10_chip *chip, u32 count)
{
	return bq27x10_counts_to_micro(chip, count, SENSE_UOHM) / 1000.0;
}

/* An image with @value in the byte that holds @field. */
static struct bq27x10_image image_of(const struct bq27x10_chip *chip, enum bq27x10_field field,
				     u8 value)
{
	struct bq27x10_image image = { };

	image.byte[chip->family->fields[field].byte] = value;

	return image;
}

static s32 field(const struct bq27x10_chip *chip, enum bq27x10_field which, u8 byte)
{
	const struct bq27x10_image image = image_of(chip, which, byte);

	return bq27x10_field_get(chip, &image, which);
}

static double microvolts(const struct bq27x10_chip *chip, enum bq27x10_field which, u8 byte)
{
	return field(chip, which, byte) * (double)chip->family->fields[which].step_nv / 1000;
}

static double milliamps(const struct bq27x10_chip *chip, enum bq27x10_field which, u8 byte)
{
	return microvolts(chip, which, byte) * 1000 / SENSE_UOHM;
}

static double percent_a_day(const struct bq27x10_chip *chip, u8 dmfsd)
{
	return chip->family->sd_ppm_per_day / 1e4 / field(chip, BQ27X10_SD, dmfsd);
}

TEST(x10_design_capacity)
{
	const struct bq27x10_image image = image_of(X10, BQ27X10_ILMD, 0x15);

	EXPECT_NEAR(21.9, counts(X10, 1000) / 256.0, 0.05);
	EXPECT_EQ(5376, bq27x10_unpack(X10, &image).design);
	EXPECT_NEAR(960, milli(X10, 5376), 0.5);
	EXPECT_NEAR(960, milliamps(X10, BQ27X10_ILMD, 0x15), 0.5);
}

TEST(thresholds)
{
	EXPECT_EQ(3000, bq27x10_edv_mv(0x77));
	EXPECT_EQ(3400, bq27x10_edv_mv(0xa9));
	EXPECT_EQ(3352, bq27x10_edv_mv(0xa3));
}

TEST(x10_standby_and_edvt)
{
	EXPECT_NEAR(20, milliamps(X10, BQ27X10_ISLC, 0x78), 0.05);
	EXPECT_EQ(8, field(X10, BQ27X10_EDVT, 0x78));
}

TEST(x10_dead_band_and_self_discharge)
{
	EXPECT_NEAR(14.7, microvolts(X10, BQ27X10_DMF, 0x38), 0.001);
	EXPECT_NEAR(0.2, percent_a_day(X10, 0x38), 0.005);
}

/* TI rounds the step of 64 counts to 228 uV. */
TEST(x10_taper)
{
	EXPECT_NEAR(102.6, milliamps(X10, BQ27X10_TAPER, 0x09), 0.3);
	EXPECT_NEAR(102.6, milliamps(X10, BQ27X10_TAPER, 0x89), 0.3);
	EXPECT_EQ(0, field(X10, BQ27X10_FADE, 0x09));
	EXPECT_EQ(1, field(X10, BQ27X10_FADE, 0x89));
}

TEST(x10_pack_configuration)
{
	const struct bq27x10_image eeprom = image_of(X10, BQ27X10_QV, 0x5b);
	const struct bq27x10_image used = bq27x10_image_in_use(X10, &eeprom);

	EXPECT_EQ(0, field(X10, BQ27X10_GPIEN, 0x5b));
	EXPECT_EQ(4064, bq27x10_taper_voltage_mv(X10, &eeprom));
	EXPECT_NEAR(-4.9, microvolts(X10, BQ27X10_BOFF, 0x5b), 0.001);
	EXPECT_NEAR(7.35, microvolts(X10, BQ27X10_BOFF, 3 << 2), 0.001);
	EXPECT_NEAR(-9.8, microvolts(X10, BQ27X10_BOFF, 4 << 2), 0.001);
	EXPECT_EQ(0x6c, used.byte[BQ27X10_BYTE_DCOMP]);
	EXPECT_EQ(0x46, used.byte[BQ27X10_BYTE_TCOMP]);
}

TEST(x10_gaf_and_dedv)
{
	struct bq27x10_image image = image_of(X10, BQ27X10_GAF, 0x57);
	struct bq27x10_coeffs coeffs;

	image.byte[BQ27X10_BYTE_ILMD] = 0x15;
	coeffs = bq27x10_unpack(X10, &image);

	EXPECT_EQ(1, coeffs.gaf);
	EXPECT_EQ(92, coeffs.edv1_mv - bq27x10_cedv_mv(&coeffs, 5376 / 2, KELVIN_QUARTERS(20)));
}

/* 192 cycles cost as much as 12 degrees of cold. */
TEST(x10_age_is_like_cold)
{
	struct bq27x10_coeffs coeffs = note_coeffs();

	coeffs.gaf = 1;
	EXPECT_EQ(bq27x10_tcmp(&coeffs, KELVIN_QUARTERS(0)) * BQ27X10_ACMP_ONE,
		  bq27x10_acmp(&coeffs, 192) * BQ27X10_TCMP_ONE);
}

TEST(x10_rate_compensation)
{
	const struct bq27x10_image image = image_of(X10, BQ27X10_DCGN, 0x82);
	struct bq27x10_coeffs coeffs = bq27x10_unpack(X10, &image);

	coeffs.design = counts(X10, 1000);
	EXPECT_NEAR(15.6, milli(X10, bq27x10_dcmp(&coeffs, counts(X10, 500),
						  KELVIN_QUARTERS(20), 0)), 0.15);
}

TEST(x10_cold_triples_the_gain)
{
	const struct bq27x10_image image = image_of(X10, BQ27X10_TCGN, 0x46);
	const struct bq27x10_coeffs coeffs = bq27x10_unpack(X10, &image);

	EXPECT_EQ(3 * BQ27X10_TCMP_ONE, bq27x10_tcmp(&coeffs, KELVIN_QUARTERS(4)));
	EXPECT_EQ(BQ27X10_TCMP_ONE, bq27x10_tcmp(&coeffs, KELVIN_QUARTERS(12)));
}

TEST(x10_appendix_a)
{
	static const struct {
		double load_c;
		int temp_c, edvt, toff_c, cedv_mv;
	} rows[] = {
		{ 0.2, 20, 7, 12, 3560 }, { 1, 20, 7, 12, 3368 }, { 2, 20, 7, 12, 3128 },
		{ 1, 45, 7, 12, 3368 },
		{ 1, 0, 7, 12, 3210 }, { 1, -10, 7, 12, 3079 },
		{ 1, 0, 6, 12, 3233 }, { 1, -10, 6, 12, 3120 },
		{ 1, 0, 7, 10, 3237 }, { 1, -10, 7, 10, 3106 },
	};
	struct bq27x10_coeffs coeffs = note_coeffs();

	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		coeffs.edvt = rows[i].edvt;
		coeffs.toff_c = rows[i].toff_c;
		/* Three of them fall on half a millivolt, which TI rounds both ways. */
		EXPECT_NEAR(rows[i].cedv_mv, bq27x10_cedv_mv(&coeffs, rows[i].load_c * 10240,
							     KELVIN_QUARTERS(rows[i].temp_c)), 1);
	}
}

TEST(x10_threshold_floor)
{
	const struct bq27x10_coeffs coeffs = note_coeffs();

	EXPECT_EQ(3033, bq27x10_threshold_mv(X10, &coeffs, 3033));
	EXPECT_EQ(3032, bq27x10_threshold_mv(X10, &coeffs, 2900));
	EXPECT_EQ(3608, bq27x10_threshold_mv(X00, &coeffs, 0));
}

/* TI's hand fit misses its five points by 19 mAh at most. */
TEST(x10_appendix_b_curves)
{
	static const struct {
		int load_ma, temp_c, capacity_mah;
	} points[] = {
		{ 370, 20, 1925 }, { 1850, 20, 1895 }, { 3700, 20, 1810 },
		{ 1850, 0, 1780 }, { 1850, -10, 1650 },
	};
	struct bq27x10_coeffs coeffs = note_coeffs();

	coeffs.design = counts(X10, 1850);
	for (size_t i = 0; i < ARRAY_SIZE(points); i++) {
		const u16 dcmp = bq27x10_dcmp(&coeffs, counts(X10, points[i].load_ma),
					      KELVIN_QUARTERS(points[i].temp_c), 0);

		EXPECT_NEAR(points[i].capacity_mah, 1925 - milli(X10, dcmp), 19.5);
	}
}

/*
 * The note says 1559 mAh, which its equations do not give. They give
 * 1925 - DC * (9 / 256) * (1 + (5 / 32) * (500 / 16) - 4 / 8).
 */
TEST(x10_appendix_b_age)
{
	struct bq27x10_coeffs coeffs = note_coeffs();

	coeffs.gaf = 1;
	coeffs.design = counts(X10, 1850);
	EXPECT_NEAR(1574.9, 1925 - milli(X10, bq27x10_dcmp(&coeffs, coeffs.design,
							   KELVIN_QUARTERS(20), 500)), 0.2);
	coeffs.design = counts(X10, 1925);
	EXPECT_NEAR(1560.7, 1925 - milli(X10, bq27x10_dcmp(&coeffs, coeffs.design,
							   KELVIN_QUARTERS(20), 500)), 0.2);
}

TEST(bq26500_design_capacity)
{
	EXPECT_NEAR(26.04, counts(B2650X, 1000) / 256.0, 0.005);
	EXPECT_NEAR(998, milli(B2650X, 6656), 0.5);
	EXPECT_NEAR(998, milliamps(B2650X, BQ27X10_ILMD, 0x1a), 0.5);
}

TEST(bq26500_currents_and_self_discharge)
{
	EXPECT_NEAR(20.1, milliamps(B2650X, BQ27X10_ISLC, 0x43), 0.001);
	EXPECT_NEAR(36, microvolts(B2650X, BQ27X10_DMF, 0x6c), 0.001);
	EXPECT_NEAR(0.195, percent_a_day(B2650X, 0x6c), 0.0005);
	EXPECT_NEAR(96, milliamps(B2650X, BQ27X10_TAPER, 0x0a), 0.001);
}

/* Fixed: 6.25 % of the current above C/4, and 0.6836 % a degree below 12 degC. */
TEST(bq26500_pack_configuration)
{
	const struct bq27x10_image eeprom = {
		.byte = { [BQ27X10_BYTE_ILMD] = 100, [BQ27X10_BYTE_PKCFG] = 0x43 }
	};
	const struct bq27x10_image used = bq27x10_image_in_use(B2650X, &eeprom);
	const struct bq27x10_coeffs coeffs = bq27x10_unpack(B2650X, &used);

	EXPECT_EQ(0, field(B2650X, BQ27X10_GPIEN, 0x43));
	EXPECT_EQ(4064, bq27x10_taper_voltage_mv(B2650X, &eeprom));
	EXPECT_EQ(1000, bq27x10_rate_term(&coeffs, 25600 / 4 + 16000, 25600));
	EXPECT_NEAR(0.006836 * 25600, bq27x10_cold_term(&coeffs, KELVIN_QUARTERS(11)), 0.5);
}

TEST(bq26500_rate_compensation)
{
	const struct bq27x10_image image = image_of(B2650X, BQ27X10_DCGN, 0x46);
	const struct bq27x10_coeffs coeffs = bq27x10_unpack(B2650X, &image);

	EXPECT_EQ(17, coeffs.dcgn);
	EXPECT_NEAR(23.6, milli(B2650X, bq27x10_rate_term(&coeffs, counts(B2650X, 600),
							  counts(B2650X, 976))), 0.15);
}

TEST(bq26500_cold_compensation)
{
	struct bq27x10_image image = image_of(B2650X, BQ27X10_TCGN, 0xaa);
	struct bq27x10_coeffs coeffs;

	image.byte[BQ27X10_BYTE_ILMD] = 0x1a;
	coeffs = bq27x10_unpack(B2650X, &image);

	EXPECT_EQ(10, coeffs.toff_c);
	EXPECT_NEAR(48.7, milli(B2650X, bq27x10_cold_term(&coeffs, KELVIN_QUARTERS(5))), 0.1);
}

TEST_HARNESS_MAIN
