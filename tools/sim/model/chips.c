// SPDX-License-Identifier: GPL-2.0-or-later
/* The six chips, and the names of their registers. */
#include "gauge.h"

#define X10	SIM_FAMILY_BIT(SIM_X10)
#define X00	SIM_FAMILY_BIT(SIM_X00)
#define B2650X	SIM_FAMILY_BIT(SIM_2650X)
#define ALL	(X10 | X00 | B2650X)

const struct sim_chip sim_chips[] = {
	/* name, family, hdq, even_dmf, lmd, count_nv, update_ms */
	{ "bq27210", SIM_X10, false, false, SIM_X10_LMD, 3570, 2560 },
	{ "bq27010", SIM_X10, true, false, SIM_X10_LMD, 3570, 2560 },
	{ "bq27200", SIM_X00, false, false, SIM_X00_LMD, 3570, 2560 },
	{ "bq27000", SIM_X00, true, false, SIM_X00_LMD, 3570, 2560 },
	{ "bq26500", SIM_2650X, true, true, SIM_X00_LMD, 3000, 2000 },
	{ "bq26501", SIM_2650X, true, false, SIM_X00_LMD, 3000, 2000 },
	{ .name = NULL }
};

const struct sim_register sim_registers[] = {
	{ "ctrl", SIM_CTRL, 1, ALL },
	{ "mode", SIM_MODE, 1, ALL },
	{ "ar", SIM_AR, 2, ALL },
	{ "artte", SIM_ARTTE, 2, ALL },
	{ "temp", SIM_TEMP, 2, ALL },
	{ "volt", SIM_VOLT, 2, ALL },
	{ "flags", SIM_FLAGS, 1, ALL },
	{ "rsoc", SIM_RSOC, 1, ALL },
	{ "nac", SIM_NAC, 2, ALL },
	{ "lmd", SIM_X10_LMD, 2, X10 },
	{ "cac", SIM_CAC, 2, X10 },
	{ "fcac", SIM_FCAC, 2, X10 },
	{ "cacd", SIM_CACD, 2, X00 | B2650X },
	{ "cact", SIM_CAC, 2, X00 | B2650X },
	{ "lmd", SIM_X00_LMD, 2, X00 | B2650X },
	{ "ai", SIM_AI, 2, X10 | X00 },
	{ "tte", SIM_TTE, 2, X10 | X00 },
	{ "ttf", SIM_TTF, 2, X10 | X00 },
	{ "si", SIM_SI, 2, X10 | X00 },
	{ "stte", SIM_STTE, 2, X10 | X00 },
	{ "mli", SIM_MLI, 2, X00 },
	{ "cedv", SIM_CEDV, 2, X10 },
	{ "mltte", SIM_MLTTE, 2, X00 },
	{ "sae", SIM_SAE, 2, X00 },
	{ "ap", SIM_AP, 2, X00 },
	{ "ttecp", SIM_TTECP, 2, X10 | X00 },
	{ "cycl", SIM_CYCL, 2, X10 | X00 },
	{ "cyct", SIM_CYCT, 2, X10 | X00 },
	{ "csoc", SIM_CSOC, 1, X10 | X00 },
	{ "offset", SIM_OFFSET, 2, X10 | X00 },
	{ "ee_en", SIM_EE_EN, 1, ALL },
	{ .name = NULL }
};

static bool same_name(const char *a, const char *b)
{
	while (*a && *a == *b) {
		a++;
		b++;
	}
	return *a == *b;
}

const struct sim_chip *sim_chip_find(const char *name)
{
	const struct sim_chip *chip;

	for (chip = sim_chips; chip->name; chip++)
		if (same_name(chip->name, name))
			return chip;
	return NULL;
}

const struct sim_register *sim_register_find(const struct sim_chip *chip, const char *name)
{
	const struct sim_register *reg;

	for (reg = sim_registers; reg->name; reg++)
		if (reg->families & SIM_FAMILY_BIT(chip->family) && same_name(reg->name, name))
			return reg;
	return NULL;
}
