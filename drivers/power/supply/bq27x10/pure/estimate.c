// SPDX-License-Identifier: GPL-2.0-or-later
/* The charge in a cell whose gauge has lost count, guessed from its voltage. */

#include "equations.h"
#include "estimate.h"

/* The cell of TI's notes: its drop at 1C, which doubles 16 degrees below 12 degC. */
#define BQ27X10_DROP_AT_1C_MV	240
#define BQ27X10_COLD_BELOW	BQ27X10_TEMP_OF_C(12)
#define BQ27X10_COLD_DOUBLING	(16 * 4)

/* A cell on charge stands higher than its resistance explains. */
#define BQ27X10_CHARGE_LIFT_MV	20

/*
 * Near a cobalt oxide cell. Nickel-rich ones hold more at the same voltage,
 * so for them it errs on the safe side.
 */
static const struct bq27x10_ocv_point bq27x10_generic_points[] = {
	{ 4180, 100 }, { 4090, 90 }, { 4000, 80 }, { 3930, 70 }, { 3870, 60 }, { 3820, 50 },
	{ 3790, 40 }, { 3740, 25 }, { 3680, 14 }, { 3600, 7 }, { 3500, 3 }, { 3300, 0 },
};

static const struct bq27x10_ocv_table bq27x10_generic_table = {
	.count = sizeof(bq27x10_generic_points) / sizeof(*bq27x10_generic_points),
	.points = bq27x10_generic_points,
};

u16 bq27x10_rest_mv(const struct bq27x10_cell *cell, const struct bq27x10_coeffs *coeffs,
		    const struct bq27x10_regs *regs)
{
	const bool charging = bq27x10_flag(regs, BQ27X10_FLAG_CHGS);
	const u32 chill = bq27x10_less(BQ27X10_COLD_BELOW, regs->val[BQ27X10_TEMP]);
	const u16 volt_mv = regs->val[BQ27X10_VOLT];
	u32 at_1c_mv = coeffs->dedv * BQ27X10_EDV_STEP_MV;
	u64 ai = regs->val[BQ27X10_AI];
	u64 drop_uv = 0;
	u32 drop_mv;

	/* A charger whose current is not known is taken to give C/2. */
	if (charging && !ai)
		ai = coeffs->design / 2;

	/* DEDV is the pack maker's figure for the drop. On charge, more errs lower. */
	if (!at_1c_mv || (charging && at_1c_mv < BQ27X10_DROP_AT_1C_MV))
		at_1c_mv = BQ27X10_DROP_AT_1C_MV;

	if (cell->uv_per_count)
		drop_uv = ai * cell->uv_per_count;
	else if (coeffs->design)
		drop_uv = div64_u64(ai * at_1c_mv * 1000, coeffs->design);

	drop_mv = bq27x10_at_most(div64_u64(drop_uv * (BQ27X10_COLD_DOUBLING + chill),
					    BQ27X10_COLD_DOUBLING * 1000), 0xffff);
	if (charging)
		return bq27x10_less(volt_mv, drop_mv + drop_mv / 2 + BQ27X10_CHARGE_LIFT_MV);

	return bq27x10_at_most(volt_mv + drop_mv, 0xffff);
}

const struct bq27x10_ocv_table *bq27x10_nearest_table(const struct bq27x10_cell *cell, u16 temp)
{
	const struct bq27x10_ocv_table *best = &bq27x10_generic_table;
	s64 best_distance = 0;
	unsigned int i;

	for (i = 0; i < cell->num_tables; i++) {
		s64 distance = BQ27X10_TEMP_OF_C((s64)cell->tables[i].temp_c) - temp;

		if (distance < 0)
			distance = -distance;
		if (!i || distance < best_distance) {
			best = &cell->tables[i];
			best_distance = distance;
		}
	}

	return best;
}

