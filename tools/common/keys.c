// SPDX-License-Identifier: GPL-2.0-or-later
/* The table of keys. */
#include <string.h>

#include "keys.h"

#define QUANTITY(section_, name_, field_, unit_, help_)					\
	.section = section_, .name = name_, .kind = KEY_QUANTITY, .field = BQ27X10_##field_,	\
	.unit = unit_, .help = help_

#define PER_DEGREE "%/degC|%|%/C|%/°C|%/K"

const struct key profile_keys[] = {
	{ .section = "gauge", .name = "chip", .kind = KEY_CHIP },
	{ .section = "gauge", .name = "sense_resistor_mohm", .kind = KEY_SENSE_RESISTOR,
	  .unit = "mOhm|mOhms|mΩ|mR" },
	{ QUANTITY("gauge", "board_offset_uv", BOFF, "uV",
		   "The board's own offset, as \"bq27ctl calibrate\" measures it.") },
	{ QUANTITY("gauge", "filter_uv", DMF, "uV",
		   "A smaller voltage on the sense resistor counts as no current.") },
	{ .section = "gauge", .name = "gpio", .kind = KEY_CHOICE, .field = BQ27X10_GPIEN,
	  .choices = { "output|out", "input|in" },
	  .help = "The GPIO pin after a reset: input, or output (also for an unused pin)." },

	{ QUANTITY("battery", "design_capacity_mah", ILMD, "mAh",
		   "The capacity assumed after a full reset; it also defines a load of 1C.") },
	{ .section = "battery", .name = "full_capacity_mah", .kind = KEY_FULL_CAPACITY,
	  .unit = "mAh", .optional = true,
	  .help = "\"bq27ctl apply\" writes this to LMD while the gauge has learned none." },
	{ QUANTITY("battery", "self_discharge_percent_per_day", SD, "%/day|%|%/d",
		   "The charge lost at rest, at 20 to 30 degC.") },
	{ .section = "battery", .name = "capacity_fade", .kind = KEY_CHOICE, .field = BQ27X10_FADE,
	  .choices = { "no|false|off|0", "yes|true|on|1" },
	  .help = "Whether the full capacity shrinks with use between learning cycles." },

	{ QUANTITY("charge", "taper_current_ma", TAPER, "mA",
		   "Full is a charge current under this; keep it above the charger's cut-off.") },
	{ QUANTITY("charge", "taper_voltage_mv", QV, "mV",
		   "Full also needs at least this voltage.") },

	{ QUANTITY("discharge", "standby_current_ma", ISLC, "mA",
		   "The standby load. Nothing is learned at twice this or less.") },
	{ QUANTITY("discharge", "max_load_ma", IMLC, "mA",
		   "The heaviest load expected, for the time to empty at that load."),
	  .optional = true },
	{ QUANTITY("discharge", "edvf_mv", SEDVF, "mV", "Empty: the gauge reports 0 % here.") },
	{ QUANTITY("discharge", "edv1_mv", SEDV1, "mV", "The voltage at which 6.25 % is left.") },
	{ QUANTITY("discharge", "edv1_drop_mv_at_1c", DEDV, "mV",
		   "edv1_mv holds without load; a load of 1C lowers it by this.") },
	{ QUANTITY("discharge", "edv1_cold_percent_per_degree", EDVT, PER_DEGREE,
		   "That drop grows by this for each degree under cold_below_celsius.") },

	{ QUANTITY("compensation", "rate_gain_percent", DCGN, "%",
		   "The capacity lost in mAh, as a share of the load in mA above the offset.") },
	{ QUANTITY("compensation", "rate_offset_c_rate", DCOFF, "C",
		   "Loads up to this lose no capacity.") },
	{ QUANTITY("compensation", "cold_gain_percent_per_degree", TCGN, PER_DEGREE,
		   "The rate gain grows by this for each degree under cold_below_celsius.") },
	{ QUANTITY("compensation", "cold_below_celsius", TOFF, "degC|C|°C|°|℃",
		   "Cold compensation starts below this.") },
	{ QUANTITY("compensation", "gain_age_factor", GAF, "",
		   "16 cycles count as this many degrees of cold; TI advises 1 without data.") },

	{ .section = "identity", .name = "id3_byte", .kind = KEY_IDENTITY, .field = BQ27X10_ID3,
	  .optional = true, .help = "Free for the pack's maker." },
	{ .section = "identity", .name = "dcomp_byte", .kind = KEY_IDENTITY, .field = BQ27X10_DCFIX,
	  .optional = true, .help = "Free for the pack's maker; the rate compensation is fixed." },
	{ .section = "identity", .name = "tcomp_byte", .kind = KEY_IDENTITY, .field = BQ27X10_TCFIX,
	  .optional = true, .help = "Free for the pack's maker; the cold compensation is fixed." },
	{ .section = "identity", .name = "spare_bits", .kind = KEY_SPARE_BITS, .optional = true,
	  .help = "Bits 4:2 of PKCFG, which this chip ignores." },
	{ .name = NULL },
};

