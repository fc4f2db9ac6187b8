// SPDX-License-Identifier: GPL-2.0-or-later
/* coefficients/ and fields/: reading them, and writing the mirror at 0x46. */

#include <fcntl.h>
#include <pthread.h>
#include <signal.h>

#include "groups.h"
#include "listing.h"

#define MIRROR	0x46
#define NOBODY	65534
/* Differs from the default in every byte. */
#define TUNED	"2a 70 c0 35 47 8a 24 57 82 33"

static const char *const byte_names[][10] = {
	[X10] = { "ilmd", "sedvf", "sedv1", "islc_edvt", "dmfsd", "taper", "pkcfg", "gaf_dedv",
		  "dcomp", "tcomp" },
	[X00] = { "ilmd", "sedvf", "sedv1", "islc", "dmfsd", "taper", "pkcfg", "imlc", "dcomp",
		  "tcomp" },
	[BQ2650X] = { "ilmd", "sedvf", "sedv1", "islc", "dmfsd", "taper", "pkcfg", "id3", "dcomp",
		      "tcomp" },
};

static const struct field {
	const char *file;
	enum family families;
	uint8_t byte;
	uint8_t high_bit;
	uint8_t low_bit;
	int8_t min;
} fields[] = {
	{ "fields/islc", X10, 3, 6, 4, 0 },
	{ "fields/islc", OLDER, 3, 7, 0, 0 },
	{ "fields/edvt", X10, 3, 3, 0, 0 },
	{ "fields/dmf", ALL, 4, 7, 4, 0 },
	{ "fields/sd", ALL, 4, 3, 0, 0 },
	{ "fields/fade", BQ27, 5, 7, 7, 0 },
	{ "fields/taper", BQ27, 5, 6, 0, 0 },
	{ "fields/taper", BQ2650X, 5, 7, 0, 0 },
	{ "fields/gpien", ALL, 6, 7, 7, 0 },
	{ "fields/qv", ALL, 6, 6, 5, 0 },
	{ "fields/boff", BQ27, 6, 4, 2, -4 },
	{ "fields/dcfix", ALL, 6, 1, 1, 0 },
	{ "fields/tcfix", ALL, 6, 0, 0, 0 },
	{ "fields/gaf", X10, 7, 7, 6, 0 },
	{ "fields/dedv", X10, 7, 5, 0, 0 },
	{ "fields/imlc", X00, 7, 7, 0, 0 },
	{ "fields/id3", BQ2650X, 7, 7, 0, 0 },
	{ "fields/dcgn", X10, 8, 7, 3, 0 },
	{ "fields/dcoff", X10, 8, 2, 0, 0 },
	{ "fields/dcgn", OLDER, 8, 7, 2, 0 },
	{ "fields/dcoff", OLDER, 8, 1, 0, 0 },
	{ "fields/tcgn", X10, 9, 7, 3, 0 },
	{ "fields/toff", X10, 9, 2, 0, 0 },
	{ "fields/tcgn", OLDER, 9, 7, 4, 0 },
	{ "fields/toff", OLDER, 9, 3, 0, 0 },
};

static int field_span(const struct field *field)
{
	return 2 << (field->high_bit - field->low_bit);
}

static const char *byte_file(unsigned int index)
{
	static char file[32];

	sprintf(file, "coefficients/%s", byte_names[chip->family][index]);
	return file;
}

static uint8_t byte_of(const char *image, unsigned int index)
{
	return strtoul(image + 3 * index, NULL, 16);
}

TEST_F(all, bytes_and_fields_read)
{
	static const char image[] = "2b 71 b5 59 a6 9d b8 d3 6e b5";
	struct files files = { };
	unsigned int count = 0;

	sim_set(sim, "eeprom", image);
	sim_start(sim);
	EXPECT_STREQ(image, psy_get_str(sim, "coefficients/image"));
	EXPECT_STREQ(image, psy_get_str(sim, "coefficients/eeprom"));

	for (unsigned int i = 0; i < 10; i++) {
		char text[8];

		sprintf(text, "0x%.2s", image + 3 * i);
		EXPECT_STREQ(text, psy_get_str(sim, byte_file(i)));
	}

	for (const struct field *field = fields; field < fields + ARRAY_SIZE(fields); field++) {
		const int span = field_span(field);
		const int bits = (byte_of(image, field->byte) >> field->low_bit) % span;

		if (!is(field->families))
			continue;
		count++;
		EXPECT_EQ(bits < field->min + span ? bits : bits - span, psy_get(sim, field->file))
			TH_LOG("%s", field->file);
	}

	files_add(&files, sim, "fields/");
	EXPECT_EQ(count, files.count);
}

