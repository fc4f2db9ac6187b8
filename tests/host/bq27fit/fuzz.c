// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Damaged logs and tables through the readers, under the sanitizers. A file must
 * be refused with a message, or give samples and discharges that make sense.
 *
 * Usage: bq27fit-fuzz [RUNS [SEED]]. The input that failed is left in $TMPDIR.
 */
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "tools/bq27fit/base/memory.h"
#include "tools/bq27fit/cedv/fit.h"

#define MAX_BYTES 16384

static const char * const originals[] = {
	"Time (s),Voltage (V),Current (A),Temperature (°C)\n0,4.18,0,21\n600,4.18,0,21\n"
	"900,4.05,-1.25,22\n3000,3.6,-1.25,23\n6600,3.2,-1.25,25\n7200,2.9,-1.25,26\n7800,3.3,0,25\n",

	"Cell,\"A, B\"\r\n\r\nTime Stamp,Status,Step Time,Voltage,Current,Temp,Capacity,Cycle\r\n"
	",,,[V],[A],[C],[Ah],\r\n12/31/2018 11:00:00 PM,DCH,00:01:00.0,4.1,-3,20,-0.05,1\r\n"
	"12/31/2018 11:30:00 PM,DCH,00:31:00.0,3.6,-3,21,-1.55,1\r\n"
	"1/1/2019 12:00:00 AM,DCH,01:01:00.0,2.8,-3,24,-3.05,1\r\n"
	"1/1/2019 1:00:00 AM,CHA,01:00:00.0,4.2,3,22,-0.05,2\r\n"
	"1/1/2019 2:00:00 AM,DCH,01:00:00.0,2.9,-2,22,-2.05,2\r\n",

	"TestTime\tAmp-hr\tAmps\tVolts\tState\tAux #1\t Units\n  0d 00:00:0\t0\t0\t4.2\tR\t20\tC\n"
	"  0d 01:00:5.05\t1\t1\t3.5\tD\t21\tC\n  0d 02:00:5.05\t2\t1\t2.5\tD\t22\tC\n"
	"  1d 00:00:0\t2\t0.1\t4.2\tC\t20\tC\n",

	"Datum;Zeit;U [mV];I [mA];T [K]\n31.01.2024;23:00:00;4.190,0;0,0;293,1\n"
	"31.01.2024;23:59:58;3.600,5;950,5;294,0\n01.02.2024;01:00:00;2.950,0;950,5;295,2\n",

	"# timestamp voltage_uv current_ua\n2024-03-31T01:00:00+01:00 4200000 -500000\n"
	"2024-03-31T03:30:00+02:00 3500000 -500000\n2024-03-31T05:00:00+02:00 2900000 -500000\n",

	"current_ma,temperature_c,capacity_mah,edv1_mv\n370,20,1925,3560\n1850,-10,1650,3120\n",

	"rsoc_percent,voltage_mv,current_ma\n2,10450,0\n5,10840,0\n8,11030,0\n12,11210,0\n"
	"3,10100,900\n7,10600,900\n11,10800,900\n",
};

static const char * const tokens[] = {
	",", ";", "\t", " ", "|", "\"", "\n", "\r", ":", ".", "-", "/", "(", ")", "[", "#",
	"0", "9", "e18", "e-300", "e999", "nan", "99999999999",
	"0000000000000000000000000000000000000000000000",
	" PM", "+99:99", "d ", "mins", "mA", "Total", "time",
	"\xff\xfe", "\xe2\x88", "\xef\xbc\x91", "\xf0\x9f\x94\x8b", "\033[",
};

static char text[MAX_BYTES];
static size_t size;

static size_t below(size_t limit)
{
	return limit ? lrand48() % limit : 0;
}

static void insert(size_t at, const char *piece, size_t length)
{
	char copy[MAX_BYTES];

	if (size + length > sizeof(text))
		return;
	memcpy(copy, piece, length);
	memmove(text + at + length, text + at, size - at);
	memcpy(text + at, copy, length);
	size += length;
}

