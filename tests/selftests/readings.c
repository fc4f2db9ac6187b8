// SPDX-License-Identifier: GPL-2.0-or-later
/* Readings that drivers of these gauges have got wrong in the field. */

#include "groups.h"
#include "listing.h"

TEST_F(bq27, discharge_current_is_negative)
{
	sim_set(sim, "registers", "ai=1984 flags=0");
	sim_start(sim);
	EXPECT_EQ(-354144, psy_get(sim, "current_now"));
	EXPECT_EQ(-354144, psy_get(sim, "current_avg"));

	sim_set(sim, "registers", "nac=5000 flags=%d", FLAG_CHGS);
	EXPECT_EQ(354144, psy_get(sim, "current_now"));
	EXPECT_EQ(354144, psy_get(sim, "current_avg"));
}

TEST_F(bq27, current_at_30_milliohms)
{
	sim_set(sim, "shunt-resistor-micro-ohms", "30000");
	sim_set(sim, "registers", "ai=2422 flags=0");
	sim_start(sim);
	EXPECT_EQ(-288218, psy_get(sim, "current_now"));
}

TEST_F(all, frost_is_no_error)
{
	sim_set(sim, "registers", "temp=1052");
	sim_start(sim);
	EXPECT_NEAR(-101.5, psy_get(sim, "temp"), 0.5);

	/* Tenths that are also errnos, and the ends of the rated range */
	for (int temp = 1012; temp <= 1373; temp += temp < 1095 ? 1 : 139) {
		sim_set(sim, "registers", "temp=%d", temp);
		EXPECT_NEAR(temp * 2.5 - 2731.5, psy_get(sim, "temp"), 0.5);
	}
}

TEST_F(all, bytes_are_not_words)
{
	sim_set(sim, "eeprom", "1b c2%s", chip->eeprom + 5);
	sim_set(sim, "registers", "nac=6");
	ASSERT_EQ(0, sim_peek(sim, 0x0b));
	ASSERT_EQ(6, sim_peek(sim, 0x0c));
	sim_start(sim);

	EXPECT_EQ(0, psy_get(sim, "capacity"));
	EXPECT_EQ(0, psy_get(sim, "gauge/rsoc"));
	EXPECT_EQ(is(BQ27) ? 1233792 : 1036800, psy_get(sim, "charge_full_design"));
	EXPECT_EQ(3600000, psy_get(sim, "voltage_min_design"));
}

TEST_F(all, unlearned_gauge_shows_its_figures)
{
	sim_set(sim, "soc", "50");
	apply_load(micro(1024), 25000);
	sim_set(sim, "registers", "flags=%d", FLAG_CI);
	sim_start(sim);

	EXPECT_STREQ("Calibration required", psy_get_str(sim, "health"));
	EXPECT_EQ(50, psy_get(sim, "capacity"));
	EXPECT_EQ(micro(chip->design / 2), psy_get(sim, "charge_now"));
	EXPECT_EQ(micro(chip->design), psy_get(sim, "charge_full"));
	if (is(BQ27)) {
		EXPECT_EQ(5 * 3600, psy_get(sim, "time_to_empty_now"));
		EXPECT_EQ(60 * sim_reg(sim, "ttecp"), psy_get(sim, "time_to_empty_avg"));
	}
}

static void expect_every_file_to_read(struct __test_metadata *_metadata)
{
	struct files files = { };
	char text[4096];

	files_add_all(&files, sim);
	ASSERT_GT(files.count, 40U);
	for (const char *file; (file = files_next(&files));) {
		EXPECT_EQ(0, psy_read(sim, file, text, sizeof(text)))
			TH_LOG("%s, with FLAGS %#x", file, sim_reg(sim, "flags"));
		EXPECT_STRNE("", text)
			TH_LOG("%s is empty", file);
	}
}

TEST_F(all, every_file_reads_whatever_the_flags)
{
	static const uint8_t states[] = {
		FLAG_NOACT, FLAG_CHGS | FLAG_IMIN | FLAG_VDQ, FLAG_CI | FLAG_CALIP,
		FLAG_EDV1 | FLAG_EDVF,
	};

	param_set("bq27x10", "cache_time_ms", "2560");
	sim_start(sim);
	if (is(BQ27))
		sim_set(sim, "freeze", "tte=65535 ttecp=65535 ttf=65535 stte=65535 artte=65535");

	for (size_t i = 0; i < ARRAY_SIZE(states); i++) {
		sim_set(sim, "registers", "flags=%d", states[i]);
		sleep_ms(3000);
		ASSERT_EQ(sim_reg(sim, "flags"), psy_get(sim, "gauge/flags"));
		expect_every_file_to_read(_metadata);
	}
}

