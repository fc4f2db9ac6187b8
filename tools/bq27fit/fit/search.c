// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Every value of every field is tried, and scored by the driver's equations.
 * Capacity and EDV1 share only TOFF, so EDV1 is searched once for each TOFF
 * that the best capacity leaves open.
 */
#include <stdlib.h>
#include <string.h>

#include "tools/bq27fit/base/memory.h"
#include "fit.h"

#define MAX_TOFF 16

/* Lower is better, and an earlier member outranks all later ones. */
enum { OVERSTATED, MAIN, EDV1_OVERSTATED, EDV1_MAIN, OTHER, EDV1_OTHER, NOVELTY, CRITERIA };

struct score {
	double by[CRITERIA];
};

struct choice {
	struct bq27x10_image image;
	struct score score;
};

/* Errors so far; positive means that the gauge promises too much. */
struct tally {
	double highest;
	double worst;
	double squares;
};

struct search {
	const struct fit *fit;
	const struct bq27x10_chip *chip;
	struct target *targets;
	struct choice edv1[MAX_TOFF];
	bool edv1_known[MAX_TOFF];
};

static const enum bq27x10_field capacity_fields[] = {
	BQ27X10_DCGN, BQ27X10_DCOFF, BQ27X10_TCGN, BQ27X10_TOFF, BQ27X10_GAF,
};

static const enum bq27x10_field edv1_fields[] = { BQ27X10_SEDV1, BQ27X10_DEDV, BQ27X10_EDVT };

static u16 shown(const struct fit *fit, const struct bq27x10_coeffs *coeffs,
		 const struct target *target)
{
	struct bq27x10_regs regs = { .val = {
		[BQ27X10_NAC] = fit->lmd,
		[BQ27X10_LMD] = fit->lmd,
		[BQ27X10_AI] = target->ai,
		[BQ27X10_TEMP] = target->temp,
		[BQ27X10_CYCT] = target->cyct,
	} };

	bq27x10_derive(fit->profile.chip, coeffs, &regs);
	return regs.val[BQ27X10_CAC];
}

static u16 threshold(const struct fit *fit, const struct bq27x10_coeffs *coeffs,
		     const struct target *target)
{
	return bq27x10_threshold_mv(fit->profile.chip, coeffs,
				    bq27x10_cedv_mv(coeffs, target->ai, target->temp));
}

static void tally_add(struct tally *tally, double error)
{
	if (error > tally->highest)
		tally->highest = error;
	if (fabs(error) > tally->worst)
		tally->worst = fabs(error);
	tally->squares += error * error;
}

static int compare(const struct score *a, const struct score *b, int criteria)
{
	for (int i = 0; i < criteria; i++)
		if (a->by[i] != b->by[i])
			return a->by[i] < b->by[i] ? -1 : 1;
	return 0;
}

/*
 * Scores capacity, or EDV1, into OVERSTATED, MAIN and OTHER. Gives up once
 * @rival is sure to win, and tries the discharge that showed it first next time.
 */
static bool measure(struct search *search, struct choice *choice, const struct score *rival,
		    bool edv1)
{
	const struct bq27x10_coeffs coeffs = bq27x10_unpack(search->chip, &choice->image);
	const struct fit *fit = search->fit;
	enum objective objective = fit->call->objective;
	bool squares = objective == OBJECTIVE_LEAST_SQUARES;
	struct tally tally = {};

	choice->score = (struct score){};
	for (size_t i = 0; i < fit->count; i++) {
		struct target *target = &search->targets[i];

		if (!edv1)
			tally_add(&tally, shown(fit, &coeffs, target) - target->delivered);
		else if (!isnan(target->edv1_mv))
			tally_add(&tally, round(target->edv1_mv) - threshold(fit, &coeffs, target));

		if (objective == OBJECTIVE_NEVER_OVERSTATE)
			choice->score.by[OVERSTATED] = tally.highest;
		choice->score.by[MAIN] = squares ? tally.squares : tally.worst;
		if (compare(&choice->score, rival, MAIN + 1) > 0) {
			struct target decisive = *target;

			*target = search->targets[i / 2];
			search->targets[i / 2] = decisive;
			return false;
		}
	}
	choice->score.by[OTHER] = squares ? tally.worst : tally.squares;
	return true;
}

/* How far @image is from what is preferred where the data is silent. */
static double novelty(const struct search *search, const struct bq27x10_image *image,
		      const enum bq27x10_field *fields, size_t count)
{
	double sum = 0;

	for (size_t i = 0; i < count; i++)
		sum += abs(bq27x10_field_get(search->chip, image, fields[i]) -
			   fit_get(search->fit, fields[i])) /
		       (bq27x10_field_max(search->chip, fields[i]) + 1.0);
	return sum;
}

static void clear_fields(const struct search *search, struct bq27x10_image *image,
			 const enum bq27x10_field *fields, size_t count)
{
	for (size_t i = 0; i < count; i++)
		bq27x10_field_set(search->chip, image, fields[i], 0);
}

