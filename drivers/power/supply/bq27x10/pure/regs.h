/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Registers and bits that every chip of the family has in the same place. */
#ifndef BQ27X10_REGS_H
#define BQ27X10_REGS_H

#include "freestanding.h"

#define BQ27X10_REG_CTRL	0x00
#define BQ27X10_REG_MODE	0x01
#define BQ27X10_REG_AR		0x02
#define BQ27X10_REG_TEMP	0x06
#define BQ27X10_REG_VOLT	0x08
#define BQ27X10_REG_FLAGS	0x0a
#define BQ27X10_REG_MIRROR	0x46
#define BQ27X10_REG_EE_EN	0x6e
#define BQ27X10_REG_EEPROM	0x76
#define BQ27X10_NUM_REGS	0x80

#define BQ27X10_MODE_GPIEN	0x80
#define BQ27X10_MODE_GPSTAT	0x40
#define BQ27X10_MODE_PIN	(BQ27X10_MODE_GPIEN | BQ27X10_MODE_GPSTAT)
#define BQ27X10_MODE_INIT	0x04	/* POR on the older chips */
#define BQ27X10_MODE_COMMANDS	0x3b

#define BQ27X10_FLAG_CHGS	0x80
#define BQ27X10_FLAG_NOACT	0x40
#define BQ27X10_FLAG_IMIN	0x20
#define BQ27X10_FLAG_CI		0x10
#define BQ27X10_FLAG_CALIP	0x08
#define BQ27X10_FLAG_VDQ	0x04
#define BQ27X10_FLAG_EDV1	0x02
#define BQ27X10_FLAG_EDVF	0x01
#define BQ27X10_FLAG_EDV	(BQ27X10_FLAG_EDV1 | BQ27X10_FLAG_EDVF)

#define BQ27X10_EE_UNLOCK	0xdd
#define BQ27X10_EE_LOCK		0x00

/* A time register's "no value". */
#define BQ27X10_NO_TIME		0xffff

/* TEMP counts quarters of a kelvin, and TI's equations put 0 degC at 273 K. */
#define BQ27X10_TEMP_OF_C(c)	(((c) + 273) * 4)

#define BQ27X10_OFFSET_NV	1225	/* a count of the offset result */
#define BQ27X10_POWER_NW	29200	/* a count of AP or SAE: nW or nWh into 1 ohm */

/* What a gauge can show. Where each lives, if at all, depends on the chip. */
enum bq27x10_value {
	BQ27X10_MODE,
	BQ27X10_AR,
	BQ27X10_ARTTE,
	BQ27X10_TEMP,
	BQ27X10_VOLT,
	BQ27X10_FLAGS,
	BQ27X10_RSOC,
	BQ27X10_NAC,
	BQ27X10_LMD,
	BQ27X10_CACD,
	BQ27X10_CAC,	/* CACT on the older chips */
	BQ27X10_FCAC,
	BQ27X10_AI,
	BQ27X10_TTE,
	BQ27X10_TTF,
	BQ27X10_SI,
	BQ27X10_STTE,
	BQ27X10_MLI,
	BQ27X10_MLTTE,
	BQ27X10_CEDV,
	BQ27X10_SAE,
	BQ27X10_AP,
	BQ27X10_TTECP,
	BQ27X10_CYCL,
	BQ27X10_CYCT,
	BQ27X10_CSOC,
	BQ27X10_OFFSET,
	BQ27X10_NUM_VALUES
};

/* Register counts; what a chip lacks stays 0. */
struct bq27x10_regs {
	u16 val[BQ27X10_NUM_VALUES];
};

static inline bool bq27x10_flag(const struct bq27x10_regs *regs, u8 flags)
{
	return regs->val[BQ27X10_FLAGS] & flags;
}

#endif
