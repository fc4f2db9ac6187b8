/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What a bus module gives the core, and gets from it. */
#ifndef BQ27X10_BUS_H
#define BQ27X10_BUS_H

#include <linux/pm.h>
#include <linux/types.h>

struct device;

/**
 * struct bq27x10_bus - the way to one gauge
 * @dev: the gauge's device: it has the firmware node, and becomes the
 *	supply's parent
 * @chip_name: the part number, in lower case
 * @hdq: the bus is HDQ
 * @max_read: the most bytes that @read takes
 * @read: one transfer; returns 0 or an error
 * @write: one byte, since the chips take no more; returns 0 or an error
 */
struct bq27x10_bus {
	struct device *dev;
	const char *chip_name;
	bool hdq;
	unsigned int max_read;
	int (*read)(struct device *dev, u8 reg, u8 *buf, unsigned int len);
	int (*write)(struct device *dev, u8 reg, u8 val);
};

/* @owner is the device being probed: it takes the driver data and undoes all this. */
int bq27x10_probe(struct device *owner, const struct bq27x10_bus *bus);
void bq27x10_shutdown(struct device *owner);

extern const struct dev_pm_ops bq27x10_pm_ops;

#endif
