/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A supply as its consumers see it: one uevent at a time, or over a while. */
#ifndef SELFTESTS_CONSUMER_H
#define SELFTESTS_CONSUMER_H

#include "sim.h"

/* A number whose line the uevent lacks */
#define MISSING		INT64_MIN

struct reading {
	int64_t present;
	int64_t capacity;
	int64_t voltage_uv;
	int64_t temp_dc;
	int64_t current_ua;
	int64_t charge_now_uah;
	int64_t charge_full_uah;
	int64_t counter_uah;
	int64_t design_uah;
	int64_t cycles;
	char status[16];
	char level[16];
	char health[24];
};

struct reading reading_parse(const char *uevent);
/* From the uevent file. Fails the test if there is none. */
struct reading reading_take(struct sim *sim);
/* From the supply's next event. */
bool reading_next(int events, struct sim *sim, struct reading *reading, int timeout_ms);
bool reading_equal(const struct reading *a, const struct reading *b);
void reading_print(const struct reading *reading);

/* What is wrong with it, for any working battery; or NULL. */
const char *reading_impossible(const struct reading *reading);
/* Whether upower, Android or systemd would take it for an empty battery. */
bool reading_empty(const struct reading *reading);

/* How many readings there were, and how many of each kind. */
struct tally {
	unsigned int readings;
	unsigned int absent;
	unsigned int impossible;
	unsigned int empty;
};

void tally_add(struct tally *tally, const struct reading *reading);
/* Reads now, and then every @step_ms for @ms. */
void tally_reads(struct tally *tally, struct sim *sim, int ms, int step_ms);
/* Takes the supply's events, until there has been none for @quiet_ms. */
void tally_events(struct tally *tally, int events, struct sim *sim, int quiet_ms);

#endif
