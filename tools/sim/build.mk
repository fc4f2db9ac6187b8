# SPDX-License-Identifier: GPL-2.0-or-later
#
# The freestanding models, for host programs. Kbuild builds the module.

SIM_MODEL_SRCS := $(wildcard tools/sim/model/*.c)
