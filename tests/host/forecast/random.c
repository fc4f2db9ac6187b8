// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * No model, line or register may break the forecast. The sanitizers see an overflow
 * or a division by zero, and the harness a loop. SCENES=N runs more than CI does.
 */
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include <kselftest_harness.h>

#include "drivers/power/supply/bq27x10/pure/forecast/line.h"
#include "scene.h"

#define TEXT_SIZE (2 * BQ27X10_LINE_SIZE)
#define DAMAGES 100

static u32 scenes(void)
{
	return atoi(getenv("SCENES") ?: "120");
}

static bool is_full(const struct bq27x10_regs *regs)
{
	return bq27x10_flag(regs, BQ27X10_FLAG_IMIN) && regs->val[BQ27X10_RSOC] >= 90 &&
	       (bq27x10_flag(regs, BQ27X10_FLAG_CHGS) || !regs->val[BQ27X10_AI]);
}

static bool discharges(const struct bq27x10_regs *regs)
{
	return !bq27x10_flag(regs, BQ27X10_FLAG_CHGS | BQ27X10_FLAG_IMIN);
}

/* The promise that the next poll breaks, or NULL. */
static const char *poll_breaks(struct scene *scene, bool first)
{
	const struct bq27x10_result *result = &scene->forecast.result;
	const struct bq27x10_regs last = scene->regs;
	const u8 before = result->capacity;
	s64 now, full;

	scene_poll(scene);
	now = result->charge_now_uah;
	full = result->charge_full_uah;
	if ((full | result->time_to_empty_now_s | result->time_to_empty_avg_s |
	     result->time_to_full_s | result->pace_ms) > INT_MAX)
		return "every figure fits an int";
	if (now > full || result->capacity > 100)
		return "no more than full";
	if (llabs(100 * now - result->capacity * full) > full + 100)
		return "capacity is charge_now over charge_full";
	if (is_full(&scene->regs) && !result->unfinished && result->capacity != 100)
		return "100 while Full";
	if (!first && result->capacity > before && !result->overruled && discharges(&last) &&
	    discharges(&scene->regs) && scene->regs.val[BQ27X10_NAC] <= last.val[BQ27X10_NAC])
		return "no rise in a discharge";
	return NULL;
}

static const char *polls_break(struct scene *scene, int count)
{
	const char *broken = NULL;

	for (int poll = 0; poll < count && !broken; poll++)
		broken = poll_breaks(scene, !poll);
	return broken;
}

#define ASSERT_NO_FAULT(fault, seed) do {			\
	const char *fault_ = (fault);				\
								\
	ASSERT_EQ(NULL, fault_)					\
		TH_LOG("seed %u: %s", (seed), fault_);		\
} while (0)

TEST(every_poll_keeps_the_promises)
{
	u32 learners = 0;

	for (u32 seed = 0; seed < scenes(); seed++) {
		struct scene scene;

		scene_start(&scene, seed);
		ASSERT_NO_FAULT(bq27x10_model_fault(&scene.forecast.model), seed);
		ASSERT_NO_FAULT(polls_break(&scene, SCENE_POLLS), seed);
		learners += bq27x10_forecast_health(&scene.forecast).discharges > 0;
	}
	/* Or the scenes have ceased to reach the code that learns. */
	EXPECT_GE(learners, scenes() / SCENE_KINDS);
}

TEST(whatever_was_learned_is_restored)
{
	for (u32 seed = 0; seed < scenes() / 2; seed++) {
		char saved[BQ27X10_LINE_SIZE], again[BQ27X10_LINE_SIZE];
		struct scene scene;
		size_t length;

		scene_start(&scene, seed);
		for (int poll = 0; poll < SCENE_POLLS; poll++)
			scene_poll(&scene);
		length = bq27x10_learned_print(&scene.forecast, saved);
		ASSERT_EQ(strlen(saved), length);

		scene_start(&scene, seed);
		ASSERT_NO_FAULT(bq27x10_learned_parse(&scene.forecast, saved, length), seed);
		bq27x10_learned_print(&scene.forecast, again);
		ASSERT_STREQ(saved, again);
	}
}

static size_t splice_in(char *text, size_t length, size_t at, size_t cut, const char *piece)
{
	const size_t added = strlen(piece);

	if (length + added > TEXT_SIZE)
		return length;
	memmove(text + at + added, text + at + cut, length - at - cut);
	memcpy(text + at, piece, added);
	return length - cut + added;
}

static size_t damage(char *text, size_t length)
{
	static const char * const pieces[] = {
		" ", "\t", "\n", "\r\n", "-", "--", "+", ".", ",", "0", "9", "0x", "e9", " 0",
		"2147483647", "2147483648", "-2147483648", "4294967297", "18446744073709551617",
		" -1", "\xef\xbb\xbf", "none", "generic",
	};
	const char *piece = pieces[draw_between(0, ARRAY_SIZE(pieces) - 1)];
	const size_t at = draw_between(0, length);

	if (draw_one_in(8))
		return splice_in(text, length, at, draw_between(0, length - at), "");
	if (draw_one_in(8)) {
		for (int count = draw_between(0, BQ27X10_LINE_SIZE); count; count--)
			length = splice_in(text, length, at, 0, piece);
		return length;
	}
	if (at == length || draw_one_in(3))
		return splice_in(text, length, at, 0, piece);
	text[at] = draw_one_in(4) ? draw_between(0, 255) : draw_between('0', '9');
	return length;
}

