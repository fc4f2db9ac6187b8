/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The ten bytes as text, in the form of coefficients/image. */
#ifndef TOOLS_IMAGE_H
#define TOOLS_IMAGE_H

#include "drivers/power/supply/bq27x10/pure/coeffs.h"

struct image_text {
	char s[3 * BQ27X10_NUM_BYTES];
};

struct image_text image_format(const struct bq27x10_image *image);

/*
 * Reads ten hex bytes: with or without "0x", apart or run together, and in the
 * brackets of a device tree. Returns NULL, or what is wrong with @text.
 */
const char *image_parse(const char *text, struct bq27x10_image *image);

#endif
