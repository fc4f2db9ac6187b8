// SPDX-License-Identifier: GPL-2.0-or-later
#include <errno.h>
#include <unistd.h>

#include "update.h"

#define LMD "gauge/lmd_uah"
#define NAC "gauge/nac_uah"
#define CYCT "gauge/cyct"
#define FLAGS "gauge/flags"

/* The gauge's first average of 5.12 s, and then the driver's cache of 2.56 s. */
#define MEASURE_US 8000000
#define MEASURE_RETRY_US 200000

static s64 least(s64 a, s64 b)
{
	return a < b ? a : b;
}

static s64 most(s64 a, s64 b)
{
	return a > b ? a : b;
}

static u64 to_counts(const struct gauge *gauge, s64 uah)
{
	return bq27x10_micro_to_counts(gauge->in_use.chip, (u32)uah,
				       gauge->in_use.sense_resistor_uohm);
}

static s64 to_uah(const struct gauge *gauge, u64 counts)
{
	return (s64)bq27x10_counts_to_micro(gauge->in_use.chip, (u32)counts,
					    gauge->in_use.sense_resistor_uohm);
}

int learning_read(const struct gauge *gauge, struct learning *learning)
{
	const u16 reset_lmd = bq27x10_unpack(gauge->in_use.chip, &gauge->eeprom).design;
	s64 flags = 0;

	if (gauge_read_number(gauge, LMD, &learning->lmd_uah) ||
	    gauge_read_number(gauge, NAC, &learning->nac_uah) ||
	    gauge_read_number(gauge, CYCT, &learning->cycles) ||
	    gauge_read_number(gauge, "gauge/cycl", &learning->cycles_since_learning) ||
	    gauge_read_number(gauge, FLAGS, &flags))
		return -1;

	/*
	 * CI is also set 32 cycles after learning, and stays set after a restore.
	 * In both cases CYCL lags CYCT, and LMD is not what a reset leaves.
	 */
	learning->inaccurate = flags & BQ27X10_FLAG_CI;
	learning->learned = !learning->inaccurate ||
			    (learning->cycles_since_learning < learning->cycles &&
			     to_counts(gauge, learning->lmd_uah) != reset_lmd);
	return 0;
}

int update_begin(struct update *update, const struct call *call, bool for_forecast)
{
	struct gauge *gauge = &update->gauge;

	*update = (struct update){ .call = call };
	if (gauge_open(gauge, call->supply, call->dry_run ? GAUGE_READ : GAUGE_CHANGE) ||
	    (!for_forecast && gauge_need_mirror(gauge)) ||
	    (bq27x10_has_mirror(gauge->in_use.chip) && gauge->has_readings &&
	     learning_read(gauge, &update->before)))
		return -1;
	update->changes = json_object_new_array();
	return 0;
}

static int explain_refusal(const struct gauge *gauge, const struct bq27x10_image *image)
{
	const u8 sedvf = image->byte[BQ27X10_BYTE_SEDVF];

	if ((errno != EINVAL && errno != ERANGE) ||
	    sedvf <= gauge->in_use.image.byte[BQ27X10_BYTE_SEDVF])
		return gauge_failed(gauge, "write", GAUGE_IMAGE);
	gauge_error(gauge,
		    "edvf_mv (%u) is not below the battery's voltage, so the gauge would report empty at once; nothing was changed",
		    bq27x10_edv_mv(sedvf));
	return -1;
}

int update_image(struct update *update, const struct bq27x10_image *image)
{
	struct gauge *gauge = &update->gauge;
	const struct profile old = profile_as_used(&gauge->in_use);
	struct profile now = gauge->in_use;

	now.image = *image;
	/* Even an unchanged image is written: the driver keeps what it is given across resets. */
	if (!update->call->dry_run && !gauge_try_write(gauge, GAUGE_IMAGE, image_format(image).s))
		return explain_refusal(gauge, image);

	gauge->in_use.image = *image;
	now = profile_as_used(&now);
	changes_add_keys(update->changes, &old, &now);
	return 0;
}

/*
 * The forecast starts from the coefficients, and the driver can judge what it had
 * learned only once those and the model are in place. So a refusal comes late.
 */
int update_with_forecast(struct update *update, const struct bq27x10_image *image,
			 const struct forecast *wish, const char *name)
{
	const struct gauge *gauge = &update->gauge;
	const struct call *call = update->call;
	struct forecast written = *wish;

	update->undo.image = gauge->in_use.image;
	if (forecast_need(gauge, name) || forecast_read(gauge, &update->undo.forecast) ||
	    (bq27x10_has_mirror(gauge->in_use.chip) && update_image(update, image)))
		return -1;
	update->undo.image_changes = json_object_array_length(update->changes);
	update->undo.armed = !call->dry_run;

	if (!call->dry_run && forecast_write(gauge, &written, call->force, name))
		return -1;
	forecast_list_changes(update->changes, &update->undo.forecast, &written);
	update->undo.forecast_changes = json_object_array_length(update->changes) -
					update->undo.image_changes;
	return 0;
}

static void unlist(struct update *update, size_t first, size_t count)
{
	if (count)
		json_object_array_del_idx(update->changes, first, count);
}

