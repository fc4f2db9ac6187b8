#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-or-later
#
# Runs the KUnit suites, and gives each of their cases as one result.
#
# kernels: debug
# vm: --bare

echo 'TAP version 13'
modprobe bq27x10_kunit || exit

awk '
	FNR == 1 { suite = FILENAME; sub(/\/results$/, "", suite); sub(/.*\//, "", suite) }
	/^ +ok / { print "ok " ++count " " suite "." $3; next }
	/^ +not ok / { print "not ok " ++count " " suite "." $4; failed = 1; next }
	{ print "# " $0 }
	END { print "1.." count + 0; exit failed }
' /sys/kernel/debug/kunit/bq27x10-*/results
