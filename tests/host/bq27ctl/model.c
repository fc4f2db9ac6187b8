// SPDX-License-Identifier: GPL-2.0-or-later
/* A profile's [forecast] section. Of its terms, only the capacity and the curve are named. */
#include <stdlib.h>
#include <string.h>

#include "fixture.h"
#include "tools/common/keys.h"

#define ROUNDS 200

static struct profile pack;
static char *messages;

static int read_text(const char *text, struct profile *profile)
{
	size_t length;
	FILE *stream;
	int ret;

	free(messages);
	stream = open_memstream(&messages, &length);
	msg_redirect(stream);
	ret = profile_parse(profile, text, "p.ini");
	fclose(stream);
	msg_redirect(NULL);
	return ret;
}

/* Reads the pack's profile with @line in place of the one that begins with @start. */
static int read_with(const char *start, const char *line, struct profile *profile)
{
	char *text = profile_text(&pack, NULL), *edited;
	const char *hit = text;
	int ret;

	while (strncmp(hit, start, strlen(start)))
		hit = strchr(hit, '\n') + 1;
	if (asprintf(&edited, "%.*s%s%s", (int)(hit - text), text, line, strchr(hit, '\n')) < 0)
		abort();
	ret = read_text(edited, profile);
	free(edited);
	free(text);
	return ret;
}

static s32 random_value(const struct bq27x10_term *term, u64 *seed)
{
	const u32 choice = next_random(seed) % 8;

	return choice == 0 ? term->min : choice == 1 ? term->max :
	       (s32)(term->min + next_random(seed) % ((s64)term->max - term->min + 1));
}

static void test_round_trip(void)
{
	unsigned int wrong = 0;
	u64 seed = 1;

	for (unsigned int round = 0; round < ROUNDS; round++) {
		struct profile written = pack, read;
		char *text;

		for (const struct bq27x10_term *term = bq27x10_terms; term->name; term++)
			for (unsigned int i = term->index; i < term->index + term->count; i++) {
				written.model.val[i] = random_value(term, &seed);
				if (bq27x10_model_fault(&written.model))
					written.model.val[i] = pack.model.val[i];
			}
		text = profile_text(&written, NULL);
		wrong += read_text(text, &read) || *messages || !read.has_model ||
			 memcmp(&read.model, &written.model, sizeof(read.model));
		free(text);
	}
	check(!wrong, messages, "%u random models come back whole, with no message", ROUNDS);
}

static void test_names(void)
{
	const char *taken = "";

	for (const struct bq27x10_term *term = bq27x10_terms; term->name; term++)
		if (key_by_name(term->name))
			taken = term->name;
	check(!*taken, taken, "no term has the name of another key");
}

static void test_spellings(void)
{
	static const char *const lines[] = {
		"capacity_mah = 1850.5", "Capacity-mAh: '1850,5'", "capacity_mah = 1850.5 mAh",
		"capacity_mah=1.8505e3mAh ; measured", "capacity_mah = 1,850.5",
	};
	struct profile read;

	for (size_t i = 0; i < sizeof(lines) / sizeof(*lines); i++)
		check(!read_with("capacity_mah", lines[i], &read) &&
		      read.model.val[BQ27X10_CAPACITY] == 1850500, messages, "%s", lines[i]);
}

/* 4200 mV, then @step_mv less at each point, padded far beyond inih's 200 bytes. */
static int read_curve(int step_mv, struct profile *read)
{
	char line[1024] = "curve_mv =";

	for (int i = 0; i < BQ27X10_KNOTS; i++)
		sprintf(line + strlen(line), "%16d,0,", 4200 - i * step_mv);
	return read_with("curve_mv", line, read);
}

static void test_curve(void)
{
	struct profile read;
	const s32 *curve = &read.model.val[BQ27X10_CURVE];

	check(!read_curve(50, &read) && curve[10] * 42LL == curve[0] * 37LL, messages,
	      "a long list, with commas both in and between its numbers");
	check(read_curve(-10, &read) && strstr(messages, "cannot be used"), messages,
	      "a curve that rises is refused");
}

static void test_faults(void)
{
	static const char *const faults[][3] = {
		{ "capacity_mah", "capacity_mah = -1", "capacity_mah: '-1' is out of range" },
		{ "capacity_mah", "capacity_mah = 1e30", "is out of range; allowed: " },
		{ "capacity_mah", "capacity_mah = 2 Ah", "expected one number, and found 2" },
		{ "capacity_mah", "capacity_mah = 2Ah", "not a number in this key's unit" },
		{ "capacity_mah", "capacity_mah = 1,850", "write 1.85 or 1850" },
		{ "capacity_mah", "capacity_mah =", "found 0" },
		{ "capacity_mah", "capacty_mah = 1850", "did you mean 'capacity_mah'" },
		{ "capacity_mah", "", "capacity_mah is missing from [forecast]" },
		{ "curve_mv", "curve_mv = 4200 3700 3000", "between them, and found 3" },
		{ "format", "format = 99\nnovelty = 1", "format 99 needs newer tools" },
		{ "format", "format = 0", "not the number of a format" },
		{ "format", "", "format is missing from [forecast]" },
	};

	for (size_t i = 0; i < sizeof(faults) / sizeof(*faults); i++) {
		struct profile read = { .chip = NULL };

		check(read_with(faults[i][0], faults[i][1], &read) && !read.chip &&
		      strstr(messages, faults[i][2]), messages, "refused: %s", faults[i][2]);
	}
}

static void test_places(void)
{
	struct profile read;

	check(!read_with("format", "format = 1\nfull_capacity_mah = 1800", &read) &&
	      read.full_capacity_uah == 1800000 && strstr(messages, "belongs under [battery]"),
	      messages, "another key that strays into the section is read, with a warning");
	check(!read_with("[forecast]", "", &read) && read.has_model &&
	      strstr(messages, "belongs under [forecast]"), messages, "so is a model that strays");
}

static void test_bad_model_is_not_written(void)
{
	struct profile bad = pack;
	char *text;

	bad.model.val[BQ27X10_CAPACITY] = -1;
	text = profile_text(&bad, NULL);
	check(!*text, text, "a model that could not be read back is not written");
	free(text);
}

int main(void)
{
	msg_redirect(NULL);
	if (profile_load(&pack, "tests/host/bq27ctl/data/pack.ini"))
		return EXIT_FAILURE;
	check(!pack.has_model, "", "a profile need not have a model");
	pack.has_model = true;
	bq27x10_model_generic(&pack.model, 1850000, 4200);

	test_round_trip();
	test_names();
	test_spellings();
	test_curve();
	test_faults();
	test_places();
	test_bad_model_is_not_written();
	return finish();
}
