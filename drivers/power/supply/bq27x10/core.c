// SPDX-License-Identifier: GPL-2.0-or-later
/* TI bq27x10, bq27x00 and bq2650x battery gauges: probe, sleep, shutdown and removal. */

#include <linux/idr.h>
#include <linux/module.h>
#include <linux/power_supply.h>
#include <linux/string.h>

#include "core.h"

unsigned int bq27x10_poll_interval_s = 360;
unsigned int bq27x10_cache_time_ms = BQ27X10_UPDATE_MS;
bool bq27x10_recover = true;

static void bq27x10_poll_soon(struct bq27x10 *bq)
{
	mutex_lock(&bq->lock);
	bq27x10_expire_view(bq);
	mutex_unlock(&bq->lock);
}

static int bq27x10_set_poll_interval(const char *text, const struct kernel_param *param)
{
	const unsigned int before_s = bq27x10_poll_interval_s;
	const int ret = param_set_uint(text, param);

	if (!ret && bq27x10_poll_interval_s != before_s)
		bq27x10_for_each(bq27x10_poll_soon);

	return ret;
}

static const struct kernel_param_ops bq27x10_poll_interval_ops = {
	.set = bq27x10_set_poll_interval,
	.get = param_get_uint,
};

module_param_cb(poll_interval, &bq27x10_poll_interval_ops, &bq27x10_poll_interval_s, 0644);
MODULE_PARM_DESC(poll_interval, "The longest time between polls, in seconds (default 360); 0 turns polling off");
module_param_named(cache_time_ms, bq27x10_cache_time_ms, uint, 0644);
MODULE_PARM_DESC(cache_time_ms, "How long a snapshot serves its readers (default 2560)");
module_param_named(recover, bq27x10_recover, bool, 0644);
MODULE_PARM_DESC(recover, "Restore a gauge that was reset (default 1); with 0, write nothing unasked");

/* As in the bq27xxx driver, the chips on I2C share one series of numbers. */
static struct ida bq27x10_idas[BQ27X10_NUM_CHIPS];

static struct ida *bq27x10_ida(const struct bq27x10 *bq)
{
	return &bq27x10_idas[bq->chip->hdq ? bq->chip - bq27x10_chips : BQ27X10_BQ27210];
}

static const struct bq27x10_chip *bq27x10_find_chip(const struct bq27x10_bus *bus)
{
	unsigned int i;

	for (i = 0; i < BQ27X10_NUM_CHIPS; i++)
		if (bq27x10_chips[i].hdq == bus->hdq &&
		    sysfs_streq(bq27x10_chips[i].name, bus->chip_name))
			return &bq27x10_chips[i];

	return NULL;
}

static void bq27x10_free_name(void *data)
{
	const struct bq27x10 *bq = data;

	ida_free(bq27x10_ida(bq), bq->id);
}

/* Returns whether the name is free: the bq27xxx driver may still hold it for another gauge. */
static bool bq27x10_try_name(struct bq27x10 *bq)
{
	const char *chip = bq->chip->name;
	struct power_supply *holder;

	if (!bq->chip->hdq)
		scnprintf(bq->name, sizeof(bq->name), "%s-%d", chip, bq->id);
	else if (!bq->id)
		scnprintf(bq->name, sizeof(bq->name), "%s-battery", chip);
	else
		scnprintf(bq->name, sizeof(bq->name), "%s-battery-%d", chip, bq->id);

	holder = power_supply_get_by_name(bq->name);
	if (holder)
		power_supply_put(holder);

	return !holder;
}

static int bq27x10_take_name(struct bq27x10 *bq, struct device *owner)
{
	unsigned int least;

	for (least = 0; ; least = bq->id + 1) {
		bq->id = ida_alloc_range(bq27x10_ida(bq), least, 999, GFP_KERNEL);
		if (bq->id < 0)
			return bq->id;
		if (bq27x10_try_name(bq))
			return devm_add_action_or_reset(owner, bq27x10_free_name, bq);
		bq27x10_free_name(bq);
	}
}

/* Ends all that the driver does unasked, and waits for a write that is under way. */
static void bq27x10_stop(void *data)
{
	struct bq27x10 *bq = data;

	mutex_lock(&bq->lock);
	bq->stopping = true;
	mutex_unlock(&bq->lock);

	cancel_delayed_work_sync(&bq->poll_work);
	cancel_delayed_work_sync(&bq->restore_work);

	/* Nobody else knows what a half-written or reset gauge should hold. */
	if (bq->registered)
		bq27x10_restore_now(bq);
}

