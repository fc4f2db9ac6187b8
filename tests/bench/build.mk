# SPDX-License-Identifier: GPL-2.0-or-later

GUEST_PROGS += bench-bus bench-forecast

bench-bus-srcs = tests/bench/bus.c tests/bench/scene.c $(SELFTEST_LIB)
bench-forecast-srcs = tests/bench/forecast.c tests/bench/scene.c $(SELFTEST_LIB)
tests/bench-cflags = -Itests/selftests/lib

.PHONY: bench
bench: packages ## Measure this driver beside the in-tree one, on Linux 6.12
	@echo 'Building the benchmark'
	@$(MAKE) -s $(PARALLEL) $(BUILD)/guest/bench-bus $(BUILD)/guest/bench-forecast
	@tests/bench/run
	@$(MAKE) -s bench-fit bench-logs

.PHONY: bench-fit
bench-fit: ## Measure only how fast bq27fit fits and replays the forecast
	@tools/vm/setup packages $(TOOL_PACKAGES) bench
	@$(MAKE) -s $(PARALLEL) tools
	@tests/bench/fit

.PHONY: bench-logs
bench-logs: ## Measure only how fast bq27fit reads large files [OTHER=its other build]
	@tools/vm/setup packages $(TOOL_PACKAGES) check bench
	@$(MAKE) -s $(PARALLEL) $(BUILD)/bq27fit
	@BUILD=$(BUILD) tests/bench/logs $(OTHER)
