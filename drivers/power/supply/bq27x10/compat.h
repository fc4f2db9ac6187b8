/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Force-included. The sources are written for the newest kernel, and this
 * supplies what older ones lack. Stable kernels take backports, so nothing
 * here relies on an interface being absent.
 */
#ifndef BQ27X10_COMPAT_H
#define BQ27X10_COMPAT_H

#include <linux/version.h>

#if LINUX_VERSION_CODE < KERNEL_VERSION(5, 10, 0)
#error "bq27x10 needs Linux 5.10 or later"
#endif

#if LINUX_VERSION_CODE < KERNEL_VERSION(5, 17, 0)
#include <linux/pm.h>

/* Some stable kernels have these, in an early form that differs. */
#undef pm_sleep_ptr
#undef DEFINE_SIMPLE_DEV_PM_OPS
#undef EXPORT_GPL_SIMPLE_DEV_PM_OPS

#define pm_sleep_ptr(pointer) (IS_ENABLED(CONFIG_PM_SLEEP) ? (pointer) : NULL)

#define DEFINE_SIMPLE_DEV_PM_OPS(name, down, up)	\
	const struct dev_pm_ops name = {		\
		.suspend = pm_sleep_ptr(down),		\
		.resume = pm_sleep_ptr(up),		\
		.freeze = pm_sleep_ptr(down),		\
		.thaw = pm_sleep_ptr(up),		\
		.poweroff = pm_sleep_ptr(down),		\
		.restore = pm_sleep_ptr(up),		\
	}

#define EXPORT_GPL_SIMPLE_DEV_PM_OPS(name, down, up)	\
	DEFINE_SIMPLE_DEV_PM_OPS(name, down, up);	\
	EXPORT_SYMBOL_GPL(name)
#endif

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 3, 0) && defined(BQ27X10_COMPAT_I2C)
#include <linux/i2c.h>
#include <linux/module.h>
#include <linux/property.h>

#define probe probe_new
#endif

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 13, 0) && defined(BQ27X10_COMPAT_SUPPLY)
#include <linux/power_supply.h>

/* The flag borrows a field that a battery, which supplies nothing, leaves at 0. */
#define no_wakeup_source num_supplicants

static inline struct power_supply *
bq27x10_compat_register(struct device *parent, const struct power_supply_desc *desc,
			const struct power_supply_config *config)
{
	struct power_supply_config plain = *config;

	plain.num_supplicants = 0;

	return power_supply_register_no_ws(parent, desc, &plain);
}

#define power_supply_register bq27x10_compat_register
#endif

/* A function's return type is beyond a macro's reach: gpio.c tests this. */
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 17, 0)
#define BQ27X10_COMPAT_VOID_GPIO_SET
#endif

#endif
