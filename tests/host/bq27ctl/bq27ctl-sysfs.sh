#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-or-later
#
# Each command of bq27ctl, on a stand-in supply.

# shellcheck source=tests/host/bq27ctl/supply.sh
. tests/host/bq27ctl/supply.sh

new_gauge coefficients/image='28 84 c3 76 38 09 40 1e 4c 2e'
on show
check "show marks what differs from the EEPROM" prints '\* edvf_mv +3104' \
	-- never prints '\* edv1_mv' -- prints '3792 mV, -354.1 mA, -0.5 degC, flags CI$' \
	-- prints 'gauge +886.1 mAh +1800 mAh +3560 mV +2 h 30 min'
check "show fits a screen" test "$(wc -l <"$TMP/out")" -lt 24 -- test "$(wc -L <"$TMP/out")" -lt 80
on show --json
check "show --json" json '.current_ma == -354.144 and .model_tte_s == null and
	.verdict == "agree" and .changes_from_eeprom == [{key: "edvf_mv", old: 3000, new: 3104}]'
new_gauge coefficients/eeprom='28 77 c3 76 38 09 43 1e 12 34' \
	coefficients/image='28 77 c3 76 38 09 43 1e 6c 46'
on show
check "show does not take fixed compensation for tuning" prints 'rate_gain_percent +5.078' \
	-- never prints '\*'
new_gauge gauge/tte_s=3932100
on show --json
check "65535 minutes are no time" json '.tte_s == null'
BLANK='ff ff ff ff ff ff ff ff ff ff'
new_gauge coefficients/eeprom="$BLANK" coefficients/image="$BLANK" gauge/lmd_uah=11652480
on show
check "show warns of a blank EEPROM" ended 0 -- says 'warning: .*blank'
on set edvf_mv=3000
check "set cannot mend it, and says what can" refused 1 'see apply' -- never says warning
on apply "$PACK"
check "apply gives it the design capacity" gauge_has "$PACK_IMAGE" 1919232 0
new_gauge present=0
rm "$PSY/coefficients/eeprom"
on show
check "an absent gauge" refused 1 'does not answer'
new_gauge coefficients/image=junk
on show
check "a file that makes no sense" refused 1 'cannot read coefficients/image'

new_gauge
on set EDVF_MV=3104 compensation.rate_gain_percent=6,25
check "set changes only its keys" gauge_has '28 84 c3 76 38 09 40 1e 84 2e' 1827840 0 \
	-- prints '^edvf_mv +3000 -> 3104$' -- same "$(wc -l <"$TMP/out")" 2
new_gauge
while IFS='|' read -r setting message; do
	on set gain_age_factor=2 "$setting"
	check "set refuses $setting, and all with it" refused 1 "$message" -- untouched
done <<'END'
edvf_mv=9000|2048 to 4088 mV
dcomp_byte=0x12|EEPROM only
max_load_ma=100|bq27210 has no such setting
chip=bq27200|cannot be set
sense_resistor_mohm=10|is 20 on this board
END
on set --dry-run --json full_capacity_mah=1713.6 edvf_mv=3104
check "a dry run" untouched -- json '[.changes[].key] == ["edvf_mv", "full_capacity_mah", "nac_mah"]'

edit_pack '/^\[battery/a full_capacity_mah = 1999.2'
on apply "$TMP/edited.ini"
check "apply gives a new gauge its full capacity, and keeps it half full" \
	gauge_has "$PACK_IMAGE" 1999200 0 -- holds "$PSY/gauge/nac_uah" 999600
new_gauge gauge/flags=0x00
on apply "$TMP/edited.ini"
check "apply leaves a learned capacity" gauge_has "$PACK_IMAGE" 1827840 0 -- says 'has learned'
new_gauge gauge/lmd_uah=1713600 gauge/cyct=50 gauge/cycl=40
on apply "$TMP/edited.ini"
check "apply leaves a capacity learned long ago" gauge_has "$PACK_IMAGE" 1713600 50
new_gauge gauge/cyct=50 gauge/cycl=50
on apply "$TMP/edited.ini"
check "apply knows an old gauge that never learned" gauge_has "$PACK_IMAGE" 1999200 50
new_gauge model_name=bq27010
on apply "$PACK"
check "apply refuses another chip's profile" refused 1 'for a bq27210.* is a bq27010' -- untouched
new_gauge gauge/sense_resistor_uohm=20500
on apply "$PACK"
check "apply refuses another resistor's" refused 1 'of 20 mOhm.* has 20.5 mOhm' -- untouched

