/* SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SIM_COMPAT_H
#define SIM_COMPAT_H

#include <linux/version.h>

/* The second parameter of a class_interface's callbacks */
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 4, 0)
#define SIM_INTERFACE_ARG	, struct class_interface *interface
#else
#define SIM_INTERFACE_ARG
#endif

#endif
