# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
#
# Completion for bq27fit. It needs nothing of the bash-completion package.

_bq27fit_options() {
	local reading='--temperature --column --unit --discharge-sign --decimal-mark --encoding
		--voltage-divider --current --as-logged --sheet'
	local limits='--min-load --max-load --min-temperature --max-temperature'
	local cedv='--json --emf --edvc0 --edvc1 --edvr0 --edvr1 --edvt0 --edvtc'

	echo --help --version
	case $1 in
	fit)
		echo "$reading $limits" --json --plot --edvf --full-voltage --cycles --chip \
			--sense-resistor --output --profile --design-capacity --objective --forecast \
			--folds
		;;
	inspect) echo "$reading" --json --plot --edvf --full-voltage --cycles ;;
	replay)
		echo "$reading" --json --plot --full-voltage --cycles --profile --start --empty \
			--output --forecast --keep-learned
		;;
	samples) echo "$reading" ;;
	'cedv fit')
		echo "$reading $limits $cedv" --plot --edvf --full-voltage --no-load --min-rsoc \
			--max-rsoc --full-capacity --own-capacity --series-resistance
		;;
	'cedv eval') echo "$cedv" --plot --temperature --rsoc --current --chip-log ;;
	'cedv scale') echo "$cedv" --from --to --lowest-cell --reserve ;;
	esac
}

_bq27fit() {
	local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]}
	local commands='fit inspect replay samples cedv' command='' words='' word

	# Readline makes a word of each "=".
	[[ $previous != = ]] || previous=${COMP_WORDS[COMP_CWORD - 2]}
	[[ $current != = ]] || current=''
	for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
		if [[ -z $command && " $commands " == *" $word "* ]]; then
			command=$word
		elif [[ $command == cedv && $word =~ ^(fit|eval|scale)$ ]]; then
			command="cedv $word"
		fi
	done

	case $previous,$command,$current in
	--chip,*) words='bq27210 bq27010 bq27200 bq27000 bq26500 bq26501' ;;
	--objective,*) words='worst-case least-squares never-overstate' ;;
	--empty,*) words='edvf end' ;;
	--discharge-sign,*) words='negative positive' ;;
	--decimal-mark,*) words='point comma' ;;
	--column,* | --unit,*)
		words='time= voltage= current= temperature= capacity= step-time= edv1= rsoc='
		[[ $previous == --unit ]] || words+=' status= cycle='
		compopt -o nospace 2>/dev/null
		;;
	*,*,-*) words=$(_bq27fit_options "$command") ;;
	*,,*) words=$commands ;;
	*,cedv,*) words='fit eval scale' ;;
	*)
		compopt -o filenames 2>/dev/null
		mapfile -t COMPREPLY < <(compgen -f -- "$current")
		return
		;;
	esac
	mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}

complete -F _bq27fit bq27fit
