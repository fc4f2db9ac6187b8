// SPDX-License-Identifier: GPL-2.0-or-later
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "fixture.h"

static unsigned int checks, failures;

void check(bool passed, const char *detail, const char *fmt, ...)
{
	va_list args;

	failures += !passed;
	printf("%sok %u ", passed ? "" : "not ", ++checks);
	va_start(args, fmt);
	vprintf(fmt, args);
	va_end(args);
	putchar('\n');
	for (; !passed && *detail; detail = strchrnul(detail, '\n'), detail += !!*detail)
		printf("# %.*s\n", (int)strcspn(detail, "\n"), detail);
}

int finish(void)
{
	printf("1..%u\n", checks);
	return failures ? EXIT_FAILURE : EXIT_SUCCESS;
}

u32 next_random(u64 *seed)
{
	*seed = *seed * 6364136223846793005ULL + 1442695040888963407ULL;
	return (u32)(*seed >> 32);
}

char *profile_text(const struct profile *profile, const char *heading)
{
	size_t size;
	char *text;
	FILE *out = open_memstream(&text, &size);

	profile_write(profile, heading, out);
	fclose(out);
	return text;
}
