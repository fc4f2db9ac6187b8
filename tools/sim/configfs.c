// SPDX-License-Identifier: GPL-2.0-or-later
/* The module, and its place in configfs. */
#include <linux/module.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "knobs.h"

static struct sim_device *to_sim(struct config_item *item)
{
	return container_of(item, struct sim_device, item);
}

static noinline ssize_t store(struct config_item *item, unsigned int index, const char *page,
			      size_t count)
{
	char *text;
	int ret;

	if (memchr(page, '\0', count))
		return -EINVAL;
	text = kmemdup_nul(page, count, GFP_KERNEL);
	if (!text)
		return -ENOMEM;
	ret = sim_knob_store(to_sim(item), &sim_knobs[index], text);
	kfree(text);
	return ret ?: count;
}

/*
 * configfs does not tell a callback which file is meant. So each place in the
 * table of knobs, given here as two digits, has a pair of its own.
 */
#define DEFINE_PAIR(tens, ones)								\
static ssize_t show_##tens##ones(struct config_item *item, char *page)			\
{											\
	return sim_knob_show(to_sim(item), &sim_knobs[1##tens##ones - 100], page);	\
}											\
static ssize_t store_##tens##ones(struct config_item *item, const char *page, size_t n)	\
{											\
	return store(item, 1##tens##ones - 100, page, n);				\
}

#define PAIR(tens, ones)	{ .show = show_##tens##ones, .store = store_##tens##ones },

#define TEN(X, t)	X(t, 0) X(t, 1) X(t, 2) X(t, 3) X(t, 4) X(t, 5) X(t, 6) X(t, 7) X(t, 8) X(t, 9)
#define HUNDRED(X)	TEN(X, 0) TEN(X, 1) TEN(X, 2) TEN(X, 3) TEN(X, 4) \
			TEN(X, 5) TEN(X, 6) TEN(X, 7) TEN(X, 8) TEN(X, 9)

HUNDRED(DEFINE_PAIR)

static struct configfs_attribute attributes[SIM_MAX_KNOBS] = { HUNDRED(PAIR) };
static struct configfs_attribute *attribute_list[SIM_MAX_KNOBS + 1];

static void __init name_attributes(void)
{
	unsigned int i;

	for (i = 0; i < sim_num_knobs; i++) {
		struct configfs_attribute *attr = &attributes[i];
		const struct sim_knob *knob = &sim_knobs[i];

		attr->ca_name = knob->name;
		attr->ca_owner = THIS_MODULE;
		attr->ca_mode = (knob->show ? 0444 : 0) | (knob->store ? 0200 : 0);
		if (!knob->show)
			attr->show = NULL;
		if (!knob->store)
			attr->store = NULL;
		attribute_list[i] = attr;
	}
}

static void release_device(struct config_item *item)
{
	sim_device_free(to_sim(item));
}

static struct configfs_item_operations device_ops = {
	.release = release_device,
};

static const struct config_item_type device_type = {
	.ct_item_ops = &device_ops,
	.ct_attrs = attribute_list,
	.ct_owner = THIS_MODULE,
};

static struct config_item *make_device(struct config_group *group, const char *name)
{
	struct sim_device *sim = sim_device_alloc();

	if (!sim)
		return ERR_PTR(-ENOMEM);
	config_item_init_type_name(&sim->item, name, &device_type);
	return &sim->item;
}

static struct configfs_group_operations root_ops = {
	.make_item = make_device,
};

static const struct config_item_type root_type = {
	.ct_group_ops = &root_ops,
	.ct_owner = THIS_MODULE,
};

static struct configfs_subsystem subsystem;

static int __init sim_init(void)
{
	int ret;

	name_attributes();
	config_group_init_type_name(&subsystem.su_group, SIM_NAME, &root_type);
	mutex_init(&subsystem.su_mutex);

	ret = sim_driver_register();
	if (ret)
		return ret;
	ret = configfs_register_subsystem(&subsystem);
	if (ret)
		sim_driver_unregister();
	return ret;
}
module_init(sim_init);

static void __exit sim_exit(void)
{
	configfs_unregister_subsystem(&subsystem);
	sim_driver_unregister();
}
module_exit(sim_exit);

MODULE_DESCRIPTION("Emulated bq27x10, bq27x00 and bq2650x fuel gauges");
MODULE_LICENSE("GPL");
