// SPDX-License-Identifier: GPL-2.0-or-later
/* The table of a device's files, and those that hold one number or name. */
#include <linux/kernel.h>
#include <linux/string.h>

#include "knobs.h"

#define MAX_UA		100000000
#define MAX_NV		100000000
#define MAX_ADVANCE_MS	(10LL * 366 * 24 * 3600 * MSEC_PER_SEC)

static int show_value(char *page, s64 value)
{
	return sprintf(page, "%lld\n", value);
}

/* A member is a bool, or a signed number of 32 or 64 bits. */
static int show_number(struct sim_device *sim, const struct sim_knob *knob, char *page)
{
	const void *member = sim_knob_member(sim, knob);
	s64 value;

	if (knob->size == sizeof(bool))
		value = *(const bool *)member;
	else if (knob->size == sizeof(s32))
		value = *(const s32 *)member;
	else
		value = *(const s64 *)member;
	return knob->names ? sprintf(page, "%s\n", knob->names[value]) : show_value(page, value);
}

static int parse(const struct sim_knob *knob, const char *text, s64 *value)
{
	if (!knob->names)
		return sim_parse_number(text, knob->min, knob->max, value);
	*value = match_string(knob->names, -1, text);
	return *value < 0 ? -EINVAL : 0;
}

static int store_number(struct sim_device *sim, const struct sim_knob *knob, char *text)
{
	void *member = sim_knob_member(sim, knob);
	s64 value;
	int ret;

	ret = parse(knob, text, &value);
	if (ret)
		return ret;
	if (knob->size == sizeof(bool))
		WRITE_ONCE(*(bool *)member, value);
	else
		WRITE_ONCE(*(s32 *)member, value);
	return 0;
}

static int show_chip(struct sim_device *sim, const struct sim_knob *knob, char *page)
{
	return sprintf(page, "%s\n", sim_chip(sim)->name);
}

static int store_chip(struct sim_device *sim, const struct sim_knob *knob, char *text)
{
	const struct sim_chip *chip = sim_chip_find(text);

	if (!chip)
		return -EINVAL;
	sim->pack.gauge.chip = chip;
	return 0;
}

static int show_bus(struct sim_device *sim, const struct sim_knob *knob, char *page)
{
	return sprintf(page, "%s\n", sim_chip(sim)->hdq ? "w1" : "i2c");
}

static int store_live(struct sim_device *sim, const struct sim_knob *knob, char *text)
{
	s64 live;

	return parse(knob, strim(text), &live) ?: sim_device_set_live(sim, live);
}

static int store_shutdown(struct sim_device *sim, const struct sim_knob *knob, char *text)
{
	s64 one;

	return parse(knob, strim(text), &one) ?: sim_device_shut_down(sim);
}

static int show_soc(struct sim_device *sim, const struct sim_knob *knob, char *page)
{
	s32 ppm = max(0, sim_cell_soc_ppm(&sim->pack.cell));

	return show_value(page, DIV_ROUND_CLOSEST(ppm, 10000));
}

static int store_soc(struct sim_device *sim, const struct sim_knob *knob, char *text)
{
	s64 percent;
	int ret = parse(knob, text, &percent);

	if (!ret)
		sim_pack_set_soc(&sim->pack, percent);
	return ret;
}

static int store_cell_soc(struct sim_device *sim, const struct sim_knob *knob, char *text)
{
	s64 percent;
	int ret = parse(knob, text, &percent);

	if (ret)
		return ret;
	sim_cell_set_soc_ppm(&sim->pack.cell, percent * 10000);
	sim->pack.cut_off = false;
	return 0;
}

/* For what changes the cell's capacity: its state of charge stays. */
static int store_cell_size(struct sim_device *sim, const struct sim_knob *knob, char *text)
{
	s32 ppm = sim_cell_soc_ppm(&sim->pack.cell);
	int ret = store_number(sim, knob, text);

	if (!ret)
		sim_cell_set_soc_ppm(&sim->pack.cell, ppm);
	return ret;
}

static int store_load(struct sim_device *sim, const struct sim_knob *knob, char *text)
{
	int ret = store_number(sim, knob, text);

	if (!ret)
		sim->pack.cut_off = false;
	return ret;
}

