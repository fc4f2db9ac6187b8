// SPDX-License-Identifier: GPL-2.0-or-later
#include <errno.h>
#include <string.h>

#include "forecast.h"
#include "output.h"

#define ENABLE "forecast/enable"
#define SOURCE "forecast/source"
#define CELL "forecast/cell"
#define CUTOFF "forecast/cutoff_uv"
#define LEARNED "forecast/learned"
#define DISCHARGES "forecast/discharges"
#define EDVF "voltage_min_design"

/* What LEARNED holds at first */
#define NOTHING "none"

/* A gauge that cannot have one has only the file that refuses to turn it on. */
bool forecast_exists(const struct gauge *gauge)
{
	return gauge_is_writable(gauge, CELL);
}

bool forecast_is_on(const struct gauge *gauge)
{
	s64 on;

	return gauge_try_number(gauge, ENABLE, &on) && on;
}

int forecast_need(const struct gauge *gauge, const char *name)
{
	if (forecast_exists(gauge))
		return 0;
	msg_at(MSG_ERROR, &(struct place){ name, 0 },
	       "this is for the forecast, but %s has none; it takes a rechargeable cell, a bq27x10 or bq27x00, and a driver with CONFIG_BATTERY_BQ27X10_FORECAST",
	       gauge->name);
	return -1;
}

static int read_model(const struct gauge *gauge, struct forecast *forecast)
{
	char line[BQ27X10_LINE_SIZE + 1];
	const char *fault;

	if (gauge_read_text(gauge, SOURCE, line, sizeof(line)))
		return -1;
	forecast->fitted = !strcmp(line, "fitted");
	if (!forecast->fitted)
		return 0;

	if (gauge_read_text(gauge, CELL, line, sizeof(line)))
		return -1;
	fault = bq27x10_model_parse(&forecast->model, line, strlen(line));
	if (fault)
		gauge_error(gauge, "cannot read " CELL ": %s; is the driver newer?", fault);
	return fault ? -1 : 0;
}

int forecast_read(const struct gauge *gauge, struct forecast *forecast)
{
	s64 cutoff_uv = 0;

	*forecast = (struct forecast){ .on = forecast_is_on(gauge) };
	if (read_model(gauge, forecast) ||
	    gauge_read_text(gauge, LEARNED, forecast->learned, sizeof(forecast->learned)))
		return -1;
	/* A gauge with a blank EEPROM has no EDVF to show. */
	if (!gauge->has_readings)
		return 0;
	if (gauge_read_number(gauge, CUTOFF, &cutoff_uv) ||
	    gauge_read_number(gauge, EDVF, &forecast->edvf_uv))
		return -1;
	forecast->cutoff_uv = cutoff_uv > forecast->edvf_uv ? (u32)cutoff_uv : 0;
	return 0;
}

bool forecast_has_learned(const struct gauge *gauge)
{
	s64 discharges;

	return forecast_is_on(gauge) && gauge_try_number(gauge, DISCHARGES, &discharges) &&
	       discharges;
}

/* The driver keeps what it has learned if the model is the one that it has. */
static int write_model(const struct gauge *gauge, const struct forecast *forecast)
{
	char line[BQ27X10_LINE_SIZE] = "generic";

	if (forecast->fitted)
		bq27x10_model_print(&forecast->model, line);
	return gauge_try_write(gauge, CELL, line) ? 0 : gauge_failed(gauge, "write", CELL);
}

static int write_cutoff(const struct gauge *gauge, s64 cutoff_uv)
{
	if (gauge_try_write(gauge, CUTOFF, number_format(cutoff_uv * MICRO, 0).s))
		return 0;
	if (errno != ERANGE)
		return gauge_failed(gauge, "write", CUTOFF);
	gauge_error(gauge, "a cutoff of %s mV is not between EDVF and the voltage of a full cell",
		    number_format(cutoff_uv * 1000, 3).s);
	return -1;
}

/* With @force, a line that the driver refuses is left out of @wish. */
static int write_learned(const struct gauge *gauge, struct forecast *wish, bool force,
			 const char *name)
{
	if (gauge_try_write(gauge, LEARNED, wish->learned))
		return 0;
	if (errno != EINVAL)
		return gauge_failed(gauge, "write", LEARNED);
	msg_at(force ? MSG_WARNING : MSG_ERROR, &(struct place){ name, 0 },
	       "the driver refuses what the forecast had learned: it is damaged, or of another pack, model or driver, as the kernel's log says%s",
	       force ? "" : "; --force restores the rest");
	wish->learned[0] = '\0';
	return force ? 0 : -1;
}

/* It is turned on last, so that nobody sees a forecast that has yet to get its learning. */
int forecast_write(const struct gauge *gauge, struct forecast *wish, bool force, const char *name)
{
	return write_model(gauge, wish) ||
	       (*wish->learned && write_learned(gauge, wish, force, name)) ||
	       (wish->cutoff_uv && write_cutoff(gauge, wish->cutoff_uv)) ||
	       gauge_write_number(gauge, ENABLE, 1) ? -1 : 0;
}

int forecast_put_back(const struct gauge *gauge, const struct forecast *before)
{
	const s64 cutoff_uv = before->cutoff_uv ? before->cutoff_uv : before->edvf_uv;

	if ((!before->on && forecast_is_on(gauge) && gauge_write_number(gauge, ENABLE, 0)) ||
	    write_model(gauge, before) || (cutoff_uv && write_cutoff(gauge, cutoff_uv)))
		return -1;
	return gauge_try_write(gauge, LEARNED, before->learned) ? 0 :
	       gauge_failed(gauge, "write", LEARNED);
}

static const char *model_name(const struct forecast *forecast)
{
	return forecast->fitted ? "fitted" : "generic";
}

static struct number_text cutoff_name(const struct forecast *forecast)
{
	return forecast->cutoff_uv ? number_format(forecast->cutoff_uv * 1000LL, 3) :
				     (struct number_text){ "EDVF" };
}

void forecast_list_changes(struct json_object *changes, const struct forecast *before,
			   const struct forecast *wish)
{
	const bool same_model = before->fitted == wish->fitted &&
				!memcmp(&before->model, &wish->model, sizeof(wish->model));
	const bool replaced = !same_model && before->fitted && wish->fitted;
	const char *learned = *wish->learned ? wish->learned :
			      same_model ? before->learned : NOTHING;

	changes_add_text(changes, "forecast", before->on ? "on" : "off", "on");
	changes_add_text(changes, "forecast_model", model_name(before),
			 replaced ? "replaced" : model_name(wish));
	if (wish->cutoff_uv)
		changes_add_text(changes, "forecast_cutoff_mv", cutoff_name(before).s,
				 cutoff_name(wish).s);
	if (strcmp(before->learned, learned))
		changes_add_text(changes, "forecast_learned",
				 strcmp(before->learned, NOTHING) ? "some" : NOTHING,
				 strcmp(learned, NOTHING) ? "restored" : NOTHING);
}
