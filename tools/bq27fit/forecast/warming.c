// SPDX-License-Identifier: GPL-2.0-or-later
/* How much a cell's own load warms it. */
#include <stdlib.h>

#include "drivers/power/supply/bq27x10/pure/forecast/tuning.h"
#include "sweep.h"

/* The generic model counts for as much as a sweep with hardly any load. */
#define GENERIC_WEIGHT 0.0001

struct vote {
	double celsius;
	double weight;
};

/* The sweep's rise in temperature, over that of a model that warms by one degree. */
static struct vote vote_of(const struct predictor *cell, const struct sweep *sweep)
{
	const struct instant *const first = sweep->instants;
	double warmth = 0, squares = 0, products = 0;

	for (const struct instant *i = first + 1; i < first + sweep->count; i++) {
		const double hours = (i->seconds - i[-1].seconds) / SECONDS_PER_HOUR;
		struct instant mean = *i;
		double heat;

		mean.now_ma = (i->mah - i[-1].mah) / hours;
		mean.recent_ma = mean.now_ma;
		heat = mean.now_ma / cell->mah * from_fixed(predict_stress(cell, &mean).drop);
		warmth = between(warmth, heat, 1 - exp(-3.6e6 * hours / BQ27X10_WARMING_MS));
		squares += warmth * warmth;
		products += warmth * (i->celsius - first->celsius);
	}
	return (struct vote){ squares ? products / squares : 0, squares / sweep->count };
}

static int by_celsius(const void *left, const void *right)
{
	const struct vote *a = left, *b = right;

	return (a->celsius > b->celsius) - (a->celsius < b->celsius);
}

/* A median, because a chamber may still be on its way to a temperature during a test. */
double model_warming_c(const struct bq27x10_model *model, const struct sweep *const *sweeps,
		       size_t count)
{
	const struct predictor cell = predictor_of(model);
	struct vote votes[MAX_SWEEPS + 1];
	const struct vote *vote = votes;
	double half = GENERIC_WEIGHT / 2;

	for (size_t s = 0; s < count; s++) {
		votes[s] = vote_of(&cell, sweeps[s]);
		half += votes[s].weight / 2;
	}
	votes[count] = (struct vote){ model->val[BQ27X10_WARMING] / 1000.0, GENERIC_WEIGHT };
	qsort(votes, count + 1, sizeof(*votes), by_celsius);
	while (vote < votes + count && half > vote->weight)
		half -= vote++->weight;
	return vote->celsius;
}
