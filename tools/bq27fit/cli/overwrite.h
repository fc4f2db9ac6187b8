/* SPDX-License-Identifier: GPL-2.0-or-later */
/* "--output *.csv", with the name forgotten, must not cost a measurement. */
#ifndef BQ27FIT_OVERWRITE_H
#define BQ27FIT_OVERWRITE_H

#include "call.h"

/* What tells the output of replay from a log. */
#define REPLAY_COLUMN "shown_remaining_mah"

/* Returns 0 if --output and --plot may be written, or -1 after a message. */
int check_overwrite(const struct call *call);

#endif