static int store_online(struct sim_device *sim, const struct sim_knob *knob, char *text)
{
	int ret = store_number(sim, knob, text);

	if (!ret && sim->board.charger)
		power_supply_changed(sim->board.charger);
	return ret;
}

static int show_cell_charge(struct sim_device *sim, const struct sim_knob *knob, char *page)
{
	return show_value(page, sim_cell_charge_uah(&sim->pack.cell));
}

static int show_gpio_level(struct sim_device *sim, const struct sim_knob *knob, char *page)
{
	return show_value(page, sim_gauge_gpio_level(&sim->pack.gauge));
}

static int show_power_mode(struct sim_device *sim, const struct sim_knob *knob, char *page)
{
	static const char *const names[] = { "active", "sleep", "ship-pending", "ship" };

	return sprintf(page, "%s\n", names[sim_gauge_power_mode(&sim->pack.gauge)]);
}

static int store_advance(struct sim_device *sim, const struct sim_knob *knob, char *text)
{
	s64 ms;

	return parse(knob, text, &ms) ?: sim_advance(sim, ms);
}

static int store_samples(struct sim_device *sim, const struct sim_knob *knob, char *text)
{
	int ret;

	sim_lock(sim);
	ret = sim_feed(sim, text);
	sim_unlock(sim);
	return ret;
}

static int store_feed(struct sim_device *sim, const struct sim_knob *knob, char *text)
{
	int ret = store_number(sim, knob, text);

	if (!ret)
		memset(&sim->feed, 0, sizeof(sim->feed));
	return ret;
}

static int store_fault(struct sim_device *sim, const struct sim_knob *knob, char *text)
{
	return sim_fault_add(sim, text);
}

static int show_protocol_errors(struct sim_device *sim, const struct sim_knob *knob, char *page)
{
	return show_value(page, sim->counters.protocol_errors + sim->pack.gauge.protocol_errors);
}

static int store_clear(struct sim_device *sim, const struct sim_knob *knob, char *text)
{
	struct sim_gauge *gauge = &sim->pack.gauge;

	memset(&sim->counters, 0, sizeof(sim->counters));
	memset(gauge->pulses, 0, sizeof(gauge->pulses));
	gauge->bad_pulses = 0;
	gauge->protocol_errors = 0;
	gauge->num_commands = 0;
	return 0;
}

static const char *const adapters[] = {
	"i2c", "smbus", "smbus-byte", "smbus-block", "i2c-smbus", NULL
};

static const char *const chemistries[] = { "li-ion", "primary", NULL };
static const char *const feeds[] = { "cell", "samples", NULL };

#define BOARD		SIM_KNOB_BOARD
#define RENEWS		SIM_KNOB_RENEWS
#define MEASURED	SIM_KNOB_MEASURED
#define COMPUTED	SIM_KNOB_COMPUTED
#define UNLOCKED	SIM_KNOB_UNLOCKED

#define AT(...)		.offset = offsetof(struct sim_device, __VA_ARGS__), \
			.size = sizeof_field(struct sim_device, __VA_ARGS__)
#define RANGE(lo, hi)	.min = (lo), .max = (hi)
#define NAMES(list)	.names = (list)

#define NUMBER(name, flags, member, ...) \
	{ name, show_number, store_number, flags, AT(member), __VA_ARGS__ }
#define SWITCH(name, flags, member)	NUMBER(name, flags, member, RANGE(0, 1))
#define READING(name, member)		{ name, show_number, AT(member) }
#define PROPERTY(name, id) \
	{ name, sim_show_property, sim_store_property, BOARD, AT(setup.properties[id]) }

