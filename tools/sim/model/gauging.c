// SPDX-License-Identifier: GPL-2.0-or-later
/* What the gauge does as time passes: measuring, counting, full, empty, learning. */
#include "internal.h"

#define MS_PER_HOUR		3600000
#define AVERAGING_MS		5120
#define CALIBRATION_MS		5500
#define SLEEP_AFTER_MS		18000
#define FULL_SCALE_NV		100000000
#define INPUT_LIMIT		1000000000	/* keeps interpolation within 63 bits */

int64_t sim_gauge_to_micro(const struct sim_gauge *g, int64_t counts)
{
	return sim_div_round(counts * g->chip->count_nv * 1000, g->opt.sense_resistor_uohm);
}

int64_t sim_gauge_to_counts(const struct sim_gauge *g, int64_t micro)
{
	return sim_div_round(micro * g->opt.sense_resistor_uohm, g->chip->count_nv * 1000);
}

/* At the chip's inputs, and so with the board's offset. */
int64_t sim_sense_nv(const struct sim_gauge *g, int32_t current_ua)
{
	int64_t nv = sim_div((int64_t)current_ua * g->opt.sense_resistor_uohm, 1000);

	return sim_clamp(nv + g->opt.board_offset_nv, -FULL_SCALE_NV, FULL_SCALE_NV);
}

/* What is left once the chip has cancelled its own offset and BOFF. */
static int64_t signal_nv(const struct sim_gauge *g, int32_t current_ua)
{
	int32_t boff = sim_is(g, SIM_2650X) ? 0 : sim_coeff(g, SIM_PKCFG) >> 2 & 7;

	return sim_sense_nv(g, current_ua) - (boff < 4 ? boff : boff - 8) * 2450;
}

static int32_t dead_band_nv(const struct sim_gauge *g)
{
	int32_t dmf = sim_coeff(g, SIM_DMFSD) >> 4;

	if (g->chip->even_dmf)
		dmf += dmf & 1;
	return dmf * (sim_is(g, SIM_2650X) ? 6000 : 4900);
}

void sim_measure(struct sim_gauge *g)
{
	sim_put(g, SIM_VOLT, sim_min(g->in.voltage_mv, 5000));
	sim_put(g, SIM_TEMP, sim_div((int64_t)g->in.temperature_mc + 273150, 250));
}

static void publish_current(struct sim_gauge *g, int64_t nv)
{
	bool quiet = sim_abs(nv) < dead_band_nv(g);
	int64_t counts = quiet ? 0 : sim_div_round(sim_abs(nv), g->chip->count_nv);

	sim_put(g, SIM_AI, counts);
	sim_set_flag(g, SIM_FLAG_NOACT, quiet);
	sim_set_flag(g, SIM_FLAG_CHGS, counts && nv > 0);
	if (sim_load(g))
		sim_set_flag(g, SIM_FLAG_IMIN, false);
}

void sim_declare_full(struct sim_gauge *g)
{
	struct sim_ram *ram = &g->ram;

	sim_put(g, SIM_NAC, sim_lmd(g));
	sim_set_flag(g, SIM_FLAG_VDQ, true);
	if (sim_is(g, SIM_X00) && ram->below_half)
		sim_put(g, SIM_MLI, (sim_get(g, SIM_MLI) + sim_coeff(g, SIM_IMLC) * 128) / 2);
	ram->below_half = false;
	ram->removed = 0;
	ram->recharged = 0;
	ram->learning_steps = 0;
	ram->ageing_steps = 0;
	ram->dcmp_adjust = ram->dcmp_learned;
	ram->tcmp_adjust = 0;
	ram->held = false;
}

void sim_gauge_set_lmd(struct sim_gauge *g, uint16_t counts)
{
	sim_put(g, g->chip->lmd, counts);
	sim_put(g, SIM_NAC, sim_min(sim_get(g, SIM_NAC), counts));
	sim_compute(g);
}

static void age(struct sim_gauge *g)
{
	if (sim_is(g, SIM_2650X) || !(sim_coeff(g, SIM_TAPER) & 0x80))
		return;
	sim_gauge_set_lmd(g, sim_max(0, sim_lmd(g) - sim_design_capacity(g) / 1024));
}

/* The NAC that EDV1 stands for. */
static int32_t reserve(const struct sim_gauge *g)
{
	if (sim_is(g, SIM_X10))
		return sim_design_capacity(g) / 16 + sim_rate_term(g, sim_load(g));
	return sim_lmd(g) / 16;
}

