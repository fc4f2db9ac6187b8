// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Usage: generic-model section|line MAH
 * Gives the scripts a valid model, as a profile's section or as forecast/cell has it.
 */
#include <stdlib.h>
#include <string.h>

#include "tools/common/model_keys.h"

int main(int argc, char **argv)
{
	char line[BQ27X10_LINE_SIZE];
	struct bq27x10_model model;
	u32 mah;

	if (argc != 3 || !number_parse_whole(argv[2], UINT32_MAX / 1000, &mah))
		return EXIT_USAGE;

	bq27x10_model_generic(&model, mah * 1000, 4200);
	bq27x10_model_print(&model, line);
	if (strcmp(argv[1], "line"))
		model_write(&model, stdout);
	else
		puts(line);
	return EXIT_SUCCESS;
}
