// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The command handshake: the operand goes in AR, a bit in MODE and a key in
 * CTRL. One wrong bit makes another command of it, a full reset perhaps, so
 * the key is sent only when all the rest has been read back.
 */

#include "../trace.h"
#include "access.h"

#define BQ27X10_COMMAND_TRIES	3

static const struct bq27x10_opcode {
	u8 key;
	u8 bit;
	bool operand;
} bq27x10_opcodes[BQ27X10_NUM_COMMANDS] = {
	[BQ27X10_CMD_WRTNAC]	= { 0xa9, BIT(5), true },
	[BQ27X10_CMD_DONE]	= { 0xa9, BIT(4), false },
	[BQ27X10_CMD_PRST]	= { 0xa9, BIT(3), false },
	[BQ27X10_CMD_FRST]	= { 0xa9, BIT(1), false },
	[BQ27X10_CMD_SHIP]	= { 0xa9, BIT(0), false },
	[BQ27X10_CMD_CEO]	= { 0x56, BIT(5), false },
	[BQ27X10_CMD_CIO]	= { 0x56, BIT(4), false },
	[BQ27X10_CMD_WRTCYC]	= { 0x56, BIT(1), true },
	[BQ27X10_CMD_WRTLMD]	= { 0x56, BIT(0), true },
	[BQ27X10_CMD_UPDC]	= { 0xc5, BIT(5), true },
	[BQ27X10_CMD_UPEDV1]	= { 0xc5, BIT(4), true },
	[BQ27X10_CMD_UPDMF]	= { 0xc5, BIT(3), true },
	[BQ27X10_CMD_UPCFG]	= { 0xc5, BIT(1), true },
	[BQ27X10_CMD_UPCOMP]	= { 0xc5, BIT(0), true },
};

/* Registers 0x00 to 0x03 */
struct bq27x10_mailbox {
	u8 ctrl;
	u8 mode;
	__le16 ar;
};

static int bq27x10_read_mailbox(struct bq27x10 *bq, struct bq27x10_mailbox *box)
{
	lockdep_assert_held(&bq->command_lock);

	return bq27x10_read_sure(bq, BQ27X10_REG_CTRL, (u8 *)box, sizeof(*box), NULL);
}

/* Bring AR and MODE from what @box shows to @ar and @mode; @box follows. */
static int bq27x10_fill_mailbox(struct bq27x10 *bq, struct bq27x10_mailbox *box, u16 ar, u8 mode)
{
	/* On an input, GPSTAT reads the pin. */
	const u8 held = mode & BQ27X10_MODE_GPIEN ? (u8)~BQ27X10_MODE_GPSTAT : 0xff;
	unsigned int tries;

	for (tries = 0; ; tries++) {
		const u16 wrong_ar = le16_to_cpu(box->ar) ^ ar;
		const u8 wrong_mode = (box->mode ^ mode) & held;
		int ret = 0;

		if (!wrong_ar && !wrong_mode)
			return 0;
		if (tries == BQ27X10_COMMAND_TRIES)
			return -EIO;

		if (wrong_ar & 0x00ff)
			ret = bq27x10_write(bq, BQ27X10_REG_AR, ar & 0xff);
		if (wrong_ar & 0xff00 && !ret)
			ret = bq27x10_write(bq, BQ27X10_REG_AR + 1, ar >> 8);
		if (wrong_mode && !ret) {
			bq27x10_note_mode_write(bq);
			/* 0xcc makes the pin an input, and so has a bit to spare. */
			ret = bq27x10_write(bq, BQ27X10_REG_MODE,
					    bq27x10_doubtful(bq, mode) ? mode & held : mode);
		}
		if (!ret)
			ret = bq27x10_read_mailbox(bq, box);
		if (ret)
			return ret;

		/* A reset may have come meanwhile: its INIT must stay. */
		mode |= box->mode & BQ27X10_MODE_INIT;
	}
}

int bq27x10_peek(struct bq27x10 *bq, enum bq27x10_value value, u16 *count)
{
	int ret;

	mutex_lock(&bq->lock);
	ret = bq27x10_read_value(bq, value, count);
	mutex_unlock(&bq->lock);

	return ret;
}

