# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=sh
#
# The simulator (Documentation/simulator.rst) for shell scripts:
#
#	. "$(dirname "$0")/lib/sim.sh"
#	trap sim_cleanup EXIT
#	sim_new bq27210
#	sim_set load_ua 370000
#	sim_start
#	sim_advance 3600000
#	psy_get capacity
#
# The functions act on the device $SIM, which sim_new sets; with several, set it
# yourself. sim_start sets $PSY to the supply's directory and $PSY_NAME to its name.

SIM_ROOT=/sys/kernel/config/bq27x10-sim
sim_serial=0
sim_saved_params=

module_load() { # MODULE [PARAMETER=VALUE...]
	[ -d "/sys/module/$1" ] || modprobe "$@"
}

sim_new() { # [CHIP]
	module_load bq27x10_sim || return
	[ -d "$SIM_ROOT" ] || mount -t configfs none /sys/kernel/config || return
	sim_serial=$((sim_serial + 1))
	SIM=$SIM_ROOT/test-$$-$sim_serial
	mkdir "$SIM" && sim_set chip "${1:-bq27210}"
}

sim_set() { # KNOB VALUE...
	sim_knob=$1
	shift
	printf '%s\n' "$*" >"$SIM/$sim_knob" && return
	echo "# the simulator refused $sim_knob = $*" >&2
	return 1
}

sim_get() { # KNOB
	cat "$SIM/$1"
}

sim_reg() { # NAME
	sed -n "s/^$1=//p" "$SIM/registers"
}

sim_advance() { # MILLISECONDS
	sim_set advance "$1"
}

sim_event() { # EVENT...
	sim_set event "$@"
}

sim_fault() { # RULE...
	sim_set fault "$@"
}

# Samples on stdin
sim_feed() {
	cat >"$SIM/samples"
}

sim_plug() {
	sim_set live 1
}

sim_unplug() {
	sim_set live 0
}

# Waits for the supply, and sets $PSY and $PSY_NAME
psy_wait() {
	read -r sim_bus <"$SIM/bus" && read -r sim_dev <"$SIM/dev_name" || return
	sim_dir=/sys/bus/$sim_bus/devices/$sim_dev
	sim_tries=200
	while [ $((sim_tries -= 1)) -gt 0 ]; do
		for PSY in "$sim_dir"/power_supply/* "$sim_dir"/bq27*/power_supply/*; do
			PSY_NAME=${PSY##*/}
			PSY=/sys/class/power_supply/$PSY_NAME
			cat "$PSY/present" >/dev/null 2>&1 && return
		done
		sleep 0.1
	done
	echo "# no supply appeared for $sim_dev" >&2
	return 1
}

# Loads our driver for the chip's bus, goes live, and waits for the supply
sim_start() {
	read -r sim_bus <"$SIM/bus" || return
	case $sim_bus in
	i2c) module_load bq27x10_i2c ;;
	*) module_load bq27x10_hdq ;;
	esac && sim_plug && psy_wait
}

psy_get() { # FILE
	cat "$PSY/$1"
}

psy_set() { # FILE VALUE
	printf '%s\n' "$2" >"$PSY/$1"
}

# sim_cleanup puts the old value back
param_set() { # MODULE NAME VALUE
	module_load "$1" || return
	sim_param=/sys/module/$1/parameters/$2
	sim_saved_params="$sim_param=$(cat "$sim_param") $sim_saved_params"
	printf '%s\n' "$3" >"$sim_param"
}

sim_free() {
	rmdir "$SIM"
}

# Removes this script's devices and undoes param_set
sim_cleanup() {
	for sim_dir in "$SIM_ROOT/test-$$-"*; do
		[ ! -d "$sim_dir" ] || rmdir "$sim_dir"
	done
	for sim_param in $sim_saved_params; do
		[ ! -e "${sim_param%%=*}" ] || echo "${sim_param#*=}" >"${sim_param%%=*}"
	done
	sim_saved_params=
}
