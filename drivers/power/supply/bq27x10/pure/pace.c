// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The next poll comes before the next threshold can. The count alone cannot
 * say when that is, since a worn or cold cell reaches EDV1 with any count:
 * the voltage has a say too.
 */

#include "equations.h"
#include "pace.h"

/* The steepest that the voltage falls, for each percent of design capacity. */
#define BQ27X10_SLOPE_TO_EDV1_MV	40
#define BQ27X10_SLOPE_TO_EDVF_MV	300

/* The least charge that is left until the next threshold, in counts. */
static u32 bq27x10_headroom(const struct bq27x10_chip *chip, const struct bq27x10_coeffs *coeffs,
			    const struct bq27x10_regs *regs)
{
	const u16 volt_mv = regs->val[BQ27X10_VOLT];
	const u16 edv1_mv = bq27x10_threshold_mv(chip, coeffs, regs->val[BQ27X10_CEDV]);
	const u32 to_edvf = bq27x10_less(volt_mv, coeffs->edvf_mv) * coeffs->design /
			    (100 * BQ27X10_SLOPE_TO_EDVF_MV);
	const u32 to_edv1 = bq27x10_less(volt_mv, edv1_mv) * coeffs->design /
			    (100 * BQ27X10_SLOPE_TO_EDV1_MV);

	return bq27x10_at_most(bq27x10_flag(regs, BQ27X10_FLAG_EDV1) ? to_edvf : to_edv1,
			       regs->val[BQ27X10_CAC] / 4);
}

u32 bq27x10_pace_s(const struct bq27x10_chip *chip, const struct bq27x10_coeffs *coeffs,
		   const struct bq27x10_regs *regs, u16 load)
{
	const u32 headroom = bq27x10_headroom(chip, coeffs, regs);
	/* A load of 1C may start just after this poll. */
	u32 pace_s = coeffs->design ? 3600 * headroom / coeffs->design : 0;

	if (pace_s < BQ27X10_IDLE_POLL_S)
		pace_s = BQ27X10_IDLE_POLL_S;

	/* After EDVF there is nothing more to announce. */
	if (load && !bq27x10_flag(regs, BQ27X10_FLAG_EDVF))
		pace_s = bq27x10_at_most(3600 * headroom / load, pace_s);

	return pace_s > BQ27X10_QUICKEST_POLL_S ? pace_s : BQ27X10_QUICKEST_POLL_S;
}
