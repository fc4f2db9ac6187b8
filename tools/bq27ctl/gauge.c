// SPDX-License-Identifier: GPL-2.0-or-later
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "gauge.h"
#include "tools/common/number.h"

#define SUPPLIES "/sys/class/power_supply"
#define SENSE_RESISTOR "gauge/sense_resistor_uohm"
#define LOCK_RETRY_US 100000
#define MAX_NUMBER ((s64)UINT32_MAX)

struct file_path {
	char s[PATH_MAX + NAME_MAX];
};

static struct file_path path_of(const struct gauge *gauge, const char *file)
{
	struct file_path path;

	snprintf(path.s, sizeof(path.s), "%s/%s", gauge->path, file);
	return path;
}

static bool close_keeping_errno(int fd, bool result)
{
	const int saved = errno;

	close(fd);
	errno = saved;
	return result;
}

bool gauge_try_text(const struct gauge *gauge, const char *file, char *text, size_t size)
{
	const int fd = open(path_of(gauge, file).s, O_RDONLY | O_CLOEXEC);
	ssize_t length;

	if (fd < 0)
		return false;
	length = read(fd, text, size - 1);
	if (length >= 0)
		text[length - (length && text[length - 1] == '\n')] = '\0';
	return close_keeping_errno(fd, length >= 0);
}

bool gauge_parse_number(const char *text, s64 *value)
{
	char *end;

	*value = strtoll(text, &end, strncmp(text, "0x", 2) ? 10 : 16);
	errno = EBADMSG;
	return end != text && !*end && *value >= -MAX_NUMBER && *value <= MAX_NUMBER;
}

bool gauge_try_number(const struct gauge *gauge, const char *file, s64 *value)
{
	char text[32];

	return gauge_try_text(gauge, file, text, sizeof(text)) && gauge_parse_number(text, value);
}

bool gauge_try_write(const struct gauge *gauge, const char *file, const char *text)
{
	const int fd = open(path_of(gauge, file).s, O_WRONLY | O_TRUNC | O_CLOEXEC);
	char line[BQ27X10_LINE_SIZE + 1];
	const int length = snprintf(line, sizeof(line), "%s\n", text);

	/* sysfs takes a value in one write. */
	return fd >= 0 && close_keeping_errno(fd, write(fd, line, (size_t)length) == length);
}

bool gauge_is_writable(const struct gauge *gauge, const char *file)
{
	struct stat status;

	return !stat(path_of(gauge, file).s, &status) && status.st_mode & 0200;
}

int gauge_failed(const struct gauge *gauge, const char *verb, const char *file)
{
	const int error = errno;
	const char *hint = "";

	if (error == EACCES && geteuid())
		hint = "; changing a gauge takes root, so try again with sudo";
	else if (error == EROFS)
		hint = "; sysfs is mounted read-only here, as in a container";
	else if (error == EILSEQ)
		hint = "; this HDQ master cannot send the byte 0xcc, so move that value by a step";
	else if (error == EIO || error == ETIMEDOUT || error == ENODEV || error == ENXIO)
		hint = "; check the battery, the bus and the kernel's log";
	gauge_error(gauge, "cannot %s %s: %s%s", verb, file, strerror(error), hint);
	return -1;
}

int gauge_read_text(const struct gauge *gauge, const char *file, char *text, size_t size)
{
	return gauge_try_text(gauge, file, text, size) ? 0 : gauge_failed(gauge, "read", file);
}

int gauge_read_number(const struct gauge *gauge, const char *file, s64 *value)
{
	return gauge_try_number(gauge, file, value) ? 0 : gauge_failed(gauge, "read", file);
}

int gauge_read_image(const struct gauge *gauge, const char *file, struct bq27x10_image *image)
{
	char text[64];

	if (gauge_read_text(gauge, file, text, sizeof(text)))
		return -1;
	errno = EBADMSG;
	return image_parse(text, image) ? gauge_failed(gauge, "read", file) : 0;
}

int gauge_write_number(const struct gauge *gauge, const char *file, s64 value)
{
	char text[32];

	snprintf(text, sizeof(text), "%lld", (long long)value);
	return gauge_try_write(gauge, file, text) ? 0 : gauge_failed(gauge, "write", file);
}

