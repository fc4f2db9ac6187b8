/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Text that may not be valid UTF-8. */
#ifndef BQ27FIT_UTF8_H
#define BQ27FIT_UTF8_H

#include <stdbool.h>
#include <stddef.h>

/* A copy of @text that is valid UTF-8, with '?' for bad bytes and, if asked, for controls. */
char *valid_utf8(const char *text, bool keep_controls);

/* The length of the UTF-8 character at @text, or 0 if it is malformed. */
size_t utf8_decode(const char *text, unsigned int *code);

#endif
