# SPDX-License-Identifier: GPL-2.0-or-later

SPHINXBUILD ?= sphinx-build

USER_SRCS := $(sort $(foreach p,$(TOOLS) $(HOST_PROGS) $(HOST_TESTS) $(GUEST_PROGS),$($p-srcs)))

.PHONY: lint objects docs
lint: ## Check style, types, the binding and the manual [FILES= KERNEL=]
	@KERNEL='$(KERNEL)' tools/lint/run $(FILES)

# Compiles the programs' sources, or those among ONLY, and links nothing.
objects: $(patsubst %.c,$(BUILD)/obj/plain/%.o,$(filter $(or $(ONLY),%),$(USER_SRCS)))
	@:

docs: ## Build the manual into build/html
	@tools/vm/setup packages docs
	$(Q)$(SPHINXBUILD) -q -W --keep-going -n -D version=$(VERSION) -D release=$(VERSION) \
		-d $(BUILD)/doctrees Documentation $(BUILD)/html
