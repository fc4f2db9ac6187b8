// SPDX-License-Identifier: GPL-2.0-or-later
/* Which pack is fitted, and which coefficients it should be running on. */

#include "watch.h"

static bool bq27x10_tuned_for_this_pack(const struct bq27x10_pack *pack)
{
	return pack->tuned && bq27x10_image_equal(&pack->tuned_eeprom, &pack->eeprom);
}

void bq27x10_doubt_pack(struct bq27x10 *bq)
{
	bq->pack.doubted = true;
}

/* NULL drops the tuning. */
void bq27x10_tune(struct bq27x10 *bq, const struct bq27x10_image *image)
{
	struct bq27x10_pack *pack = &bq->pack;

	pack->tuned = image;
	if (!image)
		return;

	pack->tuning = *image;
	pack->tuned_eeprom = pack->eeprom;
	pack->image = *image;
}

/* What was due to, or known of, the last pack is not for this one. */
static void bq27x10_change_pack(struct bq27x10 *bq)
{
	dev_info(bq->dev, "the EEPROM has changed: taking this for another pack\n");

	bq27x10_clear_due(bq, BQ27X10_DUE_IMAGE | BQ27X10_DUE_COUNTS | BQ27X10_DUE_SEED);
	bq27x10_forget_count(bq);
	bq27x10_forget_raw(bq);
}

static void bq27x10_take_mirror(struct bq27x10 *bq, const struct bq27x10_image *mirror,
				bool first, bool new_pack)
{
	struct bq27x10_pack *pack = &bq->pack;
	const struct bq27x10_image stock = bq27x10_image_in_use(bq->chip, &pack->eeprom);
	const bool is_stock = bq27x10_image_equal(mirror, &stock);
	const bool arrived = new_pack && (first || !bq27x10_image_equal(mirror, &pack->image));

	if (first && bq->board.has_image)
		bq27x10_tune(bq, &bq->board.image);
	else if (bq->due & BQ27X10_DUE_IMAGE)
		; /* The mirror is half-way to pack->image. */
	else if (is_stock && bq27x10_tuned_for_this_pack(pack) && READ_ONCE(bq27x10_recover))
		pack->image = pack->tuning;
	else
		pack->image = *mirror;

	/* A pack that arrives tuned, by a boot loader or before a reload, stays so. */
	if (arrived && !is_stock && !bq27x10_image_fault(bq->chip, &pack->image, NULL) &&
	    !(pack->tuned && bq27x10_image_equal(&pack->tuning, &pack->image)))
		bq27x10_tune(bq, &pack->image);

	if (bq27x10_image_equal(mirror, &pack->image))
		bq27x10_clear_due(bq, BQ27X10_DUE_IMAGE);
	else
		bq27x10_restore_soon(bq, BQ27X10_DUE_IMAGE);
}

/* A programming tool that died can leave the gauge frozen for ever. */
static int bq27x10_check_unlocked(struct bq27x10 *bq)
{
	u8 pair[2];
	int ret;

	ret = bq27x10_read_sure(bq, BQ27X10_REG_EE_EN, pair, sizeof(pair), NULL);
	if (ret || pair[0] != BQ27X10_EE_UNLOCK || bq->due & BQ27X10_DUE_LOCK)
		return ret;

	if (READ_ONCE(bq27x10_recover)) {
		dev_warn(bq->dev, "the EEPROM was left unlocked, which stops the gauge: locking it\n");
		bq27x10_restore_soon(bq, BQ27X10_DUE_LOCK);
	} else {
		dev_warn(bq->dev, "the EEPROM was left unlocked, which stops the gauge\n");
	}

	return 0;
}

/* Read the EEPROM and the mirror, and plan an upload if the tuning has gone. */
int bq27x10_identify(struct bq27x10 *bq)
{
	struct bq27x10_pack *pack = &bq->pack;
	const bool has_mirror = bq27x10_has_mirror(bq->chip);
	const bool first = !pack->known;
	struct bq27x10_image eeprom, mirror;
	bool new_pack;
	int ret;

	ret = bq27x10_read_sure(bq, BQ27X10_REG_EEPROM, eeprom.byte, BQ27X10_NUM_BYTES,
				first ? NULL : pack->eeprom.byte);
	if (ret)
		return ret;

	if (has_mirror) {
		ret = bq27x10_read_sure(bq, BQ27X10_REG_MIRROR, mirror.byte, BQ27X10_NUM_BYTES,
					first ? eeprom.byte : pack->image.byte);
		if (ret)
			return ret;
	}

	new_pack = first || !bq27x10_image_equal(&eeprom, &pack->eeprom);
	if (new_pack && !first) {
		/* Noise can spoil two reads alike, and a pack can be changed between two images. */
		ret = has_mirror ? bq27x10_expect_image(bq, BQ27X10_REG_MIRROR, &mirror, NULL) : 0;
		ret = ret ?: bq27x10_expect_image(bq, BQ27X10_REG_EEPROM, &eeprom, NULL);
		if (ret)
			return ret;
	}

	if (new_pack || !bq->view.present) {
		ret = bq27x10_check_unlocked(bq);
		if (ret)
			return ret;
	}

	if (new_pack && !first)
		bq27x10_change_pack(bq);

	pack->known = true;
	pack->eeprom = eeprom;
	pack->read_at = ktime_get_boottime();
	/* So much hangs on a change of pack that it is checked once more. */
	pack->doubted = new_pack && !first;

	if (!has_mirror)
		pack->image = bq27x10_image_in_use(bq->chip, &eeprom);
	else if (!bq->writing_image)
		bq27x10_take_mirror(bq, &mirror, first, new_pack);

	return 0;
}

/* Another host may have written to it. One transfer, unless it has. */
int bq27x10_reread_mirror(struct bq27x10 *bq)
{
	struct bq27x10_image mirror;

	if (bq->pack.known && bq27x10_has_mirror(bq->chip) &&
	    !bq27x10_read(bq, BQ27X10_REG_MIRROR, mirror.byte, BQ27X10_NUM_BYTES) &&
	    bq27x10_image_equal(&mirror, &bq->pack.image)) {
		bq->pack.read_at = ktime_get_boottime();
		return 0;
	}

	return bq27x10_identify(bq);
}
