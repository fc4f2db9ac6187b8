/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * An emulated bq27x10, bq27x00 or bq2650x. Freestanding: integers only, no
 * allocation, and nothing shared with the driver. To replay a log:
 *
 *	sim_gauge_init(&g, sim_chip_find("bq27210"), eeprom, 5000);
 *	sim_gauge_sample(&g, &first, 0);
 *	sim_gauge_settle(&g);
 *	sim_gauge_set_soc(&g, 100);
 *	for each further row
 *		sim_gauge_sample(&g, &row, ms_since_the_last_row);
 *		shown_uah = sim_gauge_to_micro(&g, sim_gauge_word(&g, SIM_CAC));
 */
#ifndef SIM_GAUGE_H
#define SIM_GAUGE_H

#include "types.h"

#define SIM_NUM_REGS		128
#define SIM_NUM_COEFFS		10
#define SIM_COMMAND_LOG		64

enum sim_family { SIM_X10, SIM_X00, SIM_2650X };

#define SIM_FAMILY_BIT(family)	(1U << (family))

enum sim_address {
	SIM_CTRL = 0x00,
	SIM_MODE = 0x01,
	SIM_AR = 0x02,
	SIM_ARTTE = 0x04,
	SIM_TEMP = 0x06,
	SIM_VOLT = 0x08,
	SIM_FLAGS = 0x0a,
	SIM_RSOC = 0x0b,
	SIM_NAC = 0x0c,
	SIM_X10_LMD = 0x0e,
	SIM_CACD = 0x0e,
	SIM_CAC = 0x10,		/* CACT outside the x10 */
	SIM_FCAC = 0x12,
	SIM_X00_LMD = 0x12,
	SIM_AI = 0x14,
	SIM_TTE = 0x16,
	SIM_TTF = 0x18,
	SIM_SI = 0x1a,
	SIM_STTE = 0x1c,
	SIM_MLI = 0x1e,
	SIM_CEDV = 0x20,
	SIM_MLTTE = 0x20,
	SIM_SAE = 0x22,
	SIM_AP = 0x24,
	SIM_TTECP = 0x26,
	SIM_CYCL = 0x28,
	SIM_CYCT = 0x2a,
	SIM_CSOC = 0x2c,
	SIM_MIRROR = 0x46,
	SIM_OFFSET = 0x5e,
	SIM_EE_EN = 0x6e,
	SIM_EEPROM = 0x76,
};

#define SIM_FLAG_CHGS		0x80
#define SIM_FLAG_NOACT		0x40
#define SIM_FLAG_IMIN		0x20
#define SIM_FLAG_CI		0x10
#define SIM_FLAG_CALIP		0x08
#define SIM_FLAG_VDQ		0x04
#define SIM_FLAG_EDV1		0x02
#define SIM_FLAG_EDVF		0x01

#define SIM_MODE_GPIEN		0x80
#define SIM_MODE_GPSTAT		0x40
#define SIM_MODE_INIT		0x04	/* POR outside the x10 */
#define SIM_MODE_COMMANDS	0x3b

struct sim_chip {
	const char *name;
	enum sim_family family;
	bool hdq;
	bool even_dmf;		/* rounds an odd DMF up */
	uint8_t lmd;		/* LMD's address */
	uint16_t count_nv;	/* one count, in nV or nVh */
	uint16_t update_ms;
};

struct sim_register {
	const char *name;
	uint8_t address;
	uint8_t bytes;
	uint8_t families;	/* that have it, by SIM_FAMILY_BIT() */
};

struct sim_assignment {
	uint8_t address;
	uint8_t bytes;
	uint16_t value;
};

/* What the gauge's pins see. */
struct sim_input {
	int32_t voltage_mv;
	int32_t current_ua;	/* negative while discharging */
	int32_t temperature_mc;
};

/* May be changed at any time. Documentation/simulator.rst explains each. */
struct sim_options {
	int32_t sense_resistor_uohm;
	int32_t board_offset_nv;
	int32_t chip_offset_nv;
	int32_t offset_noise_nv;
	int32_t command_delay_ms;
	int32_t command_work_ms;
	int32_t reset_silence_ms;
	int32_t offset_delay_ms;
	int32_t edv_delay_ms;
	int32_t eeprom_stuck;
	bool fractional_degrees;
	bool fractional_cycles;
	bool round_nearest;
	bool late_update;
	bool late_mode;
	bool command_hang;
	bool gpio_input;
	bool bus_low;		/* the pack is out of its host */
	bool use_hidden;
	uint8_t hidden[SIM_NUM_COEFFS];
};

