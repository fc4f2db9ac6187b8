# SPDX-License-Identifier: GPL-2.0-or-later

HOST_PROGS += demo-prepare demo-discharge demo-percentages example-logs

DEMO_SRCS := tools/demo/log.c tools/demo/table.c tools/demo/file.c

demo-prepare-srcs = tools/demo/prepare.c tools/demo/sizing.c $(BQ27FIT_SRCS)
demo-prepare-libs = $(bq27fit-libs)
demo-discharge-srcs = tools/demo/discharge.c $(DEMO_SRCS)
demo-percentages-srcs = tools/demo/percentages.c $(DEMO_SRCS)
demo-percentages-libs = -lm
example-logs-srcs = tools/demo/example-logs.c tools/sim/model/cell.c \
		    tools/common/atomic_file.c tools/common/message.c

.PHONY: example-logs
example-logs: $(BUILD)/example-logs ## Build the program that writes simulated tester's logs

# File names reach the script as they were typed.
demo-option = $(if $(value $2),--$1=$(call quote,$(value $2)))
unexport LOG PROFILE LOG_OPTIONS
DEMO_PROGS := demo-prepare demo-discharge demo-percentages example-logs bq27fit bq27ctl

.PHONY: demo
demo: demo-packages ## Discharge an emulated battery under the driver [LOG= LOG_OPTIONS= PROFILE=]
	@echo 'Building the demo'
	@$(MAKE) -s $(PARALLEL) $(DEMO_PROGS:%=$(BUILD)/%)
	@tools/demo/prepare $(call demo-option,log,LOG) $(call demo-option,profile,PROFILE) \
		$(BUILD)/demo $(LOG_OPTIONS)
	@echo 'Booting the guest'
	@tools/vm/run --timeout 900 tools/demo/show $(BUILD)/demo
	@tools/demo/forecast $(BUILD)/demo
