// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Neither bus has a check value, so junk shows only by what it says. A rule
 * here that is wrong makes a good battery vanish: each must hold in every
 * state of a real gauge, however it rounds and whatever its coefficients.
 */

#include "equations.h"
#include "sanity.h"

/* Far outside the rated -20 to 70 degC, but inside what a lost byte gives. */
#define BQ27X10_MIN_TEMP	BQ27X10_TEMP_OF_C(-60)
#define BQ27X10_MAX_TEMP	BQ27X10_TEMP_OF_C(150)

#define BQ27X10_MAX_VOLT_MV	5000
/* The chip stops at 2.0 to 2.6 V. */
#define BQ27X10_MIN_SUPPLY_MV	1800
#define BQ27X10_MIN_VOLT_MV	256

/* The older chips' cold term starts at 15 degC at most, with 15/1024 a degree. */
#define BQ27X10_MAX_TOFF	BQ27X10_TEMP_OF_C(15)
#define BQ27X10_MAX_TCGN	15

/* At least 1.5 %: no rounding makes that 0. */
static bool bq27x10_some(u32 charge, u16 lmd)
{
	return 200 * (u64)charge >= 3 * lmd;
}

u8 bq27x10_capacity(const struct bq27x10_chip *chip, const struct bq27x10_regs *regs)
{
	if (bq27x10_has(chip, BQ27X10_CSOC))
		return regs->val[BQ27X10_CSOC];

	return bq27x10_percent(regs->val[BQ27X10_CAC], regs->val[BQ27X10_LMD]);
}

static bool bq27x10_false_zero_nac(const struct bq27x10_chip *chip, const u16 *val)
{
	const u16 lmd = val[BQ27X10_LMD];

	if (!val[BQ27X10_RSOC] && bq27x10_some(val[BQ27X10_NAC], lmd))
		return true;
	if (val[BQ27X10_NAC])
		return false;
	if (val[BQ27X10_RSOC] > 1)
		return true;

	/* CACD may be waiting for EDV1 at LMD / 16. */
	if (bq27x10_has(chip, BQ27X10_CACD))
		return bq27x10_some(bq27x10_less(val[BQ27X10_CACD], lmd / 16), lmd);

	return bq27x10_some(val[BQ27X10_CAC], lmd);
}

/* A heavy or cold load can take CAC to 0, and hold it there, with any NAC. */
static bool bq27x10_false_zero_cac(const struct bq27x10_chip *chip, const u16 *val, u16 design)
{
	const u16 lmd = val[BQ27X10_LMD];
	u32 chill, cold;

	if (bq27x10_has(chip, BQ27X10_CSOC) && !val[BQ27X10_CSOC] &&
	    bq27x10_some(val[BQ27X10_CAC], lmd))
		return true;
	if (bq27x10_percent(val[BQ27X10_CAC], lmd))
		return false;
	if (val[BQ27X10_CSOC] > 1)
		return true;

	/* The time may lag behind the cuts at EDV1 and EDVF, or behind a reset. */
	if (val[BQ27X10_FLAGS] & BQ27X10_FLAG_EDV || !bq27x10_some(val[BQ27X10_NAC], lmd))
		return false;
	if (val[BQ27X10_TTE] != BQ27X10_NO_TIME &&
	    bq27x10_some((u32)val[BQ27X10_TTE] * val[BQ27X10_AI] / 60, lmd))
		return true;

	if (!bq27x10_has(chip, BQ27X10_CACD))
		return val[BQ27X10_FLAGS] & BQ27X10_FLAG_CHGS;

	/* The most that cold can take, if the gauge rounds to the degree below. */
	chill = bq27x10_less(BQ27X10_MAX_TOFF, val[BQ27X10_TEMP] & ~3);
	cold = chill * BQ27X10_MAX_TCGN * (design > lmd ? design : lmd) / 4096;

	return bq27x10_some(bq27x10_less(val[BQ27X10_CACD], cold + 1), lmd);
}

static bool bq27x10_false_zero_fcac(const struct bq27x10_chip *chip, const u16 *val)
{
	if (!bq27x10_has(chip, BQ27X10_FCAC) || val[BQ27X10_FCAC] ||
	    val[BQ27X10_FLAGS] & BQ27X10_FLAG_EDVF)
		return false;

	return !val[BQ27X10_AI] || bq27x10_some(val[BQ27X10_CAC], val[BQ27X10_LMD]);
}

const char *bq27x10_impossible(const struct bq27x10_chip *chip, const struct bq27x10_regs *regs,
			       u16 design, bool own_supply)
{
	const u16 *const val = regs->val;
	const u16 lmd = val[BQ27X10_LMD];
	const u16 min_mv = own_supply || bq27x10_flag(regs, BQ27X10_FLAG_EDVF) ?
			   BQ27X10_MIN_VOLT_MV : BQ27X10_MIN_SUPPLY_MV;

	if (val[BQ27X10_TEMP] < BQ27X10_MIN_TEMP || val[BQ27X10_TEMP] > BQ27X10_MAX_TEMP)
		return "temperature out of range";
	if (val[BQ27X10_VOLT] < min_mv || val[BQ27X10_VOLT] > BQ27X10_MAX_VOLT_MV)
		return "voltage out of range";
	if (!lmd)
		return "LMD is 0";
	if (val[BQ27X10_NAC] > lmd)
		return "NAC is above LMD";

	/* CACT can pass LMD a little, when a cell warms after EDV1. */
	if (val[BQ27X10_RSOC] > 100 || val[BQ27X10_CSOC] > 100 ||
	    val[BQ27X10_CAC] > lmd + lmd / 2 || val[BQ27X10_FCAC] > lmd + lmd / 2)
		return "more than 100 %";

	if (bq27x10_false_zero_nac(chip, val) || bq27x10_false_zero_cac(chip, val, design) ||
	    bq27x10_false_zero_fcac(chip, val))
		return "a zero that the other registers contradict";

	return NULL;
}

/* States that shut a product down, or that set off a restore. */
static u8 bq27x10_alarms(const struct bq27x10_chip *chip, const struct bq27x10_regs *regs)
{
	const u16 *const val = regs->val;
	const u8 capacity = bq27x10_capacity(chip, regs);
	const u8 expected = bq27x10_percent(val[BQ27X10_CAC], val[BQ27X10_LMD]);

	return (!capacity ? BIT(0) : 0) |
	       (!val[BQ27X10_NAC] ? BIT(1) : 0) |
	       (bq27x10_flag(regs, BQ27X10_FLAG_EDVF) ? BIT(2) : 0) |
	       (val[BQ27X10_MODE] & BQ27X10_MODE_INIT ? BIT(3) : 0) |
	       (capacity > expected + 2 || expected > capacity + 2 ? BIT(4) : 0);
}

bool bq27x10_surprising(const struct bq27x10_chip *chip, const struct bq27x10_regs *before,
			const struct bq27x10_regs *now)
{
	/* These two are what a restore would write back. */
	if (now->val[BQ27X10_LMD] != before->val[BQ27X10_LMD] ||
	    now->val[BQ27X10_CYCT] < before->val[BQ27X10_CYCT] ||
	    now->val[BQ27X10_CYCT] > before->val[BQ27X10_CYCT] + 1)
		return true;

	return bq27x10_alarms(chip, now) & ~bq27x10_alarms(chip, before);
}
