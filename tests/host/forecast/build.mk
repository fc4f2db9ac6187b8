# SPDX-License-Identifier: GPL-2.0-or-later

FORECAST_SRCS := $(wildcard $(addprefix drivers/power/supply/bq27x10/pure/,*.c forecast/*.c))
SCENE_SRCS := tests/host/forecast/scene.c $(FORECAST_SRCS)
FORECAST_TESTS := equations learning random

HOST_TESTS += $(FORECAST_TESTS:%=forecast-%)
forecast-equations-srcs = tests/host/forecast/equations.c $(FORECAST_SRCS)
forecast-equations-libs = -lm
forecast-learning-srcs = tests/host/forecast/learning.c $(FORECAST_SRCS) $(SIM_MODEL_SRCS)
forecast-learning-libs = -lm
forecast-random-srcs = tests/host/forecast/random.c $(SCENE_SRCS)
tests/host/forecast-cflags = $(KSELFTEST_CFLAGS)
$(foreach v,san plain,$(FORECAST_TESTS:%=$(BUILD)/obj/$v/tests/host/forecast/%.o)): \
	| $(BUILD)/kselftest

# The 32-bit guest compares its results with those of the machine that builds it.
HOSTCC ?= gcc
forecast-32bit-srcs += $(SCENE_SRCS)
tests/selftests/forecast-32bit.c-cflags = -I$(BUILD)/generated
$(foreach v,guest plain,$(BUILD)/obj/$v/tests/selftests/forecast-32bit.o): \
	$(BUILD)/generated/forecast-digests.h

$(BUILD)/generated/forecast-digests.h: tests/host/forecast/digests.c $(SCENE_SRCS) \
		$(wildcard $(addsuffix *.h,$(sort $(dir $(SCENE_SRCS)))))
	$(call say,GEN,$@)
	@mkdir -p $(@D)
	$(Q)$(HOSTCC) $(BASE_CFLAGS) -O1 -o $(@:.h=) $(filter %.c,$^)
	$(Q)$(@:.h=) >$@
