// SPDX-License-Identifier: GPL-2.0-or-later
#include <getopt.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "tools/bq27fit/base/memory.h"
#include "tools/bq27fit/base/words.h"
#include "tools/common/message.h"
#include "tools/common/text.h"
#include "call.h"

#define FOR(name)	(1U << COMMAND_##name)
#define SPLITTERS	(FOR(FIT) | FOR(INSPECT) | FOR(CEDV_FIT))
#define READERS		(SPLITTERS | FOR(REPLAY) | FOR(SAMPLES))
#define PLOTTERS	(FOR(FIT) | FOR(REPLAY) | FOR(CEDV_FIT) | FOR(CEDV_EVAL))
#define CEDV		(FOR(CEDV_FIT) | FOR(CEDV_EVAL) | FOR(CEDV_SCALE))
#define ALL		(~0U)
#define FIRST_OPTION	256

struct spec {
	const char *name;
	unsigned int commands;
	int (*take)(struct call *call, const struct spec *spec, const char *text);
	size_t offset;
	double min, max;
	const char *unit;
	const char * const *words;
};

/* While the command line is read. */
struct parser {
	struct call *call;
	const char *words[2];
	size_t word_count;
	bool seen[64];
	size_t celsius_given, cycles_given;
	const char *dangling;	/* a repeated option that no file has followed yet */
};

static const char * const command_names[COMMANDS] = {
	"fit", "inspect", "replay", "samples", "cedv fit", "cedv eval", "cedv scale",
};

const char * const objective_names[] = { "worst-case", "least-squares", "never-overstate", NULL };
static const char * const empty_names[] = { "edvf", "end", NULL };

static void *member(struct call *call, const struct spec *spec)
{
	return (char *)call + spec->offset;
}

static int refuse(const struct spec *spec, const char *text, const char *wanted)
{
	msg_error("--%s takes %s, not '%s'", spec->name, wanted, text);
	return -1;
}

static int read_number(const struct spec *spec, const char *text, double *value)
{
	const struct unit *unit = spec->unit ? unit_find(spec->unit, QUANTITY_NONE) : NULL;
	char cell[CELL_SIZE], wanted[80];
	const char *rest;

	cell_fold(cell, text, strlen(text));
	rest = value_parse(cell, value_decimal_mark(cell) == ',' ? ',' : '.', value);
	if (rest && *rest && unit && unit_find(rest, unit->quantity)) {
		*value = unit_apply(unit_find(rest, unit->quantity), *value);
		rest = "";
	}
	if (rest && !*rest && *value >= spec->min && *value <= spec->max &&
	    !(strchr(cell, ',') && value_decimal_mark(cell) == '?'))
		return 0;
	snprintf(wanted, sizeof(wanted), "a number from %.10g to %.10g%s%s", spec->min, spec->max,
		 unit ? " " : "", unit ? unit->symbol : "");
	return refuse(spec, text, wanted);
}

static int take_number(struct call *call, const struct spec *spec, const char *text)
{
	return read_number(spec, text, member(call, spec));
}

static int take_coefficient(struct call *call, const struct spec *spec, const char *text)
{
	double *value = member(call, spec);
	struct spec limits = *spec;

	limits.max = cedv_info[value - call->cedv].max;
	if (read_number(&limits, text, value))
		return -1;
	return *value == round(*value) ? 0 : refuse(spec, text, "a whole number");
}

static int take_rsoc(struct call *call, const struct spec *spec, const char *text)
{
	char *copy = xstrdup(text), *rest = copy;
	int ret = 0;

	while (!ret && rest) {
		if (call->rsoc_count == MAX_RSOC_VALUES)
			ret = refuse(spec, text, "at most 64 values");
		else
			ret = read_number(spec, strsep(&rest, ","),
					  &call->rsoc[call->rsoc_count++]);
	}
	free(copy);
	return ret;
}

static int take_flag(struct call *call, const struct spec *spec, const char *text)
{
	(void)text;
	*(bool *)member(call, spec) = true;
	return 0;
}

static int take_text(struct call *call, const struct spec *spec, const char *text)
{
	*(const char **)member(call, spec) = text;
	return *text ? 0 : refuse(spec, text, "a name");
}

static int take_plot(struct call *call, const struct spec *spec, const char *text)
{
	const char *dot = strrchr(text, '.');

	call->plot = text;
	if (dot && (!strcasecmp(dot, ".svg") || !strcasecmp(dot, ".png")))
		return 0;
	return refuse(spec, text, "a name that ends in .svg or .png");
}

static int take_word(struct call *call, const struct spec *spec, const char *text)
{
	char wanted[128] = "";

	for (int i = 0; spec->words[i]; i++) {
		if (!strcasecmp(text, spec->words[i])) {
			*(int *)member(call, spec) = i;
			return 0;
		}
		strcat(wanted, !i ? "" : spec->words[i + 1] ? ", " : " or ");
		strcat(wanted, spec->words[i]);
	}
	return refuse(spec, text, wanted);
}

