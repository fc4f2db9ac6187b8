// SPDX-License-Identifier: GPL-2.0-or-later
/* Voltage against state of charge, from tables of it and from logs. */
#include <stdlib.h>

#include "tools/bq27fit/base/arithmetic.h"
#include "tools/bq27fit/base/memory.h"
#include "tools/bq27fit/base/say.h"
#include "tools/bq27fit/output/print.h"
#include "fit.h"

#define MAX_POINTS 100000
#define MAX_CURVES 2000
#define GRID_PERCENT 0.5
/* The note's pulses last 40 s, and each gives one point, at its end. */
#define PULSE_S 30
#define STEADY_S 120
/* The note measures "no load" at C/20; testers' C/20 is often a little more. */
#define NO_LOAD_HOURS 15

struct origin {
	const char *path;
	unsigned int line;
	size_t first_curve;	/* earlier curves are of other discharges */
	double spread_c;	/* within one curve */
};

static struct cedv_curve *find_curve(struct cedv_fit *fit, const struct origin *origin, double ma,
				     double celsius)
{
	for (size_t i = origin->first_curve; i < fit->curve_count; i++)
		if (!load_differs(fit->curves[i].ma, ma) &&
		    fabs(fit->curves[i].celsius - celsius) <= origin->spread_c)
			return &fit->curves[i];
	if (fit->curve_count == MAX_CURVES)
		return NULL;
	fit->curves = grow(fit->curves, fit->curve_count, sizeof(*fit->curves));
	fit->curves[fit->curve_count] = (struct cedv_curve){
		.path = origin->path, .line = origin->line,
	};
	return &fit->curves[fit->curve_count++];
}

/* Returns 1, 0 if the point is outside the limits, or -1 after a message. */
static int add_point(struct cedv_fit *fit, const struct origin *origin, double rsoc,
		     const struct curve_point *at)
{
	const struct call *call = fit->call;
	struct cedv_curve *curve;

	if (isnan(at->celsius))
		return fail_at(origin->path, 0,
			       "the file has no temperature; give --temperature before its name");
	if (rsoc < call->min_rsoc || rsoc > call->max_rsoc ||
	    discharge_outside(call, at->ma, at->celsius))
		return 0;
	curve = find_curve(fit, origin, at->ma, at->celsius);
	if (!curve || fit->count == MAX_POINTS)
		return fail_at(origin->path, origin->line,
			       "there are over %d points or %d curves; give fewer", MAX_POINTS,
			       MAX_CURVES);
	curve->count++;
	curve->ma += (at->ma - curve->ma) / curve->count;
	curve->celsius += (at->celsius - curve->celsius) / curve->count;

	fit->points = grow(fit->points, fit->count, sizeof(*fit->points));
	fit->points[fit->count++] = (struct cedv_point){
		.state = { rsoc, at->ma, at->celsius + ZERO_CELSIUS_K },
		.mv = at->mv + at->ma * call->series_mohm / 1000,
		.curve = curve - fit->curves,
	};
	return 1;
}

static int gather_table(struct cedv_fit *fit, struct source *source)
{
	struct table *table = &source->table;
	struct origin origin = { table->path, 0, fit->curve_count, 5 };
	int ret = table_rewind(table, NULL);
	double values[ROLES];
	size_t outside = 0;

	while (ret >= 0 && (ret = source_next_row(source, values)) > 0) {
		const struct curve_point at = {
			.mv = values[ROLE_VOLTAGE],
			.ma = table->used[ROLE_CURRENT] ? fabs(values[ROLE_CURRENT]) : 0,
			.celsius = values[ROLE_TEMPERATURE],
		};

		if (!(at.mv > 0 && at.mv <= cedv_info[CEDV_EMF].max && at.ma < 1e6))
			return fail_at(table->path, table->line,
				       "no battery that the bq2063 gauges has %s mV at %s mA",
				       decimal(at.mv).s, decimal(at.ma).s);
		origin.line = table->line;
		ret = add_point(fit, &origin, values[ROLE_RSOC], &at);
		outside += !ret;
	}
	if (!ret && outside)
		say_at(MSG_NOTE, table->path, 0,
		       "%zu row%s outside the limits of RSOC (%s to %s %%), load or temperature",
		       outside, plural(outside), decimal(fit->call->min_rsoc).s,
		       decimal(fit->call->max_rsoc).s);
	return ret;
}

/* Under a steady load the points lie on a grid, so that every log weighs the same. */
static int gather_stretch(struct cedv_fit *fit, const struct origin *origin, double full_mah,
			  const struct curve_point *from, const struct curve_point *to)
{
	double high = 100 * (1 - from->mah / full_mah), low = 100 * (1 - to->mah / full_mah);
	int ret = 0;

	for (int step = ceil(fmax(low, 0) / GRID_PERCENT);
	     ret >= 0 && step * GRID_PERCENT < fmin(high, 100); step++) {
		double share = (high - step * GRID_PERCENT) / (high - low);
		const struct curve_point at = {
			.mv = between(from->mv, to->mv, share),
			.ma = to->ma,
			.celsius = between(from->celsius, to->celsius, share),
		};

		ret = add_point(fit, origin, step * GRID_PERCENT, &at);
	}
	return ret;
}

