/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The commands of bq27ctl. Each returns the program's exit status. */
#ifndef BQ27CTL_COMMANDS_H
#define BQ27CTL_COMMANDS_H

#include <stdlib.h>

#include "tools/common/profile.h"

/* The command line. main() has checked the number of arguments. */
struct call {
	char *const *arguments;
	int argument_count;

	const char *supply;
	const char *chip;
	const char *sense_resistor;
	s64 interval_us;
	u32 count;		/* 0: no limit */
	u32 repeat;
	bool json;
	bool dry_run;
	bool force;
	bool if_reset;
	bool set;
	bool until_empty;
	bool yes;
};

int cmd_show(const struct call *call);
int cmd_log(const struct call *call);
int cmd_set(const struct call *call);
int cmd_apply(const struct call *call);
int cmd_save(const struct call *call);
int cmd_restore(const struct call *call);
int cmd_command(const struct call *call);
int cmd_calibrate(const struct call *call);
int cmd_eeprom(const struct call *call);
int cmd_encode(const struct call *call);
int cmd_decode(const struct call *call);

/* The help of @command; if there is no such command, the list of them. */
void print_help(const char *command);

#endif
