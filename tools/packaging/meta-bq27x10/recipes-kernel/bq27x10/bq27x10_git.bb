# SPDX-License-Identifier: GPL-2.0-or-later

SUMMARY = "Driver for TI bq27x10, bq27x00 and bq2650x battery gauges"

require bq27x10.inc
inherit module

EXTRA_OEMAKE += "-C ${STAGING_KERNEL_DIR} M=${S}"
MAKE_TARGETS = "modules"

# The rules that keep the in-tree driver off these chips.
do_install:append() {
	make -C ${S} DESTDIR=${D} SYSCONFDIR=${sysconfdir} UDEVDIR=${nonarch_base_libdir}/udev install-rules
}

FILES:${PN} += "${sysconfdir}/modprobe.d/bq27x10-first.conf ${nonarch_base_libdir}/udev"
