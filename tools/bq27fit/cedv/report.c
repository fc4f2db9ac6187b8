// SPDX-License-Identifier: GPL-2.0-or-later
/* The seven coefficients, with their places in the EEPROM. */
#include "fit.h"

void cedv_print_coeffs(const double coeffs[CEDV_COEFFS])
{
	puts("name    value     hex  EEPROM      meaning");
	for (enum cedv_coeff coeff = 0; coeff < CEDV_COEFFS; coeff++) {
		const struct cedv_info *info = &cedv_info[coeff];
		bool word = info->bytes == 2;

		if (isnan(coeffs[coeff]))
			continue;
		printf("%-6s%7.0f  %s0x%0*x  0x%02x", info->name, coeffs[coeff], word ? "" : "  ",
		       2 * info->bytes, (unsigned int)coeffs[coeff], info->address);
		if (word)
			printf(", 0x%02x", info->address + 1);
		printf("%*s%s\n", word ? 2 : 8, "", info->meaning);
	}
}

void cedv_coeffs_to_json(const double coeffs[CEDV_COEFFS], struct json *json)
{
	json_begin_object(json, "coefficients");
	for (enum cedv_coeff coeff = 0; coeff < CEDV_COEFFS; coeff++)
		if (!isnan(coeffs[coeff]))
			json_number(json, cedv_info[coeff].key, coeffs[coeff], 0);
	json_end(json);

	json_begin_object(json, "addresses");
	for (enum cedv_coeff coeff = 0; coeff < CEDV_COEFFS; coeff++) {
		json_begin_list(json, cedv_info[coeff].key);
		for (unsigned int i = 0; i < cedv_info[coeff].bytes; i++)
			json_number(json, NULL, cedv_info[coeff].address + i, 0);
		json_end(json);
	}
	json_end(json);
}
