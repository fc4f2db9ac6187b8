// SPDX-License-Identifier: GPL-2.0-or-later
/* What the forecast learns of the simulator's cell, with which it shares no formula. */
#include "drivers/power/supply/bq27x10/pure/forecast/forecast.h"
#include "tests/host/sim/rig.h"

/* The label says 1828 mAh, and so does the gauge, which has learned nothing. */
#define DESIGN_UAH	1828000
#define CELL_MAH	1200
#define LOAD_UA		400000

struct phone {
	struct sim_pack pack;
	struct bq27x10_forecast forecast;
	u32 look_ms;		/* how often a reader looks; 0 leaves it to the polls */
	int glitch_mv;		/* the next look's voltage */
};

static void look(struct phone *p, u32 elapsed_ms)
{
	const u8 *const address = p->forecast.setup.chip->family->address;
	struct bq27x10_regs regs = {};

	for (enum bq27x10_value value = 0; value < BQ27X10_NUM_VALUES; value++) {
		if (address[value] && bq27x10_value_size(value) == 1)
			regs.val[value] = byte(&p->pack.gauge, address[value]);
		else if (address[value])
			regs.val[value] = word(&p->pack.gauge, address[value]);
	}
	regs.val[BQ27X10_VOLT] = p->glitch_mv ?: regs.val[BQ27X10_VOLT];
	p->glitch_mv = 0;
	bq27x10_forecast_update(&p->forecast, &regs, elapsed_ms);
}

static void start(struct phone *p)
{
	const struct bq27x10_setup setup = {
		.chip = &bq27x10_chips[BQ27X10_BQ27210],
		.sense_uohm = 20000,
		.design_uah = DESIGN_UAH,
		.taper = 576,
		.taper_mv = 4064,
		.cutoff_mv = 3000,
	};

	*p = (struct phone){};
	sim_pack_init(&p->pack, sim_chip_find("bq27210"));
	p->pack.cell.rated_mah = CELL_MAH;
	p->pack.cell.dynamic = true;
	sim_pack_set_soc(&p->pack, 100);
	sim_gauge_settle(&p->pack.gauge);
	bq27x10_forecast_init(&p->forecast, &setup, NULL);
	look(p, 0);
}

static u32 step(struct phone *p)
{
	const u32 ms = p->look_ms ?: p->forecast.result.pace_ms;

	sim_pack_connect(&p->pack);
	sim_pack_run(&p->pack, ms);
	look(p, ms);
	return ms;
}

static void run(struct phone *p, int load_ua, u32 ms)
{
	p->pack.load_ua = load_ua;
	for (u32 passed = 0; passed < ms;)
		passed += step(p);
}

static void charge(struct phone *p)
{
	p->pack.charger_online = true;
	run(p, 0, 3 * HOUR);
	p->pack.charger_online = false;
	run(p, 0, 10 * MINUTE);
}

/* From full to empty, and a charge. Returns the worst error, in points. */
static double cycle(struct phone *p)
{
	static struct { double uah, percent; } seen[8192];
	double worst = 0;
	int count = 0;

	p->pack.load_ua = LOAD_UA;
	do {
		seen[count].uah = sim_cell_charge_uah(&p->pack.cell);
		seen[count].percent = 100.0 * p->forecast.result.charge_now_uah /
				      p->forecast.result.charge_full_uah;
		step(p);
	} while (++count < 8192 && word(&p->pack.gauge, SIM_VOLT) > 3000);
	for (int i = 0; i < count; i++) {
		const double end_uah = seen[count - 1].uah;
		const double truth = 100 * (seen[i].uah - end_uah) / (seen[0].uah - end_uah);

		worst = fmax(worst, fabs(seen[i].percent - truth));
	}
	run(p, LOAD_UA, 30 * SECOND);
	charge(p);
	return worst;
}

static double learned_mah(const struct phone *p)
{
	return bq27x10_forecast_health(&p->forecast).capacity_uah / 1000.0;
}

static double true_mah(const struct phone *p)
{
	return sim_cell_full_uah(&p->pack.cell) / 1000.0;
}

static void start_learned(struct phone *p)
{
	start(p);
	for (int i = 0; i < 3; i++)
		cycle(p);
}

TEST(one_discharge_teaches_it)
{
	struct phone p;

	start(&p);
	EXPECT_NEAR(0, cycle(&p), 15);
	EXPECT_NEAR(true_mah(&p), learned_mah(&p), 40);
	EXPECT_NEAR(0, cycle(&p), 3);
}

