#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
#
# The score of "bq27fit replay", on logs so plain that the answers are arithmetic.

# shellcheck source=tests/host/bq27fit/checks.sh
. tests/host/bq27fit/checks.sh
PROFILE=$TMP/cell.ini

# A row a second. Each step is SECONDS:MA:MV, with a straight line to MV from the
# step before, or SECONDS:MA:FROM-MV:TO-MV.
log() { # NAME STEP...
	printf '%s\n' "${@:2}" | awk -F: '
		BEGIN { print "time_s,voltage_mv,current_ma,temperature_c\n0,4200,0,25"; mv = 4200 }
		{
			if (NF > 3)
				mv = $3
			for (i = 1; i <= $1; i++)
				printf "%d,%.4f,%s,25\n", ++t, mv + ($NF - mv) * i / $1, $2
			mv = $NF
		}' >"$TMP/$1.csv"
}

# 1279.5 mAh by design and 1500 when full, with no compensation and EDV1 at 3032 mV.
"$BQ27CTL" decode --chip bq27210 --sense-resistor 20 1c 77 77 10 00 09 40 00 00 00 2>/dev/null |
	sed '/^\[battery\]/a full_capacity_mah = 1500' >"$PROFILE"

replay() { # ARGUMENT...
	fit replay --profile "$PROFILE" --discharge-sign negative --json "$@"
}

is() { # FIGURE EXPECTED [TOLERANCE]
	near ".logs[0].discharges[0].$1" "$2" "${3:-0.01}"
}

scored() { # COUNT
	ended 0 && same "$(value '[.summary.discharges, ([.logs[].discharges[]] | length)] | unique[]')" "$1"
}

# 900 mA is 0.25 mAh a second. 3000 mV comes at 4800 s, and its fifth second at 4804.
DRAIN=(4800:-900:3000 200:-900:2950)
CHARGE=('600:0:3300:3400' '4000:1125:3500:4200' '600:0:4190:4190')
log plain "${DRAIN[@]}"
replay "$TMP/plain.csv"
check "empty is the fifth second at EDVF" scored 1 -- is empty_s 4804 -- is delivered_mah 1201 -- \
	is current_ma 900 -- json '.logs[0].discharges[0] | has("forecast") | not'
# EDV1 takes hold 15 to 25 s after 4672 s, with 1173 mAh drawn: 327 / 1500 against 28 / 1201.
# It leaves 80 mAh, of which 52 are there at the end.
check "a gauge that reads high" is gauge.error_points 19.47 0.1 -- \
	is gauge.at_empty_percent 4.15 0.15 -- is gauge.left_percent 0
# From 50 %, the count runs out after 750 of the 1201 mAh.
replay --start 50 "$TMP/plain.csv"
check "a gauge that reads low" is gauge.error_points 37.55 0.05 -- is gauge.left_percent 37.55 0.05 -- \
	is gauge.at_empty_percent 0

# With no peak of load to explain them, these would be repaired as glitches.
log dips 2000:-900:3700 4:-900:2900:2900 996:-900:3700:3450 5:-900:2900:2900 1000:-900:3450:2900
replay --as-logged "$TMP/dips.csv"
check "a dip of 4 s is ridden through, and one of 5 s is not" scored 1 -- is empty_s 3005 -- \
	is delivered_mah 751.25
replay --as-logged --empty end "$TMP/dips.csv"
check "--empty end rides through both" scored 1 -- is empty_s 4005 -- is delivered_mah 1001.25
printf '%s\n' time_s,voltage_mv,current_ma,temperature_c 0,4200,-900,25 2400,3600,-900,25 \
	4700,3100,-900,25 4900,2900,-900,25 >"$TMP/sparse.csv"
replay "$TMP/sparse.csv"
check "few rows give the same" is empty_s 4804 -- is delivered_mah 1201
sed '3a 2500,0,-900,25\n2600,3550,-900,25' "$TMP/sparse.csv" >"$TMP/dropout.csv"
replay "$TMP/dropout.csv"
check "a voltage that drops out is not the end" is empty_s 4804

# 500 mAh out, 25 in, a rest, and 701 out. The reader takes a step of current as a ramp.
log braking 2000:-900:3700 100:900:3900:3900 500:0:3800:3800 2800:-900:3700:3000 50:-900:2950
replay "$TMP/braking.csv"
check "a rest and a pulse of charge belong to the discharge" scored 1 -- is empty_s 5404 -- \
	is delivered_mah 1176 0.2

# 35 % of the design capacity is 447.8 mAh.
log enough 1800:-900:3000 60:-900:2900
log little 1760:-900:3000 60:-900:2900
log shallow 4000:-900:3200
log part-full 60:0:3900:3900 3600:-900:3850:2900
sed -i 2d "$TMP/part-full.csv"
replay "$TMP"/{enough,little,shallow,part-full}.csv
check "only from full, to empty, and with 35 % of the capacity" scored 1 -- is delivered_mah 451
replay "$TMP/shallow.csv"
check "with none there is no figure" scored 0 -- json '.summary.gauge.median_error_points == null'

