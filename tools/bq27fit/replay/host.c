// SPDX-License-Identifier: GPL-2.0-or-later
#include <stdlib.h>

#include "tools/common/message.h"
#include "replay.h"

int host_check_chip(const struct bq27x10_chip *chip)
{
	if (bq27x10_has(chip, BQ27X10_AI))
		return 0;
	msg_error("the %s does not tell its current, so it can have no forecast", chip->name);
	return -1;
}

int host_init(struct host *host, const struct profile *profile)
{
	const struct bq27x10_chip *chip = profile->chip;
	const struct bq27x10_family *family = chip->family;
	const struct bq27x10_setup setup = {
		.chip = chip,
		.sense_uohm = profile->sense_resistor_uohm,
		.design_uah = llround(1000 * profile_design_mah(profile)),
		.taper = bq27x10_field_get(chip, &profile->image, BQ27X10_TAPER) *
			 family->fields[BQ27X10_TAPER].step_nv / family->count_nv,
		.taper_mv = bq27x10_taper_voltage_mv(chip, &profile->image),
		.cutoff_mv = profile_edvf_mv(profile),
	};

	if (host_check_chip(chip))
		return -1;
	*host = (struct host){};
	bq27x10_forecast_init(&host->forecast, &setup, profile->has_model ? &profile->model : NULL);
	return 0;
}

void host_reboot(struct host *host)
{
	bq27x10_forecast_lose_count(&host->forecast);
	host->polled_ms = 0;
	host->due_ms = 0;
}

static struct bq27x10_regs read_regs(const struct bq27x10_chip *chip, const struct sim_gauge *gauge)
{
	struct bq27x10_regs regs = {};

	for (enum bq27x10_value value = 0; value < BQ27X10_NUM_VALUES; value++) {
		u8 address = chip->family->address[value];

		if (address)
			regs.val[value] = bq27x10_value_size(value) == 1 ?
					  sim_gauge_peek(gauge, address) :
					  sim_gauge_word(gauge, address);
	}
	return regs;
}

/* As the driver's status has it. */
static bool is_full(const struct bq27x10_regs *regs)
{
	return bq27x10_flag(regs, BQ27X10_FLAG_IMIN) && regs->val[BQ27X10_RSOC] >= 90 &&
	       (bq27x10_flag(regs, BQ27X10_FLAG_CHGS) || !regs->val[BQ27X10_AI]);
}

static void observe(struct conduct *conduct, const struct bq27x10_result *result, int before,
		    const struct bq27x10_regs *regs)
{
	const int now = result->capacity;
	const bool first = !conduct->polls++;

	conduct->lowest = first ? now : fmin(conduct->lowest, now);
	conduct->overruled += result->overruled;
	conduct->full_below_100 += is_full(regs) && !result->unfinished && now != 100;
	if (first || result->overruled)
		return;
	if (fmax(before, now) > SMOOTH_ABOVE_PERCENT)
		conduct->largest_step = fmax(conduct->largest_step, abs(now - before));
	conduct->rises += now > before &&
			  !bq27x10_flag(regs, BQ27X10_FLAG_CHGS | BQ27X10_FLAG_IMIN);
}

void host_poll(struct host *host, const struct rig *rig, struct conduct *conduct)
{
	struct bq27x10_forecast *forecast = &host->forecast;
	const struct bq27x10_regs regs = read_regs(forecast->setup.chip, &rig->gauge);
	const int before = forecast->result.capacity;

	bq27x10_forecast_update(forecast, &regs, rig->now.time_ms - host->polled_ms);
	observe(conduct, &forecast->result, before, &regs);
	host->polled_ms = rig->now.time_ms;
	host->due_ms = host->polled_ms + forecast->result.pace_ms;
}

double host_percent(const struct host *host)
{
	const struct bq27x10_result *result = &host->forecast.result;

	return result->charge_full_uah ?
	       100.0 * result->charge_now_uah / result->charge_full_uah : 0;
}
