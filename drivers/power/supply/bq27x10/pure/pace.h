/* SPDX-License-Identifier: GPL-2.0-or-later */
/* How soon a battery must be looked at again. */
#ifndef BQ27X10_PACE_H
#define BQ27X10_PACE_H

#include "estimate.h"

/* With the timer's slack and a slow bus, still inside 10 s. */
#define BQ27X10_ALERT_POLL_S	8
#define BQ27X10_QUICKEST_POLL_S	4
#define BQ27X10_IDLE_POLL_S	61
#define BQ27X10_NO_POLL_S	0xffffffffU

/* Whether the voltage is so close to EDV1, or below it, that the cell may be all but empty. */
bool bq27x10_near_edv1(const struct bq27x10_chip *chip, const struct bq27x10_coeffs *coeffs,
		       const struct bq27x10_regs *regs);

/* Until the flags must be read again, for EDV1 and EDVF to be announced within 10 s. */
u32 bq27x10_flags_pace_s(const struct bq27x10_chip *chip, const struct bq27x10_cell *cell,
			 const struct bq27x10_coeffs *coeffs, const struct bq27x10_regs *regs);

/* Until the charge must be read again. @load is the discharge current, 0 if there is none. */
u32 bq27x10_charge_pace_s(const struct bq27x10_regs *regs, u16 load);

#endif
