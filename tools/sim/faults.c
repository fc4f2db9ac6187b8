// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Every byte of either bus passes through here on its way to or from the gauge:
 * it is counted, and meets the fault rules in the order in which they were added.
 */
#include <linux/kernel.h>
#include <linux/string.h>

#include "device.h"

static const char *const kind_names[] = {
	[SIM_FAULT_ERROR] = "error",
	[SIM_FAULT_ERROR_AFTER] = "error-after",
	[SIM_FAULT_ONES] = "ones",
	[SIM_FAULT_ZEROS] = "zeros",
	[SIM_FAULT_JUNK] = "junk",
	[SIM_FAULT_DROP] = "drop",
	[SIM_FAULT_FLIP] = "flip",
	[SIM_FAULT_CHANGE] = "change",
	[SIM_FAULT_ADVANCE] = "advance",
	[SIM_FAULT_POWER_LOSS] = "power-loss",
	[SIM_FAULT_POINTER] = "pointer",
};

/* Those of Documentation/i2c/fault-codes.rst */
static const struct {
	const char *name;
	int number;
} errors[] = {
	{ "EAGAIN", EAGAIN }, { "EBADMSG", EBADMSG }, { "EBUSY", EBUSY }, { "EINVAL", EINVAL },
	{ "EIO", EIO }, { "ENODEV", ENODEV }, { "ENOMEM", ENOMEM }, { "ENXIO", ENXIO },
	{ "EOPNOTSUPP", EOPNOTSUPP }, { "EPROTO", EPROTO }, { "EREMOTEIO", EREMOTEIO },
	{ "ESHUTDOWN", ESHUTDOWN }, { "ETIMEDOUT", ETIMEDOUT },
};

/* A rule decides once for each transfer, at the first byte that it matches. */
static bool decide(struct sim_device *sim, struct sim_fault *f)
{
	if (f->decided)
		return f->hit;
	f->decided = true;

	if (f->skip) {
		f->skip--;
		return false;
	}
	if (!f->count || (f->chance < 100 && sim_random(&f->seed) % 100 >= f->chance))
		return false;
	if (f->count > 0)
		f->count--;
	if (!sim->transfer_hit)
		sim->counters.fault_hits++;
	sim->transfer_hit = true;
	f->hit = true;
	return true;
}

static bool matches(const struct sim_fault *f, u8 address, bool write)
{
	return (write ? f->writes : f->reads) && address >= f->first && address <= f->last;
}

static bool matches_all(const struct sim_fault *f)
{
	return matches(f, 0, false) && matches(f, SIM_NUM_REGS - 1, true);
}

/* Returns an error if the gauge does not answer at all. */
int sim_transfer_begin(struct sim_device *sim)
{
	struct sim_fault *f, *end = sim->faults + sim->num_faults;
	int ret = 0;

	sim->counters.transfers++;
	sim->transfer_hit = false;
	for (f = sim->faults; f < end; f++) {
		f->decided = false;
		f->hit = false;
		f->fired = false;
	}

	if (sim->suspended) {
		sim->counters.suspended_transfers++;
		return -ESHUTDOWN;
	}
	/* These count every transfer, also one with no data or one that fails. */
	for (f = sim->faults; f < end; f++)
		if (matches_all(f) && decide(sim, f) && f->kind == SIM_FAULT_ERROR && !ret)
			ret = -f->error;
	if (!ret && (sim->pack.gauge.opt.bus_low || sim->pack.gauge.ram.silent_ms))
		ret = -ENXIO;
	return ret;
}

void sim_transfer_end(struct sim_device *sim)
{
	struct sim_fault *f;

	for (f = sim->faults; f < sim->faults + sim->num_faults; f++)
		if (f->hit && f->kind == SIM_FAULT_POINTER)
			sim->i2c.pointer = sim_random(&f->seed) % SIM_NUM_REGS;
}

/* Returns an error, or 1 if a write is to be lost. */
static int before_byte(struct sim_device *sim, u8 address, bool write, u8 *value)
{
	struct sim_fault *f;
	bool lost = false;

	for (f = sim->faults; f < sim->faults + sim->num_faults; f++) {
		if (!matches(f, address, write) || !decide(sim, f))
			continue;
		switch (f->kind) {
		case SIM_FAULT_ERROR:
			return -f->error;
		case SIM_FAULT_ONES:
		case SIM_FAULT_ZEROS:
		case SIM_FAULT_DROP:
			*value = f->kind == SIM_FAULT_ONES ? 0xff : 0;
			lost = write;
			break;
		case SIM_FAULT_JUNK:
			*value = sim_random(&f->seed) >> 8;
			break;
		case SIM_FAULT_FLIP:
			*value ^= f->mask;
			break;
		default:
			break;
		}
	}
	return lost;
}

