// SPDX-License-Identifier: GPL-2.0-or-later
/* One gauge for each variant of the profile, all fed the same samples. */
#include "tools/bq27fit/base/say.h"
#include "tools/bq27fit/cli/overwrite.h"
#include "replay.h"

struct tally {
	double squares;
	bool at_zero;
};

struct run {
	struct replay *replay;
	const struct profile *profile;
	struct rig rigs[VARIANTS];
	struct scorer scorer;
	struct tally tallies[VARIANTS];
	double scored_s;
	double slice_s;
	struct discharges truth;
	size_t next;		/* the discharge that is running, or to come */
	bool running;
	double charged_mah;	/* since the last one ended */
};

static void power_up(struct run *run, const struct sample *first, const struct call *call,
		     double cycles)
{
	struct profile profile = *run->profile;

	for (enum variant variant = 0; variant < VARIANTS; variant++) {
		profile.image = variant_image(run->profile, variant);
		rig_start(&run->rigs[variant], &profile, first, call->start_percent, cycles);
	}
	scorer_start(&run->scorer, run->replay->score, run->replay->host,
		     &run->rigs[VARIANT_PROFILE]);
}

static const struct discharge *coming(const struct run *run)
{
	return run->next < run->truth.count ? &run->truth.items[run->next] : NULL;
}

static struct reading read_gauges(const struct run *run)
{
	const struct rig *rig = &run->rigs[VARIANT_PROFILE];
	struct reading reading = {
		.time_s = rig->now.time_ms / 1000.0,
		.mv = rig->now.mv,
		.ma = rig->now.ma,
		.celsius = rig->now.celsius,
		.true_mah = run->running ?
			fmax(rig->level_mah - coming(run)->end_level_mah, 0) : NAN,
		.percent = rig_percent(rig),
		.edv1 = sim_gauge_peek(&rig->gauge, SIM_FLAGS) & SIM_FLAG_EDV1,
		.edvf = sim_gauge_peek(&rig->gauge, SIM_FLAGS) & SIM_FLAG_EDVF,
		.percentages = run->scorer.now,
	};

	for (enum variant variant = 0; variant < VARIANTS; variant++)
		reading.shown_mah[variant] = rig_mah(&run->rigs[variant], SIM_CAC);
	return reading;
}

static void tally_up(struct run *run, const struct reading *reading, double weight_s, bool last)
{
	run->scored_s += weight_s;
	for (enum variant variant = 0; variant < VARIANTS; variant++) {
		struct outcome *outcome = &run->replay->outcomes[variant];
		struct tally *tally = &run->tallies[variant];
		double shown_mah = reading->shown_mah[variant];
		double error = shown_mah - reading->true_mah;

		tally->squares += error * error * weight_s;
		outcome->worst_mah = fmax(outcome->worst_mah, fabs(error));
		outcome->overstated_mah = fmax(outcome->overstated_mah, fmax(error, 0));
		outcome->left_at_zero_mah = fmax(outcome->left_at_zero_mah,
						 shown_mah || tally->at_zero ? 0 :
						 reading->true_mah);
		tally->at_zero = !last && (tally->at_zero || !shown_mah);
		if (last)
			outcome->shown_at_empty_mah = fmax(outcome->shown_at_empty_mah, shown_mah);
	}
}

static void add_to_slices(struct run *run, const struct reading *reading)
{
	const struct slice instant = {
		*reading, reading->mv, reading->mv, reading->ma, reading->ma
	};
	struct replay *replay = run->replay;
	size_t count = replay->slice_count;

	if (!replay->slices)
		return;
	if (count < MAX_SLICES &&
	    (count < 2 || floor(reading->time_s / run->slice_s) >
			  floor(replay->slices[count - 1].last.time_s / run->slice_s)))
		replay->slices[replay->slice_count++] = instant;
	else
		slice_widen(&replay->slices[count - 1], &instant);
}

/* An export that holds only discharges leaves out the charge that the gauge would have seen. */
static void begin_discharge(struct run *run)
{
	const struct discharge *discharge = coming(run);

	run->running = true;
	if (!run->next || !discharge->from_full || run->charged_mah > discharge->mah / 50)
		return;
	say_at(MSG_NOTE, discharge->path, discharge->line,
	       "the cell is full again without a charge in the log; so is the gauge");
	for (enum variant variant = 0; variant < VARIANTS; variant++)
		sim_gauge_set_soc(&run->rigs[variant].gauge, 100);
}

static void step(struct run *run, const struct sample *to, int64_t time_ms)
{
	const struct sample *now = &run->rigs[VARIANT_PROFILE].now;

	for (enum variant variant = 0; variant < VARIANTS; variant++)
		rig_step(&run->rigs[variant], to, time_ms);
	run->charged_mah += fmax(sample_mah(now), 0);
}

/* Stops on the way wherever a discharge ends, since that is seldom at a row. */
static struct reading advance(struct run *run, const struct sample *to)
{
	const struct sample *now = &run->rigs[VARIANT_PROFILE].now;
	struct reading reading;

