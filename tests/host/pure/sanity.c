// SPDX-License-Identifier: GPL-2.0-or-later
/* Junk is refused, and nothing that a gauge can really show. */

#include "drivers/power/supply/bq27x10/pure/sanity.h"
#include "pure.h"

static bool refused(const struct bq27x10_chip *chip, struct bq27x10_regs regs)
{
	return bq27x10_impossible(chip, &regs, 10240, false);
}

TEST(real_readouts_pass)
{
	EXPECT_FALSE(refused(X10, cold_cell()));
	EXPECT_FALSE(refused(X00, real_bq27200()));
}

TEST(a_reset_gauge_and_an_empty_one_pass)
{
	const struct bq27x10_regs reset = { .val = {
		[BQ27X10_TEMP] = 1192, [BQ27X10_VOLT] = 3633, [BQ27X10_FLAGS] = BQ27X10_FLAG_CI,
		[BQ27X10_LMD] = 10240, [BQ27X10_FCAC] = 10240, [BQ27X10_TTE] = 65535,
	} };

	EXPECT_FALSE(refused(X10, reset));
	EXPECT_FALSE(refused(X10, with(with(reset, BQ27X10_FLAGS, BQ27X10_FLAG_EDV),
				       BQ27X10_FCAC, 0)));
}

TEST(values_out_of_range_are_refused)
{
	static const struct {
		enum bq27x10_value value;
		u16 count;
	} junk[] = {
		{ BQ27X10_TEMP, 0 }, { BQ27X10_TEMP, 0x001c }, { BQ27X10_TEMP, 0xff1c },
		{ BQ27X10_VOLT, 0 }, { BQ27X10_VOLT, 0x00b2 }, { BQ27X10_VOLT, 5001 },
		{ BQ27X10_LMD, 0 }, { BQ27X10_NAC, 10785 }, { BQ27X10_CAC, 0xffff },
		{ BQ27X10_FCAC, 0xffff }, { BQ27X10_RSOC, 101 }, { BQ27X10_CSOC, 101 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(junk); i++) {
		EXPECT_TRUE(refused(X10, with(cold_cell(), junk[i].value, junk[i].count)))
			TH_LOG("row %zu", i);
	}
}

TEST(any_lone_zero_is_refused)
{
	static const enum bq27x10_value charges[] = {
		BQ27X10_NAC, BQ27X10_RSOC, BQ27X10_CAC, BQ27X10_CSOC,
	};

	for (size_t i = 0; i < ARRAY_SIZE(charges); i++) {
		EXPECT_TRUE(refused(X10, with(cold_cell(), charges[i], 0)));
		EXPECT_TRUE(refused(X00, with(real_bq27200(), charges[i], 0)));
	}
	EXPECT_TRUE(refused(X10, with(cold_cell(), BQ27X10_FCAC, 0)));
	EXPECT_TRUE(refused(X00, with(with(real_bq27200(), BQ27X10_CAC, 12), BQ27X10_CSOC, 0)));
	EXPECT_TRUE(refused(X10, with(with(cold_cell(), BQ27X10_CAC, 0), BQ27X10_CSOC, 0)));
}

TEST(a_low_voltage_passes_only_with_a_supply_of_its_own)
{
	const struct bq27x10_regs regs = with(real_bq27200(), BQ27X10_VOLT, 1300);

	EXPECT_TRUE(refused(X00, regs));
	EXPECT_EQ(NULL, bq27x10_impossible(X00, &regs, 10240, true));
}

/* With any coefficients, percentages cut or rounded, and CAC held low by an earlier load. */
TEST(no_state_of_a_gauge_is_refused)
{
	srandom(5);
	for (unsigned int i = 0; i < 300000; i++) {
		const struct bq27x10_chip *chip = &bq27x10_chips[i % BQ27X10_NUM_CHIPS];
		const struct bq27x10_image image = draw_image();
		const struct bq27x10_coeffs coeffs = bq27x10_unpack(chip, &image);
		const bool charging = random() % 4 == 0;
		struct bq27x10_regs regs = { };
		u16 *const val = regs.val;

		if (!coeffs.design)
			continue;

		val[BQ27X10_FLAGS] = charging ? BQ27X10_FLAG_CHGS : 0;
		val[BQ27X10_TEMP] = KELVIN_QUARTERS(-40) + draw(4 * 125);
		val[BQ27X10_VOLT] = 2000 + draw(2500);
		/* From a worn-out cell, or a tuning for a far larger one, to an underrated one. */
		val[BQ27X10_LMD] = fmin(65535, coeffs.design / 4 + draw(coeffs.design));
		val[BQ27X10_NAC] = draw(val[BQ27X10_LMD]);
		val[BQ27X10_AI] = draw(28000);
		val[BQ27X10_CYCT] = draw(2000);
		bq27x10_derive(chip, &coeffs, &regs);

		if (!charging && bq27x10_has(chip, BQ27X10_FCAC) && random() % 2) {
			val[BQ27X10_CAC] = draw(val[BQ27X10_CAC]);
			val[BQ27X10_TTE] = bq27x10_tte_min(val[BQ27X10_CAC], val[BQ27X10_AI]);
			val[BQ27X10_CSOC] = 100 * val[BQ27X10_CAC] / val[BQ27X10_LMD];
			val[BQ27X10_RSOC] = 100 * val[BQ27X10_NAC] / val[BQ27X10_LMD];
		}
		if (!bq27x10_has(chip, BQ27X10_AI))
			val[BQ27X10_AI] = 0;

		ASSERT_EQ(NULL, bq27x10_impossible(chip, &regs, coeffs.design, false))
			TH_LOG("state %u, of a %s", i, chip->name);
	}
}

TEST(grave_steps_are_read_twice)
{
	const struct bq27x10_regs before = with(cold_cell(), BQ27X10_CYCT, 7);
	const struct {
		enum bq27x10_value value;
		u16 count;
		bool surprising;
	} steps[] = {
		{ BQ27X10_VOLT, 3100, false }, { BQ27X10_CSOC, 7, false },
		{ BQ27X10_CYCT, 8, false }, { BQ27X10_FLAGS, BQ27X10_FLAG_EDV1, false },
		{ BQ27X10_CSOC, 0, true }, { BQ27X10_CSOC, 2, true }, { BQ27X10_NAC, 0, true },
		{ BQ27X10_FLAGS, BQ27X10_FLAG_EDVF, true },
		{ BQ27X10_MODE, BQ27X10_MODE_INIT, true },
		{ BQ27X10_LMD, 10240, true }, { BQ27X10_CYCT, 0, true }, { BQ27X10_CYCT, 9, true },
	};

	for (size_t i = 0; i < ARRAY_SIZE(steps); i++) {
		const struct bq27x10_regs now = with(before, steps[i].value, steps[i].count);

		EXPECT_EQ(steps[i].surprising, bq27x10_surprising(X10, &before, &now))
			TH_LOG("row %zu", i);
		EXPECT_FALSE(bq27x10_surprising(X10, &now, &now));
	}
}

TEST_HARNESS_MAIN
