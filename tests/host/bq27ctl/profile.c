// SPDX-License-Identifier: GPL-2.0-or-later
/* Reading profiles: units, spellings, faults and advice. */
#include <iconv.h>
#include <stdlib.h>
#include <string.h>

#include "fixture.h"
#include "tools/common/text.h"

#define PACK_IMAGE "2a 84 b9 35 28 8c 44 5b 5b 35"
#define COUNT(array) (sizeof(array) / sizeof(*(array)))

static char *pack, *messages;

static int read_bytes(const char *bytes, size_t size, struct profile *profile)
{
	size_t length;
	FILE *stream;
	char *text;
	int ret;

	free(messages);
	stream = open_memstream(&messages, &length);
	msg_redirect(stream);
	text = text_decode((const unsigned char *)bytes, size, "p.ini");
	ret = text ? profile_parse(profile, text, "p.ini") : -1;
	if (!ret)
		profile_advise(profile, "p.ini");
	fclose(stream);
	msg_redirect(NULL);
	free(text);
	return ret;
}

/* A copy of @text with every @old made @replacement. */
static char *replaced(const char *text, const char *old, const char *replacement)
{
	size_t size;
	char *result;
	FILE *out = open_memstream(&result, &size);

	for (const char *hit; (hit = strstr(text, old)); text = hit + strlen(old))
		fprintf(out, "%.*s%s", (int)(hit - text), text, replacement);
	fputs(text, out);
	fclose(out);
	return result;
}

struct edit {
	const char *old;
	const char *replacement;
	const char *message;
};

static int read_edited(const char *original, const struct edit *edit, struct profile *profile)
{
	char *text = replaced(original, edit->old, edit->replacement);
	int ret;

	if (!strcmp(text, original))
		abort();
	ret = read_bytes(text, strlen(text), profile);
	free(text);
	return ret;
}

static bool is_pack(const struct profile *profile)
{
	return !strcmp(image_format(&profile->image).s, PACK_IMAGE) &&
	       profile->sense_resistor_uohm == 20000;
}

static void test_spellings(void)
{
	static const struct edit edits[] = {
		{ "\n", "\r\n", "CRLF" },
		{ "\n", "\r", "CR" },
		{ "\n", "\n\t  ", "indented lines" },
		{ "\n", " ; a remark = 5\n", "trailing comments" },
		{ "\n", "# caf\xe9 \x83\x5c\n", "comments in legacy code pages" },
		{ "\n", " // remark\n", "comments as in C" },
		{ "# SPDX", "\xef\xbb\xbf# SPDX", "a byte-order mark" },
		{ "[battery]", "\xef\xbb\xbf[ Battery ]", "a mark where two files were joined" },
		{ ".", ",", "decimal commas" },
		{ " = ", ":", "colons" },
		{ " = ", "\u00a0=\u00a0", "no-break spaces" },
		{ "_", "-", "dashes in keys" },
		{ "edvf_mv", "EDVF_mV", "a key's case" },
		{ "bq27210", "\"BQ27210\"", "quotes" },
		{ "output", "\u201cＯｕｔｐｕｔ\u201d", "curly quotes, full-width letters" },
		{ "yes", "True", "another word for yes" },
		{ "3104", "3104 mV", "a unit" },
		{ "9.8", "9.8\u00b5V", "a micro sign" },
		{ "mohm = 20", "mohm = 20 m\u2126", "an ohm sign" },
		{ "3104", "3,104", "a comma that can only group" },
		{ "8.5", "8,500", "a comma that can only be decimal" },
		{ "= 1950", "= 1.950,0", "both marks" },
		{ "= 1950", "= 1\u202f950", "a space between thousands" },
		{ "= 1950", "= +1.95E3", "an exponent" },
		{ "0.375", ".37500000000000000000000001", "many digits" },
		{ "celsius = 10", "celsius = 010", "a leading zero" },
		{ "gpio = output", "gpio = output\ngpio = OUTPUT", "a key repeated alike" },
		{ "[charge]", "", "a forgotten section" },
	};
	struct profile profile;

	for (size_t i = 0; i < COUNT(edits); i++)
		check(!read_edited(pack, &edits[i], &profile) && is_pack(&profile), messages,
		      "reads %s", edits[i].message);
}

