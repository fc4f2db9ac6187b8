# SPDX-License-Identifier: GPL-2.0-or-later

HOST_TESTS += bq27ctl-profile bq27ctl-round-trip
HOST_PROGS += bq27ctl-round-trip-full
HOST_SCRIPTS += $(wildcard tests/host/bq27ctl/bq27ctl-*.sh)

bq27ctl-profile-srcs = $(addprefix tests/host/bq27ctl/,profile.c fixture.c) $(COMMON_SRCS)
bq27ctl-profile-libs = $(COMMON_LIBS)
bq27ctl-round-trip-srcs = $(addprefix tests/host/bq27ctl/,round_trip.c fixture.c) $(COMMON_SRCS)
bq27ctl-round-trip-libs = $(COMMON_LIBS)
bq27ctl-round-trip-full-srcs = $(bq27ctl-round-trip-srcs)
bq27ctl-round-trip-full-libs = $(COMMON_LIBS)
