#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-or-later
#
# The modprobe and udev rules that "make install" and the packages bring: they
# keep the in-tree driver off these chips, and leave it its other gauges.
#
# kernels: 6.12

# shellcheck source=tests/selftests/lib/sim.sh
. tests/selftests/lib/sim.sh

if [ ! -d /run/vm ]; then
	echo '1..0 # SKIP this replaces the rules of the system that it runs on: it is for a guest'
	exit
fi

count=0

# expect TITLE DRIVER DEVICE
expect()
{
	udevadm settle
	bound=$(readlink "/sys/bus/i2c/devices/$3/driver")
	[ "${bound##*/}" = "$2" ] || printf '# %s has the driver "%s"\nnot ' "$3" "${bound##*/}"
	echo "ok $((count += 1)) $1"
}

# check TITLE COMMAND...
check()
{
	title=$1
	shift
	"$@" || printf 'not '
	echo "ok $((count += 1)) $title"
}

unload_drivers()
{
	udevadm settle
	for module in bq27x10_i2c bq27xxx_battery_i2c; do
		[ ! -d /sys/module/$module ] || rmmod $module || exit
	done
}

plug()
{
	sim_plug || exit
	gauge=$(sim_get dev_name)
}

echo 'TAP version 13'
sim_new bq27210 || exit
rm /etc/modprobe.d/guest.conf
mount -t tmpfs none /usr/lib/udev/rules.d
mount -t tmpfs none /etc/udev/rules.d

modprobe bq27xxx_battery_i2c
plug
expect 'without the rules, the in-tree driver takes the gauge' bq27xxx-battery "$gauge"
unload_drivers

cp tools/packaging/bq27x10-first.conf /etc/modprobe.d
modprobe bq27xxx_battery_i2c
expect 'with them, loading the in-tree driver loads ours first' bq27x10 "$gauge"
unload_drivers

# As if it were built in, or came from an initramfs.
modprobe -C /dev/null bq27xxx_battery_i2c
cp tools/packaging/60-bq27x10.rules /etc/udev/rules.d
/lib/systemd/systemd-udevd --daemon 2>/dev/null
udevadm trigger --action=add --subsystem-match=i2c
expect 'at boot, udev takes the gauge from an in-tree driver that came first' bq27x10 "$gauge"
check 'its supply has the usual name' test -d /sys/class/power_supply/bq27210-0/gauge

sim_unplug
sim_set chip bq27200
plug
expect 'and so it does with a gauge that comes later' bq27x10 "$gauge"

sim_new bq27210
sim_set client 0
plug
adapter=${gauge%-*}
echo bq27541 0x55 >"/sys/bus/i2c/devices/i2c-$adapter/new_device"
expect 'another bq27xxx gauge stays with the in-tree driver' bq27xxx-battery "$gauge"

sim_new bq27000
sim_plug
check 'on HDQ, the kernel loads our driver by itself' psy_wait
check 'and neither of the two that would claim its family' \
	test -d "$PSY/gauge" -a ! -d /sys/module/w1_smem -a ! -d /sys/module/bq27xxx_battery_hdq

echo "1..$count"
