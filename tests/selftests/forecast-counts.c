// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Counts that cannot be true, from owners' reports. The voltage has a minute to overrule them.
 *
 * kernels: 6.12
 */
#include "forecast.h"

#define N900_EEPROM	"2d 77 96 1c 38 09 40 10 00 00"

/* The driver's own seed of NAC must be no help, and no hindrance. */
FIXTURE(n900) { struct sim *sim; };
FIXTURE_VARIANT(n900) { int recover; };
FIXTURE_VARIANT_ADD(n900, recovering) { 1 };
FIXTURE_VARIANT_ADD(n900, hands_off) { 0 };

FIXTURE_SETUP(n900)
{
	self->sim = sim_new("bq27200");
	sim_set(self->sim, "eeprom", N900_EEPROM);
	param_set("bq27x10", "recover", "%d", variant->recover);
}

FIXTURE_TEARDOWN(n900)
{
	sim_free(self->sim);
}

/* From now on the gauge measures this. @ai is in counts, and negative on discharge. */
static void hold(struct sim *sim, int mv, int ai, int celsius)
{
	sim_set(sim, "feed", "samples");
	sim_set(sim, "samples", "0,%d,%d,%d\n", mv, ai * 357 / 2, celsius * 1000);
}

/* What the driver's own polls have announced, @ms from now. */
static struct reading announced_in(struct sim *sim, int events, struct reading last, int ms)
{
	const int64_t end_ms = now_ms() + ms;

	while (now_ms() < end_ms)
		reading_next(events, sim, &last, end_ms - now_ms());
	fprintf(stderr, "# %lld %%, %s\n", (long long)last.capacity, last.level);
	return last;
}

static struct reading after(struct sim *sim, int ms)
{
	const int events = uevent_open();
	const struct reading last = announced_in(sim, events, reading_take(sim), ms);

	close(events);
	return last;
}

TEST_F(n900, never_learned)
{
	struct reading reading;

	hold(self->sim, 3900, -1100, 25);
	sim_set(self->sim, "registers", "nac=0 lmd=11520 flags=%d", FLAG_CI);
	forecast_start(self->sim);
	reading = after(self->sim, MINUTE_MS);
	EXPECT_GE(reading.capacity, 55);
	EXPECT_LE(reading.capacity, 85);
	EXPECT_STREQ("Normal", reading.level);
}

static void swap_on_the_charger(struct __test_metadata *_metadata, struct sim *sim, int ai_before,
				int ai_after)
{
	hold(sim, 3500, ai_before, 25);
	sim_set(sim, "registers", "lmd=7000 nac=300");
	forecast_start(sim);
	EXPECT_LT(after(sim, MINUTE_MS).capacity, 20);

	sim_set(sim, "registers", "nac=305");
	hold(sim, 4120, ai_after, 25);
	EXPECT_GT(after(sim, MINUTE_MS).capacity, 85);
}

TEST_F(n900, swapped_for_a_full_cell)
{
	swap_on_the_charger(_metadata, self->sim, -1100, -1100);
}

TEST_F(n900, swapped_for_a_full_cell_and_unplugged)
{
	swap_on_the_charger(_metadata, self->sim, 1100, -1100);
}

TEST_F(n900, swapped_for_a_full_cell_and_left_charging)
{
	swap_on_the_charger(_metadata, self->sim, 1100, 1100);
}

TEST_F(n900, the_cell_is_larger_than_the_gauge_thinks)
{
	struct reading reading;

	hold(self->sim, 3845, -1500, 25);
	sim_set(self->sim, "registers", "nac=200 cyct=3 flags=%d", FLAG_CI);
	forecast_start(self->sim);
	EXPECT_GT(after(self->sim, MINUTE_MS).capacity, 40);

	reading = after(self->sim, 10 * MINUTE_MS);
	ASSERT_EQ(0, sim_reg(self->sim, "nac"));
	EXPECT_GT(reading.capacity, 40);
	EXPECT_STREQ("Normal", reading.level);
}

TEST(one_peak_in_the_cold)
{
	SIM(sim, "bq27210");
	struct reading reading;

	hold(sim, 3680, -560, -10);
	sim_set(sim, "registers", "lmd=10784 nac=3000");
	forecast_start(sim);
	sleep_ms(MINUTE_MS);

	/* As low as it can go without setting EDVF */
	hold(sim, 3050, -20480, -10);
	after(sim, 4 * UPDATE_MS);
	psy_get(sim, "capacity");
	hold(sim, 3680, -560, -10);
	reading = after(sim, MINUTE_MS);

	ASSERT_EQ(0, sim_reg(sim, "cac"));
	EXPECT_GT(reading.capacity, 10);
	EXPECT_STREQ("Normal", reading.level);
}

PACK_TEST(i2c, the_cell_is_smaller_than_the_gauge_thinks)
{
	struct course course;
	int64_t start_ms, whole_ms;

	/* It gives about 1000 mAh, which leaves 46 % of the gauge's 1828. */
	sim_set(sim, "cell_capacity_mah", "1000");
	sim_set(sim, "eeprom", "%s", chip->eeprom);
	sim_set(sim, "soc", "100");
	sim_set(sim, "registers", "lmd=%d nac=%d", chip->design, chip->design);
	sim_set(sim, "load_ua", "500000");
	forecast_start(sim);
	start_ms = now_ms();
	course = follow_discharge(sim, NULL);
	ASSERT_TRUE(course.empty_ms);
	whole_ms = course.empty_ms - start_ms;
	TH_LOG("Low with %.1f %% of the time left; %lld %% at empty",
	       100.0 * (course.empty_ms - course.low_ms) / whole_ms, (long long)course.at_empty);

	EXPECT_EQ(0U, course.rises);
	EXPECT_LE(course.worst_step, 2);
	EXPECT_LE(course.at_empty, 3);
	ASSERT_TRUE(course.low_ms);
	EXPECT_GE(course.empty_ms - course.low_ms, whole_ms * 2 / 100);
	EXPECT_LE(course.empty_ms - course.low_ms, whole_ms * 15 / 100);
}

/* As a phone does overnight. The gauge takes the faint current for the end of the charge. */
TEST(a_pause_in_the_charge_of_a_high_voltage_cell)
{
	SIM(sim, "bq27210");
	struct reading reading;

	sim_set(sim, "voltage-max-design-microvolt", "4400000");
	hold(sim, 4160, -100, 25);
	sim_set(sim, "registers", "lmd=10240 nac=8000 flags=0");
	forecast_start(sim);
	hold(sim, 4165, 40, 25);
	reading = after(sim, 15 * MINUTE_MS);
	ASSERT_EQ(100, psy_get(sim, "gauge/csoc"));
	EXPECT_LT(reading.capacity, 90);
	EXPECT_STRNE("Full", psy_get_str(sim, "status"));

	hold(sim, 4395, 100, 25);
	EXPECT_EQ(100, after(sim, 2 * MINUTE_MS).capacity);
	EXPECT_STREQ("Full", psy_get_str(sim, "status"));
}

TEST_HARNESS_MAIN
