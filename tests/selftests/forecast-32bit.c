// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The forecast gives the same on 32 bits as on the build's host, to the last digit.
 *
 * kernels: arm
 */

#include <kselftest_harness.h>

#include "tests/host/forecast/scene.h"
#include "forecast-digests.h"

/* The guest's time is virtual, and all of it goes into arithmetic. */
#undef TEST_TIMEOUT_DEFAULT
#define TEST_TIMEOUT_DEFAULT	3600

TEST(random_scenes_give_the_hosts_results)
{
	ASSERT_NE(host_long_bits, __SIZEOF_LONG__ * 8);
	for (u32 seed = 0; seed < ARRAY_SIZE(host_digests); seed++) {
		EXPECT_EQ(host_digests[seed], scene_digest(seed))
			TH_LOG("seed %u", seed);
	}
}

TEST_HARNESS_MAIN
