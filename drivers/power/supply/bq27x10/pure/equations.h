/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * TI's compensation equations in fixed point. Everything is in register
 * counts, TEMP keeps its 0.25 K steps, and each result is rounded once.
 * No register value can make them overflow or divide by zero.
 */
#ifndef BQ27X10_EQUATIONS_H
#define BQ27X10_EQUATIONS_H

#include "coeffs.h"

/* A factor of 1, as bq27x10_tcmp() and bq27x10_acmp() return it. */
#define BQ27X10_TCMP_ONE	128
#define BQ27X10_ACMP_ONE	512

/* EDV1 is never detected nearer to EDVF than this. */
#define BQ27X10_EDV1_FLOOR_MV	32

/* bq27010 and bq27210 */
u32 bq27x10_tcmp(const struct bq27x10_coeffs *coeffs, u16 temp);
u32 bq27x10_acmp(const struct bq27x10_coeffs *coeffs, u16 cyct);
/* Stops at 65535, more than any register holds. */
u16 bq27x10_dcmp(const struct bq27x10_coeffs *coeffs, u16 ai, u16 temp, u16 cyct);
/* Before its floor, as in the register; stops at 0. */
u16 bq27x10_cedv_mv(const struct bq27x10_coeffs *coeffs, u16 ai, u16 temp);

/* bq27x00 and bq2650x: their DCMP and TCMP, both a charge. */
u16 bq27x10_rate_term(const struct bq27x10_coeffs *coeffs, u16 ai, u16 lmd);
u16 bq27x10_cold_term(const struct bq27x10_coeffs *coeffs, u16 temp);

/* Any chip */
u16 bq27x10_tte_min(u16 charge, u16 ai);
u8 bq27x10_percent(u16 charge, u16 lmd);
/* The EDV1 threshold in force. @cedv_mv counts only where the chip has CEDV. */
u16 bq27x10_threshold_mv(const struct bq27x10_chip *chip, const struct bq27x10_coeffs *coeffs,
			 u16 cedv_mv);

/*
 * Work out RSOC, CACD, CAC, FCAC, CSOC, CEDV and TTE in @regs from its FLAGS,
 * NAC, LMD, AI, TEMP and CYCT, taking any hidden adjustment as 0.
 */
void bq27x10_derive(const struct bq27x10_chip *chip, const struct bq27x10_coeffs *coeffs,
		    struct bq27x10_regs *regs);

#endif
