// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The host's test of the equations, on a 32-bit machine.
 *
 * kernels: arm
 */

#include "tests/host/pure/equations.c"
