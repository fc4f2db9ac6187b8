# SPDX-License-Identifier: GPL-2.0-or-later

obj-$(CONFIG_BATTERY_BQ27X10) += bq27x10.o
bq27x10-y := core.o board.o units.o trace.o
bq27x10-y += supply.o properties.o debugfs.o
bq27x10-y += sysfs.o sysfs-coeffs.o sysfs-gauge.o sysfs-parse.o
bq27x10-y += control.o eeprom.o repair.o monitor.o status.o recovery.o pack.o crosscheck.o
bq27x10-y += upload.o snapshot.o command.o access.o
bq27x10-y += chips.o coeffs.o equations.o sanity.o compare.o estimate.o pace.o
bq27x10-$(CONFIG_GPIOLIB) += gpio.o

obj-$(CONFIG_BATTERY_BQ27X10_I2C) += bq27x10_i2c.o
bq27x10_i2c-y := i2c.o

obj-$(CONFIG_BATTERY_BQ27X10_HDQ) += bq27x10_hdq.o
bq27x10_hdq-y := hdq.o

CFLAGS_trace.o := -I$(src)

# For older kernels. A copy that is merged upstream drops compat.h and these.
ccflags-y += -include $(firstword $(wildcard $(src)/compat.h) $(srctree)/$(src)/compat.h)
CFLAGS_i2c.o := -DBQ27X10_COMPAT_I2C
CFLAGS_supply.o := -DBQ27X10_COMPAT_SUPPLY
