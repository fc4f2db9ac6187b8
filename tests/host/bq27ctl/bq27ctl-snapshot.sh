#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-or-later
#
# A row of log or show comes from one snapshot. The uevent is a pipe here, so
# that the next snapshot arrives just as bq27ctl reads it.

# shellcheck source=tests/host/bq27ctl/supply.sh
. tests/host/bq27ctl/supply.sh

# Runs the command while the uevent is being read, then gives the reader the old one.
during_uevent() { # COMMAND...
	{ "$@" && cat "$TMP/old"; } >"$PSY/uevent"
}

reach_edvf() {
	put gauge/flags=0x13 gauge/tte_s=0
	sed 's/=3792000/=2990000/' "$TMP/old" >"$TMP/new"
	mv "$TMP/new" "$PSY/uevent"
}

move_on() {
	put gauge/tte_s=$(($(cat "$PSY/gauge/tte_s") - 60))
	mkfifo "$TMP/new"
	mv "$TMP/new" "$PSY/uevent"
}

piped_gauge() {
	new_gauge gauge/flags=0x10 gauge/tte_s=9000
	mv "$PSY/uevent" "$TMP/old"
	mkfifo "$PSY/uevent"
}

stop_writer() {
	kill $! 2>/dev/null
	wait $! 2>/dev/null
}

piped_gauge
during_uevent reach_edvf &
on log --until-empty --interval 0.01 --json
stop_writer
check "log does not pair EDVF with the voltage before it" ended 0 \
	-- json '.voltage_mv == 2990 and .flags == 19 and .tte_s == 0'

piped_gauge
during_uevent reach_edvf &
on show
stop_writer
check "nor does show" prints '^  2990 mV, .* flags CI EDV1 EDVF$'

piped_gauge
while during_uevent move_on; do :; done &
on log --count 1 --json
stop_writer
check "a figure that never holds still is left out, and the rest are kept" ended 0 \
	-- json '.tte_s == null and .voltage_mv == 3792 and .flags == 16 and .fcac_mah == 1800'

finish
