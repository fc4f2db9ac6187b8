/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The file of "bq27ctl save". Every later release must read every format that
 * was ever written. Functions return 0, or -1 after a message.
 */
#ifndef BQ27CTL_STATE_FILE_H
#define BQ27CTL_STATE_FILE_H

#include "forecast.h"

struct saved_state {
	/* The chip and resistor, the image in use, and LMD as the full capacity. */
	struct profile in_use;
	/* All that tells one pack from another. */
	struct bq27x10_image eeprom;
	u32 cycles;
	/* A file has it only if it is on. */
	struct forecast forecast;
};

int state_load(struct saved_state *state, const char *path);
int state_save(const struct saved_state *state, const char *path);

#endif
