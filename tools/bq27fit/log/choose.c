// SPDX-License-Identifier: GPL-2.0-or-later
/* Choosing a column for each role, and its unit. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "tools/bq27fit/base/memory.h"
#include "tools/bq27fit/base/say.h"
#include "evidence.h"

/* Above this, a temperature without a unit may be in Fahrenheit, kelvins or tenths. */
#define SURELY_CELSIUS 65
/* Two probes on one cell agree more closely than this. */
#define OTHER_PLACE_C 5
#define MAX_PACK_MV 1e6

struct choice {
	struct table *table;
	struct evidence *evidence;	/* one for each column */
	struct wants wants;
};

static double mean_of(const struct evidence *evidence)
{
	return evidence->sum / (evidence->readable ?: 1);
}

static double peak_of(const struct evidence *evidence)
{
	return fmax(fabs(evidence->lowest), fabs(evidence->highest));
}

static bool is_usable(const struct column *column, const struct evidence *evidence)
{
	if (is_time(column))
		return usual_form(evidence) > MOMENT_NO_UNIT && usual_form(evidence) != MOMENT_DATE;
	if (column->role == ROLE_STATUS)
		return true;
	if (column->role == ROLE_TEMPERATURE && (column->unit || evidence->sum < 0))
		return evidence->plausible > evidence->readable / 2;
	return evidence->readable;
}

/* Whether the rows show that @other measures the cell, and @column does not. */
static bool is_belied(const struct choice *choice, const struct column *column,
		      const struct column *other)
{
	const struct evidence *own = &choice->evidence[column->index];
	const struct evidence *its = &choice->evidence[other->index];
	const struct column *voltage = choice->table->used[ROLE_VOLTAGE];
	const struct evidence *volts;
	bool still = own->lowest == own->highest;

	if (other->role != column->role || other->rank == RANK_UNLIKELY || !is_usable(other, its))
		return false;
	if (column->role == ROLE_TEMPERATURE)
		return still && own->readable && is_probe_error(own->last) &&
		       !is_probe_error(mean_of(its)) &&
		       fabs(mean_of(its) - own->last) > OTHER_PLACE_C;
	if (column->role != ROLE_CURRENT || column->rank >= RANK_PLAIN || !voltage ||
	    !column->unit || !other->unit)
		return false;
	/* At rest, the right column may be the only one that reads 0. */
	volts = &choice->evidence[voltage->index];
	if (volts->lowest > 0.98 * volts->highest)
		return false;
	return (peak_of(own) < peak_of(its) / 20 && (still || its->lowest < its->highest)) ||
	       (still && its->highest - its->lowest > fmax(peak_of(its), peak_of(own) / 10) / 2);
}

static int score_of(struct choice *choice, const struct column *column)
{
	const struct evidence *evidence = &choice->evidence[column->index];
	struct table *table = choice->table;
	int score = 20 + 4 * column->rank + 2 * (column->unit || evidence->directions);

	for (size_t i = 0; column->rank != RANK_NAMED && i < table->width; i++) {
		if (is_belied(choice, column, &table->columns[i])) {
			score = 1;
			break;
		}
	}
	return score - (score > 1 && column->overruled) + (is_usable(column, evidence) ? 100 : 0);
}

/* The best column for @role. An unusable one is returned only if there is no other. */
static struct column *best_for(struct choice *choice, enum role role, const struct column **rival)
{
	struct column *best = NULL;
	int best_score = 0;

	*rival = NULL;
	for (size_t i = 0; i < choice->table->width; i++) {
		struct column *column = &choice->table->columns[i];
		int score = column->role == role ? score_of(choice, column) : -1;

		if (score > best_score) {
			best = column;
			best_score = score;
			*rival = NULL;
		} else if (score == best_score && !*rival) {
			*rival = column;
		}
	}
	return best;
}

