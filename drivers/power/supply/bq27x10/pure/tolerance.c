// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * TI does not say how the chips round. So each equation is worked out twice,
 * for the whole degree above and below and for CYCT / 16 whole and as a
 * fraction, and anything between the two results is right.
 */

#include "tolerance.h"
#include "equations.h"

#define BQ27X10_SLACK_MV	8

static u16 bq27x10_slack(const struct bq27x10_coeffs *coeffs)
{
	return coeffs->design / 200;
}

static u16 bq27x10_degree_below(const struct bq27x10_regs *regs)
{
	return regs->val[BQ27X10_TEMP] & ~3;
}

static u16 bq27x10_degree_above(const struct bq27x10_regs *regs)
{
	return bq27x10_at_most((regs->val[BQ27X10_TEMP] + 3) & ~3, 0xffff);
}

static bool bq27x10_between(u32 value, u32 low, u32 high, u32 slack)
{
	return value + slack >= low && value <= high + slack;
}

static bool bq27x10_loaded(const struct bq27x10_regs *regs)
{
	return regs->val[BQ27X10_AI] && !bq27x10_flag(regs, BQ27X10_FLAG_CHGS | BQ27X10_FLAG_NOACT);
}

/* From the gauge's own CAC, since that may be held below the equation's. */
static bool bq27x10_time_agrees(const struct bq27x10_coeffs *coeffs,
				const struct bq27x10_regs *regs)
{
	const u16 cac = regs->val[BQ27X10_CAC];
	const u16 ai = regs->val[BQ27X10_AI];
	const u16 slack = bq27x10_slack(coeffs);

	/* TTE follows AI, so it may lag behind the cuts at EDV1 and EDVF. */
	if (!bq27x10_loaded(regs) || bq27x10_flag(regs, BQ27X10_FLAG_EDV))
		return true;

	return bq27x10_between(regs->val[BQ27X10_TTE],
			       bq27x10_tte_min(bq27x10_less(cac, slack), ai),
			       bq27x10_tte_min(bq27x10_at_most(cac + slack, 0xffff), ai), 1);
}

static bool bq27x10_cedv_agrees(const struct bq27x10_coeffs *coeffs,
				const struct bq27x10_regs *regs)
{
	const u16 ai = regs->val[BQ27X10_AI];
	const u16 low_mv = bq27x10_cedv_mv(coeffs, ai, bq27x10_degree_below(regs));
	const u16 high_mv = bq27x10_cedv_mv(coeffs, ai, bq27x10_degree_above(regs));

	/* It is renewed only under load, and nobody knows what it does below 0. */
	return !bq27x10_loaded(regs) || !low_mv ||
	       bq27x10_between(regs->val[BQ27X10_CEDV], low_mv, high_mv, BQ27X10_SLACK_MV);
}

static bool bq27x10_impedance_agrees(const struct bq27x10_coeffs *coeffs,
				     const struct bq27x10_regs *regs)
{
	const u16 *const val = regs->val;
	const u16 slack = bq27x10_slack(coeffs);
	const u16 nac = val[BQ27X10_NAC];
	const u16 lmd = val[BQ27X10_LMD];
	const u16 cyct = val[BQ27X10_CYCT];
	const u16 ai = val[BQ27X10_AI];
	u16 least, most;

	if (bq27x10_flag(regs, BQ27X10_FLAG_CHGS))
		return bq27x10_between(val[BQ27X10_CAC], nac, nac, slack) &&
		       bq27x10_between(val[BQ27X10_FCAC], lmd, lmd, slack);

	/* Just after NOACT, AI still holds the last of the load. */
	least = bq27x10_dcmp(coeffs, bq27x10_loaded(regs) ? ai : 0, bq27x10_degree_above(regs),
			     cyct & ~15);
	most = bq27x10_dcmp(coeffs, ai, bq27x10_degree_below(regs), cyct);

	/* CAC never rises under load, so the equation is only its upper bound. */
	if (val[BQ27X10_CAC] > bq27x10_less(nac, least) + slack)
		return false;

	/* FCAC may go to 0 with the rest at EDVF. */
	return bq27x10_between(val[BQ27X10_FCAC],
			       bq27x10_flag(regs, BQ27X10_FLAG_EDVF) ? 0 : bq27x10_less(lmd, most),
			       bq27x10_less(lmd, least), slack) &&
	       bq27x10_cedv_agrees(coeffs, regs);
}

