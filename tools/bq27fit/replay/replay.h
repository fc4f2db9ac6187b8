/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The emulated gauge on a measured log, against the charge that truly remained. */
#ifndef BQ27FIT_REPLAY_H
#define BQ27FIT_REPLAY_H

#include "tools/bq27fit/discharges/discharge.h"
#include "tools/bq27fit/fit/baseline.h"
#include "score.h"

/* An error is what the gauge shows less the truth. Of several discharges, the worst counts. */
struct outcome {
	double worst_mah;
	double rms_mah;
	double overstated_mah;
	double shown_at_empty_mah;
	double left_at_zero_mah;	/* 0 if the gauge never showed 0 too early */
	double lmd_mah;			/* at the end of the log */
};

/* One instant. */
struct reading {
	double time_s;
	double mv, ma, celsius;
	double true_mah;		/* NAN outside a discharge that is scored */
	double shown_mah[VARIANTS];
	double percent;
	bool edv1, edvf;
	struct percentages percentages;
};

/* A stretch of a log, for the picture. */
struct slice {
	struct reading last;
	double low_mv, high_mv;
	double low_ma, high_ma;
};

static inline void slice_widen(struct slice *slice, const struct slice *later)
{
	slice->last = later->last;
	slice->low_mv = fmin(slice->low_mv, later->low_mv);
	slice->high_mv = fmax(slice->high_mv, later->high_mv);
	slice->low_ma = fmin(slice->low_ma, later->low_ma);
	slice->high_ma = fmax(slice->high_ma, later->high_ma);
}

#define MAX_SLICES 700

struct replay {
	const char *path;
	size_t discharges;		/* that are scored; with none, the errors are NAN */
	double delivered_mah;		/* by the first of them */
	bool reached_edvf;
	struct outcome outcomes[VARIANTS];
	struct score *score;
	struct host *host;		/* NULL without the forecast */
	struct slice *slices;		/* room for MAX_SLICES, or NULL to keep none */
	size_t slice_count;
};

static inline u16 profile_edvf_mv(const struct profile *profile)
{
	return bq27x10_edv_mv(profile->image.byte[BQ27X10_BYTE_SEDVF]);
}

static inline double profile_design_mah(const struct profile *profile)
{
	return bq27x10_counts_to_micro(profile->chip, profile->image.byte[BQ27X10_BYTE_ILMD] * 256,
				       profile->sense_resistor_uohm) / 1000.0;
}

/* Functions that return int give 0, or -1 after a message. */

/* truth.c: fills @list with the discharges whose end is known to be empty. */
int replay_find_truth(struct discharges *list, struct source *source, const struct call *call,
		      const struct profile *profile);

/* run.c: writes each sample's reading to @csv, unless that is NULL. */
int replay_run(struct replay *replay, struct source *source, const struct call *call,
	       const struct profile *profile, FILE *csv);

/* picture.c */
#define MAX_PANELS 12
int replay_plot(const struct replay *replays, size_t count, const struct profile *profile,
		const char *path);

#endif
