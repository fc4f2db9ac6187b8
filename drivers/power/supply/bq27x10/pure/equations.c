// SPDX-License-Identifier: GPL-2.0-or-later
/* TI's compensation equations in fixed point. */

#include "equations.h"

/* Toff - T in quarters of a degree: 0 to 1152. */
static u32 bq27x10_chill(const struct bq27x10_coeffs *coeffs, u16 temp)
{
	return bq27x10_less(BQ27X10_TEMP_OF_C(coeffs->toff_c), temp);
}

/* 1 + TCGN * dT / 32 */
u32 bq27x10_tcmp(const struct bq27x10_coeffs *coeffs, u16 temp)
{
	return BQ27X10_TCMP_ONE + coeffs->tcgn * bq27x10_chill(coeffs, temp);
}

/* 1 + TCGN * (CYCT / 16) * GAF / 32 */
u32 bq27x10_acmp(const struct bq27x10_coeffs *coeffs, u16 cyct)
{
	return BQ27X10_ACMP_ONE + (u32)coeffs->tcgn * cyct * coeffs->gaf;
}

/*
 * (AI * ACMP * TCMP - DC * DCOFF / 8) * DCGN / 256. The factors have at most
 * 16, 23, 16 and 5 bits, so the product fits in 64.
 */
u16 bq27x10_dcmp(const struct bq27x10_coeffs *coeffs, u16 ai, u16 temp, u16 cyct)
{
	const u64 one = BQ27X10_ACMP_ONE * BQ27X10_TCMP_ONE;
	const u64 load = (u64)ai * bq27x10_acmp(coeffs, cyct) * bq27x10_tcmp(coeffs, temp);
	const u64 offset = (u64)coeffs->design * coeffs->dcoff * (one / 8);

	if (load <= offset)
		return 0;

	return bq27x10_at_most(bq27x10_div_round((load - offset) * coeffs->dcgn, one * 256),
			       0xffff);
}

/* EDV1 - 8 mV * DEDV * (AI / DC) * (1 + EDVT * dT / 128) */
u16 bq27x10_cedv_mv(const struct bq27x10_coeffs *coeffs, u16 ai, u16 temp)
{
	const u32 one = 128 * 4;
	const u32 cold = one + coeffs->edvt * bq27x10_chill(coeffs, temp);
	u64 drop_mv;

	if (!coeffs->design)
		return coeffs->edv1_mv;

	drop_mv = bq27x10_div_round((u64)BQ27X10_EDV_STEP_MV * coeffs->dedv * ai * cold,
				    (u64)coeffs->design * one);

	return coeffs->edv1_mv - bq27x10_at_most(drop_mv, coeffs->edv1_mv);
}

/* DCGN * (AI - threshold) / 256, where DCOFF picks 0, LMD/2, LMD/4 or LMD/8. */
u16 bq27x10_rate_term(const struct bq27x10_coeffs *coeffs, u16 ai, u16 lmd)
{
	const u32 threshold_eighths = coeffs->dcoff ? (lmd * 8U) >> coeffs->dcoff : 0;

	return (coeffs->dcgn * bq27x10_less(ai * 8U, threshold_eighths) + 1024) / 2048;
}

/* TCGN * ILMD * dT / 4 */
u16 bq27x10_cold_term(const struct bq27x10_coeffs *coeffs, u16 temp)
{
	const u32 ilmd = coeffs->design / 256;

	return bq27x10_at_most((coeffs->tcgn * ilmd * bq27x10_chill(coeffs, temp) + 8) / 16,
			       0xffff);
}

/* Rounded down: a minute that is not there is not promised. */
u16 bq27x10_tte_min(u16 charge, u16 ai)
{
	return ai ? bq27x10_at_most(60U * charge / ai, BQ27X10_NO_TIME) : BQ27X10_NO_TIME;
}

/* To the nearest, as real readouts show RSOC to be. */
u8 bq27x10_percent(u16 charge, u16 lmd)
{
	return lmd ? bq27x10_at_most((100U * charge + lmd / 2) / lmd, 100) : 0;
}

u16 bq27x10_threshold_mv(const struct bq27x10_chip *chip, const struct bq27x10_coeffs *coeffs,
			 u16 cedv_mv)
{
	const u16 floor_mv = coeffs->edvf_mv + BQ27X10_EDV1_FLOOR_MV;

	if (!bq27x10_has(chip, BQ27X10_CEDV))
		return coeffs->edv1_mv;

	return cedv_mv > floor_mv ? cedv_mv : floor_mv;
}

void bq27x10_derive(const struct bq27x10_chip *chip, const struct bq27x10_coeffs *coeffs,
		    struct bq27x10_regs *regs)
{
	u16 *const val = regs->val;
	const u16 load = bq27x10_flag(regs, BQ27X10_FLAG_CHGS) ? 0 : val[BQ27X10_AI];
	const u16 temp = val[BQ27X10_TEMP];
	const u16 nac = val[BQ27X10_NAC];
	const u16 lmd = val[BQ27X10_LMD];

	if (chip->family->compensation == BQ27X10_IMPEDANCE) {
		const u16 dcmp = bq27x10_dcmp(coeffs, load, temp, val[BQ27X10_CYCT]);

		val[BQ27X10_CAC] = bq27x10_less(nac, dcmp);
		val[BQ27X10_FCAC] = bq27x10_less(lmd, dcmp);
		val[BQ27X10_CEDV] = bq27x10_cedv_mv(coeffs, load, temp);
	} else {
		val[BQ27X10_CACD] = bq27x10_less(nac, bq27x10_rate_term(coeffs, load, lmd));
		val[BQ27X10_CAC] = bq27x10_less(val[BQ27X10_CACD], bq27x10_cold_term(coeffs, temp));
	}

	val[BQ27X10_RSOC] = bq27x10_percent(nac, lmd);
	if (bq27x10_has(chip, BQ27X10_CSOC))
		val[BQ27X10_CSOC] = bq27x10_percent(val[BQ27X10_CAC], lmd);
	if (bq27x10_has(chip, BQ27X10_TTE))
		val[BQ27X10_TTE] = bq27x10_tte_min(val[BQ27X10_CAC], load);
}
