# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
#
# Runs the console blocks of a page of the manual, and checks what they show.

# Splits PAGE into $TMP/step-N.prompt, .command and .shown.
split_page() { # PAGE
	rm -f "$TMP"/step-*
	awk -v to="$TMP/step-" '
		/^\.\. code-block:: console/ { inside = 1; next }
		/^[^ ]/ { inside = 0 }
		!inside || !NF { next }
		{ line = substr($0, 4) }
		continued { print line >(step ".command"); continued = /\\$/; next }
		line ~ /^[$#] / {
			step = to sprintf("%02d", ++steps)
			print substr(line, 1, 1) >(step ".prompt")
			print substr(line, 3) >(step ".command")
			printf "" >(step ".shown")
			continued = /\\$/
			next
		}
		{ print line >(step ".shown") }' "$1"
}

# Whether the last run printed FILE, in which a line of "..." stands for any lines.
shows() { # FILE
	local line pattern=''

	while IFS= read -r line; do
		[ "$line" = ... ] && pattern+='*' || pattern+=$(printf %q "$line")$'\n'
	done <"$1"
	# shellcheck disable=SC2053 # a pattern
	[[ $(sed '/^$/d' "$TMP/out")$'\n' = $pattern ]]
}

# Runs the steps with PROMPT in $TMP/desk, having passed them through SED-SCRIPT.
follow_page() { # PAGE PROMPT [SED-SCRIPT]
	local step bin command steps=0

	bin=$(realpath "${BQ27FIT%/*}")
	mkdir -p "$TMP/desk"
	[ ! -d "$HG2" ] || ln -sfn "$(realpath "$HG2")" "$TMP/desk/hg2"
	ln -sfn "$PWD/tools" "$TMP/desk/tools"
	split_page "$1"
	for step in "$TMP"/step-*.prompt; do
		[ "$(<"$step")" = "$2" ] || continue
		command=$(sed "${3:-}" "${step%.*}.command")
		[ -n "$command" ] || continue
		run env -C "$TMP/desk" PATH="$bin:$PATH" sh -c "$command"
		check "${1##*/}: ${command:0:28}" ended 0 -- shows "${step%.*}.shown"
		steps=$((steps + 1))
	done
	[ $steps -gt 0 ] || check "${1##*/} has commands" false
}
