/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A cell's model: the voltage that it gives at a depth of discharge, a load and a temperature. */
#ifndef BQ27X10_MODEL_H
#define BQ27X10_MODEL_H

#include "../freestanding.h"

#define BQ27X10_MODEL_FORMAT	1
#define BQ27X10_KNOTS		20

/* No line of a model, or of what was learned, is longer. It counts the NUL. */
#define BQ27X10_LINE_SIZE	1024

/* Where each term begins in a model. bq27x10_terms[] has their units and limits. */
enum bq27x10_term_index {
	BQ27X10_CAPACITY,
	BQ27X10_CHARGE_VOLTAGE,
	BQ27X10_CURVE,
	BQ27X10_FAST_DROP = BQ27X10_CURVE + BQ27X10_KNOTS,
	BQ27X10_FAST_COLD,
	BQ27X10_SLOW_DROP = BQ27X10_FAST_COLD + 2,
	BQ27X10_SLOW_COLD,
	BQ27X10_LAG = BQ27X10_SLOW_COLD + 2,
	BQ27X10_LAG_COLD,
	BQ27X10_BEND = BQ27X10_LAG_COLD + 2,
	BQ27X10_BEND_COLD,
	BQ27X10_RISE,
	BQ27X10_RISE_COLD,
	BQ27X10_KNEE,
	BQ27X10_SHRINK_COLD,
	BQ27X10_WARMING = BQ27X10_SHRINK_COLD + 2,
	BQ27X10_MODEL_SIZE
};

/* Voltages are those at the gauge's pin, behind any divider. */
struct bq27x10_model {
	s32 val[BQ27X10_MODEL_SIZE];
};

/**
 * struct bq27x10_term - one key of a profile's [forecast] section
 * @name: the key, which ends in its unit if it has one
 * @index: where its values begin in a model
 * @count: how many values it has
 * @decimals: a model holds each value times ten to this power
 * @min: the least that a model may hold
 * @max: the most
 */
struct bq27x10_term {
	const char *name;
	u8 index;
	u8 count;
	u8 decimals;
	s32 min;
	s32 max;
};

/* In the order of a model. The last has no name. */
extern const struct bq27x10_term bq27x10_terms[];

/* The charge voltage of lithium iron phosphate, and the least that is taken for another kind. */
#define BQ27X10_PHOSPHATE_MV	3600
#define BQ27X10_LEAST_OXIDE_MV	3850

/* A cell of which nothing else is known. Both arguments are brought into range. */
void bq27x10_model_generic(struct bq27x10_model *model, u32 capacity_uah, u16 charge_mv);

/* Why @model cannot be used, or NULL. */
const char *bq27x10_model_fault(const struct bq27x10_model *model);

/* Reads a line of @length bytes. Returns why it is refused, with @model unchanged, or NULL. */
const char *bq27x10_model_parse(struct bq27x10_model *model, const char *line, size_t length);

/* Writes the line, with a NUL and no newline, and returns its length. */
size_t bq27x10_model_print(const struct bq27x10_model *model, char line[BQ27X10_LINE_SIZE]);

#endif