int gauge_send(const struct gauge *gauge, const char *command)
{
	return gauge_try_write(gauge, GAUGE_COMMAND, command) ? 0 :
	       gauge_failed(gauge, "send", command);
}

static void name_gauge(struct gauge *gauge, const char *supply)
{
	size_t length;

	snprintf(gauge->path, sizeof(gauge->path), "%s%s", strchr(supply, '/') ? "" : SUPPLIES "/",
		 supply);
	for (length = strlen(gauge->path); length > 1 && gauge->path[length - 1] == '/'; length--)
		gauge->path[length - 1] = '\0';
	supply = strrchr(gauge->path, '/');
	snprintf(gauge->name, sizeof(gauge->name), "%.*s", NAME_MAX,
		 supply ? supply + 1 : gauge->path);
}

static bool is_ours(const struct gauge *gauge)
{
	return !access(path_of(gauge, SENSE_RESISTOR).s, F_OK);
}

/* Both drivers name a supply after its chip. */
static bool is_named_like_ours(const char *name)
{
	char chip[16];

	snprintf(chip, sizeof(chip), "%.*s", (int)strcspn(name, "-"), name);
	return chip_by_name(chip);
}

static int refuse_foreign(const char *name)
{
	const struct place place = { name, 0 };

	if (is_named_like_ours(name))
		msg_at(MSG_ERROR, &place,
		       "another driver has this gauge; unload bq27xxx_battery_i2c or bq27xxx_battery_hdq, then load bq27x10_i2c or bq27x10_hdq");
	else
		msg_at(MSG_ERROR, &place, "not a gauge of the bq27x10 driver");
	return -1;
}

static int find_only(struct gauge *gauge)
{
	char names[512] = "", foreign[NAME_MAX + 1] = "";
	struct dirent **entries = NULL;
	const int count = scandir(SUPPLIES, &entries, NULL, alphasort);
	struct gauge candidate;
	int found = 0;

	for (int i = 0; i < count; i++) {
		const size_t used = strlen(names);

		name_gauge(&candidate, entries[i]->d_name);
		if (is_ours(&candidate)) {
			snprintf(names + used, sizeof(names) - used, "%s%s", found++ ? ", " : "",
				 candidate.name);
			name_gauge(gauge, candidate.name);
		} else if (is_named_like_ours(candidate.name)) {
			memcpy(foreign, candidate.name, sizeof(foreign));
		}
		free(entries[i]);
	}
	free(entries);

	if (found == 1)
		return 0;
	if (found)
		msg_error("there are several gauges (%s); choose one with --supply", names);
	else if (*foreign)
		refuse_foreign(foreign);
	else if (access("/sys/module/bq27x10", F_OK))
		msg_at(MSG_ERROR, NULL,
		       "no gauge found: the bq27x10 driver is not loaded; run 'modprobe bq27x10_i2c' (or bq27x10_hdq) as root");
	else
		msg_at(MSG_ERROR, NULL,
		       "no gauge found: the driver is loaded, but bound to no device; describe the gauge in the device tree, or as root: echo bq27210 0x55 > /sys/bus/i2c/devices/i2c-N/new_device");
	return -1;
}

bool gauge_any_exists(void)
{
	DIR *supplies = opendir(SUPPLIES);
	const struct dirent *entry;
	struct gauge candidate;
	bool found = false;

	if (!supplies)
		return false;
	while (!found && (entry = readdir(supplies))) {
		name_gauge(&candidate, entry->d_name);
		found = is_ours(&candidate) || is_named_like_ours(candidate.name);
	}
	closedir(supplies);
	return found;
}

static int find_named(struct gauge *gauge, const char *supply)
{
	name_gauge(gauge, supply);
	if (is_ours(gauge))
		return 0;
	if (!access(gauge->path, F_OK))
		return refuse_foreign(gauge->name);
	msg_error("no supply %s: %s: %s; without --supply, bq27ctl looks for the gauge itself",
		  gauge->name, gauge->path, strerror(errno));
	return -1;
}

/*
 * The lock lasts until the program ends. Anyone may take a read lock on the
 * file, so only a write lock, which takes root, is worth waiting for.
 */
