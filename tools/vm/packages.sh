# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
#
# Debian's packages: those that set-up installs, and those it only unpacks.

INSTALL=(install --no-install-recommends --no-remove)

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

# planned PINS PACKAGE...: prints each package that installing these would bring,
# and after one that it would upgrade, the version that is installed.
planned()
{
	LC_ALL=C apt-get -s "${INSTALL[@]}" -o Dir::Etc::Preferences="$1" "${@:2}" |
		sed -nE 's/^Inst ([^ ]+)( \[([^]]+)\])? .*/\1 \3/p'
}

# spare_upgrades PINS PACKAGE...: apt takes the newest version of a new package,
# and upgrades its siblings to match. This pins each such family to the version
# that is installed, if the archive still has what is needed at that version.
spare_upgrades()
{
	local name version

	cat /etc/apt/preferences >"$1" 2>/dev/null || : >"$1"
	while read -r name version; do
		[ -n "$version" ] || continue
		{
			cat "$1"
			dpkg-query -Wf '\nPackage: src:${source:Package}\n' "$name" | head -n 2
			printf 'Pin: version %s\nPin-Priority: 990\n' "$version"
		} >"$1.new"
		! planned "$1.new" "${@:2}" >/dev/null 2>&1 || cp "$1.new" "$1"
	done < <(planned "$@" 2>/dev/null)
	rm -f "$1.new"
}

update_host_lists()
{
	as_root apt-get -q update || say "Going on with the package lists as they are"
}

# The daemons are for the guests. A policy-rc.d that says no keeps dpkg from
# starting them on the host, and the one that listens on the network is not
# left to start at the next boot. A policy that the user has is respected.
install_quietly()
{
	# shellcheck disable=SC2016
	as_root sh -ec '
		policy=/usr/sbin/policy-rc.d
		if [ ! -e $policy ]; then
			trap "rm -f $policy" EXIT
			trap "exit 1" HUP INT TERM
			printf "#!/bin/sh\nexit 101\n" >$policy
			chmod +x $policy
		fi
		DEBIAN_FRONTEND=noninteractive apt-get -qy -o Dpkg::Options::=--force-confold \
			-o DPkg::Lock::Timeout=600 -o Acquire::Retries=3 "$@" </dev/null
		case " $* " in *" prometheus-node-exporter "*)
			DPKG_MAINTSCRIPT_PACKAGE=prometheus-node-exporter \
				deb-systemd-helper disable prometheus-node-exporter.service
			update-rc.d prometheus-node-exporter disable
		esac' sh "${INSTALL[@]}" "$@"
}

