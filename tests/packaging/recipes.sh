#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
#
# Runs the commands in the Buildroot package and the Yocto recipes, for ARM.
# Neither system is here: this stands in for their variables and their classes.

# shellcheck source=tests/packaging/lib/common.sh
. "$(dirname "$0")/lib/common.sh"

use_kernel arm
sysroot=$("$VM/setup" arm-libs)/root
cc="${CROSS_COMPILE}gcc -isystem $sysroot/usr/include -L$sysroot/usr/lib/arm-linux-gnueabihf"
export PKG_CONFIG_SYSROOT_DIR=$sysroot KCFLAGS=-g0
export PKG_CONFIG_LIBDIR=$sysroot/usr/lib/arm-linux-gnueabihf/pkgconfig
layer=$TOP/tools/packaging/meta-bq27x10

has_the_driver()
{
	has_our_modules "$1/lib/modules/$RELEASE"
	is_for_arm "$2/drivers/power/supply/bq27x10/bq27x10.ko"
	test -s "$1/etc/modprobe.d/bq27x10-first.conf"
}

buildroot()
{
	copy_project "$tmp/br/bq27x10"
	cat >"$tmp/br/Makefile" <<END
BR2_PACKAGE_BQ27X10_BQ27CTL = y
TARGET_DIR = $tmp/br/target
TARGET_CONFIGURE_OPTS = CC="$cc" CFLAGS="-D_FILE_OFFSET_BITS=64 -Os" LDFLAGS=
LINUX_MAKE = \$(MAKE) -C $KERNEL_DIR/build ARCH=arm CROSS_COMPILE=$CROSS_COMPILE \
	INSTALL_MOD_PATH=\$(TARGET_DIR) INSTALL_MOD_STRIP=1 PWD=\$(@D)/. M=\$(@D)/.
include $TOP/tools/packaging/buildroot/package/bq27x10/bq27x10.mk
$tmp/br/bq27x10/.stamp:
	+\$(BQ27X10_BUILD_CMDS)
	+\$(LINUX_MAKE) modules
	+\$(BQ27X10_INSTALL_TARGET_CMDS)
	+\$(LINUX_MAKE) modules_install
END
	make -j"$JOBS" -C "$tmp/br" "$tmp/br/bq27x10/.stamp"
	has_the_driver "$tmp/br/target" "$tmp/br/bq27x10"
	is_for_arm "$tmp/br/target/usr/bin/bq27ctl"
}

# Reads a recipe's make options and its tasks, which are shell, and enters ${S}.
# shellcheck disable=SC2034
use_recipe()
{
	local recipe=$layer/recipes-kernel/bq27x10/$1_git.bb

	S=$tmp/$1/git D=$tmp/$1/image STAGING_KERNEL_DIR=$KERNEL_DIR/build
	prefix=/usr sysconfdir=/etc nonarch_base_libdir=/lib
	systemd_system_unitdir=/lib/systemd/system
	eval "$(sed -n 's/^EXTRA_OEMAKE += "/EXTRA_OEMAKE+=" /p; s/^MAKE_TARGETS = /MAKE_TARGETS=/p
		s/:append()/_append()/; /^do_.*{$/,/^}/p' "$recipe")"
	copy_project "$S"
	cd "$S" || return
}

oe_runmake()
{
	# shellcheck disable=SC2086
	make -j"$JOBS" $EXTRA_OEMAKE "$@"
}

yocto_modules()
{
	local tools=("CC=${CROSS_COMPILE}gcc" "LD=${CROSS_COMPILE}ld.bfd" "KERNEL_SRC=$KERNEL_DIR/build")

	use_recipe bq27x10
	export ARCH CROSS_COMPILE
	oe_runmake "${tools[@]}" KERNEL_VERSION="$RELEASE" KBUILD_EXTRA_SYMBOLS= "$MAKE_TARGETS"
	oe_runmake "${tools[@]}" DEPMOD=echo MODLIB="$D/lib/modules/$RELEASE" modules_install
	do_install_append
	has_the_driver "$D" "$S"
	test -s Module.symvers
}

yocto_tool()
{
	use_recipe bq27ctl
	export CC=$cc CFLAGS='-O2 -pipe' LDFLAGS=-Wl,--hash-style=gnu,--build-id=0x27102710
	do_compile
	do_install
	is_for_arm "$D/usr/bin/bq27ctl"
	readelf -n "$D/usr/bin/bq27ctl" | grep 'Build ID: 27102710'
	test -s "$D/lib/systemd/system/bq27ctl@.service"
}

check "Buildroot's commands install the modules and bq27ctl" buildroot
check "Yocto's commands install the modules" yocto_modules
check "Yocto's commands install bq27ctl, linked with its LDFLAGS" yocto_tool
check "the recipes know the licence's checksum" \
	grep "md5=$(md5sum <"$TOP/LICENSE" | cut -d' ' -f1)" "$layer/recipes-kernel/bq27x10/bq27x10.inc"
finish
