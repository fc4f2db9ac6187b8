/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * All that the pure layer takes from its surroundings. The tools compile the
 * same files, so that a fit is scored by the code that runs in the kernel.
 */
#ifndef BQ27X10_FREESTANDING_H
#define BQ27X10_FREESTANDING_H

#ifdef __KERNEL__

#include <linux/bits.h>
#include <linux/math64.h>
#include <linux/types.h>

#else

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef __UINT8_TYPE__ u8;
typedef __UINT16_TYPE__ u16;
typedef __UINT32_TYPE__ u32;
typedef __UINT64_TYPE__ u64;
typedef __INT32_TYPE__ s32;
typedef __INT64_TYPE__ s64;

#ifndef BIT
#define BIT(n) (1UL << (n))
#endif

#define div64_u64(dividend, divisor) ((u64)(dividend) / (u64)(divisor))

#endif

/* @a - @b, stopping at 0 as the gauge's registers do. */
static inline u32 bq27x10_less(u32 a, u32 b)
{
	return a > b ? a - b : 0;
}

static inline u32 bq27x10_at_most(u64 value, u32 limit)
{
	return value < limit ? (u32)value : limit;
}

static inline u64 bq27x10_div_round(u64 dividend, u64 divisor)
{
	return div64_u64(dividend + divisor / 2, divisor);
}

#endif
