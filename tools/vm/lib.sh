# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
#
# What the scripts that set up and run guests have in common.

TOP=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd -P)
VM=$TOP/tools/vm
BUILD=$(realpath -m "${BUILD:-$TOP/build}")
SHARED=$(realpath -m "${SHARED:-$TOP/../shared}")
# shellcheck disable=SC2034 # for the scripts that read this
CACHE=$(realpath -m "${BQ27X10_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/bq27x10}")
PATH=$PATH:/usr/sbin:/sbin
export BUILD SHARED

say()
{
	printf '%s\n' "$*" >&2
}

die()
{
	say "${0##*/}: $1"
	exit "${2:-1}"
}

# Prints the script's head comment, which is its manual.
usage()
{
	sed -n '4,/^$/s/^# \?//p' "$0"
}

is_debian_12()
{
	grep -qsx 'VERSION_CODENAME=bookworm' /etc/os-release &&
		grep -qsx 'ID=debian' /etc/os-release && [ "$(uname -m)" = x86_64 ]
}

# Prints the kernel that the tests run on unless the user names others.
default_kernels()
{
	if is_debian_12; then echo 6.12; else uname -r; fi
}

show_log()
{
	tail -n 40 "$1" >&2
	say "That step failed. Its whole log is $1"
}

# step TITLE LOG COMMAND...: prints the title, and what the command said only if
# it fails. A trap sees to that, since a condition would turn "set -e" off.
step()
{
	say "$1"
	mkdir -p "${2%/*}"
	(
		log=$2
		trap '[ $? = 0 ] || show_log "$log"' EXIT
		("${@:3}") >"$log" 2>&1
	)
}

# locked FILE COMMAND...: runs the command in a subshell that holds the lock.
locked()
{
	mkdir -p "${1%/*}"
	(
		if ! flock -n 9; then
			say "Waiting for another run, which holds $1"
			flock 9
		fi
		"${@:2}"
	) 9>"$1"
}

# Kbuild must not inherit the variables of a make that called us.
clean_make()
{
	env -u MAKEFLAGS -u MFLAGS -u MAKELEVEL -u CC -u CFLAGS -u LDFLAGS \
		make --no-print-directory "$@"
}

# Sets KERNEL_DIR, and from its description RELEASE, ARCH and CROSS_COMPILE.
use_kernel()
{
	KERNEL_DIR=$("$VM/setup" kernel "$1") || exit
	# shellcheck source=/dev/null
	. "$KERNEL_DIR/description"
}

# Prints the folder in which the programs for the kernel in use are built.
guest_build_dir()
{
	echo "$BUILD${CROSS_COMPILE:+/$ARCH}"
}
