/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * One gauge's state, and the calls between the core's layers. They are listed
 * from the bottom up, and a layer calls only those listed before it.
 *
 * There are two locks. @command_lock is held for a whole change to the gauge,
 * which may take seconds. @lock nests inside it, guards the bus and all that
 * changes in struct bq27x10, and is never held while waiting for the gauge:
 * so a reader, who takes only @lock, never waits for a command.
 */
#ifndef BQ27X10_CORE_H
#define BQ27X10_CORE_H

#include <linux/device.h>
#include <linux/ktime.h>
#include <linux/mutex.h>
#include <linux/workqueue.h>

#include "bus.h"
#include "compare.h"
#include "estimate.h"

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
	struct bq27x10_regs regs;
	struct bq27x10_image image;
};

/**
 * struct bq27x10_pack - the pack that is fitted, and the user's tuning
 * @known: @eeprom has been read
 * @doubted: the next snapshot reads the coefficients again
 * @writing: a new image is on its way, so the mirror is not to be believed
 * @eeprom: its bytes, which are all the identity that a pack has
 * @image: the coefficients that are in force, or are owed to the gauge
 * @read_at: when the mirror was last read
 * @tuned: there is a @tuning
 * @tuning: what to upload again after a reset
 * @tuned_eeprom: the pack that @tuning is for
 * @addressee: the pack that the change under way is for
 */
struct bq27x10_pack {
	bool known;
	bool doubted;
	bool writing;
	struct bq27x10_image eeprom;
	struct bq27x10_image image;
	ktime_t read_at;
	bool tuned;
	struct bq27x10_image tuning;
	struct bq27x10_image tuned_eeprom;
	struct bq27x10_image addressee;
};

/*
 * What the driver owes the gauge, after a reset or a failed write. The last
 * seven are struck off only when a read shows them to hold.
 */
#define BQ27X10_OWE_LOCK	BIT(0)	/* lock the EEPROM */
#define BQ27X10_OWE_TIDY	BIT(1)	/* withdraw a command, and restore AR */
#define BQ27X10_OWE_INIT	BIT(2)	/* clear INIT */
#define BQ27X10_OWE_PIN		BIT(3)	/* set the GPIO pin as it was */
#define BQ27X10_OWE_IMAGE	BIT(4)
#define BQ27X10_OWE_LMD		BIT(5)
#define BQ27X10_OWE_CYCT	BIT(6)
#define BQ27X10_OWE_NAC		BIT(7)	/* take back a write of NAC */
#define BQ27X10_OWE_SEED	BIT(8)	/* write the estimate to NAC */
#define BQ27X10_OWE_COUNTS	(BQ27X10_OWE_LMD | BQ27X10_OWE_CYCT | BQ27X10_OWE_NAC)

/**
 * struct bq27x10_debt - what repair.c has to do
 * @owed: BQ27X10_OWE_ bits
 * @ar: the at-rate current that an operand has overwritten
 * @counts: the LMD, CYCT and NAC that are owed
 * @failures: repairs in a row that did not finish
 */
struct bq27x10_debt {
	unsigned long owed;
	u16 ar;
	struct bq27x10_regs counts;
	unsigned int failures;
};

/**
 * struct bq27x10_count - whether the gauge knows the charge
 * @lost: a reset has cleared NAC, and nothing has set it since
 * @lost_at: when that was noticed
 * @steady_at: until then, AI may not yet match the voltage
 * @load: AI before the reset, for use until the gauge has measured again
 * @estimate: the NAC that the voltage suggests, while @lost
 * @seeded: an estimate has been written
 * @lagging: CAC has yet to follow the seed
 */
struct bq27x10_count {
	bool lost;
	ktime_t lost_at;
	ktime_t steady_at;
	u16 load;
	u16 estimate;
	bool seeded;
	bool lagging;
};

enum bq27x10_flow {
	BQ27X10_IDLE,
	BQ27X10_IN,
	BQ27X10_OUT,
};

/**
 * struct bq27x10_current - which way charge is flowing
 * @direction: what the last snapshot says
 * @since: when that last changed
 * @flow: the same, without the noise around zero
 * @load: the discharge current; worked out from NAC on a chip without AI
 * @anchor_nac: where that sum starts
 * @anchor_at: and when
 */
struct bq27x10_current {
	enum bq27x10_flow direction;
	ktime_t since;
	enum bq27x10_flow flow;
	u16 load;
	u16 anchor_nac;
	ktime_t anchor_at;
};

