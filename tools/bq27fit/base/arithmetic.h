/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Constants, interpolation and rounding. */
#ifndef BQ27FIT_ARITHMETIC_H
#define BQ27FIT_ARITHMETIC_H

#include <math.h>

#define SECONDS_PER_HOUR 3600.0
#define ZERO_CELSIUS_K 273.15

static inline double between(double from, double to, double share)
{
	return from + (to - from) * share;
}

/* Rounds a half away from zero, even one that binary arithmetic has left a hair short. */
static inline long long nearest(double value)
{
	return llround(value * (1 + 1 / 1e12));
}

#endif