static void count_cycles(struct sim_gauge *g, int32_t counts)
{
	int32_t capacity = sim_design_capacity(g);

	if (!capacity)
		return;
	g->ram.cycle_charge += counts;
	while (g->ram.cycle_charge >= capacity) {
		g->ram.cycle_charge -= capacity;
		sim_put(g, SIM_CYCT, sim_get(g, SIM_CYCT) + 1);
		sim_put(g, SIM_CYCL, sim_get(g, SIM_CYCL) + 1);
		if (sim_get(g, SIM_CYCL) >= 32)
			sim_set_flag(g, SIM_FLAG_CI, true);
		if (!(sim_get(g, SIM_CYCL) & 1))
			age(g);
	}
}

static void count_out(struct sim_gauge *g, int32_t counts)
{
	int32_t nac = sim_get(g, SIM_NAC), floor = 0;

	if (sim_flag(g, SIM_FLAG_VDQ) && !sim_flag(g, SIM_FLAG_EDV1))
		floor = sim_min(nac, reserve(g));
	sim_put(g, SIM_NAC, sim_max(floor, nac - counts));
	g->ram.removed = sim_min(g->ram.removed + counts, 0xffff);
	count_cycles(g, counts);
}

static void count_in(struct sim_gauge *g, int32_t counts)
{
	int32_t nac = sim_get(g, SIM_NAC) + counts;

	if (sim_is(g, SIM_X10) && sim_get(g, SIM_VOLT) <= sim_edv_mv(g, SIM_SEDVF))
		return;
	if (nac >= sim_lmd(g)) {
		sim_declare_full(g);
		return;
	}
	sim_put(g, SIM_NAC, nac);
	g->ram.removed = sim_max(0, g->ram.removed - counts);
	g->ram.recharged = sim_min(g->ram.recharged + counts, 0xffff);
	if (g->ram.recharged > 255)
		sim_set_flag(g, SIM_FLAG_VDQ, false);
}

static void count(struct sim_gauge *g, int64_t nv, uint32_t ms)
{
	int64_t one = (int64_t)g->chip->count_nv * MS_PER_HOUR, counts;

	if (sim_abs(nv) < dead_band_nv(g))
		return;
	g->ram.residue_nvms += nv * ms;
	counts = sim_div(g->ram.residue_nvms, one);
	g->ram.residue_nvms -= counts * one;
	if (counts > 0)
		count_in(g, counts);
	else if (counts < 0)
		count_out(g, -counts);
}

static void self_discharge(struct sim_gauge *g, uint32_t ms)
{
	/* 1/512 a step gives 1.61 or 2.34 % a day at SD = 1. */
	int64_t unit_ms = sim_is(g, SIM_2650X) ? 2 * MS_PER_HOUR : 291 * (MS_PER_HOUR / 100);
	int64_t interval = 4 * unit_ms * (sim_coeff(g, SIM_DMFSD) & 15);
	/* A quarter of the rate below 10 C, doubling every 10 C, up to 16 times. */
	int32_t band = sim_clamp((sim_get(g, SIM_TEMP) - SIM_ZERO_C) / 40, 0, 6);
	int32_t nac = sim_get(g, SIM_NAC), loss = nac / 512;
	struct sim_ram *ram = &g->ram;

	if (!interval || sim_flag(g, SIM_FLAG_CHGS))
		return;
	ram->self_discharge += ms << band;
	if (ram->self_discharge < interval)
		return;
	ram->self_discharge -= interval;

	sim_put(g, SIM_NAC, nac - loss);
	ram->removed = sim_min(ram->removed + loss, 0xffff);
	if (++ram->learning_steps >= 64 || nac - loss <= sim_lmd(g) / 16)
		sim_set_flag(g, SIM_FLAG_VDQ, false);
	if (++ram->ageing_steps == 8) {
		ram->ageing_steps = 0;
		age(g);
	}
}

static bool tapered(struct sim_gauge *g)
{
	int32_t taper = 64 * (sim_coeff(g, SIM_TAPER) & (sim_is(g, SIM_2650X) ? 0xff : 0x7f));
	int32_t qv_mv = 3968 + 48 * (sim_coeff(g, SIM_PKCFG) >> 5 & 3);
	int32_t ai = sim_get(g, SIM_AI), earlier = g->ram.taper_readings;
	bool ok = sim_flag(g, SIM_FLAG_CHGS) && sim_get(g, SIM_VOLT) >= qv_mv;

	if (sim_is(g, SIM_2650X)) {
		g->ram.taper_readings = ok && ai < 2 * taper;
		return ok && earlier && ai < taper;
	}
	ok = ok && ai < taper && (ai >= 8 || !sim_is(g, SIM_X10));
	g->ram.taper_readings = ok ? sim_min(earlier + 1, 4) : 0;
	return g->ram.taper_readings == 4;
}

