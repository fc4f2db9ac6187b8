// SPDX-License-Identifier: GPL-2.0-or-later
/* The texts of --help. help2man makes the man page from them. */
#include <string.h>

#include "commands.h"

#define SUPPLY_OPTION \
"  -s, --supply=NAME  the gauge, if there are several: a name under\n" \
"                     /sys/class/power_supply, or the path of its directory\n"
#define DRY_RUN_OPTION \
"  -n, --dry-run      only show what would change\n"
#define LAST_OPTIONS \
"  -j, --json         print the result as JSON\n" \
"  -h, --help         print this help and exit\n"

static const char overview[] =
"Usage: bq27ctl [OPTION]... COMMAND [ARGUMENT]...\n"
"See, tune, calibrate and keep a TI bq27x10, bq27x00 or bq2650x battery gauge.\n"
"\n"
"Commands:\n"
"  show               print the battery's state and the gauge's coefficients\n"
"  log                print readings as CSV, for bq27fit\n"
"  set KEY=VALUE...   change coefficients in the gauge's RAM\n"
"  apply PROFILE      load a whole profile\n"
"  save FILE          store the tuning and what was learned\n"
"  restore FILE       give them back to the same pack\n"
"  calibrate          measure the board's offset\n"
"  eeprom PROFILE     program and verify the EEPROM, on a 21 V fixture\n"
"  command NAME       send one of the gauge's own commands\n"
"  encode PROFILE     print the ten EEPROM bytes of a profile\n"
"  decode BYTES...    print the profile that gives ten bytes\n"
"\n"
"Options:\n"
SUPPLY_OPTION
"  -j, --json         print the result as JSON\n"
"  -h, --help         print this help, or with a COMMAND its own, and exit\n"
"  -V, --version      print the version and exit\n"
"\n"
"A PROFILE is an INI file in engineering units; decode prints a commented one to\n"
"start from. A PROFILE or FILE of - is standard input or output. Only the bq27210\n"
"and bq27010 can be tuned in RAM, and changing any gauge takes root.\n"
"\n"
"The exit status is 0 for success, 1 if the job failed, and 2 for a wrong call.\n"
"\n"
"Examples:\n"
"  $ bq27ctl set edvf_mv=3100 rate_gain_percent=5\n"
"  $ bq27ctl apply /etc/bq27x10/profile.ini\n"
"  $ bq27ctl log --until-empty > discharge.csv\n"
"  $ bq27ctl decode --chip bq27210 --sense-resistor 20 1577a978380958578246\n";

static const struct {
	const char *command;
	const char *arguments;
	const char *description;
	const char *options;
} helps[] = {
	{ "show", "",
	  "Print the battery's state, the gauge's figures beside the driver's model of\n"
	  "them, and the coefficients. Those that differ from the EEPROM's are marked.\n"
	  "With the forecast on, also print both percentages and the cell's health.\n",
	  SUPPLY_OPTION },
	{ "log", "",
	  "Print the readings as CSV, for bq27fit, until interrupted. Each line is of one\n"
	  "moment, and is synced to the disk. With --json, each line is one object.\n"
	  "With the forecast on, the last columns hold both percentages.\n",
	  "  -i, --interval=SECONDS  the time between lines (default 5.12)\n"
	  "  -c, --count=N      stop after N lines\n"
	  "      --until-empty  stop when the gauge reaches EDVF, its empty voltage\n"
	  SUPPLY_OPTION },
	{ "set", " KEY=VALUE...",
	  "Change coefficients in the RAM of a bq27210 or bq27010, all or none. The keys\n"
	  "are a profile's, as show lists them: for example, edvf_mv=3100.\n",
	  DRY_RUN_OPTION SUPPLY_OPTION },
	{ "apply", " PROFILE",
	  "Load a profile into the RAM of a bq27210 or bq27010. If it has a [forecast]\n"
	  "section, load that model and turn the forecast on; this much works on a bq27200\n"
	  "or bq27000 too.\n",
	  "  -n, --dry-run      only show what would change; where there is no gauge,\n"
	  "                     check the profile alone\n"
	  SUPPLY_OPTION },
	{ "save", " FILE",
	  "Store the coefficients, the full capacity and the cycle count, for restore.\n"
	  "With the forecast on, also store its model and what it has learned. FILE is\n"
	  "replaced whole or not at all.\n",
	  SUPPLY_OPTION },
	{ "restore", " FILE",
	  "Give what save has stored back to the same pack. If the forecast was on, turn it\n"
	  "on again.\n",
	  "  -f, --force        restore even onto another pack\n"
	  "      --if-reset     keep any learning that has not been lost\n"
	  DRY_RUN_OPTION SUPPLY_OPTION },
	{ "calibrate", "",
	  "Measure the board's offset, and print it as a profile's board_offset_uv. No\n"
	  "current may flow in the sense resistor meanwhile.\n",
	  "  -r, --repeat=N     average N rounds of 11 seconds (default 4)\n"
	  "      --set          put the result in the gauge's RAM\n"
	  SUPPLY_OPTION },
	{ "eeprom", " PROFILE",
	  "Program and verify the EEPROM, on a fixture that can switch 21 V. The gauge\n"
	  "then forgets its tuning and all that it has learned.\n",
	  "  -y, --yes          do not ask\n"
	  DRY_RUN_OPTION SUPPLY_OPTION },
	{ "command", " NAME",
	  "Send the gauge a command, and wait until it has finished. NAME is done,\n"
	  "partial-reset, full-reset, fresh-battery, ship, measure-total-offset or\n"
	  "measure-chip-offset.\n",
	  SUPPLY_OPTION },
	{ "encode", " PROFILE",
	  "Check a profile, and print its ten EEPROM bytes. This needs no gauge.\n",
	  "" },
	{ "decode", " BYTES...",
	  "Print the commented profile that gives ten hex bytes. This needs no gauge, but\n"
	  "it does need the chip and the sense resistor.\n",
	  "      --chip=CHIP    bq27210, bq27010, bq27200, bq27000, bq26500 or bq26501\n"
	  "      --sense-resistor=MOHM  the sense resistor, in milliohms\n" },
};

void print_help(const char *command)
{
	for (size_t i = 0; i < sizeof(helps) / sizeof(*helps); i++)
		if (!strcmp(helps[i].command, command)) {
			printf("Usage: bq27ctl %s [OPTION]...%s\n%s\nOptions:\n%s" LAST_OPTIONS,
			       command, helps[i].arguments, helps[i].description, helps[i].options);
			return;
		}
	fputs(overview, stdout);
}
