#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
#
# The command line, the man page and the completion.

# shellcheck source=tests/host/bq27fit/checks.sh
. tests/host/bq27fit/checks.sh
# shellcheck source=tools/bq27fit/data/completion.bash
. tools/bq27fit/data/completion.bash

while IFS='|' read -r words pattern; do
	# shellcheck disable=SC2086 # several words
	fit $words
	check "wrong call: bq27fit $words" refused 2 "$pattern"
done <<'CALLS'
|no command given
inspct a|did you mean 'inspect'
cedv|cedv needs fit, eval or scale
inspect|needs a file
inspect --nonesuch a|unrecognized option
samples --plot a.svg a|samples does not take --plot
inspect --forecast a|inspect does not take --forecast
inspect --edvf 3.0 a|--edvf takes a number from 10 to 65535 mV
inspect --edvf 3000x a|not '3000x'
inspect --temperature nan a|not 'nan'
inspect --temperature 1 a --temperature 2|goes before the files
inspect --column volts=2 a|ROLE=VALUE
inspect --unit current=V a|A, mA or uA
samples a b|one file
fit --sense-resistor 20 a|fit needs --chip
fit --chip bq27210 a|fit needs --sense-resistor
fit --chip bq27520 --sense-resistor 20 a|bq27520
fit --chip bq27210 --sense-resistor 0 a|sense
fit --profile p --plot a.pdf a|ends in .svg or .png
fit --profile p --objective best a|worst-case, least-squares or never-overstate
fit --profile p --min-load 2 --max-load 1 a|--min limit is above
fit --profile p --json --output - a|both write to standard output
replay a|replay needs --profile
replay --profile p --output o a b|one file at a time
cedv eval --emf 1|needs --edvc0
cedv eval --emf 1 --edvc0 1 --current 5|needs --edvr0
cedv eval --emf 1 --edvc0 1.5|a whole number
cedv scale --emf 1 --edvr0 1 --from 1S|needs --to
CALLS

fit --version
check "--version" ended 0 -- prints '^bq27fit .*[0-9]+\.[0-9]+'
run sh -c '"$@" >/dev/full' - "$BQ27FIT" samples "$PLAIN"
check "a failed write to standard output" ended 1 -- says 'No space'
run tools/bq27fit/man-page "$BQ27FIT"
check "the man page is that of --help (make bq27fit-man)" \
	cmp -s "$TMP/out" tools/bq27fit/data/bq27fit.1

offers() { # WORD...
	COMP_WORDS=(bq27fit "$@") COMP_CWORD=$#
	_bq27fit
	printf '%s\n' "${COMPREPLY[@]}" | sort
}

fit --help
options=$(grep -Eo -- '--[a-z][a-z0-9-]+' "$TMP/out" | sort -u)
check "--help has every option" same "$options" \
	"$(sed -n 's/^\t\t*{ "\([a-z0-9-]*\)", .*/--\1/p' tools/bq27fit/cli/{call,options}.c | sort)"
offered=$(for command in fit inspect replay samples 'cedv fit' 'cedv eval' 'cedv scale'; do
	# shellcheck disable=SC2086 # one or two words
	offers $command --
done | sort -u)
check "completion offers the options of --help" same "$offered" "$options"
for command in fit inspect replay samples 'cedv fit' 'cedv eval' 'cedv scale'; do
	read -ra words <<<"$command"
	fit "${words[@]}" --help
	check "$command --help has its own usage, and the options that completion offers" \
		ended 0 -- prints "^Usage: bq27fit $command " -- never prints '^  or:' -- \
		same "$(grep -E '^ +-' "$TMP/out" | grep -Eo -- '--[a-z][a-z0-9-]+' | sort)" \
		"$(offers "${words[@]}" --)"
done
fit --help inspect
check "--help may come before the command" prints '^Usage: bq27fit inspect'
fit cedv --help
check "cedv --help covers its three" prints 'or: +bq27fit cedv scale' -- never prints 'replay'
check "completion of commands" same "$(offers '' | xargs)" 'cedv fit inspect replay samples' -- \
	same "$(offers cedv '' | xargs)" 'eval fit scale'
check "completion of values and files" same "$(offers fit --objective = l)" least-squares -- \
	same "$(offers inspect "$HERE/data/pl")" "$PLAIN"

finish
