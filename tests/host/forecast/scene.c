// SPDX-License-Identifier: GPL-2.0-or-later
#include <stdlib.h>

#include "scene.h"

#define HOUR_MS 3600000
#define MAX_TABLES 3
#define MAX_POINTS 12

static u64 draw(u64 count)
{
	u64 high = random();

	return (high << 31 | random()) % count;
}

bool draw_one_in(u32 count)
{
	return !draw(count);
}

s64 draw_between(s64 least, s64 most)
{
	const u64 end = draw(8);

	return end == 0 ? least : end == 1 ? most : least + (s64)draw(most - least + 1);
}

/* Small values are as likely as large ones. */
static u32 draw_size(u32 least, u32 most)
{
	const u32 size = draw_between(0, most - least);

	return least + (draw_one_in(4) ? size : size >> draw(32 - __builtin_clz(most)));
}

void draw_model(struct bq27x10_model *model)
{
	for (const struct bq27x10_term *term = bq27x10_terms; term->name; term++) {
		s32 *values = &model->val[term->index], most = term->max;

		for (int i = 0; i < term->count; i++) {
			const s32 least = term->min + term->count - 1 - i;

			if (term->index == BQ27X10_CURVE) {
				const u32 choices = most - least + 1;

				values[i] = most - draw_size(0, choices) % choices;
				most = values[i] - 1;
			} else {
				values[i] = term->min < 0 ? draw_between(term->min, most) :
							    draw_size(term->min, most);
			}
		}
	}
}

/* What the driver lets through: neither percentages nor voltages rise. */
static const struct bq27x10_cell *draw_cell(void)
{
	static struct bq27x10_ocv_point points[MAX_TABLES][MAX_POINTS];
	static struct bq27x10_ocv_table tables[MAX_TABLES];
	static struct bq27x10_cell cell = { .tables = tables };

	cell.num_tables = draw(MAX_TABLES + 1);
	cell.uv_per_count = draw_size(0, UINT32_MAX);
	for (unsigned int t = 0; t < cell.num_tables; t++) {
		const unsigned int count = draw_between(2, MAX_POINTS);
		u32 mv = draw_one_in(2) ? 4200 : draw_size(0, UINT16_MAX), percent = 100;
		const u32 step_mv = draw_size(0, 400);

		tables[t] = (struct bq27x10_ocv_table){
			draw_between(-100, 200), count, points[t]
		};
		for (unsigned int i = 0; i < count; i++) {
			percent = bq27x10_less(percent, draw_size(0, 100));
			points[t][i] = (struct bq27x10_ocv_point){ mv, percent };
			mv = bq27x10_less(mv, draw(step_mv + 1));
		}
	}
	return &cell;
}

static void draw_wild_board(struct bq27x10_setup *setup)
{
	setup->cell = draw_one_in(4) ? NULL : draw_cell();
	setup->sense_uohm = draw_size(1, UINT32_MAX);
	setup->design_uah = draw_size(0, UINT32_MAX);
	setup->charge_mv = draw_size(0, UINT16_MAX);
	setup->taper = draw_size(0, UINT16_MAX);
	setup->taper_mv = draw_size(0, UINT16_MAX);
	setup->cutoff_mv = draw_size(0, UINT16_MAX);
}

void scene_start(struct scene *scene, u32 seed)
{
	struct bq27x10_setup setup = {
		.chip = &bq27x10_chips[seed / SCENE_KINDS % 2 ? BQ27X10_BQ27200 : BQ27X10_BQ27210],
		.sense_uohm = 20000,
		.design_uah = 1500000,
		.taper = 500,
		.taper_mv = 4064,
		.cutoff_mv = 3000,
	};
	struct bq27x10_model model;
	bool fitted;

	srandom(seed + 1);
	*scene = (struct scene){ .kind = seed % SCENE_KINDS };
	scene->capacity = draw_between(5000, 11000) * HOUR_MS;
	scene->charge = draw_between(0, scene->capacity);
	scene->temp = BQ27X10_TEMP_OF_C(draw_between(-10, 45));
	scene->sag_mv = draw_between(50, 300);
	setup.pack_id = draw_between(0, UINT32_MAX);
	if (scene->kind == SCENE_WILD)
		draw_wild_board(&setup);
	draw_model(&model);
	fitted = scene->kind == SCENE_ODD_MODEL || (scene->kind != SCENE_PLAUSIBLE && draw(2));
	bq27x10_forecast_init(&scene->forecast, &setup, fitted ? &model : NULL);
}

/* Charges to full; discharges, with rests and changes of load, to empty or less far. */
static void choose_current(struct scene *scene)
{
	const s32 one_c = scene->capacity / HOUR_MS;

	if (scene->current > 0 && scene->charge < scene->capacity)
		return;
	if (!scene->charge || (!scene->current && draw_one_in(30)))
		scene->current = one_c;
	else if (scene->current > 0 || draw_one_in(150))
		scene->current = 0;
	else if (draw_one_in(20))
		scene->current = -draw_between(one_c / 4, 2 * one_c);
}

