/* SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SIM_COMPAT_H
#define SIM_COMPAT_H

#include <linux/version.h>

#if LINUX_VERSION_CODE < KERNEL_VERSION(5, 13, 0)
#include <linux/device.h>
#include <linux/gpio/machine.h>
#include <linux/mm.h>
#include <linux/property.h>

/* The simulator's nodes outlive their devices, so these need count no reference. */
static inline int sim_add_software_node(struct device *dev, const struct software_node *node)
{
	dev->fwnode = software_node_fwnode(node);
	return 0;
}

#define device_add_software_node		sim_add_software_node
#define device_remove_software_node(dev)	((dev)->fwnode = NULL)
#define sim_set_software_node(info, node)	((info)->fwnode = (node))
#define fwnode_dev_initialized(node, done)	((void)(node), (void)(done))

#undef SOFTWARE_NODE_REFERENCE
#define SOFTWARE_NODE_REFERENCE(to)	((struct software_node_ref_args){ .node = (to) })

#undef GPIO_LOOKUP
#define GPIO_LOOKUP(chip, line, name, how)	\
	((struct gpiod_lookup){ .key = chip, .chip_hwnum = line, .con_id = name, .flags = how })
#else
#define sim_set_software_node(info, node)	((info)->swnode = to_software_node(node))
#endif

#if LINUX_VERSION_CODE < KERNEL_VERSION(5, 17, 0)
#include <linux/pm.h>

/* Some stable kernels have these, in an early form that differs. */
#undef pm_sleep_ptr
#undef DEFINE_SIMPLE_DEV_PM_OPS
#define pm_sleep_ptr(ops)		(ops)
#define DEFINE_SIMPLE_DEV_PM_OPS	SIMPLE_DEV_PM_OPS
#endif

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 17, 0)
#define SIM_VOID_GPIO_SET
#endif

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 4, 0)
#define SIM_INTERFACE_CALLBACK(name, dev)	name(dev, struct class_interface *interface)
#define sim_bus_type				struct bus_type
#else
#define SIM_INTERFACE_CALLBACK(name, dev)	name(dev)
#define sim_bus_type				const struct bus_type
#endif

#endif
