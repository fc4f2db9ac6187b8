#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-or-later
#
# bq27ctl without a gauge: its command line, encode, decode, and what ships with it.

BQ27CTL=$BIN/bq27ctl
# shellcheck source=tests/host/bq27ctl/checks.sh
. tests/host/bq27ctl/checks.sh

for name in app-note bq26500 identified; do
	example=$SHARED/examples/$name.ini
	if [ -e "$example" ]; then
		ctl encode "$example"
		check "$name.ini gives the bytes in its header, with no warning" \
			ended 0 -- prints_only "$(sed -n 's/^# Must give: //p' "$example")" \
			-- never says warning
	else
		skip "$name.ini" "$example is absent"
	fi
done

ctl encode "$PACK"
check "encode says what the chip will really use" prints_only "$PACK_IMAGE" \
	-- says 'pack.ini:15: note: design_capacity_mah: .* 1919.232, not 1950' -- never says edvf_mv
ctl encode --json - <"$PACK"
check "encode reads a pipe and writes JSON" \
	json ".image == \"$PACK_IMAGE\" and .profile.edv1_mv == 3528 and .profile.gpio == \"output\""
edit_pack 's/^edv1_mv.*/edv1_mv = 3112/'
ctl encode "$TMP/edited.ini"
check "encode warns, and still gives the bytes" ended 0 -- says 'warning: .*too near EDVF' \
	-- prints '^2a 84 85 '

ctl apply --dry-run "$TMP/edited.ini"
check "a dry run checks a profile with no gauge" ended 0 -- prints 'valid for a bq27210 .* 20 mOhm' \
	-- says 'warning: .*too near EDVF' -- says 'no gauge here'
ctl apply --dry-run --json "$PACK"
check "and in JSON" json ".supply == null and .image == \"$PACK_IMAGE\" and .changes == []"
edit_pack 's/^edvf_mv.*/edvf_mv = 9000/'
ctl apply --dry-run "$TMP/edited.ini"
check "it refuses a bad profile" refused 1 'edited.ini:[0-9]+: edvf_mv: .*out of range'
"$BQ27CTL" decode --chip bq26500 --sense-resistor 20 3077a3436c0a4000427c >"$TMP/old.ini"
ctl apply --dry-run "$TMP/old.ini"
check "and one that no gauge could take" refused 1 'bq26500 cannot be tuned in RAM'
ctl apply --dry-run --supply "$TMP/absent" "$PACK"
check "a gauge that is named must exist" refused 1 'no supply absent'

decode() {
	ctl decode --chip BQ27210 --sense-resistor 20,0 "$@"
}

decode 15 77 a9 78 38 89 5b 57 12 34
check "decode takes identity bytes for what they are" prints '^dcomp_byte = 0x12$' \
	-- prints '^board_offset_uv = -4.9$' -- never prints '^rate_gain'
mv "$TMP/out" "$TMP/decoded.ini"
ctl encode "$TMP/decoded.ini"
check "a decoded profile encodes with nothing to round" \
	prints_only '15 77 a9 78 38 89 5b 57 12 34' -- never says .
for bytes in "$PACK_IMAGE" 2A84B935288C445B5B35 '[2a 84 b9 35 28 8c 44 5b 5b 35];' \
	0x2a,0x84,0xb9,0x35,0x28,0x8c,0x44,0x5b,0x5b,0x35; do
	decode --json "$bytes"
	check "decode reads $bytes" json ".image == \"$PACK_IMAGE\" and .profile.edvf_mv == 3104"
done
decode 00 77 a9 78 38 09 58 57 82 46
check "decode refuses ILMD 0" refused 1 'ILMD is 0'
decode 15 77 a9 f8 38 09 58 57 82 46
check "decode refuses the forbidden bit" refused 1 'bit 7'

while IFS='|' read -r arguments message; do
	# shellcheck disable=SC2086 # the words are the point
	ctl $arguments
	check "a wrong call: $arguments" refused 2 "$message" -- says "Try 'bq27ctl --help'"