static void end_of_averaging(struct sim_gauge *g)
{
	int32_t load;

	publish_current(g, sim_div(g->ram.window_nvms, AVERAGING_MS));
	g->ram.window_nvms = 0;

	load = sim_load(g);
	if (load && load <= 2 * sim_standby_current(g))
		sim_put(g, SIM_SI, (15 * sim_get(g, SIM_SI) + load) / 16);
	if (sim_is(g, SIM_X00) && load > sim_get(g, SIM_MLI))
		sim_put(g, SIM_MLI, load);
	if (g->reg[SIM_RSOC] < 50)
		g->ram.below_half = true;

	if (!tapered(g))
		return;
	sim_set_flag(g, SIM_FLAG_IMIN, true);
	if (!sim_is(g, SIM_X00) || sim_get(g, SIM_TEMP) > sim_toff(g))
		sim_declare_full(g);
}

static bool may_learn(const struct sim_gauge *g)
{
	int32_t temp = sim_get(g, SIM_TEMP);

	if (sim_is(g, SIM_X10) ? temp < SIM_ZERO_C : temp <= sim_toff(g))
		return false;
	return sim_flag(g, SIM_FLAG_VDQ) && sim_load(g) > 2 * sim_standby_current(g);
}

static void learn(struct sim_gauge *g)
{
	int32_t largest_drop = (sim_is(g, SIM_X10) ? sim_design_capacity(g) : sim_lmd(g)) / 8;

	sim_put(g, g->chip->lmd, sim_max(g->ram.removed + reserve(g), sim_lmd(g) - largest_drop));
	sim_put(g, SIM_CYCL, 0);
	sim_set_flag(g, SIM_FLAG_CI, false);
	g->ram.ageing_steps = 0;
	if (!sim_is(g, SIM_X10)) {
		g->ram.dcmp_learned = sim_rate_term(g, sim_load(g));
		g->ram.dcmp_adjust = g->ram.dcmp_learned;
	}
}

static void reach_edv1(struct sim_gauge *g)
{
	if (may_learn(g))
		learn(g);
	sim_set_flag(g, SIM_FLAG_VDQ, false);
	sim_set_flag(g, SIM_FLAG_EDV1, true);
	g->edv1_time_ms = g->time_ms;
	sim_put(g, SIM_NAC, sim_min(sim_get(g, SIM_NAC), sim_min(reserve(g), sim_lmd(g))));
	if (sim_is(g, SIM_2650X)) {
		g->ram.dcmp_adjust = sim_rate_term(g, sim_load(g));
		g->ram.tcmp_adjust = sim_cold_term(g);
	}
}

/* Whether @flag is to be set now; also clears it. @low_ms times the delay. */
static bool threshold_reached(struct sim_gauge *g, uint8_t flag, int32_t mv, uint32_t *low_ms)
{
	int64_t twentieths = sim_min(20, 3 + 3 * g->reg[SIM_CSOC]);
	bool low = sim_get(g, SIM_VOLT) <= mv, charging = sim_flag(g, SIM_FLAG_CHGS);

	if (charging && !low)
		sim_set_flag(g, flag, false);
	if (charging || !low || sim_flag(g, flag)) {
		*low_ms = 0;
		return false;
	}
	if (20 * (int64_t)*low_ms >= twentieths * g->opt.edv_delay_ms)
		return true;
	*low_ms += g->chip->update_ms;
	return false;
}

static void watch_voltage(struct sim_gauge *g)
{
	int32_t edv1_mv = sim_edv1_threshold_mv(g);

	if (!sim_flag(g, SIM_FLAG_EDV1) && sim_get(g, SIM_VOLT) <= edv1_mv - 256)
		sim_set_flag(g, SIM_FLAG_VDQ, false);
	if (threshold_reached(g, SIM_FLAG_EDV1, edv1_mv, &g->ram.edv1_ms))
		reach_edv1(g);
	if (threshold_reached(g, SIM_FLAG_EDVF, sim_edv_mv(g, SIM_SEDVF), &g->ram.edvf_ms)) {
		sim_set_flag(g, SIM_FLAG_EDVF, true);
		sim_set_flag(g, SIM_FLAG_VDQ, false);
		g->edvf_time_ms = g->time_ms;
		sim_put(g, SIM_NAC, 0);
	}
}