static u32 run_cell(struct scene *scene)
{
	const s32 one_c = scene->capacity / HOUR_MS;
	u16 *val = scene->regs.val;
	s32 permille, mv;
	u32 elapsed_ms;

	choose_current(scene);
	elapsed_ms = draw_between(0, scene->current ? 60000 : 900000);
	scene->charge += (s64)scene->current * elapsed_ms;
	if (scene->charge < 0 || scene->charge > scene->capacity)
		scene->charge = scene->charge < 0 ? 0 : scene->capacity;
	permille = scene->charge * 1000 / scene->capacity;
	mv = 3500 + permille * 7 / 10 - 12000 / (permille + 20) +
	     scene->current * (s32)scene->sag_mv / one_c;

	val[BQ27X10_VOLT] = mv < 4200 ? mv : 4200;
	val[BQ27X10_TEMP] = scene->temp;
	val[BQ27X10_AI] = abs(scene->current);
	val[BQ27X10_LMD] = one_c;
	val[BQ27X10_NAC] = scene->charge / HOUR_MS;
	val[BQ27X10_CAC] = val[BQ27X10_NAC];
	val[BQ27X10_RSOC] = permille / 10;
	val[BQ27X10_FLAGS] = (scene->current > 0 ? BQ27X10_FLAG_CHGS : 0) |
			     (scene->current ? 0 : BQ27X10_FLAG_NOACT) |
			     (permille == 1000 && scene->current >= 0 ? BQ27X10_FLAG_IMIN : 0) |
			     (mv <= 3200 ? BQ27X10_FLAG_EDV1 : 0) |
			     (mv <= 3000 ? BQ27X10_FLAG_EDVF : 0);
	return elapsed_ms;
}

static void spoil(struct bq27x10_regs *regs, u32 one_in)
{
	for (enum bq27x10_value value = 0; value < BQ27X10_NUM_VALUES; value++) {
		const u32 most = bq27x10_value_size(value) == 1 ? UINT8_MAX : UINT16_MAX;

		if (draw_one_in(one_in))
			regs->val[value] = draw_size(0, most);
	}
}

void scene_poll(struct scene *scene)
{
	const bool wild = scene->kind == SCENE_WILD;
	u32 elapsed_ms;

	if (wild) {
		/* Registers that stay wild for a while can drive a sum to its end. */
		spoil(&scene->regs, scene->sag_mv / 50 * (scene->sag_mv / 50));
		elapsed_ms = draw_size(0, UINT32_MAX);
	} else {
		elapsed_ms = run_cell(scene);
	}
	if (scene->kind == SCENE_GLITCHES)
		spoil(&scene->regs, 100);
	if ((wild || scene->kind == SCENE_GLITCHES) && draw_one_in(200))
		bq27x10_forecast_lose_count(&scene->forecast);
	if (wild && draw_one_in(100))
		scene->forecast.setup.cutoff_mv = draw_size(0, UINT16_MAX);
	bq27x10_forecast_update(&scene->forecast, &scene->regs, elapsed_ms);
}

/* FNV-1a, a word at a time. */
static u32 mix(u32 digest, u32 word)
{
	return (digest ^ word) * 16777619;
}

static u32 mix_line(u32 digest, const char *line)
{
	while (*line)
		digest = mix(digest, *line++);
	return digest;
}

static u32 mix_figures(u32 digest, const struct bq27x10_forecast *forecast)
{
	const struct bq27x10_health health = bq27x10_forecast_health(forecast);
	const struct bq27x10_result *result = &forecast->result;
	const u32 words[] = {
		result->charge_now_uah, result->charge_full_uah, result->time_to_empty_now_s,
		result->time_to_empty_avg_s, result->time_to_full_s, result->pace_ms,
		result->mean_mv, result->capacity, result->overruled, health.capacity_uah,
		health.resistance_uohm, health.new_resistance_uohm, health.discharges,
	};

	for (size_t i = 0; i < sizeof(words) / sizeof(*words); i++)
		digest = mix(digest, words[i]);
	return digest;
}

u32 scene_digest(u32 seed)
{
	char line[BQ27X10_LINE_SIZE];
	struct scene scene;
	u32 digest = 2166136261;

	scene_start(&scene, seed);
	for (int poll = 0; poll < SCENE_POLLS; poll++) {
		scene_poll(&scene);
		digest = mix_figures(digest, &scene.forecast);
	}
	bq27x10_model_print(&scene.forecast.model, line);
	digest = mix_line(digest, line);
	bq27x10_learned_print(&scene.forecast, line);
	return mix_line(digest, line);
}
