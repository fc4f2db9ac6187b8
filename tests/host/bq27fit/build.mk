# SPDX-License-Identifier: GPL-2.0-or-later

HOST_TESTS += bq27fit-cells bq27fit-fuzz
HOST_SCRIPTS += $(wildcard tests/host/bq27fit/bq27fit-*.sh)

bq27fit-cells-srcs = tests/host/bq27fit/cells.c $(BQ27FIT_SRCS)
bq27fit-cells-libs = $(bq27fit-libs)
bq27fit-fuzz-srcs = tests/host/bq27fit/fuzz.c $(BQ27FIT_SRCS)
bq27fit-fuzz-libs = $(bq27fit-libs)