static int take_sign(struct call *call, const struct spec *spec, const char *text)
{
	if (!is_one_of(text, "negative positive - +"))
		return refuse(spec, text, "negative or positive");
	call->table.discharge_sign = is_one_of(text, "negative -") ? -1 : 1;
	return 0;
}

static int take_mark(struct call *call, const struct spec *spec, const char *text)
{
	if (!is_one_of(text, "point comma . ,"))
		return refuse(spec, text, "point or comma");
	call->table.decimal_mark = is_one_of(text, "point .") ? '.' : ',';
	return 0;
}

static int split_role(const struct spec *spec, const char *text, const char **value)
{
	size_t length = strcspn(text, "=");

	*value = text + length + !!text[length];
	for (enum role role = 0; **value && role < ROLES; role++)
		if (length == strlen(roles[role].name) &&
		    !strncasecmp(text, roles[role].name, length))
			return role;
	return refuse(spec, text,
		      "ROLE=VALUE, where ROLE is time, voltage, current, temperature, capacity, step-time, status, cycle, edv1 or rsoc");
}

static int take_column(struct call *call, const struct spec *spec, const char *text)
{
	const char *name;
	int role = split_role(spec, text, &name);

	if (role >= 0)
		call->table.columns[role] = name;
	return role < 0 ? -1 : 0;
}

static int take_unit(struct call *call, const struct spec *spec, const char *text)
{
	char symbol[CELL_SIZE];
	const char *name;
	int role = split_role(spec, text, &name);

	if (role < 0)
		return -1;
	if (!roles[role].quantity)
		return refuse(spec, text, "a role that has a unit");
	cell_fold(symbol, name, strlen(name));
	call->table.units[role] = unit_find(symbol, roles[role].quantity);
	return call->table.units[role] ? 0 : refuse(spec, name, roles[role].units);
}

static int take_chip(struct call *call, const struct spec *spec, const char *text)
{
	(void)spec;
	return profile_parse_chip(&call->gauge, text);
}

static int take_resistor(struct call *call, const struct spec *spec, const char *text)
{
	(void)spec;
	return profile_parse_sense_resistor(&call->gauge, text);
}

static int take_pack(struct call *call, const struct spec *spec, const char *text)
{
	unsigned long series, parallel = 1;
	char *end;

	series = strtoul(text, &end, 10);
	if (!strncasecmp(end, "s", 1) && *++end) {
		parallel = strtoul(end, &end, 10);
		series *= !strcasecmp(end, "p");
	} else if (end == text || strcasecmp(end - 1, "s")) {
		series = 0;
	}
	if (!series || series > 99 || !parallel || parallel > 99)
		return refuse(spec, text, "cells in series and in parallel, such as 3S2P");
	*(struct pack *)member(call, spec) = (struct pack){ series, parallel };
	return 0;
}

#define AT(member)		.offset = offsetof(struct call, member)
#define NUMBER(lo, hi, symbol)	.take = take_number, .min = lo, .max = hi, .unit = symbol
#define COEFFICIENT(name)	.take = take_coefficient, AT(cedv[CEDV_##name])

