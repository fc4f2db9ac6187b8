#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
#
# Real testers' exports. What is expected comes from their own counters.

# shellcheck source=tests/host/bq27fit/checks.sh
. tests/host/bq27fit/checks.sh
need_shared
FORMATS=$HG2/../formats

fit_hg2() { # OPTION...
	fit fit --chip bq27210 --sense-resistor 5 --edvf 3000 --json "$@" "$HG2"/constant/*/*.csv
}

# The counter of a Digatron log at 3000 mV, from the start of its step.
counted_mah() { # FILE
	tr -d '\0' <"$1" | awk -F, '$3 == "DCH" {
		if (!rows++ && split($5, t, ":"))
			start = $12 - $10 * (t[1] + t[2] / 60 + t[3] / 3600)
		if ($9 <= 3 && !found++)
			print 1000 * (start - ah - ($12 - ah) * (volts - 3) / (volts - $9))
		volts = $9
		ah = $12
	}'
}

charges_agree() {
	local file mah

	while read -r mah file; do
		close "$mah" "$(counted_mah "$file")" "${mah}e-4" || return
	done < <(value '.discharges[] | "\(.delivered_mah) \(.file)"')
}

# The charge of the last run's samples, out of the cell (-1) or into it (1).
sampled_mah() { # SIGN
	awk -F, -v sign="$1" 'NR > 2 && $3 * sign > 0 { sum += ($1 - ms) * $3 * sign }
		{ ms = $1 } END { print sum / 3.6e9 }' "$TMP/out"
}

fit_hg2
check "each HG2 discharge is within 0.01 % of the tester's counter" never says warning -- \
	json '.discharges | length == 28' -- charges_agree
check "the worst error is at most 355 mAh" close "$(by_ti worst)" 0 355 -- \
	close "$(by_ti misreport)" 0 1 -- near .errors.profile.worst_mah "$(by_ti worst)" 1
check "no bytes do better" near .errors.profile.worst_mah "$(by_ti best)" 1
check "the full capacity is that of C/20 at 25 C" \
	near .lmd_mah "$(counted_mah "$HG2/constant/25degC/549_C20DisCh.csv")" 0.5
check "the temperature is the cell's, not the folder's" \
	near '.discharges[] | select(.file | test("557_Cap")).temperature_c' 2 0.01
fit_hg2 --min-temperature -10
check "from -10 C up it is at most 200 mAh" json '.discharges | length == 23' -- \
	close "$(by_ti worst)" 0 200

fit inspect --json --edvf 2500 "$HG2/../lg-m50/25degC_0p5C.csv"
check "LG M50: two discharges in one file" quiet -- json '.discharges | length == 2' -- \
	near '.discharges[0].delivered_mah' 4815 1 -- near '.discharges[1].delivered_mah' 4772 1 -- \
	near '.discharges[0].temperature_c' 29.1 0.1

while read -r file out_mah tolerance; do
	fit samples "$FORMATS/$file"
	check "$file: the charge drawn" ended 0 -- close "$(sampled_mah -1)" "$out_mah" "$tolerance"
	fit inspect --json "$FORMATS/$file"
	check "$file: no full discharge" ended 0 -- says 'no full discharge' -- json '.discharges == []'
done <<'FILES'
maccor_001.txt 637.8 0.2
neware_uio.csv 5.086 0.015
Sample_data_biologic_CA1.txt 32.4 0.05
sample_data_arbin.csv 0 0.001
FILES

# Thinning has put the current up to 0.9 % out, so these show that the counter is used.
while read -r file mah; do
	fit samples "$HG2/dynamic/$file"
	check "$file: the net charge" close "$(sampled_mah -1)" "$(sampled_mah 1 | awk "{ print \$1 + $mah }")" 2
done <<'FILES'
10degC/567_US06.csv 2480
n10degC/601_US06.csv 2130
FILES

# The sanitizers would take a minute over these.
run "${BUILD:-build}/bq27fit" inspect --json "$HG2"/*/*/*.csv "$HG2"/../panasonic-18650pf/*/*.csv \
	"$HG2"/../{calce-cs2,lg-m50,nasa,phone,samsung-30q}/*.csv
check "every measured log has its sign found, and needs no repair" ended 0 -- \
	never says 'repaired|at rest|gap' -- json '.files | length > 80 and all(.discharge_sign == "negative")'

# The voltage of each instant, beside the mean current of the second before it
for file in 0degC/589_US06.csv 25degC/551_US06.csv; do
	awk -F, 'NR == 1 { print "time_min,voltage_v,current_a" }
		 NR > 2 && $2 > t { print $2 "," $3 "," 60 * ($6 - ah) / ($2 - t) }
		 { t = $2; ah = $6 }' "$HG2/dynamic/$file" >"$TMP/means.csv"
	fit inspect --json "$TMP/means.csv"
	check "$file: the sign of mean currents" json '.files[0].discharge_sign == "negative"'
done

# A logger that writes each minute: the load eases for minutes on end, and never turns round.
for file in 10degC_HWFET.csv 0degC_Cycle_2.csv; do
	awk -F, 'NR == 1 { print; next } { sum += $3; rows++ }
		 NR % 60 == 2 { print $1 "," $2 "," sum / rows "," $4; sum = rows = 0 }' \
		"$HG2/../panasonic-18650pf/dynamic/$file" >"$TMP/means.csv"
	fit inspect --json "$TMP/means.csv"
	check "$file: a mean of each minute holds no charge" quiet -- \
		json '.files[0].discharge_sign == "negative"'
done

finish
