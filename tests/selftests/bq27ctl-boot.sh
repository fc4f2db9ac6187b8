#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-or-later
#
# The udev rule and the units, under the real udevd and systemd. That systemd
# has a PID namespace of its own, and sees no units but ours.
#
# kernels: 6.12

# shellcheck source=tests/host/bq27ctl/checks.sh
. tests/host/bq27ctl/checks.sh
# shellcheck source=tests/selftests/lib/sim.sh
. tests/selftests/lib/sim.sh

if [ -e /run/systemd/system ] || [ -e /run/udev/control ]; then
	echo '1..0 # SKIP systemd or udevd is running already: this test is for a guest'
	exit
fi

module_load bq27x10_sim || exit

UNITS=$TMP/units
STATE=/var/lib/bq27x10/bq27210-0.state
STATE_UNIT=bq27ctl-state@bq27210-0.service
APPLY_UNIT=bq27ctl@bq27210-0.service
OWN_IMAGE='2a 90 b9 35 28 8c 44 5b 5b 35'
daemons=
trap 'kill -KILL $daemons; sim_cleanup; rm -rf "$TMP"' EXIT

soon() { # CONDITION...
	tries=300
	until "$@" >/dev/null 2>&1; do
		[ $((tries -= 1)) -gt 0 ] || { "$@"; return; }
		sleep 0.2
	done
}

systemctl() {
	nsenter --pid="/proc/$namespace/ns/pid_for_children" --mount="/proc/$namespace/ns/mnt" \
		systemctl "$@"
}

has_learning() { same "$(sim_reg lmd) $(sim_reg cyct)" '9600 137'; }

# As a boot with a flat backup capacitor
boot_flat() {
	sim_unplug && udevadm settle && sim_event power-loss && sim_start || exit
}

make -s BUILD="$TMP" BINDIR="$(dirname "$(command -v bq27ctl)")" SYSCONFDIR="$TMP/etc" \
	"$UNITS/bq27ctl@.service" "$UNITS/bq27ctl-state@.service" || exit
for target in default sysinit basic; do
	printf '[Unit]\nDefaultDependencies=no\nAllowIsolate=yes\n' >"$UNITS/$target.target"
done
mkdir -p "$TMP/etc/bq27x10" /run/udev/rules.d
cp "$PACK" "$TMP/etc/bq27x10/profile.ini"
cp tools/bq27ctl/data/90-bq27ctl.rules /run/udev/rules.d

/lib/systemd/systemd-udevd 2>/dev/null &
daemons=$!
container=test SYSTEMD_UNIT_PATH=$UNITS:/run/systemd/system SYSTEMD_GENERATOR_PATH=$TMP/none \
	unshare --pid --kill-child --mount-proc /lib/systemd/systemd --system \
	--log-target=kmsg --show-status=no >/dev/null 2>&1 &
namespace=$!
daemons="$daemons $namespace"
soon test -e /run/udev/control && soon systemctl is-active default.target || exit

run true
param_set bq27x10 cache_time_ms 0
sim_new bq27210 && sim_set soc 60 && sim_start || exit
check "a gauge that appears gets the profile" soon holds "$SIM/mirror" "$PACK_IMAGE"

sim_set registers lmd=9600 cyct=137 nac=5760
run systemctl enable --runtime --now $STATE_UNIT
check "the state's unit starts without a state" ended 0
run systemctl stop $STATE_UNIT
check "and saves one as it stops" cmp -s $STATE "$DATA/format-1.state"

sed 's/^edvf_mv.*/edvf_mv = 3200/' "$PACK" >"$TMP/etc/bq27x10/bq27210-0.ini"
boot_flat
check "the supply's own profile has the last word" soon holds "$SIM/mirror" "$OWN_IMAGE"
check "and the learning is back, to be saved again" has_learning \
	-- soon systemctl is-active $STATE_UNIT

# The driver cannot know that this is the same pack.
sim_event remove && soon holds "$PSY/present" 0 && udevadm settle &&
	sim_event power-loss && sim_event insert && soon holds "$PSY/present" 1 || exit
check "so it is after the pack was out and lost its RAM" soon has_learning

systemctl stop $STATE_UNIT
cp $STATE "$TMP/before.state"
sim_set eeprom 28 77 c3 76 38 09 40 1e 4c 2f
boot_flat
check "another pack gets the profile, and not the state" soon systemctl is-failed $APPLY_UNIT \
	-- holds "$SIM/mirror" "$OWN_IMAGE" -- same "$(sim_reg cyct)" 0
systemctl stop $STATE_UNIT
check "and does not overwrite it" cmp -s $STATE "$TMP/before.state"

# No coefficients or counts go back into a bq27200, but its forecast does.
rm "$TMP"/etc/bq27x10/*.ini
sim_free
sim_new bq27200 && sim_set soc 60 && sim_start || exit
"$BUILD/generic-model" line 1700 >"$TMP/model"
cat "$TMP/model" >"$PSY/forecast/cell" && psy_set forecast/enable 1 || exit
systemctl start "bq27ctl-state@$PSY_NAME" && systemctl stop "bq27ctl-state@$PSY_NAME"
boot_flat
check "a bq27200 gets its forecast back" soon holds "$PSY/forecast/enable" 1 \
	-- holds "$PSY/forecast/cell" "$(cat "$TMP/model")"

finish
