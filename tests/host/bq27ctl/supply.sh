# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=sh disable=SC2034 # the variables are for the scripts
#
# bq27ctl under the sanitizers, on plain files that stand in for a supply's
# directory. tests/selftests/bq27ctl*.sh run it on the real driver.

BQ27CTL=$BIN/bq27ctl
# shellcheck source=tests/host/bq27ctl/checks.sh
. tests/host/bq27ctl/checks.sh

PSY=$TMP/bq27210-0
EEPROM='28 77 c3 76 38 09 40 1e 4c 2e'
STATE=$DATA/format-1.state

put() { # FILE=VALUE...
	for pair; do
		echo "${pair#*=}" >"$PSY/${pair%%=*}"
	done
}

# A half-full gauge that has learned nothing: LMD is 0x2800 counts of 178.5 uAh.
new_gauge() { # [FILE=VALUE...]
	rm -rf "$PSY"
	mkdir -p "$PSY/gauge" "$PSY/model" "$PSY/coefficients" "$PSY/fields"
	put present=1 model_name=bq27210 current_now=-354144 coefficients/image="$EEPROM" \
		coefficients/eeprom="$EEPROM" fields/boff=0 gauge/command= gauge/offset_nv=2450 \
		gauge/sense_resistor_uohm=20000 gauge/lmd_uah=1827840 gauge/nac_uah=913920 \
		gauge/cyct=0 gauge/cycl=0 gauge/flags=0x10 gauge/fcac_uah=1800000 \
		gauge/cedv_uv=3560000 gauge/tte_s=9000 model/cac_uah=886000 model/verdict=agree \
		model/mismatches=0 "$@"
	printf 'POWER_SUPPLY_%s\n' PRESENT=1 STATUS=Discharging VOLTAGE_NOW=3792000 \
		CURRENT_NOW=-354144 TEMP=-5 CAPACITY_LEVEL=Normal CAPACITY=48 HEALTH=Good \
		CHARGE_COUNTER=913920 CHARGE_NOW=886074 CYCLE_COUNT=0 >"$PSY/uevent"
}

on() { # ARGUMENT...
	ctl --supply "$PSY" "$@"
}

gauge_has() { # IMAGE LMD CYCLES
	holds "$PSY/coefficients/image" "$1" && holds "$PSY/gauge/lmd_uah" "$2" &&
		holds "$PSY/gauge/cyct" "$3"
}

untouched() { gauge_has "$EEPROM" 1827840 0; }
