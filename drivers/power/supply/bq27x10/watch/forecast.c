// SPDX-License-Identifier: GPL-2.0-or-later
/* Feeding the forecast with snapshots, and telling it of what they do not show. */

#include <linux/limits.h>
#include <linux/minmax.h>
#include <linux/moduleparam.h>
#include <linux/power_supply.h>
#include <linux/string.h>

#include "watch.h"

static bool forecast;
module_param(forecast, bool, 0644);
MODULE_PARM_DESC(forecast, "Forecast the charge that is left, in place of the gauge's own figures (default 0); read at probe");

/* Leaves @bq->outlook NULL for a gauge that can have no forecast. */
int bq27x10_add_forecast(struct bq27x10 *bq, struct device *owner)
{
	if (!bq27x10_has(bq->chip, BQ27X10_AI) || bq->board.primary)
		return 0;

	bq->outlook = devm_kzalloc(owner, sizeof(*bq->outlook), GFP_KERNEL);
	if (!bq->outlook)
		return -ENOMEM;

	bq->outlook->enabled = READ_ONCE(forecast);

	return 0;
}

/* It is saved with what was learned, so it must be the same on every kernel. */
static u32 bq27x10_pack_id(const struct bq27x10_image *eeprom)
{
	unsigned int i;
	u32 id = 0;

	for (i = 0; i < BQ27X10_NUM_BYTES; i++)
		id = id * 263 + eeprom->byte[i];

	return id;
}

static u16 bq27x10_pin_mv(const struct bq27x10 *bq, u32 battery_uv)
{
	return bq27x10_at_most(bq27x10_div_round((u64)battery_uv * bq->board.divider_pin,
						 1000ULL * bq->board.divider_battery), U16_MAX);
}

static u16 bq27x10_charge_mv(const struct bq27x10 *bq)
{
	const u16 mv = bq27x10_pin_mv(bq, bq->board.voltage_max_uv ?: bq->board.charge_uv);

	if (!mv && bq->board.technology == POWER_SUPPLY_TECHNOLOGY_LiFe)
		return BQ27X10_PHOSPHATE_MV;

	return mv;
}

static struct bq27x10_setup bq27x10_make_setup(const struct bq27x10 *bq)
{
	const struct bq27x10_family *family = bq->chip->family;
	const struct bq27x10_coeffs coeffs = bq27x10_coeffs(bq);

	return (struct bq27x10_setup) {
		.chip = bq->chip,
		.cell = &bq->board.cell,
		.sense_uohm = bq->board.sense_uohm,
		.pack_id = bq27x10_pack_id(&bq->pack.eeprom),
		.design_uah = bq->board.design_uah ?: bq27x10_to_micro(bq, coeffs.design),
		.charge_mv = bq27x10_charge_mv(bq),
		.taper = bq27x10_field_get(bq->chip, &bq->pack.image, BQ27X10_TAPER) *
			 family->fields[BQ27X10_TAPER].step_nv / family->count_nv,
		.taper_mv = bq27x10_taper_voltage_mv(bq->chip, &bq->pack.image),
		.cutoff_mv = max(coeffs.edvf_mv, bq27x10_pin_mv(bq, bq->outlook->cutoff_uv)),
	};
}

/* Another pack starts afresh. So does a model that was scaled by a design capacity now gone. */
static void bq27x10_prepare(struct bq27x10 *bq)
{
	const struct bq27x10_setup setup = bq27x10_make_setup(bq);
	struct bq27x10_outlook *outlook = bq->outlook;
	struct bq27x10_forecast *fc = &outlook->forecast;

	if (outlook->started && setup.pack_id == fc->setup.pack_id &&
	    (outlook->has_fitted || setup.design_uah == fc->setup.design_uah)) {
		fc->setup.taper = setup.taper;
		fc->setup.taper_mv = setup.taper_mv;
		fc->setup.cutoff_mv = setup.cutoff_mv;
		return;
	}

	bq27x10_forecast_init(fc, &setup, outlook->has_fitted ? &outlook->fitted : NULL);
	outlook->started = true;
	outlook->fed_at = 0;
}

