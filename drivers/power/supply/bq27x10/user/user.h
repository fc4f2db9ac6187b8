/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The user layer: the supply, its files and the pin. @owner undoes what is added. */
#ifndef BQ27X10_USER_H
#define BQ27X10_USER_H

#include "../write/write.h"

int bq27x10_add_supply(struct bq27x10 *bq, struct device *owner);
int bq27x10_update_energy_files(const struct bq27x10 *bq);
void bq27x10_for_each(void (*fn)(struct bq27x10 *bq));
int bq27x10_add_debugfs(struct bq27x10 *bq, struct device *owner);
void bq27x10_debugfs_init(void);
void bq27x10_debugfs_exit(void);
/* Only with CONFIG_GPIOLIB. */
int bq27x10_add_gpio(struct bq27x10 *bq, struct device *owner);

#endif
