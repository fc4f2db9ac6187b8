# SPDX-License-Identifier: GPL-2.0-or-later

SELFTESTS := $(sort $(wildcard tests/selftests/*.c tests/selftests/*.sh))
SELFTEST_PROGS := $(basename $(notdir $(filter %.c,$(SELFTESTS))))
SELFTEST_LIB := $(wildcard tests/selftests/lib/*.c)

GUEST_PROGS += $(SELFTEST_PROGS)
$(foreach p,$(SELFTEST_PROGS),$(eval $p-srcs += tests/selftests/$p.c $(SELFTEST_LIB)))
$(foreach p,$(SELFTEST_PROGS),$(eval $p-libs += -lm))

# The kselftest headers are the kernel's, fetched by set-up.
KSELFTEST_CFLAGS := -isystem $(BUILD)/kselftest
tests/selftests-cflags += $(KSELFTEST_CFLAGS) -Itests/selftests/lib
tests/selftests/lib-cflags += $(KSELFTEST_CFLAGS)

$(patsubst %.c,$(BUILD)/obj/guest/%.o,$(filter %.c,$(SELFTESTS)) $(SELFTEST_LIB)): \
	| $(BUILD)/kselftest

$(BUILD)/kselftest:
	@mkdir -p $(@D)
	$(Q)helpers=$$(tools/vm/setup helpers) && ln -sfn "$$helpers/tools/testing/selftests" $@
