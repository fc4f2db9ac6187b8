/* SPDX-License-Identifier: GPL-2.0-or-later */
/* All that the models need of their surroundings, in the kernel or on a host. */
#ifndef SIM_TYPES_H
#define SIM_TYPES_H

#ifdef __KERNEL__
#include <linux/math64.h>
#include <linux/stddef.h>
#include <linux/types.h>
#else
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#endif

/* Rounds towards zero. A 32-bit kernel has no 64-bit division operator. */
static inline int64_t sim_div(int64_t n, int64_t d)
{
#ifdef __KERNEL__
	return div64_s64(n, d);
#else
	return n / d;
#endif
}

/* Rounds to the nearest; @d is positive. */
static inline int64_t sim_div_round(int64_t n, int64_t d)
{
	return sim_div(n < 0 ? n - (d >> 1) : n + (d >> 1), d);
}

static inline int64_t sim_min(int64_t a, int64_t b)
{
	return a < b ? a : b;
}

static inline int64_t sim_max(int64_t a, int64_t b)
{
	return a > b ? a : b;
}

static inline int64_t sim_clamp(int64_t v, int64_t lo, int64_t hi)
{
	return sim_min(sim_max(v, lo), hi);
}

static inline int64_t sim_abs(int64_t v)
{
	return v < 0 ? -v : v;
}

/* 16 bits from a linear congruential generator: any seed will do. */
static inline uint32_t sim_random(uint32_t *state)
{
	*state = *state * 1664525U + 1013904223U;
	return *state >> 16;
}

#endif
