# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
#
# Debian's packages: those that set-up installs, and those it only unpacks.

as_root()
{
	if [ "$(id -u)" = 0 ]; then
		"$@"
	elif command -v sudo >/dev/null; then
		sudo "$@"
	else
		die "there is no sudo: install those packages as root, then try again"
	fi
}

missing_packages()
{
	comm -23 <(sed 's/#.*//; s/[[:space:]]//g; /^$/d' "$@" | sort -u) \
		<(dpkg-query -Wf '${db:Status-Status} ${Package}\n' |
			sed -n 's/^installed //p' | sort -u)
}

# The daemons are for the guests. A policy-rc.d that says no keeps dpkg from
# starting them on the host, and the one that listens on the network is not
# left to start at the next boot. A policy that the user has is respected.
install_missing()
{
	local packages

	mapfile -t packages < <(missing_packages "$@")
	[ ${#packages[@]} -gt 0 ] || return 0
	say "Installing with apt-get, and starting no service: ${packages[*]}"
	# shellcheck disable=SC2016
	as_root sh -ec '
		policy=/usr/sbin/policy-rc.d
		if [ ! -e $policy ]; then
			trap "rm -f $policy" EXIT
			trap "exit 1" HUP INT TERM
			printf "#!/bin/sh\nexit 101\n" >$policy
			chmod +x $policy
		fi
		apt-get -qq update || echo "Going on with the package lists as they are"
		DEBIAN_FRONTEND=noninteractive apt-get -qy --no-install-recommends --no-remove \
			-o DPkg::Lock::Timeout=600 -o Acquire::Retries=3 install "$@"
		case " $* " in *" prometheus-node-exporter "*)
			DPKG_MAINTSCRIPT_PACKAGE=prometheus-node-exporter \
				deb-systemd-helper disable prometheus-node-exporter.service
			update-rc.d prometheus-node-exporter disable
		esac' sh "${packages[@]}" >&2
}

# Where there is no apt, or its names may differ, only look for the programs.
check_programs()
{
	local program missing=()

	for program in gcc make strip cpio depmod modprobe busybox qemu-system-x86_64; do
		command -v "$program" >/dev/null || missing+=("$program")
	done
	[ ${#missing[@]} = 0 ] || die "this is not Debian 12 on x86-64, so nothing is installed for you.
Missing: ${missing[*]}
The Debian names of all that is used are in $VM/packages.d."
	! ldd "$(command -v busybox)" >/dev/null 2>&1 ||
		die "the guest needs a statically linked busybox, and $(command -v busybox) is not"
}

# need_packages [GROUP...]: packages.d/*.list, or the named optional lists.
need_packages()
{
	local group lists=()

	for group; do
		lists+=("$VM/packages.d/optional/$group.list")
		[ -f "${lists[-1]}" ] || die "no group of packages is called $group" 2
	done
	[ $# -gt 0 ] || lists=("$VM"/packages.d/*.list)

	if ! is_debian_12; then
		[ $# -gt 0 ] || check_programs
	elif [ -n "$(missing_packages "${lists[@]}")" ]; then
		locked "$CACHE/packages.lock" install_missing "${lists[@]}"
	fi
}

# private_apt ARCH PROGRAM ARGUMENT...: apt with lists of its own, in the folder
# being made. It needs no root, and the host gains no architecture.
private_apt()
{
	"$2" -o APT::Architecture="$1" -o APT::Architectures="$1" \
		-o Dir::State::Lists="$PWD/apt/$1/lists" -o Dir::Cache="$PWD/apt/$1" \
		-o Dir::State::Status=/dev/null -o Acquire::Languages=none \
		-o Acquire::Retries=3 -o APT::Sandbox::User="$(id -un)" "${@:3}"
}

update_lists()
{
	mkdir -p "apt/$1/lists/partial"
	private_apt "$1" apt-get -qq update || say "Going on with the package lists that came"
}

# newest_kernel ARCH SERIES FLAVOUR: prints "RELEASE IMAGE COMMON KBUILD", the
# last three being packages, for the newest release that has them all. Debian's
# meta-packages will not do: until an update is signed they name the release
# before it, whose headers may be gone. KBUILD runs on the host, so is amd64's.
newest_kernel()
{
	local names host_names releases release needs image common kbuild

	names=$(private_apt "$1" apt-cache pkgnames linux-)
	host_names=$names
	[ "$1" = amd64 ] || host_names=$(private_apt amd64 apt-cache pkgnames linux-)
	releases=$(sed -nE "s/^linux-headers-(${2/./\\.}\.[^-]+(-[0-9]+)?-$3)$/\1/p" <<<"$names" |
		sort -rV)
	for release in $releases; do
		needs=$(private_apt "$1" apt-cache depends "linux-headers-$release")
		common=$(grep -m1 -o 'linux-headers-[^ ]*-common' <<<"$needs") || continue
		kbuild=$(grep -m1 -o 'linux-kbuild-[^ >]*' <<<"$needs") || continue
		grep -qxF "$common" <<<"$names" || continue
		grep -qxF "$kbuild" <<<"$host_names" || continue
		for image in "linux-image-$release"{,-unsigned}; do
			grep -qxF "$image" <<<"$names" || continue
			echo "$release $image $common $kbuild"
			return
		done
	done
	die "apt knows no Linux $2 for $1 with an image, headers and kbuild.
Its sources must include bookworm-security, and be within reach."
}

# unpack ARCH PACKAGE...: downloads them and unpacks them into root/.
unpack()
{
	local deb

	say "  downloading ${*:2}"
	private_apt "$1" apt-get -qq download "${@:2}"
	for deb in ./*.deb; do
		dpkg-deb -x "$deb" root
		rm "$deb"
	done
}
