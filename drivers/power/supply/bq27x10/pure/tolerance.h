/* SPDX-License-Identifier: GPL-2.0-or-later */
/* One snapshot against TI's equations. */
#ifndef BQ27X10_TOLERANCE_H
#define BQ27X10_TOLERANCE_H

#include "coeffs.h"

/* From best to worst. */
enum bq27x10_verdict {
	BQ27X10_AGREE,
	BQ27X10_UNKNOWN,
	BQ27X10_DISAGREE,
};

enum bq27x10_verdict bq27x10_match(const struct bq27x10_chip *chip,
				   const struct bq27x10_coeffs *coeffs,
				   const struct bq27x10_regs *regs);

#endif
