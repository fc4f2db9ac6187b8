#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-or-later
#
# The real upowerd across a gauge's reset at 3.79 V. It shuts a system down 20 s
# after its action level, which one false 0 % is enough to reach.

# shellcheck source=lib/sim.sh
. "$(dirname "$0")/lib/sim.sh"
# shellcheck source=lib/daemons.sh
. "$(dirname "$0")/lib/daemons.sh"
# shellcheck source=/dev/null
. "$KSELFTEST/kselftest/ktap_helpers.sh"

upower_said() { # PATTERN
	grep -Eq "$1" "$log"
}

alarmed() {
	upower_said 'warning-level: *(critical|action)'
}

upower_has_battery() {
	upower --enumerate 2>/dev/null | grep -q battery_
}

# A change that makes an event of the driver's own, whatever went before.
monitor_follows() { # PERCENT
	sim_set registers nac=$((10240 * $1 / 100))
	psy_get capacity >/dev/null
	upower_said "percentage: *$1%"
}

seeded() {
	psy_get capacity >/dev/null && [ "$(sim_reg nac)" -gt 0 ]
}

# Once upower shows a later change, it has dealt with all that the reset sent.
verdict() { # DESCRIPTION PERCENT
	if retry seeded && retry monitor_follows "$2" && ! alarmed &&
		! upower_said 'percentage: *0%'; then
		ktap_test_pass "$1"
	else
		sed 's/^/# /' "$log"
		ktap_test_fail "$1"
	fi
}

trap clean_up EXIT
ktap_print_header
ktap_set_plan 4

param_set bq27x10 cache_time_ms 200
sim_new bq27210
sim_set soc 55
sim_set load_ua 375000
sim_set speed 1
[ "$(sim_reg volt)" = 3790 ] || ktap_exit_fail_msg "the cell has $(sim_reg volt) mV"
sim_start || ktap_exit_fail_msg "no supply"

# upowerd hears only of the events that udevd passes on. No rule is needed for that.
mkdir -p /run/dbus /var/lib/upower
mount -t tmpfs tmpfs /lib/udev/rules.d
daemon /lib/systemd/systemd-udevd
daemon dbus-daemon --system --nofork --nopidfile
retry test -S /run/udev/control -a -S /run/dbus/system_bus_socket
daemon /usr/libexec/upowerd
retry upower_has_battery || ktap_exit_fail_msg "upower has no battery: $(cat "$log")"
daemon stdbuf -oL upower --monitor-detail
retry upower_said Monitoring
retry monitor_follows 54 || ktap_exit_fail_msg "upower does not follow: $(cat "$log")"

# upowerd is the first to read the gauge after this.
sim_event power-loss
sleep 0.3
echo change >"$PSY/uevent"
verdict "no alarm for a reset at run time" 31

sim_unplug
sim_event power-loss
sim_start
verdict "no alarm for a reset before probe" 32

sim_fault zeros count=2
sim_event corrupt-ram
verdict "no alarm for a reset behind a bad read" 33

# That upower would have told
param_set bq27x10 recover 0
sim_event power-loss
sleep 0.3
psy_get capacity >/dev/null
if retry alarmed; then
	ktap_test_pass "an alarm with recover=0"
else
	sed 's/^/# /' "$log"
	ktap_test_fail "an alarm with recover=0"
fi

ktap_finished
