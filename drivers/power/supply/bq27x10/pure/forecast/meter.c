// SPDX-License-Identifier: GPL-2.0-or-later
/* From the gauge's registers to the charge that moved, and the load on the cell. */

#include "parts.h"

/* 100 mV on the sense resistor, which is all that the gauge can measure. */
#define BQ27X10_MOST_AI		28011

/* NAC stands still if it has missed this many counts. */
#define BQ27X10_MISSED_COUNTS	3

/* Beyond this, two readings of AI say nothing of the time between them. */
#define BQ27X10_AI_HOLDS_MS	120000

/* How long the changes of the load are remembered */
#define BQ27X10_SWING_MS	60000
#define BQ27X10_UNREST_MS	1800000

/* A cell that is charged above the first is far from full by the second under its charger. */
#define BQ27X10_HIGH_CHARGER	FX_MILLI(4250)
#define BQ27X10_SHORT_VOLTS	FX_MILLI(150)
#define BQ27X10_NEARLY_FULL	FX_MILLI(975)

void bq27x10_meter_init(struct bq27x10_forecast *fc)
{
	const u64 uah = fc->model.val[BQ27X10_CAPACITY];
	const u64 counts = bq27x10_div_round(uah * fc->setup.sense_uohm,
					     fc->setup.chip->family->count_nv * 1000);

	fc->meter = (struct bq27x10_meter) { .counts = bq27x10_at_most(counts, FX_MAX) ?: 1 };
	bq27x10_forecast_lose_count(fc);
}

void bq27x10_forecast_lose_count(struct bq27x10_forecast *fc)
{
	fc->meter.lost = true;
}

s64 bq27x10_taper(const struct bq27x10_forecast *fc)
{
	return fx_clamp(fx_div(fc->setup.taper, fc->meter.counts), FX_MILLI(10), FX_MILLI(200));
}

/* A charger may stop at this current, and the cell is then full too. */
s64 bq27x10_last_inflow(const struct bq27x10_forecast *fc)
{
	return fx_max(3 * bq27x10_taper(fc) / 2, FX_MILLI(60));
}

/* The gauge sets NAC outright when it finds the cell full or empty, or learns its capacity. */
static bool bq27x10_nac_was_set(const struct bq27x10_meter *meter, const struct bq27x10_regs *regs)
{
	return meter->lost || regs->val[BQ27X10_LMD] != meter->lmd ||
	       bq27x10_flag(regs, (BQ27X10_FLAG_IMIN | BQ27X10_FLAG_EDV) & ~meter->flags);
}

/* Fills in the charge: NAC's change where it runs freely, and AI times the time elsewhere. */
static void bq27x10_meter_count(struct bq27x10_meter *meter, const struct bq27x10_regs *regs,
				s32 ai, struct bq27x10_look *look)
{
	const u16 nac = regs->val[BQ27X10_NAC];
	const s32 fall = meter->nac - nac;
	const bool stopped = !nac || nac >= regs->val[BQ27X10_LMD];
	const u32 known_ms = bq27x10_at_most(look->elapsed_ms, BQ27X10_AI_HOLDS_MS);
	const s32 mean_ai = known_ms > 3 * BQ27X10_LOOK_MS / 2 ? (ai + meter->ai) / 2 : ai;
	const s64 by_ai = fx_mul(fx_div(mean_ai, meter->counts), bq27x10_hours(known_ms));
	const s64 by_nac = fx_div(fall, meter->counts);
	const u32 longest_ms = bq27x10_add_ms(look->elapsed_ms, BQ27X10_LOOK_MS);
	const bool too_fast = fx_abs(fall) > fx_scale(bq27x10_hours(longest_ms), BQ27X10_MOST_AI);
	const bool was_racing = meter->racing;

	meter->racing = too_fast && (s64)fall * ai > 0;
	if (bq27x10_nac_was_set(meter, regs) || (too_fast && !(meter->racing && was_racing))) {
		look->charge = by_ai;
		look->recounted = too_fast;
		look->blind = known_ms < look->elapsed_ms;
		meter->owed = 0;
	} else if (!fall || stopped) {
		meter->owed += by_ai;
		if (fx_abs(meter->owed) >= fx_div(BQ27X10_MISSED_COUNTS, meter->counts) || fall) {
			look->charge = fx_abs(by_nac) > fx_abs(meter->owed) ? by_nac : meter->owed;
			meter->owed = 0;
		}
		look->blind = known_ms < look->elapsed_ms && stopped && (fall || ai);
	} else {
		look->charge = by_nac;
		meter->owed = 0;

		/* Twice in a row it is no jump: the host's clock is slower than the gauge's. */
		if (too_fast)
			look->elapsed_ms = fx_scale(fx_div(fx_abs(fall), fx_abs(ai)),
						    BQ27X10_HOUR_MS);
	}
}

static void bq27x10_meter_unrest(struct bq27x10_meter *meter, s64 now,
				 const struct bq27x10_look *look)
{
	const u32 elapsed_ms = look->elapsed_ms;
	const s64 change = meter->volts ? fx_abs(now - meter->load.now) : 0;
	const s64 kept = FX_ONE - fx_settle(elapsed_ms, BQ27X10_UNREST_MS);
	const bool steady = change <= fx_abs(now) / 8 + FX_MILLI(20);
	const bool calm = steady && fx_abs(look->step) < FX_MILLI(50);

	meter->calm_ms = calm ? bq27x10_add_ms(meter->calm_ms, elapsed_ms) : 0;
	meter->swing = fx_mul(meter->swing, FX_ONE - fx_settle(elapsed_ms, BQ27X10_SWING_MS)) +
		       fx_mul(change, fx_div(BQ27X10_LOOK_MS, BQ27X10_SWING_MS));
	meter->unrest = fx_mul(meter->unrest, kept) + (steady ? 0 : change);
	meter->peak = fx_max(fx_mul(meter->peak, kept), fx_abs(now));
}

