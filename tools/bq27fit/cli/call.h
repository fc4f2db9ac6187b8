/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the user asked for on the command line. */
#ifndef BQ27FIT_CALL_H
#define BQ27FIT_CALL_H

#include "tools/bq27fit/cedv/model.h"
#include "tools/bq27fit/log/table.h"
#include "tools/common/profile.h"

enum command {
	COMMAND_FIT,
	COMMAND_INSPECT,
	COMMAND_REPLAY,
	COMMAND_SAMPLES,
	COMMAND_CEDV_FIT,
	COMMAND_CEDV_EVAL,
	COMMAND_CEDV_SCALE,
	COMMANDS,
};

enum objective {
	OBJECTIVE_WORST_CASE,
	OBJECTIVE_LEAST_SQUARES,
	OBJECTIVE_NEVER_OVERSTATE,
};

/* Where a replayed battery counts as empty. */
enum empty_at {
	EMPTY_AT_EDVF,
	EMPTY_AT_END,
};

#define MAX_RSOC_VALUES 64

struct input {
	const char *path;
	double celsius;		/* for a file that has none; NAN if not given */
	double cycles;		/* before the file began */
};

/* A number that was not given and has no default is NAN. */
struct call {
	enum command command;
	struct input *inputs;
	size_t input_count;
	struct table_options table;
	double celsius;
	double cycles;
	double edvf_mv;
	double full_mv;

	bool json;
	const char *output;
	const char *plot;

	struct profile gauge;	/* the chip and the sense resistor */
	const char *profile;
	bool forecast;
	double folds;
	int objective;
	double design_mah;
	double min_ma, max_ma;
	double min_celsius, max_celsius;

	double start_percent;
	int empty_at;
	bool keep_learned;

	double cedv[CEDV_COEFFS];
	double no_load_ma;
	double min_rsoc, max_rsoc;
	double rsoc[MAX_RSOC_VALUES];
	size_t rsoc_count;
	double full_mah;
	bool own_capacity;
	double series_mohm;
	bool chip_log;
	struct pack from, to;
	bool lowest_cell;
	double reserve_percent;
};

#define CALL_READY (-1)

/* Returns CALL_READY, or the status to exit with. The caller frees @call->inputs. */
int call_parse(struct call *call, int argc, char **argv);

extern const char * const objective_names[];

/* Each returns 0, or -1 after a message. */
int command_fit(const struct call *call);
int command_inspect(const struct call *call);
int command_replay(const struct call *call);
int command_samples(const struct call *call);
int command_cedv_fit(const struct call *call);
int command_cedv_eval(const struct call *call);
int command_cedv_scale(const struct call *call);

#endif
