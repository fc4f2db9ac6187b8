// SPDX-License-Identifier: GPL-2.0-or-later
/* One key's value: reading it, and spelling it. */
#include <string.h>

#include "keys.h"
#include "quantity.h"

#define SPARE_BITS_SHIFT 2
#define MIN_LMD_COUNTS 256
#define MAX_LMD_COUNTS 0xffff

struct phrase {
	char s[256];
};

static bool spelt_as(const char *text, const char *spellings)
{
	size_t length = strlen(text);

	if (length > 1 && text[length - 1] == '.')
		length--;
	while (*spellings) {
		const size_t candidate = strcspn(spellings, "|");

		if (candidate == length && !strncasecmp(text, spellings, length))
			return true;
		spellings += candidate + !!spellings[candidate];
	}
	return false;
}

const struct bq27x10_chip *chip_by_name(const char *name)
{
	for (size_t i = 0; i < BQ27X10_NUM_CHIPS; i++)
		if (spelt_as(name, bq27x10_chips[i].name))
			return &bq27x10_chips[i];
	return NULL;
}

static s64 lmd_limit_uah(const struct profile *profile, u32 counts)
{
	return (s64)bq27x10_counts_to_micro(profile->chip, counts, profile->sense_resistor_uohm);
}

static bool is_sensed(const struct key *key)
{
	return key->kind == KEY_FULL_CAPACITY ||
	       (key->kind == KEY_QUANTITY && quantity_is_sensed(key->field));
}

static struct phrase span(const struct key *key, const struct profile *profile,
			  struct number_text least, struct number_text most)
{
	struct phrase phrase;
	int length = sprintf(phrase.s, "%s to %s%s%s", least.s, most.s, *key->unit ? " " : "",
			     key_spelling(key->unit).s);

	if (is_sensed(key))
		sprintf(phrase.s + length, " with a sense resistor of %s mOhm",
			number_format(profile->sense_resistor_uohm * 1000LL, 3).s);
	return phrase;
}

static struct phrase allowed(const struct key *key, const struct profile *profile)
{
	struct quantity_range range;
	struct phrase phrase;
	int length = 0;

	switch (key->kind) {
	case KEY_CHIP:
		for (size_t i = 0; i < BQ27X10_NUM_CHIPS; i++)
			length += sprintf(phrase.s + length, "%s%s",
					  !i ? "" : i + 1 < BQ27X10_NUM_CHIPS ? ", " : " or ",
					  bq27x10_chips[i].name);
		return phrase;
	case KEY_SENSE_RESISTOR:
		return span(key, profile, number_format(BQ27X10_MIN_SENSE_UOHM * 1000LL, 3),
			    number_format(BQ27X10_MAX_SENSE_UOHM * 1000LL, 3));
	case KEY_FULL_CAPACITY:
		return span(key, profile,
			    number_format(lmd_limit_uah(profile, MIN_LMD_COUNTS) * 1000, 3),
			    number_format(lmd_limit_uah(profile, MAX_LMD_COUNTS) * 1000, 3));
	case KEY_QUANTITY:
		range = quantity_range(profile, key->field);
		return span(key, profile, quantity_format(profile, key->field, range.least_count),
			    quantity_format(profile, key->field, range.most_count));
	case KEY_CHOICE:
		sprintf(phrase.s, "%s or %s", key_spelling(key->choices[0]).s,
			key_spelling(key->choices[1]).s);
		return phrase;
	case KEY_IDENTITY:
		return (struct phrase){ "0 to 255, or 0x00 to 0xff" };
	default:
		return (struct phrase){ "0 to 7" };
	}
}

static int refuse(const struct key *key, const struct setting *setting,
		  const struct profile *profile, const char *problem)
{
	if (!*setting->value)
		return setting_error(setting, "no value; allowed: %s", allowed(key, profile).s);
	return setting_error(setting, "'%.60s' %s; allowed: %s", setting->value, problem,
			     allowed(key, profile).s);
}

/* Stores a number if it is in the key's range. */
static bool store(const struct key *key, s64 micro, struct profile *profile)
{
	const s64 thousandths = divide_nearest(micro, 1000);
	s32 count;

	switch (key->kind) {
	case KEY_SENSE_RESISTOR:
		if (thousandths < BQ27X10_MIN_SENSE_UOHM || thousandths > BQ27X10_MAX_SENSE_UOHM)
			return false;
		profile->sense_resistor_uohm = (u32)thousandths;
		return true;
	case KEY_FULL_CAPACITY:
		if (thousandths < lmd_limit_uah(profile, MIN_LMD_COUNTS) ||
		    thousandths > lmd_limit_uah(profile, MAX_LMD_COUNTS))
			return false;
		profile->full_capacity_uah = (u32)thousandths;
		return true;
	default:
		return quantity_to_count(profile, key->field, micro, &count) &&
		       bq27x10_field_set(profile->chip, &profile->image, key->field, count);
	}
}

static bool fits(const struct key *key, s64 micro, const struct profile *profile)
{
	struct profile scratch = *profile;

	return store(key, micro, &scratch);
}

