#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
#
# Readings that cannot be true are mended with one warning, and real ones are left alone.
# shellcheck disable=SC2016 # for awk

# shellcheck source=tests/host/bq27fit/reading.sh
. tests/host/bq27fit/reading.sh

flawed() { # STATEMENT OPTION...
	even 'time_s,voltage_v,current_a,temperature_c' "$1; print t, v, a, c" | inspect "${@:2}"
}

counted() { # STATEMENT
	even 'time_s,voltage_v,current_a,temperature_c,capacity_ah' "$1; print t, v, a, c, q" | inspect
}

once() { # PATTERN
	says "$1" && [ "$(wc -l <"$TMP/err")" = 1 ]
}

# Row n is on line n + 2.
while IFS='|' read -r name warning mah statement; do
	flawed "$statement"
	check "mends $name" is_even "$mah" -- once "$warning"
done <<'E2'
a low voltage|:102: .*1 row repaired: the voltage||if (n == 100) v = 2.5
a dip just past EDVF|:292: .*the voltage||if (n == 290) v = 2.98
three high voltages|:52: .*3 rows.*the voltage||if (n >= 50 && n < 53) v = 6.5535
a low voltage as the load comes on|:8: .*the voltage||if (n == 6) v = 2.4
a low voltage just before that|:7: .*the voltage||if (n == 5) v = 2.4
a row of zeros|:102: .*the voltage||if (n == 100) v = a = 0
a lost contact just before the load|:7: .*the voltage||if (n == 5) v = 0
a huge current|:102: .*1 row repaired: the current||if (n == 100) a = -327.68
two currents of the wrong sign|:102: .*2 rows.*the current||if (int(n / 2) == 50) a = 32.767
a current in the first row|:2: .*the current||if (!n) a = -65.535
a current in the last row|:337: .*the current||if (n == 335) a = -65.535
a temperature at EDVF|:331: .*the temperature||if (n == 329) c = -5
a probe that gives 85 for good|:302: .*36 rows.*the temperature||if (n >= 300) c = 85
a probe that falls off|:202: .*the temperature||if (n >= 200) c = 0
a probe that is not ready|:2: .*2 rows.*the temperature||if (n < 2) c = 85
a time of 0|:102: .*1 row left out: the time||if (n == 100) t = 0
a time far ahead|:102: .*the time||if (n == 100) t = 4294967
three times of 0|:102: .*3 rows.*the time||t = n >= 100 && n < 103 ? 0 : t + 1700000000
a first time of 0|:2: .*the time||if (n) t += 1700000000
a last time of 0|:337: .*the time||if (n == 335) t = 0
rows before the cell is connected|:2: .*4 rows.*not yet connected||if (n < 4) v = 0.9
a dead row straight before the load|:2: .*not yet connected|3588.9|if (n < 5) continue; if (n == 5) v = 0
a gap before the load|:8: .*gap|3588.9|if (n > 5) t += 30000
an offset in the first rest|:2: .*about -9 mA at rest||t = n > 5 ? t + 90000 : 901 * t; if (n < 6) a = -0.009
noise in the first rest|:2: .*at rest||t = n > 5 ? t + 90000 : 901 * t; if (n < 6) a = n % 2 ? 0.008 : -0.008
an offset in a later rest|:103: .*about 6 mA at rest||if (n == 101) for (i = 1; i <= 60; i++) print 2000 + 60 * i, 3.85, i % 2 ? 0.004 : 0.008, c; if (n > 100) t += 3600
E2

counted 'if (n > 5) t += 30000'
check "the counter says how much of a gap was under load" is_even -- once ':8: .*gap'
counted 'if (n > 100) t += 30000'
check "and that a test was paused" is_even -- once ':103: .*gap'
counted 'if (n > 5 && n < 100) continue'
check "and that only the rows are missing" is_even
even 'Test Time (s),Step Time (s),Voltage (V),Current (A),Temp (C)' \
	'print (n > 5 ? t + 30000 : t), (n > 5 ? s : t), v, a, c' | inspect
check "so does the step's time" is_even -- quiet

flawed 'if (n == 200) { v = 2.9; a = -8 }'
check "a dip under a peak of load ends the discharge" never says repaired -- \
	near '.discharges[0].delivered_mah' 2192 1
flawed 'if (n == 200) v = 3.1; if (n == 201) a = -8'
check "a mean current may follow its dip" quiet -- near '.discharges[0].delivered_mah' 3633.3 0.1
flawed 'if (n > 5 && n % 4 == 0) v -= 0.2; if (n < 60 && n > 5) v = 4.08 - s / 6000 - n % 2 * n / 300'
check "dips that come all the time are the load's" never says repaired
flawed 'if (n == 101) for (i = 1; i <= 60; i++) print 2000 + 600 * i, 3.85 - i / 1000, -0.04, c
	if (n > 100) t += 36000'
check "a light load that draws real charge is no offset" quiet -- \
	near '.discharges[0].delivered_mah' 4000 0.1
# 1 A more or less in turn, through 20 milliohms
RIPPLE='if (n > 5) { a += n % 2 ? 1 : -1; v += n % 2 ? 0.02 : 0 }'
flawed "$RIPPLE; if (n == 100) v = 2.5"
check "mends a voltage under a changing load" once ':102: .*the voltage' -- \
	near '.discharges[0].delivered_mah' 3600 20
flawed "$RIPPLE; if (n == 100) { a = -65.535; v -= 0.05 }"
check "mends a current under a changing load" once ':102: .*the current' -- \
	near '.discharges[0].delivered_mah' 3600 20
flawed 'if (n == 300) v = 2.2; if (n > 300) continue'
check "a collapse in the last row is the end" quiet -- near '.discharges[0].delivered_mah' 3267.9 0.01
flawed 'if (n == 100) v = 2.5' --as-logged
check "--as-logged repairs nothing" never says repaired -- near '.discharges[0].delivered_mah' 1051.2 0.1

flawed 'c = 0' --temperature 15
check "--temperature beats a probe that is not there" is_even -- once 'temperature is used'
flawed 'c = 0' --temperature 15 --unit temperature=F
check "in any unit" is_even
flawed 'c = 0'
check "without it, such a column is doubted" once ":1: .*0 C in every row" -- \
	json '.discharges[0].temperature_c == 0'
flawed '' --temperature 40
check "a probe that works beats --temperature" is_even -- once 'not --temperature'

impossible() { ended 1 && json '.discharges == []' && once "$1"; }
flawed '' --discharge-sign positive
check "fails if a discharge would raise the voltage" impossible 'raises the voltage by 1[01].. mV'
flawed 'a = 0'
check "fails if the voltage falls with no current" impossible 'only 0 mAh.*--current'
flawed 'a = 0' --current 2000
check "which --current then gives" is_even
flawed '' --unit current=uA
check "fails on next to no charge" ended 1 -- says 'only 0.003667 mAh'
flawed '' --unit time=ms
check "fails on a discharge of seconds" ended 1 -- says 'in 6.7 s'
flawed 'a *= 500'
check "fails on more than a cell holds" impossible '1833 Ah.*limit for a cell is 1000'
flawed 'v /= 1000'
check "fails on volts that are called millivolts" impossible 'never above 4.18 mV'

finish
