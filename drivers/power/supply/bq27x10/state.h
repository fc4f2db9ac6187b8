/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * One gauge's state. Any layer may read it, but each piece has one file that
 * writes it, whose calls are in that layer's header.
 *
 * There are two locks. @command_lock is held for a whole change to the gauge,
 * which may take seconds. @lock nests inside it, guards the bus and all that
 * changes in struct bq27x10, and is never held while waiting for the gauge:
 * so a reader, who takes only @lock, never waits for a command.
 */
#ifndef BQ27X10_STATE_H
#define BQ27X10_STATE_H

#include <linux/device.h>
#include <linux/ktime.h>
#include <linux/mutex.h>
#include <linux/workqueue.h>

#include "bus/bus.h"
#include "pure/estimate.h"
#include "pure/forecast/forecast.h"
#include "pure/tolerance.h"

struct gpio_desc;
struct power_supply;

/* The gauge renews its registers this often, and AI every second time. */
#define BQ27X10_UPDATE_MS	2560
#define BQ27X10_SETTLE_MS	(2 * BQ27X10_UPDATE_MS + 500)

/* A thermal zone takes no longer name. */
#define BQ27X10_NAME_SIZE	20

/* What the firmware and the parameters say. Fixed after probe. */
struct bq27x10_board {
	u32 sense_uohm;
	u32 divider_battery;
	u32 divider_pin;
	bool primary;
	bool has_image;
	struct bq27x10_image image;
	u32 voltage_max_uv;
	u32 charge_uv;
	u32 design_uah;
	u32 design_uwh;
	int technology;
	struct bq27x10_cell cell;
	struct gpio_desc *program;
};

/* All that a reader sees. Properties are a pure function of it. */
struct bq27x10_view {
	bool present;
	u8 status;
	u8 level;
	u8 health;
	u8 capacity;
	unsigned long have;			/* a bit for each value in regs */
	struct bq27x10_regs regs;
	struct bq27x10_image image;
	bool forecast;				/* result stands in for the gauge's figures */
	struct bq27x10_result result;
};

/* The worst that has happened since the last good snapshot. */
enum bq27x10_link {
	BQ27X10_LINK_GOOD,
	BQ27X10_LINK_GARBLED,			/* the readings were impossible */
	BQ27X10_LINK_SILENT,			/* no answer: the pack may have been out */
};

/* The pack that is fitted, and the user's tuning. */
struct bq27x10_pack {
	bool known;				/* eeprom has been read */
	bool doubted;				/* the next snapshot reads the bytes again */
	struct bq27x10_image eeprom;		/* all the identity that a pack has */
	struct bq27x10_image image;		/* in force, or due to be written */
	ktime_t read_at;			/* when the mirror was last read */
	bool tuned;
	struct bq27x10_image tuning;		/* to upload again after a reset */
	struct bq27x10_image tuned_eeprom;	/* the pack that it is for */
};

/* Whether the gauge knows the charge. */
struct bq27x10_count {
	bool lost;		/* a reset has cleared NAC, and nothing has set it since */
	ktime_t lost_at;
	ktime_t steady_at;	/* until then, AI may not yet match the voltage */
	u16 load;		/* AI before the reset, until the gauge has measured again */
	u16 estimate;		/* the NAC that the voltage suggests, while lost */
	bool seeded;		/* an estimate has been written */
	bool lagging;		/* CAC has yet to follow the seed */
};

enum bq27x10_direction {
	BQ27X10_IDLE,
	BQ27X10_IN,
	BQ27X10_OUT,
};

struct bq27x10_flow {
	enum bq27x10_direction direction;	/* by the last snapshot */
	ktime_t since;
	enum bq27x10_direction debounced;	/* without the noise around zero */
	u16 load;				/* the discharge current */
	u16 anchor_nac;				/* without AI, the load is NAC's fall from here */
	ktime_t anchor_at;
};

struct bq27x10_charger {
	bool online;
	bool changed;		/* the event being followed was a change of online */
	ktime_t follow_until;
};

struct bq27x10_glance {
	ktime_t at;
	ktime_t volt_at;	/* when the last one was that read the voltage */
	u16 volt_mv;
};

/* The cross-check */
struct bq27x10_check {
	enum bq27x10_verdict verdict;
	unsigned int mismatches;	/* how often it has turned to disagree */
	bool suspect;			/* a snapshot disagreed, and the mirror was read since */
	ktime_t suspect_at;
};

/* The forecast, and what the user has asked of it. */
struct bq27x10_outlook {
	bool enabled;
	bool has_fitted;
	struct bq27x10_model fitted;
	u32 cutoff_uv;		/* 0 for EDVF */
	bool started;		/* forecast has been set up with the model that is due */
	ktime_t fed_at;		/* 0 until it has a result */
	unsigned long upsets;	/* the resets and commands until then */
	struct bq27x10_forecast forecast;
};

