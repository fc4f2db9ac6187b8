// SPDX-License-Identifier: GPL-2.0-or-later
/* One gauge for each variant of the profile, all fed the same samples. */
#include "drivers/power/supply/bq27x10/pure/equations.h"
#include "tools/bq27fit/base/arithmetic.h"
#include "tools/bq27fit/base/say.h"
#include "tools/bq27fit/cli/overwrite.h"
#include "tools/sim/model/gauge.h"
#include "replay.h"

/* Two of the gauge's averaging periods: before that it cannot know the load. */
#define SETTLING_MS 10240
/* The gauge is stepped every 2.56 s, however few rows there are. */
#define MAX_DAYS 400
#define MAX_STEP_MS 3600000

struct tally {
	double squares;
	bool at_zero;
};

struct run {
	struct replay *replay;
	const struct profile *profile;
	struct sim_gauge gauges[VARIANTS];
	struct tally tallies[VARIANTS];
	double scored_s;
	double slice_s;
	struct discharges truth;
	size_t next;		/* the discharge that is running, or to come */
	bool running;
	double charged_mah;	/* since the last one ended */
	struct sample now;
	double level_mah;
};

static struct sim_input input_of(const struct sample *sample)
{
	return (struct sim_input){
		.voltage_mv = nearest(sample->mv),
		.current_ua = nearest(fmax(-1e6, fmin(sample->ma, 1e6)) * 1000),
		.temperature_mc = nearest(sample->celsius * 1000),
	};
}

static void power_up(struct run *run, const struct sample *first, const struct call *call,
		     double cycles)
{
	const struct profile *profile = run->profile;
	const struct sim_assignment age = { SIM_CYCT, 2, cycles };
	const struct sim_input input = input_of(first);

	for (enum variant variant = 0; variant < VARIANTS; variant++) {
		struct sim_gauge *gauge = &run->gauges[variant];

		sim_gauge_init(gauge, sim_chip_find(profile->chip->name),
			       variant_image(profile, variant).byte, profile->sense_resistor_uohm);
		sim_gauge_sample(gauge, &input, 0);
		sim_gauge_settle(gauge);
		if (profile->full_capacity_uah)
			sim_gauge_set_lmd(gauge,
					  sim_gauge_to_counts(gauge, profile->full_capacity_uah));
		if (bq27x10_has(profile->chip, BQ27X10_CYCT))
			sim_gauge_set(gauge, &age, 1);
		sim_gauge_set_soc(gauge, lround(call->start_percent));
	}
	run->now = *first;
}

static double register_mah(const struct sim_gauge *gauge, uint8_t address)
{
	return sim_gauge_to_micro(gauge, sim_gauge_word(gauge, address)) / 1000.0;
}

static const struct discharge *coming(const struct run *run)
{
	return run->next < run->truth.count ? &run->truth.items[run->next] : NULL;
}

static struct reading read_gauges(const struct run *run)
{
	const struct sim_gauge *gauge = &run->gauges[VARIANT_PROFILE];
	struct reading reading = {
		.time_s = run->now.time_ms / 1000.0,
		.mv = run->now.mv,
		.ma = run->now.ma,
		.celsius = run->now.celsius,
		.true_mah = run->running ?
			fmax(run->level_mah - coming(run)->end_level_mah, 0) : NAN,
		.percent = bq27x10_percent(sim_gauge_word(gauge, SIM_CAC),
					   sim_gauge_word(gauge, gauge->chip->lmd)),
		.edv1 = sim_gauge_peek(gauge, SIM_FLAGS) & SIM_FLAG_EDV1,
		.edvf = sim_gauge_peek(gauge, SIM_FLAGS) & SIM_FLAG_EDVF,
	};

	for (enum variant variant = 0; variant < VARIANTS; variant++)
		reading.shown_mah[variant] = register_mah(&run->gauges[variant], SIM_CAC);
	return reading;
}

static void score(struct run *run, const struct reading *reading, double weight_s, bool last)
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
		sim_gauge_set_soc(&run->gauges[variant], 100);
}

