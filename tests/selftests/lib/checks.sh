# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=sh disable=SC2154 # $tmp and $log come from daemons.sh
#
# What the tests of the programs that read a battery share.

# shellcheck source=/dev/null
. "$KSELFTEST/kselftest/ktap_helpers.sh"

# Busybox is in the guest's memory, and starts several times as fast as the host's programs.
use_busybox() {
	mkdir "$tmp/bin"
	for applet in awk cat chroot cp dirname grep mkdir mount mv readlink sed sleep wget; do
		ln -s /run/vm/bin/busybox "$tmp/bin/$applet"
	done
	PATH=$tmp/bin:$PATH
}

check() { # DESCRIPTION FILE-TO-SHOW COMMAND...
	title=$1 evidence=$2
	shift 2
	if "$@"; then
		ktap_test_pass "$title"
	else
		sed 's/^/# /' "$evidence" "$log"
		ktap_test_fail "$title"
	fi
}

between() { # NUMBER LOW HIGH
	[ -n "$1" ] && [ "$1" -ge "$2" ] && [ "$1" -le "$3" ]
}

# Prints the path at which upowerd keeps a supply.
upower_path() { # SUPPLY
	echo "/org/freedesktop/UPower/devices/battery_$(echo "$1" | sed s/-/_/g)"
}

# Prints the percentage and the minutes to empty, from what "upower -i" said.
upower_figures() { # FILE
	awk '/percentage:/ { percent = $2 + 0 }
		/time to empty:/ { minutes = $4 * ($5 == "hours" ? 60 : $5 == "days" ? 1440 : $5 == "minutes") }
		END { printf "%d %d\n", percent, minutes }' "$1"
}

scrape() {
	wget -qO "$tmp/metrics" http://127.0.0.1:9100/metrics 2>/dev/null
}

exporter_has() { # METRIC SUPPLY VALUE
	grep -qxF "node_power_supply_$1{power_supply=\"$2\"} $3" "$tmp/metrics"
}

collector_success() { # 0|1
	grep -qxF "node_scrape_collector_success{collector=\"powersupplyclass\"} $1" "$tmp/metrics"
}