new_gauge
on restore "$STATE"
check "a state of format 1 is restored" ended 0 -- gauge_has "$PACK_IMAGE" 1713600 137
echo old >"$TMP/real.state"
chmod 640 "$TMP/real.state"
ln -s real.state "$TMP/link.state"
on save --json "$TMP/link.state"
check "save follows a link, and keeps the mode" json '.lmd_mah == 1713.6' \
	-- cmp -s "$TMP/real.state" "$STATE" -- same "$(stat -c %a "$TMP/real.state")" 640
put gauge/cyct=138
run sh -c 'trap "" XFSZ; (ulimit -f 0; "$@"; echo "status $?") 2>&1 | cat' - \
	"$BQ27CTL" --supply "$PSY" save "$TMP/real.state"
check "a save that cannot be written leaves the old file, and no other" prints 'status 1' \
	-- prints 'cannot write' -- cmp -s "$TMP/real.state" "$STATE" \
	-- same "$(echo "$TMP"/real.state*)" "$TMP/real.state"
new_gauge gauge/flags=0x00 gauge/cyct=140
on restore --if-reset "$STATE"
check "--if-reset keeps newer learning" gauge_has "$PACK_IMAGE" 1827840 140
new_gauge
on restore --if-reset "$STATE"
check "--if-reset restores a reset gauge" gauge_has "$PACK_IMAGE" 1713600 137
new_gauge coefficients/eeprom='28 77 c3 76 38 09 40 1e 4c 2f'
on restore "$STATE"
check "restore refuses another pack" refused 1 'another pack.*--force' -- untouched
on restore --force "$STATE"
check "unless forced" gauge_has "$PACK_IMAGE" 1713600 137
new_gauge gauge/sense_resistor_uohm=10000
on restore --force "$STATE"
check "no force bridges two sense resistors" refused 1 'sense resistor' -- untouched

new_gauge
sed 's/$/\r/; y/abcdef/ABCDEF/' "$STATE" | iconv -t UTF-16 >"$TMP/other.state"
on restore "$TMP/other.state"
check "a state that passed through Windows" gauge_has "$PACK_IMAGE" 1713600 137
new_gauge
while IFS='|' read -r script message; do
	sed "$script" "$STATE" >"$TMP/bad.state"
	on restore "$TMP/bad.state"
	check "a bad state: $script" refused 1 "$message" -- untouched
done <<'END'
s/^format = 1/format = 3\nnovelty = 1/|:3: format: version 3 needs a newer
s/^lmd_uah.*/lmd_uah = 0/|:6: lmd_uah: .* from 179 to 11697998
s/^cycle_count.*/cycle_count = 65536/|:7: cycle_count: .* 0 to 65535
s/^cycle_count/cycles_count/|did you mean 'cycle_count'
s/^image = 2a/image = 00/|:9: image: ILMD is 0
$s/.$//|:9: image: .*damaged
$d|image is missing
d|empty
END
on restore "$PACK"
check "a profile for a state" refused 1 "use 'bq27ctl apply'"
on apply "$STATE"
check "a state for a profile" refused 1 'unknown section \[state\]'

put current_now=0
on calibrate --json --repeat 2 --set
check "calibrate subtracts one offset from the other" json '.measured_uv == 0 and .rounds == 2' \
	-- says 'round 2 of 2: total 2.45 uV'
put current_now=2000 gauge/command=
on calibrate
check "calibrate refuses 2 mA before any command" refused 1 '2 mA is flowing' \
	-- holds "$PSY/gauge/command" ''
on command measure-chip-offset
check "command prints a measured offset" prints_only '2.45 uV'
on command ship
check "command refuses what the chip lacks" refused 1 'no command ship'

on eeprom "$PACK" </dev/null
check "eeprom does nothing unanswered" ended 1 -- says '--yes' -- prints 'edvf_mv +3000 -> 3104' \
	-- holds "$PSY/coefficients/eeprom" "$EEPROM"
on eeprom --json --yes "$PACK"
check "eeprom --json --yes" json .programmed -- holds "$PSY/coefficients/eeprom" "$PACK_IMAGE"

on log --count 3 --interval 0.01
check "log" same "$(wc -l <"$TMP/out")" 4 -- prints '^time_s,voltage_mv,current_ma,temperature_c,' \
	-- prints '^0,3792,-354.144,-0.5,Discharging,48,913.92,886.074,1827.84,1800,3560,9000,0,16$'
put gauge/flags=0x13
on log --json --until-empty
check "log --json ends at EDVF" same "$(wc -l <"$TMP/out")" 1 -- json '.flags == 19'
: >"$TMP/log.csv"
"$BQ27CTL" --supply "$PSY" log --interval 1000 >"$TMP/log.csv" &
tries=200
while [ "$(wc -l <"$TMP/log.csv")" -lt 2 ] && [ $((tries -= 1)) -gt 0 ]; do sleep 0.05; done
kill $!
run wait $!
check "log flushes each line, and ends well on a signal" test "$tries" -gt 0 -- ended 0

finish
