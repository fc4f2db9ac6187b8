// SPDX-License-Identifier: GPL-2.0-or-later
#include <math.h>
#include <stdlib.h>

#include "tools/bq27fit/base/utf8.h"
#include "print.h"

void print_name(const char *name)
{
	char *text = valid_utf8(name, false);

	fputs(text, stdout);
	free(text);
}

void print_figure(double value, int width, int decimals)
{
	double scale = pow(10, decimals);

	/* Adding zero turns -0 into 0. */
	if (isnan(value))
		printf("%*s", width, "-");
	else
		printf(" %*.*f", width - 1, decimals, round(value * scale) / scale + 0.0);
}
