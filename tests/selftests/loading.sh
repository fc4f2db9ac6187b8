#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-or-later
#
# Loading the modules as a product does: with the real kmod and udev, the
# installed rules and no blacklist of ours, and by the manual's own lines.
#
# kernels: 6.12

# shellcheck source=tests/selftests/lib/sim.sh
. tests/selftests/lib/sim.sh

if [ ! -d /run/vm ]; then
	echo '1..0 # SKIP this replaces the rules of the system that it runs on: it is for a guest'
	exit
fi

count=0

# check TITLE COMMAND...
check()
{
	title=$1
	shift
	"$@" || printf 'not '
	echo "ok $((count += 1)) $title"
}

# Runs the shell block of a page that has this word in it, through an optional sed script.
follow() # PAGE WORD [SCRIPT]
{
	awk -v word="$2" '/^[^ ]/ { if (block ~ word) exit; block = ""; on = /code-block:: sh/; next }
		on { block = block $0 "\n" }
		END { if (block ~ word) printf "%s", block; else print "false" }' \
		"Documentation/$1" | sed "${3:-}" >/run/steps
	timeout 60 sh -e /run/steps >/run/said
}

# The in-tree driver may have the gauge first, until udev has handed it over.
is() # FILE VALUE
{
	udevadm settle
	psy_wait && [ -d "$PSY/gauge" ] && [ "$(psy_get "$1")" = "$2" ]
}

start_afresh() # CHIP
{
	sim_cleanup
	udevadm settle
	for module in bq27x10_hdq bq27x10_i2c bq27x10; do
		[ ! -d /sys/module/$module ] || rmmod $module || exit
	done
	rm -f /etc/modprobe.d/bq27x10.conf /etc/modprobe.d/bq27x10-first-chip.conf
	udevadm control --reload
	sim_new "$1" || exit
	sim_set node 0
	sim_set soc 60
}

# As with a built-in master, which finds its slave before there is a root to load from.
plug_early()
{
	echo /bin/false >/proc/sys/kernel/modprobe
	sim_plug
	echo /sbin/modprobe >/proc/sys/kernel/modprobe
}

echo 'TAP version 13'
rm /etc/modprobe.d/guest.conf
mount -t tmpfs none /run/udev-rules -o X-mount.mkdir
cp /usr/lib/udev/rules.d/80-drivers.rules tools/packaging/60-bq27x10.rules /run/udev-rules
mount --bind /run/udev-rules /usr/lib/udev/rules.d
mount -t tmpfs none /etc/udev/rules.d
cp tools/packaging/bq27x10-first.conf /etc/modprobe.d
/lib/systemd/systemd-udevd --daemon 2>/dev/null

start_afresh bq27210
sim_plug
check 'udev loads the driver for a gauge on I2C' is capacity 60
check "the first chip's steps run after that" follow first-chip.rst recover=0
check 'and show that they took' grep -qx N /run/said
sim_event power-loss
sim_set clear 1
sim_unplug
sim_plug
check 'a reset gauge then shows its own figures' is capacity 0
sim_unplug
check 'and gets no write' test "$(sim_get writes)" = 0

start_afresh bq27210
modprobe bq27x10
sim_set client 0
sim_plug
adapter=$(sim_get dev_name)
check 'the steps for I2C run with the core loaded' \
	follow wiring.rst new_device "s/i2c-1/i2c-${adapter%-*}/"
check 'and set the sense resistor' is gauge/sense_resistor_uohm 10000

start_afresh bq27010
sim_set w1_family 0x7f
echo 'options bq27x10_hdq family=0x7f' >/etc/modprobe.d/bq27x10.conf
sim_plug
check 'the driver loads by itself for the spare family' is capacity 60

start_afresh bq27010
plug_early
udevadm trigger --action=add --subsystem-match=w1
check 'udev loads it for a slave that was found early' is capacity 60

start_afresh bq27010
plug_early
check 'modprobe returns when the slave is there already' timeout 60 modprobe bq27x10_hdq
check 'and the gauge appears' is model_name bq27000
check 'the steps for HDQ run after that' follow wiring.rst chip=bq27010
check 'and name the chip' is model_name bq27010
check "the first chip's steps run on HDQ" \
	follow first-chip.rst recover=0 's/bus=bq27x10_i2c/bus=bq27x10_hdq/'
check 'and show that they took' grep -qx N /run/said

# The w1 core asks for our module while it holds the lock that registering takes.
start_afresh bq27000
modprobe w1_smem
plug_early
rmmod w1_smem &
check 'unloading w1_smem hands the gauge over' is capacity 60

echo "1..$count"
