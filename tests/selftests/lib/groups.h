/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Fixtures that run a test once for each chip of a group:
 *
 *	all	the six
 *	bq27	those that show their current: all but the bq2650x
 *	x10	those with a mirror
 *	x00	bq27200 and bq27000
 *	older	those without a mirror
 *	hdq	those on HDQ
 *
 * The test finds the chip's facts in "chip", and a fresh pack of it, not yet on
 * a bus, in "sim". The driver's cache is off, so every read looks at the gauge.
 */
#ifndef SELFTESTS_GROUPS_H
#define SELFTESTS_GROUPS_H

#include <kselftest_harness.h>
#include <math.h>

#include "chips.h"
#include "sim.h"

/* The harness defines each fixture's functions without a prototype. */
#pragma GCC diagnostic ignored "-Wmissing-prototypes"

/* The guest's seconds, and it sleeps through most of them. */
#undef TEST_TIMEOUT_DEFAULT
#define TEST_TIMEOUT_DEFAULT	3600

/* Longer than a reset takes to repair, and than a lost gauge's last snapshot serves. */
#define PATIENCE_MS	20000

static const struct chip *chip;
static struct sim *sim;

/* Replaces "sim" with a fresh pack. */
static inline void use_chip(const char *name)
{
	if (sim)
		sim_free(sim);
	chip = chip_find(name);
	sim = sim_new(name);
	param_set("bq27x10", "cache_time_ms", "0");
}

static inline bool is(enum family families)
{
	return chip->family & families;
}

/* Microamperes or microampere-hours, at 20 milliohms. */
static inline int64_t micro(double counts)
{
	return llround(counts * chip->count_nv / 20);
}

/* The chip's default ten bytes, with one changed. */
static inline const char *image_with(unsigned int index, uint8_t byte)
{
	static char text[30];
	char digits[3];

	strcpy(text, chip->eeprom);
	sprintf(digits, "%02x", byte);
	memcpy(text + 3 * index, digits, 2);
	return text;
}

/* Sets a load, and has the gauge measure it at once. */
static inline void apply_load(int32_t load_ua, int32_t temperature_mc)
{
	sim_set(sim, "load_ua", "%d", load_ua);
	sim_set(sim, "temperature_mc", "%d", temperature_mc);
	sim_event(sim, "settle");
}

#define EXPECT_NEAR(expected, seen, slack) \
	EXPECT_LE(fabs((double)(expected) - (seen)), (double)(slack))

FIXTURE(all) { };
FIXTURE_VARIANT(all) { const char *name; };
FIXTURE_SETUP(all) { use_chip(variant->name); }
FIXTURE_TEARDOWN(all) { sim_free(sim); }
FIXTURE_VARIANT_ADD(all, bq27210) { "bq27210" };
FIXTURE_VARIANT_ADD(all, bq27010) { "bq27010" };
FIXTURE_VARIANT_ADD(all, bq27200) { "bq27200" };
FIXTURE_VARIANT_ADD(all, bq27000) { "bq27000" };
FIXTURE_VARIANT_ADD(all, bq26500) { "bq26500" };
FIXTURE_VARIANT_ADD(all, bq26501) { "bq26501" };

FIXTURE(bq27) { };
FIXTURE_VARIANT(bq27) { const char *name; };
FIXTURE_SETUP(bq27) { use_chip(variant->name); }
FIXTURE_TEARDOWN(bq27) { sim_free(sim); }
FIXTURE_VARIANT_ADD(bq27, bq27210) { "bq27210" };
FIXTURE_VARIANT_ADD(bq27, bq27010) { "bq27010" };
FIXTURE_VARIANT_ADD(bq27, bq27200) { "bq27200" };
FIXTURE_VARIANT_ADD(bq27, bq27000) { "bq27000" };

FIXTURE(x10) { };
FIXTURE_VARIANT(x10) { const char *name; };
FIXTURE_SETUP(x10) { use_chip(variant->name); }
FIXTURE_TEARDOWN(x10) { sim_free(sim); }
FIXTURE_VARIANT_ADD(x10, bq27210) { "bq27210" };
FIXTURE_VARIANT_ADD(x10, bq27010) { "bq27010" };

FIXTURE(x00) { };
FIXTURE_VARIANT(x00) { const char *name; };
FIXTURE_SETUP(x00) { use_chip(variant->name); }
FIXTURE_TEARDOWN(x00) { sim_free(sim); }
FIXTURE_VARIANT_ADD(x00, bq27200) { "bq27200" };
FIXTURE_VARIANT_ADD(x00, bq27000) { "bq27000" };

FIXTURE(older) { };
FIXTURE_VARIANT(older) { const char *name; };
FIXTURE_SETUP(older) { use_chip(variant->name); }
FIXTURE_TEARDOWN(older) { sim_free(sim); }
FIXTURE_VARIANT_ADD(older, bq27200) { "bq27200" };
FIXTURE_VARIANT_ADD(older, bq27000) { "bq27000" };
FIXTURE_VARIANT_ADD(older, bq26500) { "bq26500" };
FIXTURE_VARIANT_ADD(older, bq26501) { "bq26501" };

FIXTURE(hdq) { };
FIXTURE_VARIANT(hdq) { const char *name; };
FIXTURE_SETUP(hdq) { use_chip(variant->name); }
FIXTURE_TEARDOWN(hdq) { sim_free(sim); }
FIXTURE_VARIANT_ADD(hdq, bq27010) { "bq27010" };
FIXTURE_VARIANT_ADD(hdq, bq27000) { "bq27000" };
FIXTURE_VARIANT_ADD(hdq, bq26500) { "bq26500" };
FIXTURE_VARIANT_ADD(hdq, bq26501) { "bq26501" };

#endif
