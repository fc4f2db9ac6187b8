// SPDX-License-Identifier: GPL-2.0-or-later
/* bq27fit samples: any log as plain CSV. */
#include <inttypes.h>
#include <math.h>

#include "tools/bq27fit/base/arithmetic.h"
#include "tools/bq27fit/log/source.h"

int command_samples(const struct call *call)
{
	struct samples samples;
	struct source source;
	struct sample sample;
	int ret;

	if (source_open_log(&source, call, call->inputs))
		return -1;
	ret = source_start(&source, &samples);
	if (!ret) {
		puts("time_ms,voltage_mv,current_ua,temperature_mc");
		while ((ret = samples_next(&samples, &sample)) > 0)
			printf("%" PRId64 ",%lld,%lld,%lld\n", sample.time_ms, nearest(sample.mv),
			       nearest(sample.ma * 1000), nearest(sample.celsius * 1000));
	}
	source_close(&source);
	return ret;
}
