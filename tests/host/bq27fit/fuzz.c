// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Damaged logs, tables and workbooks through the readers, under the sanitizers. A
 * file must be refused with a message, or give samples and discharges that make sense.
 *
 * Usage: bq27fit-fuzz [RUNS [SEED]]. The input that failed is left in $TMPDIR.
 */
#include <minizip/zip.h>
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

	"boot\n09:00:00.000 -> Voltage: 4.19 V  Current: 0 mA  T=10.0C\n"
	"09:00:01.000 -> Voltage: 4.10 V  Current: 900 mA  T=10.0C\n"
	"10:00:01.000 -> Voltage: 3.60 V  Current: 900 mA  T=11.0C\n"
	"11:00:01.000 -> Voltage: 2.90 V  Current: 900 mA  T=12.0C\n",

	"t: 0 s\nU (V): 4.2\nI: -1 A\n\nt: 900 s\nU (V): 3.7\nI: -1 A\n\n"
	"t: 1800 s\nU (V): 2.9\nI: -1 A\n",

	"Cycle,Cap.(Ah),Eff,Note\n,Step,Step Type,Step Time,Capacity(Ah)\n"
	",,Total Time,cellCurrentMa,Voltage (10mV)\n1,2,0\n,1,CC DChg,02:00:00,2\n"
	",,00:00:00,-1000,410\n,,01:00:00,-1000,360\n,,02:00:00,-1000,290\n",

	/* With a flaw of each kind that is mended */
	"Test_Time,Step_Index,Voltage,Current,Temp,Discharge_Capacity\n0,1,0.01,0,85,0\n"
	"10,1,4.19,-0.004,20,0\n900,1,4.19,-0.004,20,0\n9000,2,4.10,-1,20,0\n"
	"9360,2,4.00,-1,20,0.1\n9720,2,3.95,-65,20,0.2\n10080,2,3.90,-1,20,0.3\n"
	"0,2,3.85,-1,20,0.4\n10800,2,3.80,-1,85,0.5\n11160,2,3.75,-1,20,0.6\n"
	"11520,2,0.5,-1,20,0.7\n11880,2,3.5,-1,20,0.8\n12240,2,2.9,-1,20,0.9\n",
};

#define RELATION(id, type, target) \
	"<Relationship Id='" id "' Type='x/" type "' Target='" target "'/>"
#define HEADER_ROW "<row r='1'><c t='s'><v>0</v></c><c r='B1' t='s'><v>1</v></c>" \
	"<c t='inlineStr'><is><t>Amps</t></is></c></row>"
#define ROW(day, volts) \
	"<row><c s='1'><v>" day "</v></c><c><v>" volts "</v></c><c s='0'><v>-1</v></c></row>"

static const struct {
	const char *name, *text;
} parts[] = {
	{ "_rels/.rels", "<r>" RELATION("1", "officeDocument", "xl/b.xml") "</r>" },
	{ "xl/b.xml",
	  "<w><workbookPr date1904='1'/><sheet name='A' r:id='1'/><sheet r:id='2'/></w>" },
	{ "xl/_rels/b.xml.rels",
	  "<r>" RELATION("1", "worksheet", "1.xml") RELATION("2", "worksheet", "/xl/2.xml")
	  RELATION("3", "styles", "y.xml") RELATION("4", "sharedStrings", "s.xml") "</r>" },
	{ "xl/y.xml", "<s><numFmts><numFmt numFmtId='170' formatCode='[$-409]d\\/m \"at\" [h]'/>\n"
		      "</numFmts><cellXfs><xf numFmtId='0'/><xf numFmtId='170'/></cellXfs></s>" },
	{ "xl/s.xml", "<s><si><t>Date</t></si><si><r><t>Vol</t></r><r><t>ts</t></r></si></s>" },
	{ "xl/1.xml", "<s>" HEADER_ROW ROW("45000.1", "4.125") ROW("45000.15", "3.7") "</s>" },
	{ "xl/2.xml", "<s>" HEADER_ROW ROW("45000.2", "3.4") ROW("45000.25", "2.9") "</s>" },
};

