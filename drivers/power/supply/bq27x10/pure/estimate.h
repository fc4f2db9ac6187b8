/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The charge in a cell whose gauge has lost count, guessed from its voltage. */
#ifndef BQ27X10_ESTIMATE_H
#define BQ27X10_ESTIMATE_H

#include "coeffs.h"

/* Voltages here are those at the gauge's pin, behind any divider. */
struct bq27x10_ocv_point {
	u16 mv;
	u8 percent;
};

/* At least two points, from full to empty. */
struct bq27x10_ocv_table {
	s32 temp_c;
	unsigned int count;
	const struct bq27x10_ocv_point *points;
};

/**
 * struct bq27x10_cell - what the board says of its battery; all is optional
 * @tables: open-circuit voltage curves
 * @num_tables: how many
 * @uv_per_count: the voltage that one count of current costs, when warm
 */
struct bq27x10_cell {
	const struct bq27x10_ocv_table *tables;
	unsigned int num_tables;
	u32 uv_per_count;
};

/* The table for TEMP, or a generic one if @cell has none. */
const struct bq27x10_ocv_table *bq27x10_nearest_table(const struct bq27x10_cell *cell, u16 temp);

/* The voltage that the cell would rest at. It errs low on charge. */
u16 bq27x10_rest_mv(const struct bq27x10_cell *cell, const struct bq27x10_coeffs *coeffs,
		    const struct bq27x10_regs *regs);

/* The NAC that goes with the VOLT, AI, TEMP, FLAGS and LMD in @regs. */
u16 bq27x10_estimate_nac(const struct bq27x10_chip *chip, const struct bq27x10_cell *cell,
			 const struct bq27x10_coeffs *coeffs, const struct bq27x10_regs *regs);

/* Make all that depends on NAC, LMD and CYCT in @regs follow them. */
void bq27x10_estimate_rest(const struct bq27x10_chip *chip, const struct bq27x10_coeffs *coeffs,
			   struct bq27x10_regs *regs);

#endif
