// SPDX-License-Identifier: GPL-2.0-or-later
/* Snapshots: never an impossible or torn one, always a real one, and one for all readers. */
#include "field.h"
#include "crowd.h"

/* CAC on the bq27x10, CACT on the others */
#define NO_CAC	"0x10=0 0x11=0"

enum needs { ANY_CHIP, CSOC, FCAC };

static const struct {
	const char *registers;
	enum needs needs;
} impossible[] = {
	{ "temp=0", ANY_CHIP },
	{ "temp=168", ANY_CHIP },		/* 25 degC with its high byte lost */
	{ "temp=2216", ANY_CHIP },		/* 281 degC */
	{ "temp=0xffff", ANY_CHIP },
	{ "volt=0", ANY_CHIP },
	{ "volt=232", ANY_CHIP },
	{ "volt=5001", ANY_CHIP },
	{ "volt=0xffff", ANY_CHIP },
	{ "lmd=0", ANY_CHIP },
	{ "lmd=6000", ANY_CHIP },		/* below NAC */
	{ "nac=12289", ANY_CHIP },
	{ "nac=0xffff", ANY_CHIP },
	{ "rsoc=101", ANY_CHIP },
	{ "rsoc=255", ANY_CHIP },
	{ "csoc=101", CSOC },
	{ "csoc=255", CSOC },
	{ "0x11=0xff", ANY_CHIP },
	{ "nac=0", ANY_CHIP },
	{ "rsoc=0", ANY_CHIP },
	{ "nac=0 rsoc=0", ANY_CHIP },
	{ "csoc=0", CSOC },
	{ NO_CAC, ANY_CHIP },
	{ NO_CAC " csoc=0", CSOC },
	{ "fcac=0", FCAC },
};

static bool chip_has(const struct chip *chip, enum needs needs)
{
	return needs == ANY_CHIP || (needs == CSOC ? has_current(chip) : has_mirror(chip));
}

PACK_TEST(any, impossible_snapshot_is_never_published)
{
	struct reading good, now;
	int events;
	size_t i;

	no_cache();
	sim_start(sim);
	good = reading_take(sim);
	events = events_after_probe();

	for (i = 0; i < ARRAY_SIZE(impossible); i++) {
		if (!chip_has(chip, impossible[i].needs))
			continue;

		/* The rest of the snapshot must not show either. */
		sim_set(sim, "freeze", "volt=3700 %s", impossible[i].registers);
		now = reading_take(sim);
		EXPECT_TRUE(reading_equal(&good, &now))
			TH_LOG("published %s", impossible[i].registers);

		sim_set(sim, "freeze", "none");
		psy_get(sim, "present");
	}
	EXPECT_EQ(0U, uevent_drain(events, psy_name(sim), 100));
	EXPECT_EQ(0, sim_get(sim, "writes"));
}

PACK_TEST(any, impossible_snapshot_is_read_again_at_once)
{
	static const char *const faults[] = {
		"zeros", "ones", "junk seed=5", "zeros reg=0x07", "ones reg=0x09", "zeros reg=0x0b",
		"ones reg=0x0a",
	};
	size_t i;

	sim_start(sim);
	for (i = 0; i < ARRAY_SIZE(faults); i++) {
		struct reading now;

		sim_set(sim, "registers", "volt=%zu", 3800 + i);
		outlast_cache();
		sim_fault(sim, "%s count=%d", faults[i], chip->hdq ? 2 : 1);

		now = reading_take(sim);
		EXPECT_EQ(3800000 + 1000 * (int)i, now.voltage_uv)
			TH_LOG("%s", faults[i]);
		EXPECT_EQ(249, now.temp_dc);
		EXPECT_EQ(60, now.capacity);
		sim_fault(sim, "none");
	}
}

/* A bus that sticks part of the way through, or loses one byte, and does so every time. */
PACK_TEST(any, stuck_bytes_never_show_an_empty_battery)
{
	struct tally seen = { };
	int address, shape;

	no_cache();
	/* NAC's low byte is small, so that it makes 0 % if the high one is lost. */
	sim_set(sim, "registers", "nac=0x1810");
	sim_start(sim);

	for (address = 0x06; address <= chip->last_address; address++) {
		for (shape = 0; shape < 4; shape++) {
			sim_fault(sim, "%s dir=read reg=%d-%d", shape & 1 ? "ones" : "zeros",
				  address, shape & 2 ? chip->last_address : address);
			tally_reads(&seen, sim, 0, 0);
			sim_fault(sim, "none");
			psy_get(sim, "present");
			ASSERT_TRUE(all_good(&seen))
				TH_LOG("at 0x%02x, shape %d", address, shape);
		}
	}
	EXPECT_EQ(0x1810, sim_reg(sim, "nac"));
	EXPECT_STREQ("", sim_get_str(sim, "commands"));
}