static void suggest_resistor(const struct key *key, const struct setting *setting, s64 micro,
			     const struct profile *profile)
{
	s64 most, uohm;

	if (key->kind != KEY_QUANTITY || !is_sensed(key))
		return;
	most = quantity_of_count(profile, key->field,
				 quantity_range(profile, key->field).most_count);
	uohm = micro > most ? most * profile->sense_resistor_uohm / micro : 0;
	if (uohm >= BQ27X10_MIN_SENSE_UOHM)
		setting_message(MSG_NOTE, setting,
				"the sense resistor overflows this field; one of %s mOhm or less would not",
				number_format(uohm * 1000, 3).s);
}

/* Works out which number @setting means. */
static int read_number(const struct key *key, const struct setting *setting,
		       const struct profile *profile, s64 *micro)
{
	struct number number;

	if (!number_parse(setting->value, &number))
		return refuse(key, setting, profile, "is not a number");
	if (*number.unit && !spelt_as(number.unit, key->unit))
		return refuse(key, setting, profile, "is not a number in this key's unit");

	*micro = number.micro;
	if (number.may_be_grouped && fits(key, number.micro * 1000, profile)) {
		if (fits(key, number.micro, profile))
			return setting_error(setting,
					     "'%.60s' can be read two ways; write %s or %s",
					     setting->value, number_format(number.micro, 3).s,
					     number_format(number.micro * 1000, 0).s);
		*micro *= 1000;
	}
	if (fits(key, *micro, profile))
		return 0;

	refuse(key, setting, profile, "is out of range");
	suggest_resistor(key, setting, *micro, profile);
	return -1;
}

static int read_choice(const struct key *key, const struct setting *setting,
		       struct profile *profile)
{
	for (s32 choice = 0; choice < 2; choice++)
		if (spelt_as(setting->value, key->choices[choice])) {
			bq27x10_field_set(profile->chip, &profile->image, key->field, choice);
			return 0;
		}
	return refuse(key, setting, profile, "is not a choice here");
}

static int read_raw_bits(const struct key *key, const struct setting *setting,
			 struct profile *profile)
{
	const unsigned int shift = key->kind == KEY_SPARE_BITS ? SPARE_BITS_SHIFT : 0;
	const struct key_bits bits = key_bits(key, profile->chip);
	u8 *byte = &profile->image.byte[bits.byte];
	u32 value;

	if (!number_parse_whole(setting->value, bits.mask >> shift, &value))
		return refuse(key, setting, profile, "is not a whole number in range");
	*byte = (u8)((*byte & ~bits.mask) | value << shift);
	if (key->field == BQ27X10_DCFIX || key->field == BQ27X10_TCFIX)
		bq27x10_field_set(profile->chip, &profile->image, key->field, 1);
	return 0;
}

int key_read(const struct key *key, const struct setting *setting, struct profile *profile)
{
	s64 micro = 0;

	switch (key->kind) {
	case KEY_CHIP:
		profile->chip = chip_by_name(setting->value);
		return profile->chip ? 0 : refuse(key, setting, profile, "is not a known chip");
	case KEY_CHOICE:
		return read_choice(key, setting, profile);
	case KEY_IDENTITY:
	case KEY_SPARE_BITS:
		return read_raw_bits(key, setting, profile);
	default:
		return !read_number(key, setting, profile, &micro) && store(key, micro, profile) ?
		       0 : -1;
	}
}

void key_note_rounding(const struct key *key, const struct setting *setting,
		       const struct profile *profile)
{
	struct number_text used;
	s64 wish = 0;
	s32 count;

	if (key->kind != KEY_QUANTITY || read_number(key, setting, profile, &wish))
		return;

	count = bq27x10_field_get(profile->chip, &profile->image, key->field);
	if (key->field == BQ27X10_DMF && profile->chip->even_dmf)
		count += count % 2;
	used = quantity_format(profile, key->field, count);
	if (wish != quantity_of_count(profile, key->field, count) &&
	    strcmp(used.s, number_format(wish, 6).s))
		setting_message(MSG_NOTE, setting, "the %s will use %s, not %s",
				profile->chip->name, used.s, number_format(wish, 6).s);
}

struct number_text key_format(const struct key *key, const struct profile *profile)
{
	const s32 count = bq27x10_field_get(profile->chip, &profile->image, key->field);
	const struct key_bits bits = key_bits(key, profile->chip);
	const u8 raw = profile->image.byte[bits.byte] & bits.mask;
	struct number_text text;

	switch (key->kind) {
	case KEY_CHIP:
		return key_spelling(profile->chip->name);
	case KEY_SENSE_RESISTOR:
		return number_format(profile->sense_resistor_uohm * 1000LL, 3);
	case KEY_FULL_CAPACITY:
		return number_format(profile->full_capacity_uah * 1000LL, 3);
	case KEY_QUANTITY:
		return quantity_format(profile, key->field, count);
	case KEY_CHOICE:
		return key_spelling(key->choices[count]);
	case KEY_IDENTITY:
		sprintf(text.s, "0x%02x", raw);
		return text;
	default:
		return number_format((raw >> SPARE_BITS_SHIFT) * MICRO, 0);
	}
}