static const struct spec specs[] = {
	{ "json", ALL & ~FOR(SAMPLES), .take = take_flag, AT(json) },
	{ "output", FOR(FIT) | FOR(REPLAY), .take = take_text, AT(output) },
	{ "plot", PLOTTERS, .take = take_plot },

	{ "column", READERS, .take = take_column },
	{ "unit", READERS, .take = take_unit },
	{ "discharge-sign", READERS, .take = take_sign },
	{ "decimal-mark", READERS, .take = take_mark },
	{ "encoding", READERS, .take = take_text, AT(table.encoding) },
	{ "voltage-divider", READERS, NUMBER(1, 100, NULL), AT(table.voltage_divider) },
	{ "temperature", READERS | FOR(CEDV_EVAL), NUMBER(-79, 149, "c"), AT(celsius) },
	{ "cycles", FOR(FIT) | FOR(INSPECT) | FOR(REPLAY), NUMBER(0, 65535, NULL), AT(cycles) },
	{ "edvf", SPLITTERS, NUMBER(10, 65535, "mv"), AT(edvf_mv) },
	{ "full-voltage", SPLITTERS | FOR(REPLAY), NUMBER(0, 65535, "mv"), AT(full_mv) },

	{ "chip", FOR(FIT), .take = take_chip },
	{ "sense-resistor", FOR(FIT), .take = take_resistor },
	{ "profile", FOR(FIT) | FOR(REPLAY), .take = take_text, AT(profile) },
	{ "design-capacity", FOR(FIT), NUMBER(0.001, 1e6, "mah"), AT(design_mah) },
	{ "objective", FOR(FIT), .take = take_word, .words = objective_names, AT(objective) },
	{ "min-load", FOR(FIT) | FOR(CEDV_FIT), NUMBER(0, 1e6, "ma"), AT(min_ma) },
	{ "max-load", FOR(FIT) | FOR(CEDV_FIT), NUMBER(0, 1e6, "ma"), AT(max_ma) },
	{ "min-temperature", FOR(FIT) | FOR(CEDV_FIT), NUMBER(-80, 150, "c"), AT(min_celsius) },
	{ "max-temperature", FOR(FIT) | FOR(CEDV_FIT), NUMBER(-80, 150, "c"), AT(max_celsius) },

	{ "start", FOR(REPLAY), NUMBER(0, 100, "%"), AT(start_percent) },
	{ "empty", FOR(REPLAY), .take = take_word, .words = empty_names, AT(empty_at) },

	{ "emf", CEDV, COEFFICIENT(EMF), .unit = "mv" },
	{ "edvc0", CEDV, COEFFICIENT(EDVC0) },
	{ "edvc1", CEDV, COEFFICIENT(EDVC1) },
	{ "edvr0", CEDV, COEFFICIENT(EDVR0) },
	{ "edvr1", CEDV, COEFFICIENT(EDVR1) },
	{ "edvt0", CEDV, COEFFICIENT(EDVT0) },
	{ "edvtc", CEDV, COEFFICIENT(EDVTC) },
	{ "current", FOR(CEDV_EVAL), NUMBER(0, 1e6, "ma"), AT(current_ma) },
	{ "rsoc", FOR(CEDV_EVAL), .take = take_rsoc, .max = 50, .unit = "%" },
	{ "chip-log", FOR(CEDV_EVAL), .take = take_flag, AT(chip_log) },
	{ "no-load", FOR(CEDV_FIT), NUMBER(0, 1e6, "ma"), AT(no_load_ma) },
	{ "min-rsoc", FOR(CEDV_FIT), NUMBER(0, 50, "%"), AT(min_rsoc) },
	{ "max-rsoc", FOR(CEDV_FIT), NUMBER(0, 50, "%"), AT(max_rsoc) },
	{ "full-capacity", FOR(CEDV_FIT), NUMBER(0.001, 1e6, "mah"), AT(full_mah) },
	{ "own-capacity", FOR(CEDV_FIT), .take = take_flag, AT(own_capacity) },
	{ "series-resistance", FOR(CEDV_FIT), NUMBER(0, 10000, NULL), AT(series_mohm) },
	{ "reserve", FOR(CEDV_SCALE), NUMBER(-12, 12, "%"), AT(reserve_percent) },
	{ "from", FOR(CEDV_SCALE), .take = take_pack, AT(from) },
	{ "to", FOR(CEDV_SCALE), .take = take_pack, AT(to) },
	{ "lowest-cell", FOR(CEDV_SCALE), .take = take_flag, AT(lowest_cell) },
};

static void set_defaults(struct call *call)
{
	*call = (struct call){
		.celsius = NAN, .edvf_mv = NAN, .full_mv = NAN, .design_mah = NAN,
		.max_ma = INFINITY, .min_celsius = -INFINITY, .max_celsius = INFINITY,
		.start_percent = 100, .no_load_ma = NAN, .min_rsoc = 2, .max_rsoc = 12,
		.full_mah = NAN,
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
	_Static_assert(ARRAY_SIZE(specs) <= ARRAY_SIZE(parser->seen), "too many options");

	parser->seen[spec - specs] = true;
	if ((!strcmp(spec->name, "temperature") && parser->celsius_given++) ||
	    (!strcmp(spec->name, "cycles") && parser->cycles_given++))
		parser->dangling = spec->name;
	return spec->take(parser->call, spec, text);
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
	if (call->command == COMMAND_CEDV_EVAL && call->current_ma && isnan(call->cedv[CEDV_EDVR0]))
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

	for (size_t i = 0; i < ARRAY_SIZE(specs); i++)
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
	struct option options[ARRAY_SIZE(specs) + 3] = {
		{ "help", no_argument, NULL, 'h' },
		{ "version", no_argument, NULL, 'V' },
	};
	struct parser parser = { .call = call };
	int option, status;

	set_defaults(call);
	for (size_t i = 0; i < ARRAY_SIZE(specs); i++)
		options[i + 2] = (struct option){
			specs[i].name, specs[i].take != take_flag, NULL, FIRST_OPTION + i
		};

	/* The leading '-' keeps files and options in their order. */
	while ((option = getopt_long(argc, argv, "-hV", options, NULL)) != -1) {
		if (option == 'h' || option == 'V') {
			(option == 'h' ? print_help : msg_print_version)();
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
	return status == CALL_READY ? check(&parser) : status;
}
