# SPDX-License-Identifier: GPL-2.0-or-later
#
# Rules for the programs that the fragments declare, in three variants.

WARNINGS := -Wall -Wextra -Wshadow -Wmissing-prototypes -Wstrict-prototypes \
	    $(if $(WERROR),-Werror)
BASE_CFLAGS := -std=gnu11 -D_GNU_SOURCE -DBQ27X10_VERSION=\"$(VERSION)\" -I. $(WARNINGS)

plain-dir := $(BUILD)
plain-cflags = $(CPPFLAGS) $(CFLAGS)
plain-ldflags = $(CFLAGS) $(LDFLAGS)

san-dir := $(BUILD)/san
san-cflags := -O1 -g -fno-omit-frame-pointer -fsanitize=address,undefined \
	      -fno-sanitize-recover=all
san-ldflags := $(san-cflags)

guest-dir := $(BUILD)/guest
guest-cflags = -O1 -pthread $(GUEST_CFLAGS)
guest-ldflags := -static -pthread

# The flags that the fragments give for a source file.
source-cflags = $($(patsubst %/,%,$(dir $1))-cflags) $($1-cflags)
quote = '$(subst ','\'',$1)'

# $1: variant. Its objects are rebuilt when the compiler or the flags change.
define variant
$(BUILD)/obj/$1/flags: FORCE
	@mkdir -p $$(@D)
	@echo $$(call quote,$$(CC) $$(BASE_CFLAGS) $$($1-cflags) $$($1-ldflags)) >$$@.new
	@if cmp -s $$@.new $$@; then rm $$@.new; else mv $$@.new $$@; fi

$(BUILD)/obj/$1/%.o: %.c $(BUILD)/obj/$1/flags
	$$(call say,CC,$$@)
	@mkdir -p $$(@D)
	$(Q)$$(CC) $$(BASE_CFLAGS) $$($1-cflags) $$(call source-cflags,$$<) -MMD -MP -c -o $$@ $$<
endef

# $1: variant, $2: program
define program
$($1-dir)/$2: $(patsubst %.c,$(BUILD)/obj/$1/%.o,$(sort $($2-srcs)))
	$$(call say,LD,$$@)
	@mkdir -p $$(@D)
	$(Q)$$(CC) $$($1-ldflags) -o $$@ $$(filter %.o,$$^) $$($2-libs) $$(LDLIBS)

-include $(patsubst %.c,$(BUILD)/obj/$1/%.d,$($2-srcs))
endef

$(foreach v,plain san guest,$(eval $(call variant,$v)))
$(foreach p,$(TOOLS) $(HOST_PROGS),$(eval $(call program,plain,$p)))
$(foreach p,$(TOOLS) $(HOST_PROGS) $(HOST_TESTS),$(eval $(call program,san,$p)))
$(foreach p,$(GUEST_PROGS),$(eval $(call program,guest,$p)))

.PHONY: $(TOOLS)
$(TOOLS): %: $(BUILD)/%
