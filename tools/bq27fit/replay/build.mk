# SPDX-License-Identifier: GPL-2.0-or-later

BQ27FIT_SRCS += $(wildcard $(addprefix drivers/power/supply/bq27x10/pure/,estimate.c forecast/*.c))

tools/bq27fit/replay/summary.c-cflags = $(shell $(PKG_CONFIG) --cflags gsl)
