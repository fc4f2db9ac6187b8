// SPDX-License-Identifier: GPL-2.0-or-later
/* The fixed-point equations against TI's, written out in floating point from the raw bytes. */

#include "pure.h"

#define STATES	1000000

struct state {
	struct bq27x10_image image;
	struct bq27x10_regs regs;
};

/* Half are any register values at all; half are near where a gauge works. */
static struct state draw_state(void)
{
	struct state state = { .image = draw_image() };
	u16 *const val = state.regs.val;
	const bool wild = random() % 2;

	val[BQ27X10_FLAGS] = random() % 8 ? 0 : BQ27X10_FLAG_CHGS;
	val[BQ27X10_NAC] = draw(65535);
	val[BQ27X10_LMD] = draw(65535);
	val[BQ27X10_AI] = draw(wild ? 65535 : 28000);
	val[BQ27X10_CYCT] = draw(wild ? 65535 : 1000);
	val[BQ27X10_TEMP] = wild ? draw(65535) : KELVIN_QUARTERS(-30) + draw(4 * 60);

	return state;
}

static double load(const u16 *val)
{
	return val[BQ27X10_FLAGS] & BQ27X10_FLAG_CHGS ? 0 : val[BQ27X10_AI];
}

static double degrees_below(double toff_c, const u16 *val)
{
	return fmax(0, toff_c + 273 - val[BQ27X10_TEMP] / 4.0);
}

static double time_min(double charge, const u16 *val)
{
	return load(val) ? fmin(65535, 60 * charge / load(val)) : 65535;
}

static struct bq27x10_regs derive(const struct bq27x10_chip *chip, const struct state *state)
{
	const struct bq27x10_coeffs coeffs = bq27x10_unpack(chip, &state->image);
	struct bq27x10_regs regs = state->regs;

	bq27x10_derive(chip, &coeffs, &regs);

	return regs;
}

static void note(double *worst, double exact, double fixed)
{
	*worst = fmax(*worst, fabs(exact - fixed));
}

TEST(x10_within_one_count)
{
	double factors = 0, charge = 0, cedv_mv = 0, tte_min = 0;
	unsigned int compensated = 0;

	srandom(1);
	for (unsigned int i = 0; i < STATES; i++) {
		const struct state state = draw_state();
		const struct bq27x10_coeffs coeffs = bq27x10_unpack(X10, &state.image);
		const struct bq27x10_regs got = derive(X10, &state);
		const u8 *const byte = state.image.byte;
		const u16 *const val = state.regs.val;
		const double dc = byte[0] * 256, dcgn = byte[8] >> 3, tcgn = byte[9] >> 3;
		const double dt = degrees_below(2 * (byte[9] & 7), val);
		const double tcmp = 1 + tcgn / 32 * dt;
		const double acmp = 1 + tcgn / 32 * (val[BQ27X10_CYCT] / 16.0) * (byte[7] >> 6);
		const double dcmp = fmax(0, load(val) * dcgn / 256 * acmp * tcmp -
					    (byte[8] & 7) / 8.0 * dc * dcgn / 256);
		const double drop_mv = !dc ? 0 : 8.0 * (byte[7] & 63) * load(val) / dc *
						 (1 + dt * (byte[3] & 15) / 128);

		note(&factors, tcmp, bq27x10_tcmp(&coeffs, val[BQ27X10_TEMP]) / 128.0);
		note(&factors, acmp, bq27x10_acmp(&coeffs, val[BQ27X10_CYCT]) / 512.0);
		note(&charge, fmax(0, val[BQ27X10_NAC] - dcmp), got.val[BQ27X10_CAC]);
		note(&charge, fmax(0, val[BQ27X10_LMD] - dcmp), got.val[BQ27X10_FCAC]);
		note(&cedv_mv, fmax(0, (byte[2] + 256) * 8 - drop_mv), got.val[BQ27X10_CEDV]);
		note(&tte_min, time_min(got.val[BQ27X10_CAC], val), got.val[BQ27X10_TTE]);
		compensated += dcmp > 0 && dcmp < val[BQ27X10_NAC];
	}

	TH_LOG("worst: %.3f counts, %.3f mV, %.3f min", charge, cedv_mv, tte_min);
	EXPECT_NEAR(0, factors, 0);
	EXPECT_NEAR(0, charge, 0.5001);
	EXPECT_NEAR(0, cedv_mv, 0.5001);
	EXPECT_TRUE(tte_min < 1);
	/* Saturated states agree too easily. */
	EXPECT_GT(compensated, STATES / 8);
}