/* Only ever offered to the user, never assumed. */
static const char *likely_unit(enum quantity quantity, const struct evidence *evidence)
{
	double peak = peak_of(evidence), mean = fabs(mean_of(evidence));
	double step = (evidence->highest - evidence->lowest) / (evidence->readable ?: 1);

	switch (quantity) {
	case QUANTITY_TIME:
		return step > 700 ? "ms" : "s";
	case QUANTITY_CURRENT:
		return peak > 5e4 ? "uA" : peak > 50 ? "mA" : "A";
	case QUANTITY_TEMPERATURE:
		return mean > 4000 ? "mC" : mean > 2000 ? "dK" : mean > 270 && mean < 320 ? "K" :
		       mean > 130 ? "dC" : "F";
	case QUANTITY_CHARGE:
		return peak > 50 ? "mAh" : "Ah";
	default:
		return "%";
	}
}

static void settle_unit(struct choice *choice, struct column *column)
{
	const struct evidence *evidence = &choice->evidence[column->index];
	const struct role_info *role = &roles[column->role];
	enum quantity quantity = role->quantity;
	double mean = fabs(mean_of(evidence));

	if (column->overruled)
		say_at(MSG_WARNING, choice->table->path, choice->table->header_line,
		       "column '%s' is read in %s, as --unit says", column->name,
		       column->unit->symbol);
	if (quantity == QUANTITY_VOLTAGE && column->unit && mean > MAX_PACK_MV &&
	    evidence->lowest > -MAX_PACK_MV && evidence->highest < 1e4 * MAX_PACK_MV &&
	    evidence->last > MAX_PACK_MV) {
		wants_problem(&choice->wants, "column %zu, '%s', is beyond the limit of %.0f V",
			      column->index + 1, column->name, MAX_PACK_MV / 1000);
		wants_option(&choice->wants, "--unit %s=%s", role->name,
			     mean / column->unit->scale < 1e5 ? "mV" : "uV");
	}
	if (is_time(column) ? usual_form(evidence) != MOMENT_NO_UNIT : column->unit || !quantity)
		return;
	if (quantity == QUANTITY_VOLTAGE)
		column->unit = unit_find(mean < 100 ? "v" : mean < 1e5 ? "mv" : "uv", quantity);
	else if (quantity == QUANTITY_TEMPERATURE && mean <= SURELY_CELSIUS)
		column->unit = unit_find("c", quantity);
	else if (quantity == QUANTITY_SHARE && mean > 1)
		column->unit = unit_find("%", quantity);
	if (column->unit)
		return;
	wants_problem(&choice->wants, "column %zu, '%s', has no known unit (%s)", column->index + 1,
		      column->name, role->units);
	wants_option(&choice->wants, "--unit %s=%s", role->name, likely_unit(quantity, evidence));
}

static bool is_required(enum table_kind kind, enum role role)
{
	if (kind == TABLE_LOG)
		return role <= ROLE_CURRENT;
	if (kind == TABLE_POINTS)
		return role == ROLE_CURRENT || role == ROLE_CAPACITY;
	return role == ROLE_VOLTAGE || role == ROLE_RSOC;
}

static bool is_wanted(enum table_kind kind, enum role role)
{
	if (is_required(kind, role) || role == ROLE_TEMPERATURE || role == ROLE_CYCLE)
		return true;
	if (kind == TABLE_LOG)
		return role == ROLE_STEP_TIME || role == ROLE_STATUS;
	return role == (kind == TABLE_POINTS ? ROLE_EDV1 : ROLE_CURRENT);
}

/* Says which was taken where the name did not settle it, and another would read differently. */
static void own_up(struct choice *choice, const struct column *column, const struct column *rival)
{
	const struct evidence *evidence = choice->evidence;
	struct table *table = choice->table;
	enum role role = column->role;

	for (const struct column *other = table->columns; other < table->columns + table->width;
	     other++) {
		bool apart = fabs(mean_of(&evidence[other->index]) -
				  mean_of(&evidence[column->index])) > OTHER_PLACE_C;

		if (other == column || other->role != role ||
		    !is_usable(other, &evidence[other->index]) ||
		    (role == ROLE_CURRENT ? column->rank >= RANK_PLAIN :
					    other != rival &&
					    (!apart || other->rank < RANK_PLAIN) &&
					    (!apart || column->rank >= RANK_PREFERRED)))
			continue;
		table->doubtful_temperature |= role == ROLE_TEMPERATURE &&
					       other->rank > column->rank;
		say_at(apart || role == ROLE_CURRENT ? MSG_WARNING : MSG_NOTE, table->path,
		       table->header_line,
		       "the %s is taken from '%s', not '%s'; --column %s=NAME chooses",
		       roles[role].name, column->name, other->name, roles[role].name);
		return;
	}
}

