#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
#
# The Debian packages. tests/packaging/fresh-root installs them for real.

# shellcheck source=tests/packaging/lib/common.sh
. "$(dirname "$0")/lib/common.sh"

use_kernel 6.1

builds()
{
	local deb

	make -C "$TOP" deb BUILD="$tmp"
	for deb in "$tmp"/deb/{bq27x10-dkms,bq27ctl,bq27fit}_*.deb; do
		dpkg-deb -x "$deb" "$tmp/root"
	done
}

# Files under /etc would outlive "apt remove", and keep the in-tree driver off.
removal_undoes_the_rules()
{
	test -s "$tmp/root/lib/modprobe.d/bq27x10-first.conf"
	test -s "$tmp/root/lib/udev/rules.d/60-bq27x10.rules"
	fails test -e "$tmp/root/etc"
}

dkms_source_builds()
{
	local i

	cd "$tmp"/root/usr/src/bq27x10-*
	make -j"$JOBS" -C "$KERNEL_DIR/build" M="$PWD" KCFLAGS=-g0
	has_our_modules .
	# shellcheck source=dkms.conf
	kernel_source_dir=$KERNEL_DIR/build . ./dkms.conf
	[ ${#BUILT_MODULE_NAME[@]} = 3 ]
	for i in 0 1 2; do
		test -s "${BUILT_MODULE_LOCATION[i]}/${BUILT_MODULE_NAME[i]}.ko"
	done
}

dkms_takes_the_supported_kernels()
{
	local release

	# shellcheck source=dkms.conf
	kernel_source_dir=$KERNEL_DIR/build . "$TOP/dkms.conf"
	for release in 5.10.0-46-amd64 5.15.1 6.0.2 6.1.0 6.12.9 7.3.4+deb13-amd64 10.0.0; do
		[[ $release =~ $BUILD_EXCLUSIVE_KERNEL ]]
	done
	for release in 4.19.0 5.1.21 5.4.0 5.9.16; do
		[[ ! $release =~ $BUILD_EXCLUSIVE_KERNEL ]]
	done
}

check 'make deb builds three packages, clean under lintian' builds
check 'the rules go when the package is removed' removal_undoes_the_rules
check 'the source in the DKMS package builds the modules that dkms.conf names' dkms_source_builds
check 'DKMS builds for Linux 5.10 and later, and no earlier' dkms_takes_the_supported_kernels
finish
