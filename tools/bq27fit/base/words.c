// SPDX-License-Identifier: GPL-2.0-or-later
#include <string.h>

#include "words.h"

bool is_one_of(const char *word, const char *list)
{
	size_t wanted = strlen(word);

	while (*list) {
		size_t length = strcspn(list, " ");

		if (length == wanted && !memcmp(word, list, length))
			return true;
		list += length + !!list[length];
	}
	return false;
}

bool contains_any(const char *text, const char *list)
{
	size_t size = strlen(text);

	while (*list) {
		size_t length = strcspn(list, " ");

		if (memmem(text, size, list, length))
			return true;
		list += length + !!list[length];
	}
	return false;
}