/* In the order of Documentation/simulator.rst */
const struct sim_knob sim_knobs[] = {
	{ "chip", show_chip, store_chip, BOARD | RENEWS },
	NUMBER("adapter", BOARD, setup.adapter, NAMES(adapters)),
	NUMBER("max_read_len", BOARD, setup.max_read_len, RANGE(0, U16_MAX)),
	NUMBER("max_num_msgs", BOARD, setup.max_num_msgs, RANGE(0, U16_MAX)),
	SWITCH("client", BOARD, setup.client),
	NUMBER("w1_family", BOARD, setup.w1_family, RANGE(1, U8_MAX)),
	SWITCH("omap_hdq", BOARD, setup.omap_hdq),
	SWITCH("node", BOARD, setup.node),
	SWITCH("program-gpios", BOARD, setup.program_gpios),
	SWITCH("charger", BOARD, setup.charger),
	{ "charger_name", sim_show_string, AT(board.charger_name) },
	{ "of_node", sim_show_string, sim_store_string, BOARD, AT(setup.of_node) },
	PROPERTY("shunt-resistor-micro-ohms", SIM_PROP_SHUNT),
	PROPERTY("ti,voltage-divider", SIM_PROP_DIVIDER),
	PROPERTY("ti,primary-cell", SIM_PROP_PRIMARY),
	PROPERTY("ti,coefficients", SIM_PROP_COEFFICIENTS),
	PROPERTY("voltage-max-design-microvolt", SIM_PROP_VOLTAGE_MAX),
	PROPERTY("charge-full-design-microamp-hours", SIM_PROP_CHARGE_FULL),
	PROPERTY("factory-internal-resistance-micro-ohms", SIM_PROP_RESISTANCE),
	PROPERTY("ocv-capacity-celsius", SIM_PROP_OCV_CELSIUS),
	PROPERTY("ocv-capacity-table-0", SIM_PROP_OCV_TABLE),
	{ "live", show_number, store_live, UNLOCKED, AT(live), RANGE(0, 1) },
	{ "shutdown", NULL, store_shutdown, UNLOCKED, RANGE(1, 1) },
	{ "bus", show_bus },
	{ "dev_name", sim_show_string, AT(dev_name) },

	NUMBER("sense_resistor_uohm", RENEWS, pack.gauge.opt.sense_resistor_uohm,
	       RANGE(100, 100000000)),
	NUMBER("cell", RENEWS, pack.cell.chemistry, NAMES(chemistries)),
	{ "cell_capacity_mah", show_number, store_cell_size, RENEWS, AT(pack.cell.rated_mah),
	  RANGE(1, 1000000) },
	NUMBER("cells", RENEWS, cells, RANGE(1, 16)),
	{ "eeprom", sim_show_bytes, sim_store_eeprom, RENEWS, AT(pack.gauge.eeprom) },

	{ "soc", show_soc, store_soc, MEASURED, RANGE(0, 100) },
	{ "cell_soc", show_soc, store_cell_soc, MEASURED, RANGE(0, 100) },
	{ "load_ua", show_number, store_load, MEASURED, AT(pack.load_ua), RANGE(0, MAX_UA) },
	NUMBER("temperature_mc", MEASURED, pack.cell.temperature_mc, RANGE(-273150, 1000000)),
	{ "cell_cycles", show_number, store_cell_size, MEASURED, AT(pack.cell.cycles),
	  RANGE(0, 4000) },
	SWITCH("cell_dynamic", MEASURED, pack.cell.dynamic),
	{ "charger_online", show_number, store_online, MEASURED, AT(pack.charger_online),
	  RANGE(0, 1) },
	NUMBER("charge_current_ua", MEASURED, pack.charge_current_ua, RANGE(0, MAX_UA)),
	NUMBER("charge_voltage_mv", MEASURED, pack.charge_voltage_mv, RANGE(0, 5000)),
	NUMBER("charge_stop_ua", MEASURED, pack.charge_stop_ua, RANGE(0, MAX_UA)),
	NUMBER("board_offset_nv", MEASURED, pack.gauge.opt.board_offset_nv, RANGE(-MAX_NV, MAX_NV)),
	NUMBER("chip_offset_nv", 0, pack.gauge.opt.chip_offset_nv, RANGE(-MAX_NV, MAX_NV)),
	NUMBER("offset_noise_nv", 0, pack.gauge.opt.offset_noise_nv, RANGE(0, MAX_NV)),
	SWITCH("gpio_input", 0, pack.gauge.opt.gpio_input),
	READING("pin_voltage_mv", pack.gauge.in.voltage_mv),
	READING("current_ua", pack.gauge.in.current_ua),
	{ "cell_charge_uah", show_cell_charge },
	{ "gpio_level", show_gpio_level },
	{ "power_mode", show_power_mode },
	{ "event", NULL, sim_store_event },

	{ "advance", NULL, store_advance, RANGE(0, MAX_ADVANCE_MS) },
	NUMBER("speed", 0, speed, RANGE(0, 100000)),
	NUMBER("suspend_advance_ms", 0, suspend_advance_ms, RANGE(0, S32_MAX)),
	READING("time_ms", pack.gauge.time_ms),
	READING("edv1_time_ms", pack.gauge.edv1_time_ms),
	READING("edvf_time_ms", pack.gauge.edvf_time_ms),
	{ "samples", NULL, store_samples, UNLOCKED },
	{ "feed", show_number, store_feed, MEASURED, AT(pack.sampled), NAMES(feeds) },
	NUMBER("command_delay_ms", 0, pack.gauge.opt.command_delay_ms, RANGE(0, S32_MAX)),
	NUMBER("command_work_ms", 0, pack.gauge.opt.command_work_ms, RANGE(0, S32_MAX)),
	NUMBER("reset_silence_ms", 0, pack.gauge.opt.reset_silence_ms, RANGE(0, S32_MAX)),
	NUMBER("offset_delay_ms", 0, pack.gauge.opt.offset_delay_ms, RANGE(0, S32_MAX)),
	NUMBER("edv_delay_ms", 0, pack.gauge.opt.edv_delay_ms, RANGE(0, S32_MAX)),
	SWITCH("bus_timing", 0, bus_timing),

	{ "registers", sim_show_registers, sim_store_registers },
	{ "dump", sim_show_dump },
	{ "mirror", sim_show_bytes, AT(pack.gauge.reg[SIM_MIRROR]) },
	{ "freeze", NULL, sim_store_freeze },
	{ "hidden_coefficients", sim_show_hidden, sim_store_hidden, COMPUTED,
	  AT(pack.gauge.opt.hidden) },
	SWITCH("fractional_degrees", COMPUTED, pack.gauge.opt.fractional_degrees),
	SWITCH("fractional_cycles", COMPUTED, pack.gauge.opt.fractional_cycles),
	SWITCH("round_nearest", COMPUTED, pack.gauge.opt.round_nearest),
	SWITCH("late_update", 0, pack.gauge.opt.late_update),
	SWITCH("late_mode", 0, pack.gauge.opt.late_mode),
	SWITCH("command_hang", 0, pack.gauge.opt.command_hang),
	NUMBER("eeprom_stuck", 0, pack.gauge.opt.eeprom_stuck, RANGE(0, 0x3ff)),

	{ "fault", NULL, store_fault },

	{ "clear", NULL, store_clear },
	READING("transfers", counters.transfers),
	READING("bits", counters.bits),
	READING("writes", counters.writes),
	{ "reads", sim_show_words, AT(counters.reads) },
	READING("suspended_transfers", counters.suspended_transfers),
	{ "protocol_errors", show_protocol_errors },
	READING("fault_hits", counters.fault_hits),
	{ "commands", sim_show_commands },
	{ "pulses", sim_show_words, AT(pack.gauge.pulses) },
	READING("bad_pulses", pack.gauge.bad_pulses),
	READING("program_level", board.program_level),
};

