# SPDX-License-Identifier: GPL-2.0-or-later

GUEST_PROGS += bench-bus

bench-bus-srcs = tests/bench/bus.c $(SELFTEST_LIB)
tests/bench-cflags = -Itests/selftests/lib

.PHONY: bench
bench: packages ## Measure this driver beside the in-tree one, on Linux 6.12
	@echo 'Building the benchmark'
	@$(MAKE) -s $(PARALLEL) $(BUILD)/guest/bench-bus
	@tests/bench/run
	@$(MAKE) -s bench-logs

.PHONY: bench-logs
bench-logs: ## Measure only how fast bq27fit reads large files [OTHER=its other build]
	@tools/vm/setup packages $(TOOL_PACKAGES) check bench
	@$(MAKE) -s $(PARALLEL) $(BUILD)/bq27fit
	@BUILD=$(BUILD) tests/bench/logs $(OTHER)
