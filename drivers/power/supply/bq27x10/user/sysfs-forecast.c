// SPDX-License-Identifier: GPL-2.0-or-later
/* forecast/ */

#include <linux/limits.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "sysfs.h"

enum bq27x10_forecast_file {
	BQ27X10_FILE_CELL,
	BQ27X10_FILE_SOURCE,
	BQ27X10_FILE_LEARNED,
	BQ27X10_FILE_CUTOFF,
	BQ27X10_FILE_CAPACITY,
	BQ27X10_FILE_RESISTANCE,
	BQ27X10_FILE_NEW_RESISTANCE,
	BQ27X10_FILE_DISCHARGES,
};

static int bq27x10_enable_show(struct bq27x10 *bq, unsigned int unused, char *buf)
{
	return sysfs_emit(buf, "%d\n", bq27x10_forecasting(bq));
}

static int bq27x10_enable_store(struct bq27x10 *bq, unsigned int unused, const char *text)
{
	s64 enable;
	const int ret = bq27x10_parse_number(text, 0, 1, &enable);

	if (ret)
		return ret;
	if (!bq->outlook)
		return enable ? -EOPNOTSUPP : 0;

	mutex_lock(&bq->lock);
	bq27x10_enable_forecast(bq, enable);
	mutex_unlock(&bq->lock);

	return bq27x10_update_energy_files(bq);
}

static int bq27x10_end_line(char *buf, size_t len)
{
	BUILD_BUG_ON(BQ27X10_LINE_SIZE >= PAGE_SIZE);

	return len + sysfs_emit_at(buf, len, "\n");
}

/* The forecast sees the voltage at the gauge's pin, and so too small a resistance. */
static u64 bq27x10_pack_uohm(const struct bq27x10 *bq, u32 pin_uohm)
{
	return div_u64((u64)pin_uohm * bq->board.divider_battery, bq->board.divider_pin);
}

static int bq27x10_emit_health(const struct bq27x10 *bq, unsigned int file, char *buf)
{
	const struct bq27x10_health health = bq27x10_forecast_health(&bq->outlook->forecast);

	switch (file) {
	case BQ27X10_FILE_CAPACITY:
		return sysfs_emit(buf, "%u\n", health.capacity_uah);
	case BQ27X10_FILE_RESISTANCE:
		return sysfs_emit(buf, "%llu\n", bq27x10_pack_uohm(bq, health.resistance_uohm));
	case BQ27X10_FILE_NEW_RESISTANCE:
		return sysfs_emit(buf, "%llu\n", bq27x10_pack_uohm(bq, health.new_resistance_uohm));
	default:
		return sysfs_emit(buf, "%u\n", health.discharges);
	}
}

static int bq27x10_emit_forecast(const struct bq27x10 *bq, unsigned int file, char *buf)
{
	static const char *const sources[] = {
		[BQ27X10_SOURCE_GENERIC] = "generic",
		[BQ27X10_SOURCE_FIRMWARE] = "firmware",
		[BQ27X10_SOURCE_FITTED] = "fitted",
	};
	const struct bq27x10_forecast *fc = &bq->outlook->forecast;

	switch (file) {
	case BQ27X10_FILE_CELL:
		return bq27x10_end_line(buf, bq27x10_model_print(&fc->model, buf));
	case BQ27X10_FILE_SOURCE:
		return sysfs_emit(buf, "%s\n", sources[fc->source]);
	case BQ27X10_FILE_LEARNED:
		if (!bq27x10_forecast_health(fc).discharges)
			return sysfs_emit(buf, "none\n");
		return bq27x10_end_line(buf, bq27x10_learned_print(fc, buf));
	case BQ27X10_FILE_CUTOFF:
		return sysfs_emit(buf, "%u\n",
				  max_t(u32, bq->outlook->cutoff_uv,
					bq27x10_to_microvolts(bq, bq27x10_coeffs(bq).edvf_mv)));
	default:
		return bq27x10_emit_health(bq, file, buf);
	}
}

static int bq27x10_forecast_show(struct bq27x10 *bq, unsigned int file, char *buf)
{
	int ret;

	mutex_lock(&bq->lock);
	ret = bq27x10_open_forecast(bq) ?: bq27x10_emit_forecast(bq, file, buf);
	mutex_unlock(&bq->lock);

	return ret;
}

static int bq27x10_cell_store(struct bq27x10 *bq, unsigned int unused, const char *text)
{
	const bool generic = bq27x10_is_word(text, "generic");
	struct bq27x10_model model;
	const char *fault = generic ? NULL : bq27x10_model_parse(&model, text, strlen(text));

	if (fault) {
		dev_info_ratelimited(bq->dev, "model refused: %s\n", fault);
		return -EINVAL;
	}

	mutex_lock(&bq->lock);
	bq27x10_set_model(bq, generic ? NULL : &model);
	mutex_unlock(&bq->lock);

	return 0;
}

static int bq27x10_learned_store(struct bq27x10 *bq, unsigned int unused, const char *text)
{
	int ret;

	mutex_lock(&bq->lock);
	ret = bq27x10_set_learned(bq, bq27x10_is_word(text, "none") ? NULL : text);
	mutex_unlock(&bq->lock);

	return ret;
}

static int bq27x10_cutoff_store(struct bq27x10 *bq, unsigned int unused, const char *text)
{
	s64 cutoff_uv;
	int ret;

	ret = bq27x10_parse_number(text, 0, INT_MAX, &cutoff_uv);
	if (ret)
		return ret;

	mutex_lock(&bq->lock);
	ret = bq27x10_set_cutoff(bq, cutoff_uv);
	mutex_unlock(&bq->lock);

	return ret;
}

void bq27x10_fill_forecast(const struct bq27x10 *bq, struct bq27x10_directory *dir)
{
	static const struct {
		const char *name;
		int (*store)(struct bq27x10 *bq, unsigned int index, const char *text);
	} files[] = {
		[BQ27X10_FILE_CELL] = { "cell", bq27x10_cell_store },
		[BQ27X10_FILE_SOURCE] = { "source" },
		[BQ27X10_FILE_LEARNED] = { "learned", bq27x10_learned_store },
		[BQ27X10_FILE_CUTOFF] = { "cutoff_uv", bq27x10_cutoff_store },
		[BQ27X10_FILE_CAPACITY] = { "capacity_uah" },
		[BQ27X10_FILE_RESISTANCE] = { "resistance_uohm" },
		[BQ27X10_FILE_NEW_RESISTANCE] = { "new_resistance_uohm" },
		[BQ27X10_FILE_DISCHARGES] = { "discharges" },
	};
	unsigned int i;

	bq27x10_add_file(dir, "enable", 0, bq27x10_enable_show, bq27x10_enable_store);

	for (i = 0; bq->outlook && i < ARRAY_SIZE(files); i++)
		bq27x10_add_file(dir, files[i].name, i, bq27x10_forecast_show, files[i].store);
}
