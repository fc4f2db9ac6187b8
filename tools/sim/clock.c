// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Virtual time. There is no timer: nobody can see the pack without taking its
 * lock, so it catches up with the guest's clock then.
 */
#include <linux/sched/signal.h>
#include <linux/string.h>

#include "device.h"

#define SLICE_MS	(10 * 60 * MSEC_PER_SEC)
#define MAX_GAP_MS	(30LL * 24 * 3600 * MSEC_PER_SEC)

int sim_advance(struct sim_device *sim, s64 ms)
{
	for (; ms > SLICE_MS; ms -= SLICE_MS) {
		sim_pack_run(&sim->pack, SLICE_MS);
		if (fatal_signal_pending(current))
			return -EINTR;
		cond_resched();
	}
	sim_pack_run(&sim->pack, ms);
	return 0;
}

void sim_lock(struct sim_device *sim)
{
	s64 ms;

	mutex_lock(&sim->lock);
	ms = ktime_ms_delta(ktime_get_boottime(), sim->synced);
	sim->synced = ktime_add_ms(sim->synced, ms);
	if (sim->speed)
		sim_advance(sim, ms * sim->speed);
	else
		sim_gauge_wait(&sim->pack.gauge, min_t(s64, ms, S32_MAX));
}

void sim_unlock(struct sim_device *sim)
{
	mutex_unlock(&sim->lock);
}

static int feed_line(struct sim_device *sim, char *line)
{
	static const s64 limits[] = { S64_MAX / 2, 1000000, 1000000000, 1000000 };
	struct sim_gauge *gauge = &sim->pack.gauge;
	struct sim_feed *feed = &sim->feed;
	s64 field[ARRAY_SIZE(limits)], gap;
	struct sim_input input;
	unsigned int i;
	int ret;

	if (!*line || *line == '#' || str_has_prefix(line, "time_ms"))
		return 0;
	for (i = 0; i < ARRAY_SIZE(limits); i++) {
		if (!line)
			return -EINVAL;
		ret = sim_parse_number(strim(strsep(&line, ",")), -limits[i], limits[i], &field[i]);
		if (ret)
			return ret;
	}
	gap = feed->started ? field[0] - feed->last_ms : 0;
	if (line || gap < 0 || gap > MAX_GAP_MS)
		return -EINVAL;

	input.voltage_mv = field[1];
	input.current_ua = field[2];
	input.temperature_mc = field[3];
	sim->pack.sampled = true;
	sim_gauge_sample(gauge, &input, gap);
	if (!feed->started && !sim->live)
		sim_gauge_settle(gauge);
	feed->started = true;
	feed->last_ms = field[0];
	return 0;
}

/* The lines before a bad one have taken effect. */
int sim_feed(struct sim_device *sim, const char *text)
{
	struct sim_feed *feed = &sim->feed;
	int ret = 0;

	for (; *text && !ret; text++) {
		if (*text == '\n') {
			feed->line[feed->length] = '\0';
			feed->length = 0;
			ret = feed_line(sim, strim(feed->line));
			cond_resched();
		} else if (feed->length < sizeof(feed->line) - 1) {
			feed->line[feed->length++] = *text;
		} else {
			feed->length = 0;
			ret = -EINVAL;
		}
	}
	return ret;
}
