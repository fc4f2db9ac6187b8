// SPDX-License-Identifier: GPL-2.0-or-later
/* calibrate: the board's offset is the total offset (CEO) less the chip's own (CIO). */
#include "commands.h"
#include "output.h"
#include "tools/common/quantity.h"

/*
 * The gauge cannot tell an offset from a current. Up to its own error of 15 uV
 * plus the most that BOFF can cancel, a reading may be either; more is a current.
 */
#define MAX_IDLE_NV 25000

struct calibration {
	u32 rounds;
	s64 sum_nv;
	s64 least_nv;
	s64 most_nv;
	/* The mean in millionths of a uV, and whether BOFF can hold it. */
	s64 mean;
	bool in_range;
	struct profile tuned;
};

static struct number_text microvolts(s64 nv)
{
	return number_format(nv * 1000, 3);
}

static int refuse_current(const struct gauge *gauge, s64 current_ua)
{
	gauge_error(gauge,
		    "a current of %s mA is flowing, which would be taken for offset; remove the charger and the load, wait ten seconds and try again",
		    number_format(current_ua * 1000, 3).s);
	return -1;
}

static int check_no_current(const struct gauge *gauge, bool *warned)
{
	s64 current_ua = 0;

	if (gauge_read_number(gauge, "current_now", &current_ua))
		return -1;
	if (llabs(current_ua) * gauge->in_use.sense_resistor_uohm / 1000 > MAX_IDLE_NV)
		return refuse_current(gauge, current_ua);
	if (current_ua && !*warned)
		msg_warning("%s reads %s mA; the result holds only if that is offset, not a real current",
			    gauge->name, number_format(current_ua * 1000, 3).s);
	*warned |= current_ua != 0;
	return 0;
}

static int measure(const struct gauge *gauge, const char *command, s64 *offset_nv)
{
	return gauge_send(gauge, command) ? -1 : gauge_read_number(gauge, GAUGE_OFFSET, offset_nv);
}

static int run_rounds(const struct gauge *gauge, struct calibration *result)
{
	bool warned = false;

	if (check_no_current(gauge, &warned))
		return -1;
	msg_note("%s: measuring for about %u seconds; let no current flow", gauge->name,
		 11 * result->rounds);

	for (u32 round = 1; round <= result->rounds; round++) {
		s64 total_nv = 0, chip_nv = 0, board_nv;

		if (measure(gauge, "measure-total-offset", &total_nv) ||
		    check_no_current(gauge, &warned) ||
		    measure(gauge, "measure-chip-offset", &chip_nv) ||
		    check_no_current(gauge, &warned))
			return -1;

		board_nv = total_nv - chip_nv;
		/* AI hides a current that is under the filter, or that has only just begun. */
		if (llabs(board_nv) > MAX_IDLE_NV)
			return refuse_current(gauge,
					      board_nv * 1000 / gauge->in_use.sense_resistor_uohm);

		result->sum_nv += board_nv;
		if (round == 1 || board_nv < result->least_nv)
			result->least_nv = board_nv;
		if (round == 1 || board_nv > result->most_nv)
			result->most_nv = board_nv;
		msg_note("round %u of %u: total %s uV, chip %s uV, board %s uV", round,
			 result->rounds, microvolts(total_nv).s, microvolts(chip_nv).s,
			 microvolts(board_nv).s);
	}
	return 0;
}

/* TI: where the offset is beyond the field, use the field's limit. */
static void choose_count(struct calibration *result)
{
	struct profile *tuned = &result->tuned;
	const struct quantity_range range = quantity_range(tuned, BQ27X10_BOFF);
	s32 count;

	result->mean = divide_nearest(result->sum_nv * 1000, result->rounds);
	result->in_range = quantity_to_count(tuned, BQ27X10_BOFF, result->mean, &count);
	if (!result->in_range) {
		count = result->mean < 0 ? range.least_count : range.most_count;
		msg_warning("%s uV is outside the range of board_offset_uv, %s to %s; the limit is the best that the gauge can do, and the layout around the sense resistor needs a look",
			    number_format(result->mean, 3).s,
			    quantity_format(tuned, BQ27X10_BOFF, range.least_count).s,
			    quantity_format(tuned, BQ27X10_BOFF, range.most_count).s);
	}
	bq27x10_field_set(tuned->chip, &tuned->image, BQ27X10_BOFF, count);
}

static void print_result(const struct call *call, const struct gauge *gauge,
			 const struct calibration *result)
{
	const s64 setting = quantity_get(&result->tuned, BQ27X10_BOFF);
	struct json_object *object;

	if (!call->json) {
		printf("# Measured %s uV: the mean of %u, from %s to %s.\n",
		       number_format(result->mean, 3).s, result->rounds,
		       microvolts(result->least_nv).s, microvolts(result->most_nv).s);
		printf(call->set ? "# The gauge had %s, and now has:\n" :
				   "# The gauge has %s. For the profile:\n",
		       number_format(quantity_get(&gauge->in_use, BQ27X10_BOFF), 3).s);
		printf("board_offset_uv = %s\n", number_format(setting, 3).s);
		return;
	}

	object = output_about(gauge);
	output_add_number(object, "rounds", result->rounds * MICRO);
	output_add_number(object, "measured_uv", result->mean);
	output_add_number(object, "least_uv", result->least_nv * 1000);
	output_add_number(object, "most_uv", result->most_nv * 1000);
	output_add_number(object, "board_offset_uv", setting);
	json_object_object_add(object, "in_range", json_object_new_boolean(result->in_range));
	output_json(object);
}

int cmd_calibrate(const struct call *call)
{
	struct calibration result = { .rounds = call->repeat };
	struct gauge gauge;

	if (gauge_open(&gauge, call->supply, GAUGE_CHANGE) || gauge_need_readings(&gauge))
		return EXIT_FAILURE;
	if (!bq27x10_has_command(gauge.in_use.chip, BQ27X10_CMD_CEO)) {
		gauge_error(&gauge, "a %s can neither measure nor cancel a board's offset",
			    gauge.in_use.chip->name);
		return EXIT_FAILURE;
	}
	if ((call->set && gauge_need_mirror(&gauge)) || run_rounds(&gauge, &result))
		return EXIT_FAILURE;

	result.tuned = gauge.in_use;
	choose_count(&result);
	if (call->set &&
	    gauge_write_number(&gauge, "fields/boff",
			       bq27x10_field_get(gauge.in_use.chip, &result.tuned.image,
						 BQ27X10_BOFF)))
		return EXIT_FAILURE;
	print_result(call, &gauge, &result);
	return EXIT_SUCCESS;
}
