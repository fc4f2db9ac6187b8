/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What a column holds, judged by its name. */
#ifndef BQ27FIT_COLUMN_H
#define BQ27FIT_COLUMN_H

#include "row.h"
#include "value.h"

enum role {
	ROLE_TIME,
	ROLE_VOLTAGE,
	ROLE_CURRENT,
	ROLE_TEMPERATURE,
	ROLE_CAPACITY,
	ROLE_STEP_TIME,
	ROLE_STATUS,
	ROLE_CYCLE,
	ROLE_EDV1,
	ROLE_RSOC,
	ROLES,
	ROLE_NONE = ROLES,
};

/* Among the columns of one role the highest rank is used. */
enum rank {
	RANK_UNLIKELY = 1,	/* the instrument's own, or a setting */
	RANK_DOUBTFUL,
	RANK_AUXILIARY,
	RANK_QUALIFIED,
	RANK_PLAIN,
	RANK_LIKELY,
	RANK_PREFERRED,
	RANK_NAMED,		/* by the user */
};

struct column {
	size_t index;
	char name[CELL_SIZE];
	enum role role;
	enum rank rank;
	bool dates;
	char unit_text[CELL_SIZE];	/* what stands where a unit would */
	const struct unit *unit;	/* NULL while unknown */
	struct unit scaled;		/* for @unit to point at */
	bool overruled;			/* --unit differs from what the name says */
	bool directed;			/* a status that names a charge or a discharge */
};

struct role_info {
	const char *name;
	enum quantity quantity;
	const char *units;	/* for messages */
};

extern const struct role_info roles[ROLES];

/* Fills @column from its folded @name and the folded cell @below it in a row of units, or "". */
void column_recognise(struct column *column, size_t index, const char *name, const char *below);

/* Arbin's older exports leave the units off. Returns true if it gave any column one. */
bool columns_assume_units(struct column *columns, size_t count);

/* Gives the column a role that its name did not. */
void column_assign(struct column *column, enum role role, enum rank rank);

enum direction {
	DIRECTION_UNKNOWN,
	DIRECTION_DISCHARGE,
	DIRECTION_CHARGE,
	DIRECTIONS,
};

/* What a folded cell of a status column says of the current. */
enum direction status_direction(const char *text);

#endif
