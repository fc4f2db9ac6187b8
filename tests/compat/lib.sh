# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=sh
#
# What the lists and their tests share. A list has one fact on each line, and
# its first word is the fact's kind.

# Prints TAP: for each kind, whether every fact of RECORDED is also in FOUND.
# A JSON member that was null may since have been given a value.
still_holds() { # RECORDED FOUND
	awk '
	FILENAME == ARGV[1] {
		found[$0]
		if ($1 == "json" && sub(/[a-z]+$/, "null"))
			found[$0]
		next
	}
	!facts[$1]++ { kinds[++count] = $1 }
	!($0 in found) { lost[$1] = lost[$1] "# gone or changed: " $0 "\n" }
	END {
		print "TAP version 13\n1.." count
		for (i = 1; i <= count; i++) {
			kind = kinds[i]
			failed += lost[kind] != ""
			printf "%s%s %d %s: %d released facts hold\n", lost[kind],
			       lost[kind] == "" ? "ok" : "not ok", i, kind, facts[kind]
		}
		exit failed != 0
	}' "$2" "$1"
}

# Makes plain files that stand in for a supply, from lines of FILE:CONTENT.
unpack_supply() { # DUMP FOLDER
	rm -rf "$2"
	sed -n "s|^\([^/:]*\)/.*|$2/\1|p" "$1" | uniq | xargs -d '\n' mkdir -p
	awk -F: -v to="$2" '{ print substr($0, length($1) + 2) >(to "/" $1) }' "$1"
}
