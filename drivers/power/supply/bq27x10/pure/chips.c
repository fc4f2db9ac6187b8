// SPDX-License-Identifier: GPL-2.0-or-later
/* The table of chips. */

#include "chips.h"

#define SHARED_ADDRESSES				\
	[BQ27X10_MODE] = BQ27X10_REG_MODE,		\
	[BQ27X10_AR] = BQ27X10_REG_AR,			\
	[BQ27X10_ARTTE] = 0x04,				\
	[BQ27X10_TEMP] = BQ27X10_REG_TEMP,		\
	[BQ27X10_VOLT] = BQ27X10_REG_VOLT,		\
	[BQ27X10_FLAGS] = BQ27X10_REG_FLAGS,		\
	[BQ27X10_RSOC] = 0x0b,				\
	[BQ27X10_NAC] = 0x0c,				\
	[BQ27X10_CAC] = 0x10

#define BQ27_ADDRESSES					\
	[BQ27X10_AI] = 0x14,				\
	[BQ27X10_TTE] = 0x16,				\
	[BQ27X10_TTF] = 0x18,				\
	[BQ27X10_SI] = 0x1a,				\
	[BQ27X10_STTE] = 0x1c,				\
	[BQ27X10_TTECP] = 0x26,				\
	[BQ27X10_CYCL] = 0x28,				\
	[BQ27X10_CYCT] = 0x2a,				\
	[BQ27X10_CSOC] = 0x2c,				\
	[BQ27X10_OFFSET] = 0x5e

#define SHARED_FIELDS							\
	[BQ27X10_SEDVF] = { BQ27X10_BYTE_SEDVF, 0, 8, 0 },		\
	[BQ27X10_SEDV1] = { BQ27X10_BYTE_SEDV1, 0, 8, 0 },		\
	[BQ27X10_SD] = { BQ27X10_BYTE_DMFSD, 0, 4, 0 },			\
	[BQ27X10_GPIEN] = { BQ27X10_BYTE_PKCFG, 7, 1, 0 },		\
	[BQ27X10_QV] = { BQ27X10_BYTE_PKCFG, 5, 2, 0 },			\
	[BQ27X10_DCFIX] = { BQ27X10_BYTE_PKCFG, 1, 1, 0 },		\
	[BQ27X10_TCFIX] = { BQ27X10_BYTE_PKCFG, 0, 1, 0 }

#define BQ27_FIELDS							\
	[BQ27X10_ILMD] = { BQ27X10_BYTE_ILMD, 0, 8, 256 * 3570 },	\
	[BQ27X10_DMF] = { BQ27X10_BYTE_DMFSD, 4, 4, 4900 },		\
	[BQ27X10_FADE] = { BQ27X10_BYTE_TAPER, 7, 1, 0 },		\
	[BQ27X10_TAPER] = { BQ27X10_BYTE_TAPER, 0, 7, 64 * 3570 },	\
	[BQ27X10_BOFF] = { BQ27X10_BYTE_PKCFG, 2, 3, 2450 }

#define RATE_THEN_COLD_FIELDS						\
	[BQ27X10_DCGN] = { BQ27X10_BYTE_DCOMP, 2, 6, 0 },		\
	[BQ27X10_DCOFF] = { BQ27X10_BYTE_DCOMP, 0, 2, 0 },		\
	[BQ27X10_TCGN] = { BQ27X10_BYTE_TCOMP, 4, 4, 0 },		\
	[BQ27X10_TOFF] = { BQ27X10_BYTE_TCOMP, 0, 4, 0 }

#define SHARED_COMMANDS	(BIT(BQ27X10_CMD_WRTNAC) | BIT(BQ27X10_CMD_DONE) |	\
			 BIT(BQ27X10_CMD_PRST) | BIT(BQ27X10_CMD_FRST))
#define OFFSET_COMMANDS	(BIT(BQ27X10_CMD_CEO) | BIT(BQ27X10_CMD_CIO))
#define X10_COMMANDS	(BIT(BQ27X10_CMD_WRTCYC) | BIT(BQ27X10_CMD_WRTLMD) |	\
			 BIT(BQ27X10_CMD_UPDC) | BIT(BQ27X10_CMD_UPEDV1) |	\
			 BIT(BQ27X10_CMD_UPDMF) | BIT(BQ27X10_CMD_UPCFG) |	\
			 BIT(BQ27X10_CMD_UPCOMP))