static bool is_published(struct sim *sim, const struct chip *chip)
{
	const struct reading now = reading_take(sim);
	uint8_t regs[128];
	int address;

	if (now.voltage_uv == 1000 * sim_reg(sim, "volt") &&
	    now.counter_uah == chip_micro(chip, sim_reg(sim, "nac")))
		return true;

	reading_print(&now);
	sim_dump(sim, regs);
	fputs("# from 0x06:", stderr);
	for (address = 0x06; address <= chip->last_address; address++)
		fprintf(stderr, " %02x", regs[address]);
	fputc('\n', stderr);
	return false;
}

PACK_TEST(any, extreme_states_are_published)
{
	static const struct {
		uint16_t ai;
		const char *registers;
	} states[] = {
		{ 2000, "temp=932" },				/* -40 degC */
		{ 2000, "temp=1592" },				/* 125 degC */
		{ 2000, "volt=2000 nac=0 flags=0x03" },
		{ 9000, "volt=2600 nac=300 flags=0x02" },	/* sagging, before EDVF */
		{ 300, "volt=4500 nac=10000 flags=0xa4" },
		{ 2000, "volt=5000 flags=0x80" },
		{ 28011, "volt=3300" },				/* 100 mV on the resistor */
		{ 28011, "volt=3100 temp=1012 nac=1500" },	/* compensation takes it all */
		{ 0, "volt=3400 temp=932 nac=900 flags=0x40" },
		{ 2000, "volt=3401 nac=1" },
		{ 2000, "volt=3402 nac=0" },			/* counted out before EDV1 */
		{ 2000, "volt=3900 nac=0 flags=0x83" },
		{ 2000, "nac=10000" },
		{ 2000, "nac=100 lmd=256" },
		{ 2000, "flags=0x1c" },
		{ 2000, "flags=0xbf" },
	};
	size_t i;

	no_cache();
	sim_start(sim);

	for (i = 0; i < ARRAY_SIZE(states); i++) {
		/* By address, since the bq2650x measures a current but has no name for it. */
		sim_set(sim, "registers",
			"volt=%zu temp=1192 nac=6000 lmd=10000 flags=0 0x14=%d 0x15=%d %s",
			3800 + i, states[i].ai & 0xff, states[i].ai >> 8, states[i].registers);
		EXPECT_TRUE(is_published(sim, chip))
			TH_LOG("refused %s", states[i].registers);
	}

	/* No chip jumps to this, but a pack may come with it. */
	sim_unplug(sim);
	sim_set(sim, "registers", "flags=0 nac=65535 lmd=65535");
	sim_start(sim);
	EXPECT_TRUE(is_published(sim, chip));
	EXPECT_EQ(0, sim_get(sim, "writes"));
}

static void change_conditions(struct sim *sim, unsigned int *seed)
{
	static const int loads_ma[] = { 0, 1, 20, 370, 925, 1850, 3700, 4900 };

	sim_set(sim, "load_ua", "%d", 1000 * loads_ma[rand_r(seed) % ARRAY_SIZE(loads_ma)]);
	sim_set(sim, "temperature_mc", "%d", rand_r(seed) % 90000 - 20000);
	sim_set(sim, "charger_online", "%d", rand_r(seed) % 4 == 0);
}

/* Any compensation, any rounding, any use: whatever the gauge comes to is real. */
PACK_TEST(any, every_state_of_a_random_life_is_published)
{
	unsigned int seed = chip->name[3] + chip->name[4] * chip->name[5] + chip->name[6];
	int life, step;

	no_cache();
	for (life = 0; life < 6; life++) {
		sim_set(sim, "eeprom", "%02x 77 a3 36 38 09 40 %02x %02x %02x", chip->design >> 8,
			rand_r(&seed) % 256, rand_r(&seed) % 256, rand_r(&seed) % 256);
		sim_set(sim, "soc", "%d", life % 2 ? 100 : 20);
		sim_set(sim, "cell_cycles", "%d", 100 * life);
		if (has_current(chip))
			sim_set(sim, "registers", "cyct=%d", 100 * life);
		sim_set(sim, "round_nearest", "%d", life % 2);
		sim_set(sim, "fractional_degrees", "%d", life % 3 == 1);
		sim_start(sim);

		for (step = 0; step < 50; step++) {
			if (step % 3 == 0)
				change_conditions(sim, &seed);
			sim_advance(sim, rand_r(&seed) % (step % 3 == 2 ? 20 * MINUTE_MS : 8000));
			ASSERT_TRUE(is_published(sim, chip))
				TH_LOG("life %d, step %d", life, step);
		}
		sim_unplug(sim);
	}
	EXPECT_EQ(0, sim_get(sim, "writes"));
}

PACK_TEST(any, other_disagreements_are_published)
{
	no_cache();
	sim_start(sim);

	sim_set(sim, "freeze", "rsoc=30 0x10=0x00 0x11=0x0f volt=3701");
	EXPECT_EQ(3701000, psy_get(sim, "voltage_now"));
	EXPECT_EQ(chip_micro(chip, 0x0f00), psy_get(sim, "charge_now"));
}

