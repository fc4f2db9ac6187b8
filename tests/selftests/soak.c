// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Mixed faults at random, under readers and writers. The cell is never near
 * empty, so any 0 % is false. Each gauge that can have the forecast runs half of
 * its faults with that on. SOAK_SEED and SOAK_TIMES give other and longer runs.
 *
 * vm: --timeout 1200
 * start: early
 */
#include <fcntl.h>

#include "field.h"
#include "crowd.h"

#define CACHE_MS	100
#define STEP_MS		300
#define CHECK_EVERY	40
#define MEND_MS		40000
#define TRACING		"/sys/kernel/tracing"
#define FOREIGN_EEPROM	"24 74 a8 46 3a 0b 60 12 42 3c"

enum fault { ERROR, JUNK, OUTAGE, RESET, SWAP, SUSPEND, UNBIND, NUM_FAULTS };

struct soak {
	struct crowd crowd;	/* first, so that an errand can find the rest */
	const struct chip *chip;
	unsigned int seed;
	unsigned int faults[NUM_FAULTS];
	char home_eeprom[32];
	bool foreign;
	int marker;

	pthread_mutex_t lock;	/* guards a write of the image together with the next two */
	const char *tuning;	/* the last image whose write succeeded */
	bool hands_off;
};

static int pick(struct soak *soak, int choices)
{
	return rand_r(&soak->seed) % choices;
}

/* Does it to the simulator, and notes it among the driver's tracepoints. */
static void __printf(3, 4) inflict(struct soak *soak, const char *knob, const char *fmt, ...)
{
	char text[128];
	va_list args;

	va_start(args, fmt);
	vsnprintf(text, sizeof(text), fmt, args);
	va_end(args);

	dprintf(soak->marker, "%s %s", knob, text);
	sim_set(soak->crowd.sim, knob, "%s", text);
}

static void tune(struct crowd *crowd, unsigned int *seed)
{
	static const char *const images[] = {
		TUNED_IMAGE, OTHER_IMAGE, "2a 70 c0 75 39 0a 44 5c 43 25",
	};
	const char *image = images[rand_r(seed) % ARRAY_SIZE(images)];
	struct soak *soak = (struct soak *)crowd;

	pthread_mutex_lock(&soak->lock);
	if (!soak->hands_off) {
		const int ret = psy_write(crowd->sim, "coefficients/image", "%s", image);

		crowd_note_result(crowd, "coefficients/image", ret);
		if (!ret) {
			soak->tuning = image;
			crowd->writes++;
		}
	}
	pthread_mutex_unlock(&soak->lock);
}

static void keep_hands_off(struct soak *soak, bool off)
{
	pthread_mutex_lock(&soak->lock);
	soak->hands_off = off;
	pthread_mutex_unlock(&soak->lock);
}

/* Ends all faults, and has the driver look at the gauge. */
static void calm(struct soak *soak)
{
	sim_fault(soak->crowd.sim, "none");
	sleep_ms(CACHE_MS + 1);
	psy_get(soak->crowd.sim, "present");
}

static void check_tuning(struct __test_metadata *_metadata, struct soak *soak)
{
	struct sim *sim = soak->crowd.sim;
	const char *due;

	keep_hands_off(soak, true);
	calm(soak);
	due = soak->foreign ? FOREIGN_EEPROM : soak->tuning;
	EXPECT_TRUE(pack_await_mirror(sim, due, MEND_MS))
		TH_LOG("the gauge has %s for %s", sim_get_str(sim, "mirror"), due);
	EXPECT_EQ(1, psy_get(sim, "present"));
	keep_hands_off(soak, soak->foreign);
}

/* A rule counts only if it has met a transfer. */
static bool disturb_bus(struct soak *soak, const char *rule)
{
	struct sim *sim = soak->crowd.sim;
	const int64_t hits = sim_get(sim, "fault_hits");

	inflict(soak, "fault", "%s skip=%d seed=%d", rule,
		pick(soak, 4) ? 0 : pick(soak, soak->chip->hdq ? 60 : 4), pick(soak, 1 << 30));
	sleep_ms(STEP_MS);
	sim_fault(sim, "none");
	return sim_get(sim, "fault_hits") != hits;
}

