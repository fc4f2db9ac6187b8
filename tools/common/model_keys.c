// SPDX-License-Identifier: GPL-2.0-or-later
#include <string.h>

#include "keys.h"
#include "model_keys.h"
#include "text.h"

#define FORMAT_KEY "format"

static bool is_model_key(const char *name)
{
	for (const struct bq27x10_term *term = bq27x10_terms; term->name; term++)
		if (!strcmp(term->name, name))
			return true;
	return !strcmp(name, FORMAT_KEY);
}

bool model_claims(const struct setting *setting)
{
	return is_model_key(setting->key) ||
	       (!strcmp(setting->section, MODEL_SECTION) && !key_by_name(setting->key));
}

struct number_text model_format(const struct bq27x10_term *term, s32 value)
{
	return number_format(value * number_step(term->decimals), term->decimals);
}

static bool store(const struct bq27x10_term *term, s64 micro, s32 *value)
{
	const s64 scaled = divide_nearest(micro, number_step(term->decimals));

	if (scaled < term->min || scaled > term->max)
		return false;
	*value = (s32)scaled;
	return true;
}

/* The last word of a key's name is its unit, if it has one. */
static bool is_unit_of(const struct bq27x10_term *term, const char *text)
{
	const char *last = strrchr(term->name, '_');

	return last && !strcasecmp(last + 1, text);
}

static int read_value(const struct bq27x10_term *term, const struct setting *setting,
		      const char *word, s32 *value)
{
	struct number number;
	bool plain, grouped;

	if (!number_parse(word, &number) || (*number.unit && !is_unit_of(term, number.unit)))
		return setting_error(setting, "'%.60s' is not a number in this key's unit", word);

	plain = store(term, number.micro, value);
	grouped = number.may_be_grouped && store(term, number.micro * 1000, value);
	if (plain && grouped)
		return setting_error(setting, "'%.60s' can be read two ways; write %s or %s", word,
				     number_format(number.micro, 3).s,
				     number_format(number.micro * 1000, 0).s);
	if (!plain && !grouped)
		return setting_error(setting, "'%.60s' is out of range; allowed: %s to %s", word,
				     model_format(term, term->min).s,
				     model_format(term, term->max).s);
	return 0;
}

/* Spaces separate the numbers. A comma before a space does too; any other is in a number. */
static int read_term(const struct bq27x10_term *term, const struct setting *setting, s32 *values)
{
	char text[SETTING_MAX_VALUE + 1], *rest;
	unsigned int count = 0;

	snprintf(text, sizeof(text), "%s", setting->value);
	for (char *word = strtok_r(text, " \t", &rest); word; word = strtok_r(NULL, " \t", &rest)) {
		if (word[strlen(word) - 1] == ',')
			word[strlen(word) - 1] = '\0';
		if (!*word || (count && is_unit_of(term, word)))
			continue;
		if (count < term->count && read_value(term, setting, word, &values[count]))
			return -1;
		count++;
	}
	if (count == term->count)
		return 0;
	if (term->count == 1)
		return setting_error(setting, "expected one number, and found %u", count);
	return setting_error(setting, "expected %u numbers with spaces between them, and found %u",
			     term->count, count);
}

static int report_absent(const char *key, const char *name)
{
	msg_at(MSG_ERROR, &(struct place){ name, 0 }, "%s is missing from [" MODEL_SECTION "]",
	       key);
	return -1;
}

/* Before anything else, since a later format may have other keys. */
static int check_format(const struct settings *settings, const char *name)
{
	const struct setting *setting = settings_find(settings, FORMAT_KEY);
	u32 format;

	if (!setting)
		return report_absent(FORMAT_KEY, name);
	if (!number_parse_whole(setting->value, UINT32_MAX, &format) || !format)
		return setting_error(setting, "'%.60s' is not the number of a format",
				     setting->value);
	if (format > BQ27X10_MODEL_FORMAT)
		return setting_error(setting,
				     "a model of format %u needs newer tools; these read up to %d",
				     format, BQ27X10_MODEL_FORMAT);
	return 0;
}

static int check_key(const struct setting *setting)
{
	struct text_guess guess = { .word = setting->key };

	if (!is_model_key(setting->key)) {
		for (const struct bq27x10_term *term = bq27x10_terms; term->name; term++)
			text_guess_offer(&guess, term->name);
		return setting_unknown(setting, guess.best);
	}
	if (*setting->section && strcmp(setting->section, MODEL_SECTION))
		setting_message(MSG_WARNING, setting,
				"belongs under [" MODEL_SECTION "]; read all the same");
	return 0;
}

int model_read(struct bq27x10_model *model, const struct settings *settings, const char *name)
{
	const char *fault;
	int ret = 0;

	if (check_format(settings, name))
		return -1;
	for (size_t i = 0; i < settings->count; i++)
		ret |= check_key(&settings->items[i]);
	if (ret)
		return -1;

	for (const struct bq27x10_term *term = bq27x10_terms; term->name; term++) {
		const struct setting *setting = settings_find(settings, term->name);

		ret |= setting ? read_term(term, setting, &model->val[term->index]) :
				 report_absent(term->name, name);
	}
	if (ret)
		return -1;

	fault = bq27x10_model_fault(model);
	if (fault)
		msg_at(MSG_ERROR, &(struct place){ name, settings->items[0].section_line },
		       "the model in [" MODEL_SECTION "] cannot be used: %s", fault);
	return fault ? -1 : 0;
}

void model_write(const struct bq27x10_model *model, FILE *out)
{
	fprintf(out, "\n[" MODEL_SECTION "]\n"
		     "# The cell's model. \"bq27ctl apply\" loads it, and turns the forecast on.\n"
		     FORMAT_KEY " = %d\n", BQ27X10_MODEL_FORMAT);
	for (const struct bq27x10_term *term = bq27x10_terms; term->name; term++) {
		fprintf(out, "%s =", term->name);
		for (unsigned int i = 0; i < term->count; i++)
			fprintf(out, " %s", model_format(term, model->val[term->index + i]).s);
		fputc('\n', out);
	}
}
