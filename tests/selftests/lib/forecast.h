/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the tests of the forecast share. */
#ifndef SELFTESTS_FORECAST_H
#define SELFTESTS_FORECAST_H

#include "field.h"

#define HOUR_MS		(60 * MINUTE_MS)
#define LINE_SIZE	1024
#define FOREIGN_EEPROM	"24 74 a8 46 3a 0b 60 12 42 3c"

/* Each family that the forecast serves, and each bus */
PACK_GROUP(served)
PACK_MEMBER(served, bq27210);
PACK_MEMBER(served, bq27000);

/* For what takes hours, or is the same on every chip */
PACK_GROUP(one)
PACK_MEMBER(one, bq27210);

/* The gauge keeps the guest's time, and the forecast is on from probe. */
static inline void forecast_start(struct sim *sim)
{
	param_set("bq27x10", "forecast", "1");
	sim_set(sim, "speed", "1");
	sim_start(sim);
}

static inline void copy_line(char line[LINE_SIZE], struct sim *sim, const char *file)
{
	snprintf(line, LINE_SIZE, "%s", psy_get_str(sim, file));
}

/* A model that no driver would make up: the present one with another capacity, its first term. */
static inline void other_model(char line[LINE_SIZE], struct sim *sim)
{
	char *rest;
	const long format = strtol(psy_get_str(sim, "forecast/cell"), &rest, 10);
	const long capacity = strtol(rest, &rest, 10);

	snprintf(line, LINE_SIZE, "%ld %ld%s", format, capacity + capacity / 16, rest);
}

/* Leaves the gauge to the driver's own polls until a flag is set. Returns whether it was. */
static inline bool await_flag(struct sim *sim, uint8_t flag, int limit_ms)
{
	const int64_t end_ms = now_ms() + limit_ms;

	while (!(sim_reg(sim, "flags") & flag) && now_ms() < end_ms)
		sleep_ms(2 * UPDATE_MS);
	return sim_reg(sim, "flags") & flag;
}

/* One discharge from full to empty at 1C, and half a charge. */
static inline bool use_for_a_cycle(struct sim *sim)
{
	sim_set(sim, "load_ua", "1850000");
	if (!await_flag(sim, FLAG_EDVF, 2 * HOUR_MS))
		return false;

	sim_set(sim, "load_ua", "0");
	sim_set(sim, "charger_online", "1");
	sleep_ms(HOUR_MS);
	sim_set(sim, "charger_online", "0");
	sleep_ms(2 * MINUTE_MS);
	return true;
}

/**
 * struct course - a discharge, as its uevents told it
 * @events: how many there were
 * @rises: how many had a higher capacity than the one before
 * @worst_step: the largest fall from one to the next, from above 15 %
 * @last: the last of them
 * @low_percent: the capacity at the first that was not Normal
 * @low_ms: when that came
 * @critical_ms: when the first that was Critical came
 * @empty_ms: when the gauge set EDVF
 * @at_empty: the last capacity before that
 */
struct course {
	unsigned int events;
	unsigned int rises;
	int64_t worst_step;
	struct reading last;
	int64_t low_percent;
	int64_t low_ms;
	int64_t critical_ms;
	int64_t empty_ms;
	int64_t at_empty;
};

static inline void course_add(struct course *course, const struct reading *now)
{
	const int64_t step = course->last.capacity - now->capacity;

	course->events++;
	if (step < 0)
		fprintf(stderr, "# it rises from %lld to %lld %%\n",
			(long long)course->last.capacity, (long long)now->capacity);
	course->rises += step < 0;
	if (course->last.capacity > 15 && step > course->worst_step)
		course->worst_step = step;
	if (!course->low_ms && strcmp(now->level, "Normal")) {
		course->low_ms = now_ms();
		course->low_percent = now->capacity;
	}
	if (!course->critical_ms && !strcmp(now->level, "Critical"))
		course->critical_ms = now_ms();
	course->last = *now;
}

/* Listens, and reads nothing more, until 15 s after EDVF. @load, if any, sets each next load. */
static inline struct course follow_discharge(struct sim *sim, void (*load)(struct sim *sim))
{
	const int64_t limit_ms = now_ms() + 10 * HOUR_MS;
	const int events = events_after_probe();
	struct course course = { .last = reading_take(sim) };
	struct reading reading;

	while (now_ms() < (course.empty_ms ? course.empty_ms + 15000 : limit_ms)) {
		if (!course.empty_ms && sim_reg(sim, "flags") & FLAG_EDVF) {
			course.empty_ms = now_ms();
			course.at_empty = course.last.capacity;
		}
		if (load && !course.empty_ms)
			load(sim);
		if (reading_next(events, sim, &reading, 2 * UPDATE_MS))
			course_add(&course, &reading);
	}
	close(events);
	return course;
}

#endif
