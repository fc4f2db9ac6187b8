/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The driver's part in a replay: it polls the emulated gauge, and runs the forecast on that. */
#ifndef BQ27FIT_HOST_H
#define BQ27FIT_HOST_H

#include "drivers/power/supply/bq27x10/pure/forecast/forecast.h"
#include "rig.h"

/* Below this a percentage must be free to fall fast. */
#define SMOOTH_ABOVE_PERCENT 15

/* How "capacity" moved from poll to poll. An overruled count is neither a step nor a rise. */
struct conduct {
	size_t polls;
	size_t rises;		/* while the gauge saw no charge */
	size_t overruled;
	size_t full_below_100;
	unsigned int lowest;
	unsigned int largest_step;
};

struct host {
	struct bq27x10_forecast forecast;
	int64_t polled_ms, due_ms;
};

/* Both return 0, or -1 after a message. The model is the profile's, or the generic one. */
int host_check_chip(const struct bq27x10_chip *chip);
int host_init(struct host *host, const struct profile *profile);

/* Makes ready for the next log of the same cell, as after a restart with a saved state. */
void host_reboot(struct host *host);

void host_poll(struct host *host, const struct rig *rig, struct conduct *conduct);

/* What "capacity" is rounded from: charge_now over charge_full. */
double host_percent(const struct host *host);

#endif
