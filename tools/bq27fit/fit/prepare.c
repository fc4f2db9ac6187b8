// SPDX-License-Identifier: GPL-2.0-or-later
/* Before the search: which discharges count, the full capacity, and the bytes not fitted. */
#include <stdlib.h>

#include "tools/bq27fit/base/arithmetic.h"
#include "tools/bq27fit/base/memory.h"
#include "tools/bq27fit/output/print.h"
#include "tools/common/quantity.h"
#include "fit.h"

static u16 clamp_u16(double value)
{
	return fmax(0, fmin(value, 0xffff));
}

struct target fit_target(const struct fit *fit, double ma, double celsius, double cycles)
{
	return (struct target){
		.ai = clamp_u16(round(ma / fit_count_ma(fit))),
		.temp = clamp_u16(4 * (celsius + ZERO_CELSIUS_K)),
		.cyct = fit->aged ? clamp_u16(cycles) : 0,
		.edv1_mv = NAN,
	};
}

static const char *why_unfit(const struct fit *fit, const struct discharge *discharge)
{
	return discharge_unfit(discharge, most_current_ma(&fit->profile));
}

static void warn_of_load(const struct fit *fit, const struct discharges *list)
{
	double peak_ma = 0;

	for (size_t i = 0; i < list->count; i++) {
		const struct discharge *discharge = &list->items[i];

		if (!discharge_outside(fit->call, discharge->ma, discharge->celsius))
			peak_ma = fmax(peak_ma, discharge->peak_ma);
	}
	if (peak_ma > most_current_ma(&fit->profile))
		msg_warning("the sense resistor cannot carry %.0f mA: the gauge measures up to %d mV, which is %.0f mA; use at most %s milliohms",
			    peak_ma, INPUT_RANGE_MV, most_current_ma(&fit->profile),
			    decimal(floor(INPUT_RANGE_MV * 1e4 / peak_ma) / 10).s);
}

/* The nearest that the field can hold, but never 0, which turns a feature off. */
static void set_near(struct profile *profile, enum bq27x10_field field, double value)
{
	s32 count;

	if (!bq27x10_has_field(profile->chip, field))
		return;
	if (!quantity_to_count(profile, field, llround(value * MICRO), &count))
		count = quantity_range(profile, field).most_count;
	bq27x10_field_set(profile->chip, &profile->image, field, count ? count : 1);
}

/* TI's typical values, for what no discharge can tell. */
static void set_typical(struct fit *fit, const struct discharges *list)
{
	struct profile *profile = &fit->profile;
	double heaviest_ma = 0;

	for (size_t i = 0; i < list->count; i++)
		if (!discharge_outside(fit->call, list->items[i].ma, list->items[i].celsius))
			heaviest_ma = fmax(heaviest_ma, list->items[i].ma);
	set_near(profile, BQ27X10_DMF, profile->chip->family->count_nv == 3000 ? 24 : 14.7);
	set_near(profile, BQ27X10_SD, 0.2);
	set_near(profile, BQ27X10_TAPER, fit->reference->mah / 15);
	set_near(profile, BQ27X10_QV, 4064);
	set_near(profile, BQ27X10_ISLC, fit->reference->mah / 100);
	set_near(profile, BQ27X10_IMLC, heaviest_ma);
	/* The example of appendix A. */
	set_near(profile, BQ27X10_SEDV1, fmin(fit->limits.edvf_mv + 600, 4088));
	set_near(profile, BQ27X10_DEDV, 240);
	bq27x10_field_set(profile->chip, &profile->image, BQ27X10_EDVT, 6);
	bq27x10_field_set(profile->chip, &profile->image, BQ27X10_GAF, 1);
	profile->image = variant_image(profile, VARIANT_DEFAULTS);
}

static int set_capacity(struct fit *fit)
{
	struct profile *profile = &fit->profile;
	double step_mah = 256 * fit_count_ma(fit), full_mah = fit->reference->mah;
	double design_mah = fit->call->design_mah;
	double ilmd;

	if (isnan(design_mah))
		design_mah = fit->call->profile ? fit_get(fit, BQ27X10_ILMD) * step_mah : full_mah;
	ilmd = floor(design_mah / step_mah + 1 / 1e9);
	if (ilmd < 1 || ilmd > 255 || full_mah > 0xffff * fit_count_ma(fit)) {
		msg_at(MSG_ERROR, NULL,
		       "with this sense resistor the gauge counts from %s to %s mAh, not %s; use a %s one",
		       decimal(step_mah).s, decimal_to(255 * step_mah, 5).s,
		       decimal_to(ilmd < 1 ? design_mah : fmax(design_mah, full_mah), 5).s,
		       ilmd < 1 ? "larger" : "smaller");
		return -1;
	}
	bq27x10_field_set(profile->chip, &profile->image, BQ27X10_ILMD, ilmd);
	fit->lmd = clamp_u16(fmax(1, round(full_mah / fit_count_ma(fit))));
	profile->full_capacity_uah = bq27x10_counts_to_micro(profile->chip, fit->lmd,
							     profile->sense_resistor_uohm);
	fit->reserve_mah = (fit_is_x10(fit) ? ilmd * step_mah : full_mah) / 16;
	return 0;
}

static void add_target(struct fit *fit, const struct discharge *discharge, const char *left_out)
{
	struct target target = fit_target(fit, discharge->ma, discharge->celsius,
					  discharge->cycles);

	target.discharge = discharge;
	target.left_out = left_out;
	target.delivered = lround(fmin(discharge->mah / fit_count_ma(fit), 1e6));
	target.edv1_mv = discharge->edv1_mv;
	if (discharge->curve)
		target.edv1_mv = discharge_mv_at(discharge, discharge->mah - fit->reserve_mah);
	fit->targets[fit->total++] = target;
}

static const char *why_left_out(const struct fit *fit, const struct discharge *discharge)
{
	const char *outside = discharge_outside(fit->call, discharge->ma, discharge->celsius);

	return outside ? outside : why_unfit(fit, discharge);
}

static int add_targets(struct fit *fit, const struct discharges *list)
{
	const struct discharge *end = list->items + list->count;

	for (const struct discharge *d = list->items; d < end; d++)
		fit->aged |= !why_left_out(fit, d) &&
			d->cycles >= fit->reference->cycles + AGED_CYCLES;

	fit->targets = xcalloc(list->count, sizeof(*fit->targets));
	for (const struct discharge *d = list->items; d < end; d++)
		if (!why_left_out(fit, d))
			add_target(fit, d, NULL);
	fit->count = fit->total;
	for (const struct discharge *d = list->items; d < end; d++)
		if (why_left_out(fit, d))
			add_target(fit, d, why_left_out(fit, d));
	if (fit->count)
		return 0;
	msg_error("no discharge is left to fit; the first is %s", fit->targets->left_out);
	return -1;
}

int fit_prepare(struct fit *fit, const struct discharges *list)
{
	if (!list->count) {
		msg_error("there is no full discharge to fit");
		return -1;
	}
	if (discharges_need_temperature(list))
		return -1;

	warn_of_load(fit, list);
	fit->reference = discharges_reference(list, most_current_ma(&fit->profile));
	if (!fit->reference) {
		msg_error("no discharge is left to fit; the first is %s",
			  why_unfit(fit, list->items));
		return -1;
	}
	if (from_room(fit->reference->celsius))
		notes_add(&fit->notes,
			  "no discharge ends at room temperature, so the full capacity is that at %.0f C",
			  fit->reference->celsius);
	if (!fit->call->profile)
		set_typical(fit, list);
	return set_capacity(fit) ? -1 : add_targets(fit, list);
}
