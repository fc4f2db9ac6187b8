# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
#
# Completion for bq27ctl. It needs nothing of the bash-completion package.

_bq27ctl_supplies() {
	local file

	for file in /sys/class/power_supply/*/gauge/sense_resistor_uohm; do
		file=${file#/sys/class/power_supply/}
		[[ $file == \** ]] || echo "${file%%/*}"
	done
}

# The keys that "set" takes
_bq27ctl_keys() {
	echo full_capacity_mah=
	"$1" decode --chip bq27210 --sense-resistor 20 15 77 a9 78 38 09 58 57 82 46 2>/dev/null |
		sed -n '/^chip /d; /^sense_resistor/d; s/^\([a-z0-9_]*\) = .*/\1=/p'
}

_bq27ctl_options() {
	echo --supply --json --help --version
	case $1 in
	set | apply) echo --dry-run ;;
	restore) echo --dry-run --force --if-reset ;;
	eeprom) echo --dry-run --yes ;;
	calibrate) echo --repeat --set ;;
	log) echo --interval --count --until-empty ;;
	decode) echo --chip --sense-resistor ;;
	esac
}

_bq27ctl() {
	local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]}
	local commands='show log set apply save restore calibrate eeprom command encode decode'
	local command='' words='' word

	# Readline makes a word of each "=".
	if [[ $current == = ]]; then
		current=''
	elif [[ $previous == = ]]; then
		previous=${COMP_WORDS[COMP_CWORD - 2]}
	fi
	for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
		[[ -z $command && " $commands " == *" $word "* ]] && command=$word
	done

	case $previous in
	-s | --supply) words=$(_bq27ctl_supplies) ;;
	--chip) words='bq27210 bq27010 bq27200 bq27000 bq26500 bq26501' ;;
	--sense-resistor | -r | --repeat | -i | --interval | -c | --count) ;;
	*)
		case $command,$current in
		*,-*) words=$(_bq27ctl_options "$command") ;;
		,*) words=$commands ;;
		command,*)
			words='done partial-reset full-reset fresh-battery ship
				measure-total-offset measure-chip-offset'
			;;
		set,*)
			if [[ ${COMP_WORDS[COMP_CWORD]} != = && ${COMP_WORDS[COMP_CWORD - 1]} != = ]]; then
				words=$(_bq27ctl_keys "${COMP_WORDS[0]}")
				compopt -o nospace 2>/dev/null
			elif [[ $previous == gpio ]]; then
				words='input output'
			elif [[ $previous == capacity_fade ]]; then
				words='yes no'
			fi
			;;
		apply,* | save,* | restore,* | eeprom,* | encode,*)
			compopt -o filenames 2>/dev/null
			mapfile -t COMPREPLY < <(compgen -f -- "$current")
			return
			;;
		esac
		;;
	esac
	mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}

complete -F _bq27ctl bq27ctl
