/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the tests of the pure layer share. All are at 20 milliohms. */
#ifndef TESTS_PURE_H
#define TESTS_PURE_H

#include <math.h>
#include <stdlib.h>

#include <kselftest_harness.h>

#include "drivers/power/supply/bq27x10/pure/equations.h"

#define X10	(&bq27x10_chips[BQ27X10_BQ27210])
#define X00	(&bq27x10_chips[BQ27X10_BQ27200])
#define B2650X	(&bq27x10_chips[BQ27X10_BQ26501])

#define KELVIN_QUARTERS(celsius)	(((celsius) + 273) * 4)

#define EXPECT_NEAR(expected, seen, tolerance) do {				\
	const double expected_ = (expected), seen_ = (seen);			\
										\
	EXPECT_TRUE(fabs(expected_ - seen_) <= (tolerance))			\
		TH_LOG("%s is %.3f, not %.3f", #seen, seen_, expected_);	\
} while (0)

/* The cell of TI's configuration note, with its appendices' coefficients. */
static inline struct bq27x10_coeffs note_coeffs(void)
{
	const struct bq27x10_image image = {
		{ 0x28, 0x77, 0xc3, 0x77, 0x38, 0x09, 0x40, 0x1e, 0x4c, 0x2e }
	};

	return bq27x10_unpack(X10, &image);
}

/* That cell at -10 degC and 1C: the gauge says 8 % and 4 minutes. */
static inline struct bq27x10_regs cold_cell(void)
{
	return (struct bq27x10_regs) { .val = {
		[BQ27X10_TEMP] = KELVIN_QUARTERS(-10), [BQ27X10_VOLT] = 3250,
		[BQ27X10_NAC] = 2241, [BQ27X10_LMD] = 10784, [BQ27X10_RSOC] = 21,
		[BQ27X10_CAC] = 824, [BQ27X10_FCAC] = 9367, [BQ27X10_CSOC] = 8,
		[BQ27X10_AI] = 10240, [BQ27X10_TTE] = 4, [BQ27X10_CEDV] = 3079,
	} };
}

/* An owner's bq27200. CACD and CACT were not in the readout. */
static inline struct bq27x10_regs real_bq27200(void)
{
	return (struct bq27x10_regs) { .val = {
		[BQ27X10_TEMP] = 1219, [BQ27X10_VOLT] = 3536, [BQ27X10_FLAGS] = BQ27X10_FLAG_CI,
		[BQ27X10_NAC] = 2060, [BQ27X10_LMD] = 11520, [BQ27X10_RSOC] = 18,
		[BQ27X10_CACD] = 2060, [BQ27X10_CAC] = 2060, [BQ27X10_CSOC] = 18,
		[BQ27X10_AI] = 2422, [BQ27X10_TTE] = 51,
	} };
}

static inline struct bq27x10_regs with(struct bq27x10_regs regs, enum bq27x10_value value,
				       u16 count)
{
	regs.val[value] = count;

	return regs;
}

/* From 0 to @most, with each end in one draw of eight. */
static inline u32 draw(u32 most)
{
	switch (random() % 8) {
	case 0:
		return 0;
	case 1:
		return most;
	default:
		return random() % (most + 1);
	}
}

static inline struct bq27x10_image draw_image(void)
{
	struct bq27x10_image image;
	unsigned int i;

	for (i = 0; i < BQ27X10_NUM_BYTES; i++)
		image.byte[i] = draw(255);

	return image;
}

#endif
