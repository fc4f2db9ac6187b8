/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the tests of resets share. */
#ifndef SELFTESTS_RESET_H
#define SELFTESTS_RESET_H

#include "field.h"

/* One averaging period for the gauge to measure the load again, and then some. */
#define RECOVERY_MS	12000

static inline void reset_unseen(struct sim *sim)
{
	outlast_cache();
	sim_clear_counters(sim);
	sim_event(sim, "power-loss");
}

static inline void expect_seeded_once(struct __test_metadata *_metadata, struct sim *sim)
{
	EXPECT_EQ(1, pack_commands(sim, "wrtnac"));
	EXPECT_GT(sim_reg(sim, "nac"), 0);
	EXPECT_EQ(0, sim_reg(sim, "mode") & MODE_INIT);
	EXPECT_EQ(FLAG_CI, sim_reg(sim, "flags") & FLAG_CI);
	EXPECT_STREQ("Calibration required", psy_get_str(sim, "health"));
	EXPECT_EQ(0, sim_get(sim, "protocol_errors"));
}

#endif
