// SPDX-License-Identifier: GPL-2.0-or-later
/* A model's terms and their limits, and its line of text. */

#include "line.h"

const struct bq27x10_term bq27x10_terms[] = {
	{ "capacity_mah", BQ27X10_CAPACITY, 1, 3, 1, 2000000000 },
	{ "charge_voltage_mv", BQ27X10_CHARGE_VOLTAGE, 1, 0, 1000, 5000 },
	{ "curve_mv", BQ27X10_CURVE, BQ27X10_KNOTS, 1, 0, 50000 },
	{ "fast_drop_mv", BQ27X10_FAST_DROP, 1, 3, 100, 5000000 },
	{ "fast_drop_cold", BQ27X10_FAST_COLD, 2, 3, -8000, 8000 },
	{ "slow_drop_mv", BQ27X10_SLOW_DROP, 1, 3, 100, 5000000 },
	{ "slow_drop_cold", BQ27X10_SLOW_COLD, 2, 3, -8000, 8000 },
	{ "lag_percent", BQ27X10_LAG, 1, 4, 0, 1000000 },
	{ "lag_cold", BQ27X10_LAG_COLD, 2, 3, -8000, 8000 },
	{ "bend", BQ27X10_BEND, 1, 6, 0, 20000000 },
	{ "bend_cold", BQ27X10_BEND_COLD, 1, 3, -8000, 8000 },
	{ "rise", BQ27X10_RISE, 1, 6, 0, 20000000 },
	{ "rise_cold", BQ27X10_RISE_COLD, 1, 3, -8000, 8000 },
	{ "knee", BQ27X10_KNEE, 1, 3, 0, 20000 },
	{ "shrink_cold", BQ27X10_SHRINK_COLD, 2, 3, -500, 500 },
	{ "warming_c", BQ27X10_WARMING, 1, 3, 0, 120000 },
	{ }
};

const char *bq27x10_model_fault(const struct bq27x10_model *model)
{
	const s32 *const curve = &model->val[BQ27X10_CURVE];
	const struct bq27x10_term *term;
	unsigned int i;

	for (term = bq27x10_terms; term->name; term++)
		for (i = term->index; i < term->index + term->count; i++)
			if (model->val[i] < term->min || model->val[i] > term->max)
				return "a value is out of range";

	for (i = 1; i < BQ27X10_KNOTS; i++)
		if (curve[i] >= curve[i - 1])
			return "its curve does not fall from each point to the next";

	return NULL;
}

const char *bq27x10_model_parse(struct bq27x10_model *model, const char *line, size_t length)
{
	struct bq27x10_model read;
	const char *fault;

	fault = bq27x10_line_parse(line, length, BQ27X10_MODEL_FORMAT, read.val,
				   BQ27X10_MODEL_SIZE) ?: bq27x10_model_fault(&read);
	if (!fault)
		*model = read;

	return fault;
}

size_t bq27x10_model_print(const struct bq27x10_model *model, char line[BQ27X10_LINE_SIZE])
{
	return bq27x10_line_print(line, BQ27X10_MODEL_FORMAT, model->val, BQ27X10_MODEL_SIZE);
}
