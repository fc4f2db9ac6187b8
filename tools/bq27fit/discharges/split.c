// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Splitting a log into discharges. One runs from the first load after a charge
 * until EDVF or the next charge; rests and short charging pulses belong to it.
 */
#include <stdlib.h>
#include <string.h>

#include "tools/bq27fit/base/arithmetic.h"
#include "tools/bq27fit/base/memory.h"
#include "tools/bq27fit/base/say.h"
#include "discharge.h"

#define BUFFER_POINTS 8192
/* Once this many points are kept, further curves are kept coarsely. */
#define FINE_POINTS 600000
#define TRIVIAL_S 60

struct splitter {
	struct discharges *list;
	const struct source *source;
	struct thresholds limits;
	double noise_ma;
	struct sample before;
	double level_mah;
	double charging_s;
	double charged_mah;
	size_t dropouts;
	unsigned int dropout_line;

	enum { WAITING, RUNNING, EMPTY } state;
	struct discharge now;
	bool started_under_load;
	double start_ma, start_celsius;
	double top_mah;
	double loaded_s, loaded_to_end_s;
	double steady_s;
	double spacing_mah;
	struct curve_point points[BUFFER_POINTS];
	size_t count;
};

/*
 * Keeps the ends, a point every @spacing_mah (@tail_mah near the end, where the
 * thresholds lie), and up to @edges points at which a load ends.
 */
static size_t thin(struct curve_point *points, size_t count, double spacing_mah, double tail_mah,
		   size_t edges)
{
	double end_mah = points[count - 1].mah;
	size_t kept = 1;

	for (size_t i = 1; i < count; i++) {
		bool tail = points[i].mah > 0.84 * end_mah;
		bool edge = edges && tail && i + 1 < count &&
			    load_differs(points[i].ma, points[i + 1].ma);

		edges -= edge;
		if (edge || i + 1 == count ||
		    points[i].mah - points[kept - 1].mah >= (tail ? tail_mah : spacing_mah))
			points[kept++] = points[i];
	}
	return kept;
}

static void add_point(struct splitter *s, double mah, const struct sample *sample)
{
	bool resting = fabs(sample->logged_ma) <= s->noise_ma;
	struct curve_point point = {
		mah, sample->mv, resting ? 0 : -sample->logged_ma, sample->celsius, s->steady_s,
	};
	const struct curve_point *last = s->points + s->count - !!s->count;

	/* Of a rest, and of rows closer than the spacing, the latest stands for all. */
	if (s->count > 2 && !load_differs(point.ma, last->ma) &&
	    (resting ||
	     (!load_differs(last->ma, last[-1].ma) && last->mah - last[-1].mah < s->spacing_mah)))
		s->count--;
	if (s->count == BUFFER_POINTS) {
		s->spacing_mah = fmax(4 * s->now.mah / BUFFER_POINTS, 1 / 1e9);
		s->count = thin(s->points, s->count, s->spacing_mah, s->spacing_mah,
				BUFFER_POINTS / 4);
	}
	s->points[s->count++] = point;
}

static double allowance_mv(const struct splitter *s)
{
	return s->started_under_load ?
	       full_cell_sag_mv(s->start_ma / s->now.mah, s->start_celsius) : 0;
}

static int finish(struct splitter *s)
{
	struct discharge *now = &s->now;
	double coarseness = s->list->curve_points < FINE_POINTS ? 1 : 8;

	s->state = now->to_empty ? EMPTY : WAITING;
	now->to_empty |= now->lowest_mv <= s->limits.edvf_mv + EDVF_SLACK_MV;
	if (now->mah <= 0 || !s->loaded_to_end_s)
		return 0;
	now->ma = now->mah * SECONDS_PER_HOUR / s->loaded_to_end_s;
	now->end_level_mah = s->top_mah - now->mah;
	now->from_full = now->start_mv + allowance_mv(s) >= s->limits.full_mv;

	if (discharge_is_full(now) && !s->list->without_curves) {
		while (s->count > 1 && s->points[s->count - 1].mah < (float)now->mah)
			s->count--;
		while (s->count > 1 && !s->points[s->count - 1].ma)
			s->count--;
		now->curve_count = thin(s->points, s->count, now->mah / 100 * coarseness,
					now->mah / 800 * coarseness, coarseness > 1 ? 0 : 200);
		now->curve = xcalloc(now->curve_count, sizeof(*now->curve));
		memcpy(now->curve, s->points, now->curve_count * sizeof(*now->curve));
	}
	return discharges_add(s->list, now);
}

static void start(struct splitter *s, const struct sample *sample, bool swapped)
{
	const struct sample *first = swapped ? sample : &s->before;

	s->now = (struct discharge){
		.path = s->source->input.path,
		.line = sample->line,
		.cycles = s->source->input.cycles + sample->cycle,
		.start_mv = first->mv,
		.lowest_mv = sample->mv,
		.edv1_mv = NAN,
		.start_ms = s->before.time_ms,
	};
	s->state = RUNNING;
	s->started_under_load = first->logged_ma < -s->noise_ma;
	s->start_ma = -sample->ma;
	s->start_celsius = sample->celsius;
	s->top_mah = s->level_mah;
	s->loaded_s = 0;
	s->loaded_to_end_s = 0;
	s->spacing_mah = 0;
	s->count = 0;
}

