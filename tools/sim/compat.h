/* SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SIM_COMPAT_H
#define SIM_COMPAT_H

#include <linux/version.h>

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 4, 0)
#define SIM_CLASS_INTERFACE_ARGS(dev)	struct device *dev, struct class_interface *interface
#else
#define SIM_CLASS_INTERFACE_ARGS(dev)	struct device *dev
#endif

#endif
