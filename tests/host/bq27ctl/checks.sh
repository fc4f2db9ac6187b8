# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=sh
#
# TAP checks of bq27ctl, for the host's scripts and the guest's:
#
#	ctl set edvf_mv=3100
#	check "set shows the change" ended 0 -- prints '3000 -> 3104'
#	finish

DATA=tests/host/bq27ctl/data
PACK=$DATA/pack.ini
# shellcheck disable=SC2034 # for the scripts
PACK_IMAGE='2a 84 b9 35 28 8c 44 5b 5b 35'
BQ27CTL=${BQ27CTL:-bq27ctl}
TMP=$(mktemp -d) || exit
trap 'rm -rf "$TMP"' EXIT
# Tells a sanitizer's report from an ordinary failure.
export ASAN_OPTIONS=exitcode=99 UBSAN_OPTIONS=exitcode=99
checks=0
failures=0
echo 'TAP version 13'

run() { # COMMAND...
	"$@" >"$TMP/out" 2>"$TMP/err"
	status=$?
}

ctl() { # ARGUMENT...
	run "$BQ27CTL" "$@"
}

# Writes the test profile, as SED-SCRIPT changes it, to $TMP/edited.ini
edit_pack() { # SED-SCRIPT
	sed "$1" "$PACK" >"$TMP/edited.ini"
}

# Conditions on the last run. The patterns are extended regular expressions.
ended() { same "$status" "$1"; }
prints() { grep -Eq -- "$1" "$TMP/out"; }
prints_only() { same "$(cat "$TMP/out")" "$1"; }
says() { grep -Eq -- "$1" "$TMP/err"; }
never() { ! "$@"; }
refused() { ended "$1" && says "$2" && [ ! -s "$TMP/out" ]; }
json() { jq -e "$1" "$TMP/out" >/dev/null; }

same() { # FOUND EXPECTED
	[ "$1" = "$2" ] || ! echo "# found '$1', expected '$2'"
}

holds() { # FILE EXPECTED
	same "$(cat "$1")" "$2"
}

# Runs the first COUNT of the words
call_first() { # COUNT WORD...
	call_left=$1
	shift
	for call_word; do
		shift
		[ $((call_left -= 1)) -lt 0 ] || set -- "$@" "$call_word"
	done
	"$@"
}

all_hold() { # CONDITION [-- CONDITION]...
	while [ $# -gt 0 ]; do
		words=0
		for word; do
			[ "$word" != -- ] || break
			words=$((words + 1))
		done
		call_first "$words" "$@" || ! call_first $((words + 2)) echo '# untrue:' "$@" || return
		shift $((words < $# ? words + 1 : words))
	done
}

check() { # NAME CONDITION [-- CONDITION]...
	checks=$((checks + 1))
	check_name=$1
	shift
	if all_hold "$@"; then
		printf 'ok %d %s\n' "$checks" "$check_name"
	else
		sed 's/^/# /' "$TMP/out" "$TMP/err"
		printf 'not ok %d %s\n' "$checks" "$check_name"
		failures=$((failures + 1))
	fi
}

skip() { # NAME REASON
	checks=$((checks + 1))
	echo "ok $checks $1 # SKIP $2"
}

finish() {
	echo "1..$checks"
	[ "$failures" = 0 ]
}
