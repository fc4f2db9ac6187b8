// SPDX-License-Identifier: GPL-2.0-or-later
/* Reads and writes that can be believed, on a bus that has no check value. */

#include <linux/delay.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "access.h"

#define BQ27X10_TRIES		4
#define BQ27X10_SURE_READS	7
#define BQ27X10_LONGEST_NAP_MS	100

/* Long enough for another master to finish, or a sleeping gauge to wake. */
void bq27x10_pause(unsigned int failures)
{
	fsleep(1000 << min(2 * failures, 5U));
}

/* Between two looks at a gauge that is at work: as long again as it has taken since @start. */
void bq27x10_nap(ktime_t start)
{
	fsleep(clamp_t(s64, bq27x10_ms_since(start), 1, BQ27X10_LONGEST_NAP_MS) * USEC_PER_MSEC);
}

static int bq27x10_account(struct bq27x10 *bq, int ret)
{
	bq->stats.transfers++;
	if (!ret)
		return 0;

	bq->stats.bus_errors++;
	dev_dbg(bq->dev, "bus error: %pe\n", ERR_PTR(ret));

	return -EIO;
}

/* One attempt, in as many transfers as the bus needs. */
int bq27x10_read(struct bq27x10 *bq, u8 reg, u8 *buf, unsigned int len)
{
	/* An even length keeps the two bytes of each word together. */
	const unsigned int most = max(round_down(bq->bus.max_read, 2), 1U);
	unsigned int done;
	int ret = 0;

	lockdep_assert_held(&bq->lock);

	if (bq->suspended)
		return -EIO;

	for (done = 0; done < len && !ret; done += most)
		ret = bq27x10_account(bq, bq->bus.read(bq->dev, reg + done, buf + done,
						       min(len - done, most)));

	return ret;
}

/* Whether a gauge is there: TEMP's high byte and FLAGS are never both 0x00 or 0xff. */
static bool bq27x10_answers(struct bq27x10 *bq, u8 fill)
{
	u8 byte;

	if (bq27x10_read(bq, BQ27X10_REG_TEMP + 1, &byte, 1))
		return false;

	return byte != fill || (!bq27x10_read(bq, BQ27X10_REG_FLAGS, &byte, 1) && byte != fill);
}

/*
 * Read until the same bytes come twice in a row; bytes that match @likely need
 * come only once. A dead bus repeats itself too, so between two reads of all
 * 0x00 or all 0xff the gauge has to show that it is there.
 */
int bq27x10_read_sure(struct bq27x10 *bq, u8 reg, u8 *buf, unsigned int len, const u8 *likely)
{
	u8 before[BQ27X10_NUM_BYTES], now[BQ27X10_NUM_BYTES];
	bool have_before = likely, witnessed = false;
	unsigned int reads, failures = 0;

	if (WARN_ON(len > sizeof(now)))
		return -EINVAL;

	if (likely)
		memcpy(before, likely, len);

	for (reads = 0; reads < BQ27X10_SURE_READS && failures < BQ27X10_TRIES; reads++) {
		bool blank;

		if (bq27x10_read(bq, reg, now, len)) {
			bq27x10_pause(failures++);
			continue;
		}

		blank = !memchr_inv(now, 0x00, len) || !memchr_inv(now, 0xff, len);
		if (have_before && !memcmp(now, before, len) && (!blank || witnessed)) {
			memcpy(buf, now, len);
			return 0;
		}

		memcpy(before, now, len);
		have_before = true;
		witnessed = blank && bq27x10_answers(bq, now[0]);
		if (blank && !witnessed)
			bq27x10_pause(failures++);
	}

	return -EIO;
}

/* Fails unless the ten bytes at @reg are @image. @likely is as for bq27x10_read_sure(). */
int bq27x10_expect_image(struct bq27x10 *bq, u8 reg, const struct bq27x10_image *image,
			 const u8 *likely)
{
	struct bq27x10_image found;
	int ret;

	ret = bq27x10_read_sure(bq, reg, found.byte, BQ27X10_NUM_BYTES, likely);
	if (ret)
		return ret;

	return bq27x10_image_equal(&found, image) ? 0 : -EIO;
}

int bq27x10_read_value(struct bq27x10 *bq, enum bq27x10_value value, u16 *count)
{
	const u8 address = bq->chip->family->address[value];
	u8 pair[2];
	int ret;

	/* A single byte of junk repeats itself too easily: take its neighbour along. */
	ret = bq27x10_read_sure(bq, round_down(address, 2), pair, sizeof(pair), NULL);
	if (ret)
		return ret;

	*count = bq27x10_value_size(value) == 1 ? pair[address % 2] : pair[0] | pair[1] << 8;

	return 0;
}

/* Every write that the driver makes does no harm if it lands twice. */
int bq27x10_write(struct bq27x10 *bq, u8 reg, u8 val)
{
	unsigned int failures;

	lockdep_assert_held(&bq->lock);

	for (failures = 0; failures < BQ27X10_TRIES && !bq->suspended; failures++) {
		if (!bq27x10_account(bq, bq->bus.write(bq->dev, reg, val)))
			return 0;
		bq27x10_pause(failures);
	}

	return -EIO;
}

/* For plain registers. The last thing on the bus is a read of @reg. */
int bq27x10_write_sure(struct bq27x10 *bq, u8 reg, u8 val)
{
	unsigned int tries;

	for (tries = 0; tries < BQ27X10_TRIES; tries++) {
		u8 stored;
		int ret;

		ret = bq27x10_write(bq, reg, val);
		if (!ret)
			ret = bq27x10_read_sure(bq, reg, &stored, 1, NULL);
		if (ret || stored == val)
			return ret;
	}

	return -EIO;
}