static enum bq27x10_verdict bq27x10_compare_rate(const struct bq27x10_chip *chip,
						 const struct bq27x10_coeffs *coeffs,
						 const struct bq27x10_regs *regs)
{
	const u16 *const val = regs->val;
	const u16 slack = bq27x10_slack(coeffs);
	const u16 cacd = val[BQ27X10_CACD];
	const u16 lmd = val[BQ27X10_LMD];
	const u16 nac = val[BQ27X10_NAC];
	const bool waiting = cacd <= lmd / 16 + slack && !bq27x10_flag(regs, BQ27X10_FLAG_EDV);

	if (cacd > nac + slack && !waiting)
		return BQ27X10_DISAGREE;
	if (bq27x10_flag(regs, BQ27X10_FLAG_CHGS) || !coeffs->dcgn)
		return BQ27X10_AGREE;
	if (!bq27x10_has(chip, BQ27X10_AI))
		return BQ27X10_UNKNOWN;

	if (!bq27x10_loaded(regs) || waiting ||
	    cacd <= bq27x10_less(nac, bq27x10_rate_term(coeffs, val[BQ27X10_AI], lmd)) + slack)
		return BQ27X10_AGREE;

	/* Learning leaves a hidden share of the term in LMD; so may any EDV1. */
	if (bq27x10_flag(regs, BQ27X10_FLAG_CI) && val[BQ27X10_CYCL] == val[BQ27X10_CYCT] &&
	    !bq27x10_flag(regs, BQ27X10_FLAG_EDV))
		return BQ27X10_DISAGREE;

	return BQ27X10_UNKNOWN;
}

static enum bq27x10_verdict bq27x10_compare_cold(const struct bq27x10_coeffs *coeffs,
						 const struct bq27x10_regs *regs)
{
	const u16 slack = bq27x10_slack(coeffs);
	const u16 cacd = regs->val[BQ27X10_CACD];
	const u16 cact = regs->val[BQ27X10_CAC];
	const u16 most = bq27x10_cold_term(coeffs, bq27x10_degree_below(regs));
	/* TI does not say whether the term applies on charge. */
	const u16 least = bq27x10_flag(regs, BQ27X10_FLAG_CHGS) ? 0 :
			  bq27x10_cold_term(coeffs, bq27x10_degree_above(regs));

	if ((u32)cact + slack < bq27x10_less(cacd, most))
		return BQ27X10_DISAGREE;
	if (cact <= bq27x10_less(cacd, least) + slack)
		return BQ27X10_AGREE;

	/* From EDV1 until full a hidden amount is added. VDQ shows that it is not. */
	return bq27x10_flag(regs, BQ27X10_FLAG_VDQ) && !bq27x10_flag(regs, BQ27X10_FLAG_EDV) ?
	       BQ27X10_DISAGREE : BQ27X10_UNKNOWN;
}

enum bq27x10_verdict bq27x10_match(const struct bq27x10_chip *chip,
				   const struct bq27x10_coeffs *coeffs,
				   const struct bq27x10_regs *regs)
{
	enum bq27x10_verdict rate, cold;

	if (!bq27x10_time_agrees(coeffs, regs))
		return BQ27X10_DISAGREE;

	if (chip->family->compensation == BQ27X10_IMPEDANCE)
		return bq27x10_impedance_agrees(coeffs, regs) ? BQ27X10_AGREE : BQ27X10_DISAGREE;

	rate = bq27x10_compare_rate(chip, coeffs, regs);
	cold = bq27x10_compare_cold(coeffs, regs);

	return rate > cold ? rate : cold;
}
