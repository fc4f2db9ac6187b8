#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
#
# "make demo LOG=" on a measured discharge at -10 C and 1C, judged by the
# tester's own amp-hour counter.
#
# kernels: 6.12

# shellcheck source=/dev/null
. "$KSELFTEST/kselftest/ktap_helpers.sh"

LOG=$SHARED/data/lg-hg2/constant/n10degC/596_Cap_1C.csv
dir=/run/demo
out=$dir/output

check()
{
	if "${@:2}"; then ktap_test_pass "$1"; else ktap_test_fail "$1"; fi
}

run_demo()
{
	tools/demo/prepare --log="$LOG" $dir && tools/demo/show $dir >$out
}

# The table's rows, with the time in seconds.
rows()
{
	awk '$1 ~ /^[0-9]+:..:..$/ { split($1, t, ":"); $1 = t[1] * 3600 + t[2] * 60 + t[3]; print }' $out
}

# tester_mah SECONDS: the counter, that long after the discharge step began.
tester_mah()
{
	tr -d '\0' <"$LOG" | awk -F, -v at="$1" '$3 == "DCH" {
		split($5, t, ":")
		if ((t[1] * 3600 + t[2] * 60 + t[3] - at) ^ 2 < 1) { print -1000 * $12; exit }
	}'
}

nac_follows_the_tester()
{
	local pattern='Until (.):(..):(..), just before EDV1, NAC fell by ([0-9.]+)' at nac tester

	[[ $(<$out) =~ $pattern ]] || return
	at=$((BASH_REMATCH[1] * 3600 + 10#${BASH_REMATCH[2]} * 60 + 10#${BASH_REMATCH[3]}))
	nac=${BASH_REMATCH[4]}
	tester=$(tester_mah $at)
	echo "# after $at s NAC has fallen by $nac mAh, and the tester has counted $tester"
	rows | awk -v at=$at -v nac="$nac" -v tester="${tester:-0}" '$NF == "EDV1" {
		ok = $1 - at <= 20 && tester > 1500 && (nac / tester - 1) ^ 2 < 0.01 ^ 2
	} END { exit !ok }'
}

ends_empty_at_3_volts()
{
	rows | awk 'END { exit !($NF == "EDVF" && $2 > 2.95 && $2 <= 3 && $8 == 0) }'
}

# Two rows of one moment: NAC stays, and CAC falls.
retuning_shows()
{
	rows | awk '$1 == time && $5 == nac && $6 < cac - 100 { ok = 1 }
		{ time = $1; nac = $5; cac = $6 } END { exit !ok }'
}

always_agrees()
{
	rows | awk '$11 != "agree" { bad = 1 } END { exit bad || NR < 10 }'
}

refuses()
{
	! tools/demo/prepare "$1" $dir 2>$dir/error && grep -q "$2" $dir/error
}

ktap_print_header
if [ ! -e "$LOG" ]; then
	ktap_skip_all "there is no $LOG"
	exit "$KSFT_SKIP"
fi
ktap_set_plan 8

check 'the demo runs' run_demo
sed 's/^/# /' $out
check 'until EDV1, NAC follows the tester within 1 %' nac_follows_the_tester
check 'it ends at EDVF' ends_empty_at_3_volts
check 'retuning lowers CAC' retuning_shows
check 'the verdict is always agree' always_agrees
check 'upowerd reports the low battery' grep -q 'percentage: *[1-8]%' $out

printf 'Time [s],Voltage [V],Current [A],Temperature [C]\n0,4.2,0,25\n9,4.2,0,25\n' >$dir/rest.csv
check 'a log without a discharge is refused' refuses --log=$dir/rest.csv 'no discharge'
check 'a missing profile is refused' refuses --profile=$dir/none.ini 'No such file'
ktap_finished
