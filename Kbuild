# SPDX-License-Identifier: GPL-2.0-or-later
#
# The out-of-tree build. It stands in for Kconfig: each bus is built if the
# kernel has it. BQ27X10_TESTS=y adds the modules that are never installed, and
# CONFIG_BATTERY_BQ27X10_FORECAST=n leaves the forecast out.

ifndef CONFIG_POWER_SUPPLY
ifneq ($(wildcard include/config/auto.conf),)
ifdef CONFIG_MODULES
$(error this kernel was built without CONFIG_POWER_SUPPLY)
endif
endif
endif

export CONFIG_BATTERY_BQ27X10 := m
export CONFIG_BATTERY_BQ27X10_I2C := $(if $(CONFIG_I2C),m)
export CONFIG_BATTERY_BQ27X10_HDQ := $(if $(CONFIG_W1),m)
export CONFIG_BATTERY_BQ27X10_FORECAST ?= y

ifeq ($(CONFIG_BATTERY_BQ27X10_FORECAST),y)
subdir-ccflags-y += -DCONFIG_BATTERY_BQ27X10_FORECAST=1
endif

obj-m += drivers/power/supply/bq27x10/

ifeq ($(BQ27X10_TESTS),y)
obj-m += tools/sim/
obj-m += $(if $(CONFIG_X86),tools/vm/wake/)
ifdef CONFIG_KUNIT
obj-m += tests/kunit/
endif
endif
