// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * A test that aborts or is killed cannot clean up, so the next one does. The
 * harness runs each test in a process group of its own, which names the owner
 * of a device or of a changed parameter.
 */
#include <dirent.h>
#include <fcntl.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "internal.h"

#define MAX_SAVED	32

/* Shared by all the program's processes. */
static struct ledger {
	atomic_uint serial;
	atomic_uint num_saved;
	struct saved_file {
		pid_t owner;
		char path[128];
		char value[64];
	} saved[MAX_SAVED];
} *ledger;

static pid_t main_pid, main_group;

static bool has_ended(pid_t owner)
{
	return owner != main_group && owner != getpgrp() && kill(owner, 0);
}

static void remove_devices(bool all)
{
	DIR *dir = opendir(SIM_ROOT);
	const struct dirent *entry;
	int program, owner;

	if (!dir)
		return;
	while ((entry = readdir(dir)))
		if (sscanf(entry->d_name, "test-%d-%d-", &program, &owner) == 2 &&
		    program == main_pid && (all || has_ended(owner)))
			unlinkat(dirfd(dir), entry->d_name, AT_REMOVEDIR);
	closedir(dir);
}

static void restore_files(bool all)
{
	while (ledger->num_saved) {
		const struct saved_file *last = &ledger->saved[ledger->num_saved - 1];

		if (!all && !has_ended(last->owner))
			break;
		/* This fails if the test has unloaded the module, which does as well. */
		file_write(last->path, "%s", last->value);
		ledger->num_saved--;
	}
}

void lib_tidy(void)
{
	static atomic_int tidied_for;
	pid_t group = getpgrp();

	if (atomic_exchange(&tidied_for, group) == group)
		return;
	remove_devices(false);
	restore_files(false);
}

void lib_new_device_path(char *path, size_t size)
{
	snprintf(path, size, SIM_ROOT "/test-%d-%d-%u", main_pid, getpgrp(), ledger->serial++);
}

void lib_remember_file(const char *path)
{
	struct saved_file *saved;
	unsigned int i;

	for (i = 0; i < ledger->num_saved; i++)
		if (ledger->saved[i].owner == getpgrp() && !strcmp(ledger->saved[i].path, path))
			return;
	if (i == MAX_SAVED)
		lib_die("a test may change at most %d parameters", MAX_SAVED);
	saved = &ledger->saved[ledger->num_saved++];
	saved->owner = getpgrp();
	snprintf(saved->path, sizeof(saved->path), "%s", path);
	if (file_read(path, saved->value, sizeof(saved->value)))
		lib_die("cannot read %s", path);
}

static void __attribute__((constructor(101))) open_ledger(void)
{
	ledger = mmap(NULL, sizeof(*ledger), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS,
		      -1, 0);
	if (ledger == MAP_FAILED)
		lib_die("cannot map memory: %m");
	main_pid = getpid();
	main_group = getpgrp();
}

static void __attribute__((destructor)) close_ledger(void)
{
	if (getpid() != main_pid)
		return;
	remove_devices(true);
	restore_files(true);
}
