// SPDX-License-Identifier: GPL-2.0-or-later
/* What surrounds the pack: its description, the programming supply and a charger. */
#include <linux/gpio/machine.h>
#include <linux/module.h>
#include <linux/property.h>
#include <linux/slab.h>

#include "device.h"

const char *const sim_property_names[SIM_NUM_PROPS] = {
	[SIM_PROP_SHUNT] = "shunt-resistor-micro-ohms",
	[SIM_PROP_DIVIDER] = "ti,voltage-divider",
	[SIM_PROP_PRIMARY] = "ti,primary-cell",
	[SIM_PROP_COEFFICIENTS] = "ti,coefficients",
	[SIM_PROP_VOLTAGE_MAX] = "voltage-max-design-microvolt",
	[SIM_PROP_CHARGE_FULL] = "charge-full-design-microamp-hours",
	[SIM_PROP_RESISTANCE] = "factory-internal-resistance-micro-ohms",
	[SIM_PROP_OCV_CELSIUS] = "ocv-capacity-celsius",
	[SIM_PROP_OCV_TABLE] = "ocv-capacity-table-0",
};

/* Appends those of the properties from @id to before @end that are set. */
static struct property_entry *describe(const struct sim_device *sim, struct property_entry *next,
				       int id, int end, u8 bytes[SIM_MAX_VALUES])
{
	unsigned int i;

	for (; id < end; id++) {
		const struct sim_property *p = &sim->setup.properties[id];
		const char *name = sim_property_names[id];

		if (!p->count)
			continue;
		if (id == SIM_PROP_PRIMARY) {
			if (p->values[0])
				*next++ = PROPERTY_ENTRY_BOOL(name);
		} else if (id == SIM_PROP_COEFFICIENTS) {
			for (i = 0; i < p->count; i++)
				bytes[i] = p->values[i];
			*next++ = PROPERTY_ENTRY_U8_ARRAY_LEN(name, bytes, p->count);
		} else {
			*next++ = PROPERTY_ENTRY_U32_ARRAY_LEN(name, p->values, p->count);
		}
	}
	return next;
}

/* The core copies the entries. */
static int create_node(struct fwnode_handle **node, const struct property_entry *entries)
{
	struct fwnode_handle *created = fwnode_create_software_node(entries, NULL);

	if (IS_ERR(created))
		return PTR_ERR(created);
	*node = created;
	return 0;
}

static int add_nodes(struct sim_device *sim)
{
	struct property_entry entries[SIM_NUM_PROPS] = {}, *next;
	struct sim_board *board = &sim->board;
	struct software_node_ref_args battery;
	char compatible[SIM_NAME_LEN];
	u8 bytes[SIM_MAX_VALUES];
	int ret;

	next = describe(sim, entries, SIM_PROP_VOLTAGE_MAX, SIM_NUM_PROPS, bytes);
	if (next != entries) {
		*next = PROPERTY_ENTRY_STRING("compatible", "simple-battery");
		ret = create_node(&board->battery_node, entries);
		if (ret)
			return ret;

		/* Or the driver core holds the gauge's probe until this node has a driver. */
		fwnode_dev_initialized(board->battery_node, true);
	}

	memset(entries, 0, sizeof(entries));
	next = describe(sim, entries, SIM_PROP_SHUNT, SIM_PROP_VOLTAGE_MAX, bytes);
	if (board->battery_node) {
		battery = SOFTWARE_NODE_REFERENCE(to_software_node(board->battery_node));
		*next++ = PROPERTY_ENTRY_REF_ARRAY_LEN("monitored-battery", &battery, 1);
	}
	if (sim_chip(sim)->hdq) {
		snprintf(compatible, sizeof(compatible), "ti,%s", sim_chip(sim)->name);
		*next = PROPERTY_ENTRY_STRING("compatible", compatible);
	}
	return create_node(&board->gauge_node, entries);
}

static int program_get(struct gpio_chip *chip, unsigned int offset)
{
	const struct sim_device *sim = gpiochip_get_data(chip);

	return READ_ONCE(sim->board.program_level);
}

static int program_output(struct gpio_chip *chip, unsigned int offset, int value)
{
	struct sim_device *sim = gpiochip_get_data(chip);
	struct sim_board *board = &sim->board;

	sim_lock(sim);
	if (value && !board->program_level)
		board->pulse_start = ktime_get();
	else if (!value && board->program_level)
		sim_gauge_pulse(&sim->pack.gauge, ktime_ms_delta(ktime_get(), board->pulse_start));
	WRITE_ONCE(board->program_level, value);
	sim_unlock(sim);
	return 0;
}

#ifdef SIM_VOID_GPIO_SET
static void program_set(struct gpio_chip *chip, unsigned int offset, int value)
{
	program_output(chip, offset, value);
}
#else
#define program_set program_output
#endif

static int program_direction(struct gpio_chip *chip, unsigned int offset)
{
	return GPIO_LINE_DIRECTION_OUT;
}

