#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
#
# "bq27fit cedv", against the figures of TI's note and against its equation in awk.

# shellcheck source=tests/host/bq27fit/checks.sh
. tests/host/bq27fit/checks.sh
TABLE=$TMP/table.csv

# The column CV of the note's sheet, rows 0 to 38.
SHEET='[9930.6, 9930.6, 10104.9, 10243.5, 10353.8, 10446.2, 10520.9, 10588.4, 10645.3, 10695.1,
	10741.3, 10780.4, 10816.0, 10851.5, 10873.4, 10902.3, 10929.5, 10955.1, 10979.4, 11002.4,
	11024.3, 11045.3, 11065.4, 11084.6, 11103.2, 11121.0, 11138.2, 11154.9, 11171.0, 11186.6,
	11201.7, 11216.5, 11230.8, 11244.7, 11258.3, 11271.5, 11284.4, 11297.1, 11309.4]'

# A 3S pack with EMF 11800, EDVC0 520, EDVC1 6, EDVR0 3600, EDVR1 700, EDVT0 4300 and EDVTC 5.
EQUATION='
function mv(rsoc, ma, celsius,    k, cact, adjust) {
	k = celsius + 273.15
	cact = 256 / (2.56 * rsoc + 6) - 1
	adjust = k < 296 ? 5 * (296 - k) : 0
	return 11800 * (1 - 520 * 10 * k * log(cact) / log(10) / 2 ^ 24) - \
		ma * 3600 / 4096 * (1 + 700 * cact / 16384) * (1 - 4300 * 10 * (k - adjust) / 2 ^ 24)
}
# Park and Miller, since each awk has its own rand().
function noise() {
	seed = seed * 16807 % 2147483647
	return 2 * seed / 2147483647 - 1
}'

table() { # SEED NOISE-MV MA,CELSIUS...
	echo rsoc_percent,voltage_mv,current_ma,temperature_c
	printf '%s\n' "${@:3}" | awk -F, -v seed="$1" -v most="$2" "$EQUATION"'{
		for (rsoc = 2; rsoc <= 12; rsoc += 0.25)
			printf "%g,%.3f,%g,%g\n", rsoc, mv(rsoc, $1, $2) + most * noise(), $1, $2
	}'
}

# 2000 mAh, from full: 40 s of each of the two loads in turn.
log() { # MA OTHER-MA CELSIUS
	awk -v a="$1" -v b="$2" -v c="$3" "$EQUATION"'BEGIN {
		print "time_s,voltage_mv,current_ma,temperature_c\n0,12600,0," c
		for (t = 10; mah < 1990; t += 10) {
			ma = (t - 10) % 80 < 40 ? a : b
			rsoc = 100 - (mah += ma / 360) / 20
			printf "%d,%.3f,%g,%g\n", t, (rsoc > 30 ? 11700 + 9 * rsoc : mv(rsoc, ma, c)), -ma, c
		}
		print t ",7000," (-a) "," c
	}'
}

matches_sheet() { # FROM TO
	json "[[.rows[].cedv_mv], $SHEET] | transpose | length == 39 and
	      all(.[$1:$2][]; .[0] - .[1] | fabs <= 0.1)"
}

is() { # KEY EXPECTED TOLERANCE
	near ".coefficients.$1" "$2" "$3"
}

TRUTH=(--emf 11800 --edvc0 520 --edvc1 6 --edvr0 3600 --edvr1 700 --edvt0 4300 --edvtc 5)
is_truth() { json '[.coefficients[]] == [11800, 520, 6, 3600, 700, 4300, 5]'; }

fit cedv eval --emf 12000 --edvc0 420 --temperature 303K --json
check "the note's sheet from row 14 on" matches_sheet 14 39
fit cedv eval --emf 12000 --edvc0 420 --temperature 303K --json --chip-log
check "its earlier rows, with the chip's logarithm" matches_sheet 0 14
fit cedv eval --emf 12000 --edvc0 420 --temperature 29.85 --rsoc 6.25
check "row 16 as text" prints '^ +6.250 +15.000 +10929.5 +0.0 +10929.5$'
for celsius in 40 -5; do
	fit cedv eval "${TRUTH[@]}" --current 1500 --temperature $celsius --rsoc 0,7 --json
	check "under load at $celsius C" near '.rows[1].cedv_mv' \
		"$(awk "$EQUATION BEGIN { printf \"%.3f\", mv(7, 1500, $celsius) }")" 0.01
done
fit cedv eval "${TRUTH[@]}" --edvtc 15 --edvr1 0 --current 4096 --temperature -20 --rsoc 7 --json
check "Tadj is at most T" near '.rows[0].drop_mv' 3600 0.01
fit cedv eval --emf 12000 --edvc0 2048
check "a coefficient beyond its limit" refused 2 'from 0 to 2047'

fit cedv scale --emf 12000 --edvr0 4000 --edvc0 420 --from 3S3P --to 4S2P
check "3S3P to 4S2P, with the addresses" prints '^EMF +16000 +0x3e80 +0x74, 0x75' -- \
	prints '^EDVR0 +8000 +0x1f40 +0x7a, 0x7b' -- prints '^EDVC0 +420 +0x01a4 +0x78, 0x79'
