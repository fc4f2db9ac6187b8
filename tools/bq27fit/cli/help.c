// SPDX-License-Identifier: GPL-2.0-or-later
/* The text of --help, in the layout from which help2man makes the man page. */
#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "tools/bq27fit/base/memory.h"
#include "options.h"

static const struct {
	const char *usage;
	const char *job;
	const char *example;
} about[COMMANDS] = {
	[COMMAND_FIT] = {
		"--chip CHIP --sense-resistor MOHM [OPTION]... FILE...",
		"find the best profile for the discharges in the files",
		"--chip bq27210 --sense-resistor 5 --output cell.ini *.csv",
	},
	[COMMAND_INSPECT] = {
		"[OPTION]... FILE...",
		"show what is read from each file",
		"--plot log.svg log.csv",
	},
	[COMMAND_REPLAY] = {
		"--profile PROFILE [OPTION]... FILE...",
		"run an emulated gauge over each log, and report its error",
		"--profile cell.ini --plot drive.svg drive.csv",
	},
	[COMMAND_SAMPLES] = {
		"[OPTION]... FILE",
		"print a log as plain CSV",
		"--unit current=mA log.txt",
	},
	[COMMAND_CEDV_FIT] = {
		"[OPTION]... FILE...",
		"fit the bq2063's seven coefficients",
		"--edvf 2800 --no-load 200 *.csv",
	},
	[COMMAND_CEDV_EVAL] = {
		"--emf MV --edvc0 N [OPTION]...",
		"evaluate the bq2063's equation",
		"--emf 12000 --edvc0 420 --temperature 303K --rsoc 6.25",
	},
	[COMMAND_CEDV_SCALE] = {
		"--emf MV --edvr0 N --from PACK --to PACK",
		"scale the bq2063's coefficients to another pack",
		"--emf 12000 --edvr0 4000 --from 3S3P --to 4S2P",
	},
};

static const char files[] =
"A FILE is a log of time, voltage, current and temperature as a tester exports\n"
"it, or a table of points with the columns current_ma, temperature_c,\n"
"capacity_mah and edv1_mv. It may be text, text in gzip, or an .xlsx workbook.\n"
"When FILE is -, read standard input.\n";

static const char general[] =
"      --json                print the result as JSON\n"
"      --plot=FILE           draw the result into a .svg or .png, with gnuplot\n"
"  -h, --help                show this help and exit\n"
"  -V, --version             show the version and exit\n";

static const char reading[] =
"      --edvf=MV             the voltage at which the cell is empty (3000)\n"
"      --full-voltage=MV     the least that a full cell shows at rest (4050)\n"
"      --temperature=C       the temperature, for files that have none; if\n"
"                            repeated, each is for the files after it\n"
"      --current=MA          the constant load, for logs that have no current\n"
"      --cycles=N            the age of the cell in the files after it\n"
"      --sheet=SHEET         the sheet of a workbook, by name or number; if\n"
"                            repeated, the sheets are joined\n"
"      --column=ROLE=NAME    the column, by name or number, or none, for ROLE:\n"
"                            time, voltage, current, temperature, capacity,\n"
"                            step-time, status, cycle, edv1 or rsoc\n"
"      --unit=ROLE=UNIT      the unit of a column, such as mV or 10mA, whatever\n"
"                            its name says\n"
"      --discharge-sign=SIGN  negative or positive\n"
"      --decimal-mark=MARK   point or comma\n"
"      --encoding=NAME       the encoding, if the header is in a code page\n"
"      --voltage-divider=N   divide every voltage of a log by N\n"
"      --as-logged           repair no glitch, gap or offset\n";

static const char fitting[] =
"      --chip=CHIP           bq27210, bq27010, bq27200, bq27000, bq26500 or\n"
"                            bq26501\n"
"      --sense-resistor=MOHM  the sense resistor, in milliohms\n"
"      --output=PROFILE      write the profile, for 'bq27ctl apply'\n"
"      --profile=PROFILE     take all that is not fitted from this profile\n"
"      --forecast            also fit the cell's model for the driver's forecast\n"
"      --folds=N             score that model on logs left out of its fit, in N\n"
"                            groups (4, or each of up to 6 logs); 0 does not\n"
"      --design-capacity=MAH  the rated capacity (the full capacity measured)\n"
"      --objective=WHAT      worst-case (the default), least-squares or\n"
"                            never-overstate\n";

static const char limits[] =
"      --min-load=MA         leave out lighter discharges\n"
"      --max-load=MA         leave out heavier discharges\n"
"      --min-temperature=C   leave out discharges that end colder\n"
"      --max-temperature=C   leave out discharges that end warmer\n";