/* What the chip keeps in RAM and does not show. A full reset zeroes it. */
struct sim_ram {
	int64_t residue_nvms;	/* counted, but less than one count */
	int64_t window_nvms;	/* towards the next AI */
	int64_t self_discharge;	/* towards the next step, in quarter ms */
	uint32_t window_ms;
	uint32_t update_ms;
	uint32_t calibration_ms;
	uint32_t command_ms;
	uint32_t work_ms;
	uint32_t silent_ms;	/* until the chip answers again */
	uint32_t offset_ms;
	uint32_t edv1_ms;
	uint32_t edvf_ms;
	uint32_t quiet_ms;
	int32_t removed;	/* since full */
	int32_t recharged;	/* since full */
	int32_t cycle_charge;
	int32_t dcmp_adjust;
	int32_t dcmp_learned;
	int32_t tcmp_adjust;
	uint16_t learning_steps; /* of self-discharge, since full */
	uint8_t ageing_steps;
	uint8_t taper_readings;
	uint8_t accepted_key;	/* of a command that has yet to take effect, or 0 */
	uint8_t accepted_mode;
	uint8_t measuring;	/* the MODE bit of a running CEO or CIO */
	uint8_t program_address; /* the EEPROM byte last read, or 0 */
	bool held;		/* CAC, CACD and SAE may not rise */
	bool below_half;
	bool ship;
};

enum sim_power_mode { SIM_ACTIVE, SIM_SLEEP, SIM_SHIP_PENDING, SIM_SHIP };

enum sim_reset {
	SIM_RESET_PARTIAL,
	SIM_RESET_FULL,
	SIM_RESET_POWER_DIP,
	SIM_RESET_POWER_LOSS,
};

struct sim_gauge {
	const struct sim_chip *chip;
	struct sim_options opt;
	struct sim_input in;
	uint8_t eeprom[SIM_NUM_COEFFS];
	uint8_t reg[SIM_NUM_REGS];
	struct sim_ram ram;

	/* For observers; no reset touches these. */
	int64_t time_ms;
	int64_t edv1_time_ms;	/* -1: never */
	int64_t edvf_time_ms;
	uint32_t pulses[SIM_NUM_COEFFS];
	uint32_t bad_pulses;
	uint32_t protocol_errors;
	uint32_t num_commands;
	const char *commands[SIM_COMMAND_LOG];	/* a ring */
	uint32_t noise_seed;
};

/* Each ends with an entry whose name is NULL. */
extern const struct sim_chip sim_chips[];
extern const struct sim_register sim_registers[];

/* NULL if there is none. Names are in lower case. */
const struct sim_chip *sim_chip_find(const char *name);
const struct sim_register *sim_register_find(const struct sim_chip *chip, const char *name);

/* A gauge at its first power-up, with the default options. */
void sim_gauge_init(struct sim_gauge *g, const struct sim_chip *chip,
		    const uint8_t eeprom[SIM_NUM_COEFFS], int32_t sense_resistor_uohm);
void sim_gauge_reset(struct sim_gauge *g, enum sim_reset kind);

/* Let time pass with g->in as it is. */
void sim_gauge_run(struct sim_gauge *g, uint32_t ms);
/* Let time pass while g->in moves in a straight line to @to. */
void sim_gauge_sample(struct sim_gauge *g, const struct sim_input *to, uint32_t ms);
/* Let time pass for commands alone. */
void sim_gauge_wait(struct sim_gauge *g, uint32_t ms);
/* Measure g->in now, as if it had been steady. No time passes. */
void sim_gauge_settle(struct sim_gauge *g);

/* The bus. A write returns false if the chip refuses the byte. */
uint8_t sim_gauge_read(struct sim_gauge *g, uint8_t address);
bool sim_gauge_write(struct sim_gauge *g, uint8_t address, uint8_t value);

/* The other pins. */
void sim_gauge_pulse(struct sim_gauge *g, uint32_t width_ms);
bool sim_gauge_gpio_level(const struct sim_gauge *g);

/* Looking, with no side effects. */
uint8_t sim_gauge_peek(const struct sim_gauge *g, uint8_t address);
uint16_t sim_gauge_word(const struct sim_gauge *g, uint8_t address);
enum sim_power_mode sim_gauge_power_mode(const struct sim_gauge *g);
/* Counts to uA or uAh, and back. */
int64_t sim_gauge_to_micro(const struct sim_gauge *g, int64_t counts);
int64_t sim_gauge_to_counts(const struct sim_gauge *g, int64_t micro);

/* Change the state behind the bus's back; dependent registers follow. */
void sim_gauge_set(struct sim_gauge *g, const struct sim_assignment *list, size_t count);
void sim_gauge_set_lmd(struct sim_gauge *g, uint16_t counts);
/* NAC as a share of LMD. 100 acts as DONE, and so starts a learning cycle. */
void sim_gauge_set_soc(struct sim_gauge *g, uint32_t percent);

#endif
