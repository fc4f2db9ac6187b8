// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Programming the EEPROM, on a fixture that can switch 21 V. Once begun it
 * takes no notice of signals: the pulses last under a second, and an unlocked
 * gauge does not gauge.
 */

#include <linux/delay.h>
#include <linux/gpio/consumer.h>

#include "write.h"

/* Every chip takes 20 to 100 ms. Near the low end, since a sleep can overrun. */
#define BQ27X10_PULSE_US	30000
/* The supply's edge lasts 1.5 ms at most. */
#define BQ27X10_EDGE_US		2000

#define BQ27X10_PROGRAM_MIN_MV	3000
#define BQ27X10_PROGRAM_MAX_C	35

static int bq27x10_check_conditions(struct bq27x10 *bq)
{
	const struct bq27x10_family *family = bq->chip->family;
	u16 volt_mv, temp, mode;
	bool pin_in_use;
	int ret;

	ret = bq27x10_peek(bq, BQ27X10_VOLT, &volt_mv) ?: bq27x10_peek(bq, BQ27X10_TEMP, &temp) ?:
	      bq27x10_peek(bq, BQ27X10_MODE, &mode);
	if (ret)
		return ret;

	if (volt_mv < BQ27X10_PROGRAM_MIN_MV || temp < BQ27X10_TEMP_OF_C(family->program_min_c) ||
	    temp > BQ27X10_TEMP_OF_C(BQ27X10_PROGRAM_MAX_C)) {
		dev_info(bq->dev, "not programming at %u mV and %d degC: it needs %u mV, and %d to %d degC\n",
			 volt_mv, temp / 4 - 273, BQ27X10_PROGRAM_MIN_MV, family->program_min_c,
			 BQ27X10_PROGRAM_MAX_C);
		return -ECANCELED;
	}

	/* An output that is low would short the 21 V. */
	mutex_lock(&bq->lock);
	pin_in_use = bq->pin.requested || !(mode & BQ27X10_MODE_PIN);
	mutex_unlock(&bq->lock);

	if (family->program_on_gpio && pin_in_use) {
		dev_info(bq->dev, "not programming: the GPIO pin takes the pulse, and is in use\n");
		return -EBUSY;
	}

	return 0;
}

static int bq27x10_burn_byte(struct bq27x10 *bq, u8 reg, u8 val)
{
	int ret;

	/* The pulse goes to the address that was read last, and this ends with that read. */
	mutex_lock(&bq->lock);
	ret = bq27x10_write_sure(bq, reg, val);
	mutex_unlock(&bq->lock);
	if (ret)
		return ret;

	gpiod_set_value_cansleep(bq->board.program, 1);
	usleep_range(BQ27X10_PULSE_US, BQ27X10_PULSE_US + 1000);
	gpiod_set_value_cansleep(bq->board.program, 0);
	fsleep(BQ27X10_EDGE_US);

	return 0;
}

static int bq27x10_read_eeprom(struct bq27x10 *bq, struct bq27x10_image *image)
{
	int ret;

	mutex_lock(&bq->lock);
	ret = bq27x10_read_sure(bq, BQ27X10_REG_EEPROM, image->byte, BQ27X10_NUM_BYTES, NULL);
	mutex_unlock(&bq->lock);

	return ret;
}

/* Make the EEPROM hold @image. It may take only ten cycles, so equal bytes get no pulse. */
static int bq27x10_burn(struct bq27x10 *bq, const struct bq27x10_image *image)
{
	struct bq27x10_image held;
	unsigned int i;
	int ret;

	ret = bq27x10_read_eeprom(bq, &held);
	if (ret || bq27x10_image_equal(&held, image))
		return ret;

	mutex_lock(&bq->lock);
	bq27x10_set_due(bq, BQ27X10_DUE_LOCK);
	ret = bq27x10_write_sure(bq, BQ27X10_REG_EE_EN, BQ27X10_EE_UNLOCK);
	mutex_unlock(&bq->lock);

	for (i = 0; i < BQ27X10_NUM_BYTES && !ret; i++)
		if (held.byte[i] != image->byte[i])
			ret = bq27x10_burn_byte(bq, BQ27X10_REG_EEPROM + i, image->byte[i]);

	/* Until the reload, a byte reads back whether or not it got its pulse. */
	ret = bq27x10_lock_eeprom(bq) ?: ret ?: bq27x10_read_eeprom(bq, &held);
	if (ret)
		return ret;

	return bq27x10_image_equal(&held, image) ? 0 : -EIO;
}

static void bq27x10_set_programming(struct bq27x10 *bq, bool programming)
{
	mutex_lock(&bq->lock);
	bq->programming = programming;
	mutex_unlock(&bq->lock);
}

static int bq27x10_reprogram(struct bq27x10 *bq, const struct bq27x10_image *image)
{
	struct bq27x10_image old, held;
	int ret, reset = 0;

	ret = bq27x10_read_eeprom(bq, &old) ?: bq27x10_check_image(bq, &old, image, NULL) ?:
	      bq27x10_check_conditions(bq) ?: bq27x10_check_sendable(bq, &old, image, 1);
	if (ret || bq27x10_image_equal(&old, image))
		return ret;

	bq27x10_set_programming(bq, true);

	/* The reset makes the new bytes take effect, and is one more reload to check them by. */
	ret = bq27x10_burn(bq, image);
	if (!ret) {
		/* Good bytes are not worth two more of the EEPROM's ten cycles. */
		reset = bq27x10_reset_fully(bq);
		if (reset)
			reset = bq27x10_restore_mailbox(bq) ?: bq27x10_reset_fully(bq);
		if (reset)
			dev_err(bq->dev, "the EEPROM is programmed, but takes effect only after a full-reset\n");
		else if (!bq27x10_read_eeprom(bq, &held) && !bq27x10_image_equal(&held, image))
			ret = -EIO;
	}

	/* While the gauge is unlocked, its bytes do not show what the EEPROM holds. */
	if (ret && (bq27x10_lock_eeprom(bq) ?: bq27x10_burn(bq, &old)))
		dev_err(bq->dev, "programming failed, and the EEPROM may hold some of the new bytes\n");

	bq27x10_set_programming(bq, false);
	bq27x10_await_readings(bq);

	return ret ?: reset;
}

int bq27x10_program(struct bq27x10 *bq, const struct bq27x10_image *image)
{
	int ret;

	ret = bq27x10_begin(bq);
	if (ret)
		return ret;

	return bq27x10_end(bq, bq27x10_reprogram(bq, image));
}
