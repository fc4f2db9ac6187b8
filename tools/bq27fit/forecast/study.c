// SPDX-License-Identifier: GPL-2.0-or-later
/* From the logs to a model, and the same again with some of them left out. */
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "tools/bq27fit/base/memory.h"
#include "tools/bq27fit/base/say.h"
#include "study.h"

/* A product may shut down before EDVF, but the model must see the start of the knee. */
#define NEAR_EMPTY_MV 400

/* Up to this many logs are left out one at a time, and more in so many groups. */
#define FEW_LOGS 6
#define USUAL_FOLDS 4

int study_read(struct study *study, struct source *source, size_t input)
{
	study->has_points |= source->table.kind == TABLE_POINTS;
	if (source->table.kind != TABLE_LOG)
		return 0;
	return sweeps_read(&study->sweeps, source, input, study->call, study->limits);
}

static bool nears_empty(const struct study *study, const struct sweep *sweep)
{
	return sweep->lowest_mv < study->limits.edvf_mv + NEAR_EMPTY_MV;
}

/* Returns 1 if what is not in @left_out, a flag for each input, never nears empty. */
static int solve_without(const struct study *study, const bool *left_out,
			 struct bq27x10_model *model)
{
	const struct sweep *chosen[MAX_SWEEPS];
	bool deep = false;
	size_t count = 0;

	for (const struct sweep *s = study->sweeps.items; s < sweeps_end(&study->sweeps); s++) {
		if (left_out && left_out[s->input])
			continue;
		chosen[count++] = s;
		deep |= nears_empty(study, s);
	}
	return deep ? model_solve(model, chosen, count, study->limits.edvf_mv) : 1;
}

int study_solve(struct study *study)
{
	int ret = solve_without(study, NULL, &study->model);

	if (ret > 0)
		msg_error("--forecast needs a log of a discharge from full to under %.0f mV%s",
			  study->limits.edvf_mv + NEAR_EMPTY_MV,
			  study->has_points ? "; a table of points has no voltages" : "");
	return ret ? -1 : 0;
}

static int add_modelled(const struct study *study, struct discharges *list, double ma,
			double celsius)
{
	const struct predictor cell = predictor_of(&study->model);
	const double mah = predict_mah(&cell, ma, celsius, study->limits.edvf_mv);
	const struct instant warning = predict_steady(&cell, ma, celsius, mah - cell.mah / 16);
	const struct discharge discharge = {
		.path = "(the model)",
		.from_full = true,
		.to_empty = true,
		.mah = mah,
		.ma = ma,
		.last_ma = ma,
		.peak_ma = ma,
		.celsius = celsius,
		.edv1_mv = predict_mv(&cell, &warning),
	};

	return mah > cell.mah / 8 ? discharges_add(list, &discharge) : 0;
}

int study_stand_in(const struct study *study, struct discharges *list, double most_ma,
		   struct notes *notes)
{
	const struct extent_of_sweeps seen = sweeps_extent(&study->sweeps);
	const double loads[] = { seen.low_ma / 2, seen.high_ma, 2 * seen.high_ma };
	const int steps = ceil((seen.high_c - seen.low_c - 2) / 10);

	if (study->has_points)
		return 0;
	for (const struct sweep *s = study->sweeps.items; s < sweeps_end(&study->sweeps); s++)
		if (!s->pulsed && s->lowest_mv <= study->limits.edvf_mv + EDVF_SLACK_MV)
			return 0;

	notes_add(notes,
		  "no steady discharge reaches EDVF, so the gauge's bytes are fitted to discharges of the model");
	discharges_free(list);
	for (int step = 0; step <= steps; step++) {
		const double celsius = between(seen.low_c, seen.high_c, step / fmax(steps, 1));

		for (size_t i = 0; i < ARRAY_SIZE(loads); i++)
			if (add_modelled(study, list, fmin(loads[i], most_ma), celsius))
				return -1;
	}
	return 0;
}

/* A pipe cannot be read again. */
static bool can_replay(const struct input *input)
{
	struct stat status;

	return strcmp(input->path, "-") && !stat(input->path, &status) && S_ISREG(status.st_mode);
}

/* Puts in @logs the inputs that can be left out, and returns their number. */
static size_t find_logs(const struct study *study, size_t logs[MAX_SWEEPS])
{
	size_t count = 0;

	for (const struct sweep *s = study->sweeps.items; s < sweeps_end(&study->sweeps); s++)
		if ((!count || logs[count - 1] != s->input) &&
		    can_replay(&study->call->inputs[s->input]))
			logs[count++] = s->input;
	return count;
}

static int score_quietly(struct study *study, size_t input, const struct profile *profile)
{
	const struct input *log = &study->call->inputs[input];
	int ret;

	msg_redirect(NULL);
	ret = score_log(&study->scores[input], study->call, log, profile);
	msg_redirect(stderr);
	if (ret)
		return fail_at(log->path, 0,
			       "this log cannot be scored: 'bq27fit replay' says why, and --folds 0 scores none");
	return 0;
}

int study_validate(struct study *study, const struct profile *profile)
{
	const struct call *call = study->call;
	size_t logs[MAX_SWEEPS];
	const size_t count = find_logs(study, logs);
	bool *left_out = xcalloc(call->input_count, sizeof(*left_out));
	struct profile unseen = *profile;
	int ret = 0;

	study->scores = xcalloc(call->input_count, sizeof(*study->scores));
	study->folds = isnan(call->folds) ? (count > FEW_LOGS ? USUAL_FOLDS : count) :
					    fmin(call->folds, count);
	if (study->folds < 2)
		study->folds = 0;
	for (size_t fold = 0; ret >= 0 && fold < study->folds; fold++) {
		for (size_t i = 0; i < count; i++)
			left_out[logs[i]] = i % study->folds == fold;
		ret = solve_without(study, left_out, &unseen.model);
		for (size_t i = fold; !ret && i < count; i += study->folds)
			ret = score_quietly(study, logs[i], &unseen);
	}
	free(left_out);
	return ret < 0 ? -1 : 0;
}

void study_free(struct study *study)
{
	for (size_t i = 0; study->scores && i < study->call->input_count; i++)
		score_free(&study->scores[i]);
	free(study->scores);
	sweeps_free(&study->sweeps);
}
