// SPDX-License-Identifier: GPL-2.0-or-later
/* A virtual I2C adapter, and the gauge's side of the protocol. */
#include <linux/delay.h>
#include <linux/module.h>
#include <linux/property.h>

#include "device.h"

#define GAUGE_ADDRESS	0x55
#define BYTE_BITS	9	/* with its acknowledge */
#define BIT_US		10	/* at 100 kHz */

static int refuse(struct sim_device *sim)
{
	sim->counters.protocol_errors++;
	return -EREMOTEIO;
}

static int write_message(struct sim_device *sim, const struct i2c_msg *msg)
{
	struct sim_i2c *i2c = &sim->i2c;
	int ret;

	if (!msg->len)
		return 0;
	sim->counters.bits += BYTE_BITS;
	if (msg->buf[0] >= SIM_NUM_REGS)
		return refuse(sim);
	i2c->pointer = msg->buf[0];

	if (msg->len == 1)
		return 0;
	sim->counters.bits += BYTE_BITS;
	i2c->pointer = (i2c->pointer + 1) % SIM_NUM_REGS;
	ret = sim_transfer_write(sim, msg->buf[0], msg->buf[1]);
	if (ret || msg->len == 2)
		return ret;

	/* The chip takes one data byte a write. */
	sim->counters.bits += BYTE_BITS;
	return refuse(sim);
}

static int read_message(struct sim_device *sim, const struct i2c_msg *msg)
{
	struct sim_i2c *i2c = &sim->i2c;
	u8 address = i2c->pointer, latched = sim_peek(sim, address);
	int i, ret = 0;

	for (i = 0; i < msg->len && !ret; i++) {
		/* An even address latches the odd one too, and the pointer passes both. */
		if (address & 1) {
			msg->buf[i] = latched;
		} else {
			msg->buf[i] = sim_peek(sim, address);
			latched = sim_peek(sim, address + 1);
		}
		i2c->pointer = ((address | 1) + 1) % SIM_NUM_REGS;
		sim->counters.bits += BYTE_BITS;
		ret = sim_transfer_read(sim, address, &msg->buf[i]);
		address = (address + 1) % SIM_NUM_REGS;
	}
	return ret;
}

static int transfer(struct i2c_adapter *adapter, struct i2c_msg *msgs, int num)
{
	struct sim_device *sim = i2c_get_adapdata(adapter);
	unsigned long us;
	int i, ret;
	s64 before;

	sim_lock(sim);
	before = sim->counters.bits;
	ret = sim_transfer_begin(sim);
	for (i = 0; i < num; i++) {
		/* A start, and the address */
		sim->counters.bits += 1 + BYTE_BITS;
		if (!ret && (msgs[i].addr != GAUGE_ADDRESS || msgs[i].flags & I2C_M_TEN))
			ret = -ENXIO;
		if (!ret)
			ret = msgs[i].flags & I2C_M_RD ? read_message(sim, &msgs[i]) :
							 write_message(sim, &msgs[i]);
		if (ret)
			break;
	}
	sim->counters.bits++;
	sim_transfer_end(sim);
	us = sim->bus_timing ? (sim->counters.bits - before) * BIT_US : 0;
	sim_unlock(sim);

	if (us)
		usleep_range(us, us + BIT_US);
	return ret ?: num;
}

static u32 functionality(struct i2c_adapter *adapter)
{
	const struct sim_device *sim = i2c_get_adapdata(adapter);

	switch (sim->setup.adapter) {
	case SIM_SMBUS_BYTE:
		return I2C_FUNC_SMBUS_BYTE_DATA;
	case SIM_SMBUS:
		return I2C_FUNC_SMBUS_BYTE_DATA | I2C_FUNC_SMBUS_WORD_DATA;
	case SIM_SMBUS_BLOCK:
		return I2C_FUNC_SMBUS_BYTE_DATA | I2C_FUNC_SMBUS_WORD_DATA |
		       I2C_FUNC_SMBUS_READ_I2C_BLOCK;
	default:
		return I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL;
	}
}