install_missing()
{
	local packages plan upgrades pins=$CACHE/packages.pins

	mapfile -t packages < <(missing_packages "$@")
	[ ${#packages[@]} -gt 0 ] || return 0
	say "These Debian packages will be installed: ${packages[*]}"
	step "Updating apt's lists" "$CACHE/packages.log" update_host_lists
	spare_upgrades "$pins" "${packages[@]}"
	# If there is no plan, the installation fails and says why.
	plan=$(planned "$pins" "${packages[@]}" 2>/dev/null) || true
	upgrades=$(awk 'NF == 2 { printf " %s", $1 }' <<<"$plan")
	[ -z "$upgrades" ] || say "They cannot be installed without upgrading:$upgrades"
	step "Installing them and what they need, $(grep -c . <<<"$plan") in all; no service is started" \
		"$CACHE/packages.log" install_quietly -o Dir::Etc::Preferences="$pins" "${packages[@]}"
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

# need_packages [GROUP...]: the named lists, or else all but the optional ones.
need_packages()
{
	local group list lists=()

	for group; do
		list=$VM/packages.d/$group.list
		[ -f "$list" ] || list=$VM/packages.d/optional/$group.list
		[ -f "$list" ] || die "no group of packages is called $group" 2
		lists+=("$list")
	done
	[ $# -gt 0 ] || lists=("$VM"/packages.d/*.list)

	if ! is_debian_12; then
		[[ ${lists[*]} != */vm.list* ]] || check_programs
	elif [ -n "$(missing_packages "${lists[@]}")" ]; then
		locked "$CACHE/packages.lock" install_missing "${lists[@]}"
	fi
}

# use_suites SUITE...: private_apt reads these in place of the host's sources.
use_suites()
{
	local suite mirror=${MIRROR:-http://deb.debian.org/debian}
	# A suite that is no longer maintained is no longer signed afresh.
	local options='check-valid-until=no signed-by=/usr/share/keyrings/debian-archive-keyring.gpg'

	mkdir -p apt
	for suite; do
		case $suite in
		*-security) echo "deb [$options] $mirror-security $suite main" ;;
		*) echo "deb [$options] $mirror $suite main" ;;
		esac
	done >apt/sources.list
}

# private_apt ARCH PROGRAM ARGUMENT...: apt with lists of its own, in the folder
# being made. It needs no root, and the host gains no architecture.
private_apt()
{
	local sources=()

	[ ! -e apt/sources.list ] ||
		sources=(-o Dir::Etc::SourceList="$PWD/apt/sources.list" -o Dir::Etc::SourceParts=-)
	"$2" -o APT::Architecture="$1" -o APT::Architectures="$1" "${sources[@]}" \
		-o Dir::State::Lists="$PWD/apt/$1/lists" -o Dir::Cache="$PWD/apt/$1" \
		-o Dir::State::Status=/dev/null -o Acquire::Languages=none -o Debug::NoLocking=1 \
		-o Acquire::Retries=3 -o APT::Sandbox::User="$(id -un)" "${@:3}"
}

update_lists()
{
	mkdir -p "apt/$1"/{lists,archives}/partial
	private_apt "$1" apt-get -qq update || say "Going on with the package lists that came"
}

# image_packages RELEASE NAMES: prints those of the names that hold the release's
# image and modules. Newer suites split them in three.
image_packages()
{
	local image rest=("linux-modules-$1" "linux-base-$1") images=(linux-binary{,-unsigned}-"$1")

	if ! grep -qxF "${rest[0]}" <<<"$2"; then
		images=("linux-image-$1"{,-unsigned}) rest=()
		# That image would be an empty package that only names the others.
		! grep -qE "^linux-binary(-unsigned)?-${1//+/\\+}$" <<<"$2" || return
	elif ! grep -qxF "${rest[1]}" <<<"$2"; then
		return 1
	fi
	for image in "${images[@]}"; do
		grep -qxF "$image" <<<"$2" || continue
		echo "$image" "${rest[@]}"
		return
	done
	return 1
}

# newest_kernel ARCH SERIES FLAVOUR: prints "RELEASE COMMON KBUILD IMAGE...", all
# but the first being packages, for the newest release that has them all. Debian's
# meta-packages will not do: until an update is signed they name the release
# before it, whose headers may be gone. KBUILD runs on the host, so is amd64's.
# Exits with 3 if there is none.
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
		image=$(image_packages "$release" "$names") || continue
		echo "$release $common $kbuild $image"
		return
	done
	die "apt knows no Linux $2 for $1 with an image, headers and kbuild.
Debian's archive must be within reach, and the host's sources include bookworm-security.
A suite that has been retired needs MIRROR=http://archive.debian.org/debian." 3
}

# extract FOLDER DEB...: /lib and its like are links into /usr, as on the host.
extract()
{
	local dir deb

	for dir in bin sbin lib lib64; do
		mkdir -p "$1/usr/$dir"
		ln -sfn "usr/$dir" "$1/$dir"
	done
	for deb in "${@:2}"; do
		dpkg-deb --fsys-tarfile "$deb" | tar -xC "$1" --keep-directory-symlink
		rm "$deb"
	done
}

# unpack ARCH PACKAGE...: downloads them and unpacks them into root/.
unpack()
{
	private_apt "$1" apt-get -q download "${@:2}"
	extract root ./*.deb
}

# unpack_needed STATUS PACKAGE...: the same for the host's architecture, with all
# that they need and that dpkg's status file does not list.
unpack_needed()
{
	private_apt amd64 apt-get -qy --download-only -o Dir::State::Status="$1" \
		"${INSTALL[@]}" "${@:2}"
	extract root apt/amd64/archives/*.deb
}