/* Clearing INIT may not take; only the next snapshot can tell that from a new reset. */
int bq27x10_update_mode(struct bq27x10 *bq, u8 mask, u8 bits)
{
	struct bq27x10_mailbox box;
	int ret;

	mutex_lock(&bq->lock);
	ret = bq27x10_read_mailbox(bq, &box);
	if (!ret)
		ret = bq27x10_fill_mailbox(bq, &box, le16_to_cpu(box.ar),
					   (box.mode & ~(mask | BQ27X10_MODE_COMMANDS)) | bits);
	if (!ret && !(box.mode & BQ27X10_MODE_INIT))
		bq27x10_amend_raw(bq, BQ27X10_MODE, bq->raw.val[BQ27X10_MODE] & ~BQ27X10_MODE_INIT);
	mutex_unlock(&bq->lock);

	return ret;
}

/* From here until bq27x10_restore_mailbox(), the mailbox is ours to restore. */
static void bq27x10_borrow_mailbox(struct bq27x10 *bq, const struct bq27x10_mailbox *box)
{
	if (!(bq->due & BQ27X10_DUE_MAILBOX))
		bq->saved_ar = le16_to_cpu(box->ar);
	bq27x10_set_due(bq, BQ27X10_DUE_MAILBOX);
}

/*
 * Returns -EILSEQ if @word cannot be sent. Nothing tells one w1 master from
 * another, so AR has to show it: by taking a harmless byte, and then not 0xcc.
 */
static int bq27x10_try_word(struct bq27x10 *bq, struct bq27x10_mailbox *box, u16 word)
{
	const u16 high = le16_to_cpu(box->ar) & 0xff00;
	int ret;

	if (!bq27x10_doubtful(bq, word))
		return 0;

	bq27x10_borrow_mailbox(bq, box);
	ret = bq27x10_fill_mailbox(bq, box, high | (BQ27X10_SKIP_ROM + 1), box->mode);
	if (ret || !bq27x10_fill_mailbox(bq, box, high | BQ27X10_SKIP_ROM, box->mode))
		return ret;

	/* The bus must be seen to work afterwards too. */
	return bq27x10_read_mailbox(bq, box) ?:
	       bq27x10_fill_mailbox(bq, box, high | (BQ27X10_SKIP_ROM - 1), box->mode) ?: -EILSEQ;
}

int bq27x10_check_word(struct bq27x10 *bq, u16 word)
{
	struct bq27x10_mailbox box;
	int ret;

	if (!bq27x10_doubtful(bq, word))
		return 0;

	mutex_lock(&bq->lock);
	ret = bq27x10_read_mailbox(bq, &box) ?: bq27x10_try_word(bq, &box, word);
	mutex_unlock(&bq->lock);

	return ret;
}

/* The next word without the byte 0xcc, above or below. */
u16 bq27x10_step_aside(u16 word, bool up)
{
	if (word >> 8 == BQ27X10_SKIP_ROM)
		return up ? (word | 0xff) + 1 : (word & 0xff00) - 1;

	return up ? word + 1 : word - 1;
}

/* As near to @ar as the bus can get. */
static int bq27x10_put_at_rate(struct bq27x10 *bq, struct bq27x10_mailbox *box, u16 *ar)
{
	const int ret = le16_to_cpu(box->ar) == *ar ? 0 : bq27x10_try_word(bq, box, *ar);

	if (ret == -EILSEQ)
		*ar = bq27x10_step_aside(*ar, true);
	else if (ret)
		return ret;

	return bq27x10_fill_mailbox(bq, box, *ar, box->mode);
}

int bq27x10_set_at_rate(struct bq27x10 *bq, u16 ar)
{
	struct bq27x10_mailbox box;
	int ret;

	mutex_lock(&bq->lock);
	ret = bq27x10_read_mailbox(bq, &box);
	if (!ret) {
		bq27x10_borrow_mailbox(bq, &box);
		ret = bq27x10_put_at_rate(bq, &box, &ar);
	}
	if (!ret)
		bq->saved_ar = ar;
	mutex_unlock(&bq->lock);

	return ret;
}

/*
 * Wait for CTRL to clear; on success, return with @bq->lock held. A gauge that
 * is @at_work on our command may not answer meanwhile, and may keep the
 * command's bit in MODE until it has finished.
 */
