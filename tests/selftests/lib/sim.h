/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The selftests' view of the simulator (Documentation/simulator.rst), of the
 * supply that the driver makes of it, and of the kernel around both.
 *
 *	TEST(cold_cell)
 *	{
 *		SIM(sim, "bq27210");
 *
 *		param_set("bq27x10", "cache_time_ms", "0");
 *		sim_set(sim, "registers", "nac=2241 lmd=10784 ai=10240 temp=1052 flags=0");
 *		sim_start(sim);
 *		EXPECT_EQ(8, psy_get(sim, "capacity"));
 *	}
 *
 * A function that returns int gives 0 or a negative errno. The others cannot
 * fail: they say why and abort, which fails the test. Returned strings have no
 * final newline, and last until the same thread has been given 16 more.
 *
 * However a test ends, its devices are removed and its parameters put back
 * before the next test uses this library, or the program exits.
 */
#ifndef SELFTESTS_SIM_H
#define SELFTESTS_SIM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifndef __printf
#define __printf(a, b)	__attribute__((format(printf, a, b)))
#endif

/* Devices */

struct sim;

/* A healthy, full, idle pack that is not yet on a bus. */
struct sim *sim_new(const char *chip);
void sim_free(struct sim *sim);
void sim_free_at(struct sim **sim);

/* Declares a device that lasts to the end of the scope. */
#define SIM(name, chip) \
	struct sim *(name) __attribute__((cleanup(sim_free_at))) = sim_new(chip)

/* Loads our driver for the chip's bus, goes live, and waits for the supply. */
void sim_start(struct sim *sim);
/* Only goes live: for a probe that must fail, another driver, or i2c-dev. */
void sim_plug(struct sim *sim);
/* Takes the device off its bus. The pack keeps its state. */
void sim_unplug(struct sim *sim);
bool sim_is_hdq(struct sim *sim);

/* Any file of the simulator. */
void __printf(3, 4) sim_set(struct sim *sim, const char *knob, const char *fmt, ...);
int __printf(3, 4) sim_try_set(struct sim *sim, const char *knob, const char *fmt, ...);
int64_t sim_get(struct sim *sim, const char *knob);
const char *sim_get_str(struct sim *sim, const char *knob);

void sim_advance(struct sim *sim, int64_t ms);
/* Advances in steps until one of the FLAGS bits is set; false after @limit_ms. */
bool sim_advance_until(struct sim *sim, uint8_t flags, int64_t step_ms, int64_t limit_ms);
/* "settle", "power-loss", "remove", ... */
void sim_event(struct sim *sim, const char *event);
/* Adds a rule such as "error skip=%d count=1"; "none" removes all. */
void __printf(2, 3) sim_fault(struct sim *sim, const char *fmt, ...);
void sim_clear_counters(struct sim *sim);
/* Feeds a CSV file of samples. */
void sim_feed(struct sim *sim, const char *path);

/* Registers, with no bus traffic: by name ("nac"), by address, or all at once. */
uint16_t sim_reg(struct sim *sim, const char *name);
uint8_t sim_peek(struct sim *sim, uint8_t address);
void sim_dump(struct sim *sim, uint8_t regs[128]);

/* The gauge's struct device: "3-0055", and its directory in sysfs. */
const char *sim_dev_name(struct sim *sim);
const char *sim_dev_path(struct sim *sim);
/* Opens the adapter through i2c-dev. */
int sim_open_i2c(struct sim *sim);
/*
 * I2C: binds the named driver ("bq27x10"), or unbinds whichever is bound. The
 * w1 core has no such thing, so for HDQ these are sim_plug() and sim_unplug().
 */
int sim_bind(struct sim *sim, const char *driver);
int sim_unbind(struct sim *sim);

/* The supply. @file is relative to its directory: "capacity", "gauge/nac_uah". */

bool psy_exists(struct sim *sim);
bool psy_wait(struct sim *sim, int timeout_ms);
const char *psy_name(struct sim *sim);
const char *psy_path(struct sim *sim, const char *file);
bool psy_has(struct sim *sim, const char *file);
int64_t psy_get(struct sim *sim, const char *file);
const char *psy_get_str(struct sim *sim, const char *file);
/* These give -ENOENT while there is no supply. */
int psy_try_get(struct sim *sim, const char *file, int64_t *value);
int psy_read(struct sim *sim, const char *file, char *buf, size_t size);
int __printf(3, 4) psy_write(struct sim *sim, const char *file, const char *fmt, ...);
/* Reads @file until it is @want. */
bool psy_wait_for(struct sim *sim, const char *file, const char *want, int timeout_ms);

/* Modules */

/* Both do nothing if there is nothing to do. @args may be NULL. */
int module_load(const char *module, const char *args);
int module_unload(const char *module);
/* Loads the module if need be. The old value comes back after the test. */
void __printf(3, 4) param_set(const char *module, const char *name, const char *fmt, ...);
const char *param_get(const char *module, const char *name);

/* Uevents of the power_supply class */

struct uevent {
	char text[4096];	/* KEY=value lines, as in a uevent file */
};

/* Returns a socket that queues events from now on; close() it. */
int uevent_open(void);
/* The next event of the supply with this name, or of any if NULL. */
bool uevent_next(int fd, const char *supply, struct uevent *event, int timeout_ms);
/* Counts and discards its events, until there has been none for @quiet_ms. */
unsigned int uevent_drain(int fd, const char *supply, int quiet_ms);
/* A value from an event's text or a uevent file: "POWER_SUPPLY_STATUS". Or NULL. */
const char *uevent_value(const char *text, const char *key);

/* The kernel's log */

/* Returns a descriptor that sees messages from now on; close() it. */
int kmsg_open(void);
/* Consumes the messages so far; counts those above debug level with @needle in them. */
unsigned int kmsg_count(int fd, const char *needle);

/* Odds and ends */

int file_read(const char *path, char *buf, size_t size);
int __printf(2, 3) file_write(const char *path, const char *fmt, ...);
/* Runs a shell command; returns its exit status. @out, if not NULL, gets its stdout. */
int __printf(3, 4) run_command(char *out, size_t size, const char *fmt, ...);
/* Suspends every device, holds them for @seconds, and resumes them. */
int system_suspend(unsigned int seconds);
int64_t now_ms(void);
void sleep_ms(int64_t ms);

#endif
