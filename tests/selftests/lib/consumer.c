// SPDX-License-Identifier: GPL-2.0-or-later
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "consumer.h"

static int64_t number(const char *uevent, const char *key)
{
	const char *value = uevent_value(uevent, key);

	return value ? strtoll(value, NULL, 10) : MISSING;
}

static void word(char *out, size_t size, const char *uevent, const char *key)
{
	strncpy(out, uevent_value(uevent, key) ?: "", size - 1);
}

struct reading reading_parse(const char *uevent)
{
	struct reading r = {
		.present = number(uevent, "POWER_SUPPLY_PRESENT"),
		.capacity = number(uevent, "POWER_SUPPLY_CAPACITY"),
		.voltage_uv = number(uevent, "POWER_SUPPLY_VOLTAGE_NOW"),
		.temp_dc = number(uevent, "POWER_SUPPLY_TEMP"),
		.current_ua = number(uevent, "POWER_SUPPLY_CURRENT_NOW"),
		.charge_now_uah = number(uevent, "POWER_SUPPLY_CHARGE_NOW"),
		.charge_full_uah = number(uevent, "POWER_SUPPLY_CHARGE_FULL"),
		.counter_uah = number(uevent, "POWER_SUPPLY_CHARGE_COUNTER"),
		.design_uah = number(uevent, "POWER_SUPPLY_CHARGE_FULL_DESIGN"),
		.cycles = number(uevent, "POWER_SUPPLY_CYCLE_COUNT"),
	};

	word(r.status, sizeof(r.status), uevent, "POWER_SUPPLY_STATUS");
	word(r.level, sizeof(r.level), uevent, "POWER_SUPPLY_CAPACITY_LEVEL");
	word(r.health, sizeof(r.health), uevent, "POWER_SUPPLY_HEALTH");
	return r;
}

struct reading reading_take(struct sim *sim)
{
	struct uevent file;
	const int ret = psy_read(sim, "uevent", file.text, sizeof(file.text));

	if (ret < 0) {
		fprintf(stderr, "# cannot read the uevent file: %s\n", strerror(-ret));
		abort();
	}
	return reading_parse(file.text);
}

bool reading_next(int events, struct sim *sim, struct reading *reading, int timeout_ms)
{
	const int64_t end_ms = now_ms() + timeout_ms;
	struct uevent event;

	while (uevent_next(events, psy_name(sim), &event, timeout_ms)) {
		/* The class itself leaves the properties out of "add" and "remove". */
		if (!strcmp(uevent_value(event.text, "ACTION") ?: "change", "change")) {
			*reading = reading_parse(event.text);
			return true;
		}
		timeout_ms = end_ms > now_ms() ? end_ms - now_ms() : 0;
	}
	return false;
}

/* The strings are padded with zeros, and the struct has no holes. */
bool reading_equal(const struct reading *a, const struct reading *b)
{
	return !memcmp(a, b, sizeof(*a));
}

static void print_number(const char *name, int64_t value)
{
	if (value != MISSING)
		fprintf(stderr, " %s=%lld", name, (long long)value);
}

void reading_print(const struct reading *r)
{
	fprintf(stderr, "# at %lld ms: %s, %s, %s;", (long long)now_ms(), r->status, r->level,
		r->health);
	print_number("present", r->present);
	print_number("capacity", r->capacity);
	print_number("voltage", r->voltage_uv);
	print_number("temp", r->temp_dc);
	print_number("current", r->current_ua);
	print_number("now", r->charge_now_uah);
	print_number("full", r->charge_full_uah);
	print_number("counter", r->counter_uah);
	print_number("design", r->design_uah);
	print_number("cycles", r->cycles);
	fputc('\n', stderr);
}

/* The limits are wide on purpose: the chips are rated for 2.6 to 4.5 V and -20 to 70 degC. */
const char *reading_impossible(const struct reading *r)
{
	if (r->present == MISSING || !*r->status || !*r->level || !*r->health)
		return "the uevent is not whole";
	if (!r->present)
		return r->capacity == MISSING ? NULL : "an absent battery has a capacity";
	if (r->voltage_uv < 1500000 || r->voltage_uv > 5000000)
		return "voltage";
	if (r->temp_dc < -700 || r->temp_dc > 1600)
		return "temperature";
	if (r->capacity < 0 || r->capacity > 100)
		return "capacity";
	if (r->charge_now_uah < 0 || r->charge_full_uah < 0 || r->counter_uah < 0 ||
	    r->design_uah <= 0)
		return "charge";
	return NULL;
}

bool reading_empty(const struct reading *r)
{
	return r->present == 1 && (!r->capacity || !r->charge_now_uah || !r->charge_full_uah ||
				   !r->counter_uah || !strcmp(r->level, "Critical"));
}

void tally_add(struct tally *tally, const struct reading *reading)
{
	const bool first_odd = !tally->impossible && !tally->empty;

	tally->readings++;
	tally->absent += !reading->present;
	tally->impossible += !!reading_impossible(reading);
	tally->empty += reading_empty(reading);

	if (first_odd && (tally->impossible || tally->empty))
		reading_print(reading);
}

void tally_reads(struct tally *tally, struct sim *sim, int ms, int step_ms)
{
	const int64_t end_ms = now_ms() + ms;

	for (;;) {
		const struct reading reading = reading_take(sim);

		tally_add(tally, &reading);
		if (now_ms() >= end_ms)
			return;
		sleep_ms(step_ms);
	}
}

void tally_events(struct tally *tally, int events, struct sim *sim, int quiet_ms)
{
	struct reading reading;

	while (reading_next(events, sim, &reading, quiet_ms))
		tally_add(tally, &reading);
}
