#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
#
# tools/lint/layers, on copies of the driver that each have one more line.

tmp=$(mktemp -d)
trap 'rm -rf "$tmp"' EXIT
count=0

# expect FILE LINE COMPLAINT: an empty complaint means that the copy passes.
expect()
{
	local copy=$tmp/$((++count)) said result='not ok'

	cp -r drivers/power/supply/bq27x10 "$copy"
	mkdir -p "$(dirname "$copy/$1")"
	printf '%b\n' "$2" >>"$copy/$1"
	if said=$(tools/lint/layers "$copy" 2>&1); then
		[ -n "$3" ] || result=ok
	elif [[ -n $3 && $said = "$1:"*"$3"* ]]; then
		result=ok
	fi
	echo "$result $count $1: ${3:-passes}"
	[ "$result" = ok ] || echo "# $said"
}

echo 'TAP version 13'
expect user/new.c '#include "../pure/regs.h"' ''
expect watch/status.c '#include "../write/write.h"' 'upwards from watch to write'
expect user/gpio.c '#include "../core.h"' 'upwards from user to top'
expect pure/new/new.c '#include "../../state.h"' 'upwards from pure to shared'
expect new/new.c '#include "../state.h"' 'outside the layers'
expect watch/status.c '\tbq->view.regs.val[0] |= 1;' 'only watch/monitor.c may write view'
expect user/gpio.c '\tstruct bq27x10_pack *pack = &bq->pack;' 'only watch/pack.c may write pack'
echo "1..$count"
