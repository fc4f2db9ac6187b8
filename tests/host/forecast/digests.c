// SPDX-License-Identifier: GPL-2.0-or-later
/* Prints this machine's results as a C array, for tests/selftests/forecast-32bit.c. */
#include <stdio.h>

#include "scene.h"

#define SCENES 64

int main(void)
{
	printf("static const unsigned int host_long_bits = %d;\n", __SIZEOF_LONG__ * 8);
	puts("static const u32 host_digests[] = {");
	for (u32 seed = 0; seed < SCENES; seed++)
		printf("\t%#x,\n", scene_digest(seed));
	puts("};");
	return fflush(stdout) != 0;
}
