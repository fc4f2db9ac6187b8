// SPDX-License-Identifier: GPL-2.0-or-later
/* The charge that is guessed from a voltage, and how soon the next poll comes. */

#include "drivers/power/supply/bq27x10/pure/estimate.h"
#include "drivers/power/supply/bq27x10/pure/pace.h"
#include "pure.h"

/* Straight lines, so that the right answer can be worked out by hand. */
static const struct bq27x10_ocv_point warm[] = { { 4200, 100 }, { 3200, 0 } };
static const struct bq27x10_ocv_point cold[] = { { 4200, 80 }, { 3400, 0 } };
static const struct bq27x10_ocv_table tables[] = { { 0, 2, cold }, { 25, 2, warm } };
static const struct bq27x10_cell described = { tables, 2, 20 };
static const struct bq27x10_cell unknown;

static struct bq27x10_regs cell_at(u16 volt_mv, int ai, int temp_c)
{
	return (struct bq27x10_regs) { .val = {
		[BQ27X10_VOLT] = volt_mv, [BQ27X10_AI] = abs(ai), [BQ27X10_LMD] = 10000,
		[BQ27X10_FLAGS] = ai > 0 ? BQ27X10_FLAG_CHGS : 0,
		[BQ27X10_TEMP] = KELVIN_QUARTERS(temp_c),
	} };
}

static u16 guess(const struct bq27x10_cell *cell, struct bq27x10_regs regs)
{
	const struct bq27x10_coeffs coeffs = note_coeffs();

	return bq27x10_estimate_nac(X10, cell, &coeffs, &regs);
}

TEST(the_nearest_table_is_interpolated)
{
	EXPECT_EQ(5500, guess(&described, cell_at(3750, 0, 20)));
	EXPECT_EQ(3500, guess(&described, cell_at(3750, 0, 5)));
	EXPECT_EQ(10000, guess(&described, cell_at(4300, 0, 20)));
}

/* 5000 counts cost 100 mV, which is 10 %. */
TEST(the_load_is_allowed_for)
{
	EXPECT_EQ(6500, guess(&described, cell_at(3750, -5000, 20)));
}

TEST(it_errs_low_on_charge)
{
	const u16 nac = guess(&described, cell_at(3750, 5000, 20));

	EXPECT_LT(nac, 4500);
	EXPECT_GT(nac, 3500);
}

TEST(an_empty_cell_stays_empty)
{
	EXPECT_EQ(0, guess(&unknown, cell_at(3000, -20000, -10)));
	EXPECT_EQ(0, guess(&unknown, cell_at(3200, 0, 20)));
	EXPECT_EQ(0, guess(&unknown, with(cell_at(3700, 0, 20), BQ27X10_FLAGS, BQ27X10_FLAG_EDVF)));
}

/* The voltage of the field report, and upower's critical level of 5 %. */
TEST(a_cell_with_charge_is_not_critical)
{
	EXPECT_GT(guess(&unknown, cell_at(3633, 0, 20)), 500);
	EXPECT_GT(guess(&unknown, cell_at(3790, 0, 20)), 3000);
}

TEST(a_seed_is_in_range_and_outlasts_compensation)
{
	const struct bq27x10_coeffs coeffs = note_coeffs();

	srandom(6);
	for (unsigned int i = 0; i < 100000; i++) {
		struct bq27x10_regs regs = cell_at(2500 + draw(2000), (int)draw(40000) - 25000,
						   (int)draw(80) - 20);
		const u16 nac = guess(&unknown, regs);

		ASSERT_LE(nac, 10000);
		regs.val[BQ27X10_NAC] = nac;
		bq27x10_estimate_rest(X10, &coeffs, &regs);
		ASSERT_EQ(nac > 0, regs.val[BQ27X10_CSOC] > 0);
	}
}

/* TI's pack at 20 degC: EDV1 is 3608 mV at rest, 3368 at 1C and 3128 at 2C. */
static u32 flags_pace_s(u16 volt_mv, int ai, u8 flags)
{
	const struct bq27x10_coeffs coeffs = note_coeffs();
	struct bq27x10_regs regs = cell_at(volt_mv, ai, 20);

	regs.val[BQ27X10_FLAGS] |= flags;
	return bq27x10_flags_pace_s(X10, &unknown, &coeffs, &regs);
}

TEST(polls_are_slow_far_from_empty)
{
	EXPECT_GE(flags_pace_s(4000, 0, 0), 360);
	EXPECT_GE(flags_pace_s(3900, -10240, 0), 360);
	EXPECT_GE(flags_pace_s(2990, -10240, BQ27X10_FLAG_EDV), 60);
}

TEST(polls_are_quick_where_a_step_could_reach_a_threshold)
{
	EXPECT_LT(flags_pace_s(3370, -10240, 0), 5);
	EXPECT_LT(flags_pace_s(3460, -10240, 0), 9);
	EXPECT_LT(flags_pace_s(3750, 0, 0), 9);
	EXPECT_LT(flags_pace_s(4000, 10240, 0), 9);
	EXPECT_LT(flags_pace_s(3650, 0, BQ27X10_FLAG_EDV1), 9);
	EXPECT_LT(flags_pace_s(3020, -10240, BQ27X10_FLAG_EDV1), 5);
	EXPECT_GE(flags_pace_s(3000, -65535, 0), 3);
}

/* 1000 counts last six minutes under a load of 10000. */
TEST(the_charge_is_read_when_it_has_halved)
{
	const struct bq27x10_regs regs = with(cell_at(3700, -10000, 20), BQ27X10_CAC, 1000);

	EXPECT_EQ(180, bq27x10_charge_pace_s(&regs, 10000));
	EXPECT_EQ(BQ27X10_NO_POLL_S, bq27x10_charge_pace_s(&regs, 0));
}

TEST_HARNESS_MAIN
