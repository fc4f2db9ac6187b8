// SPDX-License-Identifier: GPL-2.0-or-later
/* show: all about a gauge, on a screen of 80 by 24. */
#include <string.h>

#include "commands.h"
#include "output.h"
#include "readings.h"

/* From bit 7 down. */
static const char *const flag_names[] = {
	"CHGS", "NOACT", "IMIN", "CI", "CALIP", "VDQ", "EDV1", "EDVF",
};

enum { HEALTH_CAPACITY, HEALTH_RESISTANCE, HEALTH_FIGURES };

struct view {
	struct gauge gauge;
	struct figure figures[FIGURES];
	struct figure health[HEALTH_FIGURES];
	struct profile in_use;
	/* What a full reset would leave in use. */
	struct profile stored;
};

struct cell {
	char s[64];
};

static struct cell with_unit(const struct figure *figure, const char *unit)
{
	struct cell cell = { "-" };

	if (figure->is_number)
		snprintf(cell.s, sizeof(cell.s), "%s %s", number_format(figure->micro, 1).s, unit);
	return cell;
}

static struct cell duration(const struct figure *figure)
{
	const long long minutes = figure->micro / MICRO / 60;
	struct cell cell = { "-" };

	if (figure->is_number)
		snprintf(cell.s, sizeof(cell.s), "%lld h %02lld min", minutes / 60, minutes % 60);
	return cell;
}

static void print_state(const struct view *view)
{
	const struct figure *figures = view->figures;
	const u8 flags = readings_flags(figures);

	printf("%s: %s, sense resistor %s mOhm\n", view->gauge.name, view->in_use.chip->name,
	       number_format(view->in_use.sense_resistor_uohm * 1000LL, 3).s);
	printf("  %s, %s %%, level %s, health %s\n", figures[FIGURE_STATUS].text,
	       figures[FIGURE_CAPACITY].text, figures[FIGURE_LEVEL].text,
	       figures[FIGURE_HEALTH].text);

	printf("  %s, ", with_unit(&figures[FIGURE_VOLTAGE], "mV").s);
	if (figures[FIGURE_CURRENT].is_number)
		printf("%s, ", with_unit(&figures[FIGURE_CURRENT], "mA").s);
	printf("%s, flags", with_unit(&figures[FIGURE_TEMPERATURE], "degC").s);
	for (unsigned int i = 0; i < 8; i++)
		if (flags & 0x80 >> i)
			printf(" %s", flag_names[i]);
	puts(flags ? "" : " none");

	printf("  NAC %s of LMD %s", with_unit(&figures[FIGURE_NAC], "mAh").s,
	       with_unit(&figures[FIGURE_LMD], "mAh").s);
	if (figures[FIGURE_CYCLES].is_number)
		printf(", cycle count %s", figures[FIGURE_CYCLES].text);
	putchar('\n');
}

/* @part as a whole percentage of @whole. */
static struct figure share(const char *name, const struct figure *part, const struct figure *whole)
{
	struct figure figure = { .name = name };

	figure.is_number = part->is_number && whole->is_number && whole->micro > 0;
	if (figure.is_number) {
		figure.micro = divide_nearest(part->micro * 100, whole->micro) * MICRO;
		memcpy(figure.text, number_format(figure.micro, 0).s, sizeof(figure.text));
	}
	return figure;
}

static void print_forecast(const struct view *view)
{
	const struct figure *figures = view->figures;
	const struct figure *discharges = &figures[FIGURE_DISCHARGES];

	if (!figures[FIGURE_FORECAST_PERCENT].is_number)
		return;

	printf("  forecast %s, gauge %s; %s model, ",
	       with_unit(&figures[FIGURE_FORECAST_PERCENT], "%").s,
	       with_unit(&figures[FIGURE_GAUGE_PERCENT], "%").s,
	       figures[FIGURE_FORECAST_MODEL].text);
	if (discharges->micro)
		printf("learned from %s discharge%s\n", discharges->text,
		       discharges->micro == MICRO ? "" : "s");
	else
		puts("no discharge learned yet");

	printf("  cell %s, %s of design; resistance %s, %s of new\n",
	       with_unit(&figures[FIGURE_CELL_CAPACITY], "mAh").s,
	       with_unit(&view->health[HEALTH_CAPACITY], "%").s,
	       with_unit(&figures[FIGURE_CELL_RESISTANCE], "mOhm").s,
	       with_unit(&view->health[HEALTH_RESISTANCE], "%").s);
}

