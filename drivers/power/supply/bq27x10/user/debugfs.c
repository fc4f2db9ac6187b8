// SPDX-License-Identifier: GPL-2.0-or-later
/* A read-only look inside, under bq27x10/SUPPLY/ in debugfs. */

#include <linux/debugfs.h>
#include <linux/seq_file.h>

#include "user.h"

#define BQ27X10_ROW	16

static struct dentry *bq27x10_debugfs_root;

/* As the bus gives them, junk included: this is for finding faults. */
static int bq27x10_registers_show(struct seq_file *file, void *unused)
{
	struct bq27x10 *bq = file->private;
	unsigned int reg;

	for (reg = 0; reg < BQ27X10_NUM_REGS; reg += BQ27X10_ROW) {
		u8 row[BQ27X10_ROW];
		int ret;

		mutex_lock(&bq->lock);
		ret = bq->programming ? -EBUSY : bq27x10_read(bq, reg, row, sizeof(row));
		mutex_unlock(&bq->lock);
		if (ret)
			return ret;

		seq_printf(file, "%02x: %*ph\n", reg, BQ27X10_ROW, row);
	}

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(bq27x10_registers);

static int bq27x10_counters_show(struct seq_file *file, void *unused)
{
	struct bq27x10 *bq = file->private;
	struct bq27x10_stats stats;

	mutex_lock(&bq->lock);
	stats = bq->stats;
	mutex_unlock(&bq->lock);

	seq_printf(file, "transfers %lu\n", stats.transfers);
	seq_printf(file, "bus_errors %lu\n", stats.bus_errors);
	seq_printf(file, "snapshots %lu\n", stats.snapshots);
	seq_printf(file, "impossible %lu\n", stats.impossible);
	seq_printf(file, "failed_snapshots %lu\n", stats.failed_snapshots);
	seq_printf(file, "absences %lu\n", stats.absences);
	seq_printf(file, "resets %lu\n", stats.resets);
	seq_printf(file, "commands %lu\n", stats.commands);
	seq_printf(file, "failed_commands %lu\n", stats.failed_commands);

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(bq27x10_counters);

static void bq27x10_remove_debugfs(void *dir)
{
	debugfs_remove(dir);
}

int bq27x10_add_debugfs(struct bq27x10 *bq, struct device *owner)
{
	struct dentry *dir = debugfs_create_dir(bq->name, bq27x10_debugfs_root);

	debugfs_create_file("registers", 0400, dir, bq, &bq27x10_registers_fops);
	debugfs_create_file("counters", 0444, dir, bq, &bq27x10_counters_fops);

	return devm_add_action_or_reset(owner, bq27x10_remove_debugfs, dir);
}

void bq27x10_debugfs_init(void)
{
	bq27x10_debugfs_root = debugfs_create_dir("bq27x10", NULL);
}

void bq27x10_debugfs_exit(void)
{
	debugfs_remove(bq27x10_debugfs_root);
}