static int add_program_gpio(struct sim_device *sim)
{
	struct sim_board *board = &sim->board;
	struct gpiod_lookup_table *lookup;
	int ret;

	lookup = kzalloc(struct_size(lookup, table, 2), GFP_KERNEL);
	if (!lookup)
		return -ENOMEM;

	memset(&board->gpio, 0, sizeof(board->gpio));
	board->gpio.label = dev_name(sim->parent);
	board->gpio.parent = sim->parent;
	board->gpio.owner = THIS_MODULE;
	board->gpio.base = -1;
	board->gpio.ngpio = 1;
	board->gpio.can_sleep = true;
	board->gpio.get = program_get;
	board->gpio.set = program_set;
	board->gpio.direction_output = program_output;
	board->gpio.get_direction = program_direction;
	ret = gpiochip_add_data(&board->gpio, sim);
	if (ret) {
		kfree(lookup);
		return ret;
	}

	/* The bus fills in the name before it makes the device. A tree has its own say. */
	lookup->dev_id = sim_in_tree(sim) ? "" : sim->dev_name;
	lookup->table[0] = GPIO_LOOKUP(board->gpio.label, 0, "program", GPIO_ACTIVE_HIGH);
	gpiod_add_lookup_table(lookup);
	board->lookup = lookup;
	return 0;
}

static int charger_get_property(struct power_supply *psy, enum power_supply_property property,
				union power_supply_propval *value)
{
	const struct sim_device *sim = power_supply_get_drvdata(psy);

	if (property != POWER_SUPPLY_PROP_ONLINE)
		return -EINVAL;
	value->intval = READ_ONCE(sim->pack.charger_online);
	return 0;
}

static LIST_HEAD(charged);
static DEFINE_MUTEX(charged_lock);

static bool belongs_to(const struct device *dev, const struct sim_device *sim)
{
	while (dev && strcmp(dev_name(dev), sim->dev_name))
		dev = dev->parent;
	return dev;
}

/* supplied_to goes by name, and the gauge's is known only as its supply registers. */
static int SIM_INTERFACE_CALLBACK(supply_added, struct device *dev)
{
	struct sim_device *sim;

	mutex_lock(&charged_lock);
	list_for_each_entry(sim, &charged, board.charged) {
		char *name = sim->board.supply_name;

		if (belongs_to(dev, sim))
			strscpy(name, dev_name(dev), SIM_NAME_LEN);
		else if (!strcmp(name, dev_name(dev)))
			name[0] = '\0';
	}
	mutex_unlock(&charged_lock);
	return 0;
}

static void set_charger(struct sim_device *sim, struct power_supply *charger)
{
	sim_lock(sim);
	sim->board.charger = charger;
	sim_unlock(sim);
}

static int add_charger(struct sim_device *sim)
{
	static const enum power_supply_property properties[] = { POWER_SUPPLY_PROP_ONLINE };
	struct sim_board *board = &sim->board;
	struct power_supply_config config = {
		.fwnode = dev_fwnode(sim->parent),
		.drv_data = sim,
		.supplied_to = &board->supplied_to,
		/* In a tree, only power-supplies links the two. */
		.num_supplicants = sim_in_tree(sim) ? 0 : 1,
	};
	struct power_supply *charger;
	int ret;

	board->supply_name[0] = '\0';
	board->supplied_to = board->supply_name;
	board->charger_desc = (struct power_supply_desc){
		.name = board->charger_name,
		.type = POWER_SUPPLY_TYPE_MAINS,
		.properties = properties,
		.num_properties = ARRAY_SIZE(properties),
		.get_property = charger_get_property,
	};
	charger = power_supply_register(sim->parent, &board->charger_desc, &config);
	if (IS_ERR(charger))
		return PTR_ERR(charger);

	board->watcher = (struct class_interface){
		.class = charger->dev.class,
		.add_dev = supply_added,
	};
	ret = class_interface_register(&board->watcher);
	if (ret) {
		power_supply_unregister(charger);
		return ret;
	}
	mutex_lock(&charged_lock);
	list_add(&board->charged, &charged);
	mutex_unlock(&charged_lock);
	set_charger(sim, charger);
	return 0;
}

static void remove_charger(struct sim_device *sim)
{
	struct power_supply *charger = sim->board.charger;

	set_charger(sim, NULL);
	mutex_lock(&charged_lock);
	list_del(&sim->board.charged);
	mutex_unlock(&charged_lock);
	class_interface_unregister(&sim->board.watcher);
	power_supply_unregister(charger);
}

int sim_board_add(struct sim_device *sim)
{
	const struct sim_setup *setup = &sim->setup;
	bool in_tree = sim_in_tree(sim);
	int ret = 0;

	if (setup->node && !in_tree)
		ret = add_nodes(sim);
	if (!ret && (setup->program_gpios || in_tree))
		ret = add_program_gpio(sim);
	if (!ret && (setup->charger || in_tree))
		ret = add_charger(sim);
	if (ret)
		sim_board_remove(sim);
	return ret;
}

void sim_board_remove(struct sim_device *sim)
{
	struct sim_board *board = &sim->board;

	if (board->charger)
		remove_charger(sim);
	if (board->lookup) {
		gpiod_remove_lookup_table(board->lookup);
		gpiochip_remove(&board->gpio);
		kfree(board->lookup);
		board->lookup = NULL;
	}
	fwnode_remove_software_node(board->gauge_node);
	fwnode_remove_software_node(board->battery_node);
	board->gauge_node = NULL;
	board->battery_node = NULL;
}