/* In hundredths of a percent. */
static u32 bq27x10_look_up(const struct bq27x10_ocv_table *table, u16 mv)
{
	const struct bq27x10_ocv_point *above = table->points;
	unsigned int i;

	if (mv >= above->mv)
		return above->percent * 100;

	for (i = 1; i < table->count; i++) {
		const struct bq27x10_ocv_point *below = &table->points[i];

		if (mv >= below->mv)
			return below->percent * 100 + (above->percent - below->percent) * 100 *
						      (mv - below->mv) / (above->mv - below->mv);
		above = below;
	}

	return above->percent * 100;
}

u16 bq27x10_estimate_nac(const struct bq27x10_chip *chip, const struct bq27x10_cell *cell,
			 const struct bq27x10_coeffs *coeffs, const struct bq27x10_regs *regs)
{
	const u16 temp = regs->val[BQ27X10_TEMP];
	const struct bq27x10_ocv_table *table = bq27x10_nearest_table(cell, temp);
	const u16 volt_mv = regs->val[BQ27X10_VOLT];
	const u16 lmd = regs->val[BQ27X10_LMD];
	const u16 reserve = coeffs->design / 16;
	struct bq27x10_regs full = *regs;
	u32 nac, loss, least;

	if (bq27x10_flag(regs, BQ27X10_FLAG_EDVF) || volt_mv <= coeffs->edvf_mv)
		return 0;

	nac = lmd * bq27x10_look_up(table, bq27x10_rest_mv(cell, coeffs, regs)) / 10000;
	if (!bq27x10_percent(nac, lmd))
		return 0;

	/* What compensation will take off again; at 1C, if the load is hidden. */
	if (!bq27x10_has(chip, BQ27X10_AI))
		full.val[BQ27X10_AI] = coeffs->design;
	full.val[BQ27X10_NAC] = lmd;
	bq27x10_derive(chip, coeffs, &full);
	loss = lmd - full.val[BQ27X10_CAC];

	if (bq27x10_flag(regs, BQ27X10_FLAG_EDV1))
		nac = bq27x10_at_most(nac, loss + reserve);

	/* A cell that carries a real load above EDV1 has that threshold's 6.25 % left. */
	least = lmd / 100 + 1;
	if (!bq27x10_flag(regs, BQ27X10_FLAG_CHGS | BQ27X10_FLAG_EDV1) &&
	    full.val[BQ27X10_AI] >= coeffs->design / 8 &&
	    volt_mv > bq27x10_threshold_mv(chip, coeffs, full.val[BQ27X10_CEDV]))
		least = reserve;

	return bq27x10_at_most(nac > loss + least ? nac : loss + least, lmd);
}

void bq27x10_estimate_rest(const struct bq27x10_chip *chip, const struct bq27x10_coeffs *coeffs,
			   struct bq27x10_regs *regs)
{
	u16 *const val = regs->val;
	const u64 twice_mean_mv = val[BQ27X10_VOLT] + coeffs->edvf_mv;

	bq27x10_derive(chip, coeffs, regs);

	if (bq27x10_has(chip, BQ27X10_SAE))
		val[BQ27X10_SAE] = bq27x10_at_most(val[BQ27X10_CAC] * twice_mean_mv / 16384,
						   0xffff);

	if (bq27x10_flag(regs, BQ27X10_FLAG_CHGS) && val[BQ27X10_AI])
		val[BQ27X10_TTF] = bq27x10_at_most(90 * bq27x10_less(val[BQ27X10_LMD],
								     val[BQ27X10_NAC]) /
						   val[BQ27X10_AI], BQ27X10_NO_TIME);

	if (val[BQ27X10_TTE] != BQ27X10_NO_TIME && val[BQ27X10_VOLT])
		val[BQ27X10_TTECP] = bq27x10_at_most(div64_u64(val[BQ27X10_TTE] * twice_mean_mv,
							       2 * val[BQ27X10_VOLT]),
						     BQ27X10_NO_TIME);
}
