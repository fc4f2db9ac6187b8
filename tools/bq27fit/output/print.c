// SPDX-License-Identifier: GPL-2.0-or-later
#include <math.h>
#include <stdlib.h>
#include <string.h>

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

struct decimal_text decimal_to(double value, int digits)
{
	int decimals = isnormal(value) ? fmax(0, digits - 1 - floor(log10(fabs(value)))) : 0;
	struct decimal_text text;
	char *end;

	snprintf(text.s, sizeof(text.s), "%.*f", decimals, value + 0.0);
	end = text.s + strlen(text.s) - 1;
	while (decimals && *end == '0')
		*end-- = '\0';
	if (*end == '.')
		*end = '\0';
	return text;
}
