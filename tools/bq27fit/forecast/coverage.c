// SPDX-License-Identifier: GPL-2.0-or-later
/* The loads and temperatures at which the model is a guess. */
#include "tools/bq27fit/output/print.h"
#include "study.h"

/* How far beyond its logs a model still holds. */
#define NEAR_C 8
#define NEAR_LOAD 1.5

/* What a product may meet. */
#define COLDEST_C -20
#define HOTTEST_C 45
#define HEAVIEST_C_RATE 2

static void advise_temperatures(const struct study *study, const struct extent_of_sweeps *seen,
				struct notes *notes)
{
	const struct sweep *const end = sweeps_end(&study->sweeps);

	if (seen->low_c > COLDEST_C + NEAR_C)
		notes_add(notes,
			  "the logs do not cover temperatures below %.0f C: there the forecast is of a typical cell",
			  round(seen->low_c) + 0.0);
	if (seen->high_c < HOTTEST_C - NEAR_C)
		notes_add(notes, "the logs do not cover temperatures above %.0f C",
			  round(seen->high_c) + 0.0);

	for (const struct sweep *s = study->sweeps.items; s < sweeps_end(&study->sweeps); s++) {
		double next_c = INFINITY;

		for (const struct sweep *other = study->sweeps.items; other < end; other++)
			if (other->celsius > s->celsius ||
			    (other->celsius == s->celsius && other > s))
				next_c = fmin(next_c, other->celsius);
		if (isfinite(next_c) && next_c - s->celsius > 3 * NEAR_C)
			notes_add(notes,
				  "the logs do not cover temperatures between %.0f and %.0f C",
				  round(s->celsius) + 0.0, round(next_c) + 0.0);
	}
}

static void advise_loads(const struct study *study, const struct extent_of_sweeps *seen,
			 struct notes *notes)
{
	const double mah = predictor_of(&study->model).mah;
	double cold_ma = 0;
	bool pulsed = false;

	for (const struct sweep *s = study->sweeps.items; s < sweeps_end(&study->sweeps); s++) {
		if (s->celsius < seen->low_c + NEAR_C)
			cold_ma = fmax(cold_ma, s->ma);
		pulsed |= s->pulsed;
	}
	if (seen->high_ma * NEAR_LOAD < HEAVIEST_C_RATE * mah)
		notes_add(notes, "the logs do not cover mean loads above %s mA",
			  decimal_to(seen->high_ma, 3).s);
	if (cold_ma * NEAR_LOAD < seen->high_ma)
		notes_add(notes, "near %.0f C the logs do not cover mean loads above %s mA",
			  round(seen->low_c) + 0.0, decimal_to(cold_ma, 3).s);
	if (seen->low_ma > mah / 4)
		notes_add(notes,
			  "the logs do not cover mean loads below %s mA: a slow discharge shows the curve best",
			  decimal_to(seen->low_ma, 3).s);
	if (!pulsed)
		notes_add(notes,
			  "the logs do not cover pulsed loads: the forecast will learn their dips in use");
}

void study_advise(const struct study *study, struct notes *notes)
{
	const struct extent_of_sweeps seen = sweeps_extent(&study->sweeps);

	advise_temperatures(study, &seen, notes);
	advise_loads(study, &seen, notes);
	if (!study->folds && study->call->folds != 0)
		notes_add(notes,
			  "with one log none can be left out, so the forecast's error is not known; replay another");
}
