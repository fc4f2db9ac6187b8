// SPDX-License-Identifier: GPL-2.0-or-later
/* The units under test, compiled in here so that the driver need not export them. */

#include <linux/module.h>

#include "bq27x10/access.c"
#include "bq27x10/chips.c"
#include "bq27x10/coeffs.c"
#include "bq27x10/equations.c"
#include "bq27x10/properties.c"
#include "bq27x10/sanity.c"
#include "bq27x10/status.c"
#include "bq27x10/sysfs-parse.c"
#include "bq27x10/units.c"

MODULE_DESCRIPTION("KUnit tests of the bq27x10 driver");
MODULE_LICENSE("GPL");
