// SPDX-License-Identifier: GPL-2.0-or-later
/* The gauge as the host sees it: registers, commands, resets and pins. */
#include "internal.h"

#define X10		SIM_FAMILY_BIT(SIM_X10)
#define X00		SIM_FAMILY_BIT(SIM_X00)
#define ALL		(X10 | X00 | SIM_FAMILY_BIT(SIM_2650X))

#define MODE_CEO	0x20
#define PKCFG_DCFIX	0x02
#define PKCFG_TCFIX	0x01
#define OFFSET_COUNT_NV	1225

static void load_coefficients(struct sim_gauge *g, enum sim_coeff first)
{
	uint8_t *in_use = &g->reg[SIM_MIRROR];
	int i;

	for (i = first; i < SIM_NUM_COEFFS; i++)
		in_use[i] = g->eeprom[i];
	if (in_use[SIM_PKCFG] & PKCFG_DCFIX)
		in_use[SIM_DCOMP] = sim_is(g, SIM_X10) ? 0x6c : 0x42;
	if (in_use[SIM_PKCFG] & PKCFG_TCFIX)
		in_use[SIM_TCOMP] = sim_is(g, SIM_X10) ? 0x46 : 0x7c;
}

static void lose_ram(struct sim_gauge *g)
{
	int i;

	for (i = 0; i < SIM_NUM_REGS; i++)
		g->reg[i] = 0;
	g->ram = (struct sim_ram){ 0 };
	load_coefficients(g, SIM_ILMD);
	sim_put(g, g->chip->lmd, g->eeprom[SIM_ILMD] * 256);
	g->reg[SIM_FLAGS] = SIM_FLAG_CI;
	if (sim_is(g, SIM_X00))
		sim_put(g, SIM_MLI, sim_coeff(g, SIM_IMLC) * 128);
	if (sim_is(g, SIM_X10) && !g->opt.late_update)
		sim_put(g, SIM_CEDV, sim_edv_mv(g, SIM_SEDV1));
}

static void keep_ram(struct sim_gauge *g)
{
	struct sim_ram *ram = &g->ram;

	if (!sim_is(g, SIM_X10))
		load_coefficients(g, SIM_SEDVF);
	g->reg[SIM_FLAGS] &= SIM_FLAG_CI;
	g->reg[SIM_CTRL] = 0;
	g->reg[SIM_EE_EN] = 0;
	sim_put(g, SIM_AR, 0);
	sim_put(g, SIM_AI, 0);
	ram->window_nvms = 0;
	ram->window_ms = 0;
	ram->update_ms = 0;
	ram->calibration_ms = 0;
	ram->edv1_ms = 0;
	ram->edvf_ms = 0;
	ram->taper_readings = 0;
	ram->accepted_key = 0;
	ram->measuring = 0;
	ram->program_address = 0;
	ram->ship = false;
	ram->held = false;
}

void sim_gauge_reset(struct sim_gauge *g, enum sim_reset kind)
{
	bool power_on = kind == SIM_RESET_POWER_DIP || kind == SIM_RESET_POWER_LOSS;
	bool full = kind == SIM_RESET_FULL || kind == SIM_RESET_POWER_LOSS;
	uint8_t mode = g->reg[SIM_MODE] & (SIM_MODE_GPSTAT | SIM_MODE_INIT);
	int i;

	if (full)
		lose_ram(g);
	else
		keep_ram(g);
	for (i = 0; i < SIM_NUM_COEFFS; i++)
		g->reg[SIM_EEPROM + i] = g->eeprom[i];
	g->ram.silent_ms = g->opt.reset_silence_ms;

	if (power_on)
		mode |= SIM_MODE_GPSTAT;
	if (full || (power_on && !sim_is(g, SIM_X10)))
		mode |= SIM_MODE_INIT;
	g->reg[SIM_MODE] = mode | (g->reg[SIM_MIRROR + SIM_PKCFG] & SIM_MODE_GPIEN);
	if (full || power_on || sim_is(g, SIM_X10))
		sim_put(g, SIM_SI, sim_standby_current(g));

	if (g->opt.late_update)
		return;
	sim_measure(g);
	sim_compute(g);
}

