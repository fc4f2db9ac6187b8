# SPDX-License-Identifier: GPL-2.0-or-later
#
# What both tools are made of. Their fragments are read before this one, so
# they refer to these with "=", not ":=".

COMMON_SRCS := $(wildcard tools/common/*.c) \
	       $(addprefix drivers/power/supply/bq27x10/pure/,chips.c coeffs.c equations.c \
			   forecast/line.c forecast/model.c)
COMMON_LIBS = $(shell $(PKG_CONFIG) --libs inih 2>/dev/null || echo -linih)

tools/common/settings.c-cflags = $(shell $(PKG_CONFIG) --cflags inih 2>/dev/null)