static int lock(const struct gauge *gauge)
{
	const int fd = open(path_of(gauge, GAUGE_COMMAND).s, O_WRONLY | O_CLOEXEC);

	if (fd < 0)
		return gauge_failed(gauge, "open", GAUGE_COMMAND);

	for (bool told = false; ; told = true) {
		struct flock range = { .l_type = F_WRLCK, .l_whence = SEEK_SET };

		if (!fcntl(fd, F_OFD_SETLK, &range) || errno != EAGAIN ||
		    fcntl(fd, F_OFD_GETLK, &range) || range.l_type == F_RDLCK)
			return 0;
		if (!told)
			msg_note("%s: waiting for another bq27ctl to finish", gauge->name);
		usleep(LOCK_RETRY_US);
	}
}

static int identify(struct gauge *gauge)
{
	s64 present = 0, sense_uohm = 0;
	char model[32];

	if (gauge_read_number(gauge, "present", &present))
		return -1;
	gauge->has_readings = present;
	if (!present && !gauge_try_text(gauge, GAUGE_EEPROM, model, sizeof(model))) {
		gauge_error(gauge, "the gauge does not answer; is the battery in?");
		return -1;
	}
	if (gauge_read_text(gauge, "model_name", model, sizeof(model)) ||
	    gauge_read_number(gauge, SENSE_RESISTOR, &sense_uohm))
		return -1;

	gauge->in_use = (struct profile){
		.chip = chip_by_name(model),
		.sense_resistor_uohm = (u32)sense_uohm,
	};
	if (gauge->in_use.chip && sense_uohm >= BQ27X10_MIN_SENSE_UOHM &&
	    sense_uohm <= BQ27X10_MAX_SENSE_UOHM)
		return 0;
	gauge_error(gauge,
		    "this bq27ctl does not know a %s with a sense resistor of %s mOhm; is the driver newer?",
		    model, number_format(sense_uohm * 1000, 3).s);
	return -1;
}

int gauge_open(struct gauge *gauge, const char *supply, enum gauge_use use)
{
	if ((supply ? find_named(gauge, supply) : find_only(gauge)) ||
	    (use == GAUGE_CHANGE && lock(gauge)) || identify(gauge) ||
	    gauge_read_image(gauge, GAUGE_EEPROM, &gauge->eeprom))
		return -1;

	if (bq27x10_has_mirror(gauge->in_use.chip))
		return gauge_read_image(gauge, GAUGE_IMAGE, &gauge->in_use.image);
	gauge->in_use.image = bq27x10_image_in_use(gauge->in_use.chip, &gauge->eeprom);
	return 0;
}

int gauge_check_profile(const struct gauge *gauge, const struct profile *profile, const char *name)
{
	const struct place place = { name, 0 };

	if (profile->chip != gauge->in_use.chip)
		msg_at(MSG_ERROR, &place, "this is for a %s, but the chip of %s is a %s",
		       profile->chip->name, gauge->name, gauge->in_use.chip->name);
	else if (profile->sense_resistor_uohm != gauge->in_use.sense_resistor_uohm)
		msg_at(MSG_ERROR, &place,
		       "this is for a sense resistor of %s mOhm, but %s has %s mOhm (shunt-resistor-micro-ohms, or the module's sense_resistor_uohm)",
		       number_format(profile->sense_resistor_uohm * 1000LL, 3).s, gauge->name,
		       number_format(gauge->in_use.sense_resistor_uohm * 1000LL, 3).s);
	else
		return 0;
	return -1;
}

int gauge_need_readings(const struct gauge *gauge)
{
	if (gauge->has_readings)
		return 0;
	gauge_error(gauge,
		    "the gauge's readings are impossible; if its EEPROM (%s) is blank, give it a profile with apply or eeprom",
		    image_format(&gauge->eeprom).s);
	return -1;
}

int gauge_need_mirror(const struct gauge *gauge)
{
	if (bq27x10_has_mirror(gauge->in_use.chip))
		return 0;
	gauge_error(gauge, "a %s cannot be tuned in RAM; only 'bq27ctl eeprom' can change it",
		    gauge->in_use.chip->name);
	return -1;
}