static void test_encoding(const char *encoding, const char *mark)
{
	char *text = replaced(pack, "# SPDX", mark), *in = text;
	char wide[8192], *out = wide;
	size_t in_left = strlen(text), out_left = sizeof(wide);
	iconv_t converter = iconv_open(encoding, "UTF-8");
	struct profile profile;

	iconv(converter, &in, &in_left, &out, &out_left);
	check(!in_left && !read_bytes(wide, (size_t)(out - wide), &profile) && is_pack(&profile),
	      messages, "reads %s %s a mark", encoding, *mark == '#' ? "without" : "with");
	check(read_bytes(wide, (size_t)(out - wide) - 1, &profile) &&
	      strstr(messages, "middle of a character"), messages, "refuses it cut short");
	iconv_close(converter);
	free(text);
}

static void test_faults(void)
{
	static const struct edit edits[] = {
		{ "3104", "5000", ":25: edvf_mv: '5000' is out of range; allowed: 2048 to 4088" },
		{ "3104", "3.104", "p.ini:25: edvf_mv: '3.104' is out of range" },
		{ "3104", "3104 V", "is not a number in this key's unit" },
		{ "3104", "3104 3200", "is not a number in this key's unit" },
		{ "3104", "nan", "'nan' is not a number" },
		{ "3104", "1e999999999999", "out of range" },
		{ "3104", "18446744073709554720", "out of range" },
		{ "3104", "\x1b[2J", "'?[2J' is not a number" },
		{ "3104", "", "edvf_mv: no value" },
		{ "= 137", "= 1,100", "can be read two ways; write 1.1 or 1100" },
		{ "= 137", "= -1", "out of range" },
		{ "= 1950", "= 45", "allowed: 45.696 to 11652.48 mAh with a sense resistor of 20" },
		{ "8.5", "40", "overflows this field; one of 9.996 mOhm or less" },
		{ "day = 0.2", "day = 0.1", "allowed: 0.107 to 1.61" },
		{ "2.45", "9.8", "allowed: -9.8 to 7.35 uV" },
		{ "4064", "4200", "allowed: 3968 to 4112 mV" },
		{ "= yes", "= maybe", "allowed: no or yes" },
		{ "bq27210", "bq27200", "p.ini:27: edv1_drop_mv_at_1c: the bq27200 has no such" },
		{ "edvf_mv", "edfv_mv", "p.ini:25: edfv_mv: unknown key; did you mean 'edvf_mv'?" },
		{ "design_capacity_mah", "design_capacity", "did you mean 'design_capacity_mah'?" },
		{ "rate_gain_percent", "DCGN", "did you mean 'rate_gain_percent'?" },
		{ "[battery]", "[batteri]", "p.ini:14: unknown section [batteri]; did you mean" },
		{ "[battery]", "[battery] full_capacity_mah = 1", "p.ini:14: expected [SECTION]" },
		{ "edvf_mv =", "edvf_mv", "p.ini:25: expected KEY = VALUE" },
		{ "edvf_mv =", "=", "p.ini:25: the value '3104' has no key" },
		{ "edv1_mv", "edvf_mv", "p.ini:26: edvf_mv: already set to '3104' on line 25" },
		{ "edvf_mv", "#", "edvf_mv is missing from [discharge]" },
		{ "factor = 1", "factor = 1\n[identity]\ndcomp_byte = 1", "same byte as rate" },
		{ "[battery]", "[battery]\nfull_capacity_mah = 12000", "to 11697.998 mAh" },
	};
	struct profile profile = { 0 };

	for (size_t i = 0; i < COUNT(edits); i++)
		check(read_edited(pack, &edits[i], &profile) && !profile.chip &&
		      strstr(messages, edits[i].message), messages, "refuses: %s",
		      edits[i].message);
	check(read_bytes("PK\3\4\24\0\0\0\b\0", 10, &profile) && strstr(messages, "not a text"),
	      messages, "refuses a binary file");
}

static void test_advice(void)
{
	static const struct edit edits[] = {
		{ "3528", "3128", "should be at least 32 mV above" },
		{ "216", "400", "holds it at 3136 mV" },
		{ "3104", "2504", "least supply" },
		{ "= 1950", "= 5100", "100 mV input above 5000 mA" },
		{ "= 1950", "= 300", "steps of 45.696 mAh" },
		{ "= 1950", "= 50", "from learning at loads up to 17.1 mA" },
		{ "9.8", "0", "filter_uv is 0" },
		{ "= 137", "= 0", "never detect a full battery" },
		{ "= 137", "= 900", "usual C/20 to C/10" },
		{ "4064", "4112", "4200 mV charger" },
		{ "day = 0.2", "day = 0", "TI does not say" },
		{ "18.75", "0", "gain_age_factor has no effect" },
		{ "[battery]", "[battery]\nfull_capacity_mah = 195", "far from design" },
	};
	struct profile profile;

	check(!read_bytes(pack, strlen(pack), &profile) && !strstr(messages, "warning"), messages,
	      "a sound profile gets no warning");
	for (size_t i = 0; i < COUNT(edits); i++)
		check(!read_edited(pack, &edits[i], &profile) && strstr(messages, edits[i].message),
		      messages, "warns: %s", edits[i].message);
}

