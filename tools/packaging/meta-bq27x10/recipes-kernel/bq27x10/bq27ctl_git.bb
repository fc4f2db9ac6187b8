# SPDX-License-Identifier: GPL-2.0-or-later

SUMMARY = "Show, log and tune a bq27x10 battery gauge"

require bq27x10.inc
inherit pkgconfig bash-completion

DEPENDS = "json-c libinih"
RRECOMMENDS:${PN} = "bq27x10"

EXTRA_OEMAKE += "PREFIX=${prefix} SYSCONFDIR=${sysconfdir} UDEVDIR=${nonarch_base_libdir}/udev"
EXTRA_OEMAKE += "UNITDIR=${systemd_system_unitdir}"

do_compile() {
	oe_runmake bq27ctl
}

do_install() {
	oe_runmake DESTDIR=${D} install-bq27ctl
}

FILES:${PN} += "${systemd_system_unitdir}"
