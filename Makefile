# SPDX-License-Identifier: GPL-2.0-or-later
#
# "make help" lists the targets. Everything built goes under $(BUILD).
#
# Each tools/*/build.mk and tests/*/build.mk describes its own folder, with
# paths from the top of the tree. A fragment appends to these lists:
#
#   TOOLS         programs that ship: $(BUILD)/NAME, built with the user's CC,
#                 CPPFLAGS, CFLAGS and LDFLAGS; and $(BUILD)/san/NAME, built
#                 with ASan and UBSan for the tests
#   HOST_PROGS    programs that do not ship, built in the same two ways
#   HOST_TESTS    test programs that print TAP: "make test" runs
#                 $(BUILD)/san/NAME from the top of the tree
#   HOST_SCRIPTS  test scripts that print TAP, by path. They find the sanitized
#                 programs in $BIN, the plain ones in $BUILD, and the measured
#                 data in $SHARED
#   GUEST_PROGS   static programs for a guest: $(BUILD)/guest/NAME. Every
#                 tests/selftests/NAME.c is one already
#
# and says what each program is made of:
#
#   NAME-srcs     its C files, from any folder
#   NAME-libs     its libraries. Assign with "=", so that pkg-config runs only
#                 when the program is built
#   DIR-cflags    flags for the C files directly in DIR (tools/bq27fit-cflags)
#   FILE-cflags   flags for one file (tools/bq27fit/plot.c-cflags)
#   NAME-data     for a tool, what else "make install-NAME" installs, as
#                 SOURCE:DESTINATION pairs. A source may be a target of the
#                 fragment's; a destination starts with a directory variable
#                 below: tools/bq27ctl/bq27ctl.1:$(MANDIR)/man1/bq27ctl.1
#
# Every file is compiled with the top of the tree on its include path, with
# _GNU_SOURCE, and with BQ27X10_VERSION as a string. A fragment may add rules
# of its own; "##" after a target's prerequisites gives its line in the help.

VERSION := $(shell sed -n 's/^PACKAGE_VERSION="\(.*\)"/\1/p' dkms.conf)

BUILD ?= build
SHARED ?= ../shared
KDIR ?= /lib/modules/$(shell uname -r)/build

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
DATADIR ?= $(PREFIX)/share
MANDIR ?= $(DATADIR)/man
COMPLETIONDIR ?= $(DATADIR)/bash-completion/completions
SYSCONFDIR ?= /etc
MODPROBEDIR ?= $(SYSCONFDIR)/modprobe.d
UDEVDIR ?= $(PREFIX)/lib/udev
UNITDIR ?= $(PREFIX)/lib/systemd/system

ifeq ($(origin CC),default)
CC := $(CROSS_COMPILE)gcc
endif
CFLAGS ?= -O2 -g
PKG_CONFIG ?= pkg-config

MAKEFLAGS += --no-builtin-rules --no-print-directory
.DELETE_ON_ERROR:
.DEFAULT_GOAL := all

# V=1 shows the commands.
Q := $(if $(filter 1,$(V)),,@)
say = $(if $(findstring s,$(firstword -$(MAKEFLAGS)))$(filter 1,$(V)),,@printf '  %-7s %s\n' '$1' '$2')

TOOLS :=
HOST_PROGS :=
HOST_TESTS :=
HOST_SCRIPTS :=
GUEST_PROGS :=

include $(sort $(wildcard tools/*/build.mk tests/*/build.mk tests/host/*/build.mk))
include $(addprefix tools/make/,programs.mk modules.mk install.mk test.mk lint.mk)

.PHONY: all tools clean help FORCE
all: modules tools ## Build the modules and the tools

tools: $(TOOLS:%=$(BUILD)/%) ## Build bq27ctl and bq27fit; "make bq27ctl" builds one

clean: ## Remove what was built; the cache of kernels stays
	rm -rf $(BUILD)

help: ## List the targets
	@sed -n 's/^\([a-z0-9-]*\):.*## /\1|/p' $(filter-out %.d,$(MAKEFILE_LIST)) | sort | \
		while IFS='|' read -r target text; do printf '  %-18s %s\n' "$$target" "$$text"; done
