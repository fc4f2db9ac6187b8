# SPDX-License-Identifier: GPL-2.0-or-later
#
# Before 6.13, Kbuild writes a module's objects beside its sources. So each
# kernel gets a tree of links to the sources, and builds in that.

KRELEASE = $(shell sed -n 's/^.define UTS_RELEASE "\(.*\)"/\1/p' \
		$(KDIR)/include/generated/utsrelease.h 2>/dev/null)
MODULE_DIR ?= $(BUILD)/modules/$(KRELEASE)
MODULE_SRCS = Kbuild $(shell find drivers tools/sim tools/vm/wake tests/kunit \
		-name '*.[ch]' -o -name Kbuild -o -name Makefile)

# Kbuild picks the kernel's own compiler unless the command line names one.
KBUILD = $(MAKE) -C $(KDIR) M=$(abspath $(MODULE_DIR)) BQ27X10_TESTS=$(BQ27X10_TESTS)

.PHONY: kernel-headers modules
kernel-headers:
	@test -n '$(KRELEASE)' || { \
		echo "No kernel headers in $(KDIR): install them, or name them with KDIR=." >&2; \
		exit 1; }

modules: kernel-headers ## Build the modules [KDIR= ARCH= CROSS_COMPILE=]
	@mkdir -p $(addprefix $(MODULE_DIR)/,$(sort $(dir $(MODULE_SRCS))))
	@find $(MODULE_DIR) -xtype l -delete
	@for f in $(MODULE_SRCS); do \
		test $(MODULE_DIR)/$$f -ef $$f || ln -sf $(CURDIR)/$$f $(MODULE_DIR)/$$f; done
	$(Q)+$(KBUILD) modules