TEST(a_fitted_model_meets_a_worn_cell)
{
	struct bq27x10_model model;
	struct phone p;

	start(&p);
	bq27x10_model_generic(&model, DESIGN_UAH, 0);
	bq27x10_forecast_init(&p.forecast, &p.forecast.setup, &model);
	look(&p, 0);
	cycle(&p);
	EXPECT_NEAR(1, learned_mah(&p) / true_mah(&p), 0.1);
}

TEST(it_learns_with_no_discharge_to_empty)
{
	struct phone p;

	start(&p);
	for (int day = 0; day < 5; day++) {
		for (int use = 0; use < 4; use++) {
			run(&p, LOAD_UA, 30 * MINUTE);
			run(&p, 0, 2 * HOUR);
		}
		ASSERT_FALSE(flag(&p.pack.gauge, SIM_FLAG_EDV1));
		charge(&p);
	}
	/* The label is 45 % too high. */
	EXPECT_NEAR(1, learned_mah(&p) / true_mah(&p), 0.12);
	EXPECT_NEAR(0, cycle(&p), 12);
}

TEST(it_follows_an_ageing_cell)
{
	struct bq27x10_health young;
	struct phone p;

	start_learned(&p);
	young = bq27x10_forecast_health(&p.forecast);
	for (int i = 0; i < 20; i++) {
		p.pack.cell.cycles += 25;
		sim_cell_set_soc_ppm(&p.pack.cell, 1000000);
		EXPECT_NEAR(0, cycle(&p), 3);
	}
	ASSERT_LT(true_mah(&p), 0.95 * young.capacity_uah / 1000);
	EXPECT_NEAR(1, learned_mah(&p) / true_mah(&p), 0.04);
	EXPECT_GT(bq27x10_forecast_health(&p.forecast).resistance_uohm, young.resistance_uohm);
}

static double cycle_with(struct phone *p, int rated_mah)
{
	p->pack.cell.rated_mah = rated_mah;
	sim_cell_set_soc_ppm(&p->pack.cell, 1000000);
	return cycle(p);
}

TEST(one_odd_cycle_is_ignored_and_two_are_believed)
{
	struct phone p;

	start_learned(&p);
	cycle_with(&p, CELL_MAH * 2 / 3);
	EXPECT_NEAR(0, cycle_with(&p, CELL_MAH), 3);

	cycle_with(&p, CELL_MAH * 2 / 3);
	cycle(&p);
	cycle(&p);
	EXPECT_NEAR(1, learned_mah(&p) / true_mah(&p), 0.05);
}

TEST(a_cold_day_spoils_nothing)
{
	struct phone p;
	double before;

	start_learned(&p);
	before = learned_mah(&p);
	p.pack.cell.temperature_mc = -15000;
	cycle(&p);
	p.pack.cell.temperature_mc = 25000;
	charge(&p);
	EXPECT_NEAR(before, learned_mah(&p), 20);
	EXPECT_NEAR(0, cycle(&p), 3);
}

TEST(a_glitch_spoils_nothing)
{
	static const int glitches_mv[] = { 2100, 4500, 3050, 5000 };
	struct phone p, calm;

	start_learned(&p);
	calm = p;
	for (size_t i = 0; i < ARRAY_SIZE(glitches_mv); i++) {
		run(&p, LOAD_UA, 20 * MINUTE);
		run(&calm, LOAD_UA, 20 * MINUTE);
		p.glitch_mv = glitches_mv[i];
		run(&p, LOAD_UA, 10 * MINUTE);
		run(&calm, LOAD_UA, 10 * MINUTE);
		EXPECT_NEAR(calm.forecast.result.capacity, p.forecast.result.capacity, 1);
	}
	charge(&p);
	EXPECT_NEAR(0, cycle(&p), 3);
}

/* It sees each step of the load up to 30 s sooner than the polls do. */
TEST(a_busy_reader_changes_little)
{
	struct phone p, polled;

	start_learned(&p);
	polled = p;
	p.look_ms = 500;
	for (int i = 0; i < 30; i++) {
		const int load_ua = i % 2 ? 100000 : 900000;

		run(&p, load_ua, 4 * 61440);
		polled.pack.load_ua = load_ua;
		while (polled.pack.gauge.time_ms < p.pack.gauge.time_ms - 30720)
			step(&polled);
		polled.look_ms = p.pack.gauge.time_ms - polled.pack.gauge.time_ms;
		step(&polled);
		polled.look_ms = 0;
		EXPECT_NEAR(polled.forecast.result.capacity, p.forecast.result.capacity, 2);
	}
}

TEST_HARNESS_MAIN
