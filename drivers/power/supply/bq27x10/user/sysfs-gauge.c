// SPDX-License-Identifier: GPL-2.0-or-later
/* gauge/ and model/ */

#include "../pure/equations.h"
#include "../pure/sanity.h"
#include "sysfs.h"

enum bq27x10_unit {
	BQ27X10_PLAIN,
	BQ27X10_BITS,
	BQ27X10_MICRO,
	BQ27X10_MICROVOLTS,
	BQ27X10_SECONDS,
	BQ27X10_NANOVOLTS,
};

static const struct bq27x10_reading {
	const char *name;
	enum bq27x10_value value;
	enum bq27x10_unit unit;
	bool modelled;
} bq27x10_readings[] = {
	{ "cac_uah", BQ27X10_CAC, BQ27X10_MICRO, true },
	{ "fcac_uah", BQ27X10_FCAC, BQ27X10_MICRO, true },
	{ "cacd_uah", BQ27X10_CACD, BQ27X10_MICRO, false },
	{ "cedv_uv", BQ27X10_CEDV, BQ27X10_MICROVOLTS, true },
	{ "tte_s", BQ27X10_TTE, BQ27X10_SECONDS, true },
	{ "rsoc", BQ27X10_RSOC, BQ27X10_PLAIN, false },
	{ "flags", BQ27X10_FLAGS, BQ27X10_BITS, false },
	{ "cycl", BQ27X10_CYCL, BQ27X10_PLAIN, false },
	{ "si_ua", BQ27X10_SI, BQ27X10_MICRO, false },
	{ "stte_s", BQ27X10_STTE, BQ27X10_SECONDS, false },
	{ "mli_ua", BQ27X10_MLI, BQ27X10_MICRO, false },
	{ "mltte_s", BQ27X10_MLTTE, BQ27X10_SECONDS, false },
	{ "offset_nv", BQ27X10_OFFSET, BQ27X10_NANOVOLTS, false },
	{ "nac_uah", BQ27X10_NAC, BQ27X10_MICRO, false },
	{ "lmd_uah", BQ27X10_LMD, BQ27X10_MICRO, false },
	{ "cyct", BQ27X10_CYCT, BQ27X10_PLAIN, false },
	{ "at_rate_ua", BQ27X10_AR, BQ27X10_MICRO, false },
	{ "at_rate_tte_s", BQ27X10_ARTTE, BQ27X10_SECONDS, false },
};

/* fresh-battery is two commands, which every chip has. */
static const struct {
	const char *name;
	enum bq27x10_command command;
	bool fresh_battery;
} bq27x10_commands[] = {
	{ "done", BQ27X10_CMD_DONE, false },
	{ "partial-reset", BQ27X10_CMD_PRST, false },
	{ "full-reset", BQ27X10_CMD_FRST, false },
	{ "fresh-battery", BQ27X10_CMD_DONE, true },
	{ "ship", BQ27X10_CMD_SHIP, false },
	{ "measure-total-offset", BQ27X10_CMD_CEO, false },
	{ "measure-chip-offset", BQ27X10_CMD_CIO, false },
};

static int bq27x10_emit(const struct bq27x10 *bq, enum bq27x10_unit unit, u16 count, char *buf)
{
	switch (unit) {
	case BQ27X10_BITS:
		return sysfs_emit(buf, "0x%02x\n", count);
	case BQ27X10_MICRO:
		return sysfs_emit(buf, "%d\n", bq27x10_to_micro(bq, count));
	case BQ27X10_MICROVOLTS:
		return sysfs_emit(buf, "%d\n", bq27x10_to_microvolts(bq, count));
	case BQ27X10_SECONDS:
		return sysfs_emit(buf, "%d\n", count * 60);
	case BQ27X10_NANOVOLTS:
		return sysfs_emit(buf, "%d\n", (s16)count * BQ27X10_OFFSET_NV);
	default:
		return sysfs_emit(buf, "%u\n", count);
	}
}

static int bq27x10_reading_show(struct bq27x10 *bq, unsigned int row, char *buf)
{
	const struct bq27x10_reading *reading = &bq27x10_readings[row];
	/* During a command, AR holds its operand. */
	const bool at_rate = reading->value == BQ27X10_AR || reading->value == BQ27X10_ARTTE;
	u16 count;
	int ret;

	if (at_rate && mutex_lock_interruptible(&bq->command_lock))
		return -ERESTARTSYS;

	ret = bq27x10_get_value(bq, reading->value, &count);

	if (at_rate)
		mutex_unlock(&bq->command_lock);

	return ret ?: bq27x10_emit(bq, reading->unit, count, buf);
}

static int bq27x10_reading_store(struct bq27x10 *bq, unsigned int row, const char *text)
{
	const struct bq27x10_reading *reading = &bq27x10_readings[row];
	s64 number;
	int ret;

	ret = bq27x10_parse_number(text, 0, INT_MAX, &number);
	if (ret)
		return ret;

	if (reading->unit == BQ27X10_MICRO)
		number = bq27x10_micro_to_counts(bq->chip, number, bq->board.sense_uohm);
	if (number > U16_MAX)
		return -ERANGE;

	if (reading->value == BQ27X10_AR)
		return bq27x10_write_at_rate(bq, number);

	return bq27x10_write_count(bq, reading->value, number);
}

