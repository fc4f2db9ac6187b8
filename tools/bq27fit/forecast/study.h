/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What --forecast adds to a fit: a model of the cell, and its score on logs left out. */
#ifndef BQ27FIT_STUDY_H
#define BQ27FIT_STUDY_H

#include "tools/bq27fit/output/notes.h"
#include "tools/bq27fit/replay/score.h"
#include "sweep.h"

/* Start from all zeros, but for the first two. */
struct study {
	const struct call *call;
	struct thresholds limits;
	struct sweeps sweeps;
	bool has_points;	/* a table of points was given too */
	struct bq27x10_model model;
	size_t folds;		/* 0 if no log was left out */
	struct score *scores;	/* one for each input */
};

/* study.c. Those that return int give 0, or -1 after a message. */
int study_read(struct study *study, struct source *source, size_t input);
int study_solve(struct study *study);

/* The gauge's bytes need steady loads. If @list has none, the model's discharges stand in. */
int study_stand_in(const struct study *study, struct discharges *list, double most_ma,
		   struct notes *notes);

/* Fits without each group of logs in turn, and replays that group on the gauge of @profile. */
int study_validate(struct study *study, const struct profile *profile);
void study_free(struct study *study);

/* coverage.c: notes what the logs leave open. */
void study_advise(const struct study *study, struct notes *notes);

/* report.c and picture.c */
void study_print(const struct study *study);
void study_to_json(const struct study *study, struct json *json);
void study_draw(const struct study *study, FILE *script);

#endif