void sim_gauge_init(struct sim_gauge *g, const struct sim_chip *chip,
		    const uint8_t eeprom[SIM_NUM_COEFFS], int32_t sense_resistor_uohm)
{
	int i;

	*g = (struct sim_gauge){
		.chip = chip,
		.opt = {
			.sense_resistor_uohm = sense_resistor_uohm,
			.command_delay_ms = 2,
			.offset_delay_ms = 5500,
			.edv_delay_ms = 20000,
			.gpio_input = true,
		},
		.in = { .voltage_mv = 3800, .temperature_mc = 25000 },
		.edv1_time_ms = -1,
		.edvf_time_ms = -1,
	};
	for (i = 0; i < SIM_NUM_COEFFS; i++)
		g->eeprom[i] = eeprom[i];
	sim_gauge_reset(g, SIM_RESET_POWER_LOSS);
}

/* @arg: the FLAGS bits to clear */
static void write_nac(struct sim_gauge *g, int arg)
{
	sim_put(g, SIM_NAC, sim_min(sim_get(g, SIM_AR), sim_lmd(g)));
	sim_set_flag(g, arg, false);
	g->ram.held = false;
}

static void write_lmd(struct sim_gauge *g, int arg)
{
	(void)arg;
	sim_put(g, g->chip->lmd, sim_get(g, SIM_AR));
	sim_put(g, SIM_NAC, sim_min(sim_get(g, SIM_NAC), sim_lmd(g)));
}

/* @arg: the address of the word that takes AR */
static void write_word(struct sim_gauge *g, int arg)
{
	sim_put(g, arg, sim_get(g, SIM_AR));
}

static void done(struct sim_gauge *g, int arg)
{
	(void)arg;
	sim_declare_full(g);
}

static void reset(struct sim_gauge *g, int arg)
{
	sim_gauge_reset(g, arg);
}

static void ship(struct sim_gauge *g, int arg)
{
	(void)arg;
	g->ram.ship = true;
}

/* @arg: the command's bit in MODE */
static void start_offset(struct sim_gauge *g, int arg)
{
	g->ram.measuring = arg;
	g->ram.offset_ms = 0;
	sim_set_flag(g, SIM_FLAG_CALIP, true);
}

static void finish_offset(struct sim_gauge *g)
{
	int64_t spread = g->opt.offset_noise_nv, nv = g->opt.chip_offset_nv, counts;

	if (g->ram.measuring == MODE_CEO)
		nv += sim_sense_nv(g, g->in.current_ua);
	nv += (2 * spread * sim_random(&g->noise_seed) >> 16) - spread;
	counts = sim_clamp(sim_div_round(nv, OFFSET_COUNT_NV), -32768, 32767);
	sim_put(g, SIM_OFFSET, counts & 0xffff);
	g->ram.measuring = 0;
	sim_set_flag(g, SIM_FLAG_CALIP, false);
}

/* Within a key, the highest bit comes first, since it wins. */
static const struct command {
	const char *name;
	uint8_t key;
	uint8_t bit;
	uint8_t families;
	bool hdq_only;
	void (*run)(struct sim_gauge *g, int arg);
	int arg;
} commands[] = {
	{ "wrtnac", 0xa9, 0x20, ALL, false, write_nac, 0 },
	{ "done", 0xa9, 0x10, ALL, false, done, 0 },
	{ "prst", 0xa9, 0x08, ALL, false, reset, SIM_RESET_PARTIAL },
	{ "frst", 0xa9, 0x02, ALL, false, reset, SIM_RESET_FULL },
	{ "ship", 0xa9, 0x01, ALL, true, ship, 0 },
	{ "ceo", 0x56, 0x20, X10 | X00, false, start_offset, MODE_CEO },
	{ "cio", 0x56, 0x10, X10 | X00, false, start_offset, 0x10 },
	{ "wnacci", 0x56, 0x08, X10, false, write_nac, SIM_FLAG_CI },
	{ "wrtcyc", 0x56, 0x02, X10, false, write_word, SIM_CYCT },
	{ "wrtlmd", 0x56, 0x01, X10, false, write_lmd, 0 },
	{ "updc", 0xc5, 0x20, X10, false, write_word, SIM_MIRROR + SIM_ILMD },
	{ "upedv1", 0xc5, 0x10, X10, false, write_word, SIM_MIRROR + SIM_SEDV1 },
	{ "updmf", 0xc5, 0x08, X10, false, write_word, SIM_MIRROR + SIM_DMFSD },
	{ "upcfg", 0xc5, 0x02, X10, false, write_word, SIM_MIRROR + SIM_PKCFG },
	{ "upcomp", 0xc5, 0x01, X10, false, write_word, SIM_MIRROR + SIM_DCOMP },
	{ .name = NULL }
};