static void choose(struct choice *choice, enum role role)
{
	struct table *table = choice->table;
	bool required = is_required(table->kind, role);
	const struct column *rival;
	struct column *column = best_for(choice, role, &rival);
	const struct evidence *evidence;

	if (!column && role == ROLE_TIME)
		column = best_for(choice, ROLE_STEP_TIME, &rival);
	if (!column)
		return;
	evidence = &choice->evidence[column->index];

	if (!required && !is_usable(column, evidence)) {
		if (role == ROLE_TEMPERATURE || role == ROLE_EDV1)
			say_at(MSG_WARNING, table->path, 0, "column '%s' holds no usable %s",
			       column->name, roles[role].name);
		return;
	}
	if (rival && required && role != ROLE_TIME) {
		wants_problem(&choice->wants, "either '%s' or '%s' may be the %s", column->name,
			      rival->name, roles[role].name);
		wants_option(&choice->wants, "--column %s=%zu", roles[role].name,
			     column->index + 1);
	} else if (role == ROLE_CURRENT || role == ROLE_TEMPERATURE) {
		own_up(choice, column, rival);
	}
	if (role == ROLE_TIME && usual_form(evidence) == MOMENT_DATE)
		wants_problem(&choice->wants,
			      "column '%s' has dates but no time of day; name another with --column time=NAME",
			      column->name);
	table->doubtful_temperature |= role == ROLE_TEMPERATURE && column->rank == RANK_UNLIKELY;
	table->used[role] = column;
	column->directed = evidence->directions;
	/* A step's time that is also the log's has been asked about. */
	if (role != ROLE_STEP_TIME || column != table->used[ROLE_TIME])
		settle_unit(choice, column);
}

static void choose_helpers(struct table *table, const struct evidence *evidence)
{
	bool clock = usual_form(&evidence[table->used[ROLE_TIME]->index]) == MOMENT_CLOCK &&
		     table->used[ROLE_TIME]->rank != RANK_PREFERRED;

	for (size_t i = 0; i < table->width; i++) {
		const struct column *column = &table->columns[i];

		if (column->role == ROLE_TIME && clock && usual_form(&evidence[i]) == MOMENT_DATE)
			table->date = column;
		if (column->role == ROLE_CAPACITY && column->unit && evidence[i].readable &&
		    table->counter_count < MAX_COUNTERS)
			table->counters[table->counter_count++] = column;
	}
	/* As "bq27fit samples" writes them */
	table->mean_currents = table->used[ROLE_CURRENT] &&
			       !strcmp(table->used[ROLE_CURRENT]->name, "current_ua");
}

static bool has_role(const struct table *table, enum role role)
{
	for (size_t i = 0; i < table->width; i++)
		if (table->columns[i].role == role ||
		    (role == ROLE_TIME && is_time(&table->columns[i])))
			return true;
	return false;
}

static bool could_be(enum role role, const struct evidence *evidence)
{
	bool rises = !evidence->falls && evidence->highest > evidence->lowest;
	double mean = mean_of(evidence);

	if (!evidence->readable || role == ROLE_TIME)
		return rises;
	if (role == ROLE_VOLTAGE)
		return evidence->highest > evidence->lowest &&
		       ((mean > 2 && mean < 5) || (mean > 2000 && mean < 5000));
	return role == ROLE_CAPACITY || !rises;
}

