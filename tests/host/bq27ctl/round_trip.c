// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Usage: bq27ctl-round-trip [IMAGES]
 * For each chip, decoding IMAGES seeded valid images to text and encoding that
 * text must give the same bytes.
 */
#include <stdlib.h>

#include "fixture.h"

/* Enough for the sanitizers; bq27ctl-round-trip-full.sh runs 100,000 without them. */
#define DEFAULT_IMAGES 500

static u32 pick_resistor(u64 *seed)
{
	static const u32 usual_uohm[] = {
		BQ27X10_MIN_SENSE_UOHM, 2500, 5000, 10000, 20000, 33000, 100000, 1000000,
		BQ27X10_MAX_SENSE_UOHM,
	};
	const u32 choice = next_random(seed) % 12;

	if (choice < sizeof(usual_uohm) / sizeof(*usual_uohm))
		return usual_uohm[choice];
	return BQ27X10_MIN_SENSE_UOHM + next_random(seed) % 200000;
}

static bool survives(const struct profile *profile)
{
	char *text = profile_text(profile, NULL);
	struct profile again;
	const bool same = !profile_parse(&again, text, "decoded") && again.chip == profile->chip &&
			  again.sense_resistor_uohm == profile->sense_resistor_uohm &&
			  bq27x10_image_equal(&again.image, &profile->image);

	free(text);
	return same;
}

static void test_chip(const struct bq27x10_chip *chip, unsigned long images, u64 seed)
{
	struct profile profile = { .chip = chip };
	unsigned long passed = 0;
	char detail[80];

	while (passed < images) {
		profile.sense_resistor_uohm = pick_resistor(&seed);
		for (size_t i = 0; i < BQ27X10_NUM_BYTES; i++)
			profile.image.byte[i] = (u8)next_random(&seed);
		if (bq27x10_image_fault(chip, &profile.image, NULL))
			continue;
		if (!survives(&profile))
			break;
		passed++;
	}
	snprintf(detail, sizeof(detail), "%s at %u uOhm", image_format(&profile.image).s,
		 profile.sense_resistor_uohm);
	check(passed == images, detail, "%s: %lu images come back the same", chip->name, passed);
}

int main(int argc, char **argv)
{
	const unsigned long images = argc > 1 ? strtoul(argv[1], NULL, 10) : DEFAULT_IMAGES;

	msg_redirect(NULL);
	for (size_t i = 0; i < BQ27X10_NUM_CHIPS; i++)
		test_chip(&bq27x10_chips[i], images, i);
	return finish();
}
