// SPDX-License-Identifier: GPL-2.0-or-later
/* After the search: what the data could not determine, and what the chip could not express. */
#include "tools/bq27fit/base/memory.h"
#include "tools/common/keys.h"
#include "fit.h"

/* TI's example loses a fifth at 1C in 500 cycles, and calls that a little fast. */
#define LIFE_CYCLES 500
#define MOST_LOSS_IN_LIFE 0.3

static const char *fallback(const struct fit *fit)
{
	return fit->call->profile ? "the given profile's" : "TI's";
}

static void advise_coverage(struct fit *fit)
{
	const struct bq27x10_chip *chip = fit->profile.chip;
	int cold_c = bq27x10_field_max(chip, BQ27X10_TOFF) * chip->family->toff_step_c;
	struct spread loads = {}, colds = {}, edv1_loads = {}, edv1_colds = {};
	bool x10 = fit_is_x10(fit);

	for (const struct target *t = fit->targets; t < fit->targets + fit->count; t++) {
		const struct discharge *d = t->discharge;

		spread_add(&loads, log(d->ma), 0.15);
		if (d->celsius < cold_c - 1)
			spread_add(&colds, d->celsius, 4);
		if (!isnan(t->edv1_mv))
			spread_add(&edv1_loads, log(d->ma), 0.15);
		if (!isnan(t->edv1_mv) && d->celsius < cold_c - 1)
			spread_add(&edv1_colds, d->celsius, 4);
	}

	if (loads.count < 3)
		notes_add(&fit->notes,
			  "%s cannot determine both DCGN and DCOFF; measure at three loads or more",
			  loads.count == 1 ? "one load" : "two loads");
	if (!colds.count)
		notes_add(&fit->notes,
			  "no discharge ends below %d C, so the data cannot determine %s; %s values stand in",
			  cold_c - 1, !x10 ? "TCGN or TOFF" :
			  fit->aged ? "TOFF or EDVT" : "TCGN, TOFF or EDVT", fallback(fit));
	else if (colds.count == 1)
		notes_add(&fit->notes,
			  "one cold temperature cannot determine both TCGN and TOFF; measure at two or more");

	if (!edv1_loads.count)
		notes_add(&fit->notes,
			  "without a column edv1_mv the data cannot determine %s; %s values stand in",
			  x10 ? "SEDV1, DEDV or EDVT" : "SEDV1", fallback(fit));
	else if (x10 && edv1_loads.count == 1)
		notes_add(&fit->notes,
			  "one load cannot determine both SEDV1 and DEDV; measure at two or more");
	if (x10 && edv1_loads.count && colds.count && !edv1_colds.count)
		notes_add(&fit->notes,
			  "no cold point has an edv1_mv, so the data cannot determine EDVT");
}

static void advise_age(struct fit *fit)
{
	const struct bq27x10_chip *chip = fit->profile.chip;
	struct target old = fit_target(fit, fit->lmd * fit_count_ma(fit), 25, 0);
	double loss_mah = fit_predicted_mah(fit, &fit->profile.image, &old);
	double share;

	if (!bq27x10_has_field(chip, BQ27X10_GAF) && fit->aged)
		notes_add(&fit->notes,
			  "the %s does not compensate for age, but learns a new capacity; fit without the aged discharges",
			  chip->name);
	if (!bq27x10_has_field(chip, BQ27X10_GAF) || fit->aged)
		return;

	old.cyct = LIFE_CYCLES;
	loss_mah -= fit_predicted_mah(fit, &fit->profile.image, &old);
	share = loss_mah / fit->reference->mah;
	if (fit->call->profile || share <= MOST_LOSS_IN_LIFE) {
		notes_add(&fit->notes,
			  "without aged discharges the data cannot determine GAF; %s %d takes %.0f %% off at 1C after %d cycles",
			  fallback(fit), fit_get(fit, BQ27X10_GAF), 100 * share, LIFE_CYCLES);
		return;
	}
	bq27x10_field_set(chip, &fit->profile.image, BQ27X10_GAF, 0);
	notes_add(&fit->notes,
		  "without aged discharges the data cannot determine GAF; it is 0, as TI advises when TCGN is large: 1 would take %.0f %% off at 1C after %d cycles",
		  100 * share, LIFE_CYCLES);
}

static void advise_limits(struct fit *fit)
{
	static const enum bq27x10_field gains[] = {
		BQ27X10_DCGN, BQ27X10_TCGN, BQ27X10_DEDV, BQ27X10_EDVT,
	};

	for (size_t i = 0; i < ARRAY_SIZE(gains); i++) {
		s32 max = bq27x10_field_max(fit->profile.chip, gains[i]);

		if (max && fit_get(fit, gains[i]) == max)
			notes_add(&fit->notes,
				  "%s is at the chip's limit; a narrower range of load or temperature may fit better",
				  key_of_field(gains[i])->name);
	}
}

void fit_advise(struct fit *fit)
{
	advise_coverage(fit);
	advise_age(fit);
	advise_limits(fit);
}
