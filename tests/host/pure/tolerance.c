// SPDX-License-Identifier: GPL-2.0-or-later
/* The cross-check's tolerance: no wider than promised, and no narrower. */

#include "drivers/power/supply/bq27x10/pure/tolerance.h"
#include "pure.h"

/* 0.5 % of a design capacity of 10240. */
#define SLACK	51

static enum bq27x10_verdict verdict(struct bq27x10_regs regs)
{
	const struct bq27x10_coeffs coeffs = note_coeffs();

	return bq27x10_match(X10, &coeffs, &regs);
}

/* TI's fixed values: 1/16 of the load above LMD / 4, and 7/1024 a degree below 12 degC. */
static enum bq27x10_verdict older_verdict(const struct bq27x10_chip *chip, u8 flags, u16 cacd,
					  u16 cact)
{
	const struct bq27x10_image image = { { 40, 0x77, 0xa3, 0, 0, 0, 0, 0, 0x42, 0x7c } };
	const struct bq27x10_coeffs coeffs = bq27x10_unpack(chip, &image);
	const u16 ai = bq27x10_has(chip, BQ27X10_AI) ? 10240 : 0;
	const struct bq27x10_regs regs = { .val = {
		[BQ27X10_FLAGS] = flags, [BQ27X10_TEMP] = KELVIN_QUARTERS(2), [BQ27X10_AI] = ai,
		[BQ27X10_NAC] = 6000, [BQ27X10_LMD] = 10240, [BQ27X10_CACD] = cacd,
		[BQ27X10_CAC] = cact, [BQ27X10_TTE] = ai ? 60 * cact / ai : 0,
	} };

	return bq27x10_match(chip, &coeffs, &regs);
}

/* Exactly, DCMP is 1417.5 and CEDV 3079.25. */
TEST(edges_of_the_tolerance)
{
	const struct bq27x10_regs regs = cold_cell();

	EXPECT_EQ(BQ27X10_AGREE, verdict(regs));
	EXPECT_EQ(BQ27X10_AGREE, verdict(with(regs, BQ27X10_FCAC, 9366 + SLACK)));
	EXPECT_EQ(BQ27X10_AGREE, verdict(with(regs, BQ27X10_FCAC, 9367 - SLACK)));
	EXPECT_EQ(BQ27X10_DISAGREE, verdict(with(regs, BQ27X10_FCAC, 9368 + SLACK)));
	EXPECT_EQ(BQ27X10_DISAGREE, verdict(with(regs, BQ27X10_FCAC, 9365 - SLACK)));
	EXPECT_EQ(BQ27X10_AGREE, verdict(with(regs, BQ27X10_CEDV, 3087)));
	EXPECT_EQ(BQ27X10_DISAGREE, verdict(with(regs, BQ27X10_CEDV, 3088)));
	EXPECT_EQ(BQ27X10_DISAGREE, verdict(with(regs, BQ27X10_CEDV, 3070)));
	EXPECT_EQ(BQ27X10_DISAGREE, verdict(with(regs, BQ27X10_TTE, 13)));
}

TEST(the_equation_is_only_an_upper_bound_of_cac)
{
	EXPECT_EQ(BQ27X10_AGREE,
		  verdict(with(with(cold_cell(), BQ27X10_CAC, 200), BQ27X10_TTE, 1)));
	EXPECT_EQ(BQ27X10_DISAGREE, verdict(with(cold_cell(), BQ27X10_CAC, 825 + SLACK)));
}

/* A degree is 56.25 counts and 13.1 mV here, more than the slack. */
TEST(either_whole_degree_will_do)
{
	const struct bq27x10_regs regs = with(cold_cell(), BQ27X10_TEMP, KELVIN_QUARTERS(-10) + 3);

	EXPECT_EQ(BQ27X10_AGREE, verdict(with(regs, BQ27X10_FCAC, 9367 - SLACK)));
	EXPECT_EQ(BQ27X10_AGREE, verdict(with(regs, BQ27X10_FCAC, 9422 + SLACK)));
	EXPECT_EQ(BQ27X10_AGREE, verdict(with(regs, BQ27X10_CEDV, 3092 + 8)));
	EXPECT_EQ(BQ27X10_DISAGREE, verdict(with(regs, BQ27X10_FCAC, 9424 + SLACK)));
}

/* 15 cycles count as none, or add 1597.5 * (5 / 32) * (15 / 16) = 234 counts. */
TEST(cycles_may_be_whole_sixteens_or_not)
{
	const struct bq27x10_regs regs = with(cold_cell(), BQ27X10_CYCT, 15);
	const struct bq27x10_regs fraction = with(regs, BQ27X10_FCAC, 9367 - 234);
	const struct bq27x10_regs beyond = with(regs, BQ27X10_FCAC, 9365 - 234 - SLACK);
	struct bq27x10_coeffs coeffs = note_coeffs();

	coeffs.gaf = 1;
	EXPECT_EQ(BQ27X10_AGREE, bq27x10_match(X10, &coeffs, &regs));
	EXPECT_EQ(BQ27X10_AGREE, bq27x10_match(X10, &coeffs, &fraction));
	EXPECT_EQ(BQ27X10_DISAGREE, bq27x10_match(X10, &coeffs, &beyond));
}

TEST(nothing_is_taken_off_on_charge)
{
	const struct bq27x10_regs regs = with(cold_cell(), BQ27X10_FLAGS, BQ27X10_FLAG_CHGS);

	EXPECT_EQ(BQ27X10_DISAGREE, verdict(regs));
	EXPECT_EQ(BQ27X10_AGREE, verdict(with(with(regs, BQ27X10_CAC, 2241), BQ27X10_FCAC, 10784)));
}

/* The rate term is 480 here, and the cold term 700. */
TEST(hidden_state_gives_unknown)
{
	const u8 unlearned = BQ27X10_FLAG_CI, from_full = BQ27X10_FLAG_VDQ;

	EXPECT_EQ(BQ27X10_AGREE, older_verdict(X00, 0, 5520, 4820));
	EXPECT_EQ(BQ27X10_UNKNOWN, older_verdict(X00, 0, 5900, 5200));
	EXPECT_EQ(BQ27X10_DISAGREE, older_verdict(X00, unlearned, 5900, 5200));
	EXPECT_EQ(BQ27X10_UNKNOWN, older_verdict(X00, 0, 5520, 5300));
	EXPECT_EQ(BQ27X10_DISAGREE, older_verdict(X00, from_full, 5520, 5300));
	EXPECT_EQ(BQ27X10_DISAGREE, older_verdict(X00, 0, 5520, 4000));
	EXPECT_EQ(BQ27X10_UNKNOWN, older_verdict(B2650X, from_full, 5520, 4820));
	EXPECT_EQ(BQ27X10_DISAGREE, older_verdict(B2650X, from_full, 6500, 5800));
}

TEST_HARNESS_MAIN
