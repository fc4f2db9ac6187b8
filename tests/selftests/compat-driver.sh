#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-or-later
#
# The driver still offers all that any release did.
#
# kernels: stock
# vm: --bare --copy tests/selftests/lib/sim.sh --copy tests/compat/lib.sh
# vm: --copy tests/compat/list-driver --copy tests/compat/driver.list

# shellcheck source=tests/compat/lib.sh
. /bin/lib.sh

list-driver >/tmp/found
still_holds /bin/driver.list /tmp/found
