#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-or-later
#
# The tools and the binding still offer all that any release did, and each
# release's files still open with the same result.

# shellcheck source=tests/compat/lib.sh
. tests/compat/lib.sh

found=$(mktemp) || exit
trap 'rm -f "$found"' EXIT
tests/compat/list-tools >"$found"
still_holds tests/compat/tools.list "$found"
