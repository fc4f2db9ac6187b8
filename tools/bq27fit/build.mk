# SPDX-License-Identifier: GPL-2.0-or-later

TOOLS += bq27fit

# Every folder's files, which the tests link too. A folder that needs more, such as
# flags or sources from elsewhere, says so in a build.mk of its own.
BQ27FIT_SRCS = $(wildcard tools/bq27fit/*/*.c) $(COMMON_SRCS) $(SIM_MODEL_SRCS)

bq27fit-srcs = tools/bq27fit/main.c $(BQ27FIT_SRCS)
bq27fit-libs = $(COMMON_LIBS) -lcsv $(shell $(PKG_CONFIG) --libs gsl json-c) -lm
tools/bq27fit/output/json.c-cflags = $(shell $(PKG_CONFIG) --cflags json-c)
tools/bq27fit/cedv/solve.c-cflags = $(shell $(PKG_CONFIG) --cflags gsl)

include $(wildcard tools/bq27fit/*/build.mk)

bq27fit-data = tools/bq27fit/data/bq27fit.1:$(MANDIR)/man1/bq27fit.1 \
	tools/bq27fit/data/completion.bash:$(COMPLETIONDIR)/bq27fit

# The page is committed, since a cross build cannot run --help. A test compares the two.
.PHONY: bq27fit-man
bq27fit-man: $(BUILD)/bq27fit ## Make bq27fit's man page again from its --help
	$(Q)tools/bq27fit/man-page $< >$(BUILD)/bq27fit.1
	$(Q)mv $(BUILD)/bq27fit.1 tools/bq27fit/data/bq27fit.1
