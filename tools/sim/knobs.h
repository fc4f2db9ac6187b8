/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The files of a device's directory. */
#ifndef SIM_KNOBS_H
#define SIM_KNOBS_H

#include "device.h"

#define SIM_MAX_KNOBS		100

/* Refused while the device is live. */
#define SIM_KNOB_BOARD		BIT(0)
/* A write builds the pack afresh. */
#define SIM_KNOB_RENEWS		BIT(1)
/* It changes what the gauge measures, or how it computes. */
#define SIM_KNOB_MEASURED	BIT(2)
#define SIM_KNOB_COMPUTED	BIT(3)
/* Its store takes the device's lock itself. */
#define SIM_KNOB_UNLOCKED	BIT(4)

struct sim_knob;

/* Both run under the device's lock. @text comes trimmed, unless the knob is UNLOCKED. */
typedef int sim_show_fn(struct sim_device *sim, const struct sim_knob *knob, char *page);
typedef int sim_store_fn(struct sim_device *sim, const struct sim_knob *knob, char *text);

struct sim_knob {
	const char *name;
	sim_show_fn *show;
	sim_store_fn *store;
	unsigned int flags;
	/* The member of struct sim_device that it stands for, if any */
	size_t offset;
	size_t size;
	/* The range of a number, or the names of its values, from 0 up to a NULL */
	s64 min;
	s64 max;
	const char *const *names;
};

static inline void *sim_knob_member(struct sim_device *sim, const struct sim_knob *knob)
{
	return (char *)sim + knob->offset;
}

/* knobs.c */
extern const struct sim_knob sim_knobs[];
extern const unsigned int sim_num_knobs;
int sim_knob_show(struct sim_device *sim, const struct sim_knob *knob, char *page);
int sim_knob_store(struct sim_device *sim, const struct sim_knob *knob, char *text);

/* knob-text.c: the files that hold more than a number */
sim_show_fn sim_show_bytes, sim_show_commands, sim_show_dump, sim_show_hidden, sim_show_property,
	sim_show_registers, sim_show_string, sim_show_words;
sim_store_fn sim_store_eeprom, sim_store_event, sim_store_freeze, sim_store_hidden,
	sim_store_property, sim_store_registers, sim_store_string;

#endif
