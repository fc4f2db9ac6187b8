// SPDX-License-Identifier: GPL-2.0-or-later
/* Reads and writes that can be believed, on a bus that follows a script. */

#include <kunit/test.h>

#include "bq27x10/access/access.h"

#define NAC_ADDRESS	0x0c

/*
 * @script has a letter for each transfer, and the last one repeats: '.' works,
 * 'E' fails, 'J' gives junk, '0' and 'F' give that digit and lose a write.
 */
struct scripted_bus {
	struct device dev;
	struct bq27x10 bq;
	const char *script;
	u8 regs[BQ27X10_NUM_REGS];
	u8 junk;
};

static char next_step(struct scripted_bus *bus)
{
	return bus->script[1] ? *bus->script++ : *bus->script;
}

static int scripted_read(struct device *dev, u8 reg, u8 *buf, unsigned int len)
{
	struct scripted_bus *bus = container_of(dev, struct scripted_bus, dev);
	const char step = next_step(bus);

	if (step == '.')
		memcpy(buf, &bus->regs[reg], len);
	else
		memset(buf, step == 'J' ? ++bus->junk : step == 'F' ? 0xff : 0, len);

	return step == 'E' ? -EBUSY : 0;
}

static int scripted_write(struct device *dev, u8 reg, u8 val)
{
	struct scripted_bus *bus = container_of(dev, struct scripted_bus, dev);
	const char step = next_step(bus);

	if (step == '.')
		bus->regs[reg] = val;

	return step == 'E' ? -EBUSY : 0;
}

static int make_bus(struct kunit *test)
{
	struct scripted_bus *bus = kunit_kzalloc(test, sizeof(*bus), GFP_KERNEL);

	if (!bus)
		return -ENOMEM;

	bus->regs[BQ27X10_REG_TEMP + 1] = 0x04;
	bus->dev.init_name = "scripted";
	bus->bq.dev = &bus->dev;
	bus->bq.chip = &bq27x10_chips[BQ27X10_BQ27210];
	bus->bq.bus = (struct bq27x10_bus) {
		.dev = &bus->dev, .max_read = 32, .read = scripted_read, .write = scripted_write,
	};
	mutex_init(&bus->bq.lock);
	test->priv = bus;

	return 0;
}

/* What a read makes of @nac, or its error. */
static int read_nac(struct kunit *test, u16 nac, const char *script)
{
	struct scripted_bus *bus = test->priv;
	u16 count;
	int ret;

	bus->regs[NAC_ADDRESS] = nac & 0xff;
	bus->regs[NAC_ADDRESS + 1] = nac >> 8;
	bus->script = script;

	mutex_lock(&bus->bq.lock);
	ret = bq27x10_read_value(&bus->bq, BQ27X10_NAC, &count);
	mutex_unlock(&bus->bq.lock);

	return ret ?: count;
}

static int write_ar(struct kunit *test, u8 val, const char *script)
{
	struct scripted_bus *bus = test->priv;
	int ret;

	bus->script = script;

	mutex_lock(&bus->bq.lock);
	ret = bq27x10_write_sure(&bus->bq, BQ27X10_REG_AR, val);
	mutex_unlock(&bus->bq.lock);

	return ret ?: bus->regs[BQ27X10_REG_AR];
}

static void passing_faults_are_read_through(struct kunit *test)
{
	static const char *const scripts[] = { ".", "E.", "EEE.", "J.", ".J.", "00.", "FFF." };
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(scripts); i++)
		KUNIT_EXPECT_EQ_MSG(test, read_nac(test, 2241, scripts[i]), 2241, "%s", scripts[i]);
}

static void a_dead_bus_gives_no_value(struct kunit *test)
{
	KUNIT_EXPECT_EQ(test, read_nac(test, 2241, "E"), -EIO);
	KUNIT_EXPECT_EQ(test, read_nac(test, 2241, "J"), -EIO);
	KUNIT_EXPECT_EQ(test, read_nac(test, 2241, "0"), -EIO);
	KUNIT_EXPECT_EQ(test, read_nac(test, 2241, "F"), -EIO);
}

static void blank_values_of_a_live_gauge_are_believed(struct kunit *test)
{
	KUNIT_EXPECT_EQ(test, read_nac(test, 0, "."), 0);
	KUNIT_EXPECT_EQ(test, read_nac(test, 0xffff, "."), 0xffff);
}

static void a_lost_write_is_sent_again(struct kunit *test)
{
	KUNIT_EXPECT_EQ(test, write_ar(test, 0x12, "E."), 0x12);
	KUNIT_EXPECT_EQ(test, write_ar(test, 0x34, "0."), 0x34);
	KUNIT_EXPECT_EQ(test, write_ar(test, 0x00, "0"), -EIO);
}

static void a_suspended_bus_is_left_alone(struct kunit *test)
{
	struct scripted_bus *bus = test->priv;

	bus->bq.suspended = true;
	KUNIT_EXPECT_EQ(test, read_nac(test, 2241, "."), -EIO);
	KUNIT_EXPECT_EQ(test, write_ar(test, 0x12, "."), -EIO);
	KUNIT_EXPECT_EQ(test, bus->bq.stats.transfers, 0);
}

static struct kunit_case access_cases[] = {
	KUNIT_CASE(passing_faults_are_read_through),
	KUNIT_CASE(a_dead_bus_gives_no_value),
	KUNIT_CASE(blank_values_of_a_live_gauge_are_believed),
	KUNIT_CASE(a_lost_write_is_sent_again),
	KUNIT_CASE(a_suspended_bus_is_left_alone),
	{ }
};

static struct kunit_suite access_suite = {
	.name = "bq27x10-access",
	.init = make_bus,
	.test_cases = access_cases,
};

kunit_test_suite(access_suite);
