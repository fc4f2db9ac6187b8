# SPDX-License-Identifier: GPL-2.0-or-later

bq27fit-libs += $(shell $(PKG_CONFIG) --libs expat minizip zlib)
tools/bq27fit/workbook-cflags = $(shell $(PKG_CONFIG) --cflags expat)
