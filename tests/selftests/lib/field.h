/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * What the tests of faults in the field share. Each runs once for each chip of
 * a group, on a pack that is 60 % full, gives 370 mA and is not yet on a bus:
 *
 *	PACK_TEST(any, name)
 *	{
 *		sim_start(sim);
 *		EXPECT_EQ(chip->design, sim_reg(sim, "lmd"));
 *	}
 *
 * The gauge's time stands still, so that its registers do, until "speed" is set.
 */
#ifndef SELFTESTS_FIELD_H
#define SELFTESTS_FIELD_H

#include <glob.h>
#include <limits.h>

#include "kselftest_harness.h"
#include "chips.h"
#include "consumer.h"

/* The guest's time is virtual, and a test may sleep for hours of it. */
#undef TEST_TIMEOUT_DEFAULT
#define TEST_TIMEOUT_DEFAULT	(24 * 3600)

#define UPDATE_MS	2560
#define MINUTE_MS	60000
/* The default poll_interval, and the eighth by which a kernel timer may be late */
#define SLOWEST_POLL_MS	(360000 * 9 / 8)

/* For the bq27x10. The three differ in every byte. */
#define STOCK_IMAGE	"28 77 c3 76 38 09 40 1e 4c 2e"
#define TUNED_IMAGE	"2a 70 c0 75 39 0a 44 5c 54 36"
#define OTHER_IMAGE	"29 72 be 64 37 08 20 99 43 25"

#define DEBUGFS	"/sys/kernel/debug/bq27x10"

static inline const char *debug_path(struct sim *sim, const char *file)
{
	static char path[128];

	snprintf(path, sizeof(path), DEBUGFS "/%s/%s", psy_name(sim), file);
	return path;
}

static inline long counter(struct sim *sim, const char *name)
{
	char text[1024] = "\n", key[64];
	const char *line;

	snprintf(key, sizeof(key), "\n%s ", name);
	file_read(debug_path(sim, "counters"), text + 1, sizeof(text) - 1);
	line = strstr(text, key);
	return line ? strtol(line + strlen(key), NULL, 10) : -1;
}

/* CAC's high byte, which a snapshot reads once on either bus */
#define ONCE_A_SNAPSHOT	0x11

static inline int count_snapshots(struct sim *sim)
{
	char *next = (char *)sim_get_str(sim, "reads");
	int address, reads = 0;

	for (address = 0; address <= ONCE_A_SNAPSHOT; address++)
		reads = strtol(next, &next, 10);
	return reads;
}

/* On HDQ a snapshot that straddles an update is read again, which only the driver can tell. */
static inline int snapshots_in(struct sim *sim, int ms)
{
	long taken = -counter(sim, "snapshots");

	sim_clear_counters(sim);
	sleep_ms(ms);
	taken += counter(sim, "snapshots");
	return count_snapshots(sim) < taken ? count_snapshots(sim) : taken;
}

/* To uA or uAh, at 20 mOhm */
static inline int64_t chip_micro(const struct chip *chip, int64_t counts)
{
	return (counts * chip->count_nv + 10) / 20;
}

static inline struct sim *pack_new(const char *chip)
{
	struct sim *sim = sim_new(chip);

	sim_set(sim, "soc", "60");
	sim_set(sim, "load_ua", "370000");
	return sim;
}

/* Long enough that the next read must go to the gauge. */
static inline void outlast_cache(void)
{
	sleep_ms(UPDATE_MS + 40);
}

static inline void no_cache(void)
{
	param_set("bq27x10", "cache_time_ms", "0");
}

/* The gauge's own NAC against its LMD */
static inline int pack_percent(struct sim *sim)
{
	return (200 * sim_reg(sim, "nac") / sim_reg(sim, "lmd") + 1) / 2;
}

/* How often the gauge has run @command since the counters were cleared */
static inline int pack_commands(struct sim *sim, const char *command)
{
	const char *log = sim_get_str(sim, "commands");
	int count = 0;

	for (; (log = strstr(log, command)); log++)
		count++;
	return count;
}

