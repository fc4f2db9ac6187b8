/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The watch layer: what the gauge shows, and what has happened to it. It never writes. */
#ifndef BQ27X10_WATCH_H
#define BQ27X10_WATCH_H

#include "../access/access.h"

/* How long the last good snapshot serves; with the timer's slack, under 15 s. */
#define BQ27X10_STALE_MS	14000

/* pack.c; with @lock, as is all down to bq27x10_get_view() */
int bq27x10_identify(struct bq27x10 *bq);
int bq27x10_reread_mirror(struct bq27x10 *bq);
void bq27x10_doubt_pack(struct bq27x10 *bq);
void bq27x10_tune(struct bq27x10 *bq, const struct bq27x10_image *image);

/* jump.c */
void bq27x10_hold_jump(struct bq27x10 *bq, struct bq27x10_regs *now);

/* reset.c */
int bq27x10_detect_reset(struct bq27x10 *bq, struct bq27x10_regs *now);
void bq27x10_detect_blank_reset(struct bq27x10 *bq, const struct bq27x10_regs *now);
bool bq27x10_can_seed(const struct bq27x10 *bq, const struct bq27x10_regs *regs);
bool bq27x10_overlay_due(struct bq27x10 *bq, struct bq27x10_regs *regs);
void bq27x10_count_written(struct bq27x10 *bq, bool estimate);
void bq27x10_forget_count(struct bq27x10 *bq);

/* verdict.c */
void bq27x10_update_verdict(struct bq27x10 *bq, bool comparable, bool turned);

/* forecast.c, only with CONFIG_BATTERY_BQ27X10_FORECAST; all but the first need @outlook */
int bq27x10_add_forecast(struct bq27x10 *bq, struct device *owner);
void bq27x10_feed_forecast(struct bq27x10 *bq, const struct bq27x10_regs *regs);
int bq27x10_open_forecast(struct bq27x10 *bq);
void bq27x10_enable_forecast(struct bq27x10 *bq, bool enable);
void bq27x10_set_model(struct bq27x10 *bq, const struct bq27x10_model *fitted);
int bq27x10_set_learned(struct bq27x10 *bq, const char *line);
int bq27x10_set_cutoff(struct bq27x10 *bq, u32 cutoff_uv);

/* status.c */
bool bq27x10_track_current(struct bq27x10 *bq);
void bq27x10_fill_status(const struct bq27x10 *bq, struct bq27x10_view *view);

/* poll.c; its work takes @lock itself */
void bq27x10_schedule_poll(struct bq27x10 *bq);
void bq27x10_poll(struct work_struct *work);

/* monitor.c */
bool bq27x10_older_than(const struct bq27x10 *bq, unsigned int age_ms);
int bq27x10_refresh(struct bq27x10 *bq);
void bq27x10_refresh_if_old(struct bq27x10 *bq);
void bq27x10_republish(struct bq27x10 *bq);
void bq27x10_expire_view(struct bq27x10 *bq);
void bq27x10_show_count(struct bq27x10 *bq, enum bq27x10_value value, u16 count);
void bq27x10_show_image(struct bq27x10 *bq);
void bq27x10_get_view(struct bq27x10 *bq, struct bq27x10_view *view);
int bq27x10_get_value(struct bq27x10 *bq, enum bq27x10_value value, u16 *count);
int bq27x10_get_image(struct bq27x10 *bq, bool eeprom, struct bq27x10_image *image);
void bq27x10_charger_event(struct bq27x10 *bq, bool online, bool follow);

#endif
