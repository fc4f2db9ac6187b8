/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The forecast on a random board, with a random model and random registers. A seed
 * must give the same scene on every machine: so no floats, and no two draws in one
 * expression, whose order would be the compiler's choice.
 */
#ifndef TESTS_SCENE_H
#define TESTS_SCENE_H

#include "drivers/power/supply/bq27x10/pure/forecast/forecast.h"

#define SCENE_POLLS 1000

enum scene_kind {
	SCENE_PLAUSIBLE,	/* a cell and a gauge that the forecast can learn from */
	SCENE_ODD_MODEL,	/* the same, with any model that is accepted */
	SCENE_GLITCHES,		/* the same, with a wild register now and then */
	SCENE_WILD,		/* any board and model, and any registers */
	SCENE_KINDS
};

struct scene {
	enum scene_kind kind;
	struct bq27x10_forecast forecast;
	struct bq27x10_regs regs;	/* of the last poll */

	s64 capacity, charge;		/* in counts times milliseconds */
	s32 current;			/* in counts; positive on charge */
	u32 temp, sag_mv;
};

/* From @least to @most, with each end in one draw of eight. */
s64 draw_between(s64 least, s64 most);
bool draw_one_in(u32 count);
void draw_model(struct bq27x10_model *model);

/* Also seeds the draws. */
void scene_start(struct scene *scene, u32 seed);
void scene_poll(struct scene *scene);

/* Of all that the forecast told in one scene. */
u32 scene_digest(u32 seed);

#endif