static bool has_key(const struct sim_gauge *g, const struct command *c, uint8_t key)
{
	return c->key == key && c->families & SIM_FAMILY_BIT(g->chip->family);
}

static void accept_command(struct sim_gauge *g)
{
	const struct command *c = commands;

	while (c->name && !has_key(g, c, g->reg[SIM_CTRL]))
		c++;
	g->reg[SIM_CTRL] = 0;
	if (!c->name)
		return;

	g->ram.accepted_key = c->key;
	g->ram.accepted_mode = g->reg[SIM_MODE];
	g->ram.work_ms = 0;
	if (!g->opt.late_mode)
		g->reg[SIM_MODE] &= ~SIM_MODE_COMMANDS;
}

static void run_command(struct sim_gauge *g)
{
	uint8_t key = g->ram.accepted_key, mode = g->ram.accepted_mode;
	const struct command *c;

	g->ram.accepted_key = 0;
	if (g->opt.late_mode)
		g->reg[SIM_MODE] &= ~SIM_MODE_COMMANDS;
	for (c = commands; c->name; c++) {
		if (!has_key(g, c, key) || !(mode & c->bit) || (c->hdq_only && !g->chip->hdq))
			continue;
		g->commands[g->num_commands++ % SIM_COMMAND_LOG] = c->name;
		c->run(g, c->arg);
		if (!g->opt.late_update)
			sim_compute(g);
		return;
	}
}

/* Moves as much of *@ms to *@spent_ms as it lacks of @due_ms. Returns whether that is reached. */
static bool spend(uint32_t *ms, uint32_t *spent_ms, int32_t due_ms)
{
	uint32_t part = sim_clamp((int64_t)due_ms - *spent_ms, 0, *ms);

	*ms -= part;
	*spent_ms += part;
	return *spent_ms >= (int64_t)due_ms;
}

static void let_silence_pass(struct sim_ram *ram, uint32_t ms)
{
	ram->silent_ms -= sim_min(ram->silent_ms, ms);
}

void sim_gauge_wait(struct sim_gauge *g, uint32_t ms)
{
	struct sim_ram *ram = &g->ram;

	let_silence_pass(ram, ms);
	if (sim_unlocked(g))
		return;
	if (ram->measuring)
		ram->offset_ms = sim_min((int64_t)ram->offset_ms + ms, 0x7fffffff);

	if (g->reg[SIM_CTRL] && !g->opt.command_hang && !ram->accepted_key &&
	    spend(&ms, &ram->command_ms, g->opt.command_delay_ms))
		accept_command(g);
	if (ram->accepted_key && spend(&ms, &ram->work_ms, g->opt.command_work_ms)) {
		run_command(g);
		/* A reset or an offset measurement that began now has had the rest of @ms. */
		let_silence_pass(ram, ms);
		if (!ram->offset_ms)
			ram->offset_ms = ms;
	}
	if (ram->measuring && ram->offset_ms >= (int64_t)g->opt.offset_delay_ms)
		finish_offset(g);
}

bool sim_gauge_gpio_level(const struct sim_gauge *g)
{
	return g->opt.gpio_input && g->reg[SIM_MODE] & (SIM_MODE_GPIEN | SIM_MODE_GPSTAT);
}

