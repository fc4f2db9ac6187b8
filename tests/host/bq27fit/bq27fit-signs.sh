#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
#
# Telling a discharge from a charge, on a cell whose answers are known.

# shellcheck source=tests/host/bq27fit/reading.sh
. tests/host/bq27fit/reading.sh

# A 2000 mAh cell of 0.1 ohm, whose voltage at rest falls evenly from 4.2 to 3.1 V. So 1 A
# takes it to 3.0 V just as it is empty. PROGRAM calls step(amperes out, seconds), and the
# log gives the current as SHOWN does.
cell() { # START-MAH SHOWN PROGRAM
	awk -v mah="$1" 'function row(a, now) {
		printf "%d,%.4f,%.4f,25\n", t, 3.1 + 1.1 * mah / 2000 - 0.1 * now, '"$2"'
	}
	function step(a, s) { for (; s > 0; s -= 30) { t += 30; mah -= a * 30 / 3.6; row(a, a) } }
	function taper() { for (n = 0; n < 40; n++) step((mah - 2000) * 11 / 2000, 30) }
	BEGIN { print "time_s,voltage_v,current_a,temperature_c"; '"$3"' }'
}

sign_is() { json ".files[0].discharge_sign == \"$1\""; }
delivers() { json "[.discharges[].delivered_mah / 10 | round * 10] == [$1]"; }

# Each row has the load of the second before it, and the voltage under the next.
for sign in negative:-a positive:a; do
	cell 2000 "${sign#*:}" 'for (t = 0; mah > 0; t++) {
		a = t % 2 ? -1 : 3; mah -= a / 3.6; row(a, 2 - a) }' | inspect
	check "a ${sign%:*} mean current, out of step with the voltage" sign_is "${sign%:*}"
done
cell 2000 -a 'row(0, 0); for (i = 0; i < 9; i++) { step(8, 90); step(0.05, 900) }' | inspect
check "recovery between pulses is no charge" ended 0 -- sign_is negative -- never says 'no sign'
cell 0 -a 'step(-1, 6000)' | inspect
check "a charge alone" sign_is negative
cell 1000 a 'step(0.1, 60); step(3, 30); step(0.1, 60); step(3, 30); step(0.1, 60)' | inspect
check "a few pulses" sign_is positive

# The taper leaves 183 mAh x (1 - 11 x 30 / 7200)^40 = 28 mAh undone.
SIZE='a < 0 ? -a : a'
while IFS='|' read -r name start mah program; do
	cell "$start" "$SIZE" "$program" | inspect
	check "no sign: $name" sign_is unsigned -- delivers "$mah" -- says 'current has no sign'
done <<'E2'
a taper and rests|200|1970|step(0, 600); step(-1, 5820); taper(); step(0, 600); step(1, 7500)
no rest, and one size of current|200|2000|step(-1, 6480); step(1, 7500)
a light charge straight after|2000|2000,2000|row(0, 0); step(1, 7200); step(-0.5, 14400); step(0, 60); step(1, 7500)
three cycles|2000|2000,2000,2000|for (i = 0; i < 3; i++) { step(0, 90); step(1, 7500); step(-1, 7500) }
a pulsed discharge|500|2000|step(-1, 5400); for (i = 0; i < 13; i++) { step(0, 600); step(1, 600) }
E2
cell 200 "-($SIZE)" 'step(-1, 6480); step(0, 60); step(1, 7500)' >"$TMP/negative"
inspect <"$TMP/negative"
check "no sign: all negative" delivers 2000
inspect --discharge-sign negative <"$TMP/negative"
check "--discharge-sign beats the guess" sign_is negative -- says 'seems to charge'

finish
