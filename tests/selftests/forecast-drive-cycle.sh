#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
#
# A measured drive cycle at -20 C, through the simulator and the driver, with a model
# that was fitted to the steady logs alone. The driver must show what "bq27fit replay"
# says that it will, and upower what the driver does.
#
# kernels: 6.12
# vm: own

HG2=$SHARED/data/lg-hg2
LOG=${LOG:-$HG2/dynamic/n20degC/610_US06.csv}
# shellcheck source=/dev/null
. "$BUILD/kselftest/kselftest/ktap_helpers.sh"

dir=$(mktemp -d)
trap 'rm -rf "$dir"' EXIT

check()
{
	if "${@:2}"; then ktap_test_pass "$1"; else ktap_test_fail "$1"; fi
}

fit_and_replay()
{
	"$BUILD/bq27fit" fit --forecast --folds 0 --chip bq27210 --sense-resistor 5 --edvf 3000 \
		--output "$dir/hg2.ini" "$HG2"/constant/*/*.csv &&
		"$BUILD/bq27fit" replay --forecast --profile "$dir/hg2.ini" \
			--output "$dir/replay.csv" "$LOG"
} &>"$dir/notes"

play()
{
	local program tools=()

	for program in dbus-daemon upower upowerd; do
		tools+=(--tool "$(PATH=$PATH:/usr/libexec command -v $program)")
	done
	tools/demo/prepare --log="$LOG" --profile="$dir/hg2.ini" "$dir" 2>>"$dir/notes" &&
		tools/demo/forecast "$dir" "$@" "${tools[@]}" --copy tests/selftests/lib/ask-upower \
			--env LINES_WANTED=50 --env MEANWHILE=ask-upower >"$dir/table"
}

follows_the_replay()
{
	awk 'NR == FNR { split($0, cell, ","); replayed[int(cell[1] + 0.5)] = cell[13]; next }
		$1 ~ /^[0-9]+:..:..$/ {
			split($1, t, ":")
			expected = int(replayed[t[1] * 3600 + t[2] * 60 + t[3]] + 0.5)
			apart = $6 > expected ? $6 - expected : expected - $6
			worst = apart > worst ? apart : worst
			printf "# %s: driver %d, replay %d, gauge %d, truth %d\n", $1, $6, expected, $5, $7
			rows++
		}
		END { exit rows < 45 || worst > 1 }' "$dir/replay.csv" "$dir/table"
}

never_rises()
{
	awk '$1 ~ /^[0-9]+:..:..$/ { rose += (rows++ && $6 > last); last = $6 }
		END { exit rose || last > 6 }' "$dir/table"
}

upower_shows_it()
{
	grep '^upower' "$dir/table" | sed 's/^/# /'
	awk '$1 == "upower" { ok = $2 > 20 && $2 < 80 && $2 <= $3 && $2 >= $4 } END { exit !ok }' \
		"$dir/table"
}

ktap_print_header
if [ ! -e "$LOG" ]; then
	ktap_skip_all "there is no $LOG"
	exit "$KSFT_SKIP"
fi
ktap_set_plan 5
check 'the steady logs are fitted' fit_and_replay
check 'the guest plays the drive cycle' play "$@"
check 'capacity stays within a point of the replay' follows_the_replay
check 'it never rises, and ends at 6 % or less' never_rises
check 'upower shows it' upower_shows_it
ktap_finished
