#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
#
# From measured logs to sysfs: fit the HG2 logs, apply the profile, and play the
# gauge a log that the fit did not see.
#
# kernels: 6.12

# shellcheck source=tests/host/bq27fit/checks.sh
. tests/host/bq27fit/checks.sh
# shellcheck source=tests/selftests/lib/sim.sh
. tests/selftests/lib/sim.sh
trap 'sim_cleanup; rm -rf "$TMP"' EXIT
need_shared
IMAGE='0e 77 98 2f 38 04 40 07 58 4d'
UNSEEN=$HG2/dynamic/10degC/576_HWFET.csv
# Just after the heaviest stretch of the third lap
UNTIL_S=1900

mah() { # FILE
	echo $(($(psy_get "$1") / 1000))
}

fit fit --chip bq27210 --sense-resistor 5 --min-temperature -10 --output "$TMP/hg2.ini" \
	"$HG2"/constant/*/*.csv
check "the fit" ended 0 -- prints "^Image: $IMAGE\$"

param_set bq27x10 cache_time_ms 0
sim_new bq27210
sim_set sense_resistor_uohm 5000
sim_set shunt-resistor-micro-ohms 5000
sim_set cell_capacity_mah 3000
# CI: the gauge has learned no capacity yet.
sim_set registers flags=0x50
sim_start || exit
ctl apply "$TMP/hg2.ini"
check "the gauge takes the profile" ended 0 -- holds "$PSY/coefficients/image" "$IMAGE" -- \
	holds "$PSY/gauge/lmd_uah" 2714628
psy_set gauge/command "done"

"$BQ27FIT" samples "$UNSEEN" >"$TMP/samples.csv"
awk -F, -v s=$UNTIL_S 'NR == 1 || $1 <= 1000 * s' "$TMP/samples.csv" | sim_feed
truth=$(awk -F, -v s=$UNTIL_S 'NR > 1 && 60 * $2 <= s { now = $6 } END { print 1000 * (now - $6) }' \
	"$UNSEEN")
fit replay --profile "$TMP/hg2.ini" --output - "$UNSEEN"
replayed=$(awk -F, -v s=$UNTIL_S 'NR > 1 && $1 <= s { mah = $6 } END { print mah }' "$TMP/out")
: >"$TMP/out"
echo "# left: $truth mAh; charge_now $(mah charge_now), charge_counter $(mah charge_counter)," \
	"replay $replayed"

# The log draws 2419 mAh of the 2715 that the gauge starts with.
check "the gauge counted what the tester counted" close "$(mah charge_counter)" "$((${truth%.*} + 296))" 5
check "charge_now is within the fit's worst error of the truth" close "$(mah charge_now)" "$truth" 153
check "and is what replay shows on the host" close "$(mah charge_now)" "$replayed" 10
check "the kernel's equations agree with the gauge" holds "$PSY/model/verdict" agree

"$BQ27CTL" log --count 2 --interval 0.1 >"$TMP/gauge.csv"
fit samples --discharge-sign negative "$TMP/gauge.csv"
check "bq27fit reads bq27ctl's log" quiet -- \
	prints "^0,$(($(psy_get voltage_now) / 1000)),$(psy_get current_now),$(psy_get temp)00\$"

finish
