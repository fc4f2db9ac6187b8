/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the tests of profiles share. */
#ifndef TESTS_BQ27CTL_FIXTURE_H
#define TESTS_BQ27CTL_FIXTURE_H

#include "tools/common/message.h"
#include "tools/common/profile.h"

/* One line of TAP; @detail is shown if the check fails. */
MSG_PRINTF(3, 4)
void check(bool passed, const char *detail, const char *fmt, ...);
int finish(void);

u32 next_random(u64 *seed);

/* What profile_write() prints, for the caller to free. */
char *profile_text(const struct profile *profile, const char *heading);

#endif
