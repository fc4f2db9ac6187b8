// SPDX-License-Identifier: GPL-2.0-or-later
/* The registers that the gauge computes from the others. */
#include "internal.h"

#define NO_TIME		0xffff

/* The one rounding at the end of each formula. */
static int64_t quotient(const struct sim_gauge *g, int64_t n, int64_t d)
{
	return g->opt.round_nearest ? sim_div_round(n, d) : sim_div(n, d);
}

/* The initial standby current, ISLC. */
int32_t sim_standby_current(const struct sim_gauge *g)
{
	int32_t islc = sim_coeff(g, SIM_ISLC);

	return sim_is(g, SIM_X10) ? (islc >> 4 & 7) * 16 : islc * 2;
}

/* Toff, on the scale of TEMP. */
int32_t sim_toff(const struct sim_gauge *g)
{
	int32_t tcomp = sim_coeff(g, SIM_TCOMP);

	return SIM_ZERO_C + 4 * (sim_is(g, SIM_X10) ? 2 * (tcomp & 7) : tcomp & 15);
}

static int32_t quarter_degrees_below_toff(const struct sim_gauge *g)
{
	int32_t temp = sim_get(g, SIM_TEMP);

	if (!g->opt.fractional_degrees)
		temp &= ~3;
	return sim_max(0, sim_toff(g) - temp);
}

static int64_t x10_rate_term(const struct sim_gauge *g, int32_t load)
{
	int64_t dcgn = sim_coeff(g, SIM_DCOMP) >> 3, dcoff = sim_coeff(g, SIM_DCOMP) & 7;
	int64_t tcgn = sim_coeff(g, SIM_TCOMP) >> 3, gaf = sim_coeff(g, SIM_GAF_DEDV) >> 6;
	int64_t cycles = sim_get(g, SIM_CYCT) & (g->opt.fractional_cycles ? ~0 : ~15);
	int64_t tcmp_128 = 128 + tcgn * quarter_degrees_below_toff(g);
	int64_t acmp_512 = 512 + tcgn * cycles * gaf;
	/* Both in 2^-24 counts; the gain stays under 2^59. */
	int64_t gain = load * dcgn * acmp_512 * tcmp_128;
	int64_t offset = dcgn * dcoff * sim_coeff(g, SIM_ILMD) << 21;

	return quotient(g, gain - offset, 1 << 24);
}

static int64_t x00_rate_term(const struct sim_gauge *g, int32_t load)
{
	static const uint8_t eighths_of_lmd[] = { 0, 4, 2, 1 };
	int32_t dcomp = sim_coeff(g, SIM_DCOMP);
	int64_t excess_8 = 8 * load - eighths_of_lmd[dcomp & 3] * sim_lmd(g);

	return quotient(g, (dcomp >> 2) * excess_8, 8 * 256);
}

/* DCMP */
int32_t sim_rate_term(const struct sim_gauge *g, int32_t load)
{
	int64_t term = sim_is(g, SIM_X10) ? x10_rate_term(g, load) : x00_rate_term(g, load);

	return sim_clamp(term, 0, 0xffff);
}

/* TCMP of the x00 and 2650x */
int32_t sim_cold_term(const struct sim_gauge *g)
{
	int32_t tcgn = sim_coeff(g, SIM_TCOMP) >> 4;

	return quotient(g, tcgn * sim_coeff(g, SIM_ILMD) * quarter_degrees_below_toff(g), 16);
}

static int32_t cedv_mv(const struct sim_gauge *g)
{
	int64_t dedv = sim_coeff(g, SIM_GAF_DEDV) & 63, edvt = sim_coeff(g, SIM_ISLC) & 15;
	int64_t drop = 8 * dedv * sim_load(g) * (512 + edvt * quarter_degrees_below_toff(g));
	int64_t scale = 512 * sim_design_capacity(g);
	int32_t edv1 = sim_edv_mv(g, SIM_SEDV1);

	return scale ? sim_max(0, quotient(g, edv1 * scale - drop, scale)) : edv1;
}

int32_t sim_edv1_threshold_mv(const struct sim_gauge *g)
{
	if (!sim_is(g, SIM_X10))
		return sim_edv_mv(g, SIM_SEDV1);
	return sim_max(cedv_mv(g), sim_edv_mv(g, SIM_SEDVF) + 32);
}

