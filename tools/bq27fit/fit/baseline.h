/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What a profile is compared with. Only DCOMP and TCOMP differ from it. */
#ifndef BQ27FIT_BASELINE_H
#define BQ27FIT_BASELINE_H

#include "tools/common/profile.h"

/* The most that a gauge measures across its sense resistor. */
#define INPUT_RANGE_MV 100

enum variant {
	VARIANT_PROFILE,
	VARIANT_DEFAULTS,
	VARIANT_NONE,
	VARIANTS,
};

struct variant_info {
	const char *key;	/* in JSON and CSV */
	const char *label;
};

extern const struct variant_info variants[VARIANTS];

/* The bytes in use: DCFIX and TCFIX have been applied, and are clear. */
struct bq27x10_image variant_image(const struct profile *profile, enum variant variant);

static inline double most_current_ma(const struct profile *profile)
{
	return INPUT_RANGE_MV * 1e6 / profile->sense_resistor_uohm;
}

#endif
