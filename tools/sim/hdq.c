// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * A w1 master that speaks HDQ. Like a real one it makes up a slave, since HDQ
 * has no search: a reset is the break, and a transaction is a command byte and
 * one data byte.
 */
#include <linux/delay.h>
#include <linux/property.h>

#include "device.h"

#define HDQ_WRITE	0x80
#define NO_COMMAND	(-1)
#define NO_REPLY	0xff
#define BYTE_US		1880
#define BREAK_US	240

static void finish(struct sim_device *sim, unsigned int bits, unsigned long us)
{
	bool timed = sim->bus_timing;

	sim->counters.bits += bits;
	sim_unlock(sim);
	if (timed)
		usleep_range(us, us + 10);
}

static u8 hdq_break(void *data)
{
	struct sim_device *sim = data;

	sim_lock(sim);
	sim->hdq.command = NO_COMMAND;
	sim->hdq.timed_out = false;
	finish(sim, 1, BREAK_US);
	return 0;
}

static int begin(struct sim_device *sim)
{
	int ret = sim_transfer_begin(sim);

	sim->hdq.command = NO_COMMAND;
	if (!sim->hdq.timed_out)
		return ret;
	sim->counters.protocol_errors++;
	return -ETIMEDOUT;
}

static void hdq_write_byte(void *data, u8 byte)
{
	struct sim_device *sim = data;
	int command;

	/* omap_hdq does this for 1-Wire's sake, in HDQ mode too. */
	if (sim->setup.omap_hdq && byte == W1_SKIP_ROM)
		hdq_break(sim);

	sim_lock(sim);
	command = sim->hdq.command;
	if (command == NO_COMMAND) {
		sim->hdq.command = byte;
	} else if (command & HDQ_WRITE) {
		/* Whatever goes wrong, the host cannot tell. */
		if (!begin(sim))
			sim_transfer_write(sim, command & ~HDQ_WRITE, byte);
	} else {
		/* The host talks over the reply. */
		sim->counters.protocol_errors++;
		sim->hdq.command = NO_COMMAND;
	}
	finish(sim, 8, BYTE_US);
}

static u8 hdq_read_byte(void *data)
{
	struct sim_device *sim = data;
	int command, ret = -EPROTO;
	u8 value = NO_REPLY;

	sim_lock(sim);
	command = sim->hdq.command;
	if (command == NO_COMMAND || command & HDQ_WRITE) {
		sim->counters.protocol_errors++;
		sim->hdq.command = NO_COMMAND;
	} else {
		value = sim_peek(sim, command);
		ret = begin(sim) ?: sim_transfer_read(sim, command, &value);
	}
	sim->hdq.timed_out = ret;
	finish(sim, 8, BYTE_US);
	return ret ? NO_REPLY : value;
}

/*
 * The w1 core makes the slave anew whenever its family comes or goes, and tells
 * the bus's notifiers before it tells the family.
 */
static int slave_changed(struct notifier_block *notifier, unsigned long action, void *data)
{
	struct sim_device *sim = container_of(notifier, struct sim_device, hdq.notifier);
	const struct software_node *node = to_software_node(sim->board.gauge_node);
	struct device *dev = data;

	if (!node || strcmp(dev_name(dev), sim->dev_name))
		return NOTIFY_DONE;
	if (action == BUS_NOTIFY_ADD_DEVICE && device_add_software_node(dev, node))
		dev_err(dev, "cannot attach the software node\n");
	else if (action == BUS_NOTIFY_DEL_DEVICE)
		device_remove_software_node(dev);
	return NOTIFY_OK;
}

static void hdq_search(void *data, struct w1_master *master, u8 type, w1_slave_found_callback found)
{
	struct sim_device *sim = data;
	struct sim_hdq *hdq = &sim->hdq;

	/* The w1 core does not export its bus type. */
	if (!hdq->bus && !bus_register_notifier(master->dev.bus, &hdq->notifier))
		hdq->bus = master->dev.bus;
	found(master, hdq->id);
	complete_all(&hdq->found);
}

int sim_hdq_add(struct sim_device *sim)
{
	struct sim_hdq *hdq = &sim->hdq;
	u64 serial = sim->id + 1;
	__le64 id = cpu_to_le64(serial << 8 | sim->setup.w1_family);
	int ret;

	memset(hdq, 0, sizeof(*hdq));
	hdq->id = le64_to_cpu(id) | (u64)w1_calc_crc8((u8 *)&id, 7) << 56;
	hdq->command = NO_COMMAND;
	hdq->notifier.notifier_call = slave_changed;
	init_completion(&hdq->found);
	hdq->master.data = sim;
	hdq->master.reset_bus = hdq_break;
	hdq->master.read_byte = hdq_read_byte;
	hdq->master.write_byte = hdq_write_byte;
	hdq->master.search = hdq_search;

	sim_lock(sim);
	snprintf(sim->dev_name, sizeof(sim->dev_name), "%02x-%012llx", sim->setup.w1_family,
		 serial);
	sim_unlock(sim);

	ret = w1_add_master_device(&hdq->master);
	if (ret)
		return ret;
	ret = wait_for_completion_killable(&hdq->found);
	if (ret)
		sim_hdq_remove(sim);
	return ret;
}

void sim_hdq_remove(struct sim_device *sim)
{
	w1_remove_master_device(&sim->hdq.master);
	if (sim->hdq.bus)
		bus_unregister_notifier(sim->hdq.bus, &sim->hdq.notifier);
}