/* CAC or CACD at @load, before any holding. */
static int32_t after_rate(const struct sim_gauge *g, int32_t load)
{
	int32_t term = sim_max(0, sim_rate_term(g, load) - g->ram.dcmp_adjust);

	return sim_max(0, sim_get(g, SIM_NAC) - term);
}

/* CACT from CACD. The x10 has the cold in its rate term. */
static int32_t after_cold(const struct sim_gauge *g, int32_t charge)
{
	if (sim_is(g, SIM_X10))
		return charge;
	if (sim_flag(g, SIM_FLAG_EDVF))
		return 0;
	return sim_clamp(charge - sim_cold_term(g) + g->ram.tcmp_adjust, 0, sim_lmd(g));
}

static void put_unless_rising(struct sim_gauge *g, uint8_t address, int64_t value)
{
	if (g->ram.held && !sim_flag(g, SIM_FLAG_CHGS))
		value = sim_min(value, sim_get(g, address));
	sim_put(g, address, value);
}

static int64_t minutes(const struct sim_gauge *g, int64_t per_hour, int64_t amount, int64_t rate)
{
	return rate ? quotient(g, per_hour * amount, rate) : NO_TIME;
}

static int64_t minutes_at(const struct sim_gauge *g, int32_t load)
{
	return minutes(g, 60, after_cold(g, after_rate(g, load)), load);
}

static uint8_t percent(const struct sim_gauge *g, uint8_t address)
{
	int32_t lmd = sim_lmd(g);

	return lmd ? sim_min(100, sim_div_round(100 * sim_get(g, address), lmd)) : 0;
}

static void compute_x10(struct sim_gauge *g)
{
	int64_t load = sim_load(g), volt = sim_get(g, SIM_VOLT);

	put_unless_rising(g, SIM_CAC, after_rate(g, load));
	sim_put(g, SIM_FCAC, sim_lmd(g) - sim_rate_term(g, load));
	if (load)
		sim_put(g, SIM_CEDV, cedv_mv(g));
	sim_put(g, SIM_TTECP,
		minutes(g, 30, sim_get(g, SIM_CAC) * (volt + sim_edv_mv(g, SIM_SEDVF)),
			load * volt));
}

static void compute_x00(struct sim_gauge *g)
{
	int64_t load = sim_load(g), volt = sim_get(g, SIM_VOLT);
	int64_t cacd = after_rate(g, load), cact;

	if (sim_is(g, SIM_X00) && !sim_flag(g, SIM_FLAG_EDV1))
		cacd = sim_max(cacd, sim_min(sim_get(g, SIM_NAC), sim_lmd(g) / 16));
	put_unless_rising(g, SIM_CACD, cacd);
	cact = after_cold(g, sim_get(g, SIM_CACD));
	sim_put(g, SIM_CAC, cact);

	sim_put(g, SIM_MLTTE, minutes_at(g, sim_get(g, SIM_MLI)));
	put_unless_rising(g, SIM_SAE, quotient(g, cact * (volt + sim_edv_mv(g, SIM_SEDVF)), 16384));
	sim_put(g, SIM_AP, quotient(g, load * volt, 8192));
	sim_put(g, SIM_TTECP, minutes(g, 60, sim_get(g, SIM_SAE), sim_get(g, SIM_AP)));
}

void sim_compute(struct sim_gauge *g)
{
	int32_t nac = sim_get(g, SIM_NAC), missing = sim_max(0, sim_lmd(g) - nac);
	int32_t charge_current = sim_get(g, SIM_AI) - sim_load(g);

	if (sim_is(g, SIM_X10))
		compute_x10(g);
	else
		compute_x00(g);
	g->ram.held = true;

	g->reg[SIM_RSOC] = percent(g, SIM_NAC);
	g->reg[SIM_CSOC] = percent(g, SIM_CAC);
	sim_put(g, SIM_TTE, minutes(g, 60, sim_get(g, SIM_CAC), sim_load(g)));
	sim_put(g, SIM_STTE, minutes(g, 60, nac, sim_get(g, SIM_SI)));
	sim_put(g, SIM_ARTTE, minutes_at(g, sim_get(g, SIM_AR)));
	if (sim_is(g, SIM_X00) && !missing && !sim_load(g))
		sim_put(g, SIM_TTF, 0);
	else
		sim_put(g, SIM_TTF, minutes(g, 90, missing, charge_current));
}
