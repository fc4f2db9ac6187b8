// SPDX-License-Identifier: GPL-2.0-or-later
/* From counts to the class's units, for this board. A result stops at INT_MAX. */

#include <linux/limits.h>
#include <linux/math64.h>

#include "access.h"

int bq27x10_to_micro(const struct bq27x10 *bq, u16 counts)
{
	return bq27x10_at_most(bq27x10_counts_to_micro(bq->chip, counts, bq->board.sense_uohm),
			       INT_MAX);
}

int bq27x10_to_microvolts(const struct bq27x10 *bq, u16 pin_mv)
{
	return bq27x10_at_most(bq27x10_div_round(pin_mv * 1000ULL * bq->board.divider_battery,
						 bq->board.divider_pin), INT_MAX);
}

/* Or uWh. The gauge multiplies by the voltage at its pin, so the divider counts. */
int bq27x10_to_microwatts(const struct bq27x10 *bq, u16 counts)
{
	const struct bq27x10_board *board = &bq->board;
	const u64 twice_uw = mul_u64_u64_div_u64(2000ULL * counts * BQ27X10_POWER_NW,
						 board->divider_battery,
						 (u64)board->sense_uohm * board->divider_pin);

	return bq27x10_at_most((twice_uw + 1) / 2, INT_MAX);
}