/* With DCFIX and TCFIX, the EEPROM's last two bytes are the pack maker's. */
TEST_F(all, identity_bytes_are_not_coefficients)
{
	sim_set(sim, "eeprom", "%.18s43 1e ff ff", chip->eeprom);
	sim_start(sim);

	EXPECT_STREQ("43 1e ff ff", psy_get_str(sim, "coefficients/eeprom") + 18);
	EXPECT_STREQ(is(X10) ? "43 1e 6c 46" : "43 1e ff ff",
		     psy_get_str(sim, "coefficients/image") + 18);
	EXPECT_EQ(is(X10) ? 13 : 16, psy_get(sim, "fields/dcgn"));
	EXPECT_EQ(is(X10) ? 8 : 7, psy_get(sim, "fields/tcgn"));
}

TEST_F(x10, byte_write_changes_one_byte)
{
	static const char *const commands[] = { "updc", "upedv1", "updmf", "upcfg", "upcomp" };

	sim_start(sim);
	for (unsigned int i = 0; i < 10; i++) {
		sim_clear_counters(sim);
		ASSERT_EQ(0, psy_write(sim, byte_file(i), "%#x\n", byte_of(TUNED, i)));
		EXPECT_STREQ(image_with(i, byte_of(TUNED, i)), sim_get_str(sim, "mirror"));
		EXPECT_STREQ(commands[i / 2], sim_get_str(sim, "commands"));
		EXPECT_EQ(byte_of(TUNED, i), psy_get(sim, byte_file(i)));
		EXPECT_EQ(0, sim_get(sim, "protocol_errors"));
		ASSERT_EQ(0, psy_write(sim, byte_file(i), "%d\n", byte_of(chip->eeprom, i)));
	}
}

TEST_F(x10, field_write_changes_only_its_bits)
{
	sim_start(sim);
	for (const struct field *field = fields; field < fields + ARRAY_SIZE(fields); field++) {
		const int span = field_span(field), max = field->min + span - 1;
		const int values[] = { field->min, max };
		const uint8_t mask = (span - 1) << field->low_bit;
		const uint8_t old = byte_of(chip->eeprom, field->byte);

		if (!is(field->families))
			continue;

		for (size_t i = 0; i < ARRAY_SIZE(values); i++) {
			const uint8_t bits = (uint8_t)values[i] << field->low_bit & mask;

			EXPECT_EQ(0, psy_write(sim, field->file, "%d\n", values[i]));
			EXPECT_EQ(-ERANGE, psy_write(sim, field->file, "%d\n", field->min - 1));
			EXPECT_EQ(-ERANGE, psy_write(sim, field->file, "%d\n", max + 1));
			EXPECT_EQ(values[i], psy_get(sim, field->file));
			EXPECT_STREQ(image_with(field->byte, (old & ~mask) | bits),
				     sim_get_str(sim, "mirror"))
				TH_LOG("%s = %d", field->file, values[i]);
		}
		ASSERT_EQ(0, psy_write(sim, byte_file(field->byte), "%d", old));
	}
}

TEST_F(x10, image_write)
{
	/* Not even a long cache may show the old bytes. */
	param_set("bq27x10", "cache_time_ms", "60000");
	sim_start(sim);

	ASSERT_EQ(0, psy_write(sim, "coefficients/image", TUNED "\n"));
	EXPECT_STREQ(TUNED, sim_get_str(sim, "mirror"));
	EXPECT_STREQ(TUNED, psy_get_str(sim, "coefficients/image"));
	EXPECT_STREQ(chip->eeprom, sim_get_str(sim, "eeprom"));
	EXPECT_STREQ(chip->eeprom, psy_get_str(sim, "coefficients/eeprom"));

	EXPECT_EQ(micro(0x2a * 256), psy_get(sim, "charge_full_design"));
	EXPECT_EQ((0x70 + 256) * 8000, psy_get(sim, "voltage_min_design"));
	EXPECT_EQ(4016000, psy_get(sim, "voltage_max_design"));

	sim_clear_counters(sim);
	ASSERT_EQ(0, psy_write(sim, "coefficients/image", TUNED "\n"));
	EXPECT_STREQ("", sim_get_str(sim, "commands"));
}

