// SPDX-License-Identifier: GPL-2.0-or-later
/* help2man makes the man page from this text. */
#include "commands.h"

static const char *const help[] = {
	"Usage: bq27ctl [OPTION]... COMMAND [ARGUMENT]...",
	"See, tune, calibrate and keep a TI bq27x10, bq27x00 or bq2650x battery gauge.",
	"",
	"Commands:",
	"  show               the state, the gauge against the driver's model, and the",
	"                     coefficients; those unlike the EEPROM's are marked",
	"  log                CSV of the readings, for bq27fit, until interrupted",
	"  set KEY=VALUE...   change coefficients in the gauge's RAM, by profile key",
	"  apply PROFILE      load a whole profile into the gauge's RAM",
	"  save FILE          store the coefficients, full capacity and cycle count",
	"  restore FILE       give them back to the same pack",
	"  calibrate          measure the board's offset; no current may flow",
	"  eeprom PROFILE     program and verify the EEPROM, on a 21 V fixture",
	"  command NAME       send done, partial-reset, full-reset, fresh-battery, ship,",
	"                     measure-total-offset or measure-chip-offset",
	"  encode PROFILE     print the ten EEPROM bytes of a profile; needs no gauge",
	"  decode BYTES...    print the profile that gives ten hex bytes; needs no gauge",
	"",
	"Options:",
	"  -s, --supply=NAME  the gauge, if there are several: a name under",
	"                     /sys/class/power_supply, or the path of its directory",
	"  -j, --json         print the result as JSON; for log, one object a line",
	"  -h, --help         print this help and exit",
	"  -V, --version      print the version and exit",
	"",
	"Options of single commands:",
	"  -n, --dry-run      set, apply, restore, eeprom: only show what would change",
	"  -f, --force        restore: even onto another pack",
	"      --if-reset     restore: keep a full capacity and cycle count that the",
	"                     gauge has not lost",
	"  -y, --yes          eeprom: do not ask",
	"  -r, --repeat=N     calibrate: average N rounds of 11 seconds (default 4)",
	"      --set          calibrate: put the result in the gauge's RAM",
	"  -i, --interval=SECONDS  log: the time between lines (default 5.12)",
	"  -c, --count=N      log: stop after N lines",
	"      --until-empty  log: stop when the gauge reaches EDVF",
	"      --chip=CHIP    decode: bq27210, bq27010, bq27200, bq27000, bq26500 or",
	"                     bq26501",
	"      --sense-resistor=MOHM  decode: the sense resistor, in milliohms",
	"",
	"A PROFILE is an INI file in engineering units; decode prints a commented one to",
	"start from. A PROFILE or FILE of - is standard input or output. Only the bq27210",
	"and bq27010 can be tuned in RAM, and changing any gauge takes root.",
	"",
	"The exit status is 0 for success, 1 if the job failed, and 2 for a wrong call.",
	"",
	"Examples:",
	"  $ bq27ctl set edvf_mv=3100 rate_gain_percent=5",
	"  $ bq27ctl apply /etc/bq27x10/profile.ini",
	"  $ bq27ctl log --until-empty > discharge.csv",
	"  $ bq27ctl decode --chip bq27210 --sense-resistor 20 1577a978380958578246",
};

void print_help(void)
{
	for (size_t i = 0; i < sizeof(help) / sizeof(*help); i++)
		puts(help[i]);
}