TEST_F(bq27, times_that_do_not_apply)
{
	sim_set(sim, "soc", "50");
	sim_start(sim);

	/* At rest, 0 would mean "empty now". */
	ASSERT_EQ(65535, sim_reg(sim, "tte"));
	EXPECT_EQ(65535 * 60, psy_get(sim, "time_to_empty_now"));
	EXPECT_EQ(65535 * 60, psy_get(sim, "time_to_empty_avg"));
	EXPECT_EQ(0, psy_get(sim, "time_to_full_now"));

	/* Half the capacity at C/2, and half as long again for the taper */
	sim_set(sim, "registers", "ai=5120 flags=%d", FLAG_CHGS);
	EXPECT_EQ(0, psy_get(sim, "time_to_empty_now"));
	EXPECT_EQ(0, psy_get(sim, "time_to_empty_avg"));
	EXPECT_EQ(90 * 60, psy_get(sim, "time_to_full_now"));

	sim_set(sim, "freeze", "ttf=65535");
	EXPECT_EQ(0, psy_get(sim, "time_to_full_now"));
}

TEST_F(all, full_while_a_trickle_flows)
{
	sim_set(sim, "registers", "flags=0xa0 %s", is(BQ27) ? "ai=20" : "");
	ASSERT_EQ(100, sim_reg(sim, "rsoc"));
	sim_start(sim);

	EXPECT_STREQ("Full", psy_get_str(sim, "status"));
	EXPECT_STREQ("Full", psy_get_str(sim, "capacity_level"));
	EXPECT_EQ(100, psy_get(sim, "capacity"));

	/* The older chips' cold term takes CACT under LMD. */
	sim_set(sim, "registers", "temp=1092");
	EXPECT_EQ(100, psy_get(sim, "capacity"));
}

TEST_F(all, charge_ends_in_full)
{
	sim_set(sim, "charger", "1");
	sim_set(sim, "soc", "80");
	sim_set(sim, "charger_online", "1");
	sim_start(sim);
	EXPECT_STREQ("Charging", psy_get_str(sim, "status"));

	ASSERT_TRUE(sim_advance_until(sim, FLAG_IMIN, 60000, 4 * 3600000));
	EXPECT_STREQ("Full", psy_get_str(sim, "status"));

	/* The charger stops. */
	sim_advance(sim, 1800000);
	ASSERT_EQ(0, sim_get(sim, "current_ua"));
	EXPECT_STREQ("Full", psy_get_str(sim, "status"));
	EXPECT_EQ(100, psy_get(sim, "capacity"));

	sim_set(sim, "charger_online", "0");
	apply_load(370000, 25000);
	EXPECT_STREQ("Discharging", psy_get_str(sim, "status"));
	EXPECT_STREQ("Normal", psy_get_str(sim, "capacity_level"));
}

TEST_F(all, idle_with_no_charger_described)
{
	sim_set(sim, "soc", "50");
	sim_start(sim);
	EXPECT_STREQ("Discharging", psy_get_str(sim, "status"));
}

TEST_F(bq27, idle_is_not_charging_only_on_a_charger)
{
	sim_set(sim, "charger", "1");
	sim_set(sim, "charge_current_ua", "0");
	sim_set(sim, "soc", "50");
	sim_start(sim);
	ASSERT_EQ(FLAG_NOACT, sim_reg(sim, "flags"));
	EXPECT_STREQ("Discharging", psy_get_str(sim, "status"));

	sim_set(sim, "charger_online", "1");
	EXPECT_TRUE(psy_wait_for(sim, "status", "Not charging", 2000));

	/* A load that the charger cannot carry */
	sim_set(sim, "registers", "ai=1984 flags=0");
	EXPECT_STREQ("Discharging", psy_get_str(sim, "status"));
}