static bool make_error(struct soak *soak)
{
	static const char *const rules[] = {
		"error errno=EBUSY count=1", "error errno=ENXIO count=2",
		"error errno=EAGAIN count=5", "error errno=ETIMEDOUT count=20",
		"error-after count=1", "error chance=40", "error", "drop count=3",
	};

	return disturb_bus(soak, rules[pick(soak, ARRAY_SIZE(rules))]);
}

static bool make_junk(struct soak *soak)
{
	static const char *const rules[] = {
		"junk count=1", "junk count=3", "ones count=1", "ones", "zeros count=2", "zeros",
		"flip mask=0x01 count=1", "flip mask=0x14 count=1", "flip mask=0x80 count=1",
		"zeros reg=0x0b-0x0d", "zeros reg=0x10-0x2c", "ones reg=0x08-0x09",
	};

	return disturb_bus(soak, rules[pick(soak, ARRAY_SIZE(rules))]);
}

static bool take_pack_out(struct soak *soak)
{
	inflict(soak, "event", "remove");
	sleep_ms(pick(soak, 8) ? pick(soak, 1000) : 16000);
	inflict(soak, "event", "insert");
	return true;
}

static bool reset_gauge(struct soak *soak)
{
	static const char *const events[] = { "power-loss", "corrupt-ram", "power-dip" };

	if (!pick(soak, 3))
		return disturb_bus(soak, "power-loss count=1");

	inflict(soak, "event", "%s", events[pick(soak, ARRAY_SIZE(events))]);
	/* Else the next reset would nearly always come before the gauge has a current to show. */
	if (pick(soak, 2))
		sim_event(soak->crowd.sim, "settle");
	sleep_ms(pick(soak, STEP_MS));
	return true;
}

/* The user tunes only the product's own kind of pack. */
static bool swap_pack(struct soak *soak)
{
	soak->foreign = !soak->foreign && !pick(soak, 4);
	keep_hands_off(soak, true);
	inflict(soak, "event", "swap %d %s", 45 + pick(soak, 50),
		soak->foreign ? FOREIGN_EEPROM : soak->home_eeprom);
	keep_hands_off(soak, soak->foreign);
	sleep_ms(pick(soak, STEP_MS));
	return true;
}

static bool suspend_system(struct soak *soak)
{
	if (pick(soak, 2))
		inflict(soak, "event", "power-loss");
	dprintf(soak->marker, "suspend");
	soak->crowd.surprises += !!system_suspend(0);
	return true;
}

/* The tuning lives in the driver and in the gauge, so it must be able to reach the gauge first. */
static bool rebind(struct soak *soak)
{
	if (soak->foreign)
		return false;

	calm(soak);
	dprintf(soak->marker, "unbind");
	soak->crowd.surprises += pack_unbind(soak->crowd.sim) || pack_bind(soak->crowd.sim);
	return true;
}

static const struct {
	const char *name;
	int permille;
	bool (*inject)(struct soak *soak);
} kinds[NUM_FAULTS] = {
	[ERROR]		= { "errors", 420, make_error },
	[JUNK]		= { "junk", 450, make_junk },
	[OUTAGE]	= { "outages", 15, take_pack_out },
	[RESET]		= { "resets", 70, reset_gauge },
	[SWAP]		= { "swaps", 30, swap_pack },
	[SUSPEND]	= { "suspends", 5, suspend_system },
	[UNBIND]	= { "unbinds", 10, rebind },
};

static enum fault pick_kind(struct soak *soak)
{
	int left = pick(soak, 1000);
	enum fault kind = 0;

	while ((left -= kinds[kind].permille) >= 0)
		kind++;
	return kind;
}

static void report(struct soak *soak, unsigned int seed)
{
	enum fault kind;

	fprintf(stderr, "# %s, seed %u:", soak->chip->name, seed);
	for (kind = 0; kind < NUM_FAULTS; kind++)
		fprintf(stderr, " %u %s,", soak->faults[kind], kinds[kind].name);
	fprintf(stderr, " %u uevents, %u writes\n", soak->crowd.seen.readings,
		(unsigned int)soak->crowd.writes);
}

static void show_last_moments(void)
{
	static char trace[32768];

	run_command(trace, sizeof(trace),
		    "tail -n 100 " TRACING "/trace | cut -c 33- | sed 's/^/#/'");
	fprintf(stderr, "%s\n", trace);
}

