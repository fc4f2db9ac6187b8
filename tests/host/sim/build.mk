# SPDX-License-Identifier: GPL-2.0-or-later

SIM_TESTS := $(basename $(notdir $(wildcard tests/host/sim/*.c)))

HOST_TESTS += $(SIM_TESTS:%=sim-%)
$(foreach t,$(SIM_TESTS),$(eval sim-$t-srcs = tests/host/sim/$t.c $$(SIM_MODEL_SRCS)))
$(foreach t,$(SIM_TESTS),$(eval sim-$t-libs := -lm))

tests/host/sim-cflags = $(KSELFTEST_CFLAGS)
$(foreach v,san plain,$(SIM_TESTS:%=$(BUILD)/obj/$v/tests/host/sim/%.o)): | $(BUILD)/kselftest