struct bq27x10_pin {
	bool requested;
	bool set;
	u8 mode;		/* MODE's GPIO bits, if set */
};

/* Each is counted by the one file that sees it happen. */
struct bq27x10_stats {
	unsigned long transfers;
	unsigned long bus_errors;
	unsigned long snapshots;
	unsigned long impossible;
	unsigned long failed_snapshots;
	unsigned long absences;
	unsigned long resets;
	unsigned long commands;
	unsigned long failed_commands;
};

struct bq27x10 {
	struct delayed_work poll_work;
	struct delayed_work restore_work;
	struct mutex command_lock;	/* see the top of this file */
	struct mutex lock;		/* likewise */
	struct bq27x10_stats stats;

	/* Written by core.c */
	struct device *dev;
	const struct bq27x10_chip *chip;
	struct bq27x10_bus bus;
	char name[BQ27X10_NAME_SIZE];
	int id;
	bool registered;
	bool stopping;
	bool suspended;
	/* Written by board.c */
	struct bq27x10_board board;

	/* Written by user/supply.c */
	struct power_supply *psy;	/* NULL unless registered */
	/* Written by user/gpio.c */
	struct bq27x10_pin pin;

	/* Written by write/request.c */
	bool writing_image;		/* so the mirror is not to be believed */
	/* Written by write/eeprom.c */
	bool programming;
	/* Written by write/restore.c */
	struct bq27x10_image target;	/* the EEPROM of the pack that a change is for */
	unsigned int restore_failures;	/* in a row */
	unsigned int refusals;		/* of those, for a value that was not kept */

	/* Written by watch/monitor.c */
	struct bq27x10_view view;
	ktime_t looked_at;		/* 0 if the view must not serve again */
	enum bq27x10_link link;
	ktime_t failing_since;
	struct bq27x10_charger charger;
	/* Written by watch/poll.c */
	struct bq27x10_glance glance;
	/* Written by watch/jump.c */
	ktime_t jumped_at;		/* 0 unless the counts in raw are held back */
	/* Written by watch/pack.c */
	struct bq27x10_pack pack;
	/* Written by watch/reset.c */
	struct bq27x10_count count;
	/* Written by watch/status.c */
	struct bq27x10_flow flow;
	/* Written by watch/verdict.c */
	struct bq27x10_check check;
	/* Written by watch/forecast.c */
	struct bq27x10_outlook *outlook;	/* NULL if this gauge can have no forecast */

	/* Written by access/history.h */
	struct bq27x10_regs raw;	/* the last good snapshot, as the gauge gave it */
	unsigned long raw_have;		/* a bit for each value; 0 if none is of this pack */
	bool mode_written;		/* since then; that can wipe a new INIT */
	ktime_t settles_at;		/* until then, a command's effect may be still to come */
	/* Written by access/due.h */
	unsigned long due;		/* BQ27X10_DUE_ bits */
	struct bq27x10_regs due_counts;	/* the LMD, CYCT and NAC that are due */
	/* Written by access/handshake.c */
	u16 saved_ar;			/* the at-rate current that an operand has overwritten */
	/* Written by access/upload.c */
	enum bq27x10_value expected;	/* being written, so its jump is no reset */
	u16 expected_count;
};

/* The module's parameters that take effect at once. */
extern unsigned int bq27x10_poll_interval_s;
extern unsigned int bq27x10_cache_time_ms;
extern bool bq27x10_recover;

/* The clock that runs through a suspend, as the battery does. */
static inline s64 bq27x10_ms_since(ktime_t then)
{
	return ktime_ms_delta(ktime_get_boottime(), then);
}

static inline bool bq27x10_failing(const struct bq27x10 *bq)
{
	return bq->link != BQ27X10_LINK_GOOD;
}

static inline bool bq27x10_forecasting(const struct bq27x10 *bq)
{
	return IS_ENABLED(CONFIG_BATTERY_BQ27X10_FORECAST) && bq->outlook &&
	       READ_ONCE(bq->outlook->enabled);
}

static inline struct bq27x10_coeffs bq27x10_coeffs(const struct bq27x10 *bq)
{
	return bq27x10_unpack(bq->chip, &bq->pack.image);
}

/* Restoring can outlast the freezer's patience, so the suspend callback waits for it instead. */
static inline void bq27x10_queue(struct bq27x10 *bq, struct delayed_work *work, u32 delay_ms)
{
	lockdep_assert_held(&bq->lock);

	if (!bq->stopping && (bq->registered || work != &bq->restore_work))
		mod_delayed_work(work == &bq->restore_work ? system_long_wq : system_freezable_wq,
				 work, msecs_to_jiffies(delay_ms));
}

#endif
