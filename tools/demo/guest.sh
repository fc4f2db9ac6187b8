# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
#
# What the demo, the prompt and the benchmark do alike inside a guest.

# shellcheck source=tests/selftests/lib/sim.sh
. "${BASH_SOURCE[0]%/*}/../../tests/selftests/lib/sim.sh"

if [ ! -d /run/vm ]; then
	echo "${0##*/}: this runs in a guest only; see make help" >&2
	exit 2
fi

# wait_until COMMAND...: for up to two minutes, since the host may be busy.
wait_until()
{
	local deadline=$((SECONDS + 120))

	until "$@"; do
		if [ $SECONDS -ge $deadline ]; then
			echo "${0##*/}: gave up waiting for: $*" >&2
			cat /run/daemons.log >&2
			return 1
		fi
		/run/vm/bin/busybox sleep 0.2
	done
}

daemon()
{
	setsid "$@" </dev/null >>/run/daemons.log 2>&1 &
}

# udevd only has to pass uevents on to upowerd, and the host's rules take seconds to read.
start_udev_and_dbus()
{
	local rules

	for rules in /etc/udev/rules.d /usr/lib/udev/rules.d; do
		[ ! -d $rules ] || mount -t tmpfs none $rules
	done
	mkdir -p /run/dbus /var/lib/upower
	mount -t tmpfs none /var/lib/upower
	daemon /lib/systemd/systemd-udevd
	daemon dbus-daemon --system --nofork --nopidfile
	wait_until test -S /run/udev/control -a -S /run/dbus/system_bus_socket
}

start_upowerd()
{
	daemon "$(PATH=/usr/libexec:/usr/lib:/usr/lib/upower command -v upowerd)"
}

# upower_report SUPPLY: fails until upowerd knows the battery.
upower_report()
{
	local report

	report=$(upower -i "/org/freedesktop/UPower/devices/battery_${1//-/_}" 2>/dev/null) &&
		[[ $report = *"native-path:"*"$1"*percentage:* ]] && echo "$report"
}
