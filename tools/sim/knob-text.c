// SPDX-License-Identifier: GPL-2.0-or-later
/* The files that hold more than a number. */
#include <linux/kernel.h>
#include <linux/string.h>

#include "knobs.h"

/* configfs gives this much room, whatever the size of a page. */
#define TEXT_SIZE	4096

static __printf(3, 4) int append(char *page, int length, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	length += vscnprintf(page + length, TEXT_SIZE - length, format, args);
	va_end(args);
	return length;
}

/* Ends a list in which a space follows each item. */
static int end_list(char *page, int length)
{
	return append(page, max(length - 1, 0), "\n");
}

int sim_show_string(struct sim_device *sim, const struct sim_knob *knob, char *page)
{
	return append(page, 0, "%s\n", (const char *)sim_knob_member(sim, knob));
}

int sim_store_string(struct sim_device *sim, const struct sim_knob *knob, char *text)
{
	if (strlen(text) >= knob->size)
		return -ENAMETOOLONG;
	strscpy(sim_knob_member(sim, knob), text, knob->size);
	return 0;
}

int sim_show_bytes(struct sim_device *sim, const struct sim_knob *knob, char *page)
{
	return append(page, 0, "%*ph\n", SIM_NUM_COEFFS, sim_knob_member(sim, knob));
}

int sim_show_words(struct sim_device *sim, const struct sim_knob *knob, char *page)
{
	const u32 *words = sim_knob_member(sim, knob);
	int length = 0;
	size_t i;

	for (i = 0; i < knob->size / sizeof(*words); i++)
		length = append(page, length, "%u ", words[i]);
	return end_list(page, length);
}

int sim_show_dump(struct sim_device *sim, const struct sim_knob *knob, char *page)
{
	int address, length = 0;

	for (address = 0; address < SIM_NUM_REGS; address++)
		length = append(page, length, "%02x ", sim_peek(sim, address));
	return end_list(page, length);
}

int sim_show_commands(struct sim_device *sim, const struct sim_knob *knob, char *page)
{
	const struct sim_gauge *gauge = &sim->pack.gauge;
	u32 i = gauge->num_commands - min_t(u32, gauge->num_commands, SIM_COMMAND_LOG);
	int length = 0;

	for (; i < gauge->num_commands; i++)
		length = append(page, length, "%s ", gauge->commands[i % SIM_COMMAND_LOG]);
	return end_list(page, length);
}

int sim_show_registers(struct sim_device *sim, const struct sim_knob *knob, char *page)
{
	const struct sim_register *reg;
	int length = 0;

	for (reg = sim_registers; reg->name; reg++) {
		u16 value = sim_peek(sim, reg->address);

		if (!(reg->families & SIM_FAMILY_BIT(sim_chip(sim)->family)))
			continue;
		if (reg->bytes == 2)
			value |= sim_peek(sim, reg->address + 1) << 8;
		length = append(page, length, "%s=%u\n", reg->name, value);
	}
	return length;
}

int sim_store_registers(struct sim_device *sim, const struct sim_knob *knob, char *text)
{
	struct sim_assignments set;
	int ret = sim_parse_assignments(sim_chip(sim), text, &set);

	if (!ret)
		sim_gauge_set(&sim->pack.gauge, set.list, set.count);
	return ret;
}

int sim_store_freeze(struct sim_device *sim, const struct sim_knob *knob, char *text)
{
	const struct sim_assignment *reg;
	struct sim_assignments set;
	int i, ret;

	if (!strcmp(text, "none")) {
		bitmap_zero(sim->frozen, SIM_NUM_REGS);
		return 0;
	}
	ret = sim_parse_assignments(sim_chip(sim), text, &set);
	if (ret)
		return ret;
	for (reg = set.list; reg < set.list + set.count; reg++) {
		for (i = 0; i < reg->bytes; i++) {
			__set_bit(reg->address + i, sim->frozen);
			sim->frozen_values[reg->address + i] = reg->value >> 8 * i;
		}
	}
	return 0;
}

int sim_store_eeprom(struct sim_device *sim, const struct sim_knob *knob, char *text)
{
	int ret = sim_parse_coefficients(text, sim->pack.gauge.eeprom);

	if (!ret)
		sim->own_eeprom = true;
	return ret;
}

int sim_show_hidden(struct sim_device *sim, const struct sim_knob *knob, char *page)
{
	if (!sim->pack.gauge.opt.use_hidden)
		return append(page, 0, "none\n");
	return sim_show_bytes(sim, knob, page);
}