/* @regs are the gauge's own: the estimate that stands in for a lost count is no measurement. */
void bq27x10_feed_forecast(struct bq27x10 *bq, const struct bq27x10_regs *regs)
{
	const unsigned long upsets = bq->stats.resets + bq->stats.commands;
	struct bq27x10_outlook *outlook = bq->outlook;
	s64 elapsed_ms;

	lockdep_assert_held(&bq->lock);

	bq27x10_prepare(bq);

	/* A reset or a command of ours may have moved NAC since the last look. */
	if (upsets != outlook->upsets || ktime_before(ktime_get_boottime(), bq->settles_at))
		bq27x10_forecast_lose_count(&outlook->forecast);
	outlook->upsets = upsets;

	if (!outlook->fed_at)
		outlook->fed_at = ktime_get_boottime();

	elapsed_ms = bq27x10_ms_since(outlook->fed_at);
	outlook->fed_at = ktime_add_ms(outlook->fed_at, elapsed_ms);
	bq27x10_forecast_update(&outlook->forecast, regs, bq27x10_at_most(elapsed_ms, U32_MAX));
}

/* A change shows at once, with no need for the bus to work. */
static void bq27x10_show_change(struct bq27x10 *bq)
{
	if (bq->outlook->enabled && bq->view.present && bq->raw_have)
		bq27x10_feed_forecast(bq, &bq->raw);

	bq27x10_republish(bq);
}

/* Makes @bq->outlook->forecast that of the pack which is fitted, or returns -ENODEV. */
int bq27x10_open_forecast(struct bq27x10 *bq)
{
	bq27x10_refresh_if_old(bq);
	if (!bq->view.present)
		return -ENODEV;

	bq27x10_prepare(bq);

	return 0;
}

/* Turning it off keeps the model and what was learned. */
void bq27x10_enable_forecast(struct bq27x10 *bq, bool enable)
{
	bq27x10_refresh_if_old(bq);
	WRITE_ONCE(bq->outlook->enabled, enable);
	bq27x10_show_change(bq);
}

/* NULL takes the fitted model away. The model that is in use already loses nothing. */
void bq27x10_set_model(struct bq27x10 *bq, const struct bq27x10_model *fitted)
{
	struct bq27x10_outlook *outlook = bq->outlook;

	if (outlook->has_fitted ? fitted && !memcmp(fitted, &outlook->fitted, sizeof(*fitted)) :
				  !fitted)
		return;

	bq27x10_refresh_if_old(bq);
	outlook->has_fitted = fitted;
	if (fitted)
		outlook->fitted = *fitted;
	outlook->started = false;
	bq27x10_show_change(bq);
}

/* NULL forgets. */
int bq27x10_set_learned(struct bq27x10 *bq, const char *line)
{
	const int ret = bq27x10_open_forecast(bq);
	const char *fault = NULL;

	if (ret)
		return ret;

	if (line)
		fault = bq27x10_learned_parse(&bq->outlook->forecast, line, strlen(line));
	else
		bq->outlook->started = false;
	if (fault) {
		dev_info_ratelimited(bq->dev, "learned state refused: %s\n", fault);
		return -EINVAL;
	}

	bq27x10_show_change(bq);

	return 0;
}

int bq27x10_set_cutoff(struct bq27x10 *bq, u32 cutoff_uv)
{
	const int ret = bq27x10_open_forecast(bq);
	u32 edvf_uv;

	if (ret)
		return ret;

	/* From the taper's voltage up, a full cell would be empty. */
	edvf_uv = bq27x10_to_microvolts(bq, bq27x10_coeffs(bq).edvf_mv);
	if (cutoff_uv < edvf_uv ||
	    bq27x10_pin_mv(bq, cutoff_uv) >= bq27x10_taper_voltage_mv(bq->chip, &bq->pack.image))
		return -ERANGE;

	/* EDVF itself brings back the default, which follows EDVF. */
	bq->outlook->cutoff_uv = cutoff_uv > edvf_uv ? cutoff_uv : 0;
	bq27x10_show_change(bq);

	return 0;
}