/* Through every adapter that can tear a word, or the one HDQ has. */
static bool next_narrow_bus(struct sim *sim, const struct chip *chip, size_t i)
{
	static const char *const adapters[] = { "smbus-byte", "smbus", "i2c" };

	if (i == (chip->hdq ? 1 : ARRAY_SIZE(adapters)))
		return false;

	sim_unplug(sim);
	sim_set(sim, "adapter", "%s", chip->hdq ? "i2c" : adapters[i]);
	sim_start(sim);
	return true;
}

PACK_TEST(any, word_is_never_torn)
{
	static const uint16_t nac[] = { 0x1000, 0x0fff };
	int from, skip;
	size_t bus;

	no_cache();
	for (bus = 0; next_narrow_bus(sim, chip, bus); bus++) {
		for (skip = 0; skip < 6; skip++) {
			for (from = 0; from < 2; from++) {
				int64_t uah;

				sim_set(sim, "registers", "nac=%d", nac[from]);
				sim_fault(sim, "change reg=nac skip=%d count=1 nac=%d", skip,
					  nac[!from]);
				uah = psy_get(sim, "charge_counter");
				EXPECT_TRUE(uah == chip_micro(chip, nac[0]) ||
					    uah == chip_micro(chip, nac[1]))
					TH_LOG("%jd uAh after %d reads", (intmax_t)uah, skip);
				sim_fault(sim, "none");
			}
		}
	}
	EXPECT_GE(sim_get(sim, "fault_hits"), 6);
}

PACK_TEST(any, update_between_transfers_gives_one_state_or_the_other)
{
	static const char *const states[] = {
		"nac=6144 volt=3840 temp=1280 flags=0x00 0x14=0x00 0x15=0x08",
		"nac=5119 volt=4095 temp=1279 flags=0x80 0x14=0xff 0x15=0x13",
	};
	struct reading pure[ARRAY_SIZE(states)], now;
	int64_t transfers, skip;
	size_t bus, i;

	no_cache();
	for (bus = 0; next_narrow_bus(sim, chip, bus); bus++) {
		for (i = 0; i < ARRAY_SIZE(states); i++) {
			sim_set(sim, "registers", "%s", states[i]);
			pure[i] = reading_take(sim);
		}
		sleep_ms(100);
		sim_clear_counters(sim);
		psy_get(sim, "present");
		transfers = sim_get(sim, "transfers");

		for (skip = 0; skip < transfers; skip++) {
			/* The events that this makes read the gauge too. */
			sim_set(sim, "registers", "%s", states[0]);
			psy_get(sim, "present");
			sleep_ms(20);
			sim_fault(sim, "change skip=%jd count=1 %s", (intmax_t)skip, states[1]);
			now = reading_take(sim);
			ASSERT_TRUE(reading_equal(&now, &pure[0]) ||
				    reading_equal(&now, &pure[1])) {
				reading_print(&now);
				TH_LOG("bus %zu, after transfer %jd", bus, (intmax_t)skip);
			}
			sim_fault(sim, "none");
		}
	}
}

PACK_TEST(i2c, cold_uevent_is_one_transfer_of_435_bits)
{
	sim_start(sim);
	outlast_cache();
	sim_clear_counters(sim);

	EXPECT_EQ(60, reading_take(sim).capacity);
	EXPECT_EQ(1, sim_get(sim, "transfers"));
	EXPECT_LE(sim_get(sim, "bits"), 435);
}

static void read_a_value(struct crowd *crowd, unsigned int *seed)
{
	static const char *const files[] = {
		"capacity", "status", "voltage_now", "charge_full_design", "voltage_min",
		"gauge/nac_uah", "gauge/stte_s", "model/tte_s", "model/verdict",
	};

	psy_get_str(crowd->sim, files[rand_r(seed) % ARRAY_SIZE(files)]);
}

/* At 2C near EDV1 the polls are at their quickest, and events and a charger join in. */
PACK_TEST(i2c, any_number_of_readers_cost_one_transfer_an_update)
{
	struct crowd crowd = { .sim = sim };
	int64_t start_ms, updates;
	int i;

	sim_set(sim, "charger", "1");
	sim_set(sim, "soc", "25");
	sim_set(sim, "load_ua", "3700000");
	sim_set(sim, "bus_timing", "1");
	sim_set(sim, "speed", "1");
	sim_start(sim);
	outlast_cache();
	sim_clear_counters(sim);
	start_ms = now_ms();

	for (i = 0; i < 8; i++)
		crowd_add(&crowd, i % 2 ? crowd_read_uevent : read_a_value, 600);
	sleep_ms(15000);
	sim_set(sim, "charger_online", "1");
	sleep_ms(15000);
	crowd_stop(&crowd);

	updates = (now_ms() - start_ms) / UPDATE_MS + 1;
	TH_LOG("%u uevents and as many files in %jd updates: %jd transfers", crowd.seen.readings,
	       (intmax_t)updates, (intmax_t)sim_get(sim, "transfers"));
	EXPECT_LE(sim_get(sim, "transfers"), updates);
	EXPECT_GE(sim_get(sim, "transfers"), updates - 2);
	EXPECT_GT(crowd.seen.readings, 100U);
}

TEST_HARNESS_MAIN
