#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-or-later
#
# bq27ctl as a user runs it: finding the gauge, tuning it, and keeping that.
#
# kernels: stock

# shellcheck source=tests/host/bq27ctl/checks.sh
. tests/host/bq27ctl/checks.sh
# shellcheck source=tests/selftests/lib/sim.sh
. tests/selftests/lib/sim.sh
trap 'sim_cleanup; rm -rf "$TMP"' EXIT

EEPROM='28 77 c3 76 38 09 40 1e 4c 2e'

mirror_is() { holds "$SIM/mirror" "$1"; }
register_is() { same "$(sim_reg "$1")" "$2"; }

# The driver notices a reset when it next reads the gauge.
mirror_becomes() { # IMAGE
	tries=50
	while [ "$(sim_get mirror)" != "$1" ] && [ $((tries -= 1)) -gt 0 ]; do
		psy_get capacity >/dev/null
		sleep 0.1
	done
	mirror_is "$1"
}

as_nobody() { # ARGUMENT...
	run setpriv --reuid 65534 --regid 65534 --clear-groups "$TMP/bq27ctl" "$@"
}

ctl show
check "without the driver, it says what to load" refused 1 'modprobe bq27x10_i2c'
param_set bq27x10 cache_time_ms 0
ctl show
check "without a gauge, it says how to describe one" refused 1 'device tree'

sim_new bq27210 && sim_set soc 60 && sim_set load_ua 370000 && sim_start || exit
ctl show
check "show finds the gauge" ended 0 -- prints "^$PSY_NAME: bq27210, sense resistor 20 mOhm" \
	-- prints "in use  $EEPROM" -- prints 'verdict: agree' -- never prints '\*'
ctl show --json
check "show agrees with the gauge's registers" json "(.current_ma + 370 | fabs) < 1 and
	.voltage_mv == $(sim_reg volt) and (.cac_mah - $(sim_reg cac) * 0.1785 | fabs) < 0.001 and
	.cedv_mv == $(sim_reg cedv) and (.model_cac_mah - .cac_mah | fabs) < 1"

cp "$(command -v bq27ctl)" "$TMP" && chmod 755 "$TMP"
as_nobody show
check "anyone may look" ended 0
as_nobody set edvf_mv=3104
check "only root may change, and is told so" refused 1 'takes root' -- mirror_is "$EEPROM"

ctl set edvf_mv=3104 gain_age_factor=2
check "set" ended 0 -- prints 'edvf_mv +3000 -> 3104' -- mirror_is '28 84 c3 76 38 09 40 9e 4c 2e'
ctl show
check "show marks the tuning" prints '\* edvf_mv +3104' -- prints '\* gain_age_factor +2'
ctl set edvf_mv=4080 gain_age_factor=0
check "an EDVF above the battery is refused" refused 1 "not below the battery's voltage" \
	-- mirror_is '28 84 c3 76 38 09 40 9e 4c 2e'
sim_fault error dir=write reg=ctrl
ctl set gain_age_factor=0
sim_fault none
check "a failed write is reported" refused 1 'cannot write coefficients/image' \
	-- mirror_becomes '28 84 c3 76 38 09 40 9e 4c 2e'

edit_pack '/^rate_/d; /^cold_/d'
printf '[identity]\ndcomp_byte = 0x12\ntcomp_byte = 0x34\n' >>"$TMP/edited.ini"
ctl apply "$TMP/edited.ini"
check "the mirror gets what identity bytes stand for" mirror_is '2a 84 b9 35 28 8c 47 5b 6c 46'

ctl apply "$PACK"
check "apply" ended 0 -- mirror_is "$PACK_IMAGE"
sim_event power-loss
check "after a reset the tuning is back" mirror_becomes "$PACK_IMAGE"

sim_set registers lmd=9600 cyct=137 nac=5760
ctl save "$TMP/pack.state"
check "save writes format 1" ended 0 -- cmp -s "$TMP/pack.state" "$DATA/format-1.state"
modprobe -r bq27x10_i2c bq27x10
sim_event power-loss && sim_event settle
param_set bq27x10 cache_time_ms 0 && module_load bq27x10_i2c && psy_wait || exit
capacity=$(psy_get capacity)
check "reloaded over a reset gauge, all is gone" mirror_is "$EEPROM" -- register_is cyct 0
ctl restore "$TMP/pack.state"
check "restore loses nothing" ended 0 -- mirror_is "$PACK_IMAGE" -- register_is lmd 9600 \
	-- register_is cyct 137 -- test $(($(psy_get capacity) - capacity)) -ge -1
sim_event power-loss
check "what was restored outlasts the next reset" mirror_becomes "$PACK_IMAGE"

ctl command full-reset
check "command" ended 0 -- mirror_is "$EEPROM" -- register_is cyct 0

# Without its load, this cell's voltage would suggest 49 %.
bq27ctl set full_capacity_mah=1700 >/dev/null 2>"$TMP/progress" &
until grep -q waiting "$TMP/progress" || ! kill -0 $! 2>/dev/null; do sleep 0.1; done
sim_event settle
run wait $!
check "just after a reset, a new capacity waits for a sound charge" ended 0 \
	-- register_is lmd 9524 -- test "$(sim_reg rsoc)" -ge 55 -- test "$(sim_reg rsoc)" -le 65

ctl command 'done'
ctl set full_capacity_mah=2499
check "a new gauge takes its full capacity, and stays full" ended 0 -- register_is lmd 14000 \
	-- register_is nac 14000

ctl log --count 2 --interval 0.1
check "log" ended 0 -- same "$(wc -l <"$TMP/out")" 3 \
	-- prints "^0,$(sim_reg volt),-3(69|70)[.0-9]*,2[45][.0-9]*,Discharging,"

sim_set soc 8 && sim_set load_ua 1850000 && sim_event settle
timeout 60 bq27ctl log --interval 0.05 --until-empty >"$TMP/log.csv" &
until [ -s "$TMP/log.csv" ] || ! kill -0 $! 2>/dev/null; do sleep 0.1; done
for _ in $(seq 100); do
	read -r edvf_ms <"$SIM/edvf_time_ms" && [ "$edvf_ms" = -1 ] && sim_advance 5120
done
run wait $!
check "log ends when the battery is empty" ended 0 \
	-- test "$(tail -n 1 "$TMP/log.csv" | cut -d, -f2)" -le 3000
run bq27fit inspect --json "$TMP/log.csv"
check "bq27fit finds its way in the log" json '.files[0] | .discharge_sign == "negative" and
	(.columns | [.time, .voltage, .current, .temperature] | map([.number, .unit])) ==
	[[1, "s"], [2, "mV"], [3, "mA"], [4, "C"]]'

first=$PSY_NAME
sim_new bq27210 && sim_set eeprom 28 77 c3 76 38 09 43 1e 12 34 && sim_start || exit
ctl show
check "with two gauges it asks which" refused 1 "$first, $PSY_NAME.*--supply"
ctl --supply "$PSY_NAME" restore "$TMP/pack.state"
check "restore refuses another pack" refused 1 'another pack' \
	-- mirror_is '28 77 c3 76 38 09 43 1e 6c 46'
ctl --supply "$PSY_NAME" restore --force "$TMP/pack.state"
check "unless forced" ended 0 -- mirror_is "$PACK_IMAGE"

sim_new bq27010 && sim_start || exit
edit_pack 's/^chip.*/chip = bq27010/'
ctl --supply "$PSY_NAME" apply "$TMP/edited.ini"
sim_event power-loss
check "over HDQ too, the tuning is back after a reset" ended 0 -- mirror_becomes "$PACK_IMAGE"

finish
