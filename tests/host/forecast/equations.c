// SPDX-License-Identifier: GPL-2.0-or-later
/* The fixed point against the C library, and the model against the manual's equations. */
#include <stdlib.h>

#include "drivers/power/supply/bq27x10/pure/forecast/voltage.h"
#include "tests/host/sim/rig.h"

static double real(s64 value)
{
	return (double)value / FX_ONE;
}

static s64 fixed(double value)
{
	return llround(value * FX_ONE);
}

TEST(functions_are_good_to_a_hundred_thousandth)
{
	for (double x = 0.01; x < 120; x *= 1.037) {
		EXPECT_NEAR(sqrt(x), real(fx_sqrt(fixed(x))), 0.00001);
		EXPECT_NEAR(log(x), real(fx_log(fixed(x))), 0.00001);
		EXPECT_NEAR(1, real(fx_exp(fixed(log(x)))) / x, 0.00001);
		EXPECT_NEAR(x * -0.3, real(fx_mul(fixed(x), fixed(-0.3))), 0.00001);
		EXPECT_NEAR(-x / 7, real(fx_div(fixed(-x), fixed(7))), 0.00001);
	}
}

TEST(they_saturate)
{
	EXPECT_EQ(FX_MAX, fx_div(FX_ONE, 0));
	EXPECT_EQ(-FX_MAX, fx_div(-(1LL << 60), -5));
	EXPECT_EQ(FX_MAX, fx_exp(1LL << 50));
	EXPECT_EQ(0, fx_exp(-(1LL << 50)));
	EXPECT_NEAR(-128.0 * 128, real(fx_mul(1LL << 50, -(1LL << 50))), 0.001);
}

/* Its curve is a straight line, from 4.2 V when full to 3.2 V at a depth of 1. */
static struct bq27x10_model plain_model(void)
{
	struct bq27x10_model model = { {
		[BQ27X10_CAPACITY] = 2000000,
		[BQ27X10_CHARGE_VOLTAGE] = 4200,
		[BQ27X10_FAST_DROP] = 50000, 1700, 1200,
		[BQ27X10_SLOW_DROP] = 60000, 700, 400,
		[BQ27X10_LAG] = 20000, 1400, -200,
		[BQ27X10_BEND] = 140000, 2900,
		[BQ27X10_RISE] = 650000, 800,
		[BQ27X10_KNEE] = 300,
		[BQ27X10_SHRINK_COLD] = 20, 55,
		[BQ27X10_WARMING] = 20000,
	} };

	for (int i = 0; i < BQ27X10_KNOTS; i++)
		model.val[BQ27X10_CURVE + i] = lround(42000 - 10000 * real(bq27x10_knots[i]));
	return model;
}

static double by_the_manual(double depth, double now, double recent, double past, double celsius)
{
	const double u = (25 - celsius) / 45, bend = 0.14 * exp(2.9 * u);
	const double x = depth * (1 + 0.02 * u + 0.055 * u * u) +
			 0.02 * exp(1.4 * u - 0.2 * u * u) * past;
	const double drop = 0.05 * exp(1.7 * u + 1.2 * u * u) * now / sqrt(1 + bend * now) +
			    0.06 * exp(0.7 * u + 0.4 * u * u) * recent / sqrt(1 + bend * recent);

	return 4.2 - x - drop * (1 + 0.65 * exp(0.8 * u) * x * x + 0.3 * pow(x, 12));
}

TEST(the_voltage_is_that_of_the_manual)
{
	const struct bq27x10_model model = plain_model();
	struct bq27x10_curve curve;

	ASSERT_EQ(NULL, bq27x10_model_fault(&model));
	bq27x10_model_curve(&model, &curve);
	srand48(1);
	for (int i = 0; i < 2000; i++) {
		const double now = 3 * drand48(), recent = 2 * drand48(), past = drand48();
		const double depth = 0.9 * drand48(), celsius = 65 * drand48() - 20;
		const double volts = by_the_manual(depth, now, recent, past, celsius);
		const struct bq27x10_load load = {
			fixed(now), fixed(recent), fixed(past), fixed(celsius), 0
		};
		const struct bq27x10_stress stress = bq27x10_stress(&model, &load);

		EXPECT_NEAR(volts, real(bq27x10_voltage(&curve, &stress, fixed(depth), FX_ONE)),
			    0.0001);
		EXPECT_NEAR(depth, real(bq27x10_depth_at(&curve, &stress, fixed(volts), FX_ONE)),
			    0.0003);
	}
}

/* 20 degrees for each C and volt, with a time constant of ten minutes. */
TEST(a_load_warms_the_cell)
{
	const struct bq27x10_model model = plain_model();
	struct bq27x10_load load = {};

	bq27x10_load_advance(&load, &model, fixed(2), fixed(0.25), 10 * MINUTE);
	EXPECT_NEAR(10 * (1 - exp(-1)), real(load.warmth), 0.001);
	EXPECT_NEAR(2 * (1 - exp(-1.5)), real(load.past), 0.0001);
}

static double full_volts(u16 charge_mv)
{
	struct bq27x10_model model;

	bq27x10_model_generic(&model, 1000000, charge_mv);
	return bq27x10_model_fault(&model) ? 0 : model.val[BQ27X10_CURVE] / 1e4;
}

TEST(a_generic_cell_rests_just_under_its_charger)
{
	EXPECT_NEAR(4.18, full_volts(0), 0.02);
	EXPECT_NEAR(4.08, full_volts(4100), 0.02);
	EXPECT_NEAR(4.33, full_volts(4350), 0.02);
	EXPECT_NEAR(4.38, full_volts(4400), 0.02);
	/* Iron phosphate falls back further. */
	EXPECT_NEAR(3.45, full_volts(3650), 0.1);
}

TEST_HARNESS_MAIN
