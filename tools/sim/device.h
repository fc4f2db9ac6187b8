/* SPDX-License-Identifier: GPL-2.0-or-later */
/* One emulated pack, with the board and the bus that it sits on. */
#ifndef SIM_DEVICE_H
#define SIM_DEVICE_H

#include <linux/bitmap.h>
#include <linux/completion.h>
#include <linux/configfs.h>
#include <linux/device/class.h>
#include <linux/gpio/driver.h>
#include <linux/i2c.h>
#include <linux/ktime.h>
#include <linux/mutex.h>
#include <linux/notifier.h>
#include <linux/power_supply.h>
#include <linux/w1.h>

#include "compat.h"
#include "model/pack.h"

#define SIM_NAME		"bq27x10-sim"
#define SIM_NAME_LEN		32
#define SIM_MAX_FAULTS		8
#define SIM_MAX_ASSIGNMENTS	48
#define SIM_MAX_VALUES		64

enum sim_adapter { SIM_I2C, SIM_SMBUS, SIM_SMBUS_BYTE, SIM_SMBUS_BLOCK, SIM_I2C_SMBUS };

enum sim_property_id {
	SIM_PROP_SHUNT,
	SIM_PROP_DIVIDER,
	SIM_PROP_PRIMARY,
	SIM_PROP_COEFFICIENTS,
	/* From here on, in the battery's node */
	SIM_PROP_VOLTAGE_MAX,
	SIM_PROP_CHARGE_FULL,
	SIM_PROP_RESISTANCE,
	SIM_PROP_OCV_CELSIUS,
	SIM_PROP_OCV_TABLE,
	SIM_NUM_PROPS
};

struct sim_property {
	unsigned int count;
	u32 values[SIM_MAX_VALUES];
};

/* Fixed while the device is live. */
struct sim_setup {
	enum sim_adapter adapter;
	s32 max_read_len;
	s32 max_num_msgs;
	s32 w1_family;
	bool omap_hdq;
	bool client;
	bool node;
	bool program_gpios;
	bool charger;
	char of_node[SIM_NAME_LEN];
	struct sim_property properties[SIM_NUM_PROPS];
};

struct sim_assignments {
	size_t count;
	struct sim_assignment list[SIM_MAX_ASSIGNMENTS];
};

enum sim_fault_kind {
	SIM_FAULT_ERROR,
	SIM_FAULT_ERROR_AFTER,
	SIM_FAULT_ONES,
	SIM_FAULT_ZEROS,
	SIM_FAULT_JUNK,
	SIM_FAULT_DROP,
	SIM_FAULT_FLIP,
	SIM_FAULT_CHANGE,
	SIM_FAULT_ADVANCE,
	SIM_FAULT_POWER_LOSS,
	SIM_FAULT_POINTER,
};

struct sim_fault {
	enum sim_fault_kind kind;
	u8 first;
	u8 last;
	bool reads;
	bool writes;
	s64 skip;
	s64 count;		/* negative: for good */
	s64 chance;
	s64 error;
	s64 mask;
	s64 ms;
	u32 seed;
	struct sim_assignments change;

	/* In the present transfer */
	bool decided;
	bool hit;
	bool fired;
};

struct sim_counters {
	s64 transfers;
	s64 bits;
	s64 writes;
	s64 suspended_transfers;
	s64 protocol_errors;
	s64 fault_hits;
	u32 reads[SIM_NUM_REGS];
};

struct sim_i2c {
	struct i2c_adapter adapter;
	struct i2c_adapter_quirks quirks;
	struct i2c_client *client;
	u8 pointer;
};

struct sim_hdq {
	struct w1_bus_master master;
	struct notifier_block notifier;
	sim_bus_type *bus;
	struct completion found;
	u64 id;
	int command;		/* waiting for its data byte, or -1 */
	bool timed_out;
};

struct sim_board {
	struct fwnode_handle *gauge_node;
	struct fwnode_handle *battery_node;

