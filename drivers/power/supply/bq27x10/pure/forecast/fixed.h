/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Fixed point with 24 bits of fraction, in an s64. Each operation first limits
 * its operands to +-128, so no result passes 2^38 and sums of them are safe.
 */
#ifndef BQ27X10_FIXED_H
#define BQ27X10_FIXED_H

#include "../freestanding.h"

#define FX_SHIFT	24
#define FX_ONE		0x1000000LL
#define FX_MAX		0x7fffffffLL

/* A constant, in thousandths. */
#define FX_MILLI(n)	((n) * FX_ONE / 1000)

static inline s64 fx_min(s64 a, s64 b)
{
	return a < b ? a : b;
}

static inline s64 fx_max(s64 a, s64 b)
{
	return a > b ? a : b;
}

static inline s64 fx_clamp(s64 value, s64 least, s64 most)
{
	return fx_min(fx_max(value, least), most);
}

static inline s64 fx_abs(s64 value)
{
	return value < 0 ? -value : value;
}

#define fx_mul		bq27x10_fx_mul
#define fx_div		bq27x10_fx_div
#define fx_scale	bq27x10_fx_scale
#define fx_sqrt		bq27x10_fx_sqrt
#define fx_exp		bq27x10_fx_exp
#define fx_log		bq27x10_fx_log

s64 fx_mul(s64 a, s64 b);

/* Within +-128. It is also the ratio of two integers. A divisor under 1 counts as 1. */
s64 fx_div(s64 dividend, s64 divisor);

/* The integer @whole times @value, to the nearest. */
s64 fx_scale(s64 value, u32 whole);

/* Each takes what is outside its domain as the nearest value inside. */
s64 fx_sqrt(s64 value);
s64 fx_exp(s64 value);
s64 fx_log(s64 value);

static inline s64 fx_square(s64 value)
{
	return fx_mul(value, value);
}

/* @from, moved @share of the way to @to, but never past it. */
static inline s64 fx_towards(s64 from, s64 to, s64 share)
{
	return from + fx_mul(to - from, fx_clamp(share, 0, FX_ONE));
}

/* The share of the way that a low-pass filter goes in @elapsed. */
static inline s64 fx_settle(s64 elapsed, s64 time_constant)
{
	return FX_ONE - fx_exp(-fx_div(elapsed, time_constant));
}

#endif
