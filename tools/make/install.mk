# SPDX-License-Identifier: GPL-2.0-or-later
#
# install-PART and uninstall-PART, for each tool and for modules, dkms and rules.

INSTALL ?= install
# Kbuild strips, signs and compresses into this, since it cannot take a DESTDIR with a space.
MODULES_STAGE = $(abspath $(MODULE_DIR))/stage
MODULES_DEST = $(DESTDIR)$(INSTALL_MOD_PATH)/lib/modules/$(KRELEASE)/updates/bq27x10
DKMS_DEST := /usr/src/bq27x10-$(VERSION)

rules-data = tools/packaging/bq27x10-first.conf:$(MODPROBEDIR)/bq27x10-first.conf \
	     tools/packaging/60-bq27x10.rules:$(UDEVDIR)/rules.d/60-bq27x10.rules
dkms-data = $(foreach f,dkms.conf Kbuild $(sort $(shell find drivers \
	    -name '*.[ch]' ! -name '*.mod.c' -o -name Makefile)),$f:$(DKMS_DEST)/$f)

pair-source = $(firstword $(subst :, ,$1))
pair-dest = $(call quote,$(DESTDIR)$(lastword $(subst :, ,$1)))

# $1: mode, $2: SOURCE:DESTINATION
define install-file
$(call say,INSTALL,$(lastword $(subst :, ,$2)))
$(Q)$(INSTALL) -D -m $1 $(call pair-source,$2) $(call pair-dest,$2)

endef

# $1: part, $2: its program's pair, if it has one
define part
.PHONY: install-$1 uninstall-$1
install-$1: $(foreach p,$2 $($1-data),$(call pair-source,$p))
	$$(foreach p,$2,$$(call install-file,755,$$p))
	$$(foreach p,$$($1-data),$$(call install-file,644,$$p))

uninstall-$1:
	$(Q)rm -f $$(foreach p,$2 $$($1-data),$$(call pair-dest,$$p))
endef

$(foreach t,$(TOOLS),$(eval $(call part,$t,$(BUILD)/$t:$(BINDIR)/$t)))
$(foreach p,rules dkms,$(eval $(call part,$p)))

# A staged tree's index is its packager's business.
depmod = $(if $(DESTDIR),,PATH=$$PATH:/sbin depmod $(addprefix -b ,$(INSTALL_MOD_PATH)) $(KRELEASE))

.PHONY: install uninstall install-modules uninstall-modules uninstall-dkms-tree deb
install: install-modules $(TOOLS:%=install-%) ## Install everything [DESTDIR= PREFIX= KDIR=]
uninstall: uninstall-modules $(TOOLS:%=uninstall-%) ## Undo that, given the same variables

install-modules: override BQ27X10_TESTS :=
install-modules: modules install-rules ## Install one part; likewise install-bq27ctl, install-bq27fit
	$(Q)+$(KBUILD) INSTALL_MOD_PATH=$(MODULES_STAGE) INSTALL_MOD_DIR=updates/bq27x10 \
		DEPMOD=true cmd_depmod=: modules_install
	$(Q)find $(MODULES_STAGE) -name '*.ko*' \
		-exec $(INSTALL) -D -m 644 -t $(call quote,$(MODULES_DEST)) {} +
	$(Q)rm -r $(MODULES_STAGE)
	$(Q)$(depmod)

uninstall-modules: kernel-headers uninstall-rules
	$(Q)rm -rf $(call quote,$(MODULES_DEST))
	$(Q)$(depmod)

install-dkms: install-rules ## Install the driver's source for DKMS
uninstall-dkms: uninstall-rules uninstall-dkms-tree
uninstall-dkms-tree:
	$(Q)rm -rf $(call quote,$(DESTDIR)$(DKMS_DEST))

deb: ## Build Debian packages into build/deb, and check them with lintian
	@tools/packaging/make-deb $(VERSION)