static bool bq27x10_reading_writable(const struct bq27x10_chip *chip, enum bq27x10_value value)
{
	return value == BQ27X10_AR || value == BQ27X10_NAC ||
	       (value == BQ27X10_LMD && bq27x10_has_command(chip, BQ27X10_CMD_WRTLMD)) ||
	       (value == BQ27X10_CYCT && bq27x10_has_command(chip, BQ27X10_CMD_WRTCYC));
}

static int bq27x10_csoc_show(struct bq27x10 *bq, unsigned int unused, char *buf)
{
	struct bq27x10_view view;

	bq27x10_get_view(bq, &view);

	return view.present ? sysfs_emit(buf, "%u\n", bq27x10_capacity(bq->chip, &view.regs)) :
			      -ENODEV;
}

static int bq27x10_sense_resistor_show(struct bq27x10 *bq, unsigned int unused, char *buf)
{
	return sysfs_emit(buf, "%u\n", bq->board.sense_uohm);
}

static int bq27x10_command_show(struct bq27x10 *bq, unsigned int unused, char *buf)
{
	unsigned int i;
	int len = 0;

	for (i = 0; i < ARRAY_SIZE(bq27x10_commands); i++)
		if (bq27x10_has_command(bq->chip, bq27x10_commands[i].command))
			len += sysfs_emit_at(buf, len, "%s%s", len ? " " : "",
					     bq27x10_commands[i].name);

	return len + sysfs_emit_at(buf, len, "\n");
}

static int bq27x10_command_store(struct bq27x10 *bq, unsigned int unused, const char *text)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(bq27x10_commands); i++) {
		if (!bq27x10_is_word(text, bq27x10_commands[i].name))
			continue;
		if (!bq27x10_has_command(bq->chip, bq27x10_commands[i].command))
			return -EOPNOTSUPP;

		return bq27x10_commands[i].fresh_battery ? bq27x10_fresh_battery(bq) :
		       bq27x10_write_command(bq, bq27x10_commands[i].command);
	}

	return -EINVAL;
}

void bq27x10_fill_gauge(const struct bq27x10 *bq, struct bq27x10_directory *dir)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(bq27x10_readings); i++) {
		const struct bq27x10_reading *reading = &bq27x10_readings[i];

		if (bq27x10_has(bq->chip, reading->value))
			bq27x10_add_file(dir, reading->name, i, bq27x10_reading_show,
					 bq27x10_reading_writable(bq->chip, reading->value) ?
					 bq27x10_reading_store : NULL);
	}

	bq27x10_add_file(dir, "csoc", 0, bq27x10_csoc_show, NULL);
	bq27x10_add_file(dir, "sense_resistor_uohm", 0, bq27x10_sense_resistor_show, NULL);
	bq27x10_add_file(dir, "command", 0, bq27x10_command_show, bq27x10_command_store);
}

static int bq27x10_model_show(struct bq27x10 *bq, unsigned int row, char *buf)
{
	const struct bq27x10_reading *reading = &bq27x10_readings[row];
	struct bq27x10_coeffs coeffs;
	struct bq27x10_view view;

	bq27x10_get_view(bq, &view);
	if (!view.present)
		return -ENODEV;

	coeffs = bq27x10_unpack(bq->chip, &view.image);
	bq27x10_derive(bq->chip, &coeffs, &view.regs);

	return bq27x10_emit(bq, reading->unit, view.regs.val[reading->value], buf);
}

static int bq27x10_verdict_show(struct bq27x10 *bq, unsigned int mismatches, char *buf)
{
	static const char *const names[] = {
		[BQ27X10_AGREE] = "agree",
		[BQ27X10_UNKNOWN] = "unknown",
		[BQ27X10_DISAGREE] = "disagree",
	};
	struct bq27x10_check check;

	mutex_lock(&bq->lock);
	bq27x10_refresh_if_old(bq);
	check = bq->check;
	mutex_unlock(&bq->lock);

	if (mismatches)
		return sysfs_emit(buf, "%u\n", check.mismatches);

	return sysfs_emit(buf, "%s\n", names[check.verdict]);
}

void bq27x10_fill_model(const struct bq27x10 *bq, struct bq27x10_directory *dir)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(bq27x10_readings); i++) {
		const struct bq27x10_reading *reading = &bq27x10_readings[i];

		if (reading->modelled && bq27x10_has(bq->chip, reading->value))
			bq27x10_add_file(dir, reading->name, i, bq27x10_model_show, NULL);
	}

	bq27x10_add_file(dir, "verdict", false, bq27x10_verdict_show, NULL);
	bq27x10_add_file(dir, "mismatches", true, bq27x10_verdict_show, NULL);
}