done <<'END'
|no command
shwo|did you mean 'show'
show --bogus|^bq27ctl: .*bogus
show now|extra argument 'now'
encode|needs PROFILE
apply --force x|--force is not an option of apply
log --interval 0|0.01 to 86400
log --count -1|whole number
set edvf_mv|KEY=VALUE
set evdf_mv=3000|did you mean 'edvf_mv'
command full_reset|did you mean 'full-reset'
save --json -|cannot both
decode 15|needs --chip and --sense-resistor
decode --chip bq27500 --sense-resistor 20 15|bq27210, .* or bq26501
decode --chip bq27210 --sense-resistor 0 15|0.1 to 100000 mOhm
decode --chip bq27210 --sense-resistor 20 15 77|fewer than ten
decode --chip bq27210 --sense-resistor 20 1 2 3 4 5 6 7 8 9 a b|more than ten
decode --chip bq27210 --sense-resistor 20 21 119 169 120 56 9 88 87 130 70|more than two hex
END

ctl encode "$TMP/absent.ini"
check "an absent profile" refused 1 'absent.ini: No such file'
ctl encode "$TMP"
check "a directory for a profile" refused 1 'Is a directory'
ctl encode /dev/zero
check "an endless profile" refused 1 'limit is 1 MB'
{ cat "$PACK" && yes '# padding'; } | head -c 1000000 >"$TMP/large.ini"
ctl encode "$TMP/large.ini"
check "a profile of 1 MB" prints_only "$PACK_IMAGE"
echo >>"$TMP/large.ini"
ctl encode "$TMP/large.ini"
check "a profile one byte larger" refused 1 'limit is 1 MB'
run sh -c '"$0" encode "$1" >/dev/full' "$BQ27CTL" "$PACK"
check "a full disk" refused 1 'cannot write to standard output'

ctl --version
check "--version" ended 0 -- prints '^bq27ctl \(bq27x10\) [0-9]'
run tools/bq27ctl/man-page "$BQ27CTL"
check "the man page is that of --help (make bq27ctl-man)" \
	cmp -s "$TMP/out" tools/bq27ctl/data/bq27ctl.1

complete_words() { # WORD...
	# shellcheck disable=SC2016 # for bash
	run bash -c '. tools/bq27ctl/data/completion.bash
		COMP_WORDS=("$@") COMP_CWORD=$(($# - 1))
		_bq27ctl
		printf "%s\n" "${COMPREPLY[@]}"' - "$BQ27CTL" "$@"
	sort -u -o "$TMP/out" "$TMP/out"
}

ctl --help
commands=$(sed -n '/^Commands:/,/^$/s/^  \([a-z][a-z]*\) .*/\1/p' "$TMP/out" | sort)
complete_words ''
check "completion offers the commands of --help" prints_only "$commands"

helped_options() { sed -n 's/^  \(-., \|    \)\(--[a-z-]*\).*/\2/p' "$TMP/out" | sort; }
general=$(ctl --help && helped_options)
for command in $commands; do
	ctl "$command" --help
	check "$command has a help of its own" ended 0 -- prints "^Usage: bq27ctl $command " \
		-- never prints '^Commands:' -- test "$(wc -L <"$TMP/out")" -le 80
	options=$(printf '%s\n' "$general" "$(helped_options)" | sort -u)
	complete_words "$command" -
	check "completion offers the options of $command --help" prints_only "$options"
done
ctl -h --bogus --supply log save
check "--help may come before its command" ended 0 -- prints '^Usage: bq27ctl save ' -- never says .
complete_words set edvf
check "completion of a key" prints_only edvf_mv=
complete_words set gpio = i
check "completion of a value" prints_only input
complete_words decode --chip = bq265
check "completion of a chip" prints_only "$(printf 'bq26500\nbq26501')"
complete_words apply "$DATA/pa"
check "completion of a file" prints_only "$PACK"

finish
