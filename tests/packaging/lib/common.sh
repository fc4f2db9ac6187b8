# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
#
# For the packaging tests: TAP, a scratch folder, and a copy of the project.

# shellcheck source=tools/vm/lib.sh
. "$(dirname "${BASH_SOURCE[0]}")/../../../tools/vm/lib.sh"

tmp=$(mktemp -d)
trap 'rm -rf --one-file-system "$tmp"' EXIT
count=0 failures=0
# shellcheck disable=SC2034 # for the scripts that read this
JOBS=$(nproc)
unset BUILD KERNEL MAKEFLAGS MAKELEVEL MFLAGS

# check TITLE COMMAND...: the command stops at its first error, and fails.
check()
{
	count=$((count + 1))
	# In a condition, "set -e" would have no effect.
	(set -ex -o pipefail; "${@:2}") >"$tmp/log" 2>&1
	# shellcheck disable=SC2181
	if [ $? = 0 ]; then
		echo "ok $count $1"
	else
		tail -n 30 "$tmp/log" | sed 's/^/# /'
		echo "not ok $count $1"
		failures=$((failures + 1))
	fi
}

finish()
{
	echo "1..$count"
	[ $failures = 0 ]
}

# "set -e" ignores a command that is negated with "!".
fails()
{
	if "$@"; then return 1; fi
}

copy_project()
{
	mkdir -p "$1"
	cp -r "$TOP"/{Makefile,Kbuild,dkms.conf,LICENSE,drivers,tests,tools} "$1"
}

# has_our_modules DIR: exactly the three that ship.
has_our_modules()
{
	diff <(find "$1" -name '[!.]*.ko*' -printf '%f\n' | sed 's/\.ko.*//' | LC_ALL=C sort) \
		<(printf '%s\n' bq27x10 bq27x10_hdq bq27x10_i2c)
}

is_for_arm()
{
	readelf -h "$1" | grep 'Machine: *ARM$'
}