/**
 * struct bq27x10_check - the cross-check
 * @verdict: as published
 * @mismatches: how often that has turned to disagree
 * @suspect: a snapshot has disagreed, and the mirror has been read since
 * @suspect_at: when
 * @settles_at: until then, a command's effect may be still to come
 */
struct bq27x10_check {
	enum bq27x10_verdict verdict;
	unsigned int mismatches;
	bool suspect;
	ktime_t suspect_at;
	ktime_t settles_at;
};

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
	struct device *dev;
	const struct bq27x10_chip *chip;
	struct bq27x10_bus bus;
	struct bq27x10_board board;
	char name[BQ27X10_NAME_SIZE];
	int id;
	struct delayed_work poll_work;
	struct delayed_work repair_work;

	struct mutex command_lock;	/* see the top of this file */
	struct mutex lock;		/* guards everything below */

	struct power_supply *psy;	/* NULL unless registered */
	bool stopping;
	bool suspended;
	bool programming;

	/* The last good snapshot, as the gauge gave it. */
	struct bq27x10_regs raw;
	bool raw_valid;
	unsigned long raw_have;		/* a bit for each value in it */
	bool mode_written;		/* since then; that can wipe a new INIT */
	bool missed;			/* since then, the gauge did not answer */

	/* A count that we are writing, so that its jump is not taken for a reset. */
	enum bq27x10_value expected;
	u16 expected_count;

	bool fresh;			/* looked_at counts */
	ktime_t looked_at;
	bool failing;
	ktime_t failing_since;
	struct bq27x10_view view;

	bool charger_online;
	bool charger_changed;
	ktime_t follow_until;

	bool pin_requested;
	bool pin_set;
	u8 pin;				/* MODE's GPIO bits, if pin_set */

	struct bq27x10_pack pack;
	struct bq27x10_debt debt;
	struct bq27x10_count count;
	struct bq27x10_current amps;
	struct bq27x10_check check;
	struct bq27x10_stats stats;
};

/* The clock that runs through a suspend, as the battery does. */
static inline s64 bq27x10_ms_since(ktime_t then)
{
	return ktime_ms_delta(ktime_get_boottime(), then);
}

static inline struct bq27x10_coeffs bq27x10_coeffs(const struct bq27x10 *bq)
{
	return bq27x10_unpack(bq->chip, &bq->pack.image);
}

/* A repair can outlast the freezer's patience, so the suspend callback waits for it instead. */
static inline void bq27x10_queue(struct bq27x10 *bq, struct delayed_work *work, u32 delay_ms)
{
	lockdep_assert_held(&bq->lock);

	if (!bq->stopping)
		mod_delayed_work(work == &bq->repair_work ? system_long_wq : system_freezable_wq,
				 work, msecs_to_jiffies(delay_ms));
}

static inline void bq27x10_owe(struct bq27x10 *bq, unsigned long bits)
{
	if (bits & ~bq->debt.owed)
		bq27x10_queue(bq, &bq->repair_work, 0);
	bq->debt.owed |= bits;
}

/* The module's parameters that take effect at once. */
extern unsigned int bq27x10_poll_interval_s;
extern unsigned int bq27x10_cache_time_ms;
extern bool bq27x10_recover;

/* board.c */
int bq27x10_read_board(struct bq27x10 *bq, struct device *owner);

/* units.c */
int bq27x10_to_micro(const struct bq27x10 *bq, u16 counts);
int bq27x10_to_microvolts(const struct bq27x10 *bq, u16 pin_mv);
int bq27x10_to_microwatts(const struct bq27x10 *bq, u16 counts);

/* access.c; with @lock */
int bq27x10_read(struct bq27x10 *bq, u8 reg, u8 *buf, unsigned int len);
int bq27x10_read_sure(struct bq27x10 *bq, u8 reg, u8 *buf, unsigned int len, const u8 *likely);
int bq27x10_expect_image(struct bq27x10 *bq, u8 reg, const struct bq27x10_image *image,
			 const u8 *likely);
int bq27x10_read_value(struct bq27x10 *bq, enum bq27x10_value value, u16 *count);
int bq27x10_write(struct bq27x10 *bq, u8 reg, u8 val);
int bq27x10_write_sure(struct bq27x10 *bq, u8 reg, u8 val);
void bq27x10_pause(unsigned int failures);

/* snapshot.c; with @lock */
int bq27x10_take_snapshot(struct bq27x10 *bq, struct bq27x10_regs *regs, unsigned long *have);

