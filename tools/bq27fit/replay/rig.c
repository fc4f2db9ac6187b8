// SPDX-License-Identifier: GPL-2.0-or-later
#include "drivers/power/supply/bq27x10/pure/equations.h"
#include "tools/bq27fit/base/arithmetic.h"
#include "rig.h"

static struct sim_input input_of(const struct sample *sample)
{
	return (struct sim_input){
		.voltage_mv = nearest(sample->mv),
		.current_ua = nearest(fmax(-1e6, fmin(sample->ma, 1e6)) * 1000),
		.temperature_mc = nearest(sample->celsius * 1000),
	};
}

void rig_start(struct rig *rig, const struct profile *profile, const struct sample *first,
	       double percent, double cycles)
{
	const struct sim_assignment age = { SIM_CYCT, 2, cycles };
	const struct sim_input input = input_of(first);
	struct sim_gauge *gauge = &rig->gauge;

	sim_gauge_init(gauge, sim_chip_find(profile->chip->name), profile->image.byte,
		       profile->sense_resistor_uohm);
	sim_gauge_sample(gauge, &input, 0);
	sim_gauge_settle(gauge);
	if (profile->full_capacity_uah)
		sim_gauge_set_lmd(gauge, sim_gauge_to_counts(gauge, profile->full_capacity_uah));
	if (bq27x10_has(profile->chip, BQ27X10_CYCT))
		sim_gauge_set(gauge, &age, 1);
	sim_gauge_set_soc(gauge, lround(percent));
	rig->now = *first;
	rig->level_mah = 0;
}

void rig_step(struct rig *rig, const struct sample *to, int64_t time_ms)
{
	struct sample *now = &rig->now;
	const uint32_t ms = time_ms - now->time_ms;
	const double share = (double)ms / (to->time_ms - now->time_ms);
	struct sim_input input;

	now->mv = between(now->mv, to->mv, share);
	now->celsius = between(now->celsius, to->celsius, share);
	now->ma = to->ma;
	now->time_ms = time_ms;
	now->interval_s = ms / 1000.0;
	rig->level_mah += sample_mah(now);

	/* A sample's current is the mean over its interval, not a point on a ramp. */
	input = input_of(now);
	rig->gauge.in.current_ua = input.current_ua;
	sim_gauge_sample(&rig->gauge, &input, ms);
}

double rig_mah(const struct rig *rig, uint8_t address)
{
	return sim_gauge_to_micro(&rig->gauge, sim_gauge_word(&rig->gauge, address)) / 1000.0;
}

unsigned int rig_percent(const struct rig *rig)
{
	const struct sim_gauge *gauge = &rig->gauge;

	return bq27x10_percent(sim_gauge_word(gauge, SIM_CAC),
			       sim_gauge_word(gauge, gauge->chip->lmd));
}
