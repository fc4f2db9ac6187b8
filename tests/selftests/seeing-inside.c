// SPDX-License-Identifier: GPL-2.0-or-later
/* The register view and the counters in debugfs, and the tracepoints. */
#include <fcntl.h>
#include <sys/stat.h>

#include "field.h"

#define TRACING	"/sys/kernel/tracing"

PACK_TEST(family, register_view_shows_all_128_bytes)
{
	char view[1024], expected[1024], *next = expected;
	uint8_t regs[128];
	size_t i;

	sim_start(sim);
	sim_set(sim, "registers", "ar=0xbeef volt=3777");
	sim_dump(sim, regs);
	for (i = 0; i < sizeof(regs); i++) {
		if (i % 16 == 0)
			next += sprintf(next, "%s%02zx:", i ? "\n" : "", i);
		next += sprintf(next, " %02x", regs[i]);
	}

	ASSERT_EQ(0, file_read(debug_path(sim, "registers"), view, sizeof(view)));
	EXPECT_STREQ(expected, view);

	EXPECT_NE(0, file_write(debug_path(sim, "registers"), "00: a9"));
	EXPECT_NE(0, file_write(debug_path(sim, "counters"), "0"));
	EXPECT_EQ(0, sim_get(sim, "writes"));
	EXPECT_EQ(0, sim_get(sim, "protocol_errors"));
}

/* It goes to the bus at each read, so it would let any user flood that. */
PACK_TEST(i2c, register_view_is_for_root_and_tells_of_errors)
{
	struct stat file;
	char view[1024];

	sim_start(sim);
	ASSERT_EQ(0, stat(debug_path(sim, "registers"), &file));
	EXPECT_EQ(0400U, file.st_mode & 0777);

	sim_event(sim, "remove");
	EXPECT_EQ(-EIO, file_read(debug_path(sim, "registers"), view, sizeof(view)));
}

PACK_TEST(family, file_held_open_outlives_the_gauge)
{
	char view[1024];
	int fd;

	sim_start(sim);
	fd = open(debug_path(sim, "registers"), O_RDONLY);
	ASSERT_GE(fd, 0);
	snprintf(view, sizeof(view), "%s", debug_path(sim, ""));

	sim_unplug(sim);
	EXPECT_NE(0, access(view, F_OK));
	EXPECT_EQ(-1, read(fd, view, sizeof(view)));
	close(fd);
}

PACK_TEST(i2c, counters_count)
{
	sim_start(sim);
	EXPECT_EQ(0, counter(sim, "bus_errors") + counter(sim, "impossible") +
		  counter(sim, "failed_snapshots") + counter(sim, "absences") +
		  counter(sim, "resets") + counter(sim, "commands"));

	outlast_cache();
	sim_fault(sim, "error count=2");
	psy_get(sim, "capacity");
	EXPECT_EQ(2, counter(sim, "bus_errors"));

	outlast_cache();
	sim_fault(sim, "zeros count=1");
	psy_get(sim, "capacity");
	EXPECT_EQ(1, counter(sim, "impossible"));
	EXPECT_EQ(0, counter(sim, "failed_snapshots"));
	EXPECT_EQ(3, counter(sim, "snapshots"));

	EXPECT_EQ(0, psy_write(sim, "gauge/command", "done"));
	sim_set(sim, "command_hang", "1");
	EXPECT_EQ(-ETIMEDOUT, psy_write(sim, "gauge/command", "done"));
	sim_set(sim, "command_hang", "0");
	EXPECT_EQ(2, counter(sim, "commands"));
	EXPECT_EQ(1, counter(sim, "failed_commands"));

	sim_event(sim, "power-loss");
	outlast_cache();
	psy_get(sim, "capacity");
	sleep_ms(10000);
	EXPECT_EQ(1, counter(sim, "resets"));

	sim_event(sim, "remove");
	psy_get(sim, "present");
	sleep_ms(MINUTE_MS);
	EXPECT_EQ(1, counter(sim, "absences"));
	EXPECT_GT(counter(sim, "failed_snapshots"), 1);
	EXPECT_EQ(sim_get(sim, "transfers"), counter(sim, "transfers"));
}

static void trace_only(struct __test_metadata *_metadata, const char *event)
{
	ASSERT_EQ(0, file_write(TRACING "/set_event", "bq27x10:%s", event));
	ASSERT_EQ(0, file_write(TRACING "/trace", "\n"));
}

/* How many records of this gauge begin so */
static int traced(struct sim *sim, const char *event, const char *fields)
{
	static char trace[16384];
	const char *next = trace;
	char record[256];
	int count = 0;

	snprintf(record, sizeof(record), "%s: %s %s", event, psy_name(sim), fields);
	file_read(TRACING "/trace", trace, sizeof(trace));
	for (; (next = strstr(next, record)); next++)
		count++;
	return count;
}

PACK_TEST(x10, snapshots_are_traced)
{
	static const char fields[] =
		"err=0 mode=0x40 flags=0x04 volt=3801 temp=1200 ai=100 nac=6140 cac=6140 lmd=10240";

	sim_start(sim);
	outlast_cache();
	trace_only(_metadata, "bq27x10_snapshot");

	sim_set(sim, "registers", "volt=3801 temp=1200 ai=100 nac=6140 flags=0x04");
	psy_get(sim, "capacity");
	psy_get(sim, "capacity");
	EXPECT_EQ(1, traced(sim, "bq27x10_snapshot", fields));

	sim_event(sim, "remove");
	outlast_cache();
	psy_get(sim, "capacity");
	EXPECT_EQ(1, traced(sim, "bq27x10_snapshot", "err=-"));
}

PACK_TEST(x10, commands_are_traced)
{
	sim_start(sim);
	trace_only(_metadata, "bq27x10_command");

	EXPECT_EQ(0, psy_write(sim, "coefficients/dcomp", "0x54"));
	EXPECT_EQ(1, traced(sim, "bq27x10_command", "err=0 key=0xc5 mode=0x01 operand=0x2e54"));

	sim_set(sim, "command_hang", "1");
	EXPECT_EQ(-ETIMEDOUT, psy_write(sim, "gauge/command", "done"));
	EXPECT_EQ(1, traced(sim, "bq27x10_command", "err=-110 key=0xa9 mode=0x10"));
	EXPECT_EQ(2, traced(sim, "bq27x10_command", ""));
}

PACK_TEST(x10, verdicts_are_traced)
{
	struct tally seen = { };

	sim_set(sim, "load_ua", "1850000");
	sim_set(sim, "speed", "1");
	sim_start(sim);
	trace_only(_metadata, "bq27x10_verdict");
	tally_reads(&seen, sim, 9000, 3000);
	EXPECT_EQ(0, traced(sim, "bq27x10_verdict", ""));

	sim_set(sim, "hidden_coefficients", "28 77 c3 76 38 09 40 1e f8 2e");
	tally_reads(&seen, sim, 15000, 3000);
	EXPECT_EQ(1, traced(sim, "bq27x10_verdict", "verdict=disagree"));
}

TEST_HARNESS_MAIN