/* Cuts the interval that ends at @sample where its voltage passes EDVF. */
static struct sample cut_at_edvf(const struct splitter *s, const struct sample *sample)
{
	const struct sample *before = &s->before;
	struct sample cut = *sample;
	double share = 0;

	if (before->mv > s->limits.edvf_mv)
		share = (before->mv - s->limits.edvf_mv) / (before->mv - sample->mv);
	cut.mv = s->limits.edvf_mv;
	cut.interval_s *= share;
	cut.time_ms = before->time_ms + llround(1000 * cut.interval_s);
	cut.celsius = between(before->celsius, sample->celsius, share);
	return cut;
}

static int proceed(struct splitter *s, const struct sample *whole)
{
	bool empty = whole->mv <= s->limits.edvf_mv && whole->logged_ma < 0;
	struct sample sample = empty ? cut_at_edvf(s, whole) : *whole;
	double mah = s->top_mah - s->level_mah - sample_mah(&sample);
	struct discharge *now = &s->now;

	if (fabs(sample.ma) > s->noise_ma)
		s->loaded_s += sample.interval_s;
	now->peak_ma = fmax(now->peak_ma, -sample.logged_ma);
	now->lowest_mv = fmin(now->lowest_mv, sample.mv);
	if (empty || (mah > now->mah && sample.ma < -s->noise_ma)) {
		now->mah = mah;
		now->last_ma = -sample.logged_ma;
		now->celsius = sample.celsius;
		now->end_ms = sample.time_ms;
		s->loaded_to_end_s = s->loaded_s;
	}
	if (sample.logged_ma <= s->noise_ma)
		add_point(s, mah, &sample);

	now->to_empty = empty;
	if (mah < 0 && now->end_ms - now->start_ms < TRIVIAL_S * 1000)
		s->state = WAITING;
	else if (empty || mah < 0)
		return finish(s);
	return 0;
}

/* Some exports hold only the discharges: the cell is full again from one row to the next. */
static bool was_swapped(const struct splitter *s, const struct sample *sample)
{
	bool relieved = sample->logged_ma > s->before.logged_ma &&
			load_differs(sample->logged_ma, s->before.logged_ma);

	if (s->state != EMPTY || sample->logged_ma > s->noise_ma)
		return false;
	if (relieved || s->charged_mah)
		return sample->mv >= s->limits.full_mv && !s->charged_mah;
	return sample->mv - s->before.mv > (s->limits.full_mv - s->limits.edvf_mv) / 2;
}

static bool is_dropout(const struct splitter *s, const struct sample *sample)
{
	return s->state == RUNNING && sample->mv < s->limits.edvf_mv / 4 &&
	       s->before.mv > 1.05 * s->limits.edvf_mv && !s->source->table.options->as_logged;
}

static int take(struct splitter *s, struct sample *sample)
{
	bool swapped = was_swapped(s, sample);
	int ret = 0;

	if (is_dropout(s, sample)) {
		if (!s->dropouts++)
			s->dropout_line = sample->line;
		if (s->source->table.dropped)
			s->source->table.dropped(s->source->table.dropped_context, sample->line);
		sample->mv = s->before.mv;
	}
	s->steady_s = sample->interval_s +
		      (load_differs(sample->logged_ma, s->before.logged_ma) ? 0 : s->steady_s);
	if (sample->ma > s->noise_ma) {
		s->charging_s += sample->interval_s;
		s->charged_mah += sample_mah(sample);
	} else if (sample->ma < -s->noise_ma) {
		s->charging_s = 0;
		s->charged_mah = 0;
	}

	if (swapped ||
	    (s->charging_s >= RECHARGE_S && s->charged_mah > RECHARGE_SHARE * s->now.mah)) {
		if (s->state == RUNNING)
			ret = finish(s);
		s->state = WAITING;
	}
	if (s->state == WAITING && sample->ma < -s->noise_ma && sample->interval_s)
		start(s, sample, swapped);
	if (!ret && s->state == RUNNING)
		ret = proceed(s, sample);
	s->level_mah += sample_mah(sample);
	s->before = *sample;
	return ret;
}

int discharges_of_log(struct discharges *list, struct source *source, struct thresholds limits)
{
	struct splitter *s = xcalloc(1, sizeof(*s));
	struct samples samples;
	struct sample sample;
	int ret = source_start(source, &samples);

	s->list = list;
	s->source = source;
	s->limits = limits;
	s->noise_ma = source->survey.peak_ma / 1000;
	while (!ret && (ret = samples_next(&samples, &sample)) > 0)
		ret = take(s, &sample);
	if (!ret && s->state == RUNNING)
		ret = finish(s);
	if (s->dropouts)
		say_at(MSG_WARNING, source->input.path, s->dropout_line,
		       "the voltage drops out in %zu row%s, from here on; the one before is kept",
		       s->dropouts, plural(s->dropouts));
	free(s);
	return ret;
}