static void bq27x10_meter_load(struct bq27x10_forecast *fc, const struct bq27x10_regs *regs,
			       s32 ai, struct bq27x10_look *look)
{
	struct bq27x10_meter *const meter = &fc->meter;
	struct bq27x10_load *const load = &meter->load;
	const s64 now = fx_clamp(fx_div(ai, meter->counts), -30 * FX_ONE, 30 * FX_ONE);
	const s64 hours = bq27x10_hours(look->elapsed_ms);
	const s64 grain = fx_div(BQ27X10_MISSED_COUNTS + 1, meter->counts);
	s64 mean = now;

	/* AI is the finer measure, as long as the count bears it out. */
	if (fx_abs(look->charge - fx_mul(now, hours)) > grain && look->elapsed_ms > BQ27X10_LOOK_MS)
		mean = fx_div(look->charge, hours);

	bq27x10_meter_unrest(meter, now, look);
	load->now = now;
	load->celsius = fx_div(regs->val[BQ27X10_TEMP] - BQ27X10_TEMP_OF_C(0), 4);

	/* A load that is met in the middle of a discharge has probably been there for a while. */
	if (!meter->volts && regs->val[BQ27X10_NAC] != regs->val[BQ27X10_LMD])
		load->recent = now;

	look->stress = bq27x10_stress(&fc->model, load);
	bq27x10_load_advance(load, &fc->model, mean, look->stress.drop, look->elapsed_ms);
	look->stress = bq27x10_stress(&fc->model, load);
	look->mean = mean;
}

/*
 * The gauge takes any faint current above 4.11 V for the end of a charge. On a
 * cell that is charged much higher, that may be a pause, or a limit of 80 %.
 */
static bool bq27x10_unfinished(const struct bq27x10_forecast *fc, const struct bq27x10_look *look)
{
	const s64 charger = fc->learned.charge_volts;

	return charger > BQ27X10_HIGH_CHARGER && fc->shown.share < BQ27X10_NEARLY_FULL &&
	       (look->volts < charger - BQ27X10_SHORT_VOLTS ||
		-fc->meter.load.now > bq27x10_last_inflow(fc));
}

/* The gauge misses the end of a charge that stops above TAPER, so look for that too. */
static void bq27x10_meter_charger(struct bq27x10_forecast *fc, const struct bq27x10_regs *regs,
				  struct bq27x10_look *look)
{
	struct bq27x10_meter *const meter = &fc->meter;
	const s64 inflow = -meter->load.now;
	const bool at_top = look->volts > fc->learned.charge_volts - FX_MILLI(40);

	if (inflow <= 0)
		meter->charging_ms = 0;
	else if (meter->ai < 0)
		meter->charging_ms = bq27x10_add_ms(meter->charging_ms, look->elapsed_ms);
	look->charging = meter->charging_ms >= BQ27X10_BRAKING_MS;

	look->unfinished = bq27x10_unfinished(fc, look);
	look->full = bq27x10_flag(regs, BQ27X10_FLAG_IMIN) && regs->val[BQ27X10_RSOC] >= 90 &&
		     !look->unfinished &&
		     (bq27x10_flag(regs, BQ27X10_FLAG_CHGS) || !regs->val[BQ27X10_AI]);
	if (look->full && bq27x10_flag(regs, BQ27X10_FLAG_CHGS) &&
	    regs->val[BQ27X10_VOLT] >= fc->setup.taper_mv)
		look->full_volts = look->volts;
	if (!look->full && inflow <= 0)
		look->full_volts = meter->taper_volts;
	meter->taper_volts = look->charging && !look->full && at_top &&
			     inflow < bq27x10_last_inflow(fc) ? look->volts : 0;
}

struct bq27x10_look bq27x10_meter_read(struct bq27x10_forecast *fc,
				       const struct bq27x10_regs *regs, u32 elapsed_ms)
{
	struct bq27x10_meter *const meter = &fc->meter;
	const s32 ai = regs->val[BQ27X10_AI] * (bq27x10_flag(regs, BQ27X10_FLAG_CHGS) ? -1 : 1);
	struct bq27x10_look look = {
		.volts = fx_div(regs->val[BQ27X10_VOLT], 1000),
		.cutoff = fx_div(fc->setup.cutoff_mv, 1000),
		.elapsed_ms = meter->volts ? elapsed_ms : 0,
		.tripped = bq27x10_flag(regs, BQ27X10_FLAG_EDVF & ~meter->flags),
	};

	look.step = meter->volts ? look.volts - meter->volts : 0;
	bq27x10_meter_count(meter, regs, ai, &look);
	bq27x10_meter_load(fc, regs, ai, &look);
	bq27x10_meter_charger(fc, regs, &look);

	meter->volts = look.volts;
	meter->ai = ai;
	meter->nac = regs->val[BQ27X10_NAC];
	meter->lmd = regs->val[BQ27X10_LMD];
	meter->flags = regs->val[BQ27X10_FLAGS];
	meter->lost = false;

	return look;
}
