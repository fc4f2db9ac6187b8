#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
#
# "bq27fit fit", against TI's example and against the equations in gauge.awk.

# shellcheck source=tests/host/bq27fit/checks.sh
. tests/host/bq27fit/checks.sh
TABLE=$TMP/table.csv
PROFILE=$TMP/cell.ini

fit_20() { # ARGUMENT...
	fit fit --chip bq27210 --sense-resistor 20 --json "$@"
}

# A cell of 1925 mAh that obeys DCGN 20, DCOFF 3, TCGN 6, TOFF 5 and GAF 2 exactly.
obedient() { # CYCLES...
	echo current_ma,temperature_c,capacity_mah,cycles
	for cycles; do
		for ma in 100 900 1800 2400; do
			for celsius in 25 4 -6; do
				echo "$ma $celsius $cycles"
			done
		done
	done | awk -v OFS=, '{
		load = $1 * (1 + ($2 < 10) * (10 - $2) * 6 / 32) * (1 + 6 / 32 * $3 / 16 * 2)
		load -= 3 / 8 * 42 * 256 * 3.57 / 20
		print $1, $2, 1925 - (load > 0) * load * 20 / 256, $3
	}'
}

fit_20 --edvf 3000 --output "$PROFILE" "$POINTS"
image=$(value .image) worst=$(value .errors.profile.worst_mah) rms=$(value .errors.profile.rms_mah)
check "TI's five points are within 7 mAh" ended 0 -- close "$(by_ti worst)" 0 7 -- \
	near .errors.profile.worst_mah "$(by_ti worst)" 0.2 -- close "$(by_ti misreport)" 0 0.2
check "no bytes do better" near .errors.profile.worst_mah "$(by_ti best)" 0.2
check "nor for EDV1" \
	near .worst_edv1_error_mv "$(by_ti edv1)" 1 -- near .worst_edv1_error_mv "$(by_ti best_edv1)" 1
check "the full capacity is the lightest discharge's, and ILMD the step below" \
	near .lmd_mah 1925 0.1 -- json '.fields.ilmd == 42 and .fields.sedvf == 119'
# At 1850 mA and -10 C: 1925 - 1650, and (1850 * 6.5 - 1919.2 / 2) * 13 / 256 - 275.
check "no compensation and TI's defaults stand beside it" \
	near .errors.uncompensated.worst_mah 275 0.2 -- near .errors.defaults.worst_mah 286.9 0.3
check "without aged discharges GAF is TI's 1" json '.fields.gaf == 1' -- says 'cannot determine GAF'
run "$BQ27CTL" encode "$PROFILE"
check "bq27ctl reads the same bytes from the profile, and rounds nothing" prints_only "$image" -- \
	quiet -- grep -q '^full_capacity_mah = 1924.9' "$PROFILE"
fit fit --chip bq27210 --sense-resistor 20 "$POINTS"
check "the table has each discharge and each error" prints '^ +1850 +-10.0 +1650 +165[0-7] ' -- \
	prints '^  no compensation +27[45]' -- prints "^Image: $image\$"

for chip in bq27010 bq27200 bq27000 bq26500 bq26501; do
	fit_20 --chip $chip --output "$PROFILE" "$POINTS"
	check "$chip: the best bytes, in a profile" close "$(by_ti misreport)" 0 0.3 -- \
		near .errors.profile.worst_mah "$(by_ti best)" 0.3 -- \
		same "$("$BQ27CTL" encode "$PROFILE")" "$(value .image)"
done
check "a fixed EDV1 lies midway between 3560 and 3120 mV" near '.discharges[0].edv1_mv' 3340 4

fit_20 --objective least-squares "$POINTS"
check "least squares is no worse in its own measure" \
	json ".errors.profile | .rms_mah <= $rms and .worst_mah >= $worst"
# No slope fits a cell that loses all at once, so here the two must differ.
printf 'current_ma,temperature_c,capacity_mah\n100,20,2000\n' >"$TABLE"
printf '%s,20,%s\n' 3000 1990 3010 1990 3020 1990 3030 1790 >>"$TABLE"
fit_20 "$TABLE"
check "worst-case takes the middle" near '.discharges[4].predicted_mah' 1890 3
fit_20 --objective least-squares "$TABLE"
check "least squares takes the mean" near '.discharges[4].predicted_mah' 1940 3
fit_20 --objective never-overstate "$TABLE"
check "never-overstate takes the lowest" near '.discharges[4].predicted_mah' 1787 3.1
fit_20 --objective never-overstate "$POINTS"
check "never-overstate also keeps EDV1 early" \
	json 'all(.discharges[]; .predicted_mah <= .delivered_mah + 0.1 and .edv1_mv >= .edv1_wanted_mv)'
echo 100,-20,900 >>"$TABLE"
fit_20 --objective never-overstate "$TABLE"
check "never-overstate fails where no bytes can keep its promise" refused 1 ':7: any coefficients overstate'

obedient 0 >"$TABLE"
fit_20 "$TABLE"
check "recovers known coefficients" json '.fields | [.dcgn, .dcoff, .tcgn, .toff] == [20, 3, 6, 5]' -- \
	says 'without a column edv1_mv'
