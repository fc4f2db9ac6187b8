// SPDX-License-Identifier: GPL-2.0-or-later
/* From a snapshot to the class's properties. */

#include <kunit/test.h>

#include "bq27x10/user/properties.h"

/* A cold cell under load, on a bq27210 at 20 milliohms. */
static int make_gauge(struct kunit *test)
{
	struct bq27x10 *bq = kunit_kzalloc(test, sizeof(*bq), GFP_KERNEL);

	if (!bq)
		return -ENOMEM;

	bq->chip = &bq27x10_chips[BQ27X10_BQ27210];
	bq->board.sense_uohm = 20000;
	bq->board.divider_battery = 1;
	bq->board.divider_pin = 1;
	bq->raw = (struct bq27x10_regs) { .val = {
		[BQ27X10_TEMP] = 1052, [BQ27X10_VOLT] = 3250, [BQ27X10_NAC] = 2241,
		[BQ27X10_LMD] = 10784, [BQ27X10_RSOC] = 21, [BQ27X10_CAC] = 824,
		[BQ27X10_FCAC] = 9367, [BQ27X10_CSOC] = 8, [BQ27X10_AI] = 10240, [BQ27X10_TTE] = 4,
	} };
	test->priv = bq;

	return 0;
}

static int value_of(struct kunit *test, enum power_supply_property property)
{
	struct bq27x10 *bq = test->priv;
	struct bq27x10_view view = { .present = true, .regs = bq->raw };
	int val = 0;

	bq27x10_track_current(bq);
	bq27x10_fill_status(bq, &view);
	KUNIT_EXPECT_EQ(test, bq27x10_property(bq, &view, property, &val), 0);

	return val;
}

static void the_compensated_figures_are_reported(struct kunit *test)
{
	KUNIT_EXPECT_EQ(test, value_of(test, POWER_SUPPLY_PROP_CAPACITY), 8);
	KUNIT_EXPECT_EQ(test, value_of(test, POWER_SUPPLY_PROP_CHARGE_NOW), 147084);
	KUNIT_EXPECT_EQ(test, value_of(test, POWER_SUPPLY_PROP_CHARGE_FULL), 1672010);
	KUNIT_EXPECT_EQ(test, value_of(test, POWER_SUPPLY_PROP_CURRENT_NOW), -1827840);
	KUNIT_EXPECT_EQ(test, value_of(test, POWER_SUPPLY_PROP_TIME_TO_EMPTY_NOW), 240);
	KUNIT_EXPECT_EQ(test, value_of(test, POWER_SUPPLY_PROP_TEMP), -101);
}

static void huge_values_stop_and_do_not_wrap(struct kunit *test)
{
	struct bq27x10 *bq = test->priv;

	bq->board.sense_uohm = 100;
	bq->board.divider_battery = U32_MAX;
	bq->board.divider_pin = U32_MAX / 100;
	KUNIT_EXPECT_EQ(test, bq27x10_to_micro(bq, 65535), INT_MAX);
	KUNIT_EXPECT_EQ(test, bq27x10_to_microvolts(bq, 65535), INT_MAX);
	KUNIT_EXPECT_EQ(test, bq27x10_to_microwatts(bq, 65535), INT_MAX);
	KUNIT_EXPECT_EQ(test, bq27x10_to_microwatts(bq, 1), 29200001);
}

static void flags_give_status_and_level(struct kunit *test)
{
	static const struct {
		u8 flags, rsoc;
		bool charger;
		int status, level;
	} rows[] = {
		{ 0x00, 21, true, POWER_SUPPLY_STATUS_DISCHARGING,
		  POWER_SUPPLY_CAPACITY_LEVEL_NORMAL },
		{ 0x02, 6, false, POWER_SUPPLY_STATUS_DISCHARGING,
		  POWER_SUPPLY_CAPACITY_LEVEL_LOW },
		{ 0x03, 0, false, POWER_SUPPLY_STATUS_DISCHARGING,
		  POWER_SUPPLY_CAPACITY_LEVEL_CRITICAL },
		{ 0x83, 0, true, POWER_SUPPLY_STATUS_CHARGING, POWER_SUPPLY_CAPACITY_LEVEL_LOW },
		{ 0xa0, 100, true, POWER_SUPPLY_STATUS_FULL, POWER_SUPPLY_CAPACITY_LEVEL_FULL },
		{ 0x40, 21, true, POWER_SUPPLY_STATUS_NOT_CHARGING,
		  POWER_SUPPLY_CAPACITY_LEVEL_NORMAL },
		{ 0x40, 21, false, POWER_SUPPLY_STATUS_DISCHARGING,
		  POWER_SUPPLY_CAPACITY_LEVEL_NORMAL },
	};
	struct bq27x10 *bq = test->priv;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(rows); i++) {
		bq->raw.val[BQ27X10_FLAGS] = rows[i].flags;
		bq->raw.val[BQ27X10_RSOC] = rows[i].rsoc;
		bq->charger.online = rows[i].charger;
		KUNIT_EXPECT_EQ_MSG(test, value_of(test, POWER_SUPPLY_PROP_STATUS), rows[i].status,
				    "row %u", i);
		KUNIT_EXPECT_EQ_MSG(test, value_of(test, POWER_SUPPLY_PROP_CAPACITY_LEVEL),
				    rows[i].level, "row %u", i);
	}
}

static void an_absent_battery_has_no_capacity(struct kunit *test)
{
	struct bq27x10_view view = { .present = false };
	int val;

	bq27x10_fill_status(test->priv, &view);
	KUNIT_EXPECT_EQ(test, bq27x10_property(test->priv, &view, POWER_SUPPLY_PROP_CAPACITY, &val),
			-ENODEV);
	KUNIT_EXPECT_EQ(test, view.status, POWER_SUPPLY_STATUS_UNKNOWN);
}

static struct kunit_case properties_cases[] = {
	KUNIT_CASE(the_compensated_figures_are_reported),
	KUNIT_CASE(huge_values_stop_and_do_not_wrap),
	KUNIT_CASE(flags_give_status_and_level),
	KUNIT_CASE(an_absent_battery_has_no_capacity),
	{ }
};

static struct kunit_suite properties_suite = {
	.name = "bq27x10-properties",
	.init = make_gauge,
	.test_cases = properties_cases,
};

kunit_test_suite(properties_suite);
