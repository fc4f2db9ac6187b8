/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Found only if the kernel has no such header: Linux 5.11 split it from this one. */
#include <linux/kernel.h>
