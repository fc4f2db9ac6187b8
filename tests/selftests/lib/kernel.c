// SPDX-License-Identifier: GPL-2.0-or-later
/* Modules, uevents, the kernel's log and suspend. */
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <linux/netlink.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <syslog.h>
#include <unistd.h>

#include "internal.h"

#define WAKE_ALARM	"/sys/class/rtc/rtc0/wakealarm"
#define PM_TEST		"/sys/power/pm_test"

static bool is_loaded(const char *module)
{
	char path[PATH_MAX], *dash;

	snprintf(path, sizeof(path), "/sys/module/%s", module);
	while ((dash = strchr(path, '-')))
		*dash = '_';
	return !access(path, F_OK);
}

int module_load(const char *module, const char *args)
{
	char complaint[256];
	int error;

	lib_tidy();
	if (is_loaded(module) ||
	    !run_command(complaint, sizeof(complaint), "modprobe %s %s 2>&1", module, args ?: ""))
		return 0;

	/* modprobe gives the cause in words only. */
	fprintf(stderr, "# %s\n", complaint);
	for (error = EHWPOISON; error; error--)
		if (strstr(complaint, strerror(error)))
			return -error;
	return -ENOENT;
}

int module_unload(const char *module)
{
	lib_tidy();
	return syscall(SYS_delete_module, module, O_NONBLOCK) && errno != ENOENT ? -errno : 0;
}

static void find_param(char path[PATH_MAX], const char *module, const char *name)
{
	if (module_load(module, NULL))
		lib_die("cannot load %s", module);
	snprintf(path, PATH_MAX, "/sys/module/%s/parameters/%s", module, name);
}

void param_set(const char *module, const char *name, const char *fmt, ...)
{
	char path[PATH_MAX];
	va_list args;
	int ret;

	find_param(path, module, name);
	lib_remember_file(path);
	va_start(args, fmt);
	ret = lib_vwrite(path, fmt, args);
	va_end(args);
	if (ret)
		lib_die("cannot write %s: %s", path, strerror(-ret));
}

const char *param_get(const char *module, const char *name)
{
	char path[PATH_MAX];

	find_param(path, module, name);
	return lib_read(path);
}

int uevent_open(void)
{
	const struct sockaddr_nl address = { .nl_family = AF_NETLINK, .nl_groups = 1 };
	const int room = 16 << 20;
	int fd;

	lib_tidy();
	fd = socket(AF_NETLINK, SOCK_DGRAM | SOCK_CLOEXEC | SOCK_NONBLOCK, NETLINK_KOBJECT_UEVENT);
	if (fd < 0 || setsockopt(fd, SOL_SOCKET, SO_RCVBUFFORCE, &room, sizeof(room)) ||
	    bind(fd, (const struct sockaddr *)&address, sizeof(address)))
		lib_die("cannot listen to uevents: %m");
	return fd;
}

const char *lib_find_value(const char *text, const char *key, char *value)
{
	size_t length = strlen(key);

	while (text && (strncmp(text, key, length) || text[length] != '=')) {
		text = strchr(text, '\n');
		if (text)
			text++;
	}
	if (!text)
		return NULL;
	text += length + 1;
	snprintf(value, LIB_TEXT_SIZE, "%.*s", (int)strcspn(text, "\n"), text);
	return value;
}

const char *uevent_value(const char *text, const char *key)
{
	return lib_find_value(text, key, lib_result());
}

static bool concerns(const struct uevent *event, const char *supply)
{
	char value[LIB_TEXT_SIZE];

	if (!lib_find_value(event->text, "SUBSYSTEM", value) || strcmp(value, "power_supply"))
		return false;
	return !supply || (lib_find_value(event->text, "DEVPATH", value) &&
			   !strcmp(basename(value), supply));
}

/* The kernel sends "ACTION@DEVPATH" and then the variables, each ended by a NUL. */
static bool receive(int fd, struct uevent *event)
{
	char message[sizeof(event->text)] = "";
	ssize_t i, length = recv(fd, message, sizeof(message) - 1, 0);
	char *next = event->text;

	if (length < 0 && errno != EAGAIN && errno != EINTR)
		lib_die("cannot read a uevent: %m");
	for (i = strlen(message) + 1; i < length - 1; i++)
		*next++ = message[i] ?: '\n';
	*next = '\0';
	return length > 0;
}

bool uevent_next(int fd, const char *supply, struct uevent *event, int timeout_ms)
{
	struct pollfd waiter = { .fd = fd, .events = POLLIN };
	int64_t deadline = now_ms() + timeout_ms, left;

	for (;;) {
		while (receive(fd, event))
			if (concerns(event, supply))
				return true;
		left = deadline - now_ms();
		if (left <= 0)
			return false;
		poll(&waiter, 1, left);
	}
}

unsigned int uevent_drain(int fd, const char *supply, int quiet_ms)
{
	unsigned int count = 0;
	struct uevent event;

	while (uevent_next(fd, supply, &event, quiet_ms))
		count++;
	return count;
}

int kmsg_open(void)
{
	int fd;

	lib_tidy();
	fd = open("/dev/kmsg", O_RDONLY | O_NONBLOCK | O_CLOEXEC);
	if (fd < 0 || lseek(fd, 0, SEEK_END) < 0)
		lib_die("cannot open /dev/kmsg: %m");
	return fd;
}

unsigned int kmsg_count(int fd, const char *needle)
{
	unsigned int count = 0;
	char record[8192];
	ssize_t length;

	/* A record is "PRIORITY,...;TEXT", and then lines that name its device. */
	while ((length = read(fd, record, sizeof(record) - 1)) > 0) {
		record[length] = '\0';
		record[strcspn(record, "\n")] = '\0';
		if (LOG_PRI(atoi(record)) < LOG_DEBUG && strstr(strchr(record, ';') + 1, needle))
			count++;
	}
	if (errno != EAGAIN)
		lib_die("cannot read /dev/kmsg: %m");
	return count;
}

static int suspend_devices_only(void)
{
	int ret = file_write("/sys/module/suspend/parameters/pm_test_delay", "0") ?:
		  file_write(PM_TEST, "devices");

	if (ret)
		return ret;
	ret = file_write("/sys/power/state", "freeze");
	return file_write(PM_TEST, "none") ?: ret;
}

int system_suspend(unsigned int seconds)
{
	if (!seconds && !access(PM_TEST, W_OK))
		return suspend_devices_only();

	/* The clock may be about to tick, and an alarm that comes too soon never wakes us. */
	return file_write(WAKE_ALARM, "0") ?: file_write(WAKE_ALARM, "+%u", (seconds ?: 1) + 1) ?:
	       file_write("/sys/power/state", "freeze");
}
