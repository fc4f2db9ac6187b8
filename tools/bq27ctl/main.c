// SPDX-License-Identifier: GPL-2.0-or-later
/* bq27ctl's command line. */
#include <getopt.h>
#include <limits.h>
#include <string.h>

#include "commands.h"
#include "tools/common/message.h"
#include "tools/common/number.h"
#include "tools/common/text.h"

/* The period over which the gauge averages its current. */
#define DEFAULT_INTERVAL_US 5120000
#define MIN_INTERVAL_US 10000
#define MAX_INTERVAL_US (86400 * MICRO)
#define DEFAULT_REPEAT 4
#define MAX_REPEAT 1000

/* Those in capitals, but for -V, have no short form. */
static const char short_options[] = "s:jhVnfyr:i:c:";
static const struct option options[] = {
	{ "supply", required_argument, NULL, 's' },
	{ "json", no_argument, NULL, 'j' },
	{ "help", no_argument, NULL, 'h' },
	{ "version", no_argument, NULL, 'V' },
	{ "dry-run", no_argument, NULL, 'n' },
	{ "force", no_argument, NULL, 'f' },
	{ "if-reset", no_argument, NULL, 'I' },
	{ "yes", no_argument, NULL, 'y' },
	{ "repeat", required_argument, NULL, 'r' },
	{ "set", no_argument, NULL, 'S' },
	{ "interval", required_argument, NULL, 'i' },
	{ "count", required_argument, NULL, 'c' },
	{ "until-empty", no_argument, NULL, 'U' },
	{ "chip", required_argument, NULL, 'C' },
	{ "sense-resistor", required_argument, NULL, 'R' },
	{ NULL, 0, NULL, 0 },
};

struct command {
	const char *name;
	int (*run)(const struct call *call);
	const char *argument;	/* NULL if it takes none */
	bool takes_several;
	const char *options;	/* beside --supply and --json */
};

static const struct command commands[] = {
	{ "show", cmd_show, NULL, false, "" },
	{ "log", cmd_log, NULL, false, "icU" },
	{ "set", cmd_set, "KEY=VALUE", true, "n" },
	{ "apply", cmd_apply, "PROFILE", false, "n" },
	{ "save", cmd_save, "FILE", false, "" },
	{ "restore", cmd_restore, "FILE", false, "nfI" },
	{ "calibrate", cmd_calibrate, NULL, false, "rS" },
	{ "eeprom", cmd_eeprom, "PROFILE", false, "ny" },
	{ "command", cmd_command, "NAME", false, "" },
	{ "encode", cmd_encode, "PROFILE", false, "" },
	{ "decode", cmd_decode, "BYTES", true, "CR" },
};

static int read_count(const char *option, const char *text, u32 max, u32 *count)
{
	if (number_parse_whole(text, max, count) && *count)
		return 0;
	return msg_usage("%s takes a whole number from 1 to %u, not '%s'", option, max, text);
}

static int read_interval(const char *text, s64 *interval_us)
{
	struct number number;

	if (!number_parse(text, &number) || (*number.unit && strcmp(number.unit, "s")) ||
	    number.micro < MIN_INTERVAL_US || number.micro > MAX_INTERVAL_US)
		return msg_usage("--interval takes %s to %s seconds, not '%s'",
				 number_format(MIN_INTERVAL_US, 2).s,
				 number_format(MAX_INTERVAL_US, 0).s, text);
	*interval_us = number.micro;
	return 0;
}

static int read_value(int option, const char *text, struct call *call)
{
	switch (option) {
	case 's':
		call->supply = text;
		return *text ? 0 : msg_usage("--supply needs a name");
	case 'C':
		call->chip = text;
		return 0;
	case 'R':
		call->sense_resistor = text;
		return 0;
	case 'r':
		return read_count("--repeat", text, MAX_REPEAT, &call->repeat);
	case 'c':
		return read_count("--count", text, UINT32_MAX, &call->count);
	case 'i':
		return read_interval(text, &call->interval_us);
	case '?':
		return msg_try_help();
	default:
		return 0;
	}
}

static const struct command *find_command(const char *name)
{
	struct text_guess guess = { .word = name };

	for (size_t i = 0; i < sizeof(commands) / sizeof(*commands); i++) {
		if (!strcmp(commands[i].name, name))
			return &commands[i];
		text_guess_offer(&guess, commands[i].name);
	}
	if (guess.best)
		msg_error("unknown command '%s'; did you mean '%s'?", name, guess.best);
	else
		msg_error("unknown command '%s'", name);
	return NULL;
}

static int check_call(const struct command *command, const struct call *call, const bool *given)
{
	const int most = !command->argument ? 0 : command->takes_several ? INT_MAX : 1;

	for (const struct option *option = options; option->name; option++)
		if (given[option->val] && !strchr("sj", option->val) &&
		    !strchr(command->options, option->val))
			return msg_usage("--%s is not an option of %s", option->name,
					 command->name);
	if (command->argument && !call->argument_count)
		return msg_usage("%s needs %s", command->name, command->argument);
	if (call->argument_count > most)
		return msg_usage("%s: extra argument '%s'", command->name, call->arguments[most]);
	return 0;
}

/* The command may stand after --help, and nothing else on the line matters any more. */
static int help(int argc, char **argv)
{
	opterr = 0;
	while (getopt_long(argc, argv, short_options, options, NULL) != -1)
		;
	print_help(optind < argc ? argv[optind] : "");
	return EXIT_SUCCESS;
}

static int run(int argc, char **argv)
{
	struct call call = { .interval_us = DEFAULT_INTERVAL_US, .repeat = DEFAULT_REPEAT };
	const struct command *command;
	bool given[UCHAR_MAX + 1] = { false };
	int option;

	while ((option = getopt_long(argc, argv, short_options, options, NULL)) != -1) {
		if (option == 'h')
			return help(argc, argv);
		if (option == 'V') {
			msg_print_version();
			return EXIT_SUCCESS;
		}
		if (read_value(option, optarg, &call))
			return EXIT_USAGE;
		given[option] = true;
	}
	call.json = given['j'];
	call.dry_run = given['n'];
	call.force = given['f'];
	call.if_reset = given['I'];
	call.set = given['S'];
	call.until_empty = given['U'];
	call.yes = given['y'];

	if (optind >= argc)
		return msg_usage("no command; 'bq27ctl show' is a good first one");
	command = find_command(argv[optind]);
	if (!command)
		return msg_try_help();
	call.arguments = argv + optind + 1;
	call.argument_count = argc - optind - 1;

	return check_call(command, &call, given) ? EXIT_USAGE : command->run(&call);
}

int main(int argc, char **argv)
{
	/* getopt starts its own messages with this. */
	argv[0] = "bq27ctl";
	msg_init(argv[0]);
	return msg_finish(run(argc, argv));
}