/* With no NUL and no room after it, so that ASan sees a read past its end. */
static char *damaged_copy(const char *line, size_t *length)
{
	char text[TEXT_SIZE];

	*length = stpcpy(text, line) - text;
	for (int blows = draw_between(1, 3); blows; blows--)
		*length = damage(text, *length);
	return memcpy(malloc(*length), text, *length);
}

/* The C library's reading of a line. Returns how many numbers it has, or -1. */
static int read_numbers(const char *line, size_t length, s32 *numbers)
{
	char text[TEXT_SIZE + 1] = {}, *at = memcpy(text, line, length), *end;
	int count = 0;

	while ((at += strspn(at, " \t\r\n")) < text + length) {
		const long long number = strtoll(at, &end, 10);

		if (end == at || number != (s32)number || !strchr(" \t\r\n", *end))
			return -1;
		numbers[count++] = number;
		at = end;
	}
	return count;
}

TEST(a_damaged_model_is_refused_or_read_as_written)
{
	u32 accepted = 0;

	for (u32 seed = 0; seed < scenes(); seed++) {
		struct bq27x10_model drawn, model = {};
		char line[BQ27X10_LINE_SIZE];
		s32 numbers[TEXT_SIZE];
		size_t length;

		srandom(seed + 1);
		draw_model(&drawn);
		length = bq27x10_model_print(&drawn, line);
		ASSERT_NO_FAULT(bq27x10_model_parse(&model, line, length), seed);
		for (int i = 0; i < DAMAGES; i++) {
			char *text = damaged_copy(line, &length);

			ASSERT_EQ(0, memcmp(&drawn, &model, sizeof(model)));
			if (!bq27x10_model_parse(&model, text, length)) {
				ASSERT_NO_FAULT(bq27x10_model_fault(&model), seed);
				ASSERT_EQ(1 + BQ27X10_MODEL_SIZE,
					  read_numbers(text, length, numbers));
				ASSERT_EQ(BQ27X10_MODEL_FORMAT, numbers[0]);
				ASSERT_EQ(0, memcmp(numbers + 1, model.val, sizeof(model.val)));
				model = drawn;
				accepted++;
			}
			free(text);
		}
	}
	EXPECT_GT(accepted, scenes());
	EXPECT_LT(accepted, scenes() * DAMAGES / 2);
}

TEST(a_damaged_learned_line_changes_nothing)
{
	for (u32 seed = 0; seed < scenes() / 2; seed++) {
		char line[BQ27X10_LINE_SIZE], after[BQ27X10_LINE_SIZE];
		struct bq27x10_forecast before;
		struct scene scene;
		size_t length;

		scene_start(&scene, seed);
		for (int poll = 0; poll < SCENE_POLLS / 2; poll++)
			scene_poll(&scene);
		bq27x10_learned_print(&scene.forecast, line);
		for (int i = 0; i < DAMAGES; i++) {
			char *text = damaged_copy(line, &length);

			memcpy(&before, &scene.forecast, sizeof(before));
			if (bq27x10_learned_parse(&scene.forecast, text, length))
				ASSERT_EQ(0, memcmp(&before, &scene.forecast, sizeof(before)));
			bq27x10_learned_print(&scene.forecast, after);
			ASSERT_STREQ(line, after);
			free(text);
		}
	}
}

/* The checksum, which ends the line, stops accidents only. */
TEST(any_learned_line_that_is_accepted_is_safe)
{
	u32 accepted = 0;

	for (u32 seed = 0; seed < scenes(); seed++) {
		char line[BQ27X10_LINE_SIZE];
		s32 numbers[TEXT_SIZE];
		struct scene scene;

		scene_start(&scene, seed);
		for (int i = 0; i < 3 * DAMAGES; i++) {
			size_t length = bq27x10_learned_print(&scene.forecast, line);
			const int count = read_numbers(line, length, numbers);
			const s32 most = INT32_MAX >> draw_between(0, 30);
			const int at = draw_between(1, count - 2);

			numbers[at] = draw_between(-most, most);
			numbers[count - 1] = bq27x10_checksum(numbers + 1, count - 2);
			length = bq27x10_line_print(line, numbers[0], numbers + 1, count - 1);
			accepted += !bq27x10_learned_parse(&scene.forecast, line, length);
		}
		ASSERT_NO_FAULT(polls_break(&scene, SCENE_POLLS / 2), seed);
	}
	EXPECT_GT(accepted, scenes());
}

TEST_HARNESS_MAIN
