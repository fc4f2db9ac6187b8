# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=sh disable=SC2034 # the variables are for the scripts
#
# The checks of bq27ctl's tests, and what bq27fit's add to them.

# shellcheck source=tests/host/bq27ctl/checks.sh
. tests/host/bq27ctl/checks.sh

HERE=tests/host/bq27fit
POINTS=tools/bq27fit/data/ti-points.csv
HG2=${SHARED:-../shared}/data/lg-hg2
# A rest, then 1250 mA from 600 s on, which passes 3000 mV at 7050 s and 26.875 C.
PLAIN=$HERE/data/plain.csv
PLAIN_MAH=2239.583
BQ27FIT=${BIN:-${BUILD:-build}}/bq27fit
BQ27CTL=${BIN:-${BUILD:-build}}/bq27ctl
export LC_ALL=C.UTF-8

fit() { # ARGUMENT...
	run "$BQ27FIT" "$@"
}

value() { # JQ-FILTER
	jq -r "$1" "$TMP/out"
}

close() { # FOUND EXPECTED TOLERANCE
	awk -v a="$1" -v b="$2" -v most="$3" \
		'BEGIN { exit !(a ~ /^-?[0-9]/ && b ~ /^-?[0-9]/ && a - b <= most && b - a <= most) }' ||
		! echo "# found '$1', expected '$2' within $3"
}

near() { # JQ-FILTER EXPECTED TOLERANCE
	close "$(value "$1")" "$2" "$3"
}

quiet() {
	[ ! -s "$TMP/err" ]
}

drawn() { # SVG TEXT
	grep -q '</svg>' "$1" && grep -qF -- "$2" "$1"
}

# Ends the script, as one skipped test, if the measured data is not there.
need_shared() {
	[ ! -d "$HG2" ] || return 0
	skip "measured data" "$HG2 is absent"
	finish
	exit
}

# The last fit's discharges through TI's equations, as gauge.awk has them.
by_ti() { # FIGURE
	value '[.chip, .sense_resistor_mohm, .lmd_mah, .image],
	       (.discharges[] | [.current_ma, .temperature_c, .cycles, .delivered_mah,
				 .predicted_mah, .edv1_wanted_mv]) | join(" ")' |
		awk -v figure="$1" -f "$HERE/gauge.awk"
}
