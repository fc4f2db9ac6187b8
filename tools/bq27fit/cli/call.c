// SPDX-License-Identifier: GPL-2.0-or-later
#include <getopt.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "tools/bq27fit/base/memory.h"
#include "tools/common/message.h"
#include "tools/common/text.h"
#include "options.h"

#define FIRST_OPTION 256

/* While the command line is read. */
struct parser {
	struct call *call;
	const char *words[2];
	size_t word_count;
	bool seen[MAX_OPTIONS];
	size_t celsius_given, cycles_given;
	const char *dangling;	/* a repeated option that no file has followed yet */
};

const char * const command_names[COMMANDS] = {
	"fit", "inspect", "replay", "samples", "cedv fit", "cedv eval", "cedv scale",
};

static void set_defaults(struct call *call)
{
	*call = (struct call){
		.celsius = NAN, .edvf_mv = NAN, .full_mv = NAN, .design_mah = NAN,
		.max_ma = INFINITY, .min_celsius = -INFINITY, .max_celsius = INFINITY,
		.start_percent = 100, .no_load_ma = NAN, .min_rsoc = 2, .max_rsoc = 12,
		.full_mah = NAN, .folds = NAN,
	};
	for (size_t i = 0; i < CEDV_COEFFS; i++)
		call->cedv[i] = NAN;
}

static void take_operand(struct parser *parser, const char *text)
{
	struct call *call = parser->call;

	if (!parser->word_count || (parser->word_count == 1 && !strcmp(parser->words[0], "cedv"))) {
		parser->words[parser->word_count++] = text;
		return;
	}
	call->inputs = grow(call->inputs, call->input_count, sizeof(*call->inputs));
	call->inputs[call->input_count++] = (struct input){ text, call->celsius, call->cycles };
	parser->dangling = NULL;
}

static int take_option(struct parser *parser, const struct spec *spec, const char *text)
{
	parser->seen[spec - specs] = true;
	if ((!strcmp(spec->name, "temperature") && parser->celsius_given++) ||
	    (!strcmp(spec->name, "cycles") && parser->cycles_given++))
		parser->dangling = spec->name;
	return spec_take(parser->call, spec, text);
}

/* One --temperature stands for every file, wherever it is; --cycles only if no file follows. */
static void spread_lone_options(const struct parser *parser)
{
	struct call *call = parser->call;
	bool trailing = call->input_count && !call->inputs[call->input_count - 1].cycles;

	for (size_t i = 0; i < call->input_count; i++) {
		if (parser->celsius_given == 1)
			call->inputs[i].celsius = call->celsius;
		if (parser->cycles_given == 1 && trailing)
			call->inputs[i].cycles = call->cycles;
	}
}

static int find_command(const struct parser *parser)
{
	char name[64];
	struct text_guess guess = { .word = name };

	if (!parser->word_count)
		return msg_usage("no command given");
	if (!strcmp(parser->words[0], "cedv") && parser->word_count == 1)
		return msg_usage("cedv needs fit, eval or scale");
	snprintf(name, sizeof(name), "%s%s%s", parser->words[0], parser->word_count > 1 ? " " : "",
		 parser->word_count > 1 ? parser->words[1] : "");
	for (enum command command = 0; command < COMMANDS; command++) {
		parser->call->command = command;
		if (!strcmp(name, command_names[command]))
			return CALL_READY;
		text_guess_offer(&guess, command_names[command]);
	}
	if (guess.best)
		return msg_usage("unknown command '%s'; did you mean '%s'?", name, guess.best);
	return msg_usage("unknown command '%s'", name);
}

/* Those that --help is asked about: one, the three of cedv, or all. */
static unsigned int commands_named(const struct parser *parser)
{
	bool cedv = parser->word_count && !strcmp(parser->words[0], "cedv");

	for (enum command command = 0; parser->word_count && command < COMMANDS; command++)
		if (cedv == !!(CEDV & 1U << command) &&
		    !strcmp(parser->words[parser->word_count - 1],
			    command_names[command] + (cedv ? strlen("cedv ") : 0)))
			return 1U << command;
	return cedv ? CEDV : ALL;
}

