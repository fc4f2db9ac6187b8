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
# The harness defines a fixture's functions without declaring them.
tests/selftests-cflags += -Wno-missing-prototypes
tests/selftests/lib-cflags += $(KSELFTEST_CFLAGS)

SELFTEST_OBJS := $(patsubst %.c,%.o,$(filter %.c,$(SELFTESTS)) $(SELFTEST_LIB))
$(foreach v,guest plain,$(SELFTEST_OBJS:%=$(BUILD)/obj/$v/%)): | $(BUILD)/kselftest

$(BUILD)/kselftest:
	@mkdir -p $(@D)
	$(Q)helpers=$$(tools/vm/setup helpers) && ln -sfn "$$helpers/tools/testing/selftests" $@
