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

static u32 pace_s(u16 volt_mv, u16 load, u16 cac, u8 flags)
{
	const struct bq27x10_coeffs coeffs = note_coeffs();
	const struct bq27x10_regs regs = { .val = {
		[BQ27X10_VOLT] = volt_mv, [BQ27X10_CAC] = cac, [BQ27X10_CEDV] = 3368,
		[BQ27X10_FLAGS] = flags,
	} };

	return bq27x10_pace_s(X10, &coeffs, &regs, load);
}

TEST(polls_are_slow_when_idle_or_far_from_empty)
{
	EXPECT_GE(pace_s(3900, 10240, 8000, 0), 60);
	EXPECT_GE(pace_s(3370, 0, 700, 0), 60);
	EXPECT_GE(pace_s(2990, 10240, 0, BQ27X10_FLAG_EDV), 60);
}

TEST(polls_quicken_by_voltage_or_by_count)
{
	EXPECT_LT(pace_s(3370, 10240, 8000, 0), 10);
	EXPECT_LT(pace_s(3900, 10240, 50, 0), 10);
	EXPECT_LT(pace_s(3020, 10240, 600, BQ27X10_FLAG_EDV1), 10);
	EXPECT_GE(pace_s(3000, 65535, 0, 0), 3);
}

TEST_HARNESS_MAIN
