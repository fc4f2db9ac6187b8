# SPDX-License-Identifier: GPL-2.0-or-later

HOST_PROGS += demo-profile demo-discharge example-logs

demo-profile-srcs = tools/demo/profile.c tools/demo/log.c
demo-profile-libs = -lm
demo-discharge-srcs = tools/demo/discharge.c tools/demo/log.c tools/demo/table.c tools/demo/file.c
example-logs-srcs = tools/demo/example-logs.c tools/sim/model/cell.c \
		    tools/common/atomic_file.c tools/common/message.c

.PHONY: example-logs
example-logs: $(BUILD)/example-logs ## Build the program that writes simulated tester's logs

# File names reach the script as they were typed.
demo-option = $(if $(value $2),--$1=$(call quote,$(value $2)))
unexport LOG PROFILE LOG_OPTIONS
demo-programs = demo-discharge $(if $(value LOG),demo-profile bq27fit) \
		$(if $(value LOG)$(value PROFILE),bq27ctl)

.PHONY: demo
demo: demo-packages ## Discharge an emulated battery under the driver [LOG= LOG_OPTIONS= PROFILE=]
	@echo 'Building the demo'
	@$(MAKE) -s $(PARALLEL) $(demo-programs:%=$(BUILD)/%)
	@tools/demo/prepare $(call demo-option,log,LOG) $(call demo-option,profile,PROFILE) \
		$(BUILD)/demo $(LOG_OPTIONS)
	@echo 'Booting the guest'
	@tools/vm/run --timeout 900 tools/demo/show $(BUILD)/demo
