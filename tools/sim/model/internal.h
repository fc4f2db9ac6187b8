/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Shared by the parts of the gauge model. */
#ifndef SIM_INTERNAL_H
#define SIM_INTERNAL_H

#include "gauge.h"

#define SIM_UNLOCKED		0xdd
#define SIM_ZERO_C		(273 * 4)	/* as TEMP */

/* The coefficients, from the first of the ten. */
enum sim_coeff {
	SIM_ILMD,
	SIM_SEDVF,
	SIM_SEDV1,
	SIM_ISLC,
	SIM_DMFSD,
	SIM_TAPER,
	SIM_PKCFG,
	SIM_GAF_DEDV,
	SIM_IMLC = SIM_GAF_DEDV,
	SIM_DCOMP,
	SIM_TCOMP,
};

/*
 * g->reg is the chip's RAM. Every family keeps the coefficients in use at
 * SIM_MIRROR and its current at SIM_AI; sim_gauge_peek() hides them on the
 * chips that do not show them.
 */
static inline int32_t sim_get(const struct sim_gauge *g, uint8_t address)
{
	return g->reg[address] | g->reg[address + 1] << 8;
}

/* Saturates. */
static inline void sim_put(struct sim_gauge *g, uint8_t address, int64_t value)
{
	uint16_t word = sim_clamp(value, 0, 0xffff);

	g->reg[address] = word & 0xff;
	g->reg[address + 1] = word >> 8;
}

static inline bool sim_flag(const struct sim_gauge *g, uint8_t mask)
{
	return g->reg[SIM_FLAGS] & mask;
}

static inline void sim_set_flag(struct sim_gauge *g, uint8_t mask, bool on)
{
	g->reg[SIM_FLAGS] = (g->reg[SIM_FLAGS] & ~mask) | (on ? mask : 0);
}

static inline bool sim_is(const struct sim_gauge *g, enum sim_family family)
{
	return g->chip->family == family;
}

static inline int32_t sim_coeff(const struct sim_gauge *g, enum sim_coeff which)
{
	return g->opt.use_hidden ? g->opt.hidden[which] : g->reg[SIM_MIRROR + which];
}

static inline int32_t sim_lmd(const struct sim_gauge *g)
{
	return sim_get(g, g->chip->lmd);
}

static inline int32_t sim_design_capacity(const struct sim_gauge *g)
{
	return sim_coeff(g, SIM_ILMD) * 256;
}

static inline int32_t sim_edv_mv(const struct sim_gauge *g, enum sim_coeff which)
{
	return (sim_coeff(g, which) + 256) * 8;
}

/* AI if it is a discharge, else 0. */
static inline int32_t sim_load(const struct sim_gauge *g)
{
	return sim_flag(g, SIM_FLAG_CHGS) ? 0 : sim_get(g, SIM_AI);
}

static inline bool sim_unlocked(const struct sim_gauge *g)
{
	return g->reg[SIM_EE_EN] == SIM_UNLOCKED;
}

/* equations.c. Charges and currents are in counts. */
int32_t sim_standby_current(const struct sim_gauge *g);
int32_t sim_toff(const struct sim_gauge *g);
int32_t sim_rate_term(const struct sim_gauge *g, int32_t load);
int32_t sim_cold_term(const struct sim_gauge *g);
int32_t sim_edv1_threshold_mv(const struct sim_gauge *g);
void sim_compute(struct sim_gauge *g);

/* gauging.c */
int64_t sim_sense_nv(const struct sim_gauge *g, int32_t current_ua);
void sim_measure(struct sim_gauge *g);
void sim_declare_full(struct sim_gauge *g);

#endif