TEST_F(x10, image_is_written_as_given)
{
	static const char fixed[] = "28 77 c3 76 38 09 43 1e 82 33";

	sim_start(sim);
	ASSERT_EQ(0, psy_write(sim, "coefficients/image", fixed));
	EXPECT_STREQ(fixed, sim_get_str(sim, "mirror"));
	EXPECT_EQ(16, psy_get(sim, "fields/dcgn"));
}

/* TI's example: DCOMP 0x82 takes 1/16 of the load above C/4. */
TEST_F(x10, tuning_takes_effect)
{
	param_set("bq27x10", "cache_time_ms", "2560");
	apply_load(micro(5120), 25000);
	sim_start(sim);
	EXPECT_EQ(micro(10240), psy_get(sim, "charge_full"));

	ASSERT_EQ(0, psy_write(sim, "coefficients/dcomp", "0x82"));
	EXPECT_EQ(micro(10240 - 160), psy_get(sim, "charge_full"));
}

TEST_F(x10, coefficients_from_the_firmware)
{
	sim_set(sim, "ti,coefficients", TUNED);
	sim_start(sim);
	EXPECT_STREQ(TUNED, psy_get_str(sim, "coefficients/image"));
	EXPECT_STREQ(TUNED, sim_get_str(sim, "mirror"));
}

TEST_F(x10, ways_to_write_a_number)
{
	static const struct {
		const char *text;
		uint8_t byte;
	} cases[] = {
		{ "0x82", 0x82 }, { "0XaB\n", 0xab }, { "76\n", 76 }, { "010\n", 10 }, { "09", 9 },
		{ "0", 0 }, { "255", 255 }, { " 12 \r\n", 12 }, { "0x0", 0 }, { "+7", 7 },
	};

	sim_start(sim);
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		EXPECT_EQ(0, psy_write(sim, "coefficients/dcomp", "%s", cases[i].text));
		EXPECT_EQ(cases[i].byte, sim_peek(sim, MIRROR + 8))
			TH_LOG("'%s'", cases[i].text);
	}

	EXPECT_EQ(0, psy_write(sim, "coefficients/image",
			       " 2A\t70  0xc0 35 47\n8a 24 57 82 33\r\n"));
	EXPECT_STREQ(TUNED, sim_get_str(sim, "mirror"));
}

TEST_F(x10, bad_text_and_harmful_values_change_nothing)
{
	static const struct {
		const char *file;
		const char *text;
		int error;
	} cases[] = {
		{ "coefficients/dcomp", "\n", EINVAL },
		{ "coefficients/dcomp", "4c", EINVAL },
		{ "coefficients/dcomp", "0x", EINVAL },
		{ "coefficients/dcomp", "0x-1", EINVAL },
		{ "coefficients/dcomp", "1.5", EINVAL },
		{ "coefficients/dcomp", "1 2", EINVAL },
		{ "coefficients/dcomp", "1\n2\n", EINVAL },
		{ "coefficients/dcomp", "256", ERANGE },
		{ "coefficients/dcomp", "0x100", ERANGE },
		{ "coefficients/dcomp", "-1", ERANGE },
		{ "coefficients/dcomp", "4294967297", ERANGE },
		{ "coefficients/dcomp", "18446744073709551617", ERANGE },
		{ "coefficients/dcomp", "1000000000000000000000000000000000000001", ERANGE },
		{ "fields/dcgn", "nine", EINVAL },
		{ "fields/dcgn", "257", ERANGE },
		{ "coefficients/image", "\n", EINVAL },
		{ "coefficients/image", "2a 70 c0 35 47 8a 24 57 82", EINVAL },
		{ "coefficients/image", TUNED " 00", EINVAL },
		{ "coefficients/image", "2a 70 c0 35 47 8a 24 57 82 3g", EINVAL },
		{ "coefficients/image", "2a 70 c0 35 47 8a 24 57 82 133", ERANGE },
		/* No capacity; a bit that must be 0; EDVF at and above the cell's 3800 mV */
		{ "coefficients/ilmd", "0", EINVAL },
		{ "coefficients/islc_edvt", "0xf6", EINVAL },
		{ "coefficients/sedvf", "219", EINVAL },
		{ "coefficients/sedvf", "255", EINVAL },
		{ "coefficients/image", "00 70 c0 35 47 8a 24 57 82 33", EINVAL },
		{ "coefficients/image", "2a 70 c0 b5 47 8a 24 57 82 33", EINVAL },
		{ "coefficients/image", "2a db c0 35 47 8a 24 57 82 33", EINVAL },
	};
	int fd;

	sim_set(sim, "registers", "volt=3800");
	sim_start(sim);
	sim_clear_counters(sim);
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		EXPECT_EQ(-cases[i].error, psy_write(sim, cases[i].file, "%s", cases[i].text))
			TH_LOG("%s = '%s'", cases[i].file, cases[i].text);
	}

	/* "12" in UTF-16 is not 1. */
	fd = open(psy_path(sim, "coefficients/dcomp"), O_WRONLY);
	EXPECT_EQ(-1, write(fd, (char []){ '1', 0, '2', 0 }, 4));
	EXPECT_EQ(EINVAL, errno);
	close(fd);

	EXPECT_EQ(0, sim_get(sim, "writes"));
	EXPECT_STREQ(chip->eeprom, sim_get_str(sim, "mirror"));
}

