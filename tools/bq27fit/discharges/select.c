// SPDX-License-Identifier: GPL-2.0-or-later
/* Which discharges a fit uses, and which of them gives the full capacity. */
#include "tools/bq27fit/base/say.h"
#include "discharge.h"

#define ROOM_LOW_C 15
#define ROOM_HIGH_C 32
#define ROOM_C 23
/* Beyond this times the mean load, it is a pulse that ends the discharge. */
#define PULSE_RATIO 1.5

const char *discharge_outside(const struct call *call, double ma, double celsius)
{
	/* A tester's 1500 mA is 1499 or 1501. */
	if (ma < call->min_ma * 0.99)
		return "below --min-load";
	if (ma > call->max_ma * 1.01)
		return "above --max-load";
	if (round(celsius) < call->min_celsius && celsius < call->min_celsius)
		return "below --min-temperature";
	if (round(celsius) > call->max_celsius && celsius > call->max_celsius)
		return "above --max-temperature";
	return NULL;
}

const char *discharge_unfit(const struct discharge *discharge, double most_ma)
{
	if (discharge->last_ma > PULSE_RATIO * discharge->ma)
		return "ended by a pulse, not by its mean load";
	if (discharge->ma > most_ma)
		return "too heavy for the sense resistor";
	return NULL;
}

double from_room(double celsius)
{
	return fmax(0, fmax(ROOM_LOW_C - celsius, celsius - ROOM_HIGH_C));
}

const struct discharge *discharges_reference(const struct discharges *list, double most_ma)
{
	double youngest = INFINITY, nearest_c = INFINITY, lightest_ma = INFINITY;
	const struct discharge *best = NULL;

	/* Each round narrows the field by one criterion. */
	for (int round = 0; round < 4; round++) {
		for (const struct discharge *d = list->items; d < list->items + list->count; d++) {
			if (discharge_unfit(d, most_ma) || d->cycles >= youngest + AGED_CYCLES ||
			    from_room(d->celsius) > (nearest_c ? nearest_c + 5 : 0) ||
			    d->ma > 1.05 * lightest_ma)
				continue;
			if (round == 0)
				youngest = fmin(youngest, d->cycles);
			else if (round == 1)
				nearest_c = fmin(nearest_c, from_room(d->celsius));
			else if (round == 2)
				lightest_ma = fmin(lightest_ma, d->ma);
			else if (!best ||
				 fabs(d->celsius - ROOM_C) < fabs(best->celsius - ROOM_C) - 2)
				best = d;
		}
	}
	return best;
}

int discharges_need_temperature(const struct discharges *list)
{
	for (size_t i = 0; i < list->count; i++)
		if (isnan(list->items[i].celsius))
			return fail_at(list->items[i].path, 0,
				       "the file has no temperature; give --temperature before its name");
	return 0;
}
