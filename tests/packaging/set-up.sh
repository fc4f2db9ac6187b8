#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
#
# Set-up says little, and upgrades only what it must. The real apt plans against
# a made-up archive and a made-up host; nothing is installed.

# shellcheck source=tests/packaging/lib/common.sh
. "$(dirname "$0")/lib/common.sh"
# shellcheck source=tools/vm/packages.sh
. "$VM/packages.sh"

export APT_CONFIG=$tmp/apt.conf DPKG_ADMINDIR=$tmp/dpkg
mkdir -p "$tmp"/etc/{apt.conf,preferences,sources.list}.d "$tmp"/{archive,dpkg,lists/partial}
cat >"$APT_CONFIG" <<END
Dir::Etc "$tmp/etc";
Dir::Cache "$tmp";
Dir::State::Lists "$tmp/lists";
Dir::State::Status "$tmp/dpkg/status";
APT::Sandbox::User "$(id -un)";
END
echo "deb [trusted=yes] file:$tmp/archive ./" >"$tmp/etc/sources.list"

# package SOURCE NAME VERSION [FIELD...]
package()
{
	printf '%s\n' "Package: $2" "Source: $1" "Version: $3" 'Architecture: all' \
		'Maintainer: none' 'Description: none' "${@:4}" ''
}

# family SOURCE VERSION: a library, and a program that needs that very version.
family()
{
	package "$1" "lib$1" "$2" 'Filename: none' 'Size: 1'
	package "$1" "$1" "$2" 'Filename: none' 'Size: 1' "Depends: lib$1 (= $2)"
}

for name in kept gone; do
	package $name lib$name 1 'Status: install ok installed'
done >"$tmp/dpkg/status"
{ family kept 1; family kept 2; family gone 2; } >"$tmp/archive/Packages"
apt-get -qq update >&2

# plans EXPECTED PACKAGE...
plans()
{
	spare_upgrades "$tmp/pins" "${@:2}"
	[ "$(planned "$tmp/pins" "${@:2}" | sort | xargs)" = "$1" ]
}

# In a shell of its own, since "set -e" is what stops a step.
run_step()
{
	# shellcheck disable=SC2016
	bash -ec '. "$1/lib.sh"; work() { echo detail; $1; echo later; }; step Title "$2" work "$3"' \
		- "$VM" "$tmp/step.log" "$1" >"$tmp/said" 2>&1
}

good_step_says_one_line()
{
	run_step true
	[ "$(<"$tmp/said")" = Title ]
	grep -x later "$tmp/step.log"
}

bad_step_stops_and_shows_its_log()
{
	fails run_step false
	grep -x detail "$tmp/said"
	grep -F "$tmp/step.log" "$tmp/said"
	fails grep later "$tmp/said"
}

check 'a package is taken at the version that needs no upgrade' plans kept kept
check 'an upgrade that cannot be avoided is named, and forces no other' \
	plans 'gone kept libgone 1' kept gone
check 'a step prints one line' good_step_says_one_line
check 'a step stops at its first error, and shows its log' bad_step_stops_and_shows_its_log
finish
