// SPDX-License-Identifier: GPL-2.0-or-later
#include <string.h>
#include <sys/stat.h>

#include "tools/bq27fit/base/say.h"
#include "overwrite.h"

static bool is_file(const char *path, const struct stat *file)
{
	struct stat other;

	return path && !stat(path, &other) && other.st_dev == file->st_dev &&
	       other.st_ino == file->st_ino;
}

static bool holds_measurements(const char *path, const struct table_options *options)
{
	struct profile profile;
	struct table table;
	bool measured;

	msg_redirect(NULL);
	/* A model's rows of numbers can pass for a table. */
	measured = !table_open(&table, path, options) && profile_load(&profile, path);
	msg_redirect(stderr);
	for (size_t i = 0; i < table.width; i++)
		measured &= !!strcmp(table.columns[i].name, REPLAY_COLUMN);
	table_close(&table);
	return measured;
}

static int check(const struct call *call, const char *option, const char *path)
{
	struct stat file;
	bool is_input;

	if (!path || !strcmp(path, "-") || stat(path, &file) || !S_ISREG(file.st_mode))
		return 0;
	/* Only fit can bring a profile up to date. */
	is_input = call->command != COMMAND_FIT && is_file(call->profile, &file);
	for (size_t i = 0; i < call->input_count; i++)
		is_input |= is_file(call->inputs[i].path, &file);
	if (is_input)
		return fail_at(path, 0, "--%s would replace this input; give another name", option);
	if (holds_measurements(path, &call->table))
		return fail_at(path, 0, "--%s would replace these measurements; give another name",
			       option);
	return 0;
}

int check_overwrite(const struct call *call)
{
	return check(call, "output", call->output) || check(call, "plot", call->plot) ? -1 : 0;
}
