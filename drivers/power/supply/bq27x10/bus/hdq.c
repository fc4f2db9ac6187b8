// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The bq27010, bq27000, bq26500 and bq26501, on an HDQ master of the w1
 * subsystem. A w1 family can neither defer its probe nor hear of a suspend,
 * so each slave gets a platform device that can.
 */

#include <linux/completion.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/property.h>
#include <linux/w1.h>
#include <linux/workqueue.h>

#include "bus.h"

#define BQ27X10_HDQ_NAME	"bq27x10-hdq"
#define BQ27X10_HDQ_WRITE	BIT(7)
#define BQ27X10_HDQ_CLAIM_MS	1000

static char *chip = "bq27000";
module_param(chip, charp, 0444);
MODULE_PARM_DESC(chip, "The chip fitted, unless the firmware names it: bq27000 (default), bq27010, bq26500 or bq26501");

/* HDQ has no ROM: this is the family of the slave that the master makes up. */
static u8 family = 0x01;
module_param(family, byte, 0444);
MODULE_PARM_DESC(family, "The w1 family to claim (default 0x01)");

static const struct of_device_id bq27x10_hdq_of_ids[] = {
	{ .compatible = "ti,bq27010", .data = "bq27010" },
	{ .compatible = "ti,bq27000", .data = "bq27000" },
	{ .compatible = "ti,bq26500", .data = "bq26500" },
	{ .compatible = "ti,bq26501", .data = "bq26501" },
	{ }
};
MODULE_DEVICE_TABLE(of, bq27x10_hdq_of_ids);

/* A break first, as TI advises. HDQ has no presence pulse to look for. */
static void bq27x10_hdq_start(struct w1_master *master, u8 command)
{
	w1_reset_bus(master);
	w1_write_8(master, command);
}

static int bq27x10_hdq_read(struct device *dev, u8 reg, u8 *buf, unsigned int len)
{
	struct w1_master *master = dev_to_w1_slave(dev)->master;

	mutex_lock(&master->bus_mutex);
	bq27x10_hdq_start(master, reg);
	*buf = w1_read_8(master);

	/* A missed reply reads the same as 0xff. */
	if (*buf == 0xff) {
		bq27x10_hdq_start(master, reg);
		*buf = w1_read_8(master);
	}
	mutex_unlock(&master->bus_mutex);

	return 0;
}

/* Nothing is acknowledged; the core reads every write back. */
static int bq27x10_hdq_write(struct device *dev, u8 reg, u8 val)
{
	struct w1_master *master = dev_to_w1_slave(dev)->master;

	mutex_lock(&master->bus_mutex);
	bq27x10_hdq_start(master, reg | BQ27X10_HDQ_WRITE);
	w1_write_8(master, val);
	mutex_unlock(&master->bus_mutex);

	return 0;
}

static const char *bq27x10_hdq_chip_name(struct device *dev)
{
	const struct of_device_id *id;

	for (id = bq27x10_hdq_of_ids; id->data; id++)
		if (device_property_match_string(dev, "compatible", id->compatible) >= 0)
			return id->data;

	return chip;
}

static int bq27x10_hdq_probe(struct platform_device *pdev)
{
	const struct bq27x10_bus bus = {
		.dev = pdev->dev.parent,
		.chip_name = bq27x10_hdq_chip_name(pdev->dev.parent),
		.hdq = true,
		.max_read = 1,
		.read = bq27x10_hdq_read,
		.write = bq27x10_hdq_write,
	};

	return bq27x10_probe(&pdev->dev, &bus);
}

static void bq27x10_hdq_shutdown(struct platform_device *pdev)
{
	bq27x10_shutdown(&pdev->dev);
}

static struct platform_driver bq27x10_hdq_driver = {
	.driver = {
		.name = BQ27X10_HDQ_NAME,
		.pm = pm_sleep_ptr(&bq27x10_pm_ops),
	},
	.probe = bq27x10_hdq_probe,
	.shutdown = bq27x10_hdq_shutdown,
};

static int bq27x10_hdq_add_slave(struct w1_slave *slave)
{
	struct platform_device *pdev;

	pdev = platform_device_register_data(&slave->dev, BQ27X10_HDQ_NAME, PLATFORM_DEVID_AUTO,
					     NULL, 0);
	slave->family_data = pdev;

	return PTR_ERR_OR_ZERO(pdev);
}

/* Called for a slave whose add failed too; the error pointer is ignored. */
static void bq27x10_hdq_remove_slave(struct w1_slave *slave)
{
	platform_device_unregister(slave->family_data);
}

static const struct w1_family_ops bq27x10_hdq_family_ops = {
	.add_slave = bq27x10_hdq_add_slave,
	.remove_slave = bq27x10_hdq_remove_slave,
};

static struct w1_family bq27x10_hdq_family = {
	.fops = &bq27x10_hdq_family_ops,
	.of_match_table = bq27x10_hdq_of_ids,
};

static int bq27x10_hdq_claim_error;
static DECLARE_COMPLETION(bq27x10_hdq_claimed);

/*
 * For a slave that is there already, the w1 core runs modprobe on our alias,
 * which waits until this module has loaded. So the loading must not wait for it.
 */
static void bq27x10_hdq_claim(struct work_struct *work)
{
	bq27x10_hdq_family.fid = family;
	bq27x10_hdq_claim_error = w1_register_family(&bq27x10_hdq_family);
	if (bq27x10_hdq_claim_error)
		pr_err(BQ27X10_HDQ_NAME ": w1 family 0x%02x is taken: unload w1_smem and bq27xxx_battery_hdq, or move the gauge with family=\n",
		       family);
	complete(&bq27x10_hdq_claimed);
}

static DECLARE_WORK(bq27x10_hdq_claim_work, bq27x10_hdq_claim);

static void bq27x10_hdq_release(void)
{
	flush_work(&bq27x10_hdq_claim_work);
	if (!bq27x10_hdq_claim_error)
		w1_unregister_family(&bq27x10_hdq_family);
	platform_driver_unregister(&bq27x10_hdq_driver);
}

static int __init bq27x10_hdq_init(void)
{
	const struct of_device_id *id = bq27x10_hdq_of_ids;
	int ret;

	while (id->data && !sysfs_streq(id->data, chip))
		id++;
	if (!id->data) {
		pr_err(BQ27X10_HDQ_NAME ": chip \"%s\" is not bq27000, bq27010, bq26500 or bq26501\n",
		       chip);
		return -EINVAL;
	}

	ret = platform_driver_register(&bq27x10_hdq_driver);
	if (ret)
		return ret;

	/* A refusal comes at once, and should fail the loading. */
	queue_work(system_long_wq, &bq27x10_hdq_claim_work);
	if (!wait_for_completion_timeout(&bq27x10_hdq_claimed,
					 msecs_to_jiffies(BQ27X10_HDQ_CLAIM_MS)) ||
	    !bq27x10_hdq_claim_error)
		return 0;

	bq27x10_hdq_release();

	/* Not the core's EEXIST, which modprobe takes for "loaded already". */
	return -EBUSY;
}
module_init(bq27x10_hdq_init);

static void __exit bq27x10_hdq_exit(void)
{
	bq27x10_hdq_release();
}
module_exit(bq27x10_hdq_exit);

MODULE_ALIAS("w1-family-0x01");
/* The kernel has no driver for this one, so the manual offers it where 0x01 is taken. */
MODULE_ALIAS("w1-family-0x7F");
MODULE_DESCRIPTION("TI bq27010, bq27000, bq26500 and bq26501 battery gauges on HDQ");
MODULE_LICENSE("GPL");