/* Until the supply is registered the probe may yet defer, and so writes nothing. */
static void bq27x10_start(struct bq27x10 *bq)
{
	mutex_lock(&bq->lock);
	bq->registered = true;
	if (bq->due)
		bq27x10_queue(bq, &bq->restore_work, 0);
	mutex_unlock(&bq->lock);
}

int bq27x10_probe(struct device *owner, const struct bq27x10_bus *bus)
{
	struct bq27x10 *bq;
	int ret;

	bq = devm_kzalloc(owner, sizeof(*bq), GFP_KERNEL);
	if (!bq)
		return -ENOMEM;

	bq->dev = bus->dev;
	bq->bus = *bus;
	bq->chip = bq27x10_find_chip(bus);
	if (!bq->chip)
		return dev_err_probe(bq->dev, -ENODEV, "unknown chip %s\n", bus->chip_name);

	bq->expected = BQ27X10_NUM_VALUES;
	bq->check.verdict = BQ27X10_UNKNOWN;
	mutex_init(&bq->command_lock);
	mutex_init(&bq->lock);
	INIT_DELAYED_WORK(&bq->poll_work, bq27x10_poll);
	INIT_DELAYED_WORK(&bq->restore_work, bq27x10_restore_work);
	dev_set_drvdata(owner, bq);

	ret = bq27x10_read_board(bq, owner) ?: bq27x10_take_name(bq, owner) ?:
	      (IS_ENABLED(CONFIG_BATTERY_BQ27X10_FORECAST) ? bq27x10_add_forecast(bq, owner) : 0) ?:
	      devm_add_action_or_reset(owner, bq27x10_stop, bq);
	if (ret)
		return ret;

	/* An empty bay is no error: a pack may come later. */
	mutex_lock(&bq->lock);
	bq27x10_refresh(bq);
	mutex_unlock(&bq->lock);

	ret = bq27x10_add_debugfs(bq, owner) ?: bq27x10_add_supply(bq, owner);
	if (ret)
		return ret;

	bq27x10_start(bq);

	/* Last: a driver binds to the gpiochip, which would rerun a deferred probe without end. */
	return IS_ENABLED(CONFIG_GPIOLIB) ? bq27x10_add_gpio(bq, owner) : 0;
}
EXPORT_SYMBOL_GPL(bq27x10_probe);

/* The gauge runs on through a reboot, with whatever it was left. */
void bq27x10_shutdown(struct device *owner)
{
	bq27x10_stop(dev_get_drvdata(owner));
}
EXPORT_SYMBOL_GPL(bq27x10_shutdown);

/* The poll is frozen, but the class and the thermal core can still ask for properties. */
static int bq27x10_suspend(struct device *owner)
{
	struct bq27x10 *bq = dev_get_drvdata(owner);

	mutex_lock(&bq->command_lock);
	mutex_lock(&bq->lock);
	bq->suspended = true;
	mutex_unlock(&bq->lock);
	mutex_unlock(&bq->command_lock);

	return 0;
}

static int bq27x10_resume(struct device *owner)
{
	struct bq27x10 *bq = dev_get_drvdata(owner);

	mutex_lock(&bq->lock);
	bq->suspended = false;
	bq27x10_expire_view(bq);
	if (bq->due)
		bq27x10_queue(bq, &bq->restore_work, 0);
	mutex_unlock(&bq->lock);

	return 0;
}

EXPORT_GPL_SIMPLE_DEV_PM_OPS(bq27x10_pm_ops, bq27x10_suspend, bq27x10_resume);

static int __init bq27x10_init(void)
{
	unsigned int i;

	for (i = 0; i < BQ27X10_NUM_CHIPS; i++)
		ida_init(&bq27x10_idas[i]);
	bq27x10_debugfs_init();

	return 0;
}
subsys_initcall(bq27x10_init);

static void __exit bq27x10_exit(void)
{
	bq27x10_debugfs_exit();
}
module_exit(bq27x10_exit);

MODULE_DESCRIPTION("TI bq27x10, bq27x00 and bq2650x battery gauges");
MODULE_LICENSE("GPL");
