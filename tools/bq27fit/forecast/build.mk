# SPDX-License-Identifier: GPL-2.0-or-later

tools/bq27fit/forecast/solve.c-cflags = $(shell $(PKG_CONFIG) --cflags gsl)
