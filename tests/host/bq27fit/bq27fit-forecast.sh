#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
#
# "bq27fit fit --forecast", on cells whose voltage is plain arithmetic.

# shellcheck source=tests/host/bq27fit/checks.sh
. tests/host/bq27fit/checks.sh
GAUGE=(--chip bq27210 --sense-resistor 20)
PROFILE=$TMP/cell.ini

# 2000 mAh behind 100 mOhm at 25 C, and twice that at 0 C. Its voltage at rest falls by
# SLOPE from TOP, and then by 600 mV more in a knee. PEAK-MA flows for 20 s in each minute.
cell() { # NAME MA PEAK-MA CELSIUS [TOP-MV SLOPE-MV STOP-MV]
	awk -v ma="$2" -v peak="$3" -v c="$4" -v top="${5:-4190}" -v slope="${6:-600}" \
		-v stop="${7:-2900}" 'BEGIN {
		print "time_s,voltage_mv,current_ma,temperature_c\n0," top ",0," c
		for (t = step = peak == ma ? 20 : 2; low < 12; t += step) {
			now = t % 60 < 20 ? peak : ma
			depth += now * step / 3600 / 2000
			mv = top - slope * depth - 600 * depth ^ 20 - now * 0.1 * 2 ^ ((25 - c) / 25)
			low = mv < stop ? low + step : 0
			printf "%d,%.0f,%d,%d\n", t, mv, -now, c
		}
	}' >"$TMP/$1.csv"
}

study() { # ARGUMENT...
	fit fit --forecast "${GAUGE[@]}" --edvf 3000 --output "$PROFILE" "$@"
}

forecasts() { # LOG MOST-POINTS [OPTION...]
	fit replay --forecast --json --profile "$PROFILE" "${@:3}" "$TMP/$1.csv"
	near .summary.forecast.worst_error_points 0 "$2"
}

cell light 400 400 25
cell heavy 2000 2000 25
cell cold-light 400 400 0
cell cold-heavy 2000 2000 0
cell between 1200 1200 10
cell pulsed 500 2500 25
cell cold-pulsed 300 1500 0

# The voltage at rest is 3000 mV at a depth of 0.999.
study --json --plot "$TMP/fit.svg" "$TMP"/{light,heavy,cold-light,cold-heavy}.csv
check "four steady logs give the cell" ended 0 -- near .forecast.capacity_mah 1998 30 -- \
	near '[.forecast.discharges[].rms_mv] | max' 0 25 -- grep -qx '\[forecast\]' "$PROFILE"
check "each is scored by a model of the other three" \
	json '.forecast.left_out | .folds == 4 and .discharges == 4 and .worst_error_points < 10'
check "what they do not cover is said" says 'not cover temperatures below 0 C' -- \
	says 'not cover temperatures between 0 and 25 C' -- says 'not cover temperatures above 25 C' -- \
	says 'not cover mean loads above 2000 mA' -- says 'not cover pulsed loads'
check "the plot has the voltages" drawn "$TMP/fit.svg" 'modelled'
check "the model forecasts another load and temperature" forecasts between 2

study "$TMP"/{light,heavy}.csv
check "a profile with a model may be replaced" ended 0 -- prints '^On logs left out: ' -- \
	prints '^ +2000 +25\.0 +steady +[0-9]+ +[0-9.]+ +.*heavy.csv'
study --json --folds 0 --max-load 1000 "$TMP"/{light,heavy}.csv
check "--folds 0 and the limits" json '.forecast | (.discharges | length) == 1 and .left_out.folds == 0'

study --json "$TMP/between.csv"
check "one log is enough" ended 0 -- says 'with one log none can be left out' -- \
	json '.forecast.left_out.median_error_points == null' -- forecasts cold-light 5
study --json - <"$TMP/between.csv"
check "from a pipe too" ended 0 -- json '.forecast.discharges | length == 1'

study --json "$TMP"/{pulsed,cold-pulsed}.csv
check "pulsed logs alone give a whole profile" ended 0 -- says 'fitted to discharges of the model' -- \
	json '[.forecast.discharges[].pulsed] == [true, true]' -- near .lmd_mah 1980 50 -- \
	forecasts between 3
run "$BQ27CTL" apply --dry-run "$PROFILE"
check "which bq27ctl takes" ended 0

cell early 400 400 25 4190 600 3350
study "$TMP/early.csv"
check "so does a product that shuts down before EDVF" ended 0 -- forecasts light 4

cell high 400 400 25 4390 800
cell high-heavy 1500 1500 25 4390 800
study "$TMP/high.csv"
check "a 4.4 V cell" grep -qx 'charge_voltage_mv = 4400' "$PROFILE" -- forecasts high-heavy 4

cell flat 400 400 25 3380 180 2400
cell flat-heavy 1500 1500 25 3380 180 2400
cell flat-between 800 800 25 3380 180 2400
study --edvf 2500 --full-voltage 3300 "$TMP"/flat{,-heavy}.csv
check "a flat one" ended 0 -- forecasts flat-between 2 --full-voltage 3300

cp "$PROFILE" "$TMP/before.ini"
head -n 300 "$TMP/light.csv" >"$TMP/shallow.csv"
study "$TMP/shallow.csv"
check "a log that never nears empty is refused" refused 1 'from full to under 3400 mV' -- \
	cmp -s "$PROFILE" "$TMP/before.ini"
study "$POINTS"
check "so is a table of points" refused 1 'a table of points has no voltages'
fit fit --forecast --chip bq26500 --sense-resistor 20 --edvf 3000 "$TMP/light.csv"
check "and a chip with no current" refused 1 'can have no forecast'
study --folds 1 "$TMP/light.csv"
check "and one fold" refused 2 '0, or a whole number from 2'

fit fit "${GAUGE[@]}" --edvf 3000 --profile "$TMP/before.ini" --output "$PROFILE" "$TMP/light.csv"
check "a fit without --forecast keeps the given profile's model" \
	same "$(sed -n '/^\[forecast/,$p' "$PROFILE")" "$(sed -n '/^\[forecast/,$p' "$TMP/before.ini")"

finish