/* Waits, with no help to the driver, for the gauge to use these coefficients. */
static inline bool pack_await_mirror(struct sim *sim, const char *image, int timeout_ms)
{
	const int64_t end_ms = now_ms() + timeout_ms;
	int step_ms = 20;

	while (strcmp(image, sim_get_str(sim, "mirror"))) {
		if (now_ms() >= end_ms)
			return false;
		sleep_ms(step_ms);
		step_ms += step_ms / 2;
	}
	return true;
}

/* On HDQ the driver binds to a platform device below the w1 slave. */
static inline const char *pack_driver_file(struct sim *sim, const char *file)
{
	static char path[64];

	snprintf(path, sizeof(path), "/sys/bus/%s/%s",
		 sim_is_hdq(sim) ? "platform/drivers/bq27x10-hdq" : "i2c/drivers/bq27x10", file);
	return path;
}

static inline const char *pack_bound_name(struct sim *sim)
{
	static char name[NAME_MAX];
	char pattern[PATH_MAX];
	glob_t found;

	if (!sim_is_hdq(sim))
		return sim_dev_name(sim);

	snprintf(pattern, sizeof(pattern), "%s/bq27x10-hdq.*", sim_dev_path(sim));
	if (glob(pattern, 0, NULL, &found))
		abort();
	snprintf(name, sizeof(name), "%s", strrchr(found.gl_pathv[0], '/') + 1);
	globfree(&found);
	return name;
}

/* Unlike sim_bind() and sim_unbind(), these leave an HDQ bus in place. */
static inline int pack_bind(struct sim *sim)
{
	return file_write(pack_driver_file(sim, "bind"), "%s", pack_bound_name(sim));
}

static inline int pack_unbind(struct sim *sim)
{
	return file_write(pack_driver_file(sim, "unbind"), "%s", pack_bound_name(sim));
}

/* A socket for the events that come after those of probe */
static inline int events_after_probe(void)
{
	sleep_ms(100);
	return uevent_open();
}

static inline bool all_good(const struct tally *tally)
{
	if (tally->readings && !tally->absent && !tally->impossible && !tally->empty)
		return true;
	fprintf(stderr, "# of %u readings, %u were absent, %u impossible and %u empty\n",
		tally->readings, tally->absent, tally->impossible, tally->empty);
	return false;
}

/* A fixture that a program is free to leave unused */
#define PACK_GROUP(...)									\
	FIXTURE(__VA_ARGS__) { struct sim *sim; };					\
	FIXTURE_VARIANT(__VA_ARGS__) { const char *chip; };				\
	static inline FIXTURE_SETUP(__VA_ARGS__) { self->sim = pack_new(variant->chip); } \
	FIXTURE_TEARDOWN(__VA_ARGS__) { sim_free(self->sim); }

#define PACK_MEMBER(group, name) FIXTURE_VARIANT_ADD(group, name) { #name }

#define PACK_BODY(function)								\
	static void function(struct __test_metadata *_metadata, struct sim *sim,	\
			     const struct chip *chip __attribute__((unused)))

#define PACK_TEST(group, name)								\
	PACK_BODY(run_##name);								\
	TEST_F(group, name) { run_##name(_metadata, self->sim, chip_find(variant->chip)); } \
	PACK_BODY(run_##name)

PACK_GROUP(any)
PACK_MEMBER(any, bq27210);
PACK_MEMBER(any, bq27010);
PACK_MEMBER(any, bq27200);
PACK_MEMBER(any, bq27000);
PACK_MEMBER(any, bq26500);
PACK_MEMBER(any, bq26501);

/* Each family and each bus at least once */
PACK_GROUP(family)
PACK_MEMBER(family, bq27210);
PACK_MEMBER(family, bq27000);
PACK_MEMBER(family, bq26500);

/* The chips with a mirror, one on each bus */
PACK_GROUP(x10)
PACK_MEMBER(x10, bq27210);
PACK_MEMBER(x10, bq27010);

PACK_GROUP(i2c)
PACK_MEMBER(i2c, bq27210);
PACK_MEMBER(i2c, bq27200);

#endif
