# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=sh
#
# Running the host's daemons for a test. All that they print goes into $log.

tmp=$(mktemp -d)
log=$tmp/daemons.log
daemons=

clean_up() {
	# shellcheck disable=SC2086
	[ -z "$daemons" ] || kill $daemons
	sim_cleanup
	rm -rf "$tmp"
}

daemon() { # COMMAND...
	"$@" >>"$log" 2>&1 &
	daemons="$daemons $!"
}

retry() { # COMMAND...
	tries=120
	until "$@"; do
		[ $((tries -= 1)) -gt 0 ] || return
		sleep 0.5
	done
}
