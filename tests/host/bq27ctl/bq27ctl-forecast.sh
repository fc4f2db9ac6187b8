#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-or-later
#
# What each command does about the forecast, on a stand-in supply.

# shellcheck source=tests/host/bq27ctl/supply.sh
. tests/host/bq27ctl/supply.sh

MODEL=$("$BIN/generic-model" line 1700)
FITTED=$TMP/fitted.ini
SAVED=$TMP/saved.state
# Longer than a line of inih's
LEARNED=$(seq -s ' ' 1000 1150)
{ cat "$PACK" && "$BIN/generic-model" section 1700; } >"$FITTED"

forecast_off() { # [FILE=VALUE...]
	new_gauge voltage_min_design=3000000 gauge/csoc=52 gauge/cac_uah=950000
	mkdir "$PSY/forecast"
	echo POWER_SUPPLY_CHARGE_FULL_DESIGN=1827840 >>"$PSY/uevent"
	put forecast/enable=0 forecast/source=generic forecast/cell=generic forecast/learned=none \
		forecast/cutoff_uv=3000000 forecast/discharges=0 forecast/capacity_uah=1462272 \
		forecast/resistance_uohm=200000 forecast/new_resistance_uohm=160000 "$@"
}

forecast_taught() { # [FILE=VALUE...]
	forecast_off forecast/enable=1 forecast/source=fitted forecast/cell="$MODEL" \
		forecast/learned="$LEARNED" forecast/discharges=3 "$@"
}

forecast_has() { # ENABLE CELL LEARNED
	holds "$PSY/forecast/enable" "$1" && holds "$PSY/forecast/cell" "$2" &&
		holds "$PSY/forecast/learned" "$3"
}

forecast_untouched() { untouched && forecast_has 0 generic none; }

forecast_off
on show --json
check "while it is off, show has no forecast" json '.forecast_percent == null and
	.gauge_percent == 48 and .cell_capacity_percent == null and .cac_mah == 886.074'
on apply "$PACK"
check "a profile without the section leaves it alone" ended 0 -- forecast_has 0 generic none
forecast_off
on apply --dry-run "$FITTED"
check "a dry run" prints '^forecast +off -> on$' -- prints '^forecast_model +generic -> fitted$' \
	-- forecast_untouched
on apply "$FITTED"
check "apply loads the model and turns it on" ended 0 -- gauge_has "$PACK_IMAGE" 1827840 0 \
	-- forecast_has 1 "$MODEL" none
forecast_taught coefficients/image="$PACK_IMAGE"
on apply "$FITTED"
check "the same again changes nothing" prints_only 'Nothing changed.'
put forecast/cell="$("$BIN/generic-model" line 1600)"
on apply --json "$FITTED"
check "another model does" json '.changes == [
	{key: "forecast_model", old: "fitted", new: "replaced"},
	{key: "forecast_learned", old: "some", new: "none"}]'
forecast_off
ln -sf /dev/full "$PSY/forecast/enable"
on apply "$FITTED"
check "a forecast that cannot be turned on takes the rest back" refused 1 'are as they were' \
	-- untouched -- holds "$PSY/forecast/cell" generic
new_gauge gauge/flags=0x10
on apply "$FITTED"
check "a gauge with no forecast refuses the whole profile" refused 1 'has none' -- untouched
on set capacity_mah=1700
check "set does not edit a model" refused 2 'only whole'
ctl encode --json "$FITTED"
check "encode shows the model" json ".image == \"$PACK_IMAGE\" and .forecast.capacity_mah == 1700"

forecast_taught
on show
check "show gives both percentages and the cell's health" \
	prints '^  forecast 48 %, gauge 52 %; fitted model, learned from 3 discharges$' \
	-- prints '^  cell 1462.3 mAh, 80 % of design; resistance 200 mOhm, 125 % of new$' \
	-- prints '^  gauge +950 mAh' -- test "$(wc -l <"$TMP/out")" -le 24
on show --json
check "and in JSON" json '.forecast_percent == 48 and .gauge_percent == 52 and
	.cell_capacity_percent == 80 and .cell_resistance_percent == 125 and .learned_discharges == 3'
on log --count 1
check "log adds its columns at the end, and CAC stays the gauge's" \
	prints ',cycle_count,flags,gauge_percent,forecast_percent,forecast_mah$' \
	-- prints '^0,3792,-354.144,-0.5,Discharging,48,913.92,950,1827.84,1800,3560,9000,0,16,52,48,886.074$'

