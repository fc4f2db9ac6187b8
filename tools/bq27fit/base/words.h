/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Looking for words in a list. */
#ifndef BQ27FIT_WORDS_H
#define BQ27FIT_WORDS_H

#include <stdbool.h>

/* Whether @word is one of the space-separated words of @list. */
bool is_one_of(const char *word, const char *list);

/* Whether any of the space-separated words of @list occurs anywhere in @text. */
bool contains_any(const char *text, const char *list);

#endif