/* What cannot be taken back stays in the list of changes. */
static void undo(struct update *update)
{
	const struct bq27x10_image *image = &update->undo.image;
	struct gauge *gauge = &update->gauge;
	const bool image_back = bq27x10_image_equal(image, &gauge->in_use.image) ||
				gauge_try_write(gauge, GAUGE_IMAGE, image_format(image).s) ||
				!gauge_failed(gauge, "put back", GAUGE_IMAGE);
	const bool forecast_back = !forecast_put_back(gauge, &update->undo.forecast);

	if (forecast_back)
		unlist(update, update->undo.image_changes, update->undo.forecast_changes);
	if (image_back) {
		unlist(update, 0, update->undo.image_changes);
		gauge->in_use.image = *image;
	}
	if (image_back && forecast_back)
		msg_note("%s: the coefficients and the forecast are as they were", gauge->name);
}

static int change(const struct update *update, const char *file, s64 old, s64 value)
{
	return value == old || update->call->dry_run ? 0 :
	       gauge_write_number(&update->gauge, file, value);
}

/* A gauge that has learned nothing knows its charge only as a share of LMD: keep that share. */
static s64 nac_under(const struct update *update, s64 lmd_uah)
{
	const struct gauge *gauge = &update->gauge;
	const struct learning *before = &update->before;
	const u64 old_lmd = to_counts(gauge, before->lmd_uah);
	u64 nac = to_counts(gauge, before->nac_uah);

	if (before->inaccurate && old_lmd)
		nac = bq27x10_div_round(nac * to_counts(gauge, lmd_uah), old_lmd);
	return least(to_uah(gauge, nac), lmd_uah);
}

/*
 * NAC while LMD changes. It must fit both LMDs, and be high, since a dip could
 * shut the product down. But a false NAC = LMD could start a learning cycle.
 */
static s64 nac_between(const struct update *update, s64 lmd_uah, s64 nac_uah)
{
	const struct learning *before = &update->before;
	const s64 ceiling_uah = least(lmd_uah, before->lmd_uah) - to_uah(&update->gauge, 1);

	return most(least(nac_uah, before->nac_uah),
		    least(most(nac_uah, before->nac_uah), ceiling_uah));
}

static bool has_yet_to_measure(const struct gauge *gauge)
{
	s64 current_ua, flags;

	return gauge_try_number(gauge, "current_now", &current_ua) && !current_ua &&
	       gauge_try_number(gauge, FLAGS, &flags) && !(flags & BQ27X10_FLAG_NOACT);
}

/*
 * Just after a reset the driver's estimate of NAC lacks the load, and so is too
 * low. Writing NAC then would make it final.
 */
static int await_charge(struct update *update)
{
	const struct gauge *gauge = &update->gauge;

	if (!update->before.inaccurate || update->call->dry_run)
		return 0;
	for (int us = 0; us < MEASURE_US && has_yet_to_measure(gauge); us += MEASURE_RETRY_US) {
		if (!us)
			msg_note("%s: waiting for the gauge to measure its load", gauge->name);
		usleep(MEASURE_RETRY_US);
	}
	return gauge_read_number(gauge, NAC, &update->before.nac_uah);
}

int update_lmd(struct update *update, u32 wish_uah)
{
	const struct learning *before = &update->before;
	const s64 lmd_uah = to_uah(&update->gauge, to_counts(&update->gauge, wish_uah));
	s64 nac_uah, interim_uah;

	if (lmd_uah == before->lmd_uah)
		return 0;
	if (await_charge(update))
		return -1;

	nac_uah = nac_under(update, lmd_uah);
	interim_uah = nac_between(update, lmd_uah, nac_uah);
	if (change(update, NAC, before->nac_uah, interim_uah))
		return -1;
	if (change(update, LMD, before->lmd_uah, lmd_uah)) {
		change(update, NAC, interim_uah, before->nac_uah);
		return -1;
	}
	changes_add_number(update->changes, "full_capacity_mah", before->lmd_uah * 1000,
			   lmd_uah * 1000);
	if (change(update, NAC, interim_uah, nac_uah))
		return -1;
	changes_add_number(update->changes, "nac_mah", before->nac_uah * 1000, nac_uah * 1000);
	return 0;
}

int update_cycles(struct update *update, u32 cycles)
{
	if (change(update, CYCT, update->before.cycles, cycles))
		return -1;
	changes_add_number(update->changes, "cycle_count", update->before.cycles * MICRO,
			   cycles * MICRO);
	return 0;
}

int update_end(struct update *update, int error)
{
	bool changed;

	if (error && update->undo.armed)
		undo(update);
	changed = json_object_array_length(update->changes);

	if (update->call->json && (changed || !error)) {
		struct json_object *result = output_about(&update->gauge);

		output_add_image(result, "image", &update->gauge.in_use.image);
		json_object_object_add(result, "changes", json_object_get(update->changes));
		output_json(result);
	} else if (changed) {
		changes_print(update->changes, stdout);
	} else if (!error) {
		puts("Nothing changed.");
	}
	json_object_put(update->changes);

	if (changed && update->call->dry_run)
		msg_note("this was a dry run: the gauge is as it was");
	else if (changed && error)
		msg_error("only the changes listed were made; run the command again for the rest");
	return error ? EXIT_FAILURE : EXIT_SUCCESS;
}
