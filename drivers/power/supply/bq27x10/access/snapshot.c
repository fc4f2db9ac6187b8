// SPDX-License-Identifier: GPL-2.0-or-later
/* Reading all that the gauge measures, as of one moment. */

#include <linux/bitops.h>
#include <linux/string.h>

#include "../pure/sanity.h"
#include "../trace.h"
#include "access.h"

#define BQ27X10_BAD_READS	4
#define BQ27X10_READS		7
#define BQ27X10_STRADDLES	3

/* What the gauge computes the rest from. */
#define BQ27X10_INPUTS	(BIT(BQ27X10_TEMP) | BIT(BQ27X10_VOLT) | BIT(BQ27X10_FLAGS) |	\
			 BIT(BQ27X10_NAC) | BIT(BQ27X10_AI))

/* No property needs these, so a slow bus reads them only on demand. */
#define BQ27X10_EXTRAS	(BIT(BQ27X10_AR) | BIT(BQ27X10_ARTTE) | BIT(BQ27X10_SI) |	\
			 BIT(BQ27X10_STTE) | BIT(BQ27X10_MLI) | BIT(BQ27X10_MLTTE))

/* The values that lie in the chip's block of measurements. */
static unsigned long bq27x10_block_values(const struct bq27x10_family *family)
{
	unsigned long values = 0;
	unsigned int i;

	for (i = 0; i < BQ27X10_NUM_VALUES; i++)
		if (family->address[i] && family->address[i] <= family->last_address)
			values |= BIT(i);

	return values;
}

/*
 * Byte by byte, a word is whole if its low byte is the same on both sides of the
 * high. One that reads as it did @last needs no proof: the gauge has held that.
 */
static int bq27x10_read_untorn(struct bq27x10 *bq, u8 reg, u8 *word, u16 last)
{
	unsigned int tries;

	for (tries = 0; tries < BQ27X10_STRADDLES; tries++) {
		int ret = bq27x10_read(bq, reg, word, 2);
		u8 low;

		if (ret || (bq->raw_have && (word[0] | word[1] << 8) == last))
			return ret;

		ret = bq27x10_read(bq, reg, &low, 1);
		if (ret || low == word[0])
			return ret;
	}

	return -EIO;
}

/* Read @values, joining as many as a transfer can hold. */
static int bq27x10_read_values(struct bq27x10 *bq, unsigned long values, struct bq27x10_regs *regs)
{
	const u8 *const address = bq->chip->family->address;
	const unsigned int most = bq->bus.max_read;
	u16 last[BQ27X10_NUM_REGS / 2];
	u8 block[BQ27X10_NUM_REGS];
	unsigned int i, start, end;
	u64 wanted = 0, words = 0;

	for_each_set_bit(i, &values, BQ27X10_NUM_VALUES) {
		wanted |= BIT_ULL(address[i]);
		if (bq27x10_value_size(i) == 2)
			words |= BIT_ULL(address[i]);
		last[address[i] / 2] = bq->raw.val[i];
	}
	wanted |= words << 1;

	while (wanted) {
		int ret;

		start = __ffs64(wanted);
		if (most == 1 && words & BIT_ULL(start)) {
			end = start + 2;
			ret = bq27x10_read_untorn(bq, start, &block[start], last[start / 2]);
		} else if (most == 1) {
			end = start + 1;
			ret = bq27x10_read(bq, start, &block[start], 1);
		} else {
			/* The chip latches a pair of bytes at each even address. */
			start = round_down(start, 2);
			end = min(start + round_down(most, 2), 64U);
			end = fls64(wanted & GENMASK_ULL(end - 1, start));
			ret = bq27x10_read(bq, start, &block[start], end - start);
		}
		if (ret)
			return ret;

		wanted &= ~GENMASK_ULL(end - 1, 0);
	}

	for_each_set_bit(i, &values, BQ27X10_NUM_VALUES) {
		regs->val[i] = block[address[i]];
		if (words & BIT_ULL(address[i]))
			regs->val[i] |= block[address[i] + 1] << 8;
	}

	return 0;
}

