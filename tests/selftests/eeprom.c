// SPDX-License-Identifier: GPL-2.0-or-later
/* Programming the EEPROM, by writing coefficients/eeprom. */

#include <pthread.h>
#include <signal.h>

#include "groups.h"
#include "listing.h"
#include "pin.h"

#define EEPROM		"coefficients/eeprom"
#define NO_PULSES	"0 0 0 0 0 0 0 0 0 0"

/* The default with ILMD, TAPER and TCOMP changed */
static const char *new_image(void)
{
	static char text[30];

	sprintf(text, "2c%.13s0b%.10s35", chip->eeprom + 2, chip->eeprom + 17);
	return text;
}

static int program(void)
{
	return psy_write(sim, EEPROM, "%s\n", new_image());
}

static void start_on_a_fixture(void)
{
	sim_set(sim, "program-gpios", "1");
	sim_set(sim, "soc", "50");
	sim_start(sim);
	sim_clear_counters(sim);
}

static bool locked(void)
{
	return !sim_reg(sim, "ee_en") && !sim_get(sim, "program_level");
}

static bool safe(void)
{
	return locked() && !sim_get(sim, "bad_pulses") && !sim_get(sim, "protocol_errors");
}

TEST_F(all, read_only_without_the_supply)
{
	sim_start(sim);
	EXPECT_EQ(-EACCES, program());
	EXPECT_EQ(0, sim_get(sim, "writes"));
}

TEST_F(all, only_bytes_that_differ_get_a_pulse)
{
	sim_set(sim, "bus_timing", "1");
	start_on_a_fixture();
	EXPECT_EQ(0644, file_mode(sim, EEPROM));

	ASSERT_EQ(0, psy_write(sim, EEPROM, "%s", chip->eeprom));
	EXPECT_STREQ(NO_PULSES, sim_get_str(sim, "pulses"));

	ASSERT_EQ(0, program());
	EXPECT_STREQ(new_image(), sim_get_str(sim, "eeprom"));
	EXPECT_STREQ("1 0 0 0 0 1 0 0 0 1", sim_get_str(sim, "pulses"));
	EXPECT_TRUE(safe());
}

TEST_F(all, new_bytes_take_effect)
{
	param_set("bq27x10", "cache_time_ms", "60000");
	sim_set(sim, "speed", "1");
	sim_set(sim, "late_update", "%d", chip->hdq);
	start_on_a_fixture();
	if (is(X10))
		ASSERT_EQ(0, psy_write(sim, "coefficients/dcomp", "0x82"));

	ASSERT_EQ(0, program());
	EXPECT_STREQ(new_image(), psy_get_str(sim, EEPROM));
	EXPECT_STREQ(new_image(), psy_get_str(sim, "coefficients/image"));
	EXPECT_EQ(micro(0x2c * 256), psy_get(sim, "charge_full_design"));
	EXPECT_NEAR(50, psy_get(sim, "capacity"), 15);

	sleep_ms(PATIENCE_MS);
	EXPECT_STREQ(new_image(), sim_get_str(sim, "mirror"));
	EXPECT_EQ(0x2c * 256, sim_reg(sim, "lmd"));
	EXPECT_NEAR(50, sim_reg(sim, "rsoc"), 15);
}

/* What a fixture is for. Nobody knows which of the two a new chip holds. */
TEST_F(all, blank_gauge)
{
	static const char *const blanks[] = {
		"00 00 00 00 00 00 00 00 00 00", "ff ff ff ff ff ff ff ff ff ff",
	};

	for (size_t i = 0; i < ARRAY_SIZE(blanks); i++) {
		use_chip(chip->name);
		sim_set(sim, "eeprom", "%s", blanks[i]);
		start_on_a_fixture();

		EXPECT_EQ(0, program())
			TH_LOG("from %s", blanks[i]);
		EXPECT_STREQ(new_image(), sim_get_str(sim, "eeprom"));
		EXPECT_TRUE(psy_wait_for(sim, "present", "1", PATIENCE_MS));
		EXPECT_TRUE(safe());
	}
}

TEST_F(all, bad_text_and_harmful_values)
{
	start_on_a_fixture();
	EXPECT_EQ(-EINVAL, psy_write(sim, EEPROM, "%.26s", new_image()));
	EXPECT_EQ(-EINVAL, psy_write(sim, EEPROM, "%s", image_with(0, 0)));
	EXPECT_EQ(-EINVAL, psy_write(sim, EEPROM, "%s", image_with(1, 0xff)));
	if (is(X10))
		EXPECT_EQ(-EINVAL, psy_write(sim, EEPROM, "%s", image_with(3, 0xf6)));
	EXPECT_EQ(0, sim_get(sim, "writes"));
}

TEST_F(all, limits_of_supply_and_temperature)
{
	const int coldest_mc = is(BQ2650X) ? 20000 : -20000;

	/* The limits are checked on the gauge, not on an old snapshot. */
	param_set("bq27x10", "cache_time_ms", "60000");
	start_on_a_fixture();

	apply_load(0, 35250);
	EXPECT_EQ(-ECANCELED, program());
	apply_load(0, coldest_mc - 250);
	EXPECT_EQ(-ECANCELED, program());
	apply_load(0, 25000);
	sim_set(sim, "registers", "volt=2999");
	EXPECT_EQ(-ECANCELED, program());
	EXPECT_EQ(0, sim_get(sim, "writes"));

	apply_load(0, 35000);
	EXPECT_EQ(0, program());
	apply_load(0, coldest_mc);
	EXPECT_EQ(0, psy_write(sim, EEPROM, "%s", chip->eeprom));
	EXPECT_TRUE(safe());
}

