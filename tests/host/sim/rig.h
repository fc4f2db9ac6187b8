/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A gauge on a test rig: its pins are set by hand, and its resistor has 20 mOhm. */
#ifndef SIM_TEST_RIG_H
#define SIM_TEST_RIG_H

#include <math.h>

#include "kselftest_harness.h"
#include "tools/sim/model/pack.h"

#define SECOND		1000
#define MINUTE		(60 * SECOND)
#define HOUR		(60 * MINUTE)

#define EXPECT_NEAR(want, got, margin) \
	expect_near(_metadata, __LINE__, want, got, margin)

static inline void expect_near(struct __test_metadata *_metadata, int line, double want,
			       double got, double margin)
{
	EXPECT_TRUE(fabs(got - want) <= margin)
		TH_LOG("line %d: %g is not within %g of %g", line, got, margin, want);
}

/* With the default EEPROM: on the bq27x10 and bq27x00, 10240 counts of 178.5 uAh. */
static inline struct sim_gauge full_gauge(const char *chip)
{
	struct sim_pack pack;

	sim_pack_init(&pack, sim_chip_find(chip));
	pack.gauge.in.voltage_mv = 3900;
	return pack.gauge;
}

/* Sets the byte that would be at @address in the EEPROM, and fills the gauge again. */
static inline void configure(struct sim_gauge *g, uint8_t address, uint8_t value)
{
	g->eeprom[address - SIM_EEPROM] = value;
	sim_gauge_reset(g, SIM_RESET_FULL);
	sim_gauge_set_soc(g, 100);
}

static inline void apply(struct sim_gauge *g, int32_t mv, int32_t ua, int32_t celsius)
{
	g->in = (struct sim_input){ mv, ua, celsius * 1000 };
	sim_gauge_settle(g);
}

static inline int word(const struct sim_gauge *g, uint8_t address)
{
	return sim_gauge_word(g, address);
}

static inline int byte(const struct sim_gauge *g, uint8_t address)
{
	return sim_gauge_peek(g, address);
}

static inline bool flag(const struct sim_gauge *g, uint8_t mask)
{
	return sim_gauge_peek(g, SIM_FLAGS) & mask;
}

static inline void poke(struct sim_gauge *g, uint8_t address, uint16_t value)
{
	sim_gauge_set(g, &(struct sim_assignment){ address, 2, value }, 1);
}

/* TI's sequence, without the wait. */
static inline void start_command(struct sim_gauge *g, uint8_t key, uint8_t bits, uint16_t operand)
{
	sim_gauge_write(g, 0x02, operand & 0xff);
	sim_gauge_write(g, 0x03, operand >> 8);
	sim_gauge_write(g, 0x01, (byte(g, 0x01) & 0xc4) | bits);
	sim_gauge_write(g, 0x00, key);
}

static inline void command(struct sim_gauge *g, uint8_t key, uint8_t bits, uint16_t operand)
{
	start_command(g, key, bits, operand);
	sim_gauge_wait(g, g->opt.command_delay_ms);
}

#endif
