/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Telling a gauge's readings from what a broken bus makes of them. */
#ifndef BQ27X10_SANITY_H
#define BQ27X10_SANITY_H

#include "chips.h"

/*
 * Why no working gauge can show @regs, or NULL. @design is the most that its
 * design capacity can be. @own_supply says that the gauge does not run from
 * the voltage that it measures.
 */
const char *bq27x10_impossible(const struct bq27x10_chip *chip, const struct bq27x10_regs *regs,
			       u16 design, bool own_supply);

/* Whether the step from @before to @now is rare and grave enough to be read twice. */
bool bq27x10_surprising(const struct bq27x10_chip *chip, const struct bq27x10_regs *before,
			const struct bq27x10_regs *now);

/* The percentage that the gauge gives, or would give, for its compensated charge. */
u8 bq27x10_capacity(const struct bq27x10_chip *chip, const struct bq27x10_regs *regs);

#endif
