// SPDX-License-Identifier: GPL-2.0-or-later
/* model/: the cross-check must notice a wrong gauge, and must not cry wolf. */

#include <fcntl.h>
#include <poll.h>

#include "groups.h"

#define GAF_DEDV	7
#define DCOMP		8
#define TCOMP		9

/* 0.5 % of 10240 */
#define SLACK		51

/* "disagree" takes two snapshots. */
static const char *judge(void)
{
	psy_get_str(sim, "model/verdict");
	return psy_get_str(sim, "model/verdict");
}

static void set_rounding(unsigned int bits)
{
	sim_set(sim, "fractional_degrees", "%d", !!(bits & 1));
	sim_set(sim, "fractional_cycles", "%d", !!(bits & 2));
	sim_set(sim, "round_nearest", "%d", !!(bits & 4));
}

/* A bq2650x hides its current, and so its rate term, unless that is switched off. */
static void use_checkable_coefficients(void)
{
	if (is(X10))
		sim_set(sim, "eeprom", "%s", image_with(GAF_DEDV, 0x9e));
	else if (is(BQ2650X))
		sim_set(sim, "eeprom", "%s", image_with(DCOMP, 0));
}

TEST_F(all, whole_discharges_agree)
{
	static const struct {
		int32_t load_ma;
		int32_t temperature_mc;
		uint16_t cycles;
	} runs[] = {
		{ 370, 25000, 0 }, { 1850, 45000, 511 }, { 3700, 11800, 31 }, { 925, 5600, 303 },
		{ 1850, -10300, 0 }, { 1300, -19400, 47 }, { 2400, -400, 111 }, { 600, -4900, 495 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(runs); i++) {
		/* Steps of about 4 % */
		const int64_t step_ms = 266400000 / runs[i].load_ma;
		unsigned int looks = 0;

		use_chip(chip->name);
		use_checkable_coefficients();
		/* The two chips of a family give each run opposite roundings. */
		set_rounding((chip - chips) % 2 ? ~i : i);
		sim_set(sim, "cell_cycles", "%d", runs[i].cycles);
		sim_set(sim, "soc", "100");
		if (is(BQ27))
			sim_set(sim, "registers", "cyct=%d", runs[i].cycles);
		apply_load(runs[i].load_ma * 1000, runs[i].temperature_mc);
		sim_start(sim);

		for (uint8_t flags = 0; !(flags & FLAG_EDVF); looks++) {
			ASSERT_LT(looks, 60U);
			sim_advance_until(sim, flags & FLAG_EDV1 ? FLAG_EDVF : FLAG_EDV1,
					  step_ms / 4, step_ms);
			flags = sim_reg(sim, "flags");

			/* From EDV1 on, the older chips have terms that they do not show. */
			if (is(X10) || !(flags & (FLAG_EDV1 | FLAG_EDVF))) {
				EXPECT_STREQ("agree", judge())
					TH_LOG("run %zu, look %u", i, looks);
			} else {
				EXPECT_STRNE("disagree", judge());
			}
		}
		EXPECT_GT(looks, 10U);
		EXPECT_EQ(0, psy_get(sim, "model/mismatches"));
	}
}

/* Pulses, rests, warming and cooling, through learning and the charges after it */
TEST_F(all, restless_life_never_disagrees)
{
	unsigned int seed = 27210 + (chip - chips), empties = 0, agreed = 0;
	int32_t temperature_mc = 25000;

	sim_set(sim, "late_update", "%d", chip->hdq);
	sim_start(sim);

	for (int step = 0; step < 200; step++) {
		const uint8_t flags = sim_reg(sim, "flags");
		const bool charging = sim_get(sim, "charger_online");

		if (flags & FLAG_EDVF && !charging) {
			sim_set(sim, "charger_online", "1");
			set_rounding(++empties);
		} else if (charging && (flags & FLAG_IMIN || rand_r(&seed) % 40 == 0)) {
			sim_set(sim, "charger_online", "0");
		}

		/* The first discharge stays warm, so that it learns. */
		if (empties)
			temperature_mc = rand_r(&seed) % 45000 - 15000;
		sim_set(sim, "temperature_mc", "%d", temperature_mc);
		sim_set(sim, "load_ua", "%d", rand_r(&seed) % 5 ? rand_r(&seed) % 2500000 : 0);

		/* One look while the registers are catching up, and one after */
		sim_advance(sim, rand_r(&seed) % 8000);
		ASSERT_STRNE("disagree", judge())
			TH_LOG("step %d: %s", step, sim_get_str(sim, "dump"));
		sim_advance(sim, 10240 + rand_r(&seed) % 600000);
		agreed += !strcmp(judge(), "agree");
		ASSERT_EQ(0, psy_get(sim, "model/mismatches"))
			TH_LOG("step %d: %s", step, sim_get_str(sim, "dump"));
	}

	EXPECT_GE(empties, 2U);
	EXPECT_GE(agreed, is(X10) ? 200U : 20U);
}

static void expect_disagreement(struct __test_metadata *_metadata, const char *hidden)
{
	const int64_t mismatches = psy_get(sim, "model/mismatches");

	EXPECT_STREQ("agree", judge());

	sim_set(sim, "hidden_coefficients", "%s", hidden);
	sim_set(sim, "soc", "100");
	EXPECT_STREQ("disagree", judge())
		TH_LOG("computing from %s", hidden);
	EXPECT_STREQ("disagree", judge());
	EXPECT_EQ(mismatches + 1, psy_get(sim, "model/mismatches"));

	sim_set(sim, "hidden_coefficients", "none");
	sim_set(sim, "soc", "100");
}

TEST_F(x10, each_hidden_coefficient_disagrees)
{
	static const struct {
		uint8_t index;
		uint8_t byte;
	} changes[] = {
		{ 0, 0x2c }, { 2, 0xc5 }, { 3, 0x77 }, { GAF_DEDV, 0x1f }, { GAF_DEDV, 0x5e },
		{ DCOMP, 0x54 }, { DCOMP, 0x44 }, { DCOMP, 0x4e }, { TCOMP, 0x36 }, { TCOMP, 0x2d },
	};
	const int kmsg = kmsg_open();

	sim_set(sim, "registers", "cyct=64");
	apply_load(1850000, -10000);
	sim_start(sim);

	for (size_t i = 0; i < ARRAY_SIZE(changes); i++)
		expect_disagreement(_metadata, image_with(changes[i].index, changes[i].byte));
	EXPECT_EQ(1U, kmsg_count(kmsg, "disagrees"));
}

TEST_F(older, hidden_cold_term_disagrees)
{
	char hidden[30];

	use_checkable_coefficients();
	apply_load(370000, 0);
	sim_start(sim);

	sprintf(hidden, "%.26s 8c", sim_get_str(sim, "eeprom"));
	expect_disagreement(_metadata, hidden);
	sprintf(hidden, "%.26s 6c", sim_get_str(sim, "eeprom"));
	expect_disagreement(_metadata, hidden);
}

/* Once it has learned, the gauge takes off a share of the term that it does not show. */
TEST_F(x00, hidden_rate_term)
{
	apply_load(1850000, 25000);
	sim_set(sim, "hidden_coefficients", "%s", image_with(DCOMP, 0x22));
	sim_set(sim, "soc", "90");
	sim_start(sim);
	EXPECT_STREQ("unknown", judge());

	sim_set(sim, "registers", "flags=%d", FLAG_CI);
	EXPECT_STREQ("disagree", judge());
}

TEST(hidden_current_is_unknown)
{
	use_chip("bq26500");
	apply_load(1850000, 25000);
	sim_start(sim);
	EXPECT_STREQ("unknown", judge());
}

/* At 0 degC and no age there is one rounding only. DCMP is 855 and CEDV 3233 mV. */
TEST_F(x10, tolerance)
{
	static const struct {
		const char *name;
		int value;
		const char *verdict;
	} cases[] = {
		{ "fcac", 9385 + 2, "agree" }, { "fcac", 9385 - 2, "agree" },
		{ "fcac", 9385 + SLACK + 1, "disagree" }, { "fcac", 9385 - SLACK - 1, "disagree" },
		{ "cedv", 3233 + 1, "agree" }, { "cedv", 3233 - 1, "agree" },
		{ "cedv", 3233 + 9, "disagree" }, { "cedv", 3233 - 9, "disagree" },
		{ "cac", 5145 + SLACK + 1, "disagree" },
		{ "tte", 30 + 3, "disagree" }, { "tte", 30 - 3, "disagree" },
	};

	sim_start(sim);
	sim_set(sim, "registers", "nac=6000 ai=10240 temp=1092 flags=0");
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		sim_set(sim, "freeze", "%s=%d", cases[i].name, cases[i].value);
		EXPECT_STREQ(cases[i].verdict, judge())
			TH_LOG("%s = %d", cases[i].name, cases[i].value);
		sim_set(sim, "freeze", "none");
		EXPECT_STREQ("agree", judge());
	}
}

