// SPDX-License-Identifier: GPL-2.0-or-later
/* What survives a reboot, as a line of integers. */

#include "line.h"
#include "parts.h"

#define BQ27X10_LEARNED_FORMAT	1

struct bq27x10_saved {
	s32 pack;
	s32 model;
	struct bq27x10_learned learned;
	struct bq27x10_place place;
	s32 checksum;
};

#define BQ27X10_SAVED_SIZE	(sizeof(struct bq27x10_saved) / sizeof(s32))

/* The order of the members is the format. A change to it needs a new number, and a migration. */
union bq27x10_saved_line {
	struct bq27x10_saved saved;
	s32 val[BQ27X10_SAVED_SIZE];
};

void bq27x10_mark_update(struct bq27x10_forecast *fc)
{
	unsigned int i;

	fc->mark.filter = fc->filter;
	fc->mark.place = (struct bq27x10_place) {
		.nac = fc->meter.nac,
		.depth = fc->filter.val[BQ27X10_DEPTH],
		.drawn = fc->filter.drawn,
		.counted = fc->filter.counted,
		.share = fc->shown.share,
		.mean = fc->demand.mean,
		.seen_ms = fc->demand.seen_ms,
	};
	for (i = 0; i < BQ27X10_PEAKS; i++)
		fc->mark.place.peaks[i] = fc->peaks.deepest[i];
}

/* A system shuts down before the charge begins that would end the lesson, so it is in the line. */
size_t bq27x10_learned_print(const struct bq27x10_forecast *fc, char line[BQ27X10_LINE_SIZE])
{
	union bq27x10_saved_line out = { .saved = {
		.pack = fc->setup.pack_id & FX_MAX,
		.model = bq27x10_checksum(fc->model.val, BQ27X10_MODEL_SIZE),
		.place = fc->mark.place,
	} };

	bq27x10_lesson(fc, &fc->mark.filter, &out.saved.learned);
	out.saved.checksum = bq27x10_checksum(out.val, BQ27X10_SAVED_SIZE - 1);

	return bq27x10_line_print(line, BQ27X10_LEARNED_FORMAT, out.val, BQ27X10_SAVED_SIZE);
}

static bool bq27x10_saved_in_range(const struct bq27x10_saved *saved)
{
	const struct bq27x10_learned *const learned = &saved->learned;
	unsigned int i;

	for (i = 0; i < BQ27X10_KNOTS; i++)
		if (learned->curve.volts[i] < 0 || learned->curve.volts[i] > 5 * FX_ONE)
			return false;

	return learned->wear > 0 && learned->ohms > 0 && learned->discharges >= 0 &&
	       learned->trust >= 0 && learned->trust <= FX_ONE && saved->place.mean >= 0 &&
	       saved->place.nac >= -1 && saved->place.nac <= 0xffff;
}

const char *bq27x10_learned_parse(struct bq27x10_forecast *fc, const char *line, size_t length)
{
	union bq27x10_saved_line in;
	const char *fault;

	fault = bq27x10_line_parse(line, length, BQ27X10_LEARNED_FORMAT, in.val,
				   BQ27X10_SAVED_SIZE);
	if (fault)
		return fault;
	if (in.saved.checksum != bq27x10_checksum(in.val, BQ27X10_SAVED_SIZE - 1))
		return "it is damaged";
	if (in.saved.pack != (s32)(fc->setup.pack_id & FX_MAX))
		return "it was learned from another pack";
	if (in.saved.model != bq27x10_checksum(fc->model.val, BQ27X10_MODEL_SIZE))
		return "it was learned with another model";
	if (!bq27x10_saved_in_range(&in.saved))
		return "a value is out of range";

	fc->learned = in.saved.learned;
	fc->mark.place = in.saved.place;
	fc->mark.started = false;
	bq27x10_trace_clear(fc);

	return NULL;
}
