#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
#
# "bq27fit replay" on a discharge so plain that the answers are arithmetic.

# shellcheck source=tests/host/bq27fit/checks.sh
. tests/host/bq27fit/checks.sh
LOG=$TMP/log.csv
PROFILE=$TMP/cell.ini

# 1000 mA at 0 C, and 1 mV less for each mAh: from 4200 mV, EDVF comes after 1200 mAh.
discharge() { # START-S MAH
	awk -v start="$1" -v mah="$2" 'BEGIN {
		if (!start)
			print "time_s,voltage_mv,current_ma,temperature_c"
		for (i = 0; i <= mah; i += 5)
			print start + 3.6 * i "," 4200 - i ",-1000,0"
	}'
}

# DCGN 32 on the older chips, 16 on the x10; no cold term, and EDV1 at its floor.
profile() { # CHIP FULL-MAH BYTE...
	"$BQ27CTL" decode --chip "$1" --sense-resistor 20 "${@:3}" 2>/dev/null |
		sed "/^\[battery\]/a full_capacity_mah = $2" >"$PROFILE"
}

replay() { # ARGUMENT...
	fit replay --profile "$PROFILE" --json "$@"
}

is() { # VARIANT.FIGURE EXPECTED [TOLERANCE]
	near ".logs[0].errors.$1_mah" "$2" "${3:-1}"
}

# ILMD 28 is 1279.5 mAh. The profile takes 1000 * 16 / 256 = 62.5 mAh off; TI's
# defaults (1000 * 4 - 1279.5 / 2) * 13 / 256 = 170.6, and with TOFF 12 C.
profile bq27210 1500 1c 77 77 10 00 09 40 00 80 00
discharge 0 1300 >"$LOG"
replay --output "$TMP/shown.csv" "$LOG"
check "the truth ends at EDVF" never says warning -- near '.logs[0].delivered_mah' 1200 0.01 -- \
	json '.logs[0] | .empty_at == "edvf" and .scored_discharges == 1'
check "each variant is out by what its equation leaves" is uncompensated.worst 300 -- \
	is profile.worst 237.5 -- is profile.overstated 237.5 -- is defaults.worst 129.4
# EDV1, at 3032 mV and some 20 s late, cuts the reading to a sixteenth: 80 mAh, with 26 left.
check "EDV1 corrects the last of it" is profile.shown_at_empty 54 2 -- is profile.rms 235 1 -- \
	is profile.left_at_zero 0 0
IFS=, read -r _ mv _ _ truth shown percent edv1 _ _ none < <(grep '^1800\.' "$TMP/shown.csv")
check "--output has each row" same "$mv $truth $percent $edv1" '3700 700.000 63 0' -- \
	close "$shown" 937.5 1 -- close "$none" 1000 1 -- same "$(wc -l <"$TMP/shown.csv")" 262 -- \
	same "$(tail -n 1 "$TMP/shown.csv" | cut -d, -f5-9)" ',0.000,0,1,1'
replay --output "$TMP/shown.csv" "$LOG"
check "--output replaces an earlier one" ended 0
replay --output "$LOG" "$LOG"
check "but not the log" refused 1 'would replace this input'
replay --output "$PROFILE" "$LOG"
check "nor the profile" refused 1 'would replace this input'
fit replay --profile "$PROFILE" "$LOG"
check "the table" prints 'log.csv: 1200 mAh to EDVF' -- prints '^  no compensation +300 +29[67] '

replay --empty end "$LOG"
check "--empty end counts all that was drawn" near '.logs[0].delivered_mah' 1300 0.01 -- \
	is uncompensated.worst 200 -- is profile.left_at_zero 97 3
replay --start 90 "$LOG"
check "--start" is uncompensated.worst 150
discharge 0 1000 >"$TMP/short.csv"
replay "$TMP/short.csv"
check "a log that stops short of EDVF" says 'falls only to 3200 mV' -- \
	json '.logs[0].empty_at == "end"' -- is uncompensated.worst 500
sed 2,150d "$LOG" >"$TMP/low.csv"
replay "$TMP/low.csv"
check "a log that does not start full" says 'starts at 3455 mV; give --start'
head -n 3 "$PLAIN" >"$TMP/rest.csv"
replay --plot "$TMP/rest.svg" "$TMP/rest.csv"
check "a log without a discharge has no error" ended 0 -- json '.logs[0].errors.profile.rms_mah == null'
{ discharge 0 1300 && discharge 4700 1300; } >"$TMP/twice.csv"
replay "$TMP/twice.csv"
check "an export without its charges" says 'full again' -- json '.logs[0].scored_discharges == 2' -- \
	is profile.left_at_zero 0 0
printf 'time_d,voltage_mv,current_ma\n0,4200,-1\n500,2900,-1\n' >"$TMP/long.csv"
replay "$TMP/long.csv"
check "a log that is too long" refused 1 'spans 500 days'
sed 's/,-1000,/,-6000,/' "$LOG" >"$TMP/heavy.csv"
replay "$TMP/heavy.csv"
check "a load that the sense resistor cannot carry" says 'cannot carry 6000 mA'

# GAF 1 and TCGN 8 double the load after 64 cycles.
profile bq27210 1500 1c 77 77 10 00 09 40 40 80 40
replay --cycles 64 "$LOG"
check "--cycles" is profile.worst 175
profile bq27210 1100 1c 77 77 10 00 09 40 00 80 00
replay "$LOG"
check "a gauge that reads low" is profile.worst 162.5 -- is profile.overstated 54 2
for chip in bq27200 bq26500; do
	profile $chip 1500 1c 77 7b 10 00 09 40 00 80 00
	replay "$LOG"
	check "$chip" is uncompensated.worst 300 -- is profile.worst 175
done

name=$'a\'"`b` $(c) @d_{e} <&>\n\xff.csv'
cp "$LOG" "$TMP/$name"
replay --plot "$TMP/one.svg" "$TMP/$name"
check "a file's name stays text, in JSON and in a plot" never says warning -- \
	same "$(value '.logs[0].file')" "$TMP/${name/$'\xff'/?}" -- \
	drawn "$TMP/one.svg" "\"\`b\` \$(c) @d_{e} &lt;&amp;>"
replay --plot "$TMP/many.svg" "$LOG" "$TMP/twice.csv" "$PLAIN"
check "a panel for each log" drawn "$TMP/many.svg" twice.csv -- json '.logs | length == 3'

finish
