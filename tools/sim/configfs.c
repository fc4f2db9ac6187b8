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
#define DEFINE_PAIR(nn)									\
static ssize_t show_##nn(struct config_item *item, char *page)				\
{											\
	return sim_knob_show(to_sim(item), &sim_knobs[1##nn - 100], page);		\
}											\
static ssize_t store_##nn(struct config_item *item, const char *page, size_t count)	\
{											\
	return store(item, 1##nn - 100, page, count);					\
}

#define PAIR(nn)	{ .show = show_##nn, .store = store_##nn }

#define DEFINE_TEN(n)									\
DEFINE_PAIR(n##0) DEFINE_PAIR(n##1) DEFINE_PAIR(n##2) DEFINE_PAIR(n##3)			\
DEFINE_PAIR(n##4) DEFINE_PAIR(n##5) DEFINE_PAIR(n##6) DEFINE_PAIR(n##7)			\
DEFINE_PAIR(n##8) DEFINE_PAIR(n##9)							\
static struct configfs_attribute ten_##n[] = {						\
	PAIR(n##0), PAIR(n##1), PAIR(n##2), PAIR(n##3), PAIR(n##4),			\
	PAIR(n##5), PAIR(n##6), PAIR(n##7), PAIR(n##8), PAIR(n##9),			\
}

DEFINE_TEN(0);
DEFINE_TEN(1);
DEFINE_TEN(2);
DEFINE_TEN(3);
DEFINE_TEN(4);
DEFINE_TEN(5);
DEFINE_TEN(6);
DEFINE_TEN(7);
DEFINE_TEN(8);
DEFINE_TEN(9);

static struct configfs_attribute *const tens[SIM_MAX_KNOBS / 10] = {
	ten_0, ten_1, ten_2, ten_3, ten_4, ten_5, ten_6, ten_7, ten_8, ten_9,
};

static struct configfs_attribute *attribute_list[SIM_MAX_KNOBS + 1];

static void __init name_attributes(void)
{
	unsigned int i;

	for (i = 0; i < sim_num_knobs; i++) {
		struct configfs_attribute *attr = &tens[i / 10][i % 10];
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