int sim_store_hidden(struct sim_device *sim, const struct sim_knob *knob, char *text)
{
	struct sim_options *opt = &sim->pack.gauge.opt;
	bool use = strcmp(text, "none");
	int ret = use ? sim_parse_coefficients(text, opt->hidden) : 0;

	if (!ret)
		opt->use_hidden = use;
	return ret;
}

static enum sim_property_id property_id(struct sim_device *sim, const struct sim_knob *knob)
{
	return (struct sim_property *)sim_knob_member(sim, knob) - sim->setup.properties;
}

int sim_show_property(struct sim_device *sim, const struct sim_knob *knob, char *page)
{
	const struct sim_property *property = sim_knob_member(sim, knob);
	enum sim_property_id id = property_id(sim, knob);
	unsigned int i;
	int length = 0;

	for (i = 0; i < property->count; i++) {
		u32 value = property->values[i];

		if (id == SIM_PROP_COEFFICIENTS)
			length = append(page, length, "%02x ", value);
		else if (id == SIM_PROP_OCV_CELSIUS)
			length = append(page, length, "%d ", (s32)value);
		else
			length = append(page, length, "%u ", value);
	}
	return end_list(page, length);
}

static void describe_cell(const struct sim_device *sim, struct sim_property *table)
{
	static const u8 percents[] = { 100, 90, 80, 70, 60, 50, 40, 30, 20, 15, 10, 8, 6, 4, 2, 0 };
	size_t i;

	for (i = 0; i < ARRAY_SIZE(percents); i++) {
		s32 uv = sim_cell_ocv_uv(sim->pack.cell.chemistry, percents[i] * 10000);

		table->values[table->count++] = uv * sim->cells;
		table->values[table->count++] = percents[i];
	}
}

static int parse_values(char *text, bool bytes, struct sim_property *property)
{
	const char *word;
	s64 number = 0;
	u8 byte = 0;
	int ret;

	while ((word = sim_next_word(&text))) {
		if (property->count == SIM_MAX_VALUES)
			return -E2BIG;
		ret = bytes ? sim_parse_byte(word, &byte) :
			      sim_parse_number(word, S32_MIN, U32_MAX, &number);
		if (ret)
			return ret;
		property->values[property->count++] = bytes ? byte : number;
	}
	return 0;
}

int sim_store_property(struct sim_device *sim, const struct sim_knob *knob, char *text)
{
	enum sim_property_id id = property_id(sim, knob);
	struct sim_property property = {};
	int ret = 0;

	if (id == SIM_PROP_OCV_TABLE && !strcmp(text, "cell"))
		describe_cell(sim, &property);
	else
		ret = parse_values(text, id == SIM_PROP_COEFFICIENTS, &property);
	if (!ret)
		sim->setup.properties[id] = property;
	return ret;
}

static int swap_pack(struct sim_device *sim, char *text)
{
	const char *soc = sim_next_word(&text);
	struct sim_pack *pack = &sim->pack;
	s64 percent;
	int ret;

	if (soc) {
		ret = sim_parse_number(soc, 0, 100, &percent);
		if (!ret && text)
			ret = sim_store_eeprom(sim, NULL, text);
		if (ret)
			return ret;
		sim_cell_set_soc_ppm(&pack->cell, percent * 10000);
	}
	pack->cut_off = false;
	sim_pack_connect(pack);
	sim_gauge_reset(&pack->gauge, SIM_RESET_POWER_LOSS);
	return 0;
}

int sim_store_event(struct sim_device *sim, const struct sim_knob *knob, char *text)
{
	const char *event = sim_next_word(&text) ?: "";
	struct sim_gauge *gauge = &sim->pack.gauge;

	if (!strcmp(event, "swap"))
		return swap_pack(sim, text);
	if (text)
		return -EINVAL;

	if (!strcmp(event, "settle"))
		sim_gauge_settle(gauge);
	else if (!strcmp(event, "power-loss"))
		sim_gauge_reset(gauge, SIM_RESET_POWER_LOSS);
	else if (!strcmp(event, "power-dip"))
		sim_gauge_reset(gauge, SIM_RESET_POWER_DIP);
	else if (!strcmp(event, "corrupt-ram"))
		sim_gauge_reset(gauge, SIM_RESET_FULL);
	else if (!strcmp(event, "remove"))
		sim_pack_set_removed(&sim->pack, true);
	else if (!strcmp(event, "insert"))
		sim_pack_set_removed(&sim->pack, false);
	else
		return -EINVAL;
	return 0;
}
