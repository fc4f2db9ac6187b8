#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-or-later
#
# What the forecast has learned outlasts the driver, and a state that is refused
# changes nothing. The product is also its own tester: its log gives a model.
#
# kernels: 6.12
# vm: --bare --tool bq27ctl --tool bq27fit
# vm: --copy tests/selftests/lib/sim.sh --copy tests/host/bq27ctl/checks.sh
# vm: --copy tests/compat/releases/0.1.0/saved.state

# shellcheck source=tests/host/bq27ctl/checks.sh
. /bin/checks.sh
# shellcheck source=tests/selftests/lib/sim.sh
. /bin/sim.sh

EEPROM='28 77 c3 76 38 09 40 1e 4c 2e'
OTHER_EEPROM='28 77 c3 76 38 09 40 1e 4c 2f'
FORMAT_1=/bin/saved.state
SAVED=$TMP/learned.state
EDITED=$TMP/edited.state
FITTED=$TMP/fitted.ini

within() { # FOUND EXPECTED TOLERANCE
	[ $(($1 - $2)) -le "$3" ] && [ $(($2 - $1)) -le "$3" ] || ! echo "# $1 is not $2 +- $3"
}

knowledge() {
	(cd "$PSY/forecast" && grep . enable source cell learned cutoff_uv capacity_uah \
		resistance_uohm discharges)
}

everything() {
	knowledge
	sim_get mirror
	sim_reg lmd
	sim_reg cyct
}

unchanged() { same "$(everything)" "$before"; }

reload() {
	rmmod bq27x10_i2c && rmmod bq27x10 && module_load bq27x10_i2c && psy_wait || exit
}

charge() { # SECONDS
	sim_set load_ua 0
	sim_set charger_online 1
	sleep "$1"
	sim_set charger_online 0
}

# The cell has 1300 mAh, and the gauge was made for 1850.
param_set bq27x10 forecast 1
sim_new bq27210
sim_set cell_capacity_mah 1300
sim_set eeprom "$EEPROM"
sim_set soc 100
sim_set speed 1
sim_start || exit
ctl set rate_gain_percent=6.25
psy_set forecast/cutoff_uv 3050000

full_uah=$(sim_get cell_charge_uah)
sleep 60 && sim_set load_ua 650000 &
bq27ctl log --until-empty >"$TMP/own.csv"
delivered_uah=$((full_uah - $(sim_get cell_charge_uah)))
charge 2700
sleep 3600

ctl show
check "show gives the health of a cell that has 70 to 75 % of the design" \
	prints '^  forecast [0-9]+ %, gauge [0-9]+ %; generic model, learned from 1 discharge$' \
	-- prints '^  cell 1[23][0-9.]+ mAh, 7[0-5] % of design; resistance [0-9.]+ mOhm, [0-9]+ % of new$'
ctl log --count 1
check "log gives both percentages" \
	prints ",$(psy_get gauge/csoc),$(psy_get capacity),[0-9.]+\$"

ctl save "$SAVED"
check "save" ended 0
taught=$(everything) percent=$(psy_get capacity) charge_full=$(psy_get charge_full)

reload
psy_set forecast/enable 1
check "a new driver has learned nothing, and expects too much" holds "$PSY/forecast/learned" none \
	-- test "$(psy_get charge_full)" -gt $((charge_full * 12 / 10))

reload
ctl restore --if-reset "$SAVED"
echo "# saved: $percent % of $charge_full uAh; now $(psy_get capacity) % of $(psy_get charge_full)"
check "restore gives the same forecast" ended 0 -- same "$(everything)" "$taught" \
	-- within "$(psy_get capacity)" "$percent" 1 \
	-- within "$(psy_get charge_full)" "$charge_full" $((charge_full / 50))

# From here on a restore that went ahead would show in the coefficients too.
ctl set rate_gain_percent=3.125
before=$(everything)
head -c $(($(wc -c <"$SAVED") - 80)) "$SAVED" >"$EDITED"
ctl restore "$EDITED"
check "a cut file is refused" refused 1 'cut short' -- unchanged
while IFS='|' read -r name script message; do
	sed "$script" "$SAVED" >"$EDITED"
	ctl restore "$EDITED"
	check "$name is refused" refused 1 "$message" -- unchanged
done <<'END'
a later format|s/^format = 2/format = 3/|needs a newer bq27ctl
a later format of the learning|s/^forecast_learned = [0-9]*/forecast_learned = 99/|driver refuses
learning that is damaged|/^forecast_learned/s/ [^ ]*$/ 12345/|driver refuses
a cutoff above a full cell|s/^forecast_cutoff_uv.*/forecast_cutoff_uv = 4500000/|4500 mV is not between
END

known=$(knowledge)
ctl restore "$FORMAT_1"
check "format 1 restores, and leaves the forecast what it has learned" ended 0 \
	-- holds "$SIM/mirror" "$(sed -n 's/^image = //p' "$FORMAT_1")" \
	-- same "$(knowledge | grep -E '^(enable|learned)')" "$(echo "$known" | grep -E '^(enable|learned)')"
ctl restore "$SAVED"

run bq27fit fit --forecast --chip bq27210 --sense-resistor 20 --edvf 3000 --output "$FITTED" \
	"$TMP/own.csv"
check "bq27fit fits a model to the product's own log" ended 0 -- grep -qx '\[forecast\]' "$FITTED"

# The gauge has learned no capacity, so LMD is the last thing that apply writes.
ctl command full-reset
sleep 30
before=$(everything)
psy_get gauge/lmd_uah >"$TMP/lmd"
lmd=$(readlink -f "$PSY/gauge/lmd_uah")
mount --bind "$TMP/lmd" "$lmd" && mount -o remount,bind,ro "$lmd" || exit
ctl apply "$FITTED"
umount "$lmd"
check "an apply that fails at its last step is taken back" refused 1 'cannot write gauge/lmd_uah' \
	-- unchanged -- holds "$PSY/forecast/discharges" 1

psy_set forecast/enable 0
ctl apply "$FITTED"
check "apply loads it and turns the forecast on" ended 0 -- holds "$PSY/forecast/enable" 1 \
	-- holds "$PSY/forecast/source" fitted -- prints '^forecast_learned +some -> none$'
charge 10800
full_uah=$(sim_get cell_charge_uah)
sim_set load_ua 650000
sleep 3600
left=$((100 - (full_uah - $(sim_get cell_charge_uah)) / (delivered_uah / 100)))
echo "# halfway through the next discharge: $left % are left, and it says $(psy_get capacity)"
check "and that model forecasts the next discharge" within "$(psy_get capacity)" "$left" 3

sim_event swap 90 "$OTHER_EEPROM"
sleep 30
reload
before=$(everything)
ctl restore "$SAVED"
check "another pack is refused" refused 1 'saved from another pack' -- unchanged
sed "s/^eeprom.*/eeprom = $OTHER_EEPROM/" "$SAVED" >"$EDITED"
ctl restore "$EDITED"
check "by the driver too" refused 1 'driver refuses' -- unchanged
ctl restore --force "$SAVED"
check "--force gives it all but the learning" ended 0 -- says 'warning: .*driver refuses' \
	-- holds "$PSY/forecast/enable" 1 -- holds "$PSY/forecast/learned" none

finish