static int gather_discharge(struct cedv_fit *fit, const struct discharge *discharge)
{
	const struct origin origin = {
		discharge->path, discharge->line, fit->curve_count, INFINITY
	};
	const struct curve_point *end = discharge->curve + discharge->curve_count;
	double full_mah = isnan(fit->full_mah) ? discharge->mah : fit->full_mah;
	double last_rsoc = 100 * (1 - discharge->mah / full_mah);
	size_t before = fit->count;
	int ret = 0;

	for (const struct curve_point *p = discharge->curve + 1; ret >= 0 && p < end; p++) {
		if (p + 1 < end && load_differs(p->ma, p[1].ma) && p->steady_s >= PULSE_S)
			ret = add_point(fit, &origin, 100 * (1 - p->mah / full_mah), p);
		else if (p[-1].steady_s >= STEADY_S && !load_differs(p[-1].ma, p->ma))
			ret = gather_stretch(fit, &origin, full_mah, p - 1, p);
	}
	if (ret < 0 || fit->count > before)
		return ret < 0 ? -1 : 0;
	if (last_rsoc > fit->call->max_rsoc - GRID_PERCENT)
		say_at(MSG_NOTE, discharge->path, discharge->line,
		       "left out: it reaches EDVF with %.1f %% left, and --max-rsoc is %s",
		       last_rsoc, decimal(fit->call->max_rsoc).s);
	else
		say_at(MSG_NOTE, discharge->path, discharge->line, "left out: it is %s",
		       discharge_outside(fit->call, discharge->ma, discharge->celsius) ?:
		       "never steady for long enough near its end");
	return 0;
}

static int gather_discharges(struct cedv_fit *fit, const struct discharges *list)
{
	const struct discharge *reference;

	if (discharges_need_temperature(list))
		return -1;
	reference = discharges_reference(list, INFINITY) ?: list->items;
	if (isnan(fit->no_load_ma))
		fit->no_load_ma = reference->mah / NO_LOAD_HOURS;
	if (!fit->call->own_capacity)
		fit->full_mah = isnan(fit->call->full_mah) ? reference->mah : fit->call->full_mah;
	for (size_t i = 0; i < list->count; i++)
		if (gather_discharge(fit, &list->items[i]))
			return -1;
	return 0;
}

static int gather_input(struct cedv_fit *fit, const struct input *input, struct discharges *list)
{
	struct source source;
	int ret;

	if (source_open(&source, fit->call, input))
		return -1;
	if (source.table.kind == TABLE_POINTS)
		ret = fail_at(input->path, 0,
			      "this table of capacities is for 'bq27fit fit'; give logs, or a table of rsoc_percent and voltage_mv");
	else if (source.table.kind == TABLE_CURVE)
		ret = gather_table(fit, &source);
	else
		ret = discharges_read(list, &source, thresholds_of(fit->call));
	source_close(&source);
	return ret;
}

/* A table does not say what C/20 is, so its lightest load stands for none, if one is needed. */
static double lightest_as_none(const struct cedv_fit *fit)
{
	double lightest_ma = INFINITY;

	if (!isnan(fit->coeffs[CEDV_EMF]) && !isnan(fit->coeffs[CEDV_EDVC0]))
		return 0;
	for (size_t i = 0; i < fit->count; i++)
		lightest_ma = fmin(lightest_ma, fit->points[i].state.ma);
	return 1.2 * lightest_ma;
}

/*
 * The note takes the no-load curve at the nominal temperature. The equation has
 * no coefficient for how it moves with temperature, so others would only bend it.
 */
static void assign_uses(struct cedv_fit *fit)
{
	struct cedv_curve *end = fit->curves + fit->curve_count;
	size_t at_room = 0;

	for (struct cedv_curve *c = fit->curves; c < end; c++) {
		c->use = c->ma > fit->no_load_ma ? CEDV_LOADED : CEDV_NO_LOAD;
		if (c->use == CEDV_NO_LOAD && !from_room(c->celsius))
			at_room += c->count;
	}
	for (struct cedv_curve *c = fit->curves; at_room >= 3 && c < end; c++)
		if (c->use == CEDV_NO_LOAD && from_room(c->celsius))
			c->use = CEDV_UNUSED;
}

int cedv_gather(struct cedv_fit *fit)
{
	const struct call *call = fit->call;
	struct discharges list = {};
	int ret = 0;

	fit->full_mah = NAN;
	fit->no_load_ma = call->no_load_ma;
	for (size_t i = 0; !ret && i < call->input_count; i++)
		ret = gather_input(fit, &call->inputs[i], &list);
	if (!ret && list.count)
		ret = gather_discharges(fit, &list);
	discharges_free(&list);
	if (!ret && !fit->count) {
		msg_error("there is no point to fit between %s and %s %% of charge",
			  decimal(call->min_rsoc).s, decimal(call->max_rsoc).s);
		return -1;
	}
	if (isnan(fit->no_load_ma))
		fit->no_load_ma = lightest_as_none(fit);
	assign_uses(fit);
	return ret;
}