static void print_figures(const char *label, const struct figure *cac, const struct figure *fcac,
			  const struct figure *cedv, const struct figure *tte)
{
	printf("  %-6s %13s %13s %11s %16s\n", label, with_unit(cac, "mAh").s,
	       with_unit(fcac, "mAh").s, with_unit(cedv, "mV").s, duration(tte).s);
}

static void print_cross_check(const struct figure *figures)
{
	printf("\n  %-6s %13s %13s %11s %16s\n", "", "CAC", "FCAC", "CEDV", "time to empty");
	print_figures("gauge", &figures[FIGURE_CAC], &figures[FIGURE_FCAC], &figures[FIGURE_CEDV],
		      &figures[FIGURE_TTE]);
	print_figures("model", &figures[FIGURE_MODEL_CAC], &figures[FIGURE_MODEL_FCAC],
		      &figures[FIGURE_MODEL_CEDV], &figures[FIGURE_MODEL_TTE]);
	printf("  verdict: %s; mismatches so far: %s\n", figures[FIGURE_VERDICT].text,
	       figures[FIGURE_MISMATCHES].text);
}

static bool differs(const struct key *key, const struct view *view)
{
	const struct key_bits bits = key_bits(key, view->in_use.chip);

	return key_in_profile(key, &view->in_use) &&
	       (view->in_use.image.byte[bits.byte] ^ view->stored.image.byte[bits.byte]) &
	       bits.mask;
}

static void print_coefficients(const struct view *view)
{
	const struct key *keys[BQ27X10_NUM_FIELDS];
	size_t count = 0, rows;
	bool tuned = false;

	for (const struct key *key = profile_keys; key->name; key++)
		if (key_bits(key, view->in_use.chip).mask && key_in_profile(key, &view->in_use)) {
			keys[count++] = key;
			tuned |= differs(key, view);
		}

	printf("\n  in use  %s%s\n", image_format(&view->gauge.in_use.image).s,
	       tuned ? "     * differs from the EEPROM" : "");
	printf("  EEPROM  %s\n\n", image_format(&view->gauge.eeprom).s);

	rows = (count + 1) / 2;
	for (size_t row = 0; row < rows; row++) {
		for (size_t i = row; i < count; i += rows) {
			const struct number_text value = key_format(keys[i], &view->in_use);

			printf("%s%c %s %*s", i == row ? "" : "  ",
			       differs(keys[i], view) ? '*' : ' ', keys[i]->name,
			       35 - (int)strlen(keys[i]->name), value.s);
		}
		putchar('\n');
	}
}

static void print_json(const struct view *view)
{
	struct json_object *result = output_about(&view->gauge);
	struct json_object *tuned = json_object_new_array();

	readings_to_json(view->figures, FIGURES, result);
	readings_to_json(view->health, HEALTH_FIGURES, result);
	output_add_image(result, "image", &view->gauge.in_use.image);
	output_add_image(result, "eeprom", &view->gauge.eeprom);
	json_object_object_add(result, "coefficients", output_profile(&view->in_use));
	changes_add_keys(tuned, &view->stored, &view->in_use);
	json_object_object_add(result, "changes_from_eeprom", tuned);
	output_json(result);
}

int cmd_show(const struct call *call)
{
	const char *fault;
	struct view view;

	if (gauge_open(&view.gauge, call->supply, GAUGE_READ) || gauge_need_readings(&view.gauge))
		return EXIT_FAILURE;
	if (!readings_take(&view.gauge, view.figures, FIGURES)) {
		gauge_failed(&view.gauge, "read", "uevent");
		return EXIT_FAILURE;
	}
	fault = bq27x10_image_fault(view.gauge.in_use.chip, &view.gauge.in_use.image, NULL);
	if (fault)
		msg_warning("%s: the coefficients are not valid (%s); if the EEPROM is blank, give it a profile with apply or eeprom",
			    view.gauge.name, fault);

	view.health[HEALTH_CAPACITY] = share("cell_capacity_percent",
					     &view.figures[FIGURE_CELL_CAPACITY],
					     &view.figures[FIGURE_DESIGN_CAPACITY]);
	view.health[HEALTH_RESISTANCE] = share("cell_resistance_percent",
					       &view.figures[FIGURE_CELL_RESISTANCE],
					       &view.figures[FIGURE_NEW_RESISTANCE]);
	view.in_use = profile_as_used(&view.gauge.in_use);
	view.stored = view.in_use;
	view.stored.image = bq27x10_image_in_use(view.in_use.chip, &view.gauge.eeprom);
	view.stored = profile_as_used(&view.stored);

	if (call->json) {
		print_json(&view);
	} else {
		print_state(&view);
		print_forecast(&view);
		print_cross_check(view.figures);
		print_coefficients(&view);
	}
	return EXIT_SUCCESS;
}
