#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
#
# The manual's commands print what it shows, and its tables are what is measured.

# shellcheck source=tests/host/bq27fit/checks.sh
. tests/host/bq27fit/checks.sh
# shellcheck source=tests/host/bq27fit/manual.sh
. tests/host/bq27fit/manual.sh

# The other tests run the same code under the sanitizers, at several times the cost.
BQ27FIT=${BUILD:-build}/bq27fit
follow_page Documentation/tuning.rst '$'
follow_page Documentation/replay.rst '$'

need_shared
follow_page Documentation/cedv.rst '$'

run "$HERE/tables" "$BQ27FIT" "$HG2"
check "the tables of fit-accuracy.rst" ended 0 -- same "$(grep -c . "$TMP/out")" 36 -- \
	same "$(grep -vxFf Documentation/fit-accuracy.rst "$TMP/out")" ''

finish
