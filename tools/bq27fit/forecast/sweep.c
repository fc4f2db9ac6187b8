// SPDX-License-Identifier: GPL-2.0-or-later
/* Picking a few hundred instants from each discharge of a log, in bounded memory. */
#include <stdlib.h>

#include "drivers/power/supply/bq27x10/pure/forecast/tuning.h"
#include "tools/bq27fit/base/memory.h"
#include "tools/bq27fit/base/say.h"
#include "sweep.h"

#define BUFFER_INSTANTS 8192
#define STEADY_INSTANTS 100
#define PULSED_INSTANTS 300
#define LEAST_INSTANTS 8

/* So many of them are spaced by the voltage, and the others by the charge. */
#define STEADY_KNEE_SHARE 0.3
#define PULSED_KNEE_SHARE 0.1

/* A log's current and voltage may be of slightly different moments. */
#define NOW_MS 1000

/* What a cell does this far under EDVF is of no use to a forecast. */
#define BELOW_EDVF_MV 150

/* A rest tells about as much as this share of the heaviest load would, until it is this long. */
#define REST_SHARE 0.02
#define REST_S 1800

/* A load is pulsed if it strays from its recent mean by this share. */
#define PULSED_SHARE 0.15

/* A cell that leaps this far above its recent voltages has been swapped for a full one. */
#define SWAP_MV 300
#define CEILING_MS 300000

struct picker {
	const struct discharge *discharge;
	double edvf_mv;
	double ceiling_mv, lowest_mv;
	double peak_ma;
	struct instant now;
	double rest_s;
	double charging_s;
	bool ended;

	/* Instants are spaced by effort, which is about the charge that moved either way. */
	double effort, spacing;
	struct instant instants[BUFFER_INSTANTS];
	double efforts[BUFFER_INSTANTS];
	size_t count;
	size_t deepest;		/* how many there were at the greatest charge */
	double top_mah;
	double loaded_s, strayed_mah, celsius_mah, moved_mah;
};

static double settle(double from, double to, double seconds, double time_constant_ms)
{
	return between(from, to, 1 - exp(-1000 * seconds / time_constant_ms));
}

static void keep_instant(struct picker *p)
{
	if (p->count == BUFFER_INSTANTS) {
		p->count /= 2;
		p->deepest /= 2;
		for (size_t i = 0; i < p->count; i++) {
			p->instants[i] = p->instants[2 * i + 1];
			p->efforts[i] = p->efforts[2 * i + 1];
		}
		p->spacing = p->effort / p->count;
	}
	p->efforts[p->count] = p->effort;
	p->instants[p->count++] = p->now;
}

static void take(struct picker *p, const struct sample *sample)
{
	const double seconds = sample->interval_s, ma = -sample->ma, mah = -sample_mah(sample);
	const bool resting = fabs(ma) < p->peak_ma / 1000;
	struct instant *now = &p->now;

	p->rest_s = resting ? p->rest_s + seconds : 0;
	p->charging_s = ma < 0 && !resting ? p->charging_s + seconds : 0;
	p->ended |= p->charging_s >= RECHARGE_S;
	if (p->ended)
		return;

	now->seconds += seconds;
	now->mah += mah;
	now->mv = sample->mv;
	now->celsius = sample->celsius;
	p->ceiling_mv = fmax(settle(p->ceiling_mv, now->mv, seconds, CEILING_MS), now->mv);
	p->lowest_mv = fmin(p->lowest_mv, now->mv);
	now->now_ma = settle(now->now_ma, -sample->logged_ma, seconds, NOW_MS);
	now->recent_ma = settle(now->recent_ma, ma, seconds, BQ27X10_RECENT_MS);
	now->past_ma = settle(now->past_ma, ma, seconds, BQ27X10_PAST_MS);
	if (now->mv < p->edvf_mv - BELOW_EDVF_MV || p->rest_s > REST_S)
		return;

	p->loaded_s += resting ? 0 : seconds;
	p->moved_mah += fabs(mah);
	p->celsius_mah += now->celsius * fabs(mah);
	p->strayed_mah += fabs(ma - now->recent_ma) * seconds / SECONDS_PER_HOUR;
	p->effort += seconds * fmax(fabs(now->recent_ma), REST_SHARE * p->peak_ma);
	if (!p->count || p->effort - p->efforts[p->count - 1] >= p->spacing)
		keep_instant(p);
	if (now->mah > p->top_mah && !resting) {
		p->top_mah = now->mah;
		p->deepest = p->count;
	}
}

/* Evenly along the way that effort and the lowest voltage go together, so densely at the knee. */
static void choose(const struct picker *p, struct sweep *sweep)
{
	const size_t most = sweep->pulsed ? PULSED_INSTANTS : STEADY_INSTANTS;
	const double all_effort = p->efforts[p->deepest - 1];
	const double knee = sweep->pulsed ? PULSED_KNEE_SHARE : STEADY_KNEE_SHARE;
	double lowest_mv = p->instants[0].mv, fall_mv = 1, due = 0;

	for (size_t i = 0; i < p->deepest; i++)
		fall_mv = fmax(fall_mv, p->instants[0].mv - p->instants[i].mv);

	sweep->instants = xcalloc(most + 2, sizeof(*sweep->instants));
	for (size_t i = 0; i < p->deepest; i++) {
		double way;

		lowest_mv = fmin(lowest_mv, p->instants[i].mv);
		way = most * between(p->efforts[i] / all_effort,
				     (p->instants[0].mv - lowest_mv) / fall_mv, knee);
		if (way >= due || i + 1 == p->deepest) {
			sweep->instants[sweep->count++] = p->instants[i];
			due = floor(way) + 1;
		}
	}
}

