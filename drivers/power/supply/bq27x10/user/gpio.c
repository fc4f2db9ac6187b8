// SPDX-License-Identifier: GPL-2.0-or-later
/* The gauge's one open-drain pin. It shares MODE with the commands, and so their lock. */

#include <linux/gpio/driver.h>
#include <linux/module.h>

#include "user.h"

static void bq27x10_gpio_claim(struct gpio_chip *chip, bool requested)
{
	struct bq27x10 *bq = gpiochip_get_data(chip);

	/* On the bq2650x, not while the pin carries programming pulses. */
	mutex_lock(&bq->command_lock);
	mutex_lock(&bq->lock);
	bq->pin.requested = requested;
	mutex_unlock(&bq->lock);
	mutex_unlock(&bq->command_lock);
}

static int bq27x10_gpio_request(struct gpio_chip *chip, unsigned int offset)
{
	bq27x10_gpio_claim(chip, true);

	return 0;
}

static void bq27x10_gpio_free(struct gpio_chip *chip, unsigned int offset)
{
	bq27x10_gpio_claim(chip, false);
}

/* The state is remembered, so that it outlasts the gauge's resets. */
static int bq27x10_gpio_write(struct gpio_chip *chip, u8 pin)
{
	struct bq27x10 *bq = gpiochip_get_data(chip);
	int ret;

	mutex_lock(&bq->command_lock);
	ret = bq27x10_update_mode(bq, BQ27X10_MODE_PIN, pin);
	if (!ret) {
		mutex_lock(&bq->lock);
		bq->pin.mode = pin;
		bq->pin.set = true;
		mutex_unlock(&bq->lock);
	}
	mutex_unlock(&bq->command_lock);

	return ret;
}

static int bq27x10_gpio_get(struct gpio_chip *chip, unsigned int offset)
{
	struct bq27x10 *bq = gpiochip_get_data(chip);
	u16 mode;
	int ret;

	/* A read between a byte's write and its pulse would move the pulse. */
	mutex_lock(&bq->lock);
	ret = bq->programming ? -EBUSY : bq27x10_read_value(bq, BQ27X10_MODE, &mode);
	mutex_unlock(&bq->lock);

	return ret ?: !!(mode & BQ27X10_MODE_GPSTAT);
}

/* From the snapshot: this is asked when the chip is added, with or without a battery. */
static int bq27x10_gpio_get_direction(struct gpio_chip *chip, unsigned int offset)
{
	struct bq27x10 *bq = gpiochip_get_data(chip);
	bool input = true;

	mutex_lock(&bq->lock);
	if (bq->pin.set)
		input = bq->pin.mode & BQ27X10_MODE_GPIEN;
	else if (bq->raw_have)
		input = bq->raw.val[BQ27X10_MODE] & BQ27X10_MODE_GPIEN;
	mutex_unlock(&bq->lock);

	return input ? GPIO_LINE_DIRECTION_IN : GPIO_LINE_DIRECTION_OUT;
}

static int bq27x10_gpio_direction_input(struct gpio_chip *chip, unsigned int offset)
{
	return bq27x10_gpio_write(chip, BQ27X10_MODE_GPIEN | BQ27X10_MODE_GPSTAT);
}

static int bq27x10_gpio_direction_output(struct gpio_chip *chip, unsigned int offset, int value)
{
	return bq27x10_gpio_write(chip, value ? BQ27X10_MODE_GPSTAT : 0);
}

#ifdef BQ27X10_COMPAT_VOID_GPIO_SET
static void bq27x10_gpio_set(struct gpio_chip *chip, unsigned int offset, int value)
{
	bq27x10_gpio_direction_output(chip, offset, value);
}
#else
#define bq27x10_gpio_set bq27x10_gpio_direction_output
#endif

int bq27x10_add_gpio(struct bq27x10 *bq, struct device *owner)
{
	struct gpio_chip *chip;
	int ret;

	chip = devm_kzalloc(owner, sizeof(*chip), GFP_KERNEL);
	if (!chip)
		return -ENOMEM;

	chip->label = bq->name;
	chip->parent = bq->dev;
	chip->owner = owner->driver->owner;
	chip->base = -1;
	chip->ngpio = 1;
	chip->can_sleep = true;
	chip->request = bq27x10_gpio_request;
	chip->free = bq27x10_gpio_free;
	chip->get_direction = bq27x10_gpio_get_direction;
	chip->direction_input = bq27x10_gpio_direction_input;
	chip->direction_output = bq27x10_gpio_direction_output;
	chip->get = bq27x10_gpio_get;
	chip->set = bq27x10_gpio_set;

	ret = devm_gpiochip_add_data(owner, chip, bq);

	return ret ? dev_err_probe(bq->dev, ret, "cannot add the GPIO pin\n") : 0;
}