static const struct bq27x10_family bq27x10_x10 = {
	.address = {
		SHARED_ADDRESSES,
		BQ27_ADDRESSES,
		[BQ27X10_LMD] = 0x0e,
		[BQ27X10_FCAC] = 0x12,
		[BQ27X10_CEDV] = 0x20,
	},
	.last_address = 0x2c,
	.count_nv = 3570,
	.commands = SHARED_COMMANDS | OFFSET_COMMANDS | X10_COMMANDS,
	.compensation = BQ27X10_IMPEDANCE,
	.byte_names = { "ilmd", "sedvf", "sedv1", "islc_edvt", "dmfsd",
			"taper", "pkcfg", "gaf_dedv", "dcomp", "tcomp" },
	.fields = {
		SHARED_FIELDS,
		BQ27_FIELDS,
		[BQ27X10_ISLC] = { BQ27X10_BYTE_ISLC, 4, 3, 16 * 3570 },
		[BQ27X10_EDVT] = { BQ27X10_BYTE_ISLC, 0, 4, 0 },
		[BQ27X10_GAF] = { BQ27X10_BYTE_GAF_DEDV, 6, 2, 0 },
		[BQ27X10_DEDV] = { BQ27X10_BYTE_GAF_DEDV, 0, 6, 0 },
		[BQ27X10_DCGN] = { BQ27X10_BYTE_DCOMP, 3, 5, 0 },
		[BQ27X10_DCOFF] = { BQ27X10_BYTE_DCOMP, 0, 3, 0 },
		[BQ27X10_TCGN] = { BQ27X10_BYTE_TCOMP, 3, 5, 0 },
		[BQ27X10_TOFF] = { BQ27X10_BYTE_TCOMP, 0, 3, 0 },
	},
	.must_be_zero = { [BQ27X10_BYTE_ISLC] = 0x80 },
	.fixed_dcomp = 0x6c,
	.fixed_tcomp = 0x46,
	.toff_step_c = 2,
	.sd_ppm_per_day = 16100,
	.program_min_c = -20,
};

static const struct bq27x10_family bq27x10_x00 = {
	.address = {
		SHARED_ADDRESSES,
		BQ27_ADDRESSES,
		[BQ27X10_CACD] = 0x0e,
		[BQ27X10_LMD] = 0x12,
		[BQ27X10_MLI] = 0x1e,
		[BQ27X10_MLTTE] = 0x20,
		[BQ27X10_SAE] = 0x22,
		[BQ27X10_AP] = 0x24,
	},
	.last_address = 0x2c,
	.count_nv = 3570,
	.commands = SHARED_COMMANDS | OFFSET_COMMANDS,
	.compensation = BQ27X10_RATE_THEN_COLD,
	.byte_names = { "ilmd", "sedvf", "sedv1", "islc", "dmfsd",
			"taper", "pkcfg", "imlc", "dcomp", "tcomp" },
	.fields = {
		SHARED_FIELDS,
		BQ27_FIELDS,
		RATE_THEN_COLD_FIELDS,
		[BQ27X10_ISLC] = { BQ27X10_BYTE_ISLC, 0, 8, 2 * 3570 },
		[BQ27X10_IMLC] = { BQ27X10_BYTE_GAF_DEDV, 0, 8, 128 * 3570 },
	},
	.fixed_dcomp = 0x42,
	.fixed_tcomp = 0x7c,
	.toff_step_c = 1,
	.sd_ppm_per_day = 16100,
	.program_min_c = -20,
};

static const struct bq27x10_family bq27x10_2650x = {
	.address = {
		SHARED_ADDRESSES,
		[BQ27X10_CACD] = 0x0e,
		[BQ27X10_LMD] = 0x12,
	},
	.last_address = 0x13,
	.count_nv = 3000,
	.commands = SHARED_COMMANDS,
	.compensation = BQ27X10_RATE_THEN_COLD,
	.byte_names = { "ilmd", "sedvf", "sedv1", "islc", "dmfsd",
			"taper", "pkcfg", "id3", "dcomp", "tcomp" },
	.fields = {
		SHARED_FIELDS,
		RATE_THEN_COLD_FIELDS,
		[BQ27X10_ILMD] = { BQ27X10_BYTE_ILMD, 0, 8, 256 * 3000 },
		[BQ27X10_ISLC] = { BQ27X10_BYTE_ISLC, 0, 8, 2 * 3000 },
		[BQ27X10_DMF] = { BQ27X10_BYTE_DMFSD, 4, 4, 6000 },
		[BQ27X10_TAPER] = { BQ27X10_BYTE_TAPER, 0, 8, 64 * 3000 },
		[BQ27X10_ID3] = { BQ27X10_BYTE_GAF_DEDV, 0, 8, 0 },
	},
	.fixed_dcomp = 0x42,
	.fixed_tcomp = 0x7c,
	.toff_step_c = 1,
	.sd_ppm_per_day = 23400,
	.program_min_c = 20,
	.program_on_gpio = true,
};

const struct bq27x10_chip bq27x10_chips[BQ27X10_NUM_CHIPS] = {
	[BQ27X10_BQ27210] = { .name = "bq27210", .family = &bq27x10_x10 },
	[BQ27X10_BQ27010] = { .name = "bq27010", .family = &bq27x10_x10, .hdq = true },
	[BQ27X10_BQ27200] = { .name = "bq27200", .family = &bq27x10_x00 },
	[BQ27X10_BQ27000] = { .name = "bq27000", .family = &bq27x10_x00, .hdq = true },
	[BQ27X10_BQ26500] = { .name = "bq26500", .family = &bq27x10_2650x, .hdq = true,
			      .even_dmf = true },
	[BQ27X10_BQ26501] = { .name = "bq26501", .family = &bq27x10_2650x, .hdq = true },
};