static void thin_out(struct sweeps *sweeps)
{
	sweeps->count /= 2;
	sweeps->skip = 2 * sweeps->skip + 1;
	for (size_t i = 0; i < sweeps->count; i++) {
		free(sweeps->items[2 * i + 1].instants);
		sweeps->items[i] = sweeps->items[2 * i];
	}
}

static bool is_pulsed(const struct picker *p)
{
	return p->strayed_mah > PULSED_SHARE * p->moved_mah;
}

static void finish(const struct picker *p, struct sweeps *sweeps, size_t input, size_t age,
		   const struct call *call)
{
	const struct discharge *discharge = p->discharge;
	struct sweep sweep = {
		.path = discharge->path,
		.input = input,
		.line = discharge->line,
		.age = age,
		.start_mv = discharge->start_mv,
		.lowest_mv = p->lowest_mv,
		.mah = p->top_mah,
		.ma = p->top_mah * SECONDS_PER_HOUR / p->loaded_s,
		.celsius = p->celsius_mah / p->moved_mah,
		.pulsed = is_pulsed(p),
	};

	if (!discharge->from_full || p->deepest < LEAST_INSTANTS ||
	    discharge_outside(call, sweep.ma, p->instants[p->deepest - 1].celsius))
		return;
	if (sweeps->count == MAX_SWEEPS)
		thin_out(sweeps);
	if (sweeps->seen++ % (sweeps->skip + 1))
		return;
	choose(p, &sweep);
	sweeps->items[sweeps->count++] = sweep;
}

/* After a pulse to EDVF, the cell's recovery can pass for the start of the next discharge. */
static bool goes_on(const struct picker *p, const struct discharge *next)
{
	return !p->ended && is_pulsed(p) && next->start_mv < p->ceiling_mv + SWAP_MV;
}

static int pick(struct sweeps *sweeps, struct source *source, size_t input,
		const struct call *call, const struct discharges *list, double edvf_mv)
{
	const struct discharge *next = list->items, *const end = next + list->count;
	struct picker *p = xcalloc(1, sizeof(*p));
	struct samples samples;
	struct sample sample;
	int ret = source_start(source, &samples);
	size_t age = 0;

	p->ended = true;
	while (!ret && (ret = samples_next(&samples, &sample)) > 0) {
		ret = 0;
		if (next < end && sample.time_ms > next->start_ms) {
			if (!goes_on(p, next)) {
				if (p->discharge)
					finish(p, sweeps, input, age++, call);
				*p = (struct picker){
					.discharge = next,
					.edvf_mv = edvf_mv,
					.lowest_mv = INFINITY,
					.peak_ma = next->peak_ma,
				};
			}
			next++;
		}
		take(p, &sample);
	}
	if (!ret && p->discharge)
		finish(p, sweeps, input, age, call);
	free(p);
	return ret;
}

int sweeps_read(struct sweeps *sweeps, struct source *source, size_t input,
		const struct call *call, struct thresholds limits)
{
	struct discharges list = { .without_curves = true };
	int ret;

	/* The fit of the gauge has already said what there is to say about this log. */
	msg_redirect(NULL);
	ret = discharges_of_log(&list, source, limits);
	msg_redirect(stderr);
	if (ret)
		say_at(MSG_ERROR, source->input.path, 0, "the file cannot be read a second time");
	else
		ret = discharges_need_temperature(&list) ?:
		      pick(sweeps, source, input, call, &list, limits.edvf_mv);
	discharges_free(&list);
	return ret;
}

struct extent_of_sweeps sweeps_extent(const struct sweeps *sweeps)
{
	struct extent_of_sweeps seen = { INFINITY, 0, INFINITY, -INFINITY };

	for (const struct sweep *s = sweeps->items; s < sweeps_end(sweeps); s++) {
		seen.low_ma = fmin(seen.low_ma, s->ma);
		seen.high_ma = fmax(seen.high_ma, s->ma);
		seen.low_c = fmin(seen.low_c, s->celsius);
		seen.high_c = fmax(seen.high_c, s->celsius);
	}
	return seen;
}

/* Temperatures count as they are printed. */
static int by_temperature_and_load(const void *left, const void *right)
{
	const struct sweep *a = *(const struct sweep *const *)left;
	const struct sweep *b = *(const struct sweep *const *)right;
	const double order = round(10 * a->celsius) - round(10 * b->celsius) ?: a->ma - b->ma;

	return order ? (order > 0) - (order < 0) : (a > b) - (a < b);
}

void sweeps_sort(const struct sweeps *sweeps, const struct sweep *sorted[MAX_SWEEPS])
{
	for (size_t i = 0; i < sweeps->count; i++)
		sorted[i] = &sweeps->items[i];
	qsort(sorted, sweeps->count, sizeof(*sorted), by_temperature_and_load);
}

void sweeps_free(struct sweeps *sweeps)
{
	while (sweeps->count)
		free(sweeps->items[--sweeps->count].instants);
}