static int after_byte(struct sim_device *sim, u8 address, bool write)
{
	struct sim_gauge *gauge = &sim->pack.gauge;
	struct sim_fault *f;
	int ret = 0;

	for (f = sim->faults; f < sim->faults + sim->num_faults; f++) {
		if (!matches(f, address, write) || !f->hit || f->fired)
			continue;
		f->fired = true;
		if (f->kind == SIM_FAULT_ERROR_AFTER)
			ret = -f->error;
		else if (f->kind == SIM_FAULT_CHANGE)
			sim_gauge_set(gauge, f->change.list, f->change.count);
		else if (f->kind == SIM_FAULT_ADVANCE)
			sim_advance(sim, f->ms);
		else if (f->kind == SIM_FAULT_POWER_LOSS)
			sim_gauge_reset(gauge, SIM_RESET_POWER_LOSS);
	}
	return ret;
}

u8 sim_peek(const struct sim_device *sim, u8 address)
{
	if (test_bit(address, sim->frozen))
		return sim->frozen_values[address];
	return sim_gauge_peek(&sim->pack.gauge, address);
}

/* *@value comes in as sim_peek() gave it, since I2C latches a byte before its turn. */
int sim_transfer_read(struct sim_device *sim, u8 address, u8 *value)
{
	int ret = before_byte(sim, address, false, value);

	if (ret)
		return ret;
	sim->counters.reads[address]++;
	sim_gauge_read(&sim->pack.gauge, address);
	return after_byte(sim, address, false);
}

int sim_transfer_write(struct sim_device *sim, u8 address, u8 value)
{
	int ret = before_byte(sim, address, true, &value);

	sim->counters.writes++;
	if (ret < 0)
		return ret;
	if (!ret && !sim_gauge_write(&sim->pack.gauge, address, value))
		return -EREMOTEIO;
	return after_byte(sim, address, true);
}

static int parse_range(const struct sim_chip *chip, char *text, struct sim_fault *f)
{
	struct sim_assignment first, last;
	const char *start = strsep(&text, "-");
	int ret;

	ret = sim_parse_register(chip, start, &first) ?:
	      sim_parse_register(chip, text ?: start, &last);
	if (ret)
		return ret;
	f->first = first.address;
	f->last = last.address + last.bytes - 1;
	return f->first <= f->last ? 0 : -EINVAL;
}

static int parse_error(const char *text, s64 *error)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(errors); i++) {
		if (!strcmp(text, errors[i].name)) {
			*error = errors[i].number;
			return 0;
		}
	}
	return sim_parse_number(text, 1, EHWPOISON, error);
}

static int parse_option(const struct sim_chip *chip, const char *key, char *value,
			struct sim_fault *f)
{
	s64 seed = 0;
	int ret;

	if (!strcmp(key, "reg"))
		return parse_range(chip, value, f);
	if (!strcmp(key, "errno"))
		return parse_error(value, &f->error);
	if (!strcmp(key, "skip"))
		return sim_parse_number(value, 0, S64_MAX, &f->skip);
	if (!strcmp(key, "count"))
		return sim_parse_number(value, 0, S64_MAX, &f->count);
	if (!strcmp(key, "chance"))
		return sim_parse_number(value, 0, 100, &f->chance);
	if (!strcmp(key, "mask"))
		return sim_parse_number(value, 1, U8_MAX, &f->mask);
	if (!strcmp(key, "ms"))
		return sim_parse_number(value, 0, S32_MAX, &f->ms);
	if (!strcmp(key, "seed")) {
		ret = sim_parse_number(value, 0, U32_MAX, &seed);
		f->seed = seed;
		return ret;
	}
	if (!strcmp(key, "dir")) {
		f->reads = f->reads && !strcmp(value, "read");
		f->writes = f->writes && !strcmp(value, "write");
		return f->reads || f->writes ? 0 : -EINVAL;
	}
	if (f->kind != SIM_FAULT_CHANGE)
		return -EINVAL;
	return sim_parse_assignment(chip, key, value, &f->change);
}

int sim_fault_add(struct sim_device *sim, char *text)
{
	char *word = sim_next_word(&text);
	unsigned int i, kept = 0;
	struct sim_fault *f;
	int kind, ret;

	if (!word)
		return -EINVAL;
	if (!strcmp(word, "none")) {
		sim->num_faults = 0;
		return 0;
	}
	kind = match_string(kind_names, ARRAY_SIZE(kind_names), word);
	if (kind < 0)
		return kind;

	/* Rules that are used up make room. */
	for (i = 0; i < sim->num_faults; i++)
		if (sim->faults[i].count)
			sim->faults[kept++] = sim->faults[i];
	sim->num_faults = kept;
	if (sim->num_faults == SIM_MAX_FAULTS)
		return -ENOSPC;

	f = &sim->faults[sim->num_faults];
	*f = (struct sim_fault){
		.kind = kind,
		.last = SIM_NUM_REGS - 1,
		.reads = kind != SIM_FAULT_DROP,
		.writes = kind != SIM_FAULT_JUNK,
		.count = -1,
		.chance = 100,
		.error = EIO,
		.mask = 1,
		.ms = 5120,
	};
	while ((word = sim_next_word(&text))) {
		const char *key = strsep(&word, "=");

		ret = word ? parse_option(sim_chip(sim), key, word, f) : -EINVAL;
		if (ret)
			return ret;
	}
	sim->num_faults++;
	return 0;
}