const unsigned int sim_num_knobs = ARRAY_SIZE(sim_knobs);
static_assert(ARRAY_SIZE(sim_knobs) <= SIM_MAX_KNOBS);

int sim_knob_show(struct sim_device *sim, const struct sim_knob *knob, char *page)
{
	int ret;

	sim_lock(sim);
	ret = knob->show(sim, knob, page);
	sim_unlock(sim);
	return ret;
}

static void take_effect(struct sim_device *sim, unsigned int flags)
{
	struct sim_pack *pack = &sim->pack;

	if (flags & RENEWS) {
		if (!sim->own_eeprom)
			sim_pack_suggest_eeprom(pack, pack->gauge.eeprom);
		sim_pack_renew(pack);
	}
	sim_pack_connect(pack);
	if (sim->live)
		return;
	if (flags & MEASURED)
		sim_gauge_settle(&pack->gauge);
	/* The order in which a test sets things up must not leave CAC held low. */
	if (flags & (MEASURED | COMPUTED))
		sim_gauge_set(&pack->gauge, NULL, 0);
}

int sim_knob_store(struct sim_device *sim, const struct sim_knob *knob, char *text)
{
	int ret = -EBUSY;

	if (knob->flags & UNLOCKED)
		return knob->store(sim, knob, text);

	sim_lock(sim);
	if (!(knob->flags & BOARD && sim->live))
		ret = knob->store(sim, knob, strim(text));
	if (!ret)
		take_effect(sim, knob->flags);
	sim_unlock(sim);
	return ret;
}