/* How many data bytes the transaction has, if the adapter can do it. */
static int smbus_length(struct i2c_adapter *adapter, bool read, int protocol,
			const union i2c_smbus_data *data)
{
	const struct sim_device *sim = i2c_get_adapdata(adapter);
	u32 able = functionality(adapter);

	/* The core makes plain messages of what this one refuses. */
	if (sim->setup.adapter == SIM_I2C_SMBUS)
		able &= I2C_FUNC_SMBUS_WORD_DATA;

	if (protocol == I2C_SMBUS_BYTE_DATA)
		return 1;
	if (protocol == I2C_SMBUS_WORD_DATA && able & I2C_FUNC_SMBUS_WORD_DATA)
		return 2;
	if (protocol == I2C_SMBUS_I2C_BLOCK_DATA && read && able & I2C_FUNC_SMBUS_READ_I2C_BLOCK)
		return data->block[0] <= I2C_SMBUS_BLOCK_MAX ? data->block[0] : -EINVAL;
	return -EOPNOTSUPP;
}

static int smbus_transfer(struct i2c_adapter *adapter, u16 addr, unsigned short flags,
			  char read_write, u8 command, int protocol, union i2c_smbus_data *data)
{
	bool read = read_write == I2C_SMBUS_READ;
	u8 out[3] = { command }, in[I2C_SMBUS_BLOCK_MAX];
	struct i2c_msg msgs[] = {
		{ .addr = addr, .len = 1, .buf = out },
		{ .addr = addr, .flags = I2C_M_RD, .buf = in },
	};
	int length = smbus_length(adapter, read, protocol, data), ret;

	if (length < 0)
		return length;
	if (!read) {
		out[1] = length == 1 ? data->byte : data->word & 0xff;
		out[2] = length == 1 ? 0 : data->word >> 8;
		msgs[0].len += length;
		return min(transfer(adapter, msgs, 1), 0);
	}

	/* The core checks quirks only for plain I2C. */
	if (adapter->quirks && length > (adapter->quirks->max_read_len ?: U16_MAX))
		return -EOPNOTSUPP;
	msgs[1].len = length;
	ret = transfer(adapter, msgs, 2);
	if (ret < 0)
		return ret;
	if (protocol == I2C_SMBUS_BYTE_DATA)
		data->byte = in[0];
	else if (protocol == I2C_SMBUS_WORD_DATA)
		data->word = in[0] | in[1] << 8;
	else
		memcpy(&data->block[1], in, length);
	return 0;
}

static const struct i2c_algorithm i2c_algorithm = {
	.master_xfer = transfer,
	.functionality = functionality,
};

static const struct i2c_algorithm smbus_algorithm = {
	.smbus_xfer = smbus_transfer,
	.functionality = functionality,
};

static const struct i2c_algorithm i2c_smbus_algorithm = {
	.master_xfer = transfer,
	.smbus_xfer = smbus_transfer,
	.functionality = functionality,
};

int sim_i2c_add(struct sim_device *sim)
{
	struct i2c_board_info info = { .addr = GAUGE_ADDRESS };
	struct sim_i2c *i2c = &sim->i2c;
	struct i2c_adapter *adapter = &i2c->adapter;
	int ret;

	memset(i2c, 0, sizeof(*i2c));
	adapter->owner = THIS_MODULE;
	adapter->algo = sim->setup.adapter == SIM_I2C ? &i2c_algorithm :
			sim->setup.adapter == SIM_I2C_SMBUS ? &i2c_smbus_algorithm :
			&smbus_algorithm;
	adapter->dev.parent = sim->parent;
	device_set_node(&adapter->dev, dev_fwnode(sim->parent));
	snprintf(adapter->name, sizeof(adapter->name), SIM_NAME " %d", sim->id);
	i2c->quirks.max_read_len = sim->setup.max_read_len;
	i2c->quirks.max_num_msgs = sim->setup.max_num_msgs;
	if (i2c->quirks.max_read_len || i2c->quirks.max_num_msgs)
		adapter->quirks = &i2c->quirks;
	i2c_set_adapdata(adapter, sim);

	ret = i2c_add_adapter(adapter);
	if (ret)
		return ret;
	sim_lock(sim);
	snprintf(sim->dev_name, sizeof(sim->dev_name), "%d-%04x", adapter->nr, GAUGE_ADDRESS);
	sim_unlock(sim);
	if (!sim->setup.client || sim_in_tree(sim))
		return 0;

	strscpy(info.type, sim_chip(sim)->name, sizeof(info.type));
	sim_set_software_node(&info, sim->board.gauge_node);
	i2c->client = i2c_new_client_device(adapter, &info);
	if (IS_ERR(i2c->client))
		i2c_del_adapter(adapter);
	return PTR_ERR_OR_ZERO(i2c->client);
}

void sim_i2c_remove(struct sim_device *sim)
{
	i2c_unregister_device(sim->i2c.client);
	i2c_del_adapter(&sim->i2c.adapter);
}