static void damage(void)
{
	const char *token = tokens[below(ARRAY_SIZE(tokens))];
	size_t at = below(size), length = below(size - at);

	switch (below(8)) {
	case 0:
		text[at] = below(256);
		break;
	case 1:
	case 2:
		text[at] = '0' + below(10);
		break;
	case 3:
		length %= below(4) ? 4 : size + 1;
		size -= length;
		memmove(text + at, text + at + length, size - at);
		break;
	case 4:
		insert(below(size), text + at, length);
		break;
	case 5:
		for (size_t n = below(1200); n; n /= 1.02)
			insert(at, token, strlen(token));
		break;
	default:
		insert(at, token, strlen(token));
	}
}

static bool samples_make_sense(struct source *source)
{
	struct samples samples;
	struct sample sample;
	int64_t time_ms = -1;
	int ret = source_start(source, &samples);

	while (ret >= 0 && (ret = samples_next(&samples, &sample)) > 0) {
		if (sample.time_ms <= time_ms || !isfinite(sample.mv + sample.ma + sample.celsius))
			return false;
		time_ms = sample.time_ms;
	}
	/* The first pass accepted these very rows. */
	return !ret && time_ms >= 0;
}

static bool discharges_make_sense(const struct discharges *list)
{
	for (const struct discharge *d = list->items; d < list->items + list->count; d++)
		if (!(d->mah > 0 && d->ma > 0 && isfinite(d->mah + d->ma + d->celsius)))
			return false;
	return true;
}

enum verdict { READ, REFUSED, WRONG, VERDICTS };

static enum verdict read_file(const struct call *call)
{
	struct cedv_fit fit = { .call = call };
	struct discharges list = {};
	enum verdict verdict = READ;
	struct source source;

	if (source_open(&source, call, call->inputs))
		return REFUSED;
	if (source.table.kind == TABLE_CURVE)
		verdict = cedv_gather(&fit) ? REFUSED : READ;
	else if (discharges_read(&list, &source, thresholds_of(call)))
		verdict = REFUSED;
	else if (!discharges_make_sense(&list) ||
		 (source.table.kind == TABLE_LOG && !samples_make_sense(&source)))
		verdict = WRONG;
	free(fit.points);
	free(fit.curves);
	discharges_free(&list);
	source_close(&source);
	return verdict;
}

static enum verdict try_one(const struct call *call, int fd, const char *original, size_t blows)
{
	char *said = NULL;
	size_t said_size;
	FILE *messages = open_memstream(&said, &said_size);
	enum verdict verdict = WRONG;

	size = strlen(original);
	memcpy(text, original, size);
	while (blows--)
		damage();
	msg_redirect(messages);
	if (pwrite(fd, text, size, 0) == (ssize_t)size && !ftruncate(fd, size))
		verdict = read_file(call);
	fclose(messages);
	if (verdict == REFUSED && !said_size)
		verdict = WRONG;
	free(said);
	return verdict;
}

int main(int argc, char **argv)
{
	char path[4096], *words[] = { argv[0], "cedv", "fit", "--temperature=25", path, NULL };
	long runs = argc > 1 ? atol(argv[1]) : 1400;
	struct call call;
	int fd;

	srand48(argc > 2 ? atol(argv[2]) : 27210);
	snprintf(path, sizeof(path), "%s/bq27fit-fuzz-XXXXXX", getenv("TMPDIR") ?: "/tmp");
	fd = mkstemp(path);
	if (fd < 0 || call_parse(&call, ARRAY_SIZE(words) - 1, words) != CALL_READY)
		return EXIT_FAILURE;
	printf("TAP version 13\n1..%zu\n# the input is %s\n", ARRAY_SIZE(originals), path);

	for (size_t i = 0; i < ARRAY_SIZE(originals); i++) {
		long seen[VERDICTS] = { [WRONG] = try_one(&call, fd, originals[i], 0) != READ };
		bool ok;

		fflush(stdout);
		for (size_t run = 0; run < runs / ARRAY_SIZE(originals) && !seen[WRONG]; run++)
			seen[try_one(&call, fd, originals[i], 1 + below(5))]++;
		ok = !seen[WRONG] && seen[READ] && seen[REFUSED];
		printf("%sok %zu layout %zu: %ld read, %ld refused\n",
		       ok ? "" : "not ", i + 1, i + 1,
		       seen[READ], seen[REFUSED]);
		if (!ok)
			exit(EXIT_FAILURE);
	}
	free(call.inputs);
	return unlink(path);
}
