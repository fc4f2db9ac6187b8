// SPDX-License-Identifier: GPL-2.0-or-later
/* The marks of many trials, as a few figures. */
#include <gsl/gsl_statistics_double.h>
#include <stdlib.h>

#include "tools/bq27fit/base/memory.h"
#include "score.h"

struct summary score_summary(const struct score *scores, size_t count, enum meter meter)
{
	struct summary summary = { .median_error = NAN, .worst = { NAN, NAN, NAN } };
	double *errors = NULL;

	for (const struct score *score = scores; score < scores + count; score++) {
		for (size_t i = 0; i < score->count; i++) {
			const struct mark *mark = &score->trials[i].marks[meter];

			errors = grow(errors, summary.count, sizeof(*errors));
			errors[summary.count++] = mark->error;
			summary.within_3 += mark->error <= 3;
			summary.worst.error = fmax(summary.worst.error, mark->error);
			summary.worst.at_empty = fmax(summary.worst.at_empty, mark->at_empty);
			summary.worst.left = fmax(summary.worst.left, mark->left);
		}
	}
	if (errors)
		summary.median_error = gsl_stats_median(errors, 1, summary.count);
	free(errors);
	return summary;
}
