#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-or-later
#
# The real programs that read a battery: the kernel's own power_supply selftest,
# upowerd and prometheus-node-exporter.

# shellcheck source=lib/sim.sh
. "$(dirname "$0")/lib/sim.sh"
# shellcheck source=lib/daemons.sh
. "$(dirname "$0")/lib/daemons.sh"
# shellcheck source=lib/checks.sh
. "$(dirname "$0")/lib/checks.sh"

CHIPS='bq27210 bq27010 bq27200 bq27000 bq26500 bq26501'

# Files that a battery need not have are skips there, so only the count is passed on.
kernel_selftest() { # SUPPLY
	sh "$KSELFTEST/power_supply/test_power_supply_properties.sh" "$1" >"$tmp/tap" 2>&1 &&
		grep -q "^ok [0-9]* $1.sysfs.capacity\$" "$tmp/tap"
}

ask_upower() { # SUPPLY
	upower -i "$(upower_path "$1")" >"$tmp/upower" 2>&1 &&
		grep -q 'percentage: *[1-9]' "$tmp/upower"
}

upower_says() { # PATTERN...
	for pattern; do
		grep -q "^ *$pattern" "$tmp/upower" || return
	done
}

upower_time_between() { # LOW HIGH UNIT
	awk -v low="$1" -v high="$2" -v unit="$3" '
		/time to empty/ { print "#" $0; ok = $5 == unit && $4 > low && $4 < high }
		END { exit !ok }' "$tmp/upower"
}

exporter_has_every_chip() {
	collector_success 1 && [ "$(grep -c '^node_power_supply_capacity{' "$tmp/metrics")" = 7 ]
}

# The forecast's battery runs down while the programs start.
was_capacity() { # PERCENT
	between "$1" "$(psy_get capacity)" "$first_capacity"
}

trap clean_up EXIT
use_busybox
ktap_print_header
ktap_set_plan 17

# Two cells under load, and four idle ones, whose times read 65535
supplies=
for chip in $CHIPS; do
	sim_new "$chip"
	case $chip in
	bq27210) sim_set registers nac=2241 lmd=10784 ai=10240 temp=1052 flags=0 ;;
	bq27200) sim_set registers nac=6144 ai=2048 volt=3816 flags=0 ;;
	*) sim_set soc 60 ;;
	esac
	sim_start || ktap_exit_fail_msg "no supply for $chip"
	supplies="$supplies $PSY_NAME"
done

# Half of 1850 mAh last about 150 minutes at 370 mA.
sim_new bq27210
sim_set soc 50
sim_set load_ua 370000
sim_start || ktap_exit_fail_msg 'no supply for the forecast'
psy_set forecast/enable 1
first_capacity=$(psy_get capacity)
supplies="$supplies $PSY_NAME"

mkdir -p /run/dbus /var/lib/upower
daemon dbus-daemon --system --nofork --nopidfile
retry test -S /run/dbus/system_bus_socket
daemon /usr/libexec/upowerd
daemon prometheus-node-exporter --web.listen-address=127.0.0.1:9100 \
	--web.disable-exporter-metrics --collector.disable-defaults --collector.powersupplyclass

for supply in $supplies; do
	check "power_supply selftest on $supply" "$tmp/tap" kernel_selftest "$supply"
done

retry ask_upower bq27210-0
check 'upower: the cold cell has 8 %' "$tmp/upower" \
	upower_says 'percentage: *8%' 'state: *discharging' 'power supply: *yes' 'model: *bq27210'
# 824 counts at 10240 last 4.8 minutes. NAC would give 13.
check 'upower: the cold cell has under 6 minutes' "$tmp/upower" upower_time_between 4 6 minutes

# 3 hours by charge. upower may take energy_now and the design voltage, and so err low.
ask_upower bq27200-1
check 'upower: the bq27200 has 60 %' "$tmp/upower" upower_says 'percentage: *60%'
check 'upower: the bq27200 has 2 to 3 hours' "$tmp/upower" upower_time_between 2 3.05 hours
ask_upower bq26500-battery
check 'upower: bq26500, which has no current' "$tmp/upower" \
	upower_says 'percentage: *60%' 'state: *discharging' 'warning-level: *none'

ask_upower "$PSY_NAME"
check 'upower: the forecast' "$tmp/upower" \
	was_capacity "$(upower_figures "$tmp/upower" | cut -d' ' -f1)"
check "upower: the forecast's time" "$tmp/upower" upower_time_between 2.2 2.8 hours

retry scrape
check 'node exporter: every chip' "$tmp/metrics" exporter_has_every_chip
check 'node exporter: the cold cell' "$tmp/metrics" exporter_has current_ampere bq27210-0 -1.82784
check 'node exporter: the forecast' "$tmp/metrics" \
	was_capacity "$(sed -n "s/^node_power_supply_capacity{.*\"$PSY_NAME\"} //p" "$tmp/metrics")"

ktap_finished
