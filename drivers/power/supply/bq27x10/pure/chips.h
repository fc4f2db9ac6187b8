/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The table of chips. Whatever differs between them is data in here. */
#ifndef BQ27X10_CHIPS_H
#define BQ27X10_CHIPS_H

#include "regs.h"

/* The coefficient bytes, in the order of both the mirror and the EEPROM. */
enum bq27x10_byte {
	BQ27X10_BYTE_ILMD,
	BQ27X10_BYTE_SEDVF,
	BQ27X10_BYTE_SEDV1,
	BQ27X10_BYTE_ISLC,
	BQ27X10_BYTE_DMFSD,
	BQ27X10_BYTE_TAPER,
	BQ27X10_BYTE_PKCFG,
	BQ27X10_BYTE_GAF_DEDV,	/* IMLC or ID3 on the older chips */
	BQ27X10_BYTE_DCOMP,
	BQ27X10_BYTE_TCOMP,
	BQ27X10_NUM_BYTES
};

enum bq27x10_field {
	BQ27X10_ILMD,
	BQ27X10_SEDVF,
	BQ27X10_SEDV1,
	BQ27X10_ISLC,
	BQ27X10_EDVT,
	BQ27X10_DMF,
	BQ27X10_SD,
	BQ27X10_FADE,
	BQ27X10_TAPER,
	BQ27X10_GPIEN,
	BQ27X10_QV,
	BQ27X10_BOFF,
	BQ27X10_DCFIX,
	BQ27X10_TCFIX,
	BQ27X10_GAF,
	BQ27X10_DEDV,
	BQ27X10_IMLC,
	BQ27X10_ID3,
	BQ27X10_DCGN,
	BQ27X10_DCOFF,
	BQ27X10_TCGN,
	BQ27X10_TOFF,
	BQ27X10_NUM_FIELDS
};

enum bq27x10_command {
	BQ27X10_CMD_WRTNAC,
	BQ27X10_CMD_DONE,
	BQ27X10_CMD_PRST,
	BQ27X10_CMD_FRST,
	BQ27X10_CMD_SHIP,
	BQ27X10_CMD_CEO,
	BQ27X10_CMD_CIO,
	BQ27X10_CMD_WRTCYC,
	BQ27X10_CMD_WRTLMD,
	/* One for each pair of mirror bytes, in their order. */
	BQ27X10_CMD_UPDC,
	BQ27X10_CMD_UPEDV1,
	BQ27X10_CMD_UPDMF,
	BQ27X10_CMD_UPCFG,
	BQ27X10_CMD_UPCOMP,
	BQ27X10_NUM_COMMANDS
};

enum bq27x10_compensation {
	/* One term for rate, cold and age, and a moving EDV1: bq27x10. */
	BQ27X10_IMPEDANCE,
	/* A rate term, then a cold term: bq27x00 and bq2650x. */
	BQ27X10_RATE_THEN_COLD,
};

/**
 * struct bq27x10_field_layout - where a field is, and what it weighs
 * @byte: an &enum bq27x10_byte
 * @shift: its lowest bit
 * @bits: its width; 0 if the chip lacks it
 * @step_nv: for a field that stands for a voltage (or charge) on the sense
 *	resistor, the nV (or nVh) of one step
 */
struct bq27x10_field_layout {
	u8 byte;
	u8 shift;
	u8 bits;
	u32 step_nv;
};

/**
 * struct bq27x10_family - what chips with one register map share
 * @address: of each value; 0 if the chips lack it
 * @last_address: the end of the block of measurements
 * @count_nv: one count of current (nV) or charge (nVh) on the sense resistor
 * @commands: a bit for each &enum bq27x10_command
 * @compensation: which equations the chips use
 * @byte_names: the coefficient bytes' names
 * @fields: the layout of each &enum bq27x10_field
 * @must_be_zero: bits of each coefficient byte that TI forbids
 * @fixed_dcomp: what DCFIX stands for
 * @fixed_tcomp: what TCFIX stands for
 * @toff_step_c: degrees for each step of TOFF
 * @sd_ppm_per_day: self-discharge when SD is 1; it goes as 1 / SD
 * @program_min_c: the coldest that the EEPROM may be programmed at
 * @program_on_gpio: the programming pulse goes to the GPIO pin
 */
struct bq27x10_family {
	u8 address[BQ27X10_NUM_VALUES];
	u8 last_address;
	u16 count_nv;
	u16 commands;
	enum bq27x10_compensation compensation;
	const char *byte_names[BQ27X10_NUM_BYTES];
	struct bq27x10_field_layout fields[BQ27X10_NUM_FIELDS];
	u8 must_be_zero[BQ27X10_NUM_BYTES];
	u8 fixed_dcomp;
	u8 fixed_tcomp;
	u8 toff_step_c;
	u16 sd_ppm_per_day;
	s32 program_min_c;
	bool program_on_gpio;
};

/**
 * struct bq27x10_chip - one part number
 * @name: in lower case, as in its compatible
 * @family: its register map
 * @hdq: it is on HDQ, not I2C; only those parts have ship mode
 * @even_dmf: it rounds an odd DMF up
 */
struct bq27x10_chip {
	const char *name;
	const struct bq27x10_family *family;
	bool hdq;
	bool even_dmf;
};

enum bq27x10_chip_id {
	BQ27X10_BQ27210,
	BQ27X10_BQ27010,
	BQ27X10_BQ27200,
	BQ27X10_BQ27000,
	BQ27X10_BQ26500,
	BQ27X10_BQ26501,
	BQ27X10_NUM_CHIPS
};

extern const struct bq27x10_chip bq27x10_chips[BQ27X10_NUM_CHIPS];

static inline bool bq27x10_has(const struct bq27x10_chip *chip, enum bq27x10_value value)
{
	return chip->family->address[value];
}

static inline bool bq27x10_has_field(const struct bq27x10_chip *chip, enum bq27x10_field field)
{
	return chip->family->fields[field].bits;
}

static inline bool bq27x10_has_command(const struct bq27x10_chip *chip,
				       enum bq27x10_command command)
{
	return command == BQ27X10_CMD_SHIP ? chip->hdq : chip->family->commands & BIT(command);
}

static inline bool bq27x10_has_mirror(const struct bq27x10_chip *chip)
{
	return bq27x10_has_command(chip, BQ27X10_CMD_UPDC);
}

/* In bytes; a word has its low byte at the even address. */
static inline u8 bq27x10_value_size(enum bq27x10_value value)
{
	return value == BQ27X10_MODE || value == BQ27X10_FLAGS ||
	       value == BQ27X10_RSOC || value == BQ27X10_CSOC ? 1 : 2;
}

#endif
