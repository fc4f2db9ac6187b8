#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
#
# Set-up must find a whole kernel at any stage of a Debian update. The archive
# is a local list of packages, read by the real apt.

# shellcheck source=tests/packaging/lib/common.sh
. "$(dirname "$0")/lib/common.sh"
# shellcheck source=tools/vm/packages.sh
. "$VM/packages.sh"

export APT_CONFIG=$tmp/apt.conf
printf 'Dir::Etc "%s";\n' "$tmp/etc" >"$APT_CONFIG"
mkdir -p "$tmp"/etc/{apt.conf,preferences,sources.list}.d
echo "deb [trusted=yes] file:$tmp/archive \$(ARCH)/" >"$tmp/etc/sources.list"

# package ARCH NAME [DEPENDS]
package()
{
	printf 'Package: %s\nArchitecture: %s\nVersion: 1\nDepends: %s\n\n' "$2" "$1" "${3:-kmod}"
}

# headers ARCH VERSION FLAVOUR
headers()
{
	package "$1" "linux-headers-$2-$3" "linux-headers-$2-common, linux-kbuild-$2"
}

# whole ARCH VERSION FLAVOUR [IMAGE-SUFFIX]
whole()
{
	headers "$@"
	package all "linux-headers-$2-common"
	package amd64 "linux-kbuild-$2"
	package "$1" "linux-image-$2-$3${4:-}"
}

# choose ARCHIVE ARCH SERIES FLAVOUR
choose()
{
	local arch

	cd "$(mktemp -d -p "$tmp")" || return
	for arch in amd64 armhf; do
		mkdir -p "$tmp/archive/$arch"
		"$1" | awk -v RS= -v ORS='\n\n' "/Architecture: (all|$arch)/" \
			>"$tmp/archive/$arch/Packages"
		update_lists $arch >&2
	done
	# A refusal exits its shell.
	(newest_kernel "${@:2}")
}

# chooses VERSION IMAGE-SUFFIX ARCHIVE ARCH SERIES FLAVOUR
chooses()
{
	[ "$(choose "${@:3}")" = "$1-$6 linux-headers-$1-common linux-kbuild-$1 linux-image-$1-$6$2" ]
}

refuses()
{
	fails choose "$@" 2>"$tmp/error"
	grep "apt knows no Linux $3 for $2" "$tmp/error"
}

settled()
{
	whole amd64 6.1.0-9 amd64
	whole amd64 6.1.0-10 amd64
	package amd64 linux-image-6.1.0-10-amd64-unsigned
	whole amd64 6.1.0-11 cloud-amd64
	whole amd64 6.12.9+deb12 amd64
}

not_yet_signed()
{
	package amd64 linux-image-6.12-amd64 linux-image-6.12.8+deb12-amd64
	package amd64 linux-headers-6.12-amd64 linux-headers-6.12.8+deb12-amd64
	package amd64 linux-image-6.12.8+deb12-amd64
	whole amd64 6.12.9+deb12 amd64 -unsigned
}

# Each of the newer three lacks one package: the image, the common headers, the
# host's kbuild.
half_built()
{
	whole armhf 6.12.6+deb12 armmp
	whole armhf 6.12.7+deb12 armmp -dbg
	headers armhf 6.12.8+deb12 armmp
	package armhf linux-image-6.12.8+deb12-armmp
	package amd64 linux-kbuild-6.12.8+deb12
	whole armhf 6.12.9+deb12 armmp | sed 's/^Architecture: amd64/Architecture: armhf/'
}

# split VERSION PART...: the image package itself is empty.
split()
{
	local part

	whole amd64 "$1" amd64
	for part in "${@:2}"; do
		package amd64 "linux-$part-$1-amd64"
	done
}

backports()
{
	whole amd64 6.12.9+deb13 amd64
	split 7.2.12+deb13 binary modules base
	split 7.10.1+deb13 binary-unsigned modules base
	split 7.10.2+deb13 binary base
	split 7.10.3+deb13 modules base
	split 7.10.4+deb13 binary modules
	split 8.0.1+deb13 binary modules base
}

chooses_split()
{
	local v=7.10.1+deb13

	choose backports amd64 7 amd64 | xargs -n 1 | diff - <(printf '%s\n' $v-amd64 \
		linux-{headers-$v-common,kbuild-$v} linux-{binary-unsigned,modules,base}-$v-amd64)
}

# CI tells this from a fault of set-up's own.
refusal_has_its_own_status()
{
	local status=0

	choose settled amd64 5.10 amd64 || status=$?
	[ $status = 3 ]
}

check 'the newest of the series and flavour is taken, signed' \
	chooses 6.1.0-10 '' settled amd64 6.1 amd64
check 'an update that is not yet signed is taken unsigned' \
	chooses 6.12.9+deb12 -unsigned not_yet_signed amd64 6.12 amd64
check 'a release that lacks a package is passed over' \
	chooses 6.12.6+deb12 '' half_built armhf 6.12 armmp
check 'a series that is not there is named' refuses not_yet_signed amd64 6.1 amd64
check 'that refusal exits with 3' refusal_has_its_own_status
check 'the newest whole 7.x is taken, in its three packages' chooses_split
finish