/* Expected bytes are worked out from the formulas in TI's documents. */
static void test_older_chips(void)
{
	static const char common[] =
		"chip=CHIP\nsense_resistor_mohm=10\ngpio=input\ndesign_capacity_mah=2000\n"
		"self_discharge_percent_per_day=0.3\ntaper_current_ma=150\ntaper_voltage_mv=4016\n"
		"standby_current_ma=30\nedvf_mv=3200\nedv1_mv=3450\nrate_gain_percent=20\n"
		"rate_offset_c_rate=0.125\ncold_gain_percent_per_degree=0.5\ncold_below_celsius=7\n"
		"filter_uv=30\n";
	static const struct {
		const char *chip;
		const char *image;
		const char *message;
	} cases[] = {
		{ "bq27200\nboard_offset_uv=\u22129.8\ncapacity_fade=yes\nmax_load_ma=3000",
		  "15 90 af 2a 65 87 b0 42 cf 57", "use 3015.936, not 3000" },
		{ "bq27000\nboard_offset_uv=7.35\ncapacity_fade=no\nid3_byte=0xA5",
		  "15 90 af 2a 65 07 ac a5 cf 57", "filter_uv: the bq27000 will use 29.4" },
		{ "bq26500\nid3_byte=17", "1a 90 af 32 58 08 a0 11 cf 57",
		  "filter_uv: the bq26500 will use 36, not 30" },
		{ "bq26501", "1a 90 af 32 58 08 a0 00 cf 57", "use 153.6, not 150" },
	};
	struct profile profile;

	for (size_t i = 0; i < COUNT(cases); i++) {
		const struct edit edit = { "CHIP", cases[i].chip, NULL };

		check(!read_edited(common, &edit, &profile) && strstr(messages, cases[i].message) &&
		      !strcmp(image_format(&profile.image).s, cases[i].image), messages,
		      "encodes for the %.7s", cases[i].chip);
	}
}

static void test_heading(void)
{
	struct profile profile, again;
	char *text;

	read_bytes(pack, strlen(pack), &profile);
	profile.full_capacity_uah = 1924944;
	text = profile_text(&profile, "from a\rchip = x\n\n[b].csv");
	check(!read_bytes(text, strlen(text), &again) && is_pack(&again) &&
	      again.full_capacity_uah == 1924944, messages,
	      "a written profile keeps its full capacity, and its heading stays a comment");
	free(text);
}

/* Whatever the damage, the reader gives valid bytes or a message. */
static void test_damage(void)
{
	static const char likely[] = "0123456789.,-e=[]#\n\r\"' \xff\xfe\xe2";
	const size_t size = strlen(pack);
	unsigned int read = 0, refused = 0, wrong = 0;
	struct profile profile;
	u64 seed = 1;

	for (int i = 0; i < 3000; i++) {
		char *text = strdup(pack);

		for (u32 hits = 1 + next_random(&seed) % 3; hits; hits--) {
			const u32 choice = next_random(&seed);

			text[next_random(&seed) % size] = choice & 0x100 ? (char)choice :
							  likely[(choice >> 9) % sizeof(likely)];
		}
		if (read_bytes(text, i % 8 ? size : next_random(&seed) % size, &profile)) {
			refused++;
			wrong += !strstr(messages, "p.ini");
		} else {
			read++;
			wrong += !!bq27x10_image_fault(profile.chip, &profile.image, NULL);
		}
		free(text);
	}
	check(read && refused && !wrong, "", "damaged profiles: %u read, %u refused by name", read,
	      refused);
}

int main(void)
{
	static const char *const encodings[] = { "UTF-16LE", "UTF-16BE" };

	pack = text_load("tests/host/bq27ctl/data/pack.ini");
	if (!pack)
		return EXIT_FAILURE;

	test_spellings();
	for (size_t i = 0; i < COUNT(encodings); i++) {
		test_encoding(encodings[i], "\ufeff# \U0001f50b");
		test_encoding(encodings[i], "#");
	}
	test_encoding("UTF-32LE", "\ufeff#");
	test_faults();
	test_advice();
	test_older_chips();
	test_heading();
	test_damage();
	return finish();
}
