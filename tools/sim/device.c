// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * A device's life. While it is live it hangs from a platform device, its own or
 * one from the device tree, which tells it of suspend and resume.
 */
#include <linux/idr.h>
#include <linux/mod_devicetable.h>
#include <linux/of.h>
#include <linux/platform_device.h>
#include <linux/pm.h>
#include <linux/slab.h>

#include "device.h"

static DEFINE_IDA(ids);
/* Keeps two devices from taking one node of the tree. */
static DEFINE_MUTEX(claim_lock);

static int set_suspended(struct device *dev, bool suspended)
{
	struct sim_device *sim = dev_get_drvdata(dev);

	if (!sim)
		return 0;
	sim_lock(sim);
	if (!suspended)
		sim_advance(sim, sim->suspend_advance_ms);
	sim->suspended = suspended;
	sim_unlock(sim);
	return 0;
}

static int sim_suspend(struct device *dev)
{
	return set_suspended(dev, true);
}

static int sim_resume(struct device *dev)
{
	return set_suspended(dev, false);
}

static DEFINE_SIMPLE_DEV_PM_OPS(sim_pm_ops, sim_suspend, sim_resume);

static const struct of_device_id sim_of_match[] = {
	{ .compatible = "linux," SIM_NAME },
	{ }
};

static struct platform_driver sim_driver = {
	.driver = {
		.name = SIM_NAME,
		.of_match_table = sim_of_match,
		.pm = pm_sleep_ptr(&sim_pm_ops),
		.probe_type = PROBE_FORCE_SYNCHRONOUS,
		.suppress_bind_attrs = true,
	},
};

int sim_driver_register(void)
{
	return platform_driver_register(&sim_driver);
}

void sim_driver_unregister(void)
{
	platform_driver_unregister(&sim_driver);
}

static int has_node(struct device *dev, const void *name)
{
	return of_node_name_eq(dev->of_node, name);
}

static int claim_node(struct sim_device *sim)
{
	struct device *dev;
	int ret = 0;

	dev = driver_find_device(&sim_driver.driver, NULL, sim->setup.of_node, has_node);
	if (!dev)
		return -ENODEV;

	mutex_lock(&claim_lock);
	if (dev_get_drvdata(dev)) {
		put_device(dev);
		ret = -EBUSY;
	} else {
		dev_set_drvdata(dev, sim);
		sim->parent = dev;
	}
	mutex_unlock(&claim_lock);
	return ret;
}

static int add_parent(struct sim_device *sim)
{
	struct platform_device *pdev;

	if (sim_in_tree(sim))
		return claim_node(sim);
	pdev = platform_device_register_simple(SIM_NAME, sim->id, NULL, 0);
	if (IS_ERR(pdev))
		return PTR_ERR(pdev);
	platform_set_drvdata(pdev, sim);
	sim->parent = &pdev->dev;
	return 0;
}

static void remove_parent(struct sim_device *sim)
{
	dev_set_drvdata(sim->parent, NULL);
	if (sim_in_tree(sim))
		put_device(sim->parent);
	else
		platform_device_unregister(to_platform_device(sim->parent));
	sim->parent = NULL;
}

static void mark_live(struct sim_device *sim, bool live)
{
	sim_lock(sim);
	sim->live = live;
	sim->dev_name[0] = '\0';
	sim_unlock(sim);
}

static int plug(struct sim_device *sim)
{
	int ret;

	/* First, since it keeps the setup from changing. */
	mark_live(sim, true);
	ret = add_parent(sim);
	if (ret)
		goto unmark;
	ret = sim_board_add(sim);
	if (ret)
		goto remove_parent;
	ret = sim_chip(sim)->hdq ? sim_hdq_add(sim) : sim_i2c_add(sim);
	if (!ret)
		return 0;

	sim_board_remove(sim);
remove_parent:
	remove_parent(sim);
unmark:
	mark_live(sim, false);
	return ret;
}

static void unplug(struct sim_device *sim)
{
	if (sim_chip(sim)->hdq)
		sim_hdq_remove(sim);
	else
		sim_i2c_remove(sim);
	sim_board_remove(sim);
	remove_parent(sim);
	mark_live(sim, false);
}

int sim_device_set_live(struct sim_device *sim, bool live)
{
	int ret = 0;

	mutex_lock(&sim->live_lock);
	if (live && !sim->live)
		ret = plug(sim);
	else if (!live && sim->live)
		unplug(sim);
	mutex_unlock(&sim->live_lock);
	return ret;
}

/* As device_shutdown() does, children first. */
static int shut_down(struct device *dev, void *unused)
{
	device_for_each_child_reverse(dev, NULL, shut_down);
	device_lock(dev);
	if (dev->bus && dev->bus->shutdown)
		dev->bus->shutdown(dev);
	else if (dev->driver && dev->driver->shutdown)
		dev->driver->shutdown(dev);
	device_unlock(dev);
	return 0;
}

int sim_device_shut_down(struct sim_device *sim)
{
	struct device *gauge = NULL;

	mutex_lock(&sim->live_lock);
	if (sim->live)
		gauge = bus_find_device_by_name(sim_chip(sim)->hdq ? sim->hdq.bus : &i2c_bus_type,
						NULL, sim->dev_name);
	if (gauge)
		shut_down(gauge, NULL);
	mutex_unlock(&sim->live_lock);
	put_device(gauge);
	return gauge ? 0 : -ENODEV;
}

struct sim_device *sim_device_alloc(void)
{
	struct sim_device *sim = kvzalloc(sizeof(*sim), GFP_KERNEL);

	if (!sim)
		return NULL;
	sim->id = ida_alloc(&ids, GFP_KERNEL);
	if (sim->id < 0) {
		kvfree(sim);
		return NULL;
	}
	mutex_init(&sim->live_lock);
	mutex_init(&sim->lock);
	sim->setup.w1_family = 0x01;
	sim->setup.client = true;
	sim->setup.node = true;
	sim->cells = 1;
	sim->synced = ktime_get_boottime();
	snprintf(sim->board.charger_name, SIM_NAME_LEN, "sim-charger-%d", sim->id);
	sim_pack_init(&sim->pack, sim_chip_find("bq27210"));
	return sim;
}

void sim_device_free(struct sim_device *sim)
{
	sim_device_set_live(sim, false);
	ida_free(&ids, sim->id);
	mutex_destroy(&sim->lock);
	mutex_destroy(&sim->live_lock);
	kvfree(sim);
}