/* The targets after the originals: a workbook's XML, its archive, and gzip */
enum { WORKBOOK_PART = ARRAY_SIZE(originals), WORKBOOK_ZIP, GZIP, TARGETS };

static const char * const tokens[] = {
	",", ";", "\t", " ", "|", "\"", "\n", "\r", ":", ".", "-", "/", "(", ")", "[", "#",
	"0", "9", "e18", "e-300", "e999", "nan", "99999999999",
	"0000000000000000000000000000000000000000000000",
	" PM", "+99:99", "d ", "mins", "mA", "Total", "time",
	"\xff\xfe", "\xe2\x88", "\xef\xbc\x91", "\xf0\x9f\x94\x8b", "\033[",
	"=", "->", "<row/>", "<c r='ZZ9'><v>1</v></c>", "<si/>", "&amp;", "<", "'",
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

static void load(const char *original, size_t blows)
{
	size = strlen(original);
	memcpy(text, original, size);
	while (blows--)
		damage();
}

static bool write_workbook(const char *path, size_t blows)
{
	size_t victim = below(ARRAY_SIZE(parts));
	zipFile zip = zipOpen(path, APPEND_STATUS_CREATE);
	bool ok = zip;

	for (size_t i = 0; ok && i < ARRAY_SIZE(parts); i++) {
		load(parts[i].text, i == victim && blows ? 1 : 0);
		ok = !zipOpenNewFileInZip(zip, parts[i].name, NULL, NULL, 0, NULL, 0, NULL,
					  i % 2 ? Z_DEFLATED : 0, 1) &&
		     !zipWriteInFileInZip(zip, text, size) && !zipCloseFileInZip(zip);
	}
	return !zipClose(zip, NULL) && ok;
}

static bool write_gzip(const char *path, size_t blows)
{
	gzFile file = gzopen(path, "w");

	load(originals[1], blows);
	return file && gzwrite(file, text, size) == (int)size && !gzclose(file);
}

static bool write_input(const char *path, int fd, size_t target, size_t blows)
{
	if (target == WORKBOOK_PART)
		return write_workbook(path, blows);
	if (target < WORKBOOK_PART) {
		load(originals[target], blows);
	} else {
		if (!(target == GZIP ? write_gzip(path, blows / 2) : write_workbook(path, 0)))
			return false;
		size = pread(fd, text, sizeof(text), 0);
		if (target == GZIP ? blows % 2 : blows)
			damage();
	}
	return pwrite(fd, text, size, 0) == (ssize_t)size && !ftruncate(fd, size);
}

static enum verdict try_one(const struct call *call, int fd, size_t target, size_t blows)
{
	char *said = NULL;
	size_t said_size;
	FILE *messages = open_memstream(&said, &said_size);
	enum verdict verdict = WRONG;

	msg_redirect(messages);
	if (write_input(call->inputs->path, fd, target, blows))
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
	long runs = argc > 1 ? atol(argv[1]) : 2100;
	struct call call;
	int fd;

	srand48(argc > 2 ? atol(argv[2]) : 27210);
	snprintf(path, sizeof(path), "%s/bq27fit-fuzz-XXXXXX", getenv("TMPDIR") ?: "/tmp");
	fd = mkstemp(path);
	if (fd < 0 || call_parse(&call, ARRAY_SIZE(words) - 1, words) != CALL_READY)
		return EXIT_FAILURE;
	printf("TAP version 13\n1..%d\n# the input is %s\n", TARGETS, path);

	for (size_t i = 0; i < TARGETS; i++) {
		long seen[VERDICTS] = { [WRONG] = try_one(&call, fd, i, 0) != READ };
		bool ok;

		fflush(stdout);
		for (long run = 0; run < runs / TARGETS && !seen[WRONG]; run++)
			seen[try_one(&call, fd, i, 1 + below(5))]++;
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
