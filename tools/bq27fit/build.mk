# SPDX-License-Identifier: GPL-2.0-or-later

TOOLS += bq27fit

# All but main(), which the tests link too.
BQ27FIT_SRCS = $(filter-out %/main.c,$(wildcard tools/bq27fit/*.c tools/bq27fit/*/*.c)) \
	       $(COMMON_SRCS) $(SIM_MODEL_SRCS)

bq27fit-srcs = tools/bq27fit/main.c $(BQ27FIT_SRCS)
bq27fit-libs = $(COMMON_LIBS) -lcsv $(shell $(PKG_CONFIG) --libs gsl json-c) -lm