TEST_F(x10, edvf_is_judged_by_the_present_voltage)
{
	param_set("bq27x10", "cache_time_ms", "60000");
	sim_start(sim);

	sim_set(sim, "registers", "volt=3800");
	EXPECT_EQ(-EINVAL, psy_write(sim, "coefficients/sedvf", "219"));
	EXPECT_EQ(0, psy_write(sim, "coefficients/sedvf", "218"));

	/* Below EDVF already, it may be lowered, and the rest may be tuned. */
	sim_set(sim, "registers", "volt=3500");
	EXPECT_EQ(0, psy_write(sim, "coefficients/sedvf", "210"));
	EXPECT_EQ(0, psy_write(sim, "coefficients/ilmd", "41"));
}

TEST_F(x10, ar_pin_and_init_are_kept)
{
	static const uint8_t modes[] = {
		0, MODE_GPSTAT, MODE_GPIEN | MODE_GPSTAT, MODE_INIT, MODE_GPSTAT | MODE_INIT,
	};

	/* Otherwise the driver would deal with INIT, and clear it. */
	param_set("bq27x10", "recover", "0");
	param_set("bq27x10", "cache_time_ms", "60000");
	sim_start(sim);

	for (size_t i = 0; i < ARRAY_SIZE(modes); i++) {
		sim_set(sim, "registers", "mode=%d ar=%zu", modes[i], 0x1234 + i);
		ASSERT_EQ(0, psy_write(sim, "coefficients/image", "%s",
				       i % 2 ? chip->eeprom : TUNED));
		EXPECT_EQ(modes[i], sim_reg(sim, "mode"));
		EXPECT_EQ(0x1234 + i, sim_reg(sim, "ar"));
	}
}

TEST_F(x10, field_write_keeps_the_change_of_another_host)
{
	param_set("bq27x10", "cache_time_ms", "60000");
	sim_start(sim);
	psy_get(sim, "fields/dcgn");

	sim_set(sim, "registers", "0x4e=0x49 0x4f=0x33");
	ASSERT_EQ(0, psy_write(sim, "fields/dcgn", "16"));
	EXPECT_STREQ("81 33", sim_get_str(sim, "mirror") + 24);
}

TEST_F(x10, failed_write_leaves_the_old_bytes)
{
	static const char *const faults[] = {
		"drop reg=ctrl", "drop reg=mode", "drop reg=ar", "error dir=write",
	};

	sim_set(sim, "registers", "ar=0x1234");
	sim_start(sim);

	for (size_t i = 0; i < ARRAY_SIZE(faults); i++) {
		int ret;

		sim_fault(sim, "%s", faults[i]);
		ret = psy_write(sim, "coefficients/image", TUNED);
		EXPECT_TRUE(ret == -EIO || ret == -ETIMEDOUT)
			TH_LOG("%s: %d", faults[i], ret);
		EXPECT_STREQ(chip->eeprom, sim_get_str(sim, "mirror"));

		sim_fault(sim, "none");
		sleep_ms(3 * PATIENCE_MS);
		EXPECT_STREQ(chip->eeprom, psy_get_str(sim, "coefficients/image"));
		EXPECT_EQ(0x1234, sim_reg(sim, "ar"));
		EXPECT_EQ(MODE_GPSTAT, sim_reg(sim, "mode"));
	}
}

