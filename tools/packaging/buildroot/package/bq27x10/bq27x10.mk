# SPDX-License-Identifier: GPL-2.0-or-later

# The source is the checkout that holds this file.
BQ27X10_SITE = $(BR2_EXTERNAL_BQ27X10_PATH)/../../..
BQ27X10_SITE_METHOD = local
BQ27X10_OVERRIDE_SRCDIR_RSYNC_EXCLUSIONS = --exclude /build
BQ27X10_LICENSE = GPL-2.0+
BQ27X10_LICENSE_FILES = LICENSE

BQ27X10_MAKE_OPTS = $(TARGET_CONFIGURE_OPTS) PREFIX=/usr
BQ27X10_PARTS = rules

ifeq ($(BR2_PACKAGE_BQ27X10_BQ27CTL),y)
BQ27X10_DEPENDENCIES += host-pkgconf inih json-c
BQ27X10_PARTS += bq27ctl

define BQ27X10_BUILD_CMDS
	$(TARGET_MAKE_ENV) $(MAKE) -C $(@D) $(BQ27X10_MAKE_OPTS) bq27ctl
endef
endif

define BQ27X10_INSTALL_TARGET_CMDS
	$(TARGET_MAKE_ENV) $(MAKE) -C $(@D) $(BQ27X10_MAKE_OPTS) \
		DESTDIR=$(TARGET_DIR) $(addprefix install-,$(BQ27X10_PARTS))
endef

define BQ27X10_LINUX_CONFIG_FIXUPS
	$(call KCONFIG_ENABLE_OPT,CONFIG_POWER_SUPPLY)
endef

$(eval $(kernel-module))
$(eval $(generic-package))