TEST_F(x10, one_odd_snapshot_is_forgiven)
{
	apply_load(1850000, 0);
	sim_start(sim);
	sleep_ms(1000);

	for (int i = 0; i < 3; i++) {
		sim_set(sim, "freeze", "fcac=10000");
		EXPECT_STRNE("disagree", psy_get_str(sim, "model/verdict"));
		sim_set(sim, "freeze", "none");
		EXPECT_STREQ("agree", psy_get_str(sim, "model/verdict"));
	}
	EXPECT_EQ(0, psy_get(sim, "model/mismatches"));
}

TEST_F(x10, another_host_may_tune)
{
	apply_load(1850000, 0);
	sim_start(sim);
	EXPECT_STREQ("agree", judge());

	sim_set(sim, "registers", "0x4e=0x82");
	EXPECT_STREQ("agree", judge());
	EXPECT_EQ(0, psy_get(sim, "model/mismatches"));
	EXPECT_EQ(0x82, psy_get(sim, "coefficients/dcomp"));
}

TEST_F(x10, update_still_to_come_is_unknown)
{
	sim_set(sim, "late_update", "1");
	apply_load(1850000, 0);
	sim_start(sim);

	ASSERT_EQ(0, psy_write(sim, "coefficients/dcomp", "0x82"));
	EXPECT_STREQ("unknown", judge());
	sleep_ms(2560);
	EXPECT_STREQ("unknown", judge());

	sim_advance(sim, 2560);
	EXPECT_STREQ("agree", judge());
	EXPECT_EQ(0, psy_get(sim, "model/mismatches"));
}

