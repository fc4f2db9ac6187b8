#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-or-later
#
# Debian 13's acpi, i3status, waybar, upower, node_exporter and systemd-battery-check,
# on both families of chips, with the forecast off and on. Each wrong result and each
# setting in Documentation/consumers.rst is checked here.
#
# kernels: 6.12
# vm: own
# start: early

if [ -z "$CONSUMERS" ]; then
	if ! grep -qsx VERSION_CODENAME=bookworm /etc/os-release; then
		echo '1..0 # SKIP the consumers are unpacked only on Debian 12'
		exit
	fi
	consumers=$(tools/vm/setup consumers) || exit
	exec tools/vm/run "$@" --timeout 500 --env CONSUMERS="$consumers/root" "$0"
fi

# shellcheck source=lib/sim.sh
. "$(dirname "$0")/lib/sim.sh"
# shellcheck source=lib/daemons.sh
. "$(dirname "$0")/lib/daemons.sh"
# shellcheck source=lib/checks.sh
. "$(dirname "$0")/lib/checks.sh"

CLASS=/sys/class/power_supply
COLD=bq27210-0 OLD=bq27200-1 FORECASTS='bq27210-2 bq27200-3'
RUN=$CONSUMERS/run
out=$tmp/out

# The root was only unpacked, so it lacks what the packages' scripts would have made.
enter_root() {
	for dir in sys proc dev; do
		mount --rbind "/$dir" "$CONSUMERS/$dir"
	done
	mount -t tmpfs none "$RUN"
	mkdir -p "$RUN/dbus" "$CONSUMERS/var/lib/upower"
	cp /etc/passwd /etc/group "$CONSUMERS/etc"
	echo 0123456789abcdef0123456789abcdef >"$CONSUMERS/etc/machine-id"
	export LANG=C XDG_RUNTIME_DIR=/run DBUS_SESSION_BUS_ADDRESS=unix:path=/run/session
}

inside() { # COMMAND...
	chroot "$CONSUMERS" "$@"
}

battery_check() {
	SYSTEMD_LOG_LEVEL=debug SYSTEMD_LOG_TARGET=console SYSTEMD_COLORS=0 \
		chroot "$CONSUMERS" /usr/lib/systemd/systemd-battery-check >"$out" 2>&1
}

battery_check_passes() { # SUPPLY
	battery_check && grep -q "^$1: .* above threshold ($(cat "$CLASS/$1/capacity")% " "$out"
}

# It would wait ten seconds for a charger before it failed.
battery_check_objects() {
	: >"$out"
	SYSTEMD_LOG_TARGET=console chroot "$CONSUMERS" /usr/lib/systemd/systemd-battery-check \
		>"$out" 2>&1 &
	retry grep -q 'critically low' "$out" && kill $!
}

# Each ask_ function sets $percent and $minutes to what the program shows for a supply.

ask_acpi() { # SUPPLY
	mkdir -p "$RUN/$1/power_supply"
	ln -s "$CLASS/$1" "$RUN/$1/power_supply"
	inside acpi -b -d "/run/$1" >"$out" 2>&1
	figures "$(sed 's/.*, \([0-9]*\)%, \([0-9]*\):\([0-9]*\):.*/\1 \2 \3/' "$out")"
}

ask_i3status() { # FILE
	cat >"$RUN/i3status" <<-EOF
		general { output_format = "none" }
		order += "battery 0"
		battery 0 {
			path = "$1"
			last_full_capacity = true
			integer_battery_capacity = true
			format = "%percentage %remaining"
		}
	EOF
	inside i3status -c /run/i3status --run-once >"$out" 2>&1
	figures "$(sed 's/[%:]/ /g' "$out")"
}

ask_filtered_i3status() { # SUPPLY
	grep -v -e TIME_TO -e ENERGY -e POWER_NOW "$CLASS/$1/uevent" >"$RUN/battery"
	ask_i3status /run/battery
}

# A bar cannot be read without eyes, but GTK prints a label whose markup is broken.
start_waybar() {
	printf 'xwayland disable\nswaybg_command -\noutput * mode 320x100\n' >"$RUN/sway"
	daemon env WLR_BACKENDS=headless WLR_RENDERER=pixman chroot "$CONSUMERS" sway -c /run/sway
	daemon chroot "$CONSUMERS" dbus-daemon --session --nofork --address="$DBUS_SESSION_BUS_ADDRESS"
	{
		printf '{'
		names=
		for supply in $COLD $OLD $FORECASTS; do
			printf '"battery#%s": {"bat": "%s", "interval": 5, "format-time": "{H} {M}",' \
				"$supply" "$supply"
			printf '"format": "<%s {capacity} {time}"},' "$supply"
			names="${names:+$names,}\"battery#$supply\""
		done
		printf '"modules-left": [%s]}' "$names"
	} >"$RUN/waybar"
	: >"$RUN/style"
	retry test -S "$RUN/wayland-1" -a -S "$RUN/session"
	daemon env WAYLAND_DISPLAY=wayland-1 NO_AT_BRIDGE=1 GSETTINGS_BACKEND=memory \
		chroot "$CONSUMERS" waybar -c /run/waybar -s /run/style
}

ask_waybar() { # SUPPLY
	retry grep -q "text '<$1 " "$log"
	sed -n "s/.*text '<$1 \([^']*\)'.*/\1/p" "$log" | sed -n '$p' >"$out"
	figures "$(cat "$out")"
}

