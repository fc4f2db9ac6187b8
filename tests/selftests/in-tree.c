// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * A program written for the kernel's bq27xxx driver finds every file again,
 * under the same name and in the same unit. Both drivers read one gauge in turn.
 *
 * kernels: 6.12
 */

#include "groups.h"
#include "listing.h"

#define FAILS	"an error"

/* What this driver shows in place of the other's value, on purpose */
struct difference {
	const char *file;
	enum family families;
	const char *value;
};

struct view {
	char supply[32];
	struct files files;
	char value[64][64];
};

FIXTURE(both) { };
FIXTURE_VARIANT(both) { const char *name; };
FIXTURE_VARIANT_ADD(both, bq27210) { "bq27210" };
FIXTURE_VARIANT_ADD(both, bq27200) { "bq27200" };
FIXTURE_VARIANT_ADD(both, bq27000) { "bq27000" };

FIXTURE_SETUP(both)
{
	use_chip(variant->name);
	sim_set(sim, "node", "0");
}

FIXTURE_TEARDOWN(both)
{
	sim_free(sim);
}

static void read_value(const char *file, char *value, size_t size)
{
	if (psy_read(sim, file, value, size))
		strcpy(value, FAILS);
}

static void look_through_their_driver(struct __test_metadata *_metadata, struct view *view)
{
	const char *module = chip->hdq ? "bq27xxx_battery_hdq" : "bq27xxx_battery_i2c";

	ASSERT_EQ(0, module_unload("bq27x10_i2c"));
	ASSERT_EQ(0, module_unload("bq27x10_hdq"));
	ASSERT_EQ(0, module_load(module, NULL));
	sim_plug(sim);
	ASSERT_TRUE(psy_wait(sim, PATIENCE_MS));
	ASSERT_FALSE(psy_has(sim, "gauge"));

	strcpy(view->supply, psy_name(sim));
	files_add(&view->files, sim, "");
	for (unsigned int i = 0; i < view->files.count; i++)
		read_value(view->files.name[i], view->value[i], sizeof(view->value[i]));

	sim_unplug(sim);
	ASSERT_EQ(0, module_unload(module));
}

static void compare(struct __test_metadata *_metadata, const struct difference *differences)
{
	static struct view theirs;

	look_through_their_driver(_metadata, &theirs);
	sim_start(sim);
	EXPECT_STREQ(theirs.supply, psy_name(sim));
	EXPECT_GE(theirs.files.count, 17U + 2);

	for (unsigned int i = 0; i < theirs.files.count; i++) {
		const char *file = theirs.files.name[i], *their = theirs.value[i];
		const struct difference *known = differences;
		char our[64];

		if (!strcmp(file, "uevent"))
			continue;
		read_value(file, our, sizeof(our));
		if (strcmp(our, their))
			TH_LOG("%s: in-tree %s, here %s", file, their, our);

		while (known->file && (strcmp(known->file, file) || !is(known->families)))
			known++;

		if (known->file) {
			EXPECT_STREQ(known->value, our);
			EXPECT_STRNE(their, our);
		} else if (!strcmp(file, "charge_now") || !strcmp(file, "charge_full")) {
			/* The other driver cuts 178.5 uAh a count to 178. */
			EXPECT_EQ(micro(atol(their) / 178), atol(our));
		} else {
			EXPECT_STREQ(their, our);
		}
	}
}

TEST_F(both, light_load)
{
	sim_set(sim, "registers", "nac=6000 ai=1984 cyct=21 temp=1219 volt=3800 flags=0");
	compare(_metadata, (const struct difference []) {
		{ "time_to_full_now", BQ27, "0" },
		{ }
	});
}

/* On the bq27x00 CACT is 2241 - 471 - 1540, and takes a minute at 1C. */
TEST_F(both, cold_load)
{
	sim_set(sim, "registers", "nac=2241 lmd=10784 ai=10240 temp=1052 flags=0");
	compare(_metadata, (const struct difference []) {
		{ "capacity", X10, "8" },
		{ "capacity", X00, "2" },
		{ "charge_now", X10, "147084" },
		{ "charge_now", X00, "41055" },
		{ "time_to_full_now", BQ27, "0" },
		{ }
	});
}

TEST_F(both, charging)
{
	sim_set(sim, "registers", "nac=6000 ai=5120 flags=%d", FLAG_CHGS | FLAG_CI);
	compare(_metadata, (const struct difference []) {
		{ "time_to_empty_now", BQ27, "0" },
		{ "time_to_empty_avg", BQ27, "0" },
		{ }
	});
}

TEST_F(both, full)
{
	sim_set(sim, "registers", "ai=300 flags=%d", FLAG_CHGS | FLAG_IMIN);
	compare(_metadata, (const struct difference []) {
		{ "time_to_empty_now", BQ27, "0" },
		{ "time_to_empty_avg", BQ27, "0" },
		{ }
	});
}

TEST_F(both, idle)
{
	sim_set(sim, "soc", "50");
	compare(_metadata, (const struct difference []) {
		{ "status", BQ27, "Discharging" },
		{ "time_to_empty_now", BQ27, "3932100" },
		{ "time_to_empty_avg", BQ27, "3932100" },
		{ "time_to_full_now", BQ27, "0" },
		{ }
	});
}

TEST_F(both, nearly_empty)
{
	sim_set(sim, "registers", "nac=600 ai=1984 volt=3300 flags=%d", FLAG_EDV1);
	compare(_metadata, (const struct difference []) {
		{ "health", BQ27, "Good" },
		{ "time_to_full_now", BQ27, "0" },
		{ }
	});
}

static int hand_over(struct sim *gauge)
{
	const char *device = sim_get_str(gauge, "dev_name");

	return file_write("/sys/bus/i2c/drivers/bq27xxx-battery/unbind", "%s", device) ?:
	       file_write("/sys/bus/i2c/drivers/bq27x10/bind", "%s", device);
}

/* As the udev rule does it, in no fixed order. Each driver numbers its supplies from 0. */
TEST(two_gauges_change_hands_and_keep_their_names)
{
	SIM(first, "bq27210");
	SIM(second, "bq27210");

	ASSERT_EQ(0, module_unload("bq27x10_i2c"));
	ASSERT_EQ(0, module_load("bq27xxx_battery_i2c", NULL));
	sim_plug(first);
	sim_plug(second);
	ASSERT_EQ(0, module_load("bq27x10_i2c", NULL));

	ASSERT_EQ(0, hand_over(second));
	ASSERT_EQ(0, hand_over(first));
	EXPECT_STREQ("bq27210-0", psy_name(first));
	EXPECT_STREQ("bq27210-1", psy_name(second));
	EXPECT_TRUE(psy_has(first, "gauge") && psy_has(second, "gauge"));
	EXPECT_EQ(0, module_unload("bq27xxx_battery_i2c"));
}

TEST_HARNESS_MAIN
