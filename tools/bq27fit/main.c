// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * bq27fit: from a battery tester's logs to a gauge's coefficients.
 *
 * The folders follow the data: cli/ reads the command line, log/ turns files
 * into samples, with workbook/ for .xlsx, and discharges/ splits those.
 * inspect/, fit/, replay/ and cedv/ are the commands, and output/ writes their
 * results. All build on base/.
 */
#include <stdlib.h>

#include "tools/bq27fit/cli/call.h"
#include "tools/bq27fit/cli/overwrite.h"
#include "tools/common/message.h"

static int (* const commands[COMMANDS])(const struct call *call) = {
	[COMMAND_FIT] = command_fit,
	[COMMAND_INSPECT] = command_inspect,
	[COMMAND_REPLAY] = command_replay,
	[COMMAND_SAMPLES] = command_samples,
	[COMMAND_CEDV_FIT] = command_cedv_fit,
	[COMMAND_CEDV_EVAL] = command_cedv_eval,
	[COMMAND_CEDV_SCALE] = command_cedv_scale,
};

int main(int argc, char **argv)
{
	char name[] = "bq27fit";
	struct call call;
	int status;

	/* getopt's own messages start with this. */
	argv[0] = name;
	msg_init("bq27fit");
	status = call_parse(&call, argc, argv);
	if (status == CALL_READY)
		status = check_overwrite(&call) || commands[call.command](&call) ?
			 EXIT_FAILURE : EXIT_SUCCESS;
	free(call.inputs);
	return msg_finish(status);
}
