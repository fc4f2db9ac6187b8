// SPDX-License-Identifier: GPL-2.0-or-later
/* A gauge of its own, stopped at each poll and at each whole second of a trial. */
#include <stdlib.h>

#include "score.h"

static struct trial *coming(const struct scorer *scorer)
{
	struct score *score = scorer->score;

	return scorer->next < score->count ? &score->trials[scorer->next] : NULL;
}

static void begin_trial(struct scorer *scorer, struct trial *trial)
{
	scorer->running = true;
	scorer->at_zero[METER_GAUGE] = false;
	scorer->at_zero[METER_FORECAST] = false;
	trial->marks[METER_GAUGE] = (struct mark){};
	trial->marks[METER_FORECAST] = scorer->host ? (struct mark){} :
				       (struct mark){ NAN, NAN, NAN };
	if (trial->refilled)
		sim_gauge_set_soc(&scorer->rig.gauge, 100);
}

/* In a trial the gauge is taken at its best: it is not blamed for a wrong LMD twice. */
static void read_percentages(struct scorer *scorer)
{
	const struct trial *trial = coming(scorer);
	struct percentages *now = &scorer->now;
	double drawn_mah, cac_mah;

	now->shown[METER_FORECAST] = scorer->host ? host_percent(scorer->host) : NAN;
	if (!scorer->running) {
		now->truth = NAN;
		now->shown[METER_GAUGE] = rig_percent(&scorer->rig);
		return;
	}
	drawn_mah = trial->full_level_mah - scorer->rig.level_mah;
	cac_mah = rig_mah(&scorer->rig, SIM_CAC);
	now->truth = fmax(100 * (1 - drawn_mah / trial->mah), 0);
	now->shown[METER_GAUGE] = cac_mah ? 100 * cac_mah / (cac_mah + fmax(drawn_mah, 0)) : 0;
}

static void mark(struct scorer *scorer, struct mark *mark, enum meter meter, bool zero)
{
	const struct percentages *now = &scorer->now;

	mark->error = fmax(mark->error, fabs(now->shown[meter] - now->truth));
	mark->at_empty = now->shown[meter];
	if (zero && !scorer->at_zero[meter])
		mark->left = now->truth;
	scorer->at_zero[meter] |= zero;
}

/* Does all that is due at the rig's present time. */
static void attend(struct scorer *scorer)
{
	const int64_t now_ms = scorer->rig.now.time_ms;
	struct trial *trial = coming(scorer);
	struct host *host = scorer->host;

	if (host && now_ms >= host->due_ms)
		host_poll(host, &scorer->rig, &scorer->score->conduct);
	read_percentages(scorer);
	if (!scorer->running)
		return;
	if (now_ms == trial->empty_ms ||
	    (now_ms % 1000 == 0 && now_ms >= trial->start_ms + SETTLING_MS)) {
		mark(scorer, &trial->marks[METER_GAUGE], METER_GAUGE,
		     !scorer->now.shown[METER_GAUGE]);
		if (host)
			mark(scorer, &trial->marks[METER_FORECAST], METER_FORECAST,
			     !host->forecast.result.capacity);
	}
	if (now_ms == trial->empty_ms) {
		scorer->running = false;
		scorer->next++;
	}
}

static int64_t next_stop_ms(const struct scorer *scorer, const struct sample *to)
{
	const int64_t now_ms = scorer->rig.now.time_ms;
	int64_t stop_ms = fmin(to->time_ms, now_ms + MAX_STEP_MS);

	if (scorer->host)
		stop_ms = fmin(stop_ms, scorer->host->due_ms);
	if (scorer->running)
		stop_ms = fmin(fmin(stop_ms, now_ms / 1000 * 1000 + 1000),
			       coming(scorer)->empty_ms);
	return stop_ms;
}

void scorer_start(struct scorer *scorer, struct score *score, struct host *host,
		  const struct rig *rig)
{
	*scorer = (struct scorer){ .score = score, .host = host, .rig = *rig };
	attend(scorer);
}

void scorer_advance(struct scorer *scorer, const struct sample *to)
{
	while (scorer->rig.now.time_ms < to->time_ms) {
		struct trial *trial = coming(scorer);

		if (trial && !scorer->running && scorer->rig.now.time_ms >= trial->start_ms)
			begin_trial(scorer, trial);
		rig_step(&scorer->rig, to, next_stop_ms(scorer, to));
		attend(scorer);
	}
}

int score_source(struct score *score, struct source *source, const struct call *call,
		 const struct profile *profile)
{
	struct samples samples;
	struct scorer scorer;
	struct sample sample;
	struct host host;
	struct rig rig;
	int ret;

	if (host_init(&host, profile) || score_find_trials(score, source, call, profile) ||
	    source_start(source, &samples))
		return -1;
	ret = samples_next(&samples, &sample);
	if (ret <= 0)
		return ret;
	rig_start(&rig, profile, &sample, call->start_percent, source->input.cycles);
	scorer_start(&scorer, score, &host, &rig);
	while ((ret = samples_next(&samples, &sample)) > 0)
		scorer_advance(&scorer, &sample);
	return ret;
}

int score_log(struct score *score, const struct call *call, const struct input *input,
	      const struct profile *profile)
{
	struct source source;
	int ret;

	if (source_open_log(&source, call, input))
		return -1;
	ret = score_source(score, &source, call, profile);
	source_close(&source);
	return ret;
}

void score_free(struct score *score)
{
	free(score->trials);
	*score = (struct score){};
}
