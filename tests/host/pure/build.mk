# SPDX-License-Identifier: GPL-2.0-or-later

PURE_SRCS := $(addprefix drivers/power/supply/bq27x10/pure/,\
	chips.c coeffs.c equations.c sanity.c tolerance.c estimate.c pace.c)
PURE_TESTS := $(basename $(notdir $(wildcard tests/host/pure/*.c)))

HOST_TESTS += $(PURE_TESTS:%=pure-%)
$(foreach t,$(PURE_TESTS),$(eval pure-$t-srcs := tests/host/pure/$t.c $(PURE_SRCS)))
$(foreach t,$(PURE_TESTS),$(eval pure-$t-libs := -lm))

# The same test, where long has 32 bits.
equations-32bit-srcs += $(PURE_SRCS)

tests/host/pure-cflags = $(KSELFTEST_CFLAGS)
$(foreach v,san plain,$(PURE_TESTS:%=$(BUILD)/obj/$v/tests/host/pure/%.o)): | $(BUILD)/kselftest