static const char replaying[] =
"      --profile=PROFILE     the gauge's profile\n"
"      --start=PERCENT       the charge that each log starts with (100)\n"
"      --empty=WHERE         the cell is empty when it first touches edvf (the\n"
"                            default), or at the end of the discharge\n"
"      --output=FILE         write what the gauge showed, as CSV\n"
"      --forecast            also run the driver's forecast, with the profile's\n"
"                            model of the cell or else the generic one\n"
"      --keep-learned        the files are one cell's life, in order: the\n"
"                            forecast keeps what it has learned\n";

static const char cedv[] =
"      --emf=MV, --edvc0=N, --edvc1=N\n"
"                            the no-load coefficients; fit keeps those given\n"
"      --edvr0=N, --edvr1=N, --edvt0=N, --edvtc=N\n"
"                            the coefficients of the load, likewise\n";

static const char cedv_fit_only[] =
"      --no-load=MA          loads up to this count as none\n"
"      --min-rsoc=PERCENT    the lowest state of charge to use (2)\n"
"      --max-rsoc=PERCENT    the highest (12)\n"
"      --full-capacity=MAH   the charge that counts as 100 % (that of the\n"
"                            lightest discharge at room temperature)\n"
"      --own-capacity        count each discharge's own charge as 100 %\n"
"      --series-resistance=MOHM  add the drop between cells and terminals\n";

static const char cedv_eval_only[] =
"      --rsoc=LIST           states of charge, with commas between\n"
"      --current=MA          the load (0)\n"
"      --chip-log            use the chip's approximate logarithm\n"
"      --temperature=C       the temperature\n";

static const char cedv_scale_only[] =
"      --from=PACK           the pack that was measured, such as 3S3P\n"
"      --to=PACK             the pack to be gauged\n"
"      --lowest-cell         for detection on the lowest cell\n"
"      --reserve=PERCENT     leave this much more charge at EDV0\n";

static const struct group {
	const char *title;
	unsigned int commands;
	const char *text;
} groups[] = {
	{ "General options", ALL, general },
	{ "Reading files", READERS, reading },
	{ "Options of fit", FOR(FIT), fitting },
	{ "Choosing the discharges to fit", ALL, limits },
	{ "Options of replay", FOR(REPLAY), replaying },
	{ "Options of cedv", CEDV, cedv },
	{ "Options of cedv fit", FOR(CEDV_FIT), cedv_fit_only },
	{ "Options of cedv eval", FOR(CEDV_EVAL), cedv_eval_only },
	{ "Options of cedv scale", FOR(CEDV_SCALE), cedv_scale_only },
};

/* The commands that take the option at the start of @line. */
static unsigned int takers(const char *line)
{
	const char *name = line + strspn(line, " -");
	size_t length = strcspn(name, "\n= ");

	for (const struct spec *spec = specs; spec < specs + spec_count; spec++)
		if (strlen(spec->name) == length && !strncmp(spec->name, name, length))
			return spec->commands;
	return ALL;
}

static void print_group(const struct group *group, unsigned int commands)
{
	bool wanted = false, titled = false;

	for (const char *line = group->text; *line; line = strchr(line, '\n') + 1) {
		if (line[strspn(line, " ")] == '-')
			wanted = commands & group->commands & takers(line);
		if (!wanted)
			continue;
		if (!titled)
			printf("\n%s:\n", group->title);
		titled = true;
		printf("%.*s\n", (int)strcspn(line, "\n"), line);
	}
}

void print_help(unsigned int commands)
{
	enum command first = ffs(commands) - 1;
	bool alone = commands == 1U << first;

	for (enum command c = first; c < COMMANDS; c++)
		if (commands & 1U << c)
			printf("%s bq27fit %s %s\n", c == first ? "Usage:" : "  or: ",
			       command_names[c], about[c].usage);
	if (alone)
		printf("%c%s.\n", toupper(*about[first].job), about[first].job + 1);
	else
		puts("Find a fuel gauge's coefficients from a battery tester's logs.");
	if (commands & READERS)
		printf("\n%s", files);

	if (!alone) {
		puts("\nCommands:");
		for (enum command c = first; c < COMMANDS; c++)
			if (commands & 1U << c)
				printf("  %-12s%s\n", command_names[c], about[c].job);
		puts("\nAfter a command, --help shows only what concerns that command.");
	}
	for (size_t i = 0; i < ARRAY_SIZE(groups); i++)
		print_group(&groups[i], commands);

	puts("\nThe exit status is 0 on success, 1 if the job failed, and 2 for a wrong call.");
	puts(alone ? "\nExample:" : "\nExamples:");
	for (enum command c = first; c < COMMANDS; c++)
		if (commands & 1U << c)
			printf("  bq27fit %s %s\n", command_names[c], about[c].example);
}
