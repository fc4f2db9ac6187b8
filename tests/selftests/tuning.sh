#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
#
# The target's commands of Documentation/tuning.rst. A host test runs the workstation's.
#
# kernels: 6.12

# shellcheck source=tests/host/bq27fit/checks.sh
. tests/host/bq27fit/checks.sh
# shellcheck source=tests/host/bq27fit/manual.sh
. tests/host/bq27fit/manual.sh
# shellcheck source=tests/selftests/lib/sim.sh
. tests/selftests/lib/sim.sh
trap 'sim_cleanup; rm -rf "$TMP"' EXIT

# Only what leads to the profile, and without pictures
follow_page Documentation/tuning.rst '$' '/example-logs\|--edvf\|--output/!d; s/--plot [^ ]*//'

sim_new bq27210
# CI: the gauge has learned no capacity yet.
sim_set registers flags=0x50
sim_start || exit
follow_page Documentation/tuning.rst '#'

finish
