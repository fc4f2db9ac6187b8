/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Threads that use a supply while the test does things to it, and go on while it is gone. */
#ifndef SELFTESTS_CROWD_H
#define SELFTESTS_CROWD_H

#include <pthread.h>
#include <stdatomic.h>

#include "consumer.h"

#define CROWD_SIZE	10

struct crowd;

typedef void crowd_errand(struct crowd *crowd, unsigned int *seed);

struct crowd_member {
	struct crowd *crowd;
	crowd_errand *errand;
	int pause_ms;
	unsigned int seed;
	pthread_t thread;
};

/* Start it as { .sim = sim }. Its findings can be read after crowd_stop(). */
struct crowd {
	struct sim *sim;
	struct tally seen;
	atomic_uint writes;	/* that succeeded */
	atomic_uint surprises;	/* errors that no consumer should get */

	atomic_bool stopping;
	unsigned int size;
	struct crowd_member members[CROWD_SIZE];
};

/* Adds a thread that runs @errand again and again, with pauses of up to @pause_ms. */
void crowd_add(struct crowd *crowd, crowd_errand *errand, int pause_ms);
void crowd_stop(struct crowd *crowd);
/* Counts it as a surprise, unless a sick or vanishing gauge may give it. */
void crowd_note_result(struct crowd *crowd, const char *file, int ret);

crowd_errand crowd_read_uevent;
/* Any one file: a property, a private attribute, hwmon's or debugfs's. */
crowd_errand crowd_read_file;
/* Takes in the events until the crowd stops. */
crowd_errand crowd_listen;
/* Something that every chip can do, and that leaves the charge alone. */
crowd_errand crowd_write;
/* The simulator's "charger" must be set. */
crowd_errand crowd_toggle_charger;
/* Call param_set() on it first, to have it put back. */
crowd_errand crowd_set_poll_interval;

#endif
