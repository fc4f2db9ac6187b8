# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash disable=SC2016,SC2034 # for awk, and for the scripts
#
# What the tests of reading share: the plain log, written in other ways.

# shellcheck source=tests/host/bq27fit/checks.sh
. tests/host/bq27fit/checks.sh
LOG=$TMP/log.csv

is_plain() {
	ended 0 && json '.discharges | length == 1' &&
		near '.discharges[0].delivered_mah' "$PLAIN_MAH" 0.01 &&
		near '.discharges[0].current_ma' 1250 0.01 &&
		near '.discharges[0].temperature_c' 26.875 0.01
}

# These take the log on stdin.
inspect() { # OPTION...
	cat >"$LOG"
	fit inspect --json "$@" "$LOG"
}

reads() { # NAME OPTION...
	inspect "${@:2}"
	check "reads $1" is_plain
}

warns() { # NAME PATTERN OPTION...
	inspect "${@:3}"
	check "reads $1, and says so" is_plain -- says "$2"
}

refuses() { # NAME PATTERN OPTION...
	inspect "${@:3}"
	check "refuses $1" ended 1 -- says "$2" -- json '.discharges == []'
}

# The plain log under HEADER, each row printed by awk from t, v, a and c.
respell() { # HEADER STATEMENT
	printf '%b\n' "$1"
	awk -F, 'function clock(s) { return sprintf("%02d:%02d:%02d", s / 3600, s / 60 % 60, s % 60) }
		 NR > 1 { t = $1; v = $2; a = $3; c = $4; '"$2"' }' OFS=, OFMT=%.10g "$PLAIN"
}

# A rest, then 2 A for 108 minutes, in which the voltage falls evenly from 4.08 to 3.0 V: 3600 mAh
# at 15 C. Rows are 20 s apart, and STATEMENT may change t, v, a, c and q (Ah) in row n, or print.
even() { # HEADER STATEMENT
	printf '%b\n' "$1"
	awk -v OFS=, -v OFMT=%.12g -v CONVFMT=%.12g '
	function clock(s) { return sprintf("%02d:%02d:%02d", s / 3600, s / 60 % 60, s % 60) }
	BEGIN { for (n = 0; n < 336; n++) {
		s = 20 * (n - 5); t = 20 * n; c = 15
		v = s > 0 ? 4.08 - s / 6000 : 4.18; a = s > 0 ? -2 : 0; q = s > 0 ? s / 1800 : 0
		'"$2"' } }'
}

is_even() { # [MAH]
	ended 0 && json '.discharges | length == 1' &&
		near '.discharges[0].delivered_mah' "${1:-3600}" 4 &&
		near '.discharges[0].current_ma' 2000 2 && near '.discharges[0].temperature_c' 15 0.01
}

REST='Voltage (V),Current (A),Temp (C)'
shopt -s lastpipe
