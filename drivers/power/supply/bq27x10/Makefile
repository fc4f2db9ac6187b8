# SPDX-License-Identifier: GPL-2.0-or-later

obj-$(CONFIG_BATTERY_BQ27X10) += bq27x10.o
bq27x10-y := core.o board.o trace.o
bq27x10-y += user/supply.o user/properties.o user/debugfs.o
bq27x10-y += user/sysfs.o user/sysfs-coeffs.o user/sysfs-gauge.o user/sysfs-parse.o
bq27x10-$(CONFIG_GPIOLIB) += user/gpio.o
bq27x10-y += write/request.o write/eeprom.o write/restore.o
bq27x10-y += watch/monitor.o watch/poll.o watch/status.o watch/verdict.o
bq27x10-y += watch/reset.o watch/jump.o watch/pack.o
bq27x10-y += access/upload.o access/snapshot.o access/handshake.o access/io.o access/units.o
bq27x10-y += pure/chips.o pure/coeffs.o pure/equations.o pure/sanity.o pure/tolerance.o
bq27x10-y += pure/estimate.o pure/pace.o

bq27x10-forecast := demand.o doubt.o filter.o fixed.o forecast.o generic.o learned.o line.o
bq27x10-forecast += mark.o meter.o model.o peaks.o shown.o trace.o voltage.o
bq27x10-$(CONFIG_BATTERY_BQ27X10_FORECAST) += $(addprefix pure/forecast/,$(bq27x10-forecast))
bq27x10-$(CONFIG_BATTERY_BQ27X10_FORECAST) += watch/forecast.o
bq27x10-$(CONFIG_BATTERY_BQ27X10_FORECAST) += user/sysfs-forecast.o user/energy.o

obj-$(CONFIG_BATTERY_BQ27X10_I2C) += bq27x10_i2c.o
bq27x10_i2c-y := bus/i2c.o

obj-$(CONFIG_BATTERY_BQ27X10_HDQ) += bq27x10_hdq.o
bq27x10_hdq-y := bus/hdq.o

CFLAGS_trace.o := -I$(src)

# For older kernels. A copy that is merged upstream drops compat.h, compat/ and these.
bq27x10-compat := $(basename $(firstword $(wildcard $(src)/compat.h) $(srctree)/$(src)/compat.h))
ccflags-y += -include $(bq27x10-compat).h -I$(bq27x10-compat)
ccflags-y += $(if $(filter -std=gnu89,$(KBUILD_CFLAGS)),-std=gnu11 -Wno-shift-negative-value)
CFLAGS_bus/i2c.o := -DBQ27X10_COMPAT_I2C
CFLAGS_user/supply.o := -DBQ27X10_COMPAT_SUPPLY
