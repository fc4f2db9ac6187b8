// SPDX-License-Identifier: GPL-2.0-or-later
/* The units under test, compiled in here so that the driver need not export them. */

#include <linux/module.h>

#include "bq27x10/access/io.c"
#include "bq27x10/access/units.c"
#include "bq27x10/pure/chips.c"
#include "bq27x10/pure/coeffs.c"
#include "bq27x10/pure/equations.c"
#include "bq27x10/pure/estimate.c"
#include "bq27x10/pure/pace.c"
#include "bq27x10/pure/sanity.c"
#include "bq27x10/user/properties.c"
#include "bq27x10/user/sysfs-parse.c"
#include "bq27x10/watch/status.c"

MODULE_DESCRIPTION("KUnit tests of the bq27x10 driver");
MODULE_LICENSE("GPL");
