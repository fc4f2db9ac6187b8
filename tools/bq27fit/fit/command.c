// SPDX-License-Identifier: GPL-2.0-or-later
/* bq27fit fit: logs in, a profile out. */
#include <stdlib.h>
#include <string.h>

#include "tools/bq27fit/base/say.h"
#include "tools/bq27fit/forecast/study.h"
#include "tools/bq27fit/output/print.h"
#include "fit.h"

static int load_base(struct fit *fit)
{
	const struct call *call = fit->call;
	const struct profile *asked = &call->gauge;
	struct profile *profile = &fit->profile;

	*profile = *asked;
	if (!call->profile)
		return 0;
	if (profile_load(profile, call->profile))
		return -1;
	if ((asked->chip && asked->chip != profile->chip) ||
	    (asked->sense_resistor_uohm &&
	     asked->sense_resistor_uohm != profile->sense_resistor_uohm))
		return fail_at(call->profile, 0,
			       "this profile is for a %s with %s milliohms, which --chip or --sense-resistor contradicts",
			       profile->chip->name,
			       decimal_to(profile->sense_resistor_uohm / 1000.0, 9).s);
	if (fit_get(fit, BQ27X10_DCFIX) || fit_get(fit, BQ27X10_TCFIX))
		notes_add(&fit->notes,
			  "the fitted DCOMP and TCOMP take the place of the identity bytes");
	profile->image = variant_image(profile, VARIANT_PROFILE);
	if (isnan(call->edvf_mv))
		fit->limits.edvf_mv = bq27x10_edv_mv(fit_get(fit, BQ27X10_SEDVF));
	return 0;
}

static int set_edvf(struct fit *fit)
{
	const int most_mv = bq27x10_edv_mv(0xff) - BQ27X10_EDV1_FLOOR_MV;
	double mv = fit->limits.edvf_mv;
	u8 scaled;

	if (mv < BQ27X10_EDV_BASE_MV || mv > most_mv) {
		msg_at(MSG_ERROR, NULL,
		       "the gauge takes an EDVF from %d to %d mV, not %s; for a pack, give --voltage-divider",
		       BQ27X10_EDV_BASE_MV, most_mv, decimal_to(mv, 6).s);
		return -1;
	}
	scaled = lround((mv - BQ27X10_EDV_BASE_MV) / BQ27X10_EDV_STEP_MV);
	bq27x10_field_set(fit->profile.chip, &fit->profile.image, BQ27X10_SEDVF, scaled);
	if (bq27x10_edv_mv(scaled) != mv)
		notes_add(&fit->notes, "EDVF moves in steps of %d mV, so the gauge will use %u mV",
			  BQ27X10_EDV_STEP_MV, bq27x10_edv_mv(scaled));
	return 0;
}

static int read_inputs(const struct fit *fit, struct discharges *list)
{
	for (size_t i = 0; i < fit->call->input_count; i++) {
		struct source source;
		int ret;

		if (source_open(&source, fit->call, &fit->call->inputs[i]))
			return -1;
		ret = discharges_read(list, &source, fit->limits);
		if (!ret && fit->study)
			ret = study_read(fit->study, &source, i);
		source_close(&source);
		if (ret)
			return -1;
	}
	return 0;
}

static int fit_cell(struct fit *fit, struct discharges *list)
{
	struct profile *profile = &fit->profile;

	if (!fit->study)
		return 0;
	if (study_solve(fit->study))
		return -1;
	profile->has_model = true;
	profile->model = fit->study->model;
	return study_stand_in(fit->study, list, most_current_ma(profile), &fit->notes);
}

static int score_cell(struct fit *fit)
{
	if (!fit->study)
		return 0;
	if (study_validate(fit->study, &fit->profile))
		return -1;
	study_advise(fit->study, &fit->notes);
	return 0;
}

static int check_promise(const struct fit *fit)
{
	const struct target *worst = NULL;
	double most_mah = fit_count_ma(fit);

	if (fit->call->objective != OBJECTIVE_NEVER_OVERSTATE)
		return 0;
	for (const struct target *t = fit->targets; t < fit->targets + fit->count; t++) {
		double over_mah = fit_predicted_mah(fit, &fit->profile.image, t) -
			t->discharge->mah;

		if (over_mah > most_mah) {
			most_mah = over_mah;
			worst = t;
		}
	}
	if (!worst)
		return 0;
	return fail_at(worst->discharge->path, worst->discharge->line,
		       "any coefficients overstate this discharge (%.0f mA, %.0f C) by %.1f mAh or more; leave it out with --min-load or --min-temperature",
		       worst->discharge->ma, worst->discharge->celsius, most_mah);
}

static int deliver(const struct fit *fit)
{
	const struct call *call = fit->call;

	if (call->plot && fit_plot(fit, call->plot))
		return -1;
	if (call->output && fit_save(fit, call->output))
		return -1;
	if (call->json)
		fit_to_json(fit);
	else if (!call->output || strcmp(call->output, "-"))
		fit_print(fit);

	if (fit->total > fit->count)
		msg_note("%zu of %zu discharges left out; the first is %s", fit->total - fit->count,
			 fit->total, fit->targets[fit->count].left_out);
	notes_say(&fit->notes);
	profile_advise(&fit->profile, NULL);
	return 0;
}

int command_fit(const struct call *call)
{
	struct fit fit = { .call = call, .limits = thresholds_of(call) };
	struct discharges list = {};
	struct study study = { .call = call };
	int ret = load_base(&fit) ?: set_edvf(&fit);

	if (!ret && call->forecast) {
		study.limits = fit.limits;
		fit.study = &study;
		ret = host_check_chip(fit.profile.chip);
	}
	ret = ret ?: read_inputs(&fit, &list) ?: fit_cell(&fit, &list) ?: fit_prepare(&fit, &list);
	if (!ret) {
		fit_search(&fit);
		fit_advise(&fit);
		ret = check_promise(&fit) ?: score_cell(&fit) ?: deliver(&fit);
	}
	study_free(&study);
	free(fit.targets);
	discharges_free(&list);
	return ret;
}