static void calibrate(struct sim_gauge *g, uint32_t ms)
{
	bool was_running = g->ram.calibration_ms >= MS_PER_HOUR, running;

	g->ram.calibration_ms = (g->ram.calibration_ms + ms) % (MS_PER_HOUR + CALIBRATION_MS);
	running = g->ram.calibration_ms >= MS_PER_HOUR;
	if (running != was_running && !g->ram.measuring)
		sim_set_flag(g, SIM_FLAG_CALIP, running);
}

enum sim_power_mode sim_gauge_power_mode(const struct sim_gauge *g)
{
	if (g->ram.ship)
		return g->opt.bus_low ? SIM_SHIP : SIM_SHIP_PENDING;
	return g->opt.bus_low && g->ram.quiet_ms >= SLEEP_AFTER_MS ? SIM_SLEEP : SIM_ACTIVE;
}

/* Sleep needs a current that would not be counted anyway, so only CAC notices it. */
static void watch_for_sleep(struct sim_gauge *g, int64_t nv, uint32_t ms)
{
	bool quiet = sim_abs(nv) < sim_max(dead_band_nv(g), g->chip->count_nv);

	g->ram.quiet_ms = g->opt.bus_low && quiet ?
			  sim_min(g->ram.quiet_ms + ms, SLEEP_AFTER_MS) : 0;
	if (sim_gauge_power_mode(g) == SIM_SLEEP)
		g->ram.held = false;
}

/* @ms does not pass the next update or the end of the averaging window. */
static void step(struct sim_gauge *g, int32_t mean_current_ua, uint32_t ms)
{
	int64_t nv = signal_nv(g, mean_current_ua);
	struct sim_ram *ram = &g->ram;

	g->time_ms += ms;
	if (sim_unlocked(g) || sim_gauge_power_mode(g) == SIM_SHIP)
		return;

	watch_for_sleep(g, nv, ms);
	calibrate(g, ms);
	count(g, nv, ms);
	self_discharge(g, ms);
	ram->window_nvms += nv * ms;
	ram->window_ms = (ram->window_ms + ms) % AVERAGING_MS;
	ram->update_ms = (ram->update_ms + ms) % g->chip->update_ms;

	if (!ram->update_ms)
		sim_measure(g);
	if (!ram->window_ms)
		end_of_averaging(g);
	if (!ram->update_ms)
		watch_voltage(g);
	/* Also between updates, so that no computed register is ever behind NAC. */
	if (!g->opt.late_update || !ram->update_ms)
		sim_compute(g);
	sim_gauge_wait(g, ms);
}

static int32_t between(int32_t from, int32_t to, uint32_t part, uint32_t whole)
{
	int64_t start = sim_clamp(from, -INPUT_LIMIT, INPUT_LIMIT);

	if (from == to)
		return start;
	return start + sim_div((sim_clamp(to, -INPUT_LIMIT, INPUT_LIMIT) - start) * part, whole);
}

void sim_gauge_sample(struct sim_gauge *g, const struct sim_input *to, uint32_t ms)
{
	const struct sim_input from = g->in, end = *to;
	uint32_t done = 0;

	while (done < ms) {
		uint32_t next = sim_min(g->chip->update_ms - g->ram.update_ms,
					AVERAGING_MS - g->ram.window_ms);
		uint32_t span = sim_min(next, ms - done);
		int64_t before_ua = g->in.current_ua;

		done += span;
		g->in.voltage_mv = between(from.voltage_mv, end.voltage_mv, done, ms);
		g->in.current_ua = between(from.current_ua, end.current_ua, done, ms);
		g->in.temperature_mc = between(from.temperature_mc, end.temperature_mc, done, ms);
		step(g, (before_ua + g->in.current_ua) >> 1, span);
	}
	g->in = end;
}

void sim_gauge_run(struct sim_gauge *g, uint32_t ms)
{
	sim_gauge_sample(g, &g->in, ms);
}

void sim_gauge_settle(struct sim_gauge *g)
{
	int64_t nv = signal_nv(g, g->in.current_ua);

	if (sim_unlocked(g))
		return;
	sim_measure(g);
	publish_current(g, nv);
	g->ram.window_nvms = nv * g->ram.window_ms;
	sim_compute(g);
}

void sim_gauge_set_soc(struct sim_gauge *g, uint32_t percent)
{
	sim_set_flag(g, SIM_FLAG_IMIN | SIM_FLAG_VDQ | SIM_FLAG_EDV1 | SIM_FLAG_EDVF, false);
	if (percent >= 100)
		sim_declare_full(g);
	else
		sim_put(g, SIM_NAC, sim_div_round(sim_lmd(g) * percent, 100));
	g->ram.held = false;
	sim_compute(g);
}