uint8_t sim_gauge_peek(const struct sim_gauge *g, uint8_t address)
{
	uint8_t value = g->reg[address % SIM_NUM_REGS];

	if (address == SIM_MODE && value & SIM_MODE_GPIEN)
		return (value & ~SIM_MODE_GPSTAT) | (g->opt.gpio_input ? SIM_MODE_GPSTAT : 0);
	if (sim_is(g, SIM_2650X) && address == SIM_FLAGS)
		return value & ~(SIM_FLAG_NOACT | SIM_FLAG_CALIP);
	if (sim_is(g, SIM_2650X) && address >= SIM_AI && address < SIM_EE_EN)
		return 0;
	if (!sim_is(g, SIM_X10) && address >= SIM_MIRROR && address < SIM_MIRROR + SIM_NUM_COEFFS)
		return 0;
	return value;
}

uint16_t sim_gauge_word(const struct sim_gauge *g, uint8_t address)
{
	return sim_gauge_peek(g, address) | sim_gauge_peek(g, address + 1) << 8;
}

uint8_t sim_gauge_read(struct sim_gauge *g, uint8_t address)
{
	/* The pulse goes to whichever address was read last. */
	g->ram.program_address = address >= SIM_EEPROM && address < SIM_NUM_REGS ? address : 0;
	return sim_gauge_peek(g, address);
}

static bool write_ee_en(struct sim_gauge *g, uint8_t value)
{
	if (value == SIM_UNLOCKED)
		g->reg[SIM_EE_EN] = value;
	else if (value)
		g->protocol_errors++;
	else if (sim_unlocked(g))
		sim_gauge_reset(g, SIM_RESET_PARTIAL);
	return true;
}

bool sim_gauge_write(struct sim_gauge *g, uint8_t address, uint8_t value)
{
	if (address == SIM_EE_EN)
		return write_ee_en(g, value);

	if (address >= SIM_EEPROM && address < SIM_NUM_REGS && sim_unlocked(g)) {
		g->reg[address] = value;
		g->ram.program_address = 0;
		return true;
	}
	if (address > SIM_AR + 1) {
		g->protocol_errors++;
		return false;
	}

	g->reg[address] = value;
	if (address == SIM_CTRL) {
		g->ram.command_ms = 0;
		sim_gauge_wait(g, 0);
	} else if (address >= SIM_AR && !g->opt.late_update && !sim_unlocked(g)) {
		sim_compute(g);
	}
	return true;
}

static bool pulse_programs(const struct sim_gauge *g, uint32_t width_ms)
{
	if (!sim_unlocked(g) || !g->ram.program_address)
		return false;
	if (g->in.voltage_mv < 3000 || g->in.temperature_mc > 35000)
		return false;
	if (!sim_is(g, SIM_2650X))
		return width_ms >= 10;
	/* The pulse comes in at the GPIO pin, which must not be pulling low. */
	return width_ms >= 20 && g->in.temperature_mc >= 20000 &&
	       g->reg[SIM_MODE] & (SIM_MODE_GPIEN | SIM_MODE_GPSTAT);
}

void sim_gauge_pulse(struct sim_gauge *g, uint32_t width_ms)
{
	bool programs = pulse_programs(g, width_ms);
	int i = g->ram.program_address - SIM_EEPROM;

	if (!programs || width_ms > 100)
		g->bad_pulses++;
	if (!programs)
		return;
	g->pulses[i]++;
	if (!(g->opt.eeprom_stuck & 1 << i))
		g->eeprom[i] = g->reg[SIM_EEPROM + i];
}

static void assign(struct sim_gauge *g, const struct sim_assignment *list, size_t count)
{
	size_t i;

	for (i = 0; i < count; i++) {
		if (list[i].bytes == 2)
			sim_put(g, list[i].address, list[i].value);
		else
			g->reg[list[i].address] = list[i].value;
	}
}

void sim_gauge_set(struct sim_gauge *g, const struct sim_assignment *list, size_t count)
{
	assign(g, list, count);
	g->ram.held = false;
	sim_compute(g);
	/* Again, in case a computed register is among them. */
	assign(g, list, count);
}