static int bq27x10_lock_when_idle(struct bq27x10 *bq, struct bq27x10_mailbox *box, bool at_work)
{
	const ktime_t start = ktime_get_boottime();

	for (;;) {
		const bool late = bq27x10_ms_since(start) > BQ27X10_COMMAND_MS;
		int ret;

		mutex_lock(&bq->lock);
		ret = bq27x10_read_mailbox(bq, box);
		if (!ret && !box->ctrl &&
		    (late || !at_work || !(box->mode & BQ27X10_MODE_COMMANDS)))
			return 0;
		mutex_unlock(&bq->lock);

		if (late || (ret && !at_work))
			return ret ?: -ETIMEDOUT;

		bq27x10_nap(start);
	}
}

/* A reset silences the gauge, and TI does not say for how long. */
int bq27x10_await_answer(struct bq27x10 *bq)
{
	const ktime_t start = ktime_get_boottime();

	for (;;) {
		const bool late = bq27x10_ms_since(start) > BQ27X10_COMMAND_MS;
		u16 mode;
		const int ret = bq27x10_peek(bq, BQ27X10_MODE, &mode);

		if (!ret || late)
			return ret;

		bq27x10_nap(start);
	}
}

/* Returns -EAGAIN if the key never arrived. */
static int bq27x10_handshake(struct bq27x10 *bq, const struct bq27x10_opcode *op, u16 operand)
{
	struct bq27x10_mailbox box;
	int ret;

	ret = bq27x10_lock_when_idle(bq, &box, false);
	if (ret)
		return ret;

	bq27x10_borrow_mailbox(bq, &box);
	ret = bq27x10_fill_mailbox(bq, &box, op->operand ? operand : le16_to_cpu(box.ar),
				   (box.mode & ~BQ27X10_MODE_COMMANDS) | op->bit);
	/*
	 * A pack may be changed between two slow commands. If that happens after
	 * this check, the key finds no command bit in the new pack's MODE.
	 */
	if (!ret && op->operand)
		ret = bq27x10_expect_image(bq, BQ27X10_REG_EEPROM, &bq->target, bq->target.byte);
	if (!ret)
		ret = bq27x10_write(bq, BQ27X10_REG_CTRL, op->key);
	bq27x10_settles_in(bq, BQ27X10_COMMAND_MS + BQ27X10_SETTLE_MS);
	mutex_unlock(&bq->lock);
	if (ret)
		return ret;

	ret = bq27x10_lock_when_idle(bq, &box, true);
	if (ret)
		return ret;

	bq27x10_settles_in(bq, BQ27X10_SETTLE_MS);
	mutex_unlock(&bq->lock);

	return box.mode & BQ27X10_MODE_COMMANDS ? -EAGAIN : 0;
}

/* Success means only that the gauge has accepted the command. */
int bq27x10_execute(struct bq27x10 *bq, enum bq27x10_command command, u16 operand)
{
	const struct bq27x10_opcode *op = &bq27x10_opcodes[command];
	unsigned int tries;
	int ret = -EAGAIN;

	for (tries = 0; tries < BQ27X10_COMMAND_TRIES && ret == -EAGAIN; tries++)
		ret = bq27x10_handshake(bq, op, operand);
	if (ret == -EAGAIN)
		ret = -EIO;

	mutex_lock(&bq->lock);
	bq->stats.commands++;
	bq->stats.failed_commands += !!ret;
	mutex_unlock(&bq->lock);
	trace_bq27x10_command(bq->name, op->key, op->bit, operand, ret);

	return ret;
}

/* A command that has not run is withdrawn first, or the restored AR would be its operand. */
int bq27x10_restore_mailbox(struct bq27x10 *bq)
{
	struct bq27x10_mailbox box;
	int ret;

	mutex_lock(&bq->lock);
	ret = bq27x10_read_mailbox(bq, &box);
	if (!ret)
		ret = bq27x10_fill_mailbox(bq, &box, le16_to_cpu(box.ar),
					   box.mode & ~BQ27X10_MODE_COMMANDS);
	if (!ret && box.ctrl)
		ret = bq27x10_write(bq, BQ27X10_REG_CTRL, 0);
	if (!ret)
		ret = bq27x10_put_at_rate(bq, &box, &bq->saved_ar);
	if (!ret)
		bq27x10_clear_due(bq, BQ27X10_DUE_MAILBOX);
	mutex_unlock(&bq->lock);

	return ret;
}