const struct key *key_by_name(const char *name)
{
	for (const struct key *key = profile_keys; key->name; key++)
		if (!strcmp(key->name, name))
			return key;
	return NULL;
}

const struct key *key_of_field(enum bq27x10_field field)
{
	for (const struct key *key = profile_keys; key->name; key++)
		if (key->kind == KEY_QUANTITY && key->field == field)
			return key;
	return NULL;
}

bool key_on_chip(const struct key *key, const struct bq27x10_chip *chip)
{
	switch (key->kind) {
	case KEY_QUANTITY:
	case KEY_CHOICE:
		return bq27x10_has_field(chip, key->field);
	case KEY_IDENTITY:
		/* TI lets a pack's maker use IMLC as ID3, with no flag to say so. */
		return bq27x10_has_field(chip, key->field) || bq27x10_has_field(chip, BQ27X10_IMLC);
	case KEY_SPARE_BITS:
		return !bq27x10_has_field(chip, BQ27X10_BOFF);
	default:
		return true;
	}
}

const char *key_help(const struct key *key, const struct bq27x10_chip *chip)
{
	if (key == key_of_field(BQ27X10_TCGN) && chip->family->compensation != BQ27X10_IMPEDANCE)
		return "The share of design capacity lost per degree under cold_below_celsius.";
	return key->help;
}

struct key_bits key_bits(const struct key *key, const struct bq27x10_chip *chip)
{
	switch (key->kind) {
	case KEY_QUANTITY:
	case KEY_CHOICE:
		return (struct key_bits){ chip->family->fields[key->field].byte,
					  bq27x10_field_mask(chip, key->field) };
	case KEY_IDENTITY:
		return (struct key_bits){ key->field == BQ27X10_DCFIX ? BQ27X10_BYTE_DCOMP :
					  key->field == BQ27X10_TCFIX ? BQ27X10_BYTE_TCOMP :
									BQ27X10_BYTE_GAF_DEDV,
					  0xff };
	case KEY_SPARE_BITS:
		return (struct key_bits){ BQ27X10_BYTE_PKCFG, 0x1c };
	default:
		return (struct key_bits){ 0, 0 };
	}
}

bool key_in_profile(const struct key *key, const struct profile *profile)
{
	const struct bq27x10_chip *chip = profile->chip;
	const struct bq27x10_image *image = &profile->image;
	const struct key_bits bits = key_bits(key, chip);

	if (!key_on_chip(key, chip))
		return false;

	switch (key->kind) {
	case KEY_FULL_CAPACITY:
		return profile->full_capacity_uah;
	case KEY_IDENTITY:
		return bq27x10_field_get(chip, image, key->field);
	case KEY_SPARE_BITS:
		return image->byte[bits.byte] & bits.mask;
	default:
		if (bits.byte == BQ27X10_BYTE_DCOMP)
			return !bq27x10_field_get(chip, image, BQ27X10_DCFIX);
		if (bits.byte == BQ27X10_BYTE_TCOMP)
			return !bq27x10_field_get(chip, image, BQ27X10_TCFIX);
		return true;
	}
}

struct number_text key_spelling(const char *spellings)
{
	struct number_text text;

	if (!spellings)
		spellings = "";
	snprintf(text.s, sizeof(text.s), "%.*s", (int)strcspn(spellings, "|"), spellings);
	return text;
}
