// SPDX-License-Identifier: GPL-2.0-or-later
/* The supply that a driver makes of a device. It is looked up afresh each time. */
#include <dirent.h>
#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "internal.h"

#define CLASS	"/sys/class/power_supply"

/* It is the one that lies below the gauge's device. */
static bool find_name(const struct sim *sim, char name[NAME_MAX + 1])
{
	char device[LIB_TEXT_SIZE], part[80], target[PATH_MAX];
	const struct dirent *entry;
	DIR *dir = opendir(CLASS);
	bool found = false;
	ssize_t length;

	if (!dir)
		lib_die("cannot list " CLASS ": %m");
	snprintf(part, sizeof(part), "/%.64s/", lib_read_knob(sim, "dev_name", device));
	while (!found && (entry = readdir(dir))) {
		length = readlinkat(dirfd(dir), entry->d_name, target, sizeof(target));
		found = length > 0 && memmem(target, length, part, strlen(part));
		if (found)
			strcpy(name, entry->d_name);
	}
	closedir(dir);
	return found;
}

static bool find_path(const struct sim *sim, const char *file, char path[PATH_MAX])
{
	char name[NAME_MAX + 1];

	if (!find_name(sim, name))
		return false;
	snprintf(path, PATH_MAX, CLASS "/%s/%s", name, file);
	return true;
}

bool psy_exists(struct sim *sim)
{
	char name[NAME_MAX + 1];

	return find_name(sim, name);
}

const char *psy_name(struct sim *sim)
{
	char *name = lib_result();

	if (!find_name(sim, name))
		lib_die("the gauge has no supply");
	return name;
}

const char *psy_path(struct sim *sim, const char *file)
{
	char *path = lib_result();

	if (!find_path(sim, file, path))
		lib_die("the gauge has no supply");
	return path;
}

bool psy_has(struct sim *sim, const char *file)
{
	char path[PATH_MAX];

	return find_path(sim, file, path) && !access(path, F_OK);
}

int psy_read(struct sim *sim, const char *file, char *buf, size_t size)
{
	char path[PATH_MAX];

	buf[0] = '\0';
	return find_path(sim, file, path) ? file_read(path, buf, size) : -ENOENT;
}

int psy_try_get(struct sim *sim, const char *file, int64_t *value)
{
	char text[64];

	return psy_read(sim, file, text, sizeof(text)) ?: lib_parse(text, value);
}

int64_t psy_get(struct sim *sim, const char *file)
{
	int64_t value = 0;
	int ret = psy_try_get(sim, file, &value);

	if (ret)
		lib_die("cannot read a number from the supply's %s: %s", file, strerror(-ret));
	return value;
}

const char *psy_get_str(struct sim *sim, const char *file)
{
	char *text = lib_result();
	int ret = psy_read(sim, file, text, LIB_TEXT_SIZE);

	if (ret)
		lib_die("cannot read the supply's %s: %s", file, strerror(-ret));
	return text;
}

int psy_write(struct sim *sim, const char *file, const char *fmt, ...)
{
	char path[PATH_MAX];
	va_list args;
	int ret;

	if (!find_path(sim, file, path))
		return -ENOENT;
	va_start(args, fmt);
	ret = lib_vwrite(path, fmt, args);
	va_end(args);
	return ret;
}

/* Any text will do if @want is NULL. */
bool psy_wait_for(struct sim *sim, const char *file, const char *want, int timeout_ms)
{
	int64_t start = now_ms(), waited;
	char text[LIB_TEXT_SIZE];

	while (psy_read(sim, file, text, sizeof(text)) || (want && strcmp(text, want))) {
		waited = now_ms() - start;
		if (waited >= timeout_ms)
			return false;
		/* A long wait looks less often, to spare the CPU. */
		sleep_ms(waited < 1000 ? LIB_POLL_MS : 10 * LIB_POLL_MS);
	}
	return true;
}

/* The directory comes first: properties fail until registration is over. */
bool psy_wait(struct sim *sim, int timeout_ms)
{
	return psy_wait_for(sim, "present", NULL, timeout_ms);
}
