/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The top layer: probe, lifetime and the board. */
#ifndef BQ27X10_CORE_H
#define BQ27X10_CORE_H

#include "user/user.h"

int bq27x10_read_board(struct bq27x10 *bq, struct device *owner);

#endif
