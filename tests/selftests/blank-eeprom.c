// SPDX-License-Identifier: GPL-2.0-or-later
/* A bq27210 whose EEPROM was never programmed, running on a tuning alone. */

#include <kselftest_harness.h>

#include "sim.h"

#define TUNING		"28 77 c3 76 38 09 40 1e 4c 2e"
#define DESIGN		(0x28 * 256)

static void make_blank(struct sim *sim)
{
	param_set("bq27x10", "cache_time_ms", "0");
	sim_set(sim, "eeprom", "00 00 00 00 00 00 00 00 00 00");
	sim_event(sim, "power-loss");
}

/* The cell is full, so for the next 8 s nothing much lower may be seen. */
static void expect_full(struct __test_metadata *_metadata, struct sim *sim)
{
	ASSERT_TRUE(psy_wait_for(sim, "present", "1", 2000));
	for (int i = 0; i < 40; i++) {
		ASSERT_GT(psy_get(sim, "capacity"), 90);
		sleep_ms(200);
	}

	EXPECT_STREQ(TUNING, sim_get_str(sim, "mirror"));
	EXPECT_EQ(DESIGN, sim_reg(sim, "lmd"));
	EXPECT_GT(sim_reg(sim, "nac"), DESIGN * 9 / 10);
}

TEST(tuned_through_sysfs)
{
	SIM(sim, "bq27210");

	make_blank(sim);
	sim_start(sim);
	EXPECT_EQ(0, psy_get(sim, "present"));

	ASSERT_EQ(0, psy_write(sim, "coefficients/image", TUNING));
	expect_full(_metadata, sim);

	sim_event(sim, "power-loss");
	expect_full(_metadata, sim);
}

TEST(tuned_by_the_firmware)
{
	SIM(sim, "bq27210");

	make_blank(sim);
	sim_set(sim, "ti,coefficients", TUNING);
	sim_start(sim);
	expect_full(_metadata, sim);
}

TEST_HARNESS_MAIN