/* Goes from the present towards @to, as far as @time_ms. */
static void step(struct run *run, const struct sample *to, int64_t time_ms)
{
	const uint32_t ms = time_ms - run->now.time_ms;
	const double share = (double)ms / (to->time_ms - run->now.time_ms);
	struct sample *now = &run->now;
	struct sim_input input;

	now->mv = between(now->mv, to->mv, share);
	now->celsius = between(now->celsius, to->celsius, share);
	now->ma = to->ma;
	now->time_ms = time_ms;
	now->interval_s = ms / 1000.0;
	run->level_mah += sample_mah(now);
	run->charged_mah += fmax(sample_mah(now), 0);

	input = input_of(now);
	for (enum variant variant = 0; variant < VARIANTS; variant++) {
		/* A sample's current is the mean over its interval, not a point on a ramp. */
		run->gauges[variant].in.current_ua = input.current_ua;
		sim_gauge_sample(&run->gauges[variant], &input, ms);
	}
}

/* Stops on the way wherever a discharge ends, since that is seldom at a row. */
static struct reading advance(struct run *run, const struct sample *to)
{
	struct reading reading = read_gauges(run);

	while (run->now.time_ms < to->time_ms) {
		const struct discharge *discharge = coming(run);
		int64_t until_ms = fmin(to->time_ms, run->now.time_ms + MAX_STEP_MS);
		bool last;

		if (discharge && !run->running && run->now.time_ms >= discharge->start_ms)
			begin_discharge(run);
		last = run->running && discharge->end_ms <= until_ms;
		step(run, to, last ? fmax(discharge->end_ms, run->now.time_ms) : until_ms);

		reading = read_gauges(run);
		add_to_slices(run, &reading);
		if (last || (run->running && run->now.time_ms >= discharge->start_ms + SETTLING_MS))
			score(run, &reading, run->now.interval_s, last);
		if (last) {
			run->running = false;
			run->charged_mah = 0;
			run->next++;
		}
	}
	return reading;
}

static void write_heading(FILE *csv)
{
	fputs("time_s,voltage_mv,current_ma,temperature_c,true_remaining_mah,"
	      REPLAY_COLUMN ",shown_percent,edv1_flag,edvf_flag", csv);
	for (enum variant variant = VARIANT_PROFILE + 1; variant < VARIANTS; variant++)
		fprintf(csv, ",%s_remaining_mah", variants[variant].key);
	fputc('\n', csv);
}

static void write_reading(FILE *csv, const struct reading *reading)
{
	fprintf(csv, "%.3f,%.0f,%.3f,%.2f,", reading->time_s, reading->mv, reading->ma + 0.0,
		reading->celsius);
	if (!isnan(reading->true_mah))
		fprintf(csv, "%.3f", reading->true_mah);
	fprintf(csv, ",%.3f,%.0f,%d,%d", reading->shown_mah[VARIANT_PROFILE], reading->percent,
		reading->edv1, reading->edvf);
	for (enum variant variant = VARIANT_PROFILE + 1; variant < VARIANTS; variant++)
		fprintf(csv, ",%.3f", reading->shown_mah[variant]);
	fputc('\n', csv);
}

static int play(struct run *run, struct source *source, const struct call *call, FILE *csv)
{
	struct samples samples;
	struct reading reading;
	struct sample sample;
	int ret = source_start(source, &samples);

	if (csv)
		write_heading(csv);
	for (bool first = true; !ret && (ret = samples_next(&samples, &sample)) > 0;
	     first = false) {
		if (first)
			power_up(run, &sample, call, source->input.cycles);
		reading = advance(run, &sample);
		if (first)
			add_to_slices(run, &reading);
		if (csv)
			write_reading(csv, &reading);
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
		const struct sim_gauge *gauge = &run->gauges[variant];

		replay->outcomes[variant].rms_mah = sqrt(run->tallies[variant].squares /
							 run->scored_s);
		replay->outcomes[variant].lmd_mah = register_mah(gauge, gauge->chip->lmd);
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
	if (survey->duration_s > MAX_DAYS * SECONDS_PER_DAY)
		return fail_at(replay->path, 0, "the log spans %.0f days; replay takes up to %d",
			       survey->duration_s / SECONDS_PER_DAY, MAX_DAYS);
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