log stopped 4800:-900:3002 600:0:3300:3400
log pulse 4000:-900:3200 2:-3000:2990:2990 600:0:3300:3400
replay "$TMP"/{stopped,pulse}.csv
check "a tester that stops at EDVF has emptied the cell, and a last pulse has not" scored 1 -- \
	is empty_s 4800
log recovers 300:-900:4000 6:-4000:2900:2900 600:0:4100:4100 "${DRAIN[@]}"
replay "$TMP/recovers.csv"
check "a cell that recovers is not full again" scored 0
log no-charges "${DRAIN[@]}" 4800:-900:4200:3000 200:-900:2950
replay "$TMP/no-charges.csv"
check "an export without its charges" scored 2 -- near '.logs[0].discharges[1].delivered_mah' 1201 0.01 -- \
	near '.logs[0].discharges[1].gauge.left_percent' 0 0
log life "${DRAIN[@]}" "${CHARGE[@]}" 2000:-900:3700 2000:900:3800:4200 600:0:4190:4190 \
	4000:-900:3000 200:-900:2950
replay "$TMP/life.csv"
check "a life with a partial discharge in it" scored 2 -- \
	near '.logs[0].discharges[1].start_s' 14800 0 -- near '.logs[0].discharges[1].delivered_mah' 1001 0.2

# From 50 % the errors are 1 - 750 / MAH: for 1201, 1001, 901 and 761 mAh.
for s in 4000 3600 3040; do
	log $s $s:-900:3000 60:-900:2900
done
replay --start 50 "$TMP"/{3600,plain,3040,4000}.csv
check "the summary" scored 4 -- near .summary.gauge.median_error_points 20.92 0.05 -- \
	near .summary.gauge.worst_error_points 37.55 0.05 -- json '.summary.gauge.within_3_points == 1' -- \
	near .summary.gauge.worst_left_percent 37.55 0.05
fit replay --profile "$PROFILE" --start 50 "$TMP"/{3600,plain,3040,4000}.csv
check "the tables" prints '^ +3 +900 +25\.0 +1201 +37\.[56] +0\.0 +37\.[56]$' -- \
	prints '^4 discharges from full to empty' -- prints '^  gauge +20\.9 +1 +37\.[56] +0\.0 +37\.[56]$'

# The forecast's own figures change as it is improved; how they are scored does not.
from_csv() { # AWK-EXPRESSION
	awk -F, 'NR > 1 && $12 != "" && $1 > 10 {
			error = $13 > $12 ? $13 - $12 : $12 - $13
			if (error > worst)
				worst = error
			last = $13
			if ($13 < 0.5 && left == "")
				left = $12
		}
		END { print '"$1"' + 0 }' "$TMP/shown.csv"
}

replay --forecast --output "$TMP/shown.csv" --plot "$TMP/plain.svg" "$TMP/plain.csv"
check "the forecast's score is that of its column" is forecast.error_points "$(from_csv worst)" 0.03 -- \
	is forecast.at_empty_percent "$(from_csv last)" 0.5 -- is gauge.error_points 19.47 0.1 -- \
	same "$(head -n 1 "$TMP/shown.csv" | cut -d, -f12-)" true_percent,forecast_percent -- \
	same "$(grep '^1201\.' "$TMP/shown.csv" | cut -d, -f12)" 75.00
check "the plot has the three percentages" drawn "$TMP/plain.svg" 'the forecast' -- \
	drawn "$TMP/plain.svg" 'the gauge' -- drawn "$TMP/plain.svg" 'the truth'

log tapers "${DRAIN[@]}" 600:0:3300:3400 4000:1100:3500:4200 300:300:4200 300:60:4200 600:0:4190:4190
replay --forecast --output "$TMP/shown.csv" "$TMP/tapers.csv"
check "its column covers a charge too" same "$(grep -c ',[0-9.]\+$' "$TMP/shown.csv")" 10801 -- \
	same "$(tail -n 1 "$TMP/shown.csv" | cut -d, -f12-)" ,100.00 -- \
	json '.logs[0].forecast | .lowest_percent == 0 and .rises == 0 and .full_below_100 == 0'
log idle 6000:0:4190:4190
replay --forecast "$TMP/idle.csv"
check "at rest it is polled every 30.72 s" near '.logs[0].forecast.polls' 195 20

replay --forecast "$TMP"/{tapers,tapers}.csv
check "each file starts afresh" json '.logs[0] == .logs[1]'
replay --forecast --keep-learned "$TMP"/{tapers,tapers}.csv
check "--keep-learned goes on from the file before" \
	json '[.logs[].discharges[0].forecast.error_points] | .[1] < .[0]'

"$BQ27CTL" decode --chip bq26500 --sense-resistor 20 1c 77 77 10 00 09 40 00 00 00 2>/dev/null >"$PROFILE"
replay --forecast --output "$TMP/none.csv" "$TMP/plain.csv"
check "a chip that tells no current has no forecast" refused 1 'bq26500 does not tell its current' -- \
	never test -e "$TMP/none.csv"

finish
