/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Fitting a gauge's bytes to measured discharges: appendices A and B of TI's note. */
#ifndef BQ27FIT_FIT_H
#define BQ27FIT_FIT_H

#include "drivers/power/supply/bq27x10/pure/equations.h"
#include "tools/bq27fit/discharges/discharge.h"
#include "tools/bq27fit/output/notes.h"
#include "baseline.h"

/* A discharge as the gauge's registers would show it. */
struct target {
	const struct discharge *discharge;
	const char *left_out;	/* why; NULL if it is fitted */
	u16 ai;
	u16 temp;
	u16 cyct;
	s32 delivered;		/* in counts */
	double edv1_mv;		/* where it should be; NAN if the data does not say */
};

struct errors {
	double worst_mah;
	double rms_mah;
	double overstated_mah;	/* the most by which any prediction is too high */
};

struct fit {
	const struct call *call;
	struct thresholds limits;
	/* Before the search, its image holds what is preferred where the data is silent. */
	struct profile profile;
	struct target *targets;		/* those that are fitted come first */
	size_t count;
	size_t total;
	const struct discharge *reference;	/* it gives the full capacity */
	u16 lmd;
	double reserve_mah;		/* what EDV1 stands for */
	bool aged;
	struct notes notes;
	struct study *study;		/* NULL without --forecast */
};

static inline bool fit_is_x10(const struct fit *fit)
{
	return fit->profile.chip->family->compensation == BQ27X10_IMPEDANCE;
}

static inline s32 fit_get(const struct fit *fit, enum bq27x10_field field)
{
	return bq27x10_field_get(fit->profile.chip, &fit->profile.image, field);
}

/* One count, in mA or mAh. */
static inline double fit_count_ma(const struct fit *fit)
{
	return (double)fit->profile.chip->family->count_nv / fit->profile.sense_resistor_uohm;
}

/* prepare.c: chooses the discharges and the full capacity. Returns 0, or -1 after a message. */
int fit_prepare(struct fit *fit, const struct discharges *list);
struct target fit_target(const struct fit *fit, double ma, double celsius, double cycles);

/* search.c: puts the best coefficients into the profile's image. */
void fit_search(struct fit *fit);

/* What a full gauge with @image shows under @target's load, by the driver's equations. */
double fit_predicted_mah(const struct fit *fit, const struct bq27x10_image *image,
			 const struct target *target);
double fit_threshold_mv(const struct fit *fit, const struct target *target);
struct errors fit_errors(const struct fit *fit, enum variant variant);
/* NAN if no discharge says where EDV1 belongs. */
double fit_worst_edv1_mv(const struct fit *fit);

/* advice.c: follows TI's advice on age, and notes what the data left open. */
void fit_advise(struct fit *fit);

/* report.c and picture.c */
/* All the targets, the fitted ones first, by temperature and then load. The caller frees them. */
struct target *fit_sorted(const struct fit *fit);
void fit_print(const struct fit *fit);
void fit_to_json(const struct fit *fit);
int fit_save(const struct fit *fit, const char *path);
int fit_plot(const struct fit *fit, const char *path);

#endif
