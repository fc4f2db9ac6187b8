/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the tests know of each chip, from TI's documents and not from the driver. */
#ifndef SELFTESTS_CHIPS_H
#define SELFTESTS_CHIPS_H

#include <kselftest.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#define FLAG_CHGS	0x80
#define FLAG_NOACT	0x40
#define FLAG_IMIN	0x20
#define FLAG_CI		0x10
#define FLAG_CALIP	0x08
#define FLAG_VDQ	0x04
#define FLAG_EDV1	0x02
#define FLAG_EDVF	0x01

#define MODE_GPIEN	0x80
#define MODE_GPSTAT	0x40
#define MODE_INIT	0x04

enum family {
	X10 = 1,
	X00 = 2,
	BQ2650X = 4,
	BQ27 = X10 | X00,
	OLDER = X00 | BQ2650X,
	ALL = X10 | X00 | BQ2650X,
};

struct chip {
	const char *name;
	enum family family;
	bool hdq;
	uint8_t last_address;
	uint32_t count_nv;
	/* Of the simulator's default pack */
	uint16_t design;
	const char *eeprom;
};

static const struct chip chips[] = {
	{ "bq27210", X10, false, 0x2c, 3570, 10240, "28 77 c3 76 38 09 40 1e 4c 2e" },
	{ "bq27010", X10, true, 0x2c, 3570, 10240, "28 77 c3 76 38 09 40 1e 4c 2e" },
	{ "bq27200", X00, false, 0x2c, 3570, 10240, "28 77 a3 38 38 09 40 51 42 7c" },
	{ "bq27000", X00, true, 0x2c, 3570, 10240, "28 77 a3 38 38 09 40 51 42 7c" },
	{ "bq26500", BQ2650X, true, 0x13, 3000, 12288, "30 77 a3 43 6c 0a 40 00 42 7c" },
	{ "bq26501", BQ2650X, true, 0x13, 3000, 12288, "30 77 a3 43 6c 0a 40 00 42 7c" },
};

static inline const struct chip *chip_find(const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(chips); i++)
		if (!strcmp(chips[i].name, name))
			return &chips[i];
	abort();
}

static inline bool has_mirror(const struct chip *chip)
{
	return chip->family == X10;
}

static inline bool has_current(const struct chip *chip)
{
	return chip->family & BQ27;
}

#endif