obedient 0 64 >"$TABLE"
fit_20 "$TABLE"
check "and GAF, from aged discharges" close "$(by_ti worst)" 0 0.5 -- never says GAF -- \
	json '.fields | [.dcgn, .dcoff, .tcgn, .toff, .gaf] == [20, 3, 6, 5, 2]'
obedient 0 | cut -d, -f1-3 >"$TMP/new.csv"
obedient 64 | cut -d, -f1-3 >"$TMP/old.csv"
fit_20 "$TMP/new.csv" --cycles 64 "$TMP/old.csv"
check "--cycles is for the files after it" json '.fields.gaf == 2 and .errors.profile.worst_mah < 1'

fit_20 --min-temperature 0 --max-load 2A "$POINTS"
check "limits leave discharges out, and say so" says '2 of 5 discharges left out' -- \
	json '[.left_out[].reason] == ["above --max-load", "below --min-temperature"]'
fit_20 --min-load 1000 "$POINTS"
check "a discharge that is left out still gives the full capacity" near .lmd_mah 1925 0.1
fit_20 --min-load 5000 "$POINTS"
check "limits that leave nothing" refused 1 'no discharge is left'
fit_20 --min-temperature 15 "$POINTS"
check "warm data cannot determine the cold" says 'cannot determine TCGN, TOFF or EDVT' -- \
	json '.fields | [.tcgn, .toff, .edvt] == [8, 6, 6]'
fit_20 "$PLAIN"
# ILMD 49 is 2239.1 mAh, and the voltage falls 0.48 mV a mAh, then 0.96 for the last 52.
check "one log: EDV1 is where a sixteenth is left" says 'one load cannot determine' -- \
	near '.discharges[0].edv1_wanted_mv' 3092.2 0.1 -- near '.discharges[0].left_at_edv1_mah' 140 3
cut -d, -f1-3 "$PLAIN" >"$TMP/bare.csv"
fit_20 "$TMP/bare.csv"
check "a log without a temperature" refused 1 'bare.csv: .*give --temperature'
fit_20 --temperature 20 "$TMP/bare.csv" --temperature -5 "$TMP/bare.csv"
check "each --temperature is for the files after it" json '[.discharges[].temperature_c] == [20, -5]'
sed '25,26s/-1.250/-4/' "$PLAIN" >"$TMP/pulse.csv"
fit_20 "$PLAIN" "$TMP/pulse.csv"
check "a discharge that a pulse ends is left out" json '.left_out[0].reason | test("pulse")'
head -n 9 "$PLAIN" >"$TMP/short.csv"
fit_20 "$TMP/short.csv"
check "no full discharge" refused 1 'no full discharge to fit'

fit_20 --sense-resistor 30 "$POINTS"
check "a sense resistor that cannot carry the load" says 'cannot carry 3700 mA.*at most 27 milliohms' -- \
	json '[.left_out[].current_ma] == [3700]'
fit_20 --sense-resistor 200 "$POINTS"
check "one that cannot count the capacity" refused 1 'use a smaller one'
fit_20 --edvf 1500 "$POINTS"
check "an EDVF that the gauge cannot hold" refused 1 'from 2048 to'
fit_20 --design-capacity 1850 "$POINTS"
check "--design-capacity sets ILMD alone" json '.fields.ilmd == 40' -- near .lmd_mah 1925 0.1

cp "$PACK" "$PROFILE"
fit fit --profile "$PROFILE" --output "$PROFILE" --json "$POINTS"
check "--profile keeps the bytes that are not fitted" \
	same "$("$BQ27CTL" encode "$PROFILE" | cut -d' ' -f1,2,5-7)" "$(cut -d' ' -f1,2,5-7 <<<"$PACK_IMAGE")"
fit fit --profile "$PACK" --chip bq26500 "$POINTS"
check "--profile for another chip" refused 1 'contradicts'

cp "$PLAIN" "$TMP/a.csv"
fit_20 --output "$TMP/a.csv" "$PLAIN"
check "--output never replaces a log" refused 1 'would replace these measurements' -- \
	cmp "$PLAIN" "$TMP/a.csv"
echo old >"$PROFILE"
fit_20 --output "$PROFILE" "$POINTS" "$TMP/absent"
check "a failed fit leaves the old profile" ended 1 -- holds "$PROFILE" old
fit_20 --output /dev/full "$POINTS"
check "a full disk is an error" refused 1 'No space'

fit_20 --plot "$TMP/fit.svg" "$POINTS" "$PLAIN"
check "an SVG" drawn "$TMP/fit.svg" 'EDV1 on the discharge curves' -- never says warning
fit_20 --plot "$TMP/fit.PNG" "$PLAIN"
check "a PNG, of a single discharge" ended 0 -- never says '^[^b]' -- \
	same "$(head -c 4 "$TMP/fit.PNG" | tail -c 3)" PNG
run env PATH="$TMP" "$BQ27FIT" fit --chip bq27210 --sense-resistor 20 --plot "$TMP/no.svg" "$POINTS"
check "without gnuplot" refused 1 'needs gnuplot' -- test ! -e "$TMP/no.svg"

finish