	scorer_advance(&run->scorer, to);
	reading = read_gauges(run);
	while (now->time_ms < to->time_ms) {
		const struct discharge *discharge = coming(run);
		int64_t until_ms = fmin(to->time_ms, now->time_ms + MAX_STEP_MS);
		bool last;

		if (discharge && !run->running && now->time_ms >= discharge->start_ms)
			begin_discharge(run);
		last = run->running && discharge->end_ms <= until_ms;
		step(run, to, last ? fmax(discharge->end_ms, now->time_ms) : until_ms);

		reading = read_gauges(run);
		add_to_slices(run, &reading);
		if (last || (run->running && now->time_ms >= discharge->start_ms + SETTLING_MS))
			tally_up(run, &reading, now->interval_s, last);
		if (last) {
			run->running = false;
			run->charged_mah = 0;
			run->next++;
		}
	}
	return reading;
}

static void write_heading(FILE *csv, bool forecast)
{
	fputs("time_s,voltage_mv,current_ma,temperature_c,true_remaining_mah,"
	      REPLAY_COLUMN ",shown_percent,edv1_flag,edvf_flag", csv);
	for (enum variant variant = VARIANT_PROFILE + 1; variant < VARIANTS; variant++)
		fprintf(csv, ",%s_remaining_mah", variants[variant].key);
	fputs(forecast ? ",true_percent,forecast_percent\n" : "\n", csv);
}

static void write_reading(FILE *csv, const struct reading *reading, bool forecast)
{
	const struct percentages *percentages = &reading->percentages;

	fprintf(csv, "%.3f,%.0f,%.3f,%.2f,", reading->time_s, reading->mv, reading->ma + 0.0,
		reading->celsius);
	if (!isnan(reading->true_mah))
		fprintf(csv, "%.3f", reading->true_mah);
	fprintf(csv, ",%.3f,%.0f,%d,%d", reading->shown_mah[VARIANT_PROFILE], reading->percent,
		reading->edv1, reading->edvf);
	for (enum variant variant = VARIANT_PROFILE + 1; variant < VARIANTS; variant++)
		fprintf(csv, ",%.3f", reading->shown_mah[variant]);
	if (forecast) {
		fputc(',', csv);
		if (!isnan(percentages->truth))
			fprintf(csv, "%.2f", percentages->truth);
		fprintf(csv, ",%.2f", percentages->shown[METER_FORECAST]);
	}
	fputc('\n', csv);
}

static int play(struct run *run, struct source *source, const struct call *call, FILE *csv)
{
	struct samples samples;
	struct reading reading;
	struct sample sample;
	int ret = source_start(source, &samples);

	if (csv)
		write_heading(csv, call->forecast);
	for (bool first = true; !ret && (ret = samples_next(&samples, &sample)) > 0;
	     first = false) {
		if (first)
			power_up(run, &sample, call, source->input.cycles);
		reading = advance(run, &sample);
		if (first)
			add_to_slices(run, &reading);
		if (csv)
			write_reading(csv, &reading, call->forecast);
		ret = 0;
	}
	return ret;
}

static void conclude(struct run *run)
{
	struct replay *replay = run->replay;

	replay->discharges = run->truth.count;
	replay->delivered_mah = run->truth.count ? run->truth.items->mah : NAN;
	replay->reached_edvf = run->truth.count && run->truth.items->to_empty;
	for (enum variant variant = 0; variant < VARIANTS; variant++) {
		const struct rig *rig = &run->rigs[variant];

		replay->outcomes[variant].rms_mah = sqrt(run->tallies[variant].squares /
							 run->scored_s);
		replay->outcomes[variant].lmd_mah = rig_mah(rig, rig->gauge.chip->lmd);
	}
}

int replay_run(struct replay *replay, struct source *source, const struct call *call,
	       const struct profile *profile, FILE *csv)
{
	const struct survey *survey = &source->survey;
	struct run run = {
		.replay = replay,
		.profile = profile,
		.slice_s = fmax(survey->duration_s, 1) / (MAX_SLICES - 3),
	};
	int ret;

	replay->path = source->input.path;
	if (score_find_trials(replay->score, source, call, profile))
		return -1;
	if (survey->peak_ma > most_current_ma(profile))
		say_at(MSG_WARNING, replay->path, 0,
		       "the sense resistor cannot carry %.0f mA: the gauge counts no more than %.0f mA",
		       survey->peak_ma, most_current_ma(profile));
	for (enum variant variant = 0; variant < VARIANTS; variant++)
		replay->outcomes[variant] = (struct outcome){ NAN, NAN, NAN, NAN, NAN, NAN };

	ret = replay_find_truth(&run.truth, source, call, profile);
	if (!ret)
		ret = play(&run, source, call, csv);
	if (!ret)
		conclude(&run);
	discharges_free(&run.truth);
	return ret;
}
