// SPDX-License-Identifier: GPL-2.0-or-later
/* After the search: what the data could not determine, and what the chip could not express. */
#include <stdarg.h>

#include "tools/common/keys.h"
#include "fit.h"

/* TI's example loses a fifth at 1C in 500 cycles, and calls that a little fast. */
#define LIFE_CYCLES 500
#define MOST_LOSS_IN_LIFE 0.3

void fit_note(struct fit *fit, const char *fmt, ...)
{
	char text[400];
	va_list args;

	va_start(args, fmt);
	vsnprintf(text, sizeof(text), fmt, args);
	va_end(args);
	if (fit->note_count < MAX_NOTES)
		fit->notes[fit->note_count++] = xstrdup(text);
}

/* How many values differ by more than @gap from each other, counting no further than 3. */
struct spread {
	double values[3];
	size_t count;
};

static void spread_add(struct spread *spread, double value, double gap)
{
	for (size_t i = 0; i < spread->count; i++)
		if (fabs(value - spread->values[i]) <= gap)
			return;
	if (spread->count < ARRAY_SIZE(spread->values))
		spread->values[spread->count++] = value;
}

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
		fit_note(fit, "%s cannot determine both DCGN and DCOFF; measure at three loads or more",
			 loads.count == 1 ? "one load" : "two loads");
	if (!colds.count)
		fit_note(fit, "no discharge ends below %d C, so the data cannot determine %s; %s values stand in",
			 cold_c - 1, !x10 ? "TCGN or TOFF" :
			 fit->aged ? "TOFF or EDVT" : "TCGN, TOFF or EDVT", fallback(fit));
	else if (colds.count == 1)
		fit_note(fit, "one cold temperature cannot determine both TCGN and TOFF; measure at two or more");

	if (!edv1_loads.count)
		fit_note(fit, "without a column edv1_mv the data cannot determine %s; %s values stand in",
			 x10 ? "SEDV1, DEDV or EDVT" : "SEDV1", fallback(fit));
	else if (x10 && edv1_loads.count == 1)
		fit_note(fit, "one load cannot determine both SEDV1 and DEDV; measure at two or more");
	if (x10 && edv1_loads.count && colds.count && !edv1_colds.count)
		fit_note(fit, "no cold point has an edv1_mv, so the data cannot determine EDVT");
}

static void advise_age(struct fit *fit)
{
	const struct bq27x10_chip *chip = fit->profile.chip;
	struct target old = fit_target(fit, fit->lmd * fit_count_ma(fit), 25, 0);
	double loss_mah = fit_predicted_mah(fit, &fit->profile.image, &old);
	double share;

	if (!bq27x10_has_field(chip, BQ27X10_GAF) && fit->aged)
		fit_note(fit, "the %s does not compensate for age, but learns a new capacity; fit without the aged discharges",
			 chip->name);
	if (!bq27x10_has_field(chip, BQ27X10_GAF) || fit->aged)
		return;

	old.cyct = LIFE_CYCLES;
	loss_mah -= fit_predicted_mah(fit, &fit->profile.image, &old);
	share = loss_mah / fit->reference->mah;
	if (fit->call->profile || share <= MOST_LOSS_IN_LIFE) {
		fit_note(fit, "without aged discharges the data cannot determine GAF; %s %d takes %.0f %% off at 1C after %d cycles",
			 fallback(fit), fit_get(fit, BQ27X10_GAF), 100 * share, LIFE_CYCLES);
		return;
	}
	bq27x10_field_set(chip, &fit->profile.image, BQ27X10_GAF, 0);
	fit_note(fit, "without aged discharges the data cannot determine GAF; it is 0, as TI advises when TCGN is large: 1 would take %.0f %% off at 1C after %d cycles",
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
			fit_note(fit, "%s is at the chip's limit; a narrower range of load or temperature may fit better",
				 key_of_field(gains[i])->name);
	}
}

void fit_advise(struct fit *fit)
{
	advise_coverage(fit);
	advise_age(fit);
	advise_limits(fit);
}
