#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
#
# The driver's folder, copied into the source of Linux 6.12, in a tiny kernel.
#
# start: early

# shellcheck source=tests/packaging/lib/common.sh
. "$(dirname "$0")/lib/common.sh"

source=$("$VM/setup" source)
linux=$tmp/linux
supply=drivers/power/supply

# The cached source stays as it is: all but one folder is a link to it.
add_the_driver()
{
	local dir

	mkdir "$linux"
	ln -s "$source"/* "$linux"
	for dir in drivers drivers/power; do
		rm "$linux/$dir"
		mkdir "$linux/$dir"
		ln -s "$source/$dir"/* "$linux/$dir"
	done
	rm "$linux/Makefile" "$linux/$supply"
	cp "$source/Makefile" "$linux"
	cp -r "$source/$supply" "$linux/$supply"
	cp -r "$TOP/$supply/bq27x10" "$linux/$supply"
	sed -i "/^endif # POWER_SUPPLY/i source \"$supply/bq27x10/Kconfig\"" "$linux/$supply/Kconfig"
	# shellcheck disable=SC2016
	echo 'obj-$(CONFIG_BATTERY_BQ27X10) += bq27x10/' >>"$linux/$supply/Makefile"
}

kernel_make()
{
	make -s -j"$JOBS" -C "$linux" O="$tmp/out" "$@"
}

# build y|m
build()
{
	"$source/scripts/config" --file "$tmp/out/.config" -e MODULES -e POWER_SUPPLY -e I2C -e W1 \
		--set-val BATTERY_BQ27X10 "$1" --set-val BATTERY_BQ27X10_I2C "$1" \
		--set-val BATTERY_BQ27X10_HDQ "$1"
	kernel_make olddefconfig
	kernel_make vmlinux modules 2>&1 | tee "$tmp/messages"
	fails grep bq27x10 "$tmp/messages"
}

built_in()
{
	kernel_make tinyconfig
	build y
	nm "$tmp/out/vmlinux" >"$tmp/symbols"
	grep ' bq27x10_i2c_' "$tmp/symbols"
	grep ' bq27x10_hdq_' "$tmp/symbols"
}

as_modules()
{
	build m
	has_our_modules "$tmp/out"
	nm "$tmp/out/vmlinux" >"$tmp/symbols"
	fails grep bq27x10 "$tmp/symbols"
}

add_the_driver
check 'it builds into the kernel, without GPIOs, sysfs, debugfs, tracing or suspend' built_in
check 'it builds as modules' as_modules
finish
