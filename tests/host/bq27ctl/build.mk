# SPDX-License-Identifier: GPL-2.0-or-later

HOST_TESTS += bq27ctl-model bq27ctl-profile bq27ctl-round-trip
HOST_PROGS += bq27ctl-round-trip-full generic-model
HOST_SCRIPTS += $(wildcard tests/host/bq27ctl/bq27ctl-*.sh)

generic-model-srcs = tests/host/bq27ctl/generic_model.c $(COMMON_SRCS) $(FORECAST_SRCS)
generic-model-libs = $(COMMON_LIBS)
bq27ctl-model-srcs = $(addprefix tests/host/bq27ctl/,model.c fixture.c) $(COMMON_SRCS) \
		     $(FORECAST_SRCS)
bq27ctl-model-libs = $(COMMON_LIBS)
bq27ctl-profile-srcs = $(addprefix tests/host/bq27ctl/,profile.c fixture.c) $(COMMON_SRCS)
bq27ctl-profile-libs = $(COMMON_LIBS)
bq27ctl-round-trip-srcs = $(addprefix tests/host/bq27ctl/,round_trip.c fixture.c) $(COMMON_SRCS)
bq27ctl-round-trip-libs = $(COMMON_LIBS)
bq27ctl-round-trip-full-srcs = $(bq27ctl-round-trip-srcs)
bq27ctl-round-trip-full-libs = $(COMMON_LIBS)
