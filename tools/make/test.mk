# SPDX-License-Identifier: GPL-2.0-or-later
#
# The targets that set up what is missing. Each installs its packages before a
# second make builds anything, since the compiler may be one of them.

export BUILD SHARED
PARALLEL := $(if $(filter -j%,$(MAKEFLAGS)),,-j$(shell nproc))

# Where the tests run: "host" and kernels. T picks tests by name, with * or %.
KERNEL ?=
PLACES = $(or $(KERNEL),host $(shell bash -c '. tools/vm/lib.sh; default_kernels'))
T ?= %

test-names = $1 $(notdir $1) $(basename $(notdir $1))
pick = $(foreach t,$1,$(if $(filter $(subst *,%,$(T)),$(call test-names,$t)),$t))
picked-host = $(if $(filter host,$(PLACES)),$(call pick,\
		$(HOST_TESTS:%=$(abspath $(BUILD))/san/%) $(HOST_SCRIPTS)))
picked-guest = $(if $(filter-out host,$(PLACES)),$(call pick,$(SELFTESTS)))

# What scripts may call, on the host and in a guest.
PROGRAMS := $(TOOLS) $(HOST_PROGS)
GUEST_HELPERS := $(filter-out $(SELFTEST_PROGS),$(GUEST_PROGS))
guest-needs := $(PROGRAMS:%=$(BUILD)/%) $(GUEST_HELPERS:%=$(BUILD)/guest/%) $(BUILD)/kselftest
guest-programs = $(patsubst tests/selftests/%.c,$1/guest/%,$(filter %.c,$2))

test-needs = $(patsubst $(abspath $(BUILD))/%,$(BUILD)/%,$(picked-host)) \
	$(if $(filter $(HOST_SCRIPTS),$(picked-host)),\
		$(PROGRAMS:%=$(BUILD)/%) $(PROGRAMS:%=$(BUILD)/san/%)) \
	$(if $(filter %.sh,$(picked-guest)),$(guest-needs)) \
	$(call guest-programs,$(BUILD),$(picked-guest))

ARM_TESTS = $(call pick,$(shell grep -lE '^\W*kernels:.*\<arm\>' $(SELFTESTS) /dev/null))

# Lists in tools/vm/packages.d.
TOOL_PACKAGES := build bq27ctl bq27fit

.PHONY: packages demo-packages check test test-kernels test-debug test-arm test-packaging shell
packages:
	@tools/vm/setup packages

demo-packages:
	@tools/vm/setup packages $(TOOL_PACKAGES) vm

check: ## Run the host's tests alone, with no guest [T=NAME]
	@$(MAKE) test KERNEL=host

test: ## Run the host's tests, and the selftests on Linux 6.12 [T=NAME KERNEL=host|SERIES|yours]
	@tools/vm/setup packages $(if $(filter-out host,$(PLACES)),,$(TOOL_PACKAGES) check)
	@echo 'Building the tests'
	@$(MAKE) -s $(PARALLEL) $(test-needs) FORCE
	@tests/run $(PLACES) -- $(picked-host) $(picked-guest)

test-kernels: ## Run the selftests on Linux 5.10, 6.1, 6.12 and the newest 7.x [T=NAME]
	@$(MAKE) test KERNEL='5.10 6.1 6.12 7.x'

test-debug: ## Run the guest tests under KASAN, UBSAN, lockdep and kmemleak
	@$(MAKE) test KERNEL=debug

test-arm: ## Run the device-tree tests on 32-bit ARM
	@tools/vm/setup packages build vm arm
	@$(MAKE) -s $(PARALLEL) BUILD=$(BUILD)/arm CC=arm-linux-gnueabihf-gcc \
		$(call guest-programs,$(BUILD)/arm,$(ARM_TESTS)) FORCE
	@tests/run arm -- $(ARM_TESTS)

test-packaging: packages ## Try installing, the packages, the recipes and a build in the kernel's tree
	@tools/vm/setup packages kernel arm deb
	@tests/run host -- $(call pick,$(sort $(wildcard tests/packaging/*.sh)))

shell: demo-packages ## Open a prompt in a guest with an emulated battery
	@$(MAKE) -s $(PARALLEL) $(TOOLS:%=$(BUILD)/%)
	@tools/vm/run --interactive $(wildcard tools/demo/shell)
