/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The discharges in a log or a table of points. */
#ifndef BQ27FIT_DISCHARGE_H
#define BQ27FIT_DISCHARGE_H

#include "tools/bq27fit/log/source.h"
#include "tools/bq27fit/output/json.h"

#define DEFAULT_EDVF_MV 3000
/* A lithium-ion cell charged to 4.1 or 4.2 V rests above this. */
#define DEFAULT_FULL_MV 4050
#define MAX_DISCHARGES 40000
/* A charge that is shorter or smaller than this is a pulse within a discharge. */
#define RECHARGE_S 300
#define RECHARGE_SHARE 0.02
/* A tester that stops at EDVF may log its last row a little above it. */
#define EDVF_SLACK_MV 10
/* Fewer cycles than this between two discharges is no evidence of ageing. */
#define AGED_CYCLES 50

struct curve_point {
	float mah;		/* delivered so far */
	float mv;
	float ma;		/* positive */
	float celsius;
	float steady_s;		/* how long this load has lasted */
};

struct discharge {
	const char *path;
	unsigned int line;
	bool from_full;
	bool to_empty;		/* it reached EDVF; all figures stop there */
	double mah;
	double ma;		/* the mean while current flows, positive */
	double last_ma;
	double peak_ma;
	double celsius;		/* at the end; NAN if unknown */
	double cycles;
	double start_mv;
	double lowest_mv;

	/* From a table of points; else NAN. */
	double edv1_mv;

	/* From a log. Only a full discharge has a curve. */
	int64_t start_ms, end_ms;
	double end_level_mah;	/* the sum of the log's samples up to @end_ms */
	struct curve_point *curve;
	size_t curve_count;
};

struct thresholds {
	double edvf_mv;
	double full_mv;
};

/* Start from all zeros. */
struct discharges {
	struct discharge *items;
	size_t count;
	size_t curve_points;
	bool without_curves;	/* for a caller that needs none */
};

static inline bool discharge_is_full(const struct discharge *discharge)
{
	return discharge->from_full && discharge->to_empty;
}

static inline bool load_differs(double a_ma, double b_ma)
{
	return fabs(a_ma - b_ma) > fmax(fabs(a_ma), fabs(b_ma)) / 10;
}

/* A load pulls a full cell's voltage down, and the more so in the cold. */
static inline double full_cell_sag_mv(double c_rate, double celsius)
{
	double chill = isnan(celsius) ? 0 : fmax(20 - celsius, 0);

	return (60 + 120 * fmin(c_rate, 5)) * (1 + chill / 25);
}

struct thresholds thresholds_of(const struct call *call);

/* These append, and return 0, or -1 after a message. */
int discharges_add(struct discharges *list, const struct discharge *discharge);
int discharges_of_log(struct discharges *list, struct source *source, struct thresholds limits);

/* Keeps only the full discharges of a log or a table, and says why any other is not. */
int discharges_read(struct discharges *list, struct source *source, struct thresholds limits);

void discharges_free(struct discharges *list);

/* Along the loaded part of a curve: the voltage at a charge, and the first charge at a voltage. */
double discharge_mv_at(const struct discharge *discharge, double mah);
double discharge_mah_at(const struct discharge *discharge, double mv);

/* select.c: why a discharge is outside the --min and --max limits, or tells a fit nothing. */
const char *discharge_outside(const struct call *call, double ma, double celsius);
const char *discharge_unfit(const struct discharge *discharge, double most_ma);

/* The lightest load among the youngest fit ones at or nearest to room temperature, or NULL. */
const struct discharge *discharges_reference(const struct discharges *list, double most_ma);

/* 0 within the range of room temperatures. */
double from_room(double celsius);

/* Returns 0, or -1 after a message if a discharge has no temperature. */
int discharges_need_temperature(const struct discharges *list);

/* The members and columns that every report of a discharge has. */
void discharge_to_json(const struct discharge *discharge, struct json *json);
void discharge_print(const struct discharge *discharge);
void discharge_print_place(const struct discharge *discharge);

#define DISCHARGE_HEADING "  load mA  temp C  measured"

#endif
