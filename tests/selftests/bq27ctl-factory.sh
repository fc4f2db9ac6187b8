#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-or-later
#
# bq27ctl on a production fixture: calibrate and eeprom, and the older chips.
#
# kernels: 6.12 debug

# shellcheck source=tests/host/bq27ctl/checks.sh
. tests/host/bq27ctl/checks.sh
# shellcheck source=tests/selftests/lib/sim.sh
. tests/selftests/lib/sim.sh
trap 'sim_cleanup; rm -rf "$TMP"' EXIT

EEPROM='28 77 c3 76 38 09 40 1e 4c 2e'

new_fixture() { # CHIP PROGRAM-GPIOS
	[ -z "${SIM-}" ] || sim_free
	sim_new "$1" && sim_set soc 60 && sim_set program-gpios "$2" &&
		sim_set offset_delay_ms 20 && sim_start || exit
}

locked() { same "$(sim_reg ee_en)" 0 && holds "$SIM/program_level" 0; }

# 1 A for a minute takes 93.4 counts of 178.5 uAh from these 5000.
gauging() {
	psy_set gauge/nac_uah 892500 && sim_set load_ua 1000000 && sim_advance 60000 &&
		sim_set load_ua 0 && [ "$(sim_reg nac)" -ge 4900 ] && [ "$(sim_reg nac)" -le 4912 ]
}

param_set bq27x10 cache_time_ms 0
new_fixture bq27210 0
sim_set chip_offset_nv 6125 && sim_set board_offset_nv -4900 && sim_set offset_noise_nv 1000
ctl calibrate --repeat 2
check "calibrate finds the board's offset, not the chip's" ended 0 \
	-- prints '^board_offset_uv = -4.9$' -- says 'round 2 of 2' -- holds "$SIM/mirror" "$EEPROM"
sim_set offset_noise_nv 0 && sim_set board_offset_nv 12250
ctl calibrate --repeat 1 --set --json
check "an offset beyond the field gets its limit" says 'outside the range' \
	-- json '.measured_uv == 12.25 and .board_offset_uv == 7.35 and .in_range == false' \
	-- holds "$SIM/mirror" '28 77 c3 76 38 09 4c 1e 4c 2e'
sim_set load_ua 5000 && sim_event settle && sim_set clear 1
ctl calibrate
check "calibrate refuses while 5 mA flow" refused 1 'mA is flowing' -- holds "$SIM/commands" ''
psy_set gauge/command partial-reset
ctl calibrate --repeat 1 --set
check "even when AI has yet to show them" same "$(sim_reg ai)" 0 \
	-- refused 1 'of -4.[0-9]* mA is flowing'
sim_set load_ua 0 && sim_event settle && sim_set offset_delay_ms 1000
bq27ctl calibrate --repeat 1 --set >/dev/null 2>"$TMP/progress" &
until [ -s "$TMP/progress" ]; do sleep 0.1; done
ctl set board_offset_uv=0
wait
check "a second bq27ctl waits for the first" says waiting -- holds "$SIM/mirror" "$EEPROM"
ctl eeprom --yes "$PACK"
check "eeprom says what an ordinary board lacks" ended 1 -- says program-gpios

new_fixture bq27210 1
echo n >"$TMP/answer"
ctl eeprom "$PACK" <"$TMP/answer"
check "eeprom shows the difference and takes no for an answer" ended 1 \
	-- prints 'edvf_mv +3000 -> 3104' -- holds "$SIM/eeprom" "$EEPROM"
sim_set temperature_mc 45000 && sim_event settle
ctl eeprom --yes "$PACK"
check "eeprom explains a refusal in the heat" ended 1 -- says '35 degC' \
	-- holds "$SIM/eeprom" "$EEPROM"
sim_set temperature_mc 25000 && sim_event settle && sim_set eeprom_stuck 4
ctl eeprom --yes "$PACK"
check "eeprom notices a byte that did not take" ended 1 -- says 'did not take' -- locked \
	-- holds "$SIM/eeprom" "$EEPROM"
sim_set eeprom_stuck 0
echo y >"$TMP/answer"
ctl eeprom "$PACK" <"$TMP/answer"
check "eeprom programs the gauge" ended 0 -- prints verified -- holds "$SIM/eeprom" "$PACK_IMAGE" \
	-- holds "$SIM/mirror" "$PACK_IMAGE" -- locked -- gauging
sim_set clear 1
ctl eeprom "$PACK" </dev/null
check "a second run wears nothing" ended 0 -- prints already \
	-- holds "$SIM/pulses" '0 0 0 0 0 0 0 0 0 0'

new_fixture bq27210 1
bq27ctl eeprom --yes "$PACK" >/dev/null 2>&1 &
level=0
while [ "$level" = 0 ] && kill -0 $! 2>/dev/null; do
	read -r level <"$SIM/program_level"
done
kill -KILL $!
run wait $!
check "killed during a pulse, it leaves the gauge locked and gauging" same "$level" 1 \
	-- ended 137 -- locked -- gauging
ctl eeprom --yes "$PACK"
check "and can be run again" ended 0 -- holds "$SIM/eeprom" "$PACK_IMAGE"

for blank in 00 ff; do
	for command in apply 'eeprom --yes'; do
		sim_free
		sim_new bq27210 && sim_set program-gpios 1 && sim_set soc 60 &&
			sim_set eeprom "$(echo "$EEPROM" | sed "s/[0-9a-f][0-9a-f]/$blank/g")" &&
			sim_event power-loss && sim_event settle && sim_start || exit
		# shellcheck disable=SC2086 # a command and its option
		ctl $command "$PACK"
		check "$command brings an EEPROM of all $blank to life" ended 0 \
			-- holds "$SIM/mirror" "$PACK_IMAGE" -- holds "$PSY/present" 1
	done
done

for chip in bq27200 bq27000 bq26500 bq26501; do
	new_fixture $chip 1
	ctl show
	check "$chip: show" ended 0 -- prints "EEPROM  $(sim_get eeprom)" -- prints 'edvf_mv +3000'
	ctl set edvf_mv=3104
	check "$chip: set points to eeprom" refused 1 'bq27ctl eeprom'
	# shellcheck disable=SC2046 # ten words
	bq27ctl decode --chip $chip --sense-resistor 20 $(sim_get eeprom) |
		sed 's/^edvf_mv.*/edvf_mv = 3104/' >"$TMP/older.ini"
	wanted=$(sim_get eeprom | sed 's/ 77 / 84 /')
	ctl eeprom --yes "$TMP/older.ini"
	check "$chip: decode, edit, program" ended 0 -- holds "$SIM/eeprom" "$wanted" -- locked
done
ctl calibrate
check "bq26501: calibrate says that it cannot" refused 1 'neither measure nor cancel'

finish