TEST_F(x10, killed_writer_leaves_a_whole_image)
{
	pid_t writer;

	sim_set(sim, "command_delay_ms", "500");
	sim_set(sim, "registers", "ar=0x1234");
	sim_start(sim);

	writer = fork();
	if (!writer)
		_exit(!!psy_write(sim, "coefficients/image", TUNED));
	sleep_ms(1500);
	ASSERT_STRNE(chip->eeprom, sim_get_str(sim, "mirror"));
	ASSERT_STRNE(TUNED, sim_get_str(sim, "mirror"));
	kill(writer, SIGKILL);
	ASSERT_EQ(writer, waitpid(writer, NULL, 0));

	EXPECT_STREQ(TUNED, sim_get_str(sim, "mirror"));
	EXPECT_EQ(0x1234, sim_reg(sim, "ar"));
}

struct writer {
	pthread_t thread;
	const char *file;
	int lost;
};

static void *write_field(void *data)
{
	struct writer *writer = data;

	for (int value = 0; value < 8; value++)
		if (psy_write(sim, writer->file, "%d", value) ||
		    psy_get(sim, writer->file) != value)
			writer->lost++;
	return NULL;
}

/* Two fields in each byte of a pair, which one command carries. */
TEST_F(x10, concurrent_writers_all_take_effect)
{
	struct writer writers[] = {
		{ .file = "fields/dcgn" }, { .file = "fields/dcoff" },
		{ .file = "fields/tcgn" }, { .file = "fields/toff" },
	};

	sim_set(sim, "command_delay_ms", "30");
	sim_start(sim);

	for (size_t i = 0; i < ARRAY_SIZE(writers); i++)
		ASSERT_EQ(0, pthread_create(&writers[i].thread, NULL, write_field, &writers[i]));
	for (size_t i = 0; i < ARRAY_SIZE(writers); i++) {
		pthread_join(writers[i].thread, NULL);
		EXPECT_EQ(0, writers[i].lost);
	}
	EXPECT_STREQ("3f 3f", sim_get_str(sim, "mirror") + 24);
}

static bool writable(const char *file)
{
	if (!strcmp(file, "coefficients/eeprom"))
		return false;
	if (strstr(file, "coefficients/") || strstr(file, "fields/") ||
	    !strcmp(file, "gauge/lmd_uah") || !strcmp(file, "gauge/cyct"))
		return is(X10);
	return !strcmp(file, "gauge/nac_uah") || !strcmp(file, "gauge/at_rate_ua") ||
	       !strcmp(file, "gauge/command") || !strcmp(file, "uevent");
}

TEST_F(all, all_may_read_and_only_root_may_write)
{
	struct files files = { };
	char text[4096];

	param_set("bq27x10", "cache_time_ms", "2560");
	sim_start(sim);
	files_add_all(&files, sim);

	for (const char *file; (file = files_next(&files));) {
		EXPECT_EQ(writable(file) ? 0644 : 0444, file_mode(sim, file))
			TH_LOG("%s", file);
	}

	ASSERT_EQ(0, seteuid(NOBODY));
	EXPECT_EQ(0, psy_read(sim, "coefficients/image", text, sizeof(text)));
	EXPECT_EQ(-EACCES, psy_write(sim, "coefficients/dcomp", "1"));
	EXPECT_EQ(-EACCES, psy_write(sim, "gauge/command", "done"));
	ASSERT_EQ(0, seteuid(0));
}

TEST_F(older, no_mirror_to_write)
{
	sim_start(sim);
	sim_clear_counters(sim);
	EXPECT_EQ(-EACCES, psy_write(sim, "coefficients/dcomp", "1"));

	ASSERT_EQ(0, chmod(psy_path(sim, "fields/dcgn"), 0644));
	EXPECT_EQ(-EACCES, psy_write(sim, "fields/dcgn", "1"));
	EXPECT_EQ(0, sim_get(sim, "writes"));
}

TEST_HARNESS_MAIN
