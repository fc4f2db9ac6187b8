// SPDX-License-Identifier: GPL-2.0-or-later
/* Saturating fixed point, with the same results on every machine. */

#include "fixed.h"

#define FX_LN2	11629080

static s64 fx_limit(s64 value)
{
	return fx_clamp(value, -FX_MAX, FX_MAX);
}

s64 fx_mul(s64 a, s64 b)
{
	return (fx_limit(a) * fx_limit(b) + FX_ONE / 2) >> FX_SHIFT;
}

s64 fx_div(s64 dividend, s64 divisor)
{
	const u64 scaled = fx_min(fx_abs(dividend), FX_MAX << 7) << FX_SHIFT;
	const s64 quotient = fx_min(div64_u64(scaled, fx_max(divisor, 1)), FX_MAX);

	return dividend < 0 ? -quotient : quotient;
}

s64 fx_scale(s64 value, u32 whole)
{
	return (fx_limit(value) * whole + FX_ONE / 2) >> FX_SHIFT;
}

s64 fx_sqrt(s64 value)
{
	const u64 square = fx_clamp(value, 1, FX_MAX) << FX_SHIFT;
	u64 root = 1ULL << ((65 - __builtin_clzll(square)) / 2);
	unsigned int i;

	/* Newton's method, from less than twice the root. */
	for (i = 0; i < 5; i++)
		root = (root + div64_u64(square, root)) / 2;

	return root;
}

s64 fx_exp(s64 value)
{
	const s64 twos = fx_mul(fx_clamp(value, -20 * FX_ONE, 5 * FX_ONE), 24204406);
	const s32 whole = (twos + FX_ONE / 2) >> FX_SHIFT;
	const s32 rest = fx_mul(twos - whole * FX_ONE, FX_LN2);
	s64 sum = FX_ONE;
	s32 n;

	for (n = 6; n; n--)
		sum = FX_ONE + (sum * (rest / n) >> FX_SHIFT);

	return whole < 0 ? sum >> -whole : fx_limit(sum << whole);
}

s64 fx_log(s64 value)
{
	const s64 positive = fx_clamp(value, 1, FX_MAX);
	const s32 top = 63 - __builtin_clzll(positive);
	const s64 mantissa = positive << FX_SHIFT >> top;
	const s64 z = fx_div(mantissa - FX_ONE, mantissa + FX_ONE);
	s64 sum = 0;
	s32 n;

	for (n = 9; n > 0; n -= 2)
		sum = (s32)FX_ONE / n + fx_mul(sum, fx_square(z));

	return (top - FX_SHIFT) * (s64)FX_LN2 + 2 * fx_mul(z, sum);
}
