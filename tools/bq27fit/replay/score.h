/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The percentage shown against the true one, as Documentation/replay.rst defines it. */
#ifndef BQ27FIT_SCORE_H
#define BQ27FIT_SCORE_H

#include "tools/bq27fit/output/json.h"
#include "host.h"

/* A discharge must give this share of the design capacity to be scored. */
#define LEAST_SHARE 0.35

enum meter { METER_GAUGE, METER_FORECAST, METERS };

/* In points. All are NAN for a forecast that did not run. */
struct mark {
	double error;		/* the worst, either way */
	double at_empty;	/* what was shown when the cell was empty */
	double left;		/* the truth when 0 was first shown; 0 if it never was */
};

/* A discharge from full to empty. */
struct trial {
	unsigned int line;
	int64_t start_ms, empty_ms;
	double full_level_mah;	/* the sum of the log's samples up to @start_ms */
	double mah;
	double celsius;		/* when empty */
	bool refilled;		/* the log leaves out the charge before it */
	struct mark marks[METERS];
};

/* Start from all zeros. */
struct score {
	struct trial *trials;
	size_t count;
	struct conduct conduct;
};

/* Of any number of trials. With none, the figures are NAN. */
struct summary {
	size_t count;
	size_t within_3;
	double median_error;
	struct mark worst;
};

/* The percentages at one instant; NAN for the truth outside a trial, and with no forecast. */
struct percentages {
	double truth;
	double shown[METERS];
};

struct scorer {
	struct score *score;
	struct host *host;
	struct rig rig;
	size_t next;		/* the trial that is running, or to come */
	bool running;
	bool at_zero[METERS];
	struct percentages now;
};

/* Functions that return int give 0, or -1 after a message. */

/* trials.c: finds the trials of a log, and leaves them unmarked. */
int score_find_trials(struct score *score, struct source *source, const struct call *call,
		      const struct profile *profile);

/* score.c: marks them, as the log's samples are given. @host may be NULL. */
void scorer_start(struct scorer *scorer, struct score *score, struct host *host,
		  const struct rig *rig);
void scorer_advance(struct scorer *scorer, const struct sample *to);

/* All of that for one log, with a forecast that has learned nothing. */
int score_source(struct score *score, struct source *source, const struct call *call,
		 const struct profile *profile);
int score_log(struct score *score, const struct call *call, const struct input *input,
	      const struct profile *profile);

void score_free(struct score *score);

/* summary.c */
struct summary score_summary(const struct score *scores, size_t count, enum meter meter);

/* report.c: the meters before @meters are reported. */
void score_print(const struct score *score, enum meter meters);
void score_to_json(const struct score *score, enum meter meters, struct json *json);
void summary_print(const struct score *scores, size_t count, enum meter meters);
void summary_members(const struct summary *summary, struct json *json);
void summary_to_json(const struct score *scores, size_t count, enum meter meters,
		     struct json *json);

#endif
