#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-or-later
exec "$BUILD/bq27ctl-round-trip-full" 100000
