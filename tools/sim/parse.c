// SPDX-License-Identifier: GPL-2.0-or-later
/* The text that configfs files take. */
#include <linux/kernel.h>
#include <linux/string.h>

#include "device.h"

char *sim_next_word(char **text)
{
	char *word;

	do {
		word = strsep(text, " \t\r\n");
	} while (word && !*word);
	return word;
}

/* Never octal. */
int sim_parse_number(const char *text, s64 min, s64 max, s64 *value)
{
	s64 number;
	int ret;

	ret = kstrtos64(text, strncasecmp(text, "0x", 2) ? 10 : 16, &number);
	if (ret)
		return ret;
	if (number < min || number > max)
		return -ERANGE;
	*value = number;
	return 0;
}

int sim_parse_byte(const char *text, u8 *value)
{
	return text ? kstrtou8(text, 16, value) : -EINVAL;
}

int sim_parse_coefficients(char *text, u8 bytes[SIM_NUM_COEFFS])
{
	u8 parsed[SIM_NUM_COEFFS];
	int i, ret;

	for (i = 0; i < SIM_NUM_COEFFS; i++) {
		ret = sim_parse_byte(sim_next_word(&text), &parsed[i]);
		if (ret)
			return ret;
	}
	if (sim_next_word(&text))
		return -EINVAL;
	memcpy(bytes, parsed, sizeof(parsed));
	return 0;
}

/* A name, or the address of one byte. */
int sim_parse_register(const struct sim_chip *chip, const char *text, struct sim_assignment *reg)
{
	const struct sim_register *named = sim_register_find(chip, text);
	s64 address;
	int ret;

	if (named) {
		reg->address = named->address;
		reg->bytes = named->bytes;
		return 0;
	}
	ret = sim_parse_number(text, 0, SIM_NUM_REGS - 1, &address);
	if (ret)
		return ret;
	reg->address = address;
	reg->bytes = 1;
	return 0;
}

/* Appends to @out. */
int sim_parse_assignment(const struct sim_chip *chip, const char *name, const char *value,
			 struct sim_assignments *out)
{
	struct sim_assignment *next = &out->list[out->count];
	s64 number;
	int ret;

	if (!value)
		return -EINVAL;
	if (out->count == SIM_MAX_ASSIGNMENTS)
		return -E2BIG;
	ret = sim_parse_register(chip, name, next);
	if (ret)
		return ret;
	ret = sim_parse_number(value, 0, next->bytes == 2 ? U16_MAX : U8_MAX, &number);
	if (ret)
		return ret;
	next->value = number;
	out->count++;
	return 0;
}

int sim_parse_assignments(const struct sim_chip *chip, char *text, struct sim_assignments *out)
{
	char *word;
	int ret;

	out->count = 0;
	while ((word = sim_next_word(&text))) {
		const char *name = strsep(&word, "=");

		ret = sim_parse_assignment(chip, name, word, out);
		if (ret)
			return ret;
	}
	return out->count ? 0 : -EINVAL;
}
