// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The next poll comes before the next threshold can, even if a load of 2C
 * starts just after this one. The count cannot say when that is, since a worn
 * or cold cell reaches EDV1 with any count. The voltage can.
 */

#include "equations.h"
#include "pace.h"

/* A pulse, or a knee in the cell's curve, can take this much at any moment. */
#define BQ27X10_NEAR_MV		100
/* From here a steady load gets to the threshold within a minute or two. */
#define BQ27X10_IMMINENT_MV	20

/* Above its knee a cell falls by 10 mV for each percent, which at 2C lasts 18 s. */
#define BQ27X10_MS_PER_MV	1800

static u16 bq27x10_load(const struct bq27x10_regs *regs)
{
	return bq27x10_flag(regs, BQ27X10_FLAG_CHGS) ? 0 : regs->val[BQ27X10_AI];
}

static u16 bq27x10_edv1_at_mv(const struct bq27x10_chip *chip, const struct bq27x10_coeffs *coeffs,
			      const struct bq27x10_regs *regs, u16 load)
{
	return bq27x10_threshold_mv(chip, coeffs,
				    bq27x10_cedv_mv(coeffs, load, regs->val[BQ27X10_TEMP]));
}

/* CEDV is blank after a reset and stands still on charge, so the equation has a say too. */
static u32 bq27x10_above_edv1_mv(const struct bq27x10_chip *chip,
				 const struct bq27x10_coeffs *coeffs,
				 const struct bq27x10_regs *regs)
{
	const u16 edv1_mv = bq27x10_edv1_at_mv(chip, coeffs, regs, bq27x10_load(regs));
	const u16 cedv_mv = regs->val[BQ27X10_CEDV];

	return bq27x10_less(regs->val[BQ27X10_VOLT], cedv_mv > edv1_mv ? cedv_mv : edv1_mv);
}

bool bq27x10_near_edv1(const struct bq27x10_chip *chip, const struct bq27x10_coeffs *coeffs,
		       const struct bq27x10_regs *regs)
{
	return bq27x10_above_edv1_mv(chip, coeffs, regs) <= BQ27X10_NEAR_MV;
}

/* How far above EDV1 the voltage would stand at 2C, with a third more resistance than is known. */
static u32 bq27x10_above_edv1_at_2c_mv(const struct bq27x10_chip *chip,
				       const struct bq27x10_cell *cell,
				       const struct bq27x10_coeffs *coeffs,
				       const struct bq27x10_regs *regs)
{
	const u16 two_c = bq27x10_at_most(2 * coeffs->design, 0xffff);
	struct bq27x10_regs step = { .val = {
		[BQ27X10_TEMP] = regs->val[BQ27X10_TEMP],
		[BQ27X10_AI] = bq27x10_less(two_c, bq27x10_load(regs)),
	} };
	u32 volt_mv = regs->val[BQ27X10_VOLT];

	if (bq27x10_flag(regs, BQ27X10_FLAG_CHGS))
		volt_mv = bq27x10_rest_mv(cell, coeffs, regs);

	/* With a VOLT of 0, the voltage at rest is the drop alone. */
	return bq27x10_less(volt_mv, bq27x10_rest_mv(cell, coeffs, &step) * 4 / 3 +
				     bq27x10_edv1_at_mv(chip, coeffs, regs, two_c));
}

u32 bq27x10_flags_pace_s(const struct bq27x10_chip *chip, const struct bq27x10_cell *cell,
			 const struct bq27x10_coeffs *coeffs, const struct bq27x10_regs *regs)
{
	const bool past_edv1 = bq27x10_flag(regs, BQ27X10_FLAG_EDV1);
	const u32 above_mv = past_edv1 ? bq27x10_less(regs->val[BQ27X10_VOLT], coeffs->edvf_mv) :
					 bq27x10_above_edv1_mv(chip, coeffs, regs);
	u32 pace_s;

	/* After EDVF there is no more to warn of. */
	if (bq27x10_flag(regs, BQ27X10_FLAG_EDVF))
		return BQ27X10_IDLE_POLL_S;
	if (above_mv <= (past_edv1 ? BQ27X10_NEAR_MV : BQ27X10_IMMINENT_MV))
		return BQ27X10_QUICKEST_POLL_S;
	if (past_edv1)
		return BQ27X10_ALERT_POLL_S;

	pace_s = bq27x10_at_most(bq27x10_above_edv1_at_2c_mv(chip, cell, coeffs, regs),
				 bq27x10_less(above_mv, BQ27X10_NEAR_MV)) *
		 BQ27X10_MS_PER_MV / 1000;

	return pace_s > BQ27X10_ALERT_POLL_S ? pace_s : BQ27X10_ALERT_POLL_S;
}

/* Each time that it has halved, so that the last percents are announced one by one. */
u32 bq27x10_charge_pace_s(const struct bq27x10_regs *regs, u16 load)
{
	u32 pace_s;

	if (!load || !bq27x10_percent(regs->val[BQ27X10_CAC], regs->val[BQ27X10_LMD]))
		return BQ27X10_NO_POLL_S;

	pace_s = 3600 * (regs->val[BQ27X10_CAC] / 2) / load;

	return pace_s > BQ27X10_QUICKEST_POLL_S ? pace_s : BQ27X10_QUICKEST_POLL_S;
}