forecast_taught coefficients/image="$PACK_IMAGE" gauge/lmd_uah=1713600 gauge/cyct=137 \
	forecast/cutoff_uv=3300000
on save "$SAVED"
check "save writes format 2" ended 0 -- grep -qx 'format = 2' "$SAVED"
put forecast/enable=0
on save -
check "and format 1 while the forecast is off" cmp -s "$TMP/out" "$STATE"

forecast_off
on restore --dry-run "$SAVED"
check "a dry run of restore" prints '^forecast_cutoff_mv +EDVF -> 3300$' -- forecast_untouched
on restore --if-reset "$SAVED"
check "restore gives all of it back" ended 0 -- gauge_has "$PACK_IMAGE" 1713600 137 \
	-- forecast_has 1 "$MODEL" "$LEARNED" -- holds "$PSY/forecast/cutoff_uv" 3300000
forecast_taught forecast/learned='1 2 3'
on restore --if-reset "$SAVED"
check "--if-reset keeps what the driver still knows" says 'kept what its forecast' \
	-- forecast_has 1 "$MODEL" '1 2 3' -- gauge_has "$PACK_IMAGE" 1713600 137
on restore "$STATE"
check "format 1 leaves the forecast alone" ended 0 -- forecast_has 1 "$MODEL" '1 2 3'
new_gauge gauge/flags=0x10
on restore "$SAVED"
check "a gauge with no forecast refuses the state" refused 1 'has none' -- untouched
on restore --force "$SAVED"
check "unless forced" says 'left out' -- gauge_has "$PACK_IMAGE" 1713600 137

forecast_off coefficients/eeprom='28 77 c3 76 38 09 40 1e 4c 2f'
on restore "$SAVED"
check "another pack" refused 1 'another pack' -- forecast_untouched
forecast_off
while IFS='|' read -r script message; do
	sed "$script" "$SAVED" >"$TMP/bad.state"
	on restore "$TMP/bad.state"
	check "a bad state: $script" refused 1 "$message" -- forecast_untouched
done <<'END'
s/^format = 2/format = 3/|version 3 needs a newer
s/^format = 2/format = 1/|forecast_cell: unknown key
s/^forecast_cell = 1/forecast_cell = 99/|:8: forecast_cell: .*format
/^forecast_cell/s/ [^ ]*$//|:8: forecast_cell: .*cut short
s/^\(forecast_learned =\).*/\1/|:10: forecast_learned: .*damaged
s/^\(forecast_learned =\)\(.*\)/\1\2\2/|:10: forecast_learned: .*damaged
s/^\(forecast_learned =\)\(.*\)/\1\2\2\2/|:10: the line is too long
/^forecast_learned/d|forecast_learned is missing
END
size=$(wc -c <"$SAVED")
accepted=
for length in $(seq 0 97 "$size") $((size - 2)); do
	[ "$length" -lt $((size - 1)) ] || continue
	head -c "$length" "$SAVED" >"$TMP/cut.state"
	on restore "$TMP/cut.state"
	[ "$status" = 1 ] || accepted="$accepted $length"
done
check "a file that is cut anywhere is refused" same "$accepted" '' -- forecast_untouched
on restore "$FITTED"
check "a profile with a model is still no state" refused 1 "use 'bq27ctl apply'"

OLD_EEPROM='2d 77 96 1c 38 09 40 10 00 00'
old_gauge() { # FUNCTION
	"$1" model_name=bq27200 coefficients/eeprom="$OLD_EEPROM" coefficients/image="$OLD_EEPROM"
}

{ "$BQ27CTL" decode --chip bq27200 --sense-resistor 20 2877a33838094051427c 2>/dev/null &&
	"$BIN/generic-model" section 1700; } >"$TMP/old.ini"
old_gauge forecast_off
on apply "$TMP/old.ini"
check "a bq27200 takes the model alone, and says so" says 'uses only \[forecast\]' \
	-- gauge_has "$OLD_EEPROM" 1827840 0 -- forecast_has 1 "$MODEL" none
ctl apply --dry-run "$TMP/old.ini"
check "a dry run with no gauge agrees" ended 0 -- says 'uses only \[forecast\]'
old_gauge forecast_taught
put gauge/cyct=9
on save "$SAVED"
old_gauge forecast_off
on restore "$SAVED"
check "its forecast is saved and restored, and its registers are not written" ended 0 \
	-- forecast_has 1 "$MODEL" "$LEARNED" -- gauge_has "$OLD_EEPROM" 1827840 0

finish
