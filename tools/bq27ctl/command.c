// SPDX-License-Identifier: GPL-2.0-or-later
/* command: one of the gauge's own, by the name that gauge/command knows. */
#include <string.h>

#include "commands.h"
#include "output.h"
#include "tools/common/text.h"

static const struct gauge_command {
	const char *name;
	enum bq27x10_command needs;
} gauge_commands[] = {
	{ "done", BQ27X10_CMD_DONE },
	{ "partial-reset", BQ27X10_CMD_PRST },
	{ "full-reset", BQ27X10_CMD_FRST },
	{ "fresh-battery", BQ27X10_CMD_DONE },
	{ "ship", BQ27X10_CMD_SHIP },
	{ "measure-total-offset", BQ27X10_CMD_CEO },
	{ "measure-chip-offset", BQ27X10_CMD_CIO },
};

static const struct gauge_command *find(const char *name)
{
	struct text_guess guess = { .word = name };

	for (size_t i = 0; i < sizeof(gauge_commands) / sizeof(*gauge_commands); i++) {
		if (!strcasecmp(gauge_commands[i].name, name))
			return &gauge_commands[i];
		text_guess_offer(&guess, gauge_commands[i].name);
	}
	if (guess.best)
		msg_error("no gauge has the command '%s'; did you mean '%s'?", name, guess.best);
	else
		msg_error("no gauge has the command '%s'", name);
	return NULL;
}

int cmd_command(const struct call *call)
{
	const struct gauge_command *command = find(call->arguments[0]);
	struct gauge gauge;
	s64 offset_nv = 0;
	bool measures;

	if (!command)
		return msg_try_help();
	if (gauge_open(&gauge, call->supply, GAUGE_CHANGE))
		return EXIT_FAILURE;
	if (!bq27x10_has_command(gauge.in_use.chip, command->needs)) {
		gauge_error(&gauge, "a %s has no command %s",
			    gauge.in_use.chip->name, command->name);
		return EXIT_FAILURE;
	}

	measures = command->needs == BQ27X10_CMD_CEO || command->needs == BQ27X10_CMD_CIO;
	if (gauge_send(&gauge, command->name) ||
	    (measures && gauge_read_number(&gauge, GAUGE_OFFSET, &offset_nv)))
		return EXIT_FAILURE;

	if (call->json) {
		struct json_object *result = output_about(&gauge);

		output_add_text(result, "command", command->name);
		if (measures)
			output_add_number(result, "offset_uv", offset_nv * 1000);
		output_json(result);
	} else if (measures) {
		printf("%s uV\n", number_format(offset_nv * 1000, 3).s);
	}
	return EXIT_SUCCESS;
}
