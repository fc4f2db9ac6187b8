// SPDX-License-Identifier: GPL-2.0-or-later
/* bq27fit replay: what the gauge would have shown. */
#include <stdlib.h>
#include <string.h>

#include "tools/bq27fit/base/memory.h"
#include "tools/bq27fit/output/print.h"
#include "tools/common/atomic_file.h"
#include "tools/common/message.h"
#include "replay.h"

static void print_replay(const struct replay *replay, int decimals)
{
	print_name(replay->path);
	if (!replay->discharges) {
		puts(": no discharge to score");
		return;
	}
	printf(": %.*f mAh to %s", decimals, replay->delivered_mah,
	       replay->reached_edvf ? "EDVF" : "the end of the discharge");
	if (replay->discharges > 1)
		printf(", in the first of %zu discharges", replay->discharges);
	puts("\n  error, mAh          worst     rms  too high  shown at empty  left at 0");
	for (enum variant variant = 0; variant < VARIANTS; variant++) {
		const struct outcome *outcome = &replay->outcomes[variant];

		printf("  %-17s", variants[variant].label);
		print_figure(outcome->worst_mah, 8, decimals);
		print_figure(outcome->rms_mah, 8, decimals);
		print_figure(outcome->overstated_mah, 10, decimals);
		print_figure(outcome->shown_at_empty_mah, 16, decimals);
		print_figure(outcome->left_at_zero_mah, 11, decimals);
		putchar('\n');
	}
}

static void replay_to_json(const struct replay *replay, enum meter meters, struct json *json)
{
	json_begin_object(json, NULL);
	json_text(json, "file", replay->path);
	json_number(json, "scored_discharges", replay->discharges, 0);
	json_number(json, "delivered_mah", replay->delivered_mah, 3);
	json_text(json, "empty_at",
		  !replay->discharges ? NULL : replay->reached_edvf ? "edvf" : "end");
	json_begin_object(json, "errors");
	for (enum variant variant = 0; variant < VARIANTS; variant++) {
		const struct outcome *outcome = &replay->outcomes[variant];

		json_begin_object(json, variants[variant].key);
		json_number(json, "worst_mah", outcome->worst_mah, 3);
		json_number(json, "rms_mah", outcome->rms_mah, 3);
		json_number(json, "overstated_mah", outcome->overstated_mah, 3);
		json_number(json, "shown_at_empty_mah", outcome->shown_at_empty_mah, 3);
		json_number(json, "left_at_zero_mah", outcome->left_at_zero_mah, 3);
		json_end(json);
	}
	json_end(json);
	json_number(json, "final_lmd_mah", replay->outcomes[VARIANT_PROFILE].lmd_mah, 3);
	score_to_json(replay->score, meters, json);
	json_end(json);
}

static void report(const struct replay *replays, const struct score *scores,
		   const struct call *call, const struct profile *profile)
{
	const enum meter meters = call->forecast ? METERS : METER_FORECAST;
	struct json json = {};

	if (call->json) {
		json_begin_object(&json, NULL);
		json_text(&json, "chip", profile->chip->name);
		json_text(&json, "image", image_format(&profile->image).s);
		json_number(&json, "edvf_mv", profile_edvf_mv(profile), 0);
		json_begin_list(&json, "logs");
		for (size_t i = 0; i < call->input_count; i++)
			replay_to_json(&replays[i], meters, &json);
		json_end(&json);
		summary_to_json(scores, call->input_count, meters, &json);
		json_end(&json);
	} else if (!call->output || strcmp(call->output, "-")) {
		for (size_t i = 0; i < call->input_count; i++) {
			if (i)
				putchar('\n');
			print_replay(&replays[i], replays[i].delivered_mah < 100 ? 2 : 0);
			score_print(replays[i].score, meters);
		}
		summary_print(scores, call->input_count, meters);
	}
}

static int replay_all(struct replay *replays, const struct call *call,
		      const struct profile *profile, FILE *csv)
{
	size_t panels = fmin(call->input_count, MAX_PANELS);
	struct host host;
	int ret = 0;

	for (size_t i = 0; !ret && i < call->input_count; i++) {
		struct source source;

		if (call->forecast) {
			replays[i].host = &host;
			if (i && call->keep_learned)
				host_reboot(&host);
			else if (host_init(&host, profile))
				return -1;
		}
		if (call->plot && i < panels)
			replays[i].slices = xcalloc(MAX_SLICES, sizeof(struct slice));
		if (source_open_log(&source, call, &call->inputs[i]))
			return -1;
		ret = replay_run(&replays[i], &source, call, profile, csv);
		source_close(&source);
	}
	if (ret || !call->plot)
		return ret;
	if (panels < call->input_count)
		msg_note("the plot shows the first %d logs", MAX_PANELS);
	return replay_plot(replays, panels, profile, call->plot);
}

int command_replay(const struct call *call)
{
	struct atomic_file csv = {};
	struct replay *replays;
	struct profile profile;
	struct score *scores;
	int ret;

	if (profile_load(&profile, call->profile) ||
	    (call->output && atomic_file_open(&csv, call->output)))
		return -1;
	replays = xcalloc(call->input_count, sizeof(*replays));
	scores = xcalloc(call->input_count, sizeof(*scores));
	for (size_t i = 0; i < call->input_count; i++)
		replays[i].score = &scores[i];
	ret = replay_all(replays, call, &profile, csv.stream);
	if (call->output && ret)
		atomic_file_discard(&csv);
	else if (call->output)
		ret = atomic_file_commit(&csv);
	if (!ret)
		report(replays, scores, call, &profile);

	for (size_t i = 0; i < call->input_count; i++) {
		free(replays[i].slices);
		score_free(&scores[i]);
	}
	free(scores);
	free(replays);
	return ret;
}
