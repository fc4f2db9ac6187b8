/* SPDX-License-Identifier: GPL-2.0-or-later */
/* How soon a discharging battery must be looked at again. */
#ifndef BQ27X10_PACE_H
#define BQ27X10_PACE_H

#include "coeffs.h"

/* With the timer's slack and a slow bus, still inside 10 s. */
#define BQ27X10_QUICKEST_POLL_S	5
#define BQ27X10_IDLE_POLL_S	61

/* @load is the discharge current in counts, 0 if there is none. */
u32 bq27x10_pace_s(const struct bq27x10_chip *chip, const struct bq27x10_coeffs *coeffs,
		   const struct bq27x10_regs *regs, u16 load);

#endif
