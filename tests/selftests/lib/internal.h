/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Shared by the parts of the selftest library. */
#ifndef SELFTESTS_INTERNAL_H
#define SELFTESTS_INTERNAL_H

#include <stdarg.h>

#include "sim.h"

#define SIM_ROOT	"/sys/kernel/config/bq27x10-sim"
/* The most that a sysfs or configfs file holds, and a NUL */
#define LIB_TEXT_SIZE	4097
#define LIB_POLL_MS	10

void __attribute__((noreturn)) __printf(1, 2) lib_die(const char *fmt, ...);

/* The next of the thread's buffers for results, of LIB_TEXT_SIZE. */
char *lib_result(void);
/* Reads a file into one of them, or dies. */
const char *lib_read(const char *path);
const char *lib_read_knob(const struct sim *sim, const char *knob, char text[LIB_TEXT_SIZE]);
/* Copies the value of a KEY=value line to @value, of LIB_TEXT_SIZE. NULL if there is none. */
const char *lib_find_value(const char *text, const char *key, char *value);
int lib_parse(const char *text, int64_t *value);
int __printf(2, 0) lib_vwrite(const char *path, const char *fmt, va_list args);

/* Undoes what the tests that have ended left behind. */
void lib_tidy(void);
/* These make sure that this test's device, or its change to a file, is undone. */
void lib_new_device_path(char *path, size_t size);
void lib_remember_file(const char *path);

#endif
