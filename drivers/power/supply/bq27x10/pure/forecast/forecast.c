// SPDX-License-Identifier: GPL-2.0-or-later
/* The order in which the parts of the forecast take in a snapshot. */

#include "parts.h"

void bq27x10_forecast_init(struct bq27x10_forecast *fc, const struct bq27x10_setup *setup,
			   const struct bq27x10_model *fitted)
{
	const struct bq27x10_cell *const cell = setup->cell;

	/* Either argument may point into @fc. */
	fc->setup = *setup;
	if (fitted)
		fc->model = *fitted;
	else
		bq27x10_model_generic(&fc->model, setup->design_uah, setup->charge_mv);
	bq27x10_meter_init(fc);
	if (!fitted && cell)
		bq27x10_model_firmware(&fc->model, cell, fc->meter.counts);
	fc->source = fitted ? BQ27X10_SOURCE_FITTED :
		     cell && cell->num_tables ? BQ27X10_SOURCE_FIRMWARE : BQ27X10_SOURCE_GENERIC;

	fc->result = (struct bq27x10_result) { };
	fc->doubt = (struct bq27x10_doubt) { };
	fc->mark = (struct bq27x10_mark) { .place.nac = -1 };
	bq27x10_shown_set(fc, 0);
	bq27x10_learned_init(fc);
	bq27x10_filter_init(fc);
	bq27x10_demand_init(fc, NULL);
	bq27x10_trace_clear(fc);
}

/* Works the percentage out anew. Only a cell at the cut-off shows 0. */
static void bq27x10_jump(struct bq27x10_forecast *fc, const struct bq27x10_look *look)
{
	struct bq27x10_look instant = *look;

	instant.elapsed_ms = 0;
	instant.charge = 0;
	bq27x10_peaks_forget_voltage(fc, look);
	bq27x10_demand_update(fc, &instant);
	bq27x10_demand_update(fc, &instant);
	bq27x10_shown_set(fc, look->volts <= look->cutoff ? 0 :
			  fx_max(bq27x10_true_share(fc), FX_MILLI(6)));
}

/* Goes on from a saved place, if NAC has counted since and the voltage agrees. */
static bool bq27x10_resume(struct bq27x10_forecast *fc, const struct bq27x10_look *look)
{
	const struct bq27x10_place *const place = &fc->mark.place;
	const s64 since = fx_div(place->nac - fc->meter.nac, fc->meter.counts);

	if (place->nac < 0 || fx_abs(since) > FX_MILLI(100))
		return false;

	if (place->counted && since >= 0)
		bq27x10_filter_place_drawn(fc, place->drawn + since);
	else
		bq27x10_filter_place(fc, place->depth + fx_mul(since, fc->learned.wear),
				     BQ27X10_COUNTED_ERROR / 2);
	if (bq27x10_misfit(fc, look))
		return false;

	bq27x10_jump(fc, look);
	if (place->share > 0)
		bq27x10_shown_set(fc, fx_max(place->share - fx_div(since, fc->demand.left +
								   fc->filter.drawn), FX_MILLI(6)));
	if (since)
		bq27x10_mark_update(fc);

	return true;
}

/* From the gauge's count if it vouches for that and the voltage agrees, else from the voltage. */
static void bq27x10_start(struct bq27x10_forecast *fc, const struct bq27x10_look *look)
{
	const struct bq27x10_meter *const meter = &fc->meter;
	const u32 missing = bq27x10_less(meter->lmd, meter->nac);
	const bool learned = !(meter->flags & BQ27X10_FLAG_CI);
	const bool since_full = !missing || (meter->flags & BQ27X10_FLAG_VDQ &&
					     meter->nac > meter->lmd / 8);

	/* An LMD in whole steps of ILMD is the label's. */
	if (learned && meter->lmd % 256 && fc->mark.place.nac < 0)
		bq27x10_learn_gauge(fc, fx_div(meter->lmd, meter->counts));
	bq27x10_filter_init(fc);
	bq27x10_demand_init(fc, fc->mark.place.nac < 0 ? NULL : &fc->mark.place);
	if (bq27x10_resume(fc, look))
		return;

	if (since_full)
		bq27x10_filter_place_drawn(fc, fx_div(missing, meter->counts));
	else
		bq27x10_filter_place(fc, fx_div(missing, meter->lmd), BQ27X10_COUNTED_ERROR);
	if (!(learned || since_full) || bq27x10_misfit(fc, look))
		bq27x10_filter_read_depth(fc, look);
	bq27x10_jump(fc, look);
	bq27x10_mark_update(fc);
}

/* Returns whether the percentage jumped. */
static bool bq27x10_follow(struct bq27x10_forecast *fc, const struct bq27x10_look *look)
{
	const s64 share = fc->shown.share;
	enum bq27x10_finding finding;

	if (look->charging || look->blind)
		bq27x10_learn_discharge(fc);
	if (look->blind)
		bq27x10_trace_clear(fc);
	bq27x10_filter_count(fc, look);
	bq27x10_trace_count(fc, look);

	finding = bq27x10_doubt_update(fc, look);
	if (finding == BQ27X10_MISCOUNTED ||
	    (finding == BQ27X10_SUSPECT && (look->blind || look->recounted))) {
		bq27x10_filter_read_depth(fc, look);
		bq27x10_trace_clear(fc);
		bq27x10_jump(fc, look);
		return true;
	}

	/* The model is of a discharge, and ends at the cut-off. */
	if (!look->charging && share && finding != BQ27X10_SUSPECT) {
		bq27x10_filter_observe(fc, look);
		bq27x10_trace_add(fc, look);
	}
	if (finding != BQ27X10_SUSPECT || look->volts <= look->cutoff)
		bq27x10_demand_update(fc, look);
	bq27x10_shown_update(fc, look);

	if (finding == BQ27X10_SPENT) {
		bq27x10_learn_discharge(fc);
		return bq27x10_shown_spend(fc);
	}
	if (finding == BQ27X10_ALIVE) {
		bq27x10_demand_restart(fc);
		bq27x10_jump(fc, look);
	}

	return finding == BQ27X10_ALIVE;
}

void bq27x10_forecast_update(struct bq27x10_forecast *fc, const struct bq27x10_regs *regs,
			     u32 elapsed_ms)
{
	const struct bq27x10_look look = bq27x10_meter_read(fc, regs, elapsed_ms);
	const s64 share = fc->shown.share;
	bool overruled = false;

	if (look.elapsed_ms || !fc->mark.started)
		bq27x10_learn_charger(fc, &look);
	if (fc->mark.started)
		overruled = bq27x10_follow(fc, &look);
	else
		bq27x10_start(fc, &look);

	if (look.full || look.full_volts) {
		bq27x10_learn_discharge(fc);
		bq27x10_filter_place_drawn(fc, 0);
		bq27x10_trace_clear(fc);
	}
	if (look.full)
		bq27x10_shown_set(fc, FX_ONE);
	if (fc->mark.started && (look.charge || fc->meter.nac != fc->mark.place.nac || overruled ||
				 (look.full && share < FX_ONE)))
		bq27x10_mark_update(fc);
	fc->mark.started = true;

	bq27x10_shown_report(fc, &look);
	fc->result.overruled = overruled;
}
