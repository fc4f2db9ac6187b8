// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * A fault at each transfer of an image write in turn. The gauge must end with
 * wholly the old image or wholly the new one, as the return value says.
 */
#include "field.h"

#define BACK_WITHIN_MS	30000
#define AT_RATE		0x1234

/*
 * On HDQ a write takes several times as many transfers, and all five commands
 * go the same way: two of them do there.
 */
static const char *image_of(const struct chip *chip, bool second)
{
	if (!second)
		return TUNED_IMAGE;
	return chip->hdq ? "29 72 c0 75 39 0a 44 5c 43 25" : OTHER_IMAGE;
}

enum fault_kind {
	PASSING,	/* it is over when the write returns */
	LASTING,	/* the test ends it after that */
	RESET,
};

static bool only_uploads_ran(struct sim *sim)
{
	const char *log = sim_get_str(sim, "commands");

	for (; *log; log += strcspn(log, " "), log += strspn(log, " "))
		if (strncmp(log, "up", 2))
			return false;
	return true;
}

/* Returns what the write did. */
static int write_with_fault(struct __test_metadata *_metadata, struct sim *sim,
			    const struct chip *chip, const char *fault, enum fault_kind kind,
			    int skip, bool *second)
{
	const char *image = image_of(chip, !*second);
	int ret;

	sim_clear_counters(sim);
	sim_fault(sim, "%s skip=%d", fault, skip);
	ret = psy_write(sim, "coefficients/image", "%s", image);
	sim_fault(sim, "none");

	EXPECT_TRUE(!ret || ret == -EIO || ret == -ETIMEDOUT)
		TH_LOG("it returned %d", ret);
	if (ret)
		image = image_of(chip, *second);
	else
		*second = !*second;

	/* A reset that comes with the last transfer waits for the next look. */
	if (kind == RESET) {
		sim_event(sim, "settle");
		outlast_cache();
		EXPECT_GT(psy_get(sim, "capacity"), 0);
	}
	if (kind != PASSING)
		pack_await_mirror(sim, image, BACK_WITHIN_MS);

	EXPECT_STREQ(image, sim_get_str(sim, "mirror"))
		TH_LOG("it returned %d", ret);

	/* Let the driver finish, so that each write starts from the same state. */
	if (kind != PASSING)
		sleep_ms(3000);
	EXPECT_STREQ(image, psy_get_str(sim, "coefficients/image"));
	EXPECT_EQ(0, sim_get(sim, "protocol_errors"));
	if (kind != RESET) {
		EXPECT_TRUE(only_uploads_ran(sim))
			TH_LOG("the gauge ran %s", sim_get_str(sim, "commands"));
		EXPECT_EQ(AT_RATE, sim_reg(sim, "ar"));
	}
	return ret;
}

/* Returns how many of the writes failed. */
static int sweep(struct __test_metadata *_metadata, struct sim *sim, const struct chip *chip,
		 const char *fault, enum fault_kind kind)
{
	int skip, hit = 0, failed = 0;
	bool second = false;

	sim_set(sim, "registers", "ar=%d", AT_RATE);
	sim_start(sim);
	ASSERT_EQ(0, psy_write(sim, "coefficients/image", "%s", image_of(chip, second)));

	/* Until the fault comes too late to meet any transfer. */
	for (skip = 0; hit == skip; skip++) {
		failed += !!write_with_fault(_metadata, sim, chip, fault, kind, skip, &second);
		ASSERT_TRUE(__test_passed(_metadata))
			TH_LOG("%s, at transfer %d", fault, skip);
		hit += !!sim_get(sim, "fault_hits");
	}

	TH_LOG("%s: %d places, %d writes failed", fault, hit, failed);
	/* Each command has at least AR's two bytes, MODE and the key. */
	EXPECT_GE(hit, 8);
	return failed;
}

PACK_TEST(x10, one_error_is_ridden_out)
{
	EXPECT_EQ(0, sweep(_metadata, sim, chip, "error count=1", PASSING));
}

PACK_TEST(x10, lost_acknowledge_is_ridden_out)
{
	EXPECT_EQ(0, sweep(_metadata, sim, chip, "error-after dir=write count=1", PASSING));
}

PACK_TEST(x10, lost_write)
{
	sweep(_metadata, sim, chip, "drop count=1", PASSING);
}

PACK_TEST(x10, zeros)
{
	sweep(_metadata, sim, chip, "zeros count=1", PASSING);
}

PACK_TEST(x10, junk)
{
	sweep(_metadata, sim, chip, "junk seed=11 count=1", PASSING);
}

/* In MODE these bits would make a full reset, or DONE, of the command. */
PACK_TEST(x10, flipped_bits)
{
	sweep(_metadata, sim, chip, "flip mask=0x12 count=1", PASSING);
}

/* More than the retries of one transfer, so that the write has to be taken back. */
PACK_TEST(x10, burst_of_errors)
{
	sweep(_metadata, sim, chip, "error count=12", LASTING);
}

PACK_TEST(x10, bus_that_stays_down)
{
	EXPECT_GT(sweep(_metadata, sim, chip, "error", LASTING), 0);
}

PACK_TEST(x10, bus_that_stays_low)
{
	EXPECT_GT(sweep(_metadata, sim, chip, "zeros", LASTING), 0);
}

PACK_TEST(x10, writes_that_stay_lost)
{
	EXPECT_GT(sweep(_metadata, sim, chip, "drop", LASTING), 0);
}

PACK_TEST(x10, power_loss)
{
	sweep(_metadata, sim, chip, "power-loss count=1", RESET);
}

PACK_TEST(x10, half_an_image_is_mended_after_a_long_absence)
{
	sim_start(sim);
	sim_fault(sim, "error reg=ctrl dir=write skip=2");
	ASSERT_EQ(-EIO, psy_write(sim, "coefficients/image", TUNED_IMAGE));
	ASSERT_STREQ("2a 70 c0 75 38 09 40 1e 4c 2e", sim_get_str(sim, "mirror"));

	sim_fault(sim, "error");
	sleep_ms(10 * MINUTE_MS);
	EXPECT_EQ(0, psy_get(sim, "present"));
	sim_fault(sim, "none");
	EXPECT_TRUE(pack_await_mirror(sim, STOCK_IMAGE, BACK_WITHIN_MS));
}

PACK_TEST(x10, command_that_timed_out_does_not_run_later)
{
	sim_start(sim);
	sim_set(sim, "command_hang", "1");
	EXPECT_EQ(-ETIMEDOUT, psy_write(sim, "coefficients/image", TUNED_IMAGE));

	sim_set(sim, "command_hang", "0");
	sleep_ms(BACK_WITHIN_MS);
	EXPECT_STREQ(STOCK_IMAGE, sim_get_str(sim, "mirror"));
	EXPECT_STREQ("", sim_get_str(sim, "commands"));
}

TEST_HARNESS_MAIN