upower_has_time() { # SUPPLY
	inside upower -i "$(upower_path "$1")" >"$out" 2>&1 && grep -q 'time to empty' "$out"
}

ask_upower() { # SUPPLY
	retry upower_has_time "$1"
	# shellcheck disable=SC2046 # two numbers
	set -- $(upower_figures "$out")
	figures "$1 0 $2"
}

figures() { # "PERCENT HOURS MINUTES"
	percent=$(echo "$1" | awk '{ print $1 + 0 }')
	minutes=$(echo "$1" | awk '{ print $2 * 60 + $3 }')
	echo "# $percent %, $minutes minutes"
}

shows() { # LOW-PERCENT HIGH-PERCENT LOW-MINUTES HIGH-MINUTES
	between "$percent" "$1" "$2" && between "$minutes" "$3" "$4"
}

# The programs round in their own ways, and the battery runs down a little meanwhile.
shows_forecast() { # SUPPLY [TIMES-TOO-LONG]
	capacity=$(cat "$CLASS/$1/capacity")
	# The cell's 1850 mAh, half gone, last about 150 minutes at 370 mA.
	shows $((capacity - 1)) $((capacity + 1)) $((110 * ${2:-1})) $((190 * ${2:-1}))
}

trap clean_up EXIT
use_busybox
enter_root
ktap_print_header
ktap_set_plan 28

# 824 counts of CAC at 10240 last 4.8 minutes. They are 8 % of LMD, and 9 % of FCAC.
sim_new bq27210
sim_set registers nac=2241 lmd=10784 ai=10240 temp=1052 flags=0
sim_start || ktap_exit_fail_msg 'no supply'
check 'systemd-battery-check lets 8 % boot' "$out" battery_check_passes $COLD
sim_set registers nac=1800
psy_settles() { [ "$(psy_get capacity)" = "$1" ]; }
retry psy_settles 4
check 'systemd-battery-check stops 4 %' "$out" battery_check_objects
sim_free

# The gauge's count is 0 while the cell is half full.
sim_new bq27210
sim_set soc 2
sim_set cell_soc 50
sim_set load_ua 370000
sim_start || ktap_exit_fail_msg 'no supply'
psy_set forecast/enable 1
check 'systemd-battery-check lets the forecast boot' "$out" battery_check_passes "$PSY_NAME"
sim_free

sim_new bq27210
sim_set registers nac=2241 lmd=10784 ai=10240 temp=1052 flags=0
sim_start || ktap_exit_fail_msg 'no supply'
# 6144 counts at 2048 last three hours, and are 60 % of LMD.
sim_new bq27200
sim_set registers nac=6144 ai=2048 volt=3816 flags=0
sim_start || ktap_exit_fail_msg 'no supply'
for chip in bq27210 bq27200; do
	sim_new $chip
	sim_set soc 50
	sim_set load_ua 370000
	sim_set speed 1
	sim_start || ktap_exit_fail_msg 'no supply'
	psy_set forecast/enable 1
done

daemon chroot "$CONSUMERS" dbus-daemon --system --nofork --nopidfile
retry test -S "$RUN/dbus/system_bus_socket"
daemon chroot "$CONSUMERS" /usr/libexec/upowerd
daemon chroot "$CONSUMERS" prometheus-node-exporter --web.listen-address=127.0.0.1:9100 \
	--web.disable-exporter-metrics --collector.disable-defaults --collector.powersupplyclass
start_waybar

for program in acpi filtered_i3status waybar upower; do
	"ask_$program" $COLD
	check "$program: a cold bq27210" "$out" shows 8 9 4 5
	"ask_$program" $OLD
	check "$program: a bq27200" "$out" shows 59 60 175 185
	for supply in $FORECASTS; do
		"ask_$program" "$supply"
		check "$program: the forecast on $supply" "$out" shows_forecast "$supply"
	done
done

ask_i3status "$CLASS/$COLD/uevent"
check 'i3status alone takes seconds for minutes' "$out" shows 8 9 240 300
ask_i3status "$CLASS/$OLD/uevent"
check 'i3status alone divides the energy of a bq27200 by its charge' "$out" \
	between "$percent" 100 300
for supply in $FORECASTS; do
	ask_i3status "$CLASS/$supply/uevent"
	check "i3status alone has the forecast's percentage on $supply" "$out" \
		shows_forecast "$supply" 60
done

retry scrape
check 'node exporter: the cold cell' "$tmp/metrics" exporter_has capacity $COLD 8
for supply in $FORECASTS; do
	percent=$(sed -n "s/^node_power_supply_capacity{.*\"$supply\"} //p" "$tmp/metrics")
	minutes=$(awk "/^node_power_supply_time_to_empty_seconds.*$supply/ { print int(\$2 / 60) }" \
		"$tmp/metrics")
	check "node exporter: the forecast on $supply" "$tmp/metrics" shows_forecast "$supply"
done

sim_event remove
absent() { [ "$(psy_get present)" = 0 ]; }
retry absent
scrape
check 'node exporter survives an absent battery' "$tmp/metrics" collector_success 1
check 'node exporter shows it absent' "$tmp/metrics" exporter_has present "$PSY_NAME" 0

ktap_finished