/* Offers a column for a role that no name gave, so that its unit is asked for too. */
static void offer_column(struct choice *choice, enum role role)
{
	struct table *table = choice->table;

	for (struct column *column = table->columns; column < table->columns + table->width;
	     column++) {
		if (column->role != ROLE_NONE || !could_be(role, &choice->evidence[column->index]))
			continue;
		column_assign(column, role, RANK_NAMED);
		column->unit = table->options->units[role] ?: column->unit;
		if (column->unit && role == ROLE_TIME)
			choice->evidence[column->index].forms[MOMENT_NO_UNIT] = 0;
		wants_option(&choice->wants, "--column %s=%zu", roles[role].name,
			     column->index + 1);
		return;
	}
	if (role == ROLE_CURRENT && table->kind == TABLE_LOG)
		wants_option(&choice->wants, "--current 1000");
	else
		wants_problem(&choice->wants, "name it with --column %s=NAME", roles[role].name);
}

static void want_columns(struct choice *choice)
{
	struct table *table = choice->table;
	char missing[80] = "", names[400] = "";
	bool lacks[ROLES] = {};
	size_t length = 0;

	table->kind = !has_role(table, ROLE_TIME) && !has_role(table, ROLE_VOLTAGE) &&
		      has_role(table, ROLE_TEMPERATURE) &&
		      (has_role(table, ROLE_CURRENT) || has_role(table, ROLE_CAPACITY)) ?
		      TABLE_POINTS : TABLE_LOG;
	for (enum role role = 0; role < ROLES; role++) {
		lacks[role] = is_required(table->kind, role) && !has_role(table, role) &&
			      !(role == ROLE_CURRENT && table->kind == TABLE_LOG &&
				table->options->current_ma);
		if (lacks[role])
			length += sprintf(missing + length, "%sno %s", length ? " and " : "",
					  roles[role].name);
	}
	length = 0;
	for (size_t i = 0; i < table->width && length < sizeof(names) - 2 * CELL_SIZE; i++)
		if (*table->columns[i].name)
			length += sprintf(names + length, "%s'%s'", length ? ", " : "",
					  table->columns[i].name);
	wants_problem(&choice->wants, "%s among the columns%s%s%s%s", missing,
		      length ? " " : ", which have no header", names, table->legacy ? NOT_UTF8 : "",
		      table->wide ? TOO_WIDE : "");
	for (enum role role = 0; role < ROLES; role++)
		if (lacks[role])
			offer_column(choice, role);
}

static void take_units(struct table *table)
{
	for (size_t i = 0; i < table->width; i++) {
		struct column *column = &table->columns[i];
		const struct unit *unit =
			column->role == ROLE_NONE ? NULL : table->options->units[column->role];

		if (!unit)
			continue;
		column->overruled = column->unit && (column->unit->scale != unit->scale ||
						     column->unit->offset != unit->offset);
		column->unit = unit;
	}
	if (columns_assume_units(table->columns, table->width))
		say_at(MSG_WARNING, table->path, table->header_line,
		       "the names are Arbin's, so columns without a unit are read in s, A and Ah");
}

int table_choose_columns(struct table *table)
{
	struct choice choice = { table, xcalloc(table->width, sizeof(*choice.evidence)), {} };
	int ret;

	take_units(table);
	ret = evidence_gather(choice.evidence, table, &choice.wants);
	if (!ret && table->kind == TABLE_NONE)
		want_columns(&choice);
	for (enum role role = 0; !ret && role < ROLES; role++)
		if (is_wanted(table->kind, role))
			choose(&choice, role);
	if (*choice.wants.options && table->options->needs_temperature &&
	    !table->used[ROLE_TEMPERATURE]) {
		wants_problem(&choice.wants, "there is no temperature");
		wants_option(&choice.wants, "--temperature 25");
	}
	if (!ret)
		ret = wants_say(&choice.wants, table, table->header_line);
	if (!ret && table->kind == TABLE_LOG)
		choose_helpers(table, choice.evidence);
	free(choice.evidence);
	return ret;
}