/* Counts through @fields like an odometer; false once it has come round. */
static bool step_fields(const struct search *search, struct bq27x10_image *image,
			const enum bq27x10_field *fields, size_t count)
{
	for (size_t i = 0; i < count; i++) {
		if (bq27x10_field_set(search->chip, image, fields[i],
				      bq27x10_field_get(search->chip, image, fields[i]) + 1))
			return true;
		bq27x10_field_set(search->chip, image, fields[i], 0);
	}
	return false;
}

static struct choice worst_choice(const struct search *search)
{
	return (struct choice){ search->fit->profile.image, { { INFINITY, INFINITY } } };
}

static const struct choice *best_edv1(struct search *search, s32 toff)
{
	const s32 least = fit_get(search->fit, BQ27X10_SEDVF) +
			  BQ27X10_EDV1_FLOOR_MV / BQ27X10_EDV_STEP_MV;
	struct choice *best = &search->edv1[toff];
	struct choice next = worst_choice(search);

	if (search->edv1_known[toff])
		return best;
	search->edv1_known[toff] = true;
	*best = next;
	bq27x10_field_set(search->chip, &next.image, BQ27X10_TOFF, toff);
	clear_fields(search, &next.image, edv1_fields, ARRAY_SIZE(edv1_fields));
	do {
		if (next.image.byte[BQ27X10_BYTE_SEDV1] < least ||
		    !measure(search, &next, &best->score, true))
			continue;
		next.score.by[NOVELTY] = novelty(search, &next.image, edv1_fields,
						 ARRAY_SIZE(edv1_fields));
		if (compare(&next.score, &best->score, CRITERIA) < 0)
			*best = next;
	} while (step_fields(search, &next.image, edv1_fields, ARRAY_SIZE(edv1_fields)));
	return best;
}

static void add_edv1(struct search *search, struct choice *choice)
{
	const struct bq27x10_chip *chip = search->chip;
	const struct choice *edv1;

	edv1 = best_edv1(search, fit_is_x10(search->fit) ?
				 bq27x10_field_get(chip, &choice->image, BQ27X10_TOFF) : 0);
	for (size_t i = 0; i < ARRAY_SIZE(edv1_fields); i++)
		bq27x10_field_set(chip, &choice->image, edv1_fields[i],
				  bq27x10_field_get(chip, &edv1->image, edv1_fields[i]));
	choice->score.by[EDV1_OVERSTATED] = edv1->score.by[OVERSTATED];
	choice->score.by[EDV1_MAIN] = edv1->score.by[MAIN];
	choice->score.by[EDV1_OTHER] = edv1->score.by[OTHER];
	choice->score.by[NOVELTY] = edv1->score.by[NOVELTY] +
		novelty(search, &choice->image, capacity_fields, ARRAY_SIZE(capacity_fields));
}

void fit_search(struct fit *fit)
{
	struct search search = {
		.fit = fit,
		.chip = fit->profile.chip,
		.targets = xcalloc(fit->count, sizeof(*search.targets)),
	};
	/* GAF is the last, and only aged discharges can tell it. */
	size_t fields = ARRAY_SIZE(capacity_fields) - !fit->aged;
	struct choice best = worst_choice(&search);

	memcpy(search.targets, fit->targets, fit->count * sizeof(*search.targets));

	/* The first round finds the best capacity; the second breaks its ties. */
	for (int round = 0; round < 2; round++) {
		struct choice next = worst_choice(&search);

		clear_fields(&search, &next.image, capacity_fields, fields);
		best.score.by[EDV1_OVERSTATED] = INFINITY;
		do {
			if (!measure(&search, &next, &best.score, false))
				continue;
			if (round)
				add_edv1(&search, &next);
			if (compare(&next.score, &best.score, CRITERIA) < 0)
				best = next;
		} while (step_fields(&search, &next.image, capacity_fields, fields));
	}
	fit->profile.image = best.image;
	free(search.targets);
}

double fit_predicted_mah(const struct fit *fit, const struct bq27x10_image *image,
			 const struct target *target)
{
	const struct bq27x10_coeffs coeffs = bq27x10_unpack(fit->profile.chip, image);

	return shown(fit, &coeffs, target) * fit_count_ma(fit);
}

double fit_threshold_mv(const struct fit *fit, const struct target *target)
{
	const struct bq27x10_coeffs coeffs = bq27x10_unpack(fit->profile.chip, &fit->profile.image);

	return threshold(fit, &coeffs, target);
}

struct errors fit_errors(const struct fit *fit, enum variant variant)
{
	const struct bq27x10_image image = variant_image(&fit->profile, variant);
	struct tally tally = {};

	for (const struct target *t = fit->targets; t < fit->targets + fit->count; t++)
		tally_add(&tally, fit_predicted_mah(fit, &image, t) - t->discharge->mah);
	return (struct errors){ tally.worst, sqrt(tally.squares / fit->count), tally.highest };
}

double fit_worst_edv1_mv(const struct fit *fit)
{
	double worst = NAN;

	for (const struct target *t = fit->targets; t < fit->targets + fit->count; t++)
		worst = fmax(worst, fabs(fit_threshold_mv(fit, t) - t->edv1_mv));
	return worst;
}
