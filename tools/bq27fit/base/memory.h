/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Allocation that ends the program when memory runs out. */
#ifndef BQ27FIT_MEMORY_H
#define BQ27FIT_MEMORY_H

#include <stddef.h>

#ifndef ARRAY_SIZE
#define ARRAY_SIZE(array) (sizeof(array) / sizeof(*(array)))
#endif

void *xcalloc(size_t count, size_t size);
void *xreallocarray(void *array, size_t count, size_t size);
char *xstrdup(const char *text);

/* Makes room for element @count of an array that only ever grows by this call. */
void *grow(void *array, size_t count, size_t size);

#endif
