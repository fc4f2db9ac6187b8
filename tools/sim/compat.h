/* SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SIM_COMPAT_H
#define SIM_COMPAT_H

#include <linux/version.h>

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 4, 0)
#define SIM_INTERFACE_CALLBACK(name, dev)	name(dev, struct class_interface *interface)
#define sim_bus_type				struct bus_type
#else
#define SIM_INTERFACE_CALLBACK(name, dev)	name(dev)
#define sim_bus_type				const struct bus_type
#endif

#endif
