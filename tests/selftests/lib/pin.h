/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The gauge's GPIO pin, through the character device. Errors are negative errnos. */
#ifndef SELFTESTS_PIN_H
#define SELFTESTS_PIN_H

#include <errno.h>
#include <fcntl.h>
#include <linux/gpio.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "sim.h"

/* Opens the GPIO chip that is labelled with the supply's name. */
static inline int pin_open_chip(struct sim *pack)
{
	for (int i = 0; i < 16; i++) {
		struct gpiochip_info info;
		char path[32];
		int fd;

		sprintf(path, "/dev/gpiochip%d", i);
		fd = open(path, O_RDWR);
		if (fd < 0)
			continue;
		if (!ioctl(fd, GPIO_GET_CHIPINFO_IOCTL, &info) &&
		    !strcmp(info.label, psy_name(pack)))
			return fd;
		close(fd);
	}
	return -ENODEV;
}

/* Returns the line's descriptor. @flags is GPIO_V2_LINE_FLAG_*; an output starts at @level. */
static inline int pin_request(struct sim *pack, uint64_t flags, bool level)
{
	struct gpio_v2_line_request request = {
		.consumer = "selftest",
		.num_lines = 1,
		.config = {
			.flags = flags,
			.num_attrs = 1,
			.attrs[0].attr.id = GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES,
			.attrs[0].attr.values = level,
			.attrs[0].mask = 1,
		},
	};
	const int fd = pin_open_chip(pack);
	int ret;

	if (fd < 0)
		return fd;
	ret = ioctl(fd, GPIO_V2_GET_LINE_IOCTL, &request) ? -errno : request.fd;
	close(fd);
	return ret;
}

static inline int pin_set(int line, bool level)
{
	struct gpio_v2_line_values values = { .bits = level, .mask = 1 };

	return ioctl(line, GPIO_V2_LINE_SET_VALUES_IOCTL, &values) ? -errno : 0;
}

static inline int pin_get(int line)
{
	struct gpio_v2_line_values values = { .mask = 1 };

	return ioctl(line, GPIO_V2_LINE_GET_VALUES_IOCTL, &values) ? -errno : (int)values.bits;
}

#endif
