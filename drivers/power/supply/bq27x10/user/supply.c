// SPDX-License-Identifier: GPL-2.0-or-later
/* The gauge as a member of the power_supply class. */

#include <linux/property.h>
#include <linux/sched.h>
#include <linux/spinlock.h>

#include "properties.h"
#include "sysfs.h"

#define BQ27X10_WALKS		8
#define BQ27X10_WALK_STEP_MS	500

/*
 * The class makes a uevent by asking for each property in turn, and another
 * snapshot may come in between. So a task that asks for the first property
 * keeps its view for as long as it goes on down the list.
 */
struct bq27x10_walk {
	pid_t pid;
	unsigned int next;
	ktime_t at;
	struct bq27x10_view view;
};

struct bq27x10_supply {
	struct bq27x10 *bq;
	struct power_supply *psy;
	struct list_head node;
	struct power_supply_desc desc;
	enum power_supply_property properties[BQ27X10_MAX_PROPERTIES];
	bool energy_files;	/* those that need the forecast are there */
	spinlock_t walk_lock;	/* guards walks */
	struct bq27x10_walk walks[BQ27X10_WALKS];
};

static LIST_HEAD(bq27x10_supplies);
static DEFINE_MUTEX(bq27x10_supplies_lock);

/* The task's own slot, else the one that has been unused longest. */
static struct bq27x10_walk *bq27x10_find_walk(struct bq27x10_supply *supply)
{
	struct bq27x10_walk *oldest = supply->walks;
	unsigned int i;

	for (i = 0; i < BQ27X10_WALKS; i++) {
		struct bq27x10_walk *walk = &supply->walks[i];

		if (walk->pid == current->pid)
			return walk;
		if (ktime_before(walk->at, oldest->at))
			oldest = walk;
	}

	return oldest;
}

static void bq27x10_start_walk(struct bq27x10_supply *supply, const struct bq27x10_view *view)
{
	spin_lock(&supply->walk_lock);
	*bq27x10_find_walk(supply) = (struct bq27x10_walk) {
		.pid = current->pid,
		.next = 1,
		.at = ktime_get_boottime(),
		.view = *view,
	};
	spin_unlock(&supply->walk_lock);
}

static bool bq27x10_continue_walk(struct bq27x10_supply *supply, unsigned int index,
				  struct bq27x10_view *view)
{
	struct bq27x10_walk *walk;
	bool in_step = false;

	spin_lock(&supply->walk_lock);

	walk = bq27x10_find_walk(supply);
	if (walk->pid == current->pid) {
		in_step = walk->next == index && bq27x10_ms_since(walk->at) < BQ27X10_WALK_STEP_MS;
		*view = walk->view;
		walk->next++;
		walk->at = ktime_get_boottime();

		if (!in_step || walk->next == supply->desc.num_properties) {
			walk->pid = 0;
			walk->at = 0;
		}
	}

	spin_unlock(&supply->walk_lock);

	return in_step;
}

static int bq27x10_get_property(struct power_supply *psy, enum power_supply_property property,
				union power_supply_propval *val)
{
	struct bq27x10_supply *supply = container_of(psy->desc, struct bq27x10_supply, desc);
	struct bq27x10 *bq = supply->bq;
	struct bq27x10_view view;
	unsigned int index = 0;
	bool walking;

	while (supply->properties[index] != property)
		if (++index == supply->desc.num_properties)
			return -EINVAL;

	walking = bq27x10_continue_walk(supply, index, &view);
	if (!bq27x10_fixed_property(bq, property, val))
		return 0;

	if (!walking)
		bq27x10_get_view(bq, &view);
	if (!index)
		bq27x10_start_walk(supply, &view);

	return bq27x10_property(bq, &view, property, &val->intval);
}

static void bq27x10_ask_charger(struct bq27x10_supply *supply, bool follow)
{
	lockdep_assert_held(&bq27x10_supplies_lock);

	bq27x10_charger_event(supply->bq, power_supply_am_i_supplied(supply->psy) > 0, follow);
}

/* Before Linux 6.14 this can come during registration and removal: only the list knows. */
static void bq27x10_external_power_changed(struct power_supply *psy)
{
	struct bq27x10_supply *supply;

	mutex_lock(&bq27x10_supplies_lock);
	list_for_each_entry(supply, &bq27x10_supplies, node)
		if (supply->psy == psy)
			bq27x10_ask_charger(supply, true);
	mutex_unlock(&bq27x10_supplies_lock);
}

void bq27x10_for_each(void (*fn)(struct bq27x10 *bq))
{
	struct bq27x10_supply *supply;

	mutex_lock(&bq27x10_supplies_lock);
	list_for_each_entry(supply, &bq27x10_supplies, node)
		fn(supply->bq);
	mutex_unlock(&bq27x10_supplies_lock);
}

int bq27x10_update_energy_files(const struct bq27x10 *bq)
{
	struct bq27x10_supply *supply;
	int ret = 0;

	mutex_lock(&bq27x10_supplies_lock);
	list_for_each_entry(supply, &bq27x10_supplies, node)
		if (IS_ENABLED(CONFIG_BATTERY_BQ27X10_FORECAST) && supply->bq == bq && bq->outlook)
			ret = bq27x10_switch_energy_files(supply->psy, &supply->energy_files);
	mutex_unlock(&bq27x10_supplies_lock);

	return ret;
}

static void bq27x10_announce_to(struct bq27x10 *bq, struct power_supply *psy)
{
	mutex_lock(&bq->lock);
	bq->psy = psy;
	mutex_unlock(&bq->lock);
}

static void bq27x10_remove_supply(void *data)
{
	struct bq27x10_supply *supply = data;

	mutex_lock(&bq27x10_supplies_lock);
	list_del(&supply->node);
	mutex_unlock(&bq27x10_supplies_lock);

	bq27x10_announce_to(supply->bq, NULL);
	power_supply_unregister(supply->psy);
}

int bq27x10_add_supply(struct bq27x10 *bq, struct device *owner)
{
	struct power_supply_config config = {
		.fwnode = dev_fwnode(bq->dev),
		.drv_data = bq,
		.no_wakeup_source = true,
	};
	struct bq27x10_supply *supply;

	supply = devm_kzalloc(owner, sizeof(*supply), GFP_KERNEL);
	config.attr_grp = bq27x10_make_groups(bq, owner);
	if (!supply || !config.attr_grp)
		return -ENOMEM;

	supply->bq = bq;
	supply->energy_files = true;
	spin_lock_init(&supply->walk_lock);
	supply->desc = (struct power_supply_desc) {
		.name = bq->name,
		.type = POWER_SUPPLY_TYPE_BATTERY,
		.properties = supply->properties,
		.num_properties = bq27x10_list_properties(bq, supply->properties),
		.get_property = bq27x10_get_property,
		.external_power_changed = bq27x10_external_power_changed,
	};

	supply->psy = power_supply_register(bq->dev, &supply->desc, &config);
	if (IS_ERR(supply->psy))
		return dev_err_probe(bq->dev, PTR_ERR(supply->psy), "cannot register %s\n",
				     bq->name);

	mutex_lock(&bq27x10_supplies_lock);
	list_add(&supply->node, &bq27x10_supplies);
	bq27x10_ask_charger(supply, false);
	mutex_unlock(&bq27x10_supplies_lock);

	bq27x10_announce_to(bq, supply->psy);

	return devm_add_action_or_reset(owner, bq27x10_remove_supply, supply) ?:
	       bq27x10_update_energy_files(bq);
}
