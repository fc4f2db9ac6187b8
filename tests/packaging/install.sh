#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
#
# make install and make uninstall, into a staged tree.

# shellcheck source=tests/packaging/lib/common.sh
. "$(dirname "$0")/lib/common.sh"

use_kernel "$(default_kernels | cut -d' ' -f1)"
copy_project "$tmp/project"
cd "$tmp/project" || exit
stage="$tmp/a stage"
places=("DESTDIR=$stage" PREFIX=/opt/gauge "KDIR=$KERNEL_DIR/build")

says_what_is_missing()
{
	fails make modules KDIR="$tmp/nowhere" 2>"$tmp/error"
	grep "No kernel headers in $tmp/nowhere" "$tmp/error"
}

bq27ctl_builds_alone()
{
	make -j"$JOBS" V=1 bq27ctl CFLAGS='-O0 -frecord-gcc-switches' >"$tmp/commands"
	fails grep -E 'gsl|csv' "$tmp/commands"
	readelf -p .GCC.command.line build/bq27ctl | grep -e -O0
}

new_flags_rebuild()
{
	make -j"$JOBS" bq27ctl CFLAGS=-O0
	fails grep -q GCC.command.line build/bq27ctl
}

installs()
{
	local file

	make -j"$JOBS" install CFLAGS=-O0 BQ27X10_TESTS=y "${places[@]}"
	has_our_modules "$stage/lib/modules/$RELEASE"
	for file in share/man/man1/bq27{ctl,fit}.1 share/bash-completion/completions/bq27ctl \
		lib/udev/rules.d/{60-bq27x10,90-bq27ctl}.rules; do
		test -s "$stage/opt/gauge/$file"
	done
	grep ' /opt/gauge/bin/bq27ctl ' "$stage/opt/gauge/lib/systemd/system/bq27ctl@.service"
	test -s "$stage/etc/modprobe.d/bq27x10-first.conf"
	"$stage/opt/gauge/bin/bq27ctl" --version
	"$stage/opt/gauge/bin/bq27fit" --version
}

leaves_the_source_clean()
{
	copy_project "$tmp/clean"
	diff -r -x build "$tmp/clean" .
}

uninstalls()
{
	echo mine >"$stage/opt/gauge/bin/other"
	make uninstall "${places[@]}"
	[ "$(find "$stage" ! -type d -printf '%f')" = other ]
}

check 'without headers, make modules says so' says_what_is_missing
check "bq27ctl builds with the user's CFLAGS and without bq27fit's libraries" bq27ctl_builds_alone
check 'other CFLAGS rebuild it' new_flags_rebuild
check 'install honours DESTDIR, PREFIX and KDIR, and leaves the test modules out' installs
check 'nothing is written outside build/' leaves_the_source_clean
check 'uninstall removes all of it, and nothing else' uninstalls
finish