static const char *missing_option(const struct call *call)
{
	if (call->command == COMMAND_FIT && !call->profile)
		return !call->gauge.chip ? "chip" :
		       !call->gauge.sense_resistor_uohm ? "sense-resistor" : NULL;
	if (call->command == COMMAND_REPLAY && !call->profile)
		return "profile";
	if (call->command == COMMAND_CEDV_EVAL || call->command == COMMAND_CEDV_SCALE) {
		enum cedv_coeff second =
			call->command == COMMAND_CEDV_EVAL ? CEDV_EDVC0 : CEDV_EDVR0;

		if (isnan(call->cedv[CEDV_EMF]) || isnan(call->cedv[second]))
			return cedv_info[isnan(call->cedv[CEDV_EMF]) ? CEDV_EMF : second].key;
	}
	if (call->command == COMMAND_CEDV_EVAL && call->table.current_ma &&
	    isnan(call->cedv[CEDV_EDVR0]))
		return "edvr0";
	if (call->command == COMMAND_CEDV_SCALE)
		return !call->from.series ? "from" :
		       !call->to.series && !call->lowest_cell && !call->reserve_percent ?
		       "to" : NULL;
	return NULL;
}

static int check(const struct parser *parser)
{
	const struct call *call = parser->call;
	const char *name = command_names[call->command];
	bool reads = READERS & 1U << call->command;

	for (size_t i = 0; i < spec_count; i++)
		if (parser->seen[i] && !(specs[i].commands & 1U << call->command))
			return msg_usage("%s does not take --%s", name, specs[i].name);
	if (missing_option(call))
		return msg_usage("%s needs --%s", name, missing_option(call));
	if (reads && !call->input_count)
		return msg_usage("%s needs a file to read", name);
	if (!reads && call->input_count)
		return msg_usage("%s reads no file, so not '%s'", name, call->inputs->path);
	if (call->command == COMMAND_SAMPLES && call->input_count > 1)
		return msg_usage("samples reads one file");
	if (call->command == COMMAND_REPLAY && call->output && call->input_count > 1)
		return msg_usage("replay writes --output for one file at a time");
	if (call->keep_learned && !call->forecast)
		return msg_usage("--keep-learned needs --forecast");
	if (!isnan(call->folds) && !call->forecast)
		return msg_usage("--folds needs --forecast");
	if (parser->dangling)
		return msg_usage("each --%s goes before the files that it is for",
				 parser->dangling);
	if (call->min_ma > call->max_ma || call->min_celsius > call->max_celsius ||
	    call->min_rsoc >= call->max_rsoc)
		return msg_usage("a --min limit is above its --max");
	if (call->own_capacity && !isnan(call->full_mah))
		return msg_usage("give either --full-capacity or --own-capacity");
	if (call->json && call->output && !strcmp(call->output, "-"))
		return msg_usage("--json and --output - would both write to standard output");
	return CALL_READY;
}

int call_parse(struct call *call, int argc, char **argv)
{
	struct option options[MAX_OPTIONS + 3] = {
		{ "help", no_argument, NULL, 'h' },
		{ "version", no_argument, NULL, 'V' },
	};
	struct parser parser = { .call = call };
	int option, status;

	set_defaults(call);
	for (size_t i = 0; i < spec_count; i++)
		options[i + 2] = (struct option){
			specs[i].name, !!specs[i].take, NULL, FIRST_OPTION + i
		};

	/* The leading '-' keeps files and options in their order. */
	while ((option = getopt_long(argc, argv, "-hV", options, NULL)) != -1) {
		if (option == 'h') {
			while (optind < argc && *argv[optind] != '-')
				take_operand(&parser, argv[optind++]);
			print_help(commands_named(&parser));
			return EXIT_SUCCESS;
		}
		if (option == 'V') {
			msg_print_version();
			return EXIT_SUCCESS;
		}
		if (option == 1)
			take_operand(&parser, optarg);
		else if (option < FIRST_OPTION ||
			 take_option(&parser, &specs[option - FIRST_OPTION], optarg))
			return msg_try_help();
	}
	while (optind < argc)
		take_operand(&parser, argv[optind++]);
	spread_lone_options(&parser);

	status = find_command(&parser);
	call->table.argv = argv;
	call->table.needs_temperature = isnan(call->celsius) && (call->command == COMMAND_FIT ||
								 call->command == COMMAND_CEDV_FIT);
	return status == CALL_READY ? check(&parser) : status;
}