	struct gpio_chip gpio;
	struct gpiod_lookup_table *lookup;
	ktime_t pulse_start;
	bool program_level;

	struct power_supply_desc charger_desc;
	struct power_supply *charger;
	struct class_interface watcher;
	struct list_head charged;
	char charger_name[SIM_NAME_LEN];
	char supply_name[SIM_NAME_LEN];
	char *supplied_to;
};

struct sim_feed {
	char line[128];		/* the start of a line that a write cut short */
	size_t length;
	s64 last_ms;
	bool started;
};

struct sim_device {
	struct config_item item;
	int id;

	/* Held while going live and back. Drivers probe under it, and take @lock. */
	struct mutex live_lock;
	struct device *parent;
	struct sim_i2c i2c;
	struct sim_hdq hdq;
	struct sim_board board;

	/* Guards all below, and the state of the buses and pins. See sim_lock(). */
	struct mutex lock;
	bool live;
	bool suspended;
	char dev_name[SIM_NAME_LEN];
	struct sim_setup setup;

	struct sim_pack pack;
	s32 cells;
	bool own_eeprom;
	struct sim_feed feed;

	ktime_t synced;
	s32 speed;
	s32 suspend_advance_ms;
	bool bus_timing;

	DECLARE_BITMAP(frozen, SIM_NUM_REGS);
	u8 frozen_values[SIM_NUM_REGS];
	struct sim_fault faults[SIM_MAX_FAULTS];
	unsigned int num_faults;
	bool transfer_hit;
	struct sim_counters counters;
};

static inline const struct sim_chip *sim_chip(const struct sim_device *sim)
{
	return sim->pack.gauge.chip;
}

static inline bool sim_in_tree(const struct sim_device *sim)
{
	return sim->setup.of_node[0];
}

/* device.c */
int sim_driver_register(void);
void sim_driver_unregister(void);
struct sim_device *sim_device_alloc(void);
void sim_device_free(struct sim_device *sim);
int sim_device_set_live(struct sim_device *sim, bool live);
int sim_device_shut_down(struct sim_device *sim);

/* clock.c. All but sim_lock() need the lock. */
void sim_lock(struct sim_device *sim);
void sim_unlock(struct sim_device *sim);
int sim_advance(struct sim_device *sim, s64 ms);
int sim_feed(struct sim_device *sim, const char *text);

/* faults.c: the bytes between a bus and the gauge. All need the lock. */
int sim_transfer_begin(struct sim_device *sim);
u8 sim_peek(const struct sim_device *sim, u8 address);
int sim_transfer_read(struct sim_device *sim, u8 address, u8 *value);
int sim_transfer_write(struct sim_device *sim, u8 address, u8 value);
void sim_transfer_end(struct sim_device *sim);
int sim_fault_add(struct sim_device *sim, char *text);

/* i2c.c, hdq.c, board.c */
int sim_i2c_add(struct sim_device *sim);
void sim_i2c_remove(struct sim_device *sim);
int sim_hdq_add(struct sim_device *sim);
void sim_hdq_remove(struct sim_device *sim);
int sim_board_add(struct sim_device *sim);
void sim_board_remove(struct sim_device *sim);
extern const char *const sim_property_names[SIM_NUM_PROPS];

/* parse.c. Each may write to its text. */
char *sim_next_word(char **text);
int sim_parse_number(const char *text, s64 min, s64 max, s64 *value);
int sim_parse_byte(const char *text, u8 *value);
int sim_parse_coefficients(char *text, u8 bytes[SIM_NUM_COEFFS]);
int sim_parse_register(const struct sim_chip *chip, const char *text, struct sim_assignment *reg);
int sim_parse_assignment(const struct sim_chip *chip, const char *name, const char *value,
			 struct sim_assignments *out);
int sim_parse_assignments(const struct sim_chip *chip, char *text, struct sim_assignments *out);

#endif