fit cedv scale --emf 12000 --edvr0 4000 --from 3s3p --to 4s2p --lowest-cell --json
check "on the lowest cell" json '.coefficients == {emf: 4000, edvr0: 2000}' -- \
	json '[.addresses[][]] == [116, 117, 120, 121, 6, 122, 123, 124, 125, 118, 119, 7]'
fit cedv scale --emf 12000 --edvr0 4000 --edvc1 2 --from 3S3P --reserve 1.17 --json
check "1.17 % in reserve is 3 counts of EDVC1" json '[.coefficients[]] == [12000, 5, 4000]'
fit cedv scale --emf 12000 --edvr0 9000 --from 3S3P --to 4S2P
check "a pack beyond the limits" refused 1 'EDVR0 would be 18000'
fit cedv scale --emf 12000 --edvr0 4000 --from 3S0P --to 4S
check "a pack that is none" refused 2 'such as 3S2P'

CONDITIONS=('0,25' '1000,25' '2000,25' '2000,45' '2000,10' '1000,-5')
table 1 0 "${CONDITIONS[@]}" >"$TABLE"
fit cedv fit --json "$TABLE"
check "recovers all seven exactly from clean data" is_truth -- quiet -- near .errors.loaded.worst_mv 0 0.01
for seed in 11 222 3333; do
	table $seed 3 "${CONDITIONS[@]}" >"$TMP/noisy.csv"
	fit cedv fit --json "$TMP/noisy.csv"
	# Noise of up to 3 mV has an rms of 1.73.
	check "and closely with noise, seed $seed" is emf 11800 10 -- is edvc0 520 5 -- is edvc1 6 0 -- \
		is edvr0 3600 40 -- is edvr1 700 25 -- is edvt0 4300 20 -- is edvtc 5 0 -- \
		near .errors.loaded.rms_mv 1.73 0.25 -- near .errors.no_load.rms_mv 1.73 0.35
done

log 2000 0 25 >"$TMP/pulsed.csv"
log 2000 2000 45 >"$TMP/hot.csv"
log 1000 1000 0 >"$TMP/cold.csv"
fit cedv fit --json --edvf 8000 --full-capacity 2000 --plot "$TMP/fit.svg" "$TMP"/{pulsed,hot,cold}.csv
check "from logs, one of them pulsed as the note advises" is emf 11800 2 -- is edvc0 520 1 -- \
	is edvr0 3600 20 -- is edvr1 700 10 -- is edvt0 4300 10 -- is edvtc 5 0 -- \
	json '[.curves[].use] | sort == ["loaded", "loaded", "loaded", "no_load"]'
check "its plot" drawn "$TMP/fit.svg" 'Under load' -- never says warning
fit cedv fit --json --edvf 8000 "$TMP"/{pulsed,hot,cold}.csv
check "the full capacity is that at room temperature" near .full_capacity_mah 1998 4
fit cedv fit --json --edvf 8000 --own-capacity "$TMP"/{pulsed,hot,cold}.csv
check "--own-capacity" json '.full_capacity_mah == null' -- is emf 11800 30
fit cedv fit --edvf 8000 "$TMP/hot.csv"
check "loaded logs alone" refused 1 'add a C/20 discharge'

awk -F, -v OFS=, -v CONVFMT=%.3f 'NR > 1 { $2 -= 0.05 * $3 } 1' "$TABLE" >"$TMP/terminals.csv"
fit cedv fit --json --series-resistance 50 "$TMP/terminals.csv"
check "--series-resistance" is_truth
grep -v ',0,25$' "$TABLE" >"$TMP/loaded.csv"
fit cedv fit --json "${TRUTH[@]:0:6}" "$TMP/loaded.csv"
check "coefficients that are given stay" is_truth
table 1 0 0,25 | cut -d, -f1,2 >"$TMP/rest.csv"
fit cedv fit --json --temperature 25 --max-rsoc 10 --plot "$TMP/rest.svg" "$TMP/rest.csv"
check "no-load data gives three" json '[.coefficients[]] == [11800, 520, 6]' -- \
	says 'cannot determine EDVR0' -- says '8 rows outside' -- drawn "$TMP/rest.svg" 'Without load'
table 1 0 0,25 2000,25 >"$TMP/warm.csv"
fit cedv fit --json "$TMP/warm.csv"
check "one temperature" says 'cannot determine EDVT0' -- says 'cannot determine EDVTC' -- \
	is edvt0 3500 0 -- near .errors.loaded.worst_mv 0 1
awk -F, -v OFS=, 'NR > 1 { $3 /= 10 } 1' "$TABLE" >"$TMP/stiff.csv"
fit cedv fit --json "$TMP/stiff.csv"
check "keeps within the limits, and says so" is edvr0 16000 0 -- says "EDVR0 is at the chip's limit"
fit cedv fit "$POINTS"
check "a table of capacities" refused 1 "is for 'bq27fit fit'"
fit cedv eval "${TRUTH[@]}" --current 1500 --plot "$TMP/eval.svg"
check "the plot of eval" drawn "$TMP/eval.svg" '1500 mA' -- quiet

finish
