// SPDX-License-Identifier: GPL-2.0-or-later
#include <errno.h>
#include <glob.h>
#include <linux/netlink.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "crowd.h"

#define COUNT(array)	(sizeof(array) / sizeof(*(array)))
#define LISTEN_MS	500

static pthread_mutex_t tally_lock = PTHREAD_MUTEX_INITIALIZER;

static void *run_errands(void *data)
{
	struct crowd_member *member = data;

	while (!member->crowd->stopping) {
		member->errand(member->crowd, &member->seed);
		usleep(1 + rand_r(&member->seed) % (1000 * member->pause_ms + 1));
	}
	return NULL;
}

void crowd_add(struct crowd *crowd, crowd_errand *errand, int pause_ms)
{
	struct crowd_member *member = &crowd->members[crowd->size];

	if (crowd->size++ == CROWD_SIZE)
		abort();

	*member = (struct crowd_member) {
		.crowd = crowd,
		.errand = errand,
		.pause_ms = pause_ms,
		.seed = crowd->size,
	};
	if (pthread_create(&member->thread, NULL, run_errands, member))
		abort();
}

void crowd_stop(struct crowd *crowd)
{
	crowd->stopping = true;
	while (crowd->size)
		pthread_join(crowd->members[--crowd->size].thread, NULL);
	crowd->stopping = false;
}

void crowd_note_result(struct crowd *crowd, const char *file, int ret)
{
	if (!ret || ret == -ENOENT || ret == -ENODEV || ret == -EAGAIN || ret == -EIO ||
	    ret == -ETIMEDOUT)
		return;

	if (!crowd->surprises++)
		fprintf(stderr, "# %s: %s\n", file, strerror(-ret));
}

static void note_uevent(struct crowd *crowd, const char *text)
{
	struct reading reading;

	/* The class cuts it short while the supply comes or goes. */
	if (!strstr(text, "POWER_SUPPLY_STATUS=") || !strstr(text, "POWER_SUPPLY_MANUFACTURER="))
		return;

	reading = reading_parse(text);
	pthread_mutex_lock(&tally_lock);
	tally_add(&crowd->seen, &reading);
	pthread_mutex_unlock(&tally_lock);
}

void crowd_read_uevent(struct crowd *crowd, unsigned int *seed __attribute__((unused)))
{
	struct uevent file;

	crowd_note_result(crowd, "uevent",
			  psy_read(crowd->sim, "uevent", file.text, sizeof(file.text)));
	note_uevent(crowd, file.text);
}

void crowd_read_file(struct crowd *crowd, unsigned int *seed)
{
	static const char *const files[] = {
		"capacity", "present", "temp", "charge_now", "gauge/nac_uah", "gauge/at_rate_tte_s",
		"coefficients/image", "coefficients/eeprom", "fields/dcgn", "model/cac_uah",
		"model/verdict", "forecast/learned",
		"/sys/class/power_supply/bq2*/hwmon*/in0_input",
		"/sys/class/thermal/thermal_zone*/temp",
		"/sys/kernel/debug/bq27x10/*/counters",
		"/sys/kernel/debug/bq27x10/*/registers",
	};
	const char *file = files[rand_r(seed) % COUNT(files)];
	char text[1024];
	glob_t found;

	if (*file != '/') {
		crowd_note_result(crowd, file, psy_read(crowd->sim, file, text, sizeof(text)));
	} else if (!glob(file, 0, NULL, &found)) {
		file_read(found.gl_pathv[0], text, sizeof(text));
		globfree(&found);
	}
}

void crowd_listen(struct crowd *crowd, unsigned int *seed __attribute__((unused)))
{
	const int events = uevent_open();
	const int on = 1;
	struct uevent event;

	/* It only samples, so an event that a failed allocation drops is no loss. */
	if (setsockopt(events, SOL_NETLINK, NETLINK_NO_ENOBUFS, &on, sizeof(on)))
		abort();

	while (!crowd->stopping)
		if (uevent_next(events, NULL, &event, LISTEN_MS))
			note_uevent(crowd, event.text);
	close(events);
}

void crowd_write(struct crowd *crowd, unsigned int *seed)
{
	const bool command = rand_r(seed) % 2;
	const char *file = command ? "gauge/command" : "gauge/at_rate_ua";
	const int ret = command ? psy_write(crowd->sim, file, "partial-reset") :
			psy_write(crowd->sim, file, "%d", 100000 + rand_r(seed) % 900000);

	crowd->writes += !ret;
	crowd_note_result(crowd, file, ret);
}

void crowd_toggle_charger(struct crowd *crowd, unsigned int *seed __attribute__((unused)))
{
	sim_set(crowd->sim, "charger_online", "%d", !sim_get(crowd->sim, "charger_online"));
}

void crowd_set_poll_interval(struct crowd *crowd, unsigned int *seed)
{
	crowd_note_result(crowd, "poll_interval",
			  file_write("/sys/module/bq27x10/parameters/poll_interval", "%d",
				     rand_r(seed) % 3));
}
