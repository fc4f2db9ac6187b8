// SPDX-License-Identifier: GPL-2.0-or-later
/* bq27fit: from a battery tester's logs to a gauge's coefficients. */
#include <stdlib.h>

#include "call.h"
#include "util.h"

static int (* const commands[COMMANDS])(const struct call *call) = {
	[COMMAND_FIT] = command_fit,
	[COMMAND_INSPECT] = command_inspect,
	[COMMAND_SAMPLES] = command_samples,
};

int main(int argc, char **argv)
{
	static char name[] = "bq27fit";
	struct call call;
	int status;

	/* getopt's own messages start with this. */
	argv[0] = name;
	msg_init(name);
	status = call_parse(&call, argc, argv);
	if (status == CALL_READY && !commands[call.command])
		status = msg_usage("this command is not built yet");
	if (status == CALL_READY)
		status = commands[call.command](&call) ? EXIT_FAILURE : EXIT_SUCCESS;
	free(call.inputs);
	return msg_finish(status);
}