TEST_F(all, empty_is_not_dead)
{
	sim_set(sim, "soc", "15");
	apply_load(370000, 25000);
	sim_start(sim);
	EXPECT_STREQ("Normal", psy_get_str(sim, "capacity_level"));

	ASSERT_TRUE(sim_advance_until(sim, FLAG_EDV1, 20000, 3600000));
	EXPECT_STREQ("Low", psy_get_str(sim, "capacity_level"));
	EXPECT_STREQ("Good", psy_get_str(sim, "health"));

	ASSERT_TRUE(sim_advance_until(sim, FLAG_EDVF, 20000, 3600000));
	EXPECT_STREQ("Critical", psy_get_str(sim, "capacity_level"));
	EXPECT_STREQ("Good", psy_get_str(sim, "health"));
	EXPECT_EQ(0, psy_get(sim, "capacity"));

	/* Android would shut down on Critical, even on a charger. */
	sim_set(sim, "charger_online", "1");
	sim_event(sim, "settle");
	ASSERT_TRUE(sim_reg(sim, "flags") & FLAG_EDVF);
	EXPECT_STREQ("Charging", psy_get_str(sim, "status"));
	EXPECT_STREQ("Low", psy_get_str(sim, "capacity_level"));
}

/* NAC says 21 %, but most of it is out of reach at 1C and -10 degC. */
TEST_F(x10, cold_cell)
{
	sim_set(sim, "registers", "nac=2241 lmd=10784 ai=10240 temp=1052 flags=0");
	ASSERT_EQ(824, sim_reg(sim, "cac"));
	ASSERT_EQ(9367, sim_reg(sim, "fcac"));
	sim_start(sim);

	EXPECT_EQ(8, psy_get(sim, "capacity"));
	EXPECT_EQ(4 * 60, psy_get(sim, "time_to_empty_now"));
	EXPECT_EQ(147084, psy_get(sim, "charge_now"));
	EXPECT_EQ(1672010, psy_get(sim, "charge_full"));
	EXPECT_EQ(400019, psy_get(sim, "charge_counter"));
	EXPECT_EQ(3120000, psy_get(sim, "voltage_min"));
	EXPECT_STREQ("agree", psy_get_str(sim, "model/verdict"));
}

/* Counts from an owner's posted readout. It lacks CSOC and CACT, here taken as uncompensated. */
TEST_F(x00, real_bq27200)
{
	sim_set(sim, "eeprom", "2d 77%s", chip->eeprom + 5);
	sim_set(sim, "registers", "temp=1219 volt=3536 flags=0x10 rsoc=18 nac=2060 lmd=11520 %s",
		"ai=2422 tte=69 sae=827 ap=785 ttecp=63 cyct=0");
	sim_start(sim);
	sleep_ms(PATIENCE_MS);

	EXPECT_STREQ("Discharging", psy_get_str(sim, "status"));
	EXPECT_STREQ("Calibration required", psy_get_str(sim, "health"));
	EXPECT_STREQ("Normal", psy_get_str(sim, "capacity_level"));
	EXPECT_EQ(1, psy_get(sim, "present"));
	EXPECT_EQ(316, psy_get(sim, "temp"));
	EXPECT_EQ(3536000, psy_get(sim, "voltage_now"));
	EXPECT_EQ(3000000, psy_get(sim, "voltage_min_design"));
	EXPECT_EQ(18, psy_get(sim, "capacity"));
	EXPECT_EQ(367710, psy_get(sim, "charge_now"));
	EXPECT_EQ(2056320, psy_get(sim, "charge_full"));
	EXPECT_EQ(2056320, psy_get(sim, "charge_full_design"));
	EXPECT_EQ(-432327, psy_get(sim, "current_now"));
	EXPECT_EQ(4140, psy_get(sim, "time_to_empty_now"));
	EXPECT_EQ(3780, psy_get(sim, "time_to_empty_avg"));
	EXPECT_EQ(1207420, psy_get(sim, "energy_now"));
	EXPECT_EQ(1146100, psy_get(sim, "power_avg"));
	EXPECT_EQ(0, psy_get(sim, "cycle_count"));

	/* It looks like a gauge that was reset, but its count is sound. */
	EXPECT_STREQ("", sim_get_str(sim, "commands"));
}

TEST_HARNESS_MAIN