/* Whether the inputs still read as in @regs. Returns 1, 0 or an error. */
static int bq27x10_inputs_hold(struct bq27x10 *bq, unsigned long inputs,
			       const struct bq27x10_regs *regs)
{
	struct bq27x10_regs again = *regs;
	unsigned int i;

	if (bq->bus.max_read > 1)
		return bq27x10_read_values(bq, inputs, &again) ?:
		       !memcmp(&again, regs, sizeof(again));

	/* Each byte is a transfer, and an update that matters hardly spares all the low ones. */
	for_each_set_bit(i, &inputs, BQ27X10_NUM_VALUES) {
		u8 low;
		const int ret = bq27x10_read(bq, bq->chip->family->address[i], &low, 1);

		if (ret || low != (regs->val[i] & 0xff))
			return ret;
	}

	return 1;
}

/*
 * Many transfers can straddle one of the gauge's updates. They did not if the
 * inputs read the same before and after. Two updates are never so close that
 * the next try straddles one too, so the tries are few.
 */
static int bq27x10_read_piecemeal(struct bq27x10 *bq, unsigned long values,
				  struct bq27x10_regs *regs)
{
	const unsigned long inputs = values & BQ27X10_INPUTS;
	unsigned int tries;
	int ret = 0;

	for (tries = 0; tries < BQ27X10_STRADDLES && !ret; tries++) {
		ret = bq27x10_read_values(bq, inputs, regs);
		if (ret || regs->val[BQ27X10_FLAGS] == 0xff)
			break;

		ret = bq27x10_read_values(bq, values & ~inputs, regs) ?:
		      bq27x10_inputs_hold(bq, inputs, regs);
	}

	return min(ret, 0);
}

static int bq27x10_read_once(struct bq27x10 *bq, struct bq27x10_regs *regs, unsigned long *have)
{
	const struct bq27x10_board *board = &bq->board;
	const char *fault;
	int ret;

	memset(regs, 0, sizeof(*regs));
	*have = bq27x10_block_values(bq->chip->family);

	if (round_down(bq->bus.max_read, 2) > bq->chip->family->last_address) {
		ret = bq27x10_read_values(bq, *have, regs);
	} else {
		*have &= ~BQ27X10_EXTRAS;
		ret = bq27x10_read_piecemeal(bq, *have, regs);
	}
	if (ret)
		return ret;

	if (regs->val[BQ27X10_FLAGS] == 0xff)
		return -ENODEV;

	fault = bq27x10_impossible(bq->chip, regs,
				   bq->view.present ? bq27x10_coeffs(bq).design : U16_MAX,
				   board->primary || board->divider_battery != board->divider_pin);
	if (fault) {
		bq->stats.impossible++;
		dev_dbg(bq->dev, "impossible snapshot: %s\n", fault);
		return -EBADMSG;
	}

	return 0;
}

/**
 * bq27x10_take_snapshot() - read the measurements until they can be believed
 * @bq: the gauge
 * @regs: receives them
 * @have: receives a bit for each value that was read
 *
 * Return: 0; -EIO for bus errors; -ENODEV if nothing drives the bus; or
 * -EBADMSG if what came is impossible.
 */
int bq27x10_take_snapshot(struct bq27x10 *bq, struct bq27x10_regs *regs, unsigned long *have)
{
	/* An empty bay is not worth retries. */
	const u8 patience = bq->view.present || !bq27x10_failing(bq) ? BQ27X10_BAD_READS : 1;
	struct bq27x10_regs before = bq->raw;
	unsigned int reads, bad = 0;
	bool have_before = bq->raw_have;
	int ret = 0;

	for (reads = 0; reads < BQ27X10_READS; reads++) {
		ret = bq27x10_read_once(bq, regs, have);
		if (ret) {
			if (++bad == patience)
				break;
			bq27x10_pause(bad - 1);
			continue;
		}

		if (have_before && !bq27x10_surprising(bq->chip, &before, regs))
			break;

		before = *regs;
		have_before = true;
		ret = -EBADMSG;
	}

	bq->stats.snapshots++;
	trace_bq27x10_snapshot(bq->name, regs, ret);

	return ret;
}
