// SPDX-License-Identifier: GPL-2.0-or-later
/* The bq27210 and bq27200, on I2C. */

#include <linux/i2c.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/property.h>

#include "bus.h"

/* With a repeated start, so that no other traffic can move the chip's pointer. */
static int bq27x10_i2c_read(struct device *dev, u8 reg, u8 *buf, unsigned int len)
{
	const struct i2c_client *client = to_i2c_client(dev);
	struct i2c_msg msgs[] = {
		{ .addr = client->addr, .len = 1, .buf = &reg },
		{ .addr = client->addr, .flags = I2C_M_RD, .len = len, .buf = buf },
	};
	const int ret = i2c_transfer(client->adapter, msgs, ARRAY_SIZE(msgs));

	if (ret < 0)
		return ret;

	return ret == ARRAY_SIZE(msgs) ? 0 : -EIO;
}

static int bq27x10_block_read(struct device *dev, u8 reg, u8 *buf, unsigned int len)
{
	const int ret = i2c_smbus_read_i2c_block_data(to_i2c_client(dev), reg, len, buf);

	if (ret < 0)
		return ret;

	return ret == len ? 0 : -EIO;
}

static int bq27x10_word_read(struct device *dev, u8 reg, u8 *buf, unsigned int len)
{
	const struct i2c_client *client = to_i2c_client(dev);
	const int ret = len == 2 ? i2c_smbus_read_word_data(client, reg) :
				   i2c_smbus_read_byte_data(client, reg);

	if (ret < 0)
		return ret;

	buf[0] = ret;
	if (len == 2)
		buf[1] = ret >> 8;

	return 0;
}

static int bq27x10_i2c_write(struct device *dev, u8 reg, u8 val)
{
	return i2c_smbus_write_byte_data(to_i2c_client(dev), reg, val);
}

/* Fill in the longest kind of read that works on @adapter, if any does. */
static void bq27x10_i2c_choose_read(struct i2c_adapter *adapter, struct bq27x10_bus *bus)
{
	const struct i2c_adapter_quirks *quirks = adapter->quirks;
	const bool comb = quirks && quirks->flags & I2C_AQ_COMB;
	const bool two_messages = !quirks || comb || quirks->max_num_msgs != 1;
	const u32 able = i2c_get_functionality(adapter);
	u16 max_read;

	if (two_messages && able & I2C_FUNC_I2C) {
		bus->read = bq27x10_i2c_read;
		max_read = U8_MAX;
	} else if (!adapter->algo->smbus_xfer && !two_messages) {
		return;
	} else if (!i2c_check_functionality(adapter, I2C_FUNC_SMBUS_BYTE_DATA)) {
		return;
	} else if (two_messages && able & I2C_FUNC_SMBUS_READ_I2C_BLOCK) {
		bus->read = bq27x10_block_read;
		max_read = I2C_SMBUS_BLOCK_MAX;
	} else {
		bus->read = bq27x10_word_read;
		max_read = able & I2C_FUNC_SMBUS_READ_WORD_DATA ? 2 : 1;
	}

	if (quirks)
		max_read = min_not_zero(max_read, quirks->max_read_len);
	if (comb)
		max_read = min_not_zero(max_read, quirks->max_comb_2nd_msg_len);
	bus->max_read = max_read;
}

static int bq27x10_i2c_probe(struct i2c_client *client)
{
	struct device *dev = &client->dev;
	struct bq27x10_bus bus = {
		.dev = dev,
		.chip_name = device_get_match_data(dev) ?: client->name,
		.write = bq27x10_i2c_write,
	};

	bq27x10_i2c_choose_read(client->adapter, &bus);
	if (!bus.read)
		return dev_err_probe(dev, -ENODEV, "the adapter cannot transfer a register\n");

	return bq27x10_probe(dev, &bus);
}

static void bq27x10_i2c_shutdown(struct i2c_client *client)
{
	bq27x10_shutdown(&client->dev);
}

static const struct i2c_device_id bq27x10_i2c_ids[] = {
	{ .name = "bq27210" },
	{ .name = "bq27200" },
	{ }
};
MODULE_DEVICE_TABLE(i2c, bq27x10_i2c_ids);

static const struct of_device_id bq27x10_i2c_of_ids[] = {
	{ .compatible = "ti,bq27210", .data = "bq27210" },
	{ .compatible = "ti,bq27200", .data = "bq27200" },
	{ }
};
MODULE_DEVICE_TABLE(of, bq27x10_i2c_of_ids);

static struct i2c_driver bq27x10_i2c_driver = {
	.driver = {
		.name = "bq27x10",
		.of_match_table = bq27x10_i2c_of_ids,
		.pm = pm_sleep_ptr(&bq27x10_pm_ops),
	},
	.probe = bq27x10_i2c_probe,
	.shutdown = bq27x10_i2c_shutdown,
	.id_table = bq27x10_i2c_ids,
};
module_i2c_driver(bq27x10_i2c_driver);

MODULE_DESCRIPTION("TI bq27210 and bq27200 battery gauges on I2C");
MODULE_LICENSE("GPL");
