// SPDX-License-Identifier: GPL-2.0-or-later
/* The text that sysfs files take. */

#include <kunit/test.h>

#include "bq27x10/user/sysfs.h"

static void numbers(struct kunit *test)
{
	static const struct {
		const char *text;
		int ret;
		s64 number;
	} rows[] = {
		{ "76\n", 0, 76 }, { "0x4c", 0, 76 }, { "0X4C\r\n", 0, 76 }, { " 76 ", 0, 76 },
		{ "010", 0, 10 }, { "-4", 0, -4 }, { "+255", 0, 255 },
		{ "256", -ERANGE }, { "-5", -ERANGE }, { "0x100", -ERANGE },
		{ "9999999999999999999999999999999999999999", -ERANGE },
		{ "", -EINVAL }, { "\n", -EINVAL }, { "4c", -EINVAL }, { "0x", -EINVAL },
		{ "1 2", -EINVAL }, { "1.5", -EINVAL },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(rows); i++) {
		s64 number = 0;

		KUNIT_EXPECT_EQ_MSG(test, bq27x10_parse_number(rows[i].text, -4, 255, &number),
				    rows[i].ret, "for \"%s\"", rows[i].text);
		if (!rows[i].ret)
			KUNIT_EXPECT_EQ(test, number, rows[i].number);
	}
}

static void images(struct kunit *test)
{
	static const u8 bytes[] = { 0x28, 0x77, 0xc3, 0x76, 0x38, 0x09, 0x40, 0x1e, 0x4c, 0x2e };
	static const struct {
		const char *text;
		int ret;
	} rows[] = {
		{ "28 77 c3 76 38 09 40 1e 4c 2e\n", 0 },
		{ " 0x28\t77  C3 76 38 9 40 1E 4C 2E\r\n", 0 },
		{ "28 77 c3 76 38 09 40 1e 4c\n", -EINVAL },
		{ "28 77 c3 76 38 09 40 1e 4c 2e 00", -EINVAL },
		{ "28 77 c3 76 38 09 40 1e 4c 2g", -EINVAL },
		{ "28 77 c3 76 38 09 40 1e 4c 12e", -ERANGE },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(rows); i++) {
		struct bq27x10_image image = { };

		KUNIT_EXPECT_EQ_MSG(test, bq27x10_parse_image(rows[i].text, &image), rows[i].ret,
				    "for \"%s\"", rows[i].text);
		if (!rows[i].ret)
			KUNIT_EXPECT_MEMEQ(test, image.byte, bytes, sizeof(bytes));
	}
}

static struct kunit_case parse_cases[] = {
	KUNIT_CASE(numbers),
	KUNIT_CASE(images),
	{ }
};

static struct kunit_suite parse_suite = {
	.name = "bq27x10-parse",
	.test_cases = parse_cases,
};

kunit_test_suite(parse_suite);