/* command.c; with @command_lock but not @lock */
int bq27x10_peek(struct bq27x10 *bq, enum bq27x10_value value, u16 *count);
int bq27x10_update_mode(struct bq27x10 *bq, u8 mask, u8 bits);
int bq27x10_set_at_rate(struct bq27x10 *bq, u16 ar);
int bq27x10_run(struct bq27x10 *bq, enum bq27x10_command command, u16 operand);
int bq27x10_tidy(struct bq27x10 *bq);

/* upload.c; likewise */
bool bq27x10_count_near(const struct bq27x10 *bq, enum bq27x10_value value, u16 a, u16 b);
int bq27x10_upload_count(struct bq27x10 *bq, enum bq27x10_value value, u16 count);
int bq27x10_upload_image(struct bq27x10 *bq, const struct bq27x10_image *image);

/* pack.c; with @lock */
int bq27x10_identify(struct bq27x10 *bq);
int bq27x10_reread_mirror(struct bq27x10 *bq);
void bq27x10_tune(struct bq27x10 *bq, const struct bq27x10_image *image);

/* recovery.c; with @lock */
int bq27x10_recovery_observe(struct bq27x10 *bq, const struct bq27x10_regs *now);
void bq27x10_recovery_observe_blank(struct bq27x10 *bq, const struct bq27x10_regs *now);
bool bq27x10_recovery_can_seed(const struct bq27x10 *bq, const struct bq27x10_regs *regs);
bool bq27x10_recovery_overlay(struct bq27x10 *bq, struct bq27x10_regs *regs);

/* crosscheck.c; with @lock */
extern const char *const bq27x10_verdict_names[];
void bq27x10_crosscheck(struct bq27x10 *bq, bool comparable);

/* status.c; with @lock */
bool bq27x10_track_current(struct bq27x10 *bq);
void bq27x10_judge(const struct bq27x10 *bq, struct bq27x10_view *view);

/* monitor.c; the first two with @lock */
int bq27x10_refresh(struct bq27x10 *bq);
void bq27x10_refresh_if_old(struct bq27x10 *bq);
void bq27x10_get_view(struct bq27x10 *bq, struct bq27x10_view *view);
int bq27x10_get_value(struct bq27x10 *bq, enum bq27x10_value value, u16 *count);
int bq27x10_get_image(struct bq27x10 *bq, bool eeprom, struct bq27x10_image *image);
void bq27x10_charger_event(struct bq27x10 *bq, bool online, bool follow);
void bq27x10_poll(struct work_struct *work);

/* repair.c; every change that a user asks for lies between a begin and an end */
int bq27x10_begin(struct bq27x10 *bq);
void bq27x10_end(struct bq27x10 *bq);
int bq27x10_lock_eeprom(struct bq27x10 *bq);
void bq27x10_repair_now(struct bq27x10 *bq);
void bq27x10_repair_work(struct work_struct *work);

/* control.c */
int bq27x10_check_image(struct bq27x10 *bq, const struct bq27x10_image *old,
			const struct bq27x10_image *new, const struct bq27x10_image *mask);
int bq27x10_reset_fully(struct bq27x10 *bq);
void bq27x10_await_readings(struct bq27x10 *bq);
int bq27x10_write_image(struct bq27x10 *bq, const struct bq27x10_image *bits,
			const struct bq27x10_image *mask);
int bq27x10_write_count(struct bq27x10 *bq, enum bq27x10_value value, u16 count);
int bq27x10_write_at_rate(struct bq27x10 *bq, u16 ar);
int bq27x10_command(struct bq27x10 *bq, enum bq27x10_command command);
int bq27x10_fresh_battery(struct bq27x10 *bq);

/* eeprom.c */
int bq27x10_program(struct bq27x10 *bq, const struct bq27x10_image *image);

/* The faces; @owner undoes them. */
int bq27x10_add_supply(struct bq27x10 *bq, struct device *owner);
void bq27x10_for_each(void (*fn)(struct bq27x10 *bq));
int bq27x10_add_debugfs(struct bq27x10 *bq, struct device *owner);
void bq27x10_debugfs_init(void);
void bq27x10_debugfs_exit(void);

#ifdef CONFIG_GPIOLIB
int bq27x10_add_gpio(struct bq27x10 *bq, struct device *owner);
#else
static inline int bq27x10_add_gpio(struct bq27x10 *bq, struct device *owner)
{
	return 0;
}
#endif

#endif