/* 10,000 in all. HDQ costs fifty times the transfers. */
static unsigned int share_of(const struct chip *chip)
{
	if (chip->hdq)
		return has_mirror(chip) ? 600 : 200;
	return has_mirror(chip) ? 7800 : 1000;
}

static void soak_gauge(struct __test_metadata *_metadata, const struct chip *chip, struct sim *sim,
		       unsigned int share, bool forecast)
{
	const unsigned int seed = atoi(getenv("SOAK_SEED") ?: "1");
	const unsigned int goal = share * atoi(getenv("SOAK_TIMES") ?: "1");
	struct soak soak = {
		.crowd.sim = sim,
		.chip = chip,
		.seed = seed * 1000003 + atoi(chip->name + 2) + forecast * 500,
		.lock = PTHREAD_MUTEX_INITIALIZER,
		.tuning = STOCK_IMAGE,
		.marker = open(TRACING "/trace_marker", O_WRONLY),
	};
	const struct tally *seen = &soak.crowd.seen;
	unsigned int done = 0;

	param_set("bq27x10", "cache_time_ms", "%d", CACHE_MS);
	param_set("bq27x10", "poll_interval", "2");
	param_set("bq27x10", "forecast", "%d", forecast);
	snprintf(soak.home_eeprom, sizeof(soak.home_eeprom), "%s", sim_get_str(sim, "eeprom"));
	sim_set(sim, "charger", "1");
	sim_set(sim, "speed", "1");
	sim_start(sim);
	ASSERT_EQ(0, file_write(TRACING "/set_event", "bq27x10:*"));
	ASSERT_EQ(0, file_write(TRACING "/buffer_size_kb", "32"));

	ASSERT_EQ(forecast, psy_get(sim, "forecast/enable"));

	crowd_add(&soak.crowd, crowd_listen, 0);
	crowd_add(&soak.crowd, crowd_read_uevent, 2 * STEP_MS);
	crowd_add(&soak.crowd, crowd_read_file, 3 * STEP_MS);
	crowd_add(&soak.crowd, crowd_write, 20000);
	crowd_add(&soak.crowd, crowd_toggle_charger, 30000);
	if (has_mirror(chip))
		crowd_add(&soak.crowd, tune, 4000);

	while (done < goal && __test_passed(_metadata) && !seen->impossible && !seen->empty) {
		const enum fault kind = pick_kind(&soak);

		if (!kinds[kind].inject(&soak))
			continue;
		soak.faults[kind]++;
		if (++done % CHECK_EVERY == 0 && has_mirror(chip))
			check_tuning(_metadata, &soak);
	}
	if (done < goal)
		show_last_moments();
	crowd_stop(&soak.crowd);
	report(&soak, seed);

	EXPECT_EQ(0U, seen->impossible);
	EXPECT_EQ(0U, seen->empty);
	EXPECT_EQ(0U, (unsigned int)soak.crowd.surprises);
	EXPECT_EQ(0, sim_get(sim, "protocol_errors"));
	EXPECT_EQ(0, sim_get(sim, "suspended_transfers"));
	EXPECT_GT(seen->readings - seen->absent, done / 2);
	EXPECT_GT((unsigned int)soak.crowd.writes, 0U);

	/* In the end the gauge has a count of its own again. */
	calm(&soak);
	sleep_ms(MEND_MS);
	EXPECT_GT(pack_percent(sim), 10);
	EXPECT_EQ(0, sim_reg(sim, "mode") & MODE_INIT);
}

PACK_TEST(any, mixed_faults)
{
	soak_gauge(_metadata, chip, sim, share_of(chip) / (chip->family == BQ2650X ? 1 : 2), false);
}

PACK_GROUP(bq27)
PACK_MEMBER(bq27, bq27210);
PACK_MEMBER(bq27, bq27010);
PACK_MEMBER(bq27, bq27200);
PACK_MEMBER(bq27, bq27000);

PACK_TEST(bq27, mixed_faults_with_the_forecast)
{
	soak_gauge(_metadata, chip, sim, share_of(chip) / 2, true);
}

TEST_HARNESS_MAIN
