// SPDX-License-Identifier: GPL-2.0-or-later
#include <stdlib.h>

#include "tools/bq27fit/base/memory.h"
#include "spans.h"

void spans_add(struct spans *spans, unsigned int first_line, unsigned int last_line)
{
	if (spans->count == MAX_SPANS)
		return;
	spans->items = grow(spans->items, spans->count, sizeof(*spans->items));
	spans->items[spans->count++] = (struct span){ first_line, last_line };
}

void spans_free(struct spans *spans)
{
	free(spans->items);
	*spans = (struct spans){};
}
