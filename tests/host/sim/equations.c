// SPDX-License-Identifier: GPL-2.0-or-later
/* The emulated gauge's computed registers, against TI's examples and real arithmetic. */
#include "rig.h"

TEST(x10_note_rate_example)
{
	struct sim_gauge g = full_gauge("bq27210");

	/* The note's 1000 mAh lies between two values of ILMD; this is 1005 mAh. */
	configure(&g, 0x76, 22);
	configure(&g, 0x7e, 0x82);
	apply(&g, 3800, -500000, 25);
	EXPECT_NEAR(15.6, (word(&g, 0x0c) - word(&g, 0x10)) * 0.1785, 0.3);
	EXPECT_NEAR(15.6, (word(&g, 0x0e) - word(&g, 0x12)) * 0.1785, 0.3);
}

TEST(x10_note_cedv_examples)
{
	static const int examples[][2] = { { 20, 3368 }, { 0, 3210 }, { -10, 3079 } };
	struct sim_gauge g = full_gauge("bq27210");

	configure(&g, 0x79, 0x77);
	for (size_t i = 0; i < ARRAY_SIZE(examples); i++) {
		apply(&g, 3800, -1827840, examples[i][0]);
		EXPECT_NEAR(examples[i][1], word(&g, 0x20), 1);
	}
}

TEST(bq26500_note_examples)
{
	struct sim_gauge g = full_gauge("bq26500");

	configure(&g, 0x76, 0x1a);
	configure(&g, 0x7f, 0xaa);
	apply(&g, 3800, 0, 5);
	EXPECT_NEAR(48.7, (word(&g, 0x0e) - word(&g, 0x10)) * 0.15, 0.15);

	configure(&g, 0x7e, 0x46);
	sim_gauge_set_lmd(&g, 976 / 0.15);
	apply(&g, 3800, -600000, 25);
	EXPECT_NEAR(23.6, (word(&g, 0x0c) - word(&g, 0x0e)) * 0.15, 0.15);
}

TEST(real_bq27200_rounds_rsoc)
{
	struct sim_gauge g = full_gauge("bq27200");

	poke(&g, 0x12, 11520);
	poke(&g, 0x0c, 2060);
	EXPECT_EQ(18, byte(&g, 0x0b));
}

TEST(times)
{
	struct sim_gauge g = full_gauge("bq27210");

	sim_gauge_set_soc(&g, 50);
	EXPECT_EQ(65535, word(&g, SIM_TTE));
	EXPECT_EQ(65535, word(&g, SIM_TTF));
	EXPECT_EQ(65535, word(&g, SIM_ARTTE));
	EXPECT_EQ(60 * 5120 / 112, word(&g, SIM_STTE));

	/* 1024 counts, which is too little for a rate term */
	apply(&g, 4000, -182784, 25);
	EXPECT_EQ(300, word(&g, SIM_TTE));
	EXPECT_EQ(300 * 7000 / 8000, word(&g, SIM_TTECP));
	apply(&g, 4000, 182784, 25);
	EXPECT_EQ(65535, word(&g, SIM_TTE));
	EXPECT_EQ(450, word(&g, SIM_TTF));

	/* At 1C the rate term is 9/256 of C/2. */
	poke(&g, SIM_AR, 10240);
	EXPECT_EQ(60 * (5120 - 180) / 10240, word(&g, SIM_ARTTE));
}

TEST(x00_energy_and_power)
{
	struct sim_gauge g = full_gauge("bq27200");

	EXPECT_EQ(0, word(&g, SIM_TTF));
	apply(&g, 3800, -400000, 25);
	/* TI's 29.2 uV^2 a count is 0.15 % under 3.57 * 8.192. */
	EXPECT_NEAR(3.8 * 400, word(&g, SIM_AP) * 1.46, 4);
	EXPECT_NEAR(3.4 * 1827.84, word(&g, SIM_SAE) * 1.46, 12);
	apply(&g, 3800, 400000, 25);
	EXPECT_EQ(0, word(&g, SIM_AP));
}

TEST(cac_is_held_and_fcac_is_not)
{
	struct sim_gauge g = full_gauge("bq27210");

	apply(&g, 3800, -1827840, -10);
	EXPECT_EQ(10240 - 1417, word(&g, SIM_CAC));
	apply(&g, 3800, -100000, -10);
	EXPECT_EQ(10240 - 1417, word(&g, SIM_CAC));
	EXPECT_EQ(10240, word(&g, SIM_FCAC));
	apply(&g, 3800, 100000, -10);
	EXPECT_EQ(10240, word(&g, SIM_CAC));
}

TEST(hidden_coefficients_are_used_and_not_shown)
{
	struct sim_gauge g = full_gauge("bq27210");

	memcpy(g.opt.hidden, g.eeprom, sizeof(g.eeprom));
	g.opt.hidden[8] = 0x80;
	g.opt.use_hidden = true;
	apply(&g, 3800, -1827840, 25);
	EXPECT_EQ(10240 - 640, word(&g, SIM_FCAC));
	EXPECT_EQ(0x4c, byte(&g, 0x4e));
}

TEST(x10_against_floating_point)
{
	struct sim_gauge g = full_gauge("bq27210");
	uint8_t *c = &g.reg[SIM_MIRROR];

	srandom(1);
	for (int i = 0; i < 100000; i++) {
		int lmd = random() % 65536, nac = random() % (lmd + 1), ai = 1 + random() % 28011;
		int temp = 930 + random() % 500, cyct = random() % (i & 1 ? 65536 : 500);
		const struct sim_assignment state[] = {
			{ 0x0e, 2, lmd }, { 0x0c, 2, nac }, { 0x14, 2, ai }, { 0x06, 2, temp },
			{ 0x2a, 2, cyct }, { 0x0a, 1, 0 },
		};
		double kelvin, cold, age, dcmp, cedv;

		for (int j = 0; j < SIM_NUM_COEFFS; j++)
			c[j] = random();
		c[0] |= !c[0];
		g.opt.fractional_degrees = i & 2;
		g.opt.fractional_cycles = i & 4;
		g.opt.round_nearest = i & 8;
		sim_gauge_set(&g, state, ARRAY_SIZE(state));

		kelvin = i & 2 ? temp / 4.0 : temp / 4;
		cold = fmax(0, 273 + 2 * (c[9] & 7) - kelvin);
		age = 1 + (c[9] >> 3) * (i & 4 ? cyct / 16.0 : cyct / 16) * (c[7] >> 6) / 32;
		dcmp = (c[8] >> 3) * (ai * age * (1 + (c[9] >> 3) * cold / 32) / 256 -
				      (c[8] & 7) * c[0] / 8.0);
		cedv = 8 * (c[2] + 256) -
		       8.0 * (c[7] & 63) * ai / (256 * c[0]) * (1 + (c[3] & 15) * cold / 128);
		EXPECT_NEAR(fmax(0, nac - fmax(0, dcmp)), word(&g, 0x10), i & 8 ? 0.501 : 1);
		EXPECT_NEAR(fmax(0, lmd - fmax(0, dcmp)), word(&g, 0x12), i & 8 ? 0.501 : 1);
		EXPECT_NEAR(fmax(0, cedv), word(&g, 0x20), i & 8 ? 0.501 : 1);
	}
}

TEST_HARNESS_MAIN
