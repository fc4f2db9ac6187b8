/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The second pass over a log: the same samples, whichever tester wrote it. */
#ifndef BQ27FIT_SAMPLES_H
#define BQ27FIT_SAMPLES_H

#include <stdint.h>

#include "tools/bq27fit/base/arithmetic.h"
#include "survey.h"

struct sample {
	unsigned int line;
	int64_t time_ms;	/* from 0, and always later than the sample before */
	double interval_s;
	double mv;
	double ma;		/* mean of the interval up to here; negative on discharge */
	double logged_ma;	/* as the tester measured it at this instant, in the same sign */
	double celsius;		/* NAN if the log has none */
	double cycle;		/* 0 if the log has none */
};

static inline double sample_mah(const struct sample *sample)
{
	return sample->ma * sample->interval_s / SECONDS_PER_HOUR;
}

struct samples {
	const struct survey *survey;
	struct records records;
	struct record before;
	struct sample last;
	enum direction direction;
	double owed_mah;	/* counted by the tester, and in no sample yet */
	bool lead_in_due;
};

int samples_start(struct samples *samples, struct table *table, const struct survey *survey);

/* Returns 1, 0 at the end, or -1 after a message. */
int samples_next(struct samples *samples, struct sample *sample);

#endif