TEST(older_chips_within_one_count)
{
	static const double threshold[] = { 0, 1 / 2.0, 1 / 4.0, 1 / 8.0 };
	double cacd_off = 0, cact_off = 0;

	srandom(2);
	for (unsigned int i = 0; i < STATES; i++) {
		const struct state state = draw_state();
		const struct bq27x10_regs got = derive(i % 2 ? X00 : B2650X, &state);
		const u8 *const byte = state.image.byte;
		const u16 *const val = state.regs.val;
		const double excess = load(val) - threshold[byte[8] & 3] * val[BQ27X10_LMD];
		const double dcmp = fmax(0, (byte[8] >> 2) * excess / 256);
		const double cacd = fmax(0, val[BQ27X10_NAC] - dcmp);
		const double tcmp = (byte[9] >> 4) * byte[0] * degrees_below(byte[9] & 15, val) / 4;

		note(&cacd_off, cacd, got.val[BQ27X10_CACD]);
		note(&cact_off, fmax(0, cacd - tcmp), got.val[BQ27X10_CAC]);
	}

	TH_LOG("worst: CACD %.3f, CACT %.3f counts", cacd_off, cact_off);
	EXPECT_NEAR(0, cacd_off, 0.5);
	EXPECT_NEAR(0, cact_off, 1);
}

TEST(largest_product_saturates)
{
	struct state state = { .regs.val = {
		[BQ27X10_NAC] = 65535, [BQ27X10_LMD] = 65535,
		[BQ27X10_AI] = 65535, [BQ27X10_CYCT] = 65535,
	} };

	memset(&state.image, 0xff, sizeof(state.image));
	state.image.byte[BQ27X10_BYTE_ILMD] = 1;

	EXPECT_EQ(0, derive(X10, &state).val[BQ27X10_FCAC]);
	EXPECT_EQ(0, derive(X10, &state).val[BQ27X10_CEDV]);
	EXPECT_EQ(65535 - 14112 - 1080, derive(X00, &state).val[BQ27X10_CAC]);
}

TEST(units_round_once)
{
	double worst = 0;

	srandom(3);
	for (unsigned int i = 0; i < STATES / 10; i++) {
		const u32 sense_uohm = 100 + draw(i % 2 ? 100000 : 99999900);
		const u16 count = draw(65535);

		note(&worst, count * 3.57e6 / sense_uohm,
		     bq27x10_counts_to_micro(X10, count, sense_uohm));
		note(&worst, count * 3e6 / sense_uohm,
		     bq27x10_counts_to_micro(B2650X, count, sense_uohm));
	}

	EXPECT_NEAR(0, worst, 0.5001);
	EXPECT_EQ(354144, bq27x10_counts_to_micro(X10, 1984, 20000));
	EXPECT_EQ(288218, bq27x10_counts_to_micro(X10, 2422, 30000));
}

TEST(percent_is_rounded_as_on_a_real_bq27200)
{
	EXPECT_EQ(18, bq27x10_percent(2060, 11520));
	EXPECT_EQ(0, bq27x10_percent(2060, 0));
	EXPECT_EQ(100, bq27x10_percent(65535, 1));
}

TEST(setting_a_field_changes_only_its_bits)
{
	srandom(4);
	for (unsigned int i = 0; i < 20000; i++) {
		const struct bq27x10_chip *chip = &bq27x10_chips[random() % BQ27X10_NUM_CHIPS];
		const enum bq27x10_field field = random() % BQ27X10_NUM_FIELDS;
		const s32 min = bq27x10_field_min(chip, field);
		const s32 max = bq27x10_field_max(chip, field);
		const s32 value = min + draw(max - min);
		const struct bq27x10_image before = draw_image();
		struct bq27x10_image after = before;

		ASSERT_FALSE(bq27x10_field_set(chip, &after, field, min - 1));
		ASSERT_FALSE(bq27x10_field_set(chip, &after, field, max + 1));
		ASSERT_EQ(0, memcmp(&before, &after, sizeof(after)));
		ASSERT_TRUE(bq27x10_field_set(chip, &after, field, value));

		for (unsigned int other = 0; other < BQ27X10_NUM_FIELDS; other++)
			ASSERT_EQ(other == field ? value : bq27x10_field_get(chip, &before, other),
				  bq27x10_field_get(chip, &after, other));
	}
}

TEST_HARNESS_MAIN
