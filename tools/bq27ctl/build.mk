# SPDX-License-Identifier: GPL-2.0-or-later

TOOLS += bq27ctl
bq27ctl-srcs = $(wildcard tools/bq27ctl/*.c) $(COMMON_SRCS)
bq27ctl-libs = $(COMMON_LIBS) $(shell $(PKG_CONFIG) --libs json-c 2>/dev/null || echo -ljson-c)
tools/bq27ctl-cflags = $(shell $(PKG_CONFIG) --cflags json-c 2>/dev/null)

BQ27CTL_UNITS := bq27ctl@.service bq27ctl-state@.service

bq27ctl-data = tools/bq27ctl/data/bq27ctl.1:$(MANDIR)/man1/bq27ctl.1 \
	tools/bq27ctl/data/completion.bash:$(COMPLETIONDIR)/bq27ctl \
	tools/bq27ctl/data/90-bq27ctl.rules:$(UDEVDIR)/rules.d/90-bq27ctl.rules \
	$(foreach unit,$(BQ27CTL_UNITS),$(BUILD)/units/$(unit):$(UNITDIR)/$(unit))

# Always, since the directories may differ from those of the last run.
$(BUILD)/units/%: tools/bq27ctl/data/%.in FORCE
	@mkdir -p $(@D)
	$(Q)sed -e 's|@BINDIR@|$(BINDIR)|g' -e 's|@SYSCONFDIR@|$(SYSCONFDIR)|g' $< >$@.new
	$(Q)mv -f $@.new $@

# The page is committed, since a cross build cannot run --help. A test compares the two.
.PHONY: bq27ctl-man
bq27ctl-man: $(BUILD)/bq27ctl ## Make bq27ctl's man page again from its --help
	$(Q)tools/bq27ctl/man-page $< >$(BUILD)/bq27ctl.1
	$(Q)mv $(BUILD)/bq27ctl.1 tools/bq27ctl/data/bq27ctl.1
