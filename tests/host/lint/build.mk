# SPDX-License-Identifier: GPL-2.0-or-later

HOST_SCRIPTS += tests/host/lint/lint-layers.sh
