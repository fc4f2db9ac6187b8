#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
#
# What a newcomer looks at: the picture of inspect, and the fit's table and labels.

# shellcheck source=tests/host/bq27fit/checks.sh
. tests/host/bq27fit/checks.sh
SVG=$TMP/plot.svg

# A gnuplot that keeps its script, so that a test can see where things are drawn.
mkdir "$TMP/bin"
printf '#!/bin/sh\ncat >"%s"\n' "$TMP/script" >"$TMP/bin/gnuplot"
chmod +x "$TMP/bin/gnuplot"

script_of() { # ARGUMENT...
	run env PATH="$TMP/bin:$PATH" "$BQ27FIT" "$@" --plot "$SVG"
}

block() { # NAME: the first of that name in the script
	sed -n "/^\\\$$1 <</,/^EOD/{/^EOD/q; /^[^\$]/p}" "$TMP/script"
}

# A row a second, from line 2. After a minute of rest, 1 A takes 1200 mV off in 100 minutes.
ramp() { # SECONDS [AWK-STATEMENT]
	echo time_s,voltage_v,current_a,temperature_c
	awk -v OFS=, "BEGIN { for (t = 0; t <= $1; t++) {
		a = -(t > 60); v = 4.2 + a * (t - 60) / 5000; ${2:-}
		print t, v, a, 20 } }"
}

ramp 6300 'if (t == 1200 || t == 4500) v = "oops"' >"$TMP/gaps.csv"
fit inspect --plot "$SVG" "$TMP/gaps.csv"
check "inspect draws three panels, and reports as ever" ended 0 -- prints '^ +1000 +20.0 +1667 ' -- \
	drawn "$SVG" 'voltage (mV)' -- drawn "$SVG" 'current (mA)' -- drawn "$SVG" 'temperature (°C)'
check "it names the discharge and the dropped rows, and warns once" \
	drawn "$SVG" '1 full discharge' -- drawn "$SVG" '1667 mAh' -- drawn "$SVG" '2 rows dropped' -- \
	drawn "$SVG" 'line 1202' -- drawn "$SVG" 'line 4502' -- same "$(grep -c . "$TMP/err")" 1
script_of inspect "$TMP/gaps.csv"
check "the marks stand at their minutes" same "$(block spans1)" '1 101 "1667 mAh"' -- \
	same "$(block dropped | xargs)" '20 line 1202 75 line 4502'

ramp 6300 'if (t >= 3000 && t < 3003) { a = -4; v -= 0.25 }' >"$TMP/peak.csv"
script_of inspect "$TMP/peak.csv"
check "thinning keeps a short peak" grep -q ' -4000$' "$TMP/script" -- \
	test "$(block readings | wc -l)" -le 3000

ramp 3660 | cut -d, -f1-3 >"$TMP/half.csv"
fit inspect --plot "$SVG" - <"$TMP/half.csv"
check "a partial discharge without a temperature, from a pipe" ended 0 -- never says '^[^b]' -- \
	drawn "$SVG" '1 partial discharge' -- drawn "$SVG" 'has no temperature'

name=$'a\'"`b` $(c) @d_{e}.csv'
cp "$PLAIN" "$TMP/$name"
fit inspect --plot "$SVG" "$TMP/absent" "$POINTS" "$TMP/$name" "$TMP/half.csv"
check "a bad file fails the job, the logs are drawn, and names stay text" ended 1 -- \
	drawn "$SVG" "\"\`b\` \$(c) @d_{e}.csv" -- drawn "$SVG" half.csv
mapfile -t many < <(yes "$PLAIN" | head -n 13)
script_of inspect "${many[@]}"
check "thirteen logs" ended 0 -- says 'shows the first 12 logs'
fit inspect --plot "$TMP/no.svg" "$POINTS"
check "points alone are no picture" ended 1 -- says 'no log to draw' -- test ! -e "$TMP/no.svg"

fit fit --chip bq27210 --sense-resistor 20 --plot "$SVG" "$PLAIN" "$POINTS"
check "the fit's table goes by temperature, then load" \
	same "$(awk '/\.csv:/ && NF == 9 { print $2, $1 }' "$TMP/out" | xargs)" \
	'-10.0 1850 0.0 1850 20.0 370 20.0 1850 20.0 3700 26.9 1250'
check "its columns are explained" prints '^  measured +the charge .* 3000 mV' -- \
	prints '^  predicted +what' -- prints '^  want mV +where EDV1'
check "each line and curve has a label" drawn "$SVG" 'at -10 °C' -- drawn "$SVG" 'at 3700 mA' -- \
	drawn "$SVG" '27 °C, 1250 mA'

printf 'current_ma,temperature_c,capacity_mah\n1000,20,4303000\n' >"$TMP/table.csv"
fit fit --chip bq27210 --sense-resistor 20 "$TMP/table.csv"
check "a large figure in a refusal has no exponent" refused 1 'from 45.7 to 11652 mAh, not 4303000;'

finish
