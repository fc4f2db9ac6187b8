// SPDX-License-Identifier: GPL-2.0-or-later
/* The simulator's devices. */
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <linux/i2c-dev.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "internal.h"

#define GAUGE_ADDRESS		0x55
#define FLAGS_ADDRESS		0x0a
#define START_TIMEOUT_MS	20000

struct sim {
	char path[128];
};

static void need_module(const char *module)
{
	if (module_load(module, NULL))
		lib_die("cannot load %s", module);
}

struct sim *sim_new(const char *chip)
{
	struct sim *sim = malloc(sizeof(*sim));

	if (!sim)
		lib_die("out of memory");
	need_module("bq27x10_sim");
	lib_new_device_path(sim->path, sizeof(sim->path));
	if (mkdir(sim->path, 0755))
		lib_die("cannot make %s: %m", sim->path);
	sim_set(sim, "chip", "%s", chip);
	return sim;
}

void sim_free(struct sim *sim)
{
	if (sim && rmdir(sim->path))
		lib_die("cannot remove %s: %m", sim->path);
	free(sim);
}

void sim_free_at(struct sim **sim)
{
	sim_free(*sim);
	*sim = NULL;
}

static const char *knob_path(const struct sim *sim, const char *knob, char path[PATH_MAX])
{
	snprintf(path, PATH_MAX, "%s/%s", sim->path, knob);
	return path;
}

int sim_try_set(struct sim *sim, const char *knob, const char *fmt, ...)
{
	char path[PATH_MAX];
	va_list args;
	int ret;

	va_start(args, fmt);
	ret = lib_vwrite(knob_path(sim, knob, path), fmt, args);
	va_end(args);
	return ret;
}

static void __printf(3, 0) vset(struct sim *sim, const char *knob, const char *fmt, va_list args)
{
	char text[LIB_TEXT_SIZE];
	int length = vsnprintf(text, sizeof(text), fmt, args);
	bool ended = length && text[strlen(text) - 1] == '\n';
	int ret = sim_try_set(sim, knob, "%s%s", text, ended ? "" : "\n");

	if (ret)
		lib_die("the simulator refused %s = %s: %s", knob, text, strerror(-ret));
}

void sim_set(struct sim *sim, const char *knob, const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	vset(sim, knob, fmt, args);
	va_end(args);
}

void sim_fault(struct sim *sim, const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	vset(sim, "fault", fmt, args);
	va_end(args);
}

/* Leaves the thread's result buffers alone. */
const char *lib_read_knob(const struct sim *sim, const char *knob, char text[LIB_TEXT_SIZE])
{
	char path[PATH_MAX];
	int ret = file_read(knob_path(sim, knob, path), text, LIB_TEXT_SIZE);

	if (ret)
		lib_die("cannot read %s: %s", path, strerror(-ret));
	return text;
}

const char *sim_get_str(struct sim *sim, const char *knob)
{
	return lib_read_knob(sim, knob, lib_result());
}

int64_t sim_get(struct sim *sim, const char *knob)
{
	char text[LIB_TEXT_SIZE];
	int64_t value;

	if (lib_parse(lib_read_knob(sim, knob, text), &value))
		lib_die("the simulator's %s is no number: %s", knob, text);
	return value;
}

bool sim_is_hdq(struct sim *sim)
{
	char text[LIB_TEXT_SIZE];

	return !strcmp(lib_read_knob(sim, "bus", text), "w1");
}

void sim_plug(struct sim *sim)
{
	sim_set(sim, "live", "1");
}

void sim_unplug(struct sim *sim)
{
	sim_set(sim, "live", "0");
}

void sim_start(struct sim *sim)
{
	need_module(sim_is_hdq(sim) ? "bq27x10_hdq" : "bq27x10_i2c");
	sim_plug(sim);
	if (!psy_wait(sim, START_TIMEOUT_MS))
		lib_die("no supply appeared for %s", sim_dev_name(sim));
}

void sim_advance(struct sim *sim, int64_t ms)
{
	sim_set(sim, "advance", "%lld", (long long)ms);
}

bool sim_advance_until(struct sim *sim, uint8_t flags, int64_t step_ms, int64_t limit_ms)
{
	for (; !(sim_peek(sim, FLAGS_ADDRESS) & flags); limit_ms -= step_ms) {
		if (limit_ms <= 0)
			return false;
		sim_advance(sim, step_ms);
	}
	return true;
}

void sim_event(struct sim *sim, const char *event)
{
	sim_set(sim, "event", "%s", event);
}

void sim_clear_counters(struct sim *sim)
{
	sim_set(sim, "clear", "1");
}

void sim_feed(struct sim *sim, const char *path)
{
	if (run_command(NULL, 0, "cat '%s' >%s/samples", path, sim->path))
		lib_die("cannot feed %s to the simulator", path);
}

uint16_t sim_reg(struct sim *sim, const char *name)
{
	char text[LIB_TEXT_SIZE], value[LIB_TEXT_SIZE];

	if (!lib_find_value(lib_read_knob(sim, "registers", text), name, value))
		lib_die("this chip has no register %s", name);
	return atoi(value);
}

void sim_dump(struct sim *sim, uint8_t regs[128])
{
	char text[LIB_TEXT_SIZE], *next = text;
	int i;

	lib_read_knob(sim, "dump", text);
	for (i = 0; i < 128; i++)
		regs[i] = strtoul(next, &next, 16);
}

uint8_t sim_peek(struct sim *sim, uint8_t address)
{
	uint8_t regs[128];

	if (address >= sizeof(regs))
		lib_die("there is no register at %#x", address);
	sim_dump(sim, regs);
	return regs[address];
}

const char *sim_dev_name(struct sim *sim)
{
	return sim_get_str(sim, "dev_name");
}

const char *sim_dev_path(struct sim *sim)
{
	char name[LIB_TEXT_SIZE], *path = lib_result();

	snprintf(path, LIB_TEXT_SIZE, "/sys/bus/%s/devices/%.64s", sim_is_hdq(sim) ? "w1" : "i2c",
		 lib_read_knob(sim, "dev_name", name));
	return path;
}

int sim_open_i2c(struct sim *sim)
{
	char path[PATH_MAX];
	int fd;

	need_module("i2c-dev");
	snprintf(path, sizeof(path), "/dev/i2c-%d", atoi(sim_dev_name(sim)));
	fd = open(path, O_RDWR | O_CLOEXEC);
	if (fd < 0 || ioctl(fd, I2C_SLAVE_FORCE, GAUGE_ADDRESS))
		lib_die("cannot open %s: %m", path);
	return fd;
}

int sim_bind(struct sim *sim, const char *driver)
{
	char path[PATH_MAX], name[LIB_TEXT_SIZE];

	if (sim_is_hdq(sim))
		return sim_try_set(sim, "live", "1");
	snprintf(path, sizeof(path), "/sys/bus/i2c/drivers/%s/bind", driver);
	return file_write(path, "%s", lib_read_knob(sim, "dev_name", name));
}

int sim_unbind(struct sim *sim)
{
	char path[PATH_MAX], name[LIB_TEXT_SIZE];

	if (sim_is_hdq(sim))
		return sim_try_set(sim, "live", "0");
	snprintf(path, sizeof(path), "/sys/bus/i2c/devices/%.64s/driver/unbind",
		 lib_read_knob(sim, "dev_name", name));
	return file_write(path, "%s", name);
}
