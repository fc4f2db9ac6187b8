// SPDX-License-Identifier: GPL-2.0-or-later
/* The charge that remained is known only in hindsight, in a discharge that ran to empty. */
#include <stdlib.h>

#include "tools/bq27fit/base/say.h"
#include "replay.h"

static const struct discharge *largest(const struct discharges *list)
{
	const struct discharge *best = list->items;

	for (size_t i = 1; i < list->count; i++)
		if (list->items[i].mah > best->mah)
			best = &list->items[i];
	return best;
}

static void keep(struct discharges *list, bool to_empty, double least_mah)
{
	size_t kept = 0;

	for (size_t i = 0; i < list->count; i++) {
		struct discharge *discharge = &list->items[i];

		if (discharge->mah >= least_mah && (discharge->to_empty || !to_empty))
			list->items[kept++] = *discharge;
		else
			free(discharge->curve);
	}
	list->count = kept;
}

static bool any_to_empty(const struct discharges *list)
{
	for (size_t i = 0; i < list->count; i++)
		if (list->items[i].to_empty)
			return true;
	return false;
}

int replay_find_truth(struct discharges *list, struct source *source, const struct call *call,
		      const struct profile *profile)
{
	struct thresholds limits = thresholds_of(call);
	const char *path = source->input.path;
	size_t found;

	limits.edvf_mv = call->empty_at == EMPTY_AT_EDVF ? profile_edvf_mv(profile) : 0;
	list->without_curves = true;
	if (discharges_of_log(list, source, limits))
		return -1;
	found = list->count;
	if (!found) {
		say_at(MSG_WARNING, path, 0,
		       "the cell is never discharged above EDVF, so there is no error to report");
		return 0;
	}
	if (!list->items->from_full && call->start_percent == 100)
		say_at(MSG_WARNING, path, list->items->line,
		       "the gauge starts full, but the first discharge starts at %.0f mV; give --start",
		       list->items->start_mv);

	if (any_to_empty(list)) {
		keep(list, true, 0);
	} else {
		if (call->empty_at == EMPTY_AT_EDVF)
			say_at(MSG_WARNING, path, largest(list)->line,
			       "the voltage falls only to %.0f mV, not to EDVF; the end of the discharge counts as empty, though more was left",
			       largest(list)->lowest_mv);
		keep(list, false, largest(list)->mah / 2);
	}
	if (list->count < found)
		say_at(MSG_NOTE, path, 0, "%zu partial discharge%s replayed but not scored",
		       found - list->count, plural(found - list->count));
	return 0;
}