TEST_F(all, pin_in_use)
{
	int line;

	start_on_a_fixture();
	line = pin_request(sim, GPIO_V2_LINE_FLAG_INPUT, 0);
	ASSERT_LE(0, line);

	/* Only the bq2650x takes its pulse there. */
	EXPECT_EQ(is(BQ2650X) ? -EBUSY : 0, program());
	close(line);
	if (!is(BQ2650X))
		return;

	/* An output that was left low would short the supply. */
	close(pin_request(sim, GPIO_V2_LINE_FLAG_OUTPUT, 0));
	EXPECT_EQ(-EBUSY, program());
	EXPECT_STREQ(NO_PULSES, sim_get_str(sim, "pulses"));

	close(pin_request(sim, GPIO_V2_LINE_FLAG_OUTPUT, 1));
	EXPECT_EQ(0, program());
	EXPECT_TRUE(safe());
}

TEST_F(all, byte_that_does_not_take)
{
	sim_set(sim, "eeprom_stuck", "%d", 1 << 5);
	start_on_a_fixture();

	EXPECT_EQ(-EIO, program());
	EXPECT_STREQ(chip->eeprom, sim_get_str(sim, "eeprom"));
	EXPECT_STREQ(chip->eeprom, psy_get_str(sim, EEPROM));
	EXPECT_TRUE(safe());
	sleep_ms(PATIENCE_MS);
	EXPECT_STREQ(chip->eeprom, sim_get_str(sim, "mirror"));
	EXPECT_EQ(chip->design / 2, sim_reg(sim, "nac"));
}

TEST_F(all, killed_during_a_pulse)
{
	pid_t writer;

	start_on_a_fixture();
	writer = fork();
	if (!writer)
		_exit(!!program());

	for (int waited_ms = 0; !sim_get(sim, "program_level"); waited_ms += 5) {
		ASSERT_LT(waited_ms, 2000);
		sleep_ms(5);
	}
	kill(writer, SIGKILL);
	ASSERT_EQ(writer, waitpid(writer, NULL, 0));

	EXPECT_TRUE(safe());
	EXPECT_STREQ(new_image(), sim_get_str(sim, "eeprom"));
}

static void *read_until_cancelled(void *failures)
{
	for (;;) {
		char text[1024];

		if (psy_read(sim, "uevent", text, sizeof(text)) ||
		    !strstr(text, "POWER_SUPPLY_PRESENT=1"))
			++*(int *)failures;
		/* These may be refused for now, but must not move a pulse to their address. */
		psy_read(sim, "coefficients/image", text, sizeof(text));
		psy_read(sim, "gauge/offset_nv", text, sizeof(text));
		sleep_ms(7);
	}
	return NULL;
}

TEST_F(all, readers_do_not_disturb_it)
{
	pthread_t reader;
	int failures = 0;

	start_on_a_fixture();
	ASSERT_EQ(0, pthread_create(&reader, NULL, read_until_cancelled, &failures));
	EXPECT_EQ(0, program());
	pthread_cancel(reader);
	pthread_join(reader, NULL);

	EXPECT_EQ(0, failures);
	EXPECT_STREQ("1 0 0 0 0 1 0 0 0 1", sim_get_str(sim, "pulses"));
	EXPECT_TRUE(safe());
}

/* Moves a fault through the transfers that @rule matches, until it comes too late to hit. */
static void sweep(struct __test_metadata *_metadata, const char *rule, int stride)
{
	int skip = 0;

	for (bool hit = true; hit; skip += stride) {
		int ret;

		use_chip(chip->name);
		start_on_a_fixture();
		sim_fault(sim, "%s skip=%d", rule, skip);
		ret = program();
		hit = sim_get(sim, "fault_hits");
		sim_fault(sim, "none");

		EXPECT_TRUE(locked() && !sim_get(sim, "bad_pulses"))
			TH_LOG("%s skip=%d", rule, skip);
		EXPECT_STREQ(ret ? chip->eeprom : new_image(), sim_get_str(sim, "eeprom"))
			TH_LOG("%s skip=%d gave %d", rule, skip, ret);
	}
	EXPECT_GT(skip, 5);
}

TEST(passing_error_at_each_transfer)
{
	use_chip("bq27210");
	sweep(_metadata, "error count=1", 3);
	sweep(_metadata, "error-after dir=write count=1", 1);
	sweep(_metadata, "error dir=write count=4", 1);
}

TEST(power_loss_at_each_write)
{
	use_chip("bq27210");
	sweep(_metadata, "power-loss dir=write count=1", 1);
}

TEST(bad_write_on_hdq)
{
	use_chip("bq26500");
	sweep(_metadata, "flip dir=write count=1 mask=0x10", 1);
	sweep(_metadata, "drop count=1", 1);
	sweep(_metadata, "drop count=4", 1);
}

TEST_F(all, bus_goes_down_while_unlocked)
{
	start_on_a_fixture();

	/* After the unlocking and the first byte */
	sim_fault(sim, "error dir=write skip=2");
	EXPECT_EQ(-EIO, program());
	ASSERT_EQ(0xdd, sim_reg(sim, "ee_en"));
	EXPECT_EQ(0, sim_get(sim, "program_level"));

	sim_fault(sim, "none");
	sleep_ms(3 * PATIENCE_MS);
	EXPECT_TRUE(safe());
	/* It is mixed now, and the file must say so. */
	EXPECT_STREQ(sim_get_str(sim, "eeprom"), psy_get_str(sim, EEPROM));

	EXPECT_EQ(0, program());
	EXPECT_STREQ(new_image(), sim_get_str(sim, "eeprom"));
	EXPECT_STREQ(new_image(), sim_get_str(sim, "mirror"));
}

TEST_HARNESS_MAIN