TEST_F(all, absent_is_unknown)
{
	int64_t value;

	use_checkable_coefficients();
	sim_start(sim);
	EXPECT_STREQ("agree", judge());

	sim_event(sim, "remove");
	ASSERT_TRUE(psy_wait_for(sim, "present", "0", PATIENCE_MS));
	EXPECT_STREQ("unknown", judge());
	EXPECT_EQ(-ENODEV, psy_try_get(sim, "model/cac_uah", &value));
}

/* With no reader: the driver's own polls find it. */
TEST_F(x10, verdict_can_be_polled)
{
	struct pollfd file = { .events = POLLPRI };
	char text[16] = "";

	param_set("bq27x10", "cache_time_ms", "2560");
	param_set("bq27x10", "poll_interval", "10");
	apply_load(1850000, 0);
	sim_start(sim);

	file.fd = open(psy_path(sim, "model/verdict"), O_RDONLY);
	ASSERT_LT(0, pread(file.fd, text, sizeof(text) - 1, 0));
	EXPECT_STREQ("agree\n", text);
	EXPECT_EQ(0, poll(&file, 1, 30000));

	sim_set(sim, "hidden_coefficients", "%s", image_with(DCOMP, 0x82));
	sim_event(sim, "settle");
	for (int wakes = 0; strcmp(text, "disagree\n"); wakes++) {
		ASSERT_LT(wakes, 2);
		ASSERT_EQ(1, poll(&file, 1, 30000));
		EXPECT_TRUE(file.revents & POLLPRI);
		ASSERT_LT(0, pread(file.fd, text, sizeof(text) - 1, 0));
	}
	EXPECT_EQ(0, poll(&file, 1, 30000));
}

/* The model is not the gauge's echo: the gauge here computes from other bytes. */
TEST_F(x10, model_files)
{
	/* DCGN 9, DCOFF 4, TCGN 5, GAF 2, 100 cycles, and 22.25 degrees under Toff */
	const double tcmp = 1 + 5 * 22.25 / 32, acmp = 1 + 5 * (100.0 / 16) * 2 / 32;
	const double dcmp = 5120 * 9 * acmp * tcmp / 256 - 9 * 4 * 40 / 8;

	use_checkable_coefficients();
	sim_set(sim, "hidden_coefficients", "28 77 b0 70 38 09 40 00 00 00");
	sim_start(sim);
	sim_set(sim, "registers", "nac=6000 lmd=10784 ai=5120 temp=1051 cyct=100 flags=0");

	EXPECT_NEAR(micro(6000 - dcmp), psy_get(sim, "model/cac_uah"), micro(1));
	EXPECT_NEAR(micro(10784 - dcmp), psy_get(sim, "model/fcac_uah"), micro(1));
	EXPECT_NEAR(3600 * (6000 - dcmp) / 5120, psy_get(sim, "model/tte_s"), 60);
	EXPECT_NEAR(3608000 - 120000 * (1 + 6 * 22.25 / 128), psy_get(sim, "model/cedv_uv"), 1000);
}

/*
 * At 1C and 0 degC: 1/16 of the load above C/4, if the chip shows its load, and
 * 7/1024 of the capacity for each of 12 degrees.
 */
TEST_F(older, model_files)
{
	const double cact = 6000 - chip->design * ((is(X00) ? 0.75 / 16 : 0) + 7 * 12 / 1024.0);

	sim_set(sim, "hidden_coefficients", "%s", image_with(TCOMP, 0));
	apply_load(micro(chip->design), 0);
	sim_set(sim, "registers", "nac=6000");
	sim_start(sim);

	EXPECT_NEAR(micro(cact), psy_get(sim, "model/cac_uah"), micro(1));
	EXPECT_EQ(is(X00), psy_has(sim, "model/tte_s"));
	EXPECT_FALSE(psy_has(sim, "model/fcac_uah"));
	EXPECT_FALSE(psy_has(sim, "model/cedv_uv"));
}

TEST_HARNESS_MAIN
