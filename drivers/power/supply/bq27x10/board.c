// SPDX-License-Identifier: GPL-2.0-or-later
/* What the firmware and the parameters say of the board. */

#include <linux/gpio/consumer.h>
#include <linux/limits.h>
#include <linux/moduleparam.h>
#include <linux/power_supply.h>
#include <linux/property.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "core.h"

#define BQ27X10_MAX_DIVIDER	100

static unsigned int sense_resistor_uohm = 20000;
module_param(sense_resistor_uohm, uint, 0644);
MODULE_PARM_DESC(sense_resistor_uohm, "The sense resistor in micro-ohms, unless the firmware gives it (default 20000); read at probe");

static bool primary_cell;
module_param(primary_cell, bool, 0644);
MODULE_PARM_DESC(primary_cell, "The battery is not rechargeable; read at probe");

static const struct {
	const char *name;
	int technology;
} bq27x10_chemistries[] = {
	{ "lithium-ion", POWER_SUPPLY_TECHNOLOGY_LION },
	{ "lithium-ion-polymer", POWER_SUPPLY_TECHNOLOGY_LIPO },
	{ "lithium-ion-iron-phosphate", POWER_SUPPLY_TECHNOLOGY_LiFe },
	{ "lithium-ion-manganese-oxide", POWER_SUPPLY_TECHNOLOGY_LiMn },
	{ "nickel-cadmium", POWER_SUPPLY_TECHNOLOGY_NiCd },
	{ "nickel-metal-hydride", POWER_SUPPLY_TECHNOLOGY_NiMH },
};

static u64 bq27x10_at_pin(const struct bq27x10_board *board, u32 at_battery)
{
	return div_u64((u64)at_battery * board->divider_pin, board->divider_battery);
}

static int bq27x10_read_wiring(struct bq27x10 *bq)
{
	struct bq27x10_board *board = &bq->board;
	struct device *dev = bq->dev;
	u32 divider[2] = { 1, 1 };

	board->sense_uohm = READ_ONCE(sense_resistor_uohm);
	if (device_property_present(dev, "shunt-resistor-micro-ohms") &&
	    (device_property_count_u32(dev, "shunt-resistor-micro-ohms") != 1 ||
	     device_property_read_u32(dev, "shunt-resistor-micro-ohms", &board->sense_uohm)))
		return dev_err_probe(dev, -EINVAL, "shunt-resistor-micro-ohms must be one cell\n");

	if (board->sense_uohm < BQ27X10_MIN_SENSE_UOHM ||
	    board->sense_uohm > BQ27X10_MAX_SENSE_UOHM)
		return dev_err_probe(dev, -EINVAL,
				     "a sense resistor of %u micro-ohms is outside %u to %u\n",
				     board->sense_uohm, BQ27X10_MIN_SENSE_UOHM,
				     BQ27X10_MAX_SENSE_UOHM);

	if (device_property_present(dev, "ti,voltage-divider") &&
	    (device_property_count_u32(dev, "ti,voltage-divider") != ARRAY_SIZE(divider) ||
	     device_property_read_u32_array(dev, "ti,voltage-divider", divider,
					    ARRAY_SIZE(divider)) ||
	     !divider[1] || divider[0] < divider[1] ||
	     divider[0] > (u64)divider[1] * BQ27X10_MAX_DIVIDER))
		return dev_err_probe(dev, -EINVAL,
				     "ti,voltage-divider must be <battery pin>, with a ratio of 1 to %u\n",
				     BQ27X10_MAX_DIVIDER);

	board->divider_battery = divider[0];
	board->divider_pin = divider[1];
	board->primary = READ_ONCE(primary_cell) ||
			 device_property_read_bool(dev, "ti,primary-cell");

	return 0;
}

static int bq27x10_read_coefficients(struct bq27x10 *bq)
{
	struct bq27x10_board *board = &bq->board;
	struct device *dev = bq->dev;
	const char *fault;

	board->has_image = device_property_present(dev, "ti,coefficients");
	if (!board->has_image)
		return 0;

	if (!bq27x10_has_mirror(bq->chip))
		fault = "this chip has no RAM mirror";
	else if (device_property_count_u8(dev, "ti,coefficients") != BQ27X10_NUM_BYTES ||
		 device_property_read_u8_array(dev, "ti,coefficients", board->image.byte,
					       BQ27X10_NUM_BYTES))
		fault = "it must be ten bytes";
	else
		fault = bq27x10_image_fault(bq->chip, &board->image, NULL);

	return fault ? dev_err_probe(dev, -EINVAL, "ti,coefficients: %s\n", fault) : 0;
}

/* @cells are pairs of microvolts and percent, which must fall. */
static bool bq27x10_convert_table(const struct bq27x10_board *board, const u32 *cells,
				  struct bq27x10_ocv_point *points, unsigned int count)
{
	unsigned int i;

	for (i = 0; i < count; i++) {
		const u64 mv = div_u64(bq27x10_at_pin(board, cells[2 * i]), 1000);

		if (mv > (i ? points[i - 1].mv : U16_MAX) ||
		    cells[2 * i + 1] > (i ? points[i - 1].percent : 100))
			return false;

		points[i].mv = mv;
		points[i].percent = cells[2 * i + 1];
	}

	return true;
}

static int bq27x10_read_ocv_table(struct bq27x10 *bq, struct device *owner,
				  const struct fwnode_handle *battery, unsigned int index,
				  struct bq27x10_ocv_table *table)
{
	char name[sizeof("ocv-capacity-table-4294967295")];
	struct bq27x10_ocv_point *points;
	int count, ret = -ENOMEM;
	u32 *cells;

	snprintf(name, sizeof(name), "ocv-capacity-table-%u", index);
	count = fwnode_property_count_u32(battery, name);
	if (count < 4 || count % 2)
		return dev_err_probe(bq->dev, -EINVAL, "%s must have two points or more\n", name);

	table->count = count / 2;
	points = devm_kcalloc(owner, table->count, sizeof(*points), GFP_KERNEL);
	table->points = points;
	cells = kcalloc(count, sizeof(*cells), GFP_KERNEL);

	if (points && cells)
		ret = fwnode_property_read_u32_array(battery, name, cells, count);
	if (!ret && !bq27x10_convert_table(&bq->board, cells, points, table->count))
		ret = dev_err_probe(bq->dev, -EINVAL, "%s must fall, from 100 %% at most\n", name);
	kfree(cells);

	return ret;
}

static int bq27x10_read_ocv_tables(struct bq27x10 *bq, struct device *owner,
				   const struct fwnode_handle *battery)
{
	const int count = fwnode_property_count_u32(battery, "ocv-capacity-celsius");
	u32 celsius[POWER_SUPPLY_OCV_TEMP_MAX];
	struct bq27x10_ocv_table *tables;
	int i, ret;

	if (count <= 0)
		return 0;
	if (count > POWER_SUPPLY_OCV_TEMP_MAX ||
	    fwnode_property_read_u32_array(battery, "ocv-capacity-celsius", celsius, count))
		return dev_err_probe(bq->dev, -EINVAL,
				     "ocv-capacity-celsius must have 1 to %d cells\n",
				     POWER_SUPPLY_OCV_TEMP_MAX);

	tables = devm_kcalloc(owner, count, sizeof(*tables), GFP_KERNEL);
	if (!tables)
		return -ENOMEM;

	for (i = 0; i < count; i++) {
		tables[i].temp_c = celsius[i];
		ret = bq27x10_read_ocv_table(bq, owner, battery, i, &tables[i]);
		if (ret)
			return ret;
	}

	bq->board.cell.tables = tables;
	bq->board.cell.num_tables = count;

	return 0;
}

/*
 * Not through power_supply_get_battery_info(): that needs the supply to be
 * registered, and by then a reset gauge's 0 % would have been seen.
 */
static int bq27x10_read_battery(struct bq27x10 *bq, struct device *owner)
{
	struct bq27x10_board *board = &bq->board;
	struct fwnode_handle *battery;
	unsigned int i;
	u32 uohm;
	int ret;

	board->technology = board->primary ? POWER_SUPPLY_TECHNOLOGY_UNKNOWN :
					     POWER_SUPPLY_TECHNOLOGY_LION;

	battery = fwnode_find_reference(dev_fwnode(bq->dev), "monitored-battery", 0);
	if (IS_ERR(battery))
		return 0;

	for (i = 0; i < ARRAY_SIZE(bq27x10_chemistries); i++)
		if (!fwnode_property_match_string(battery, "device-chemistry",
						  bq27x10_chemistries[i].name))
			board->technology = bq27x10_chemistries[i].technology;

	fwnode_property_read_u32(battery, "voltage-max-design-microvolt", &board->voltage_max_uv);
	fwnode_property_read_u32(battery, "constant-charge-voltage-max-microvolt",
				 &board->charge_uv);
	fwnode_property_read_u32(battery, "charge-full-design-microamp-hours", &board->design_uah);
	fwnode_property_read_u32(battery, "energy-full-design-microwatt-hours", &board->design_uwh);

	if (!fwnode_property_read_u32(battery, "factory-internal-resistance-micro-ohms", &uohm))
		board->cell.uv_per_count =
			bq27x10_at_most(bq27x10_div_round(bq27x10_at_pin(board, uohm) *
							  bq->chip->family->count_nv,
							  board->sense_uohm * 1000ULL), U16_MAX);

	ret = bq27x10_read_ocv_tables(bq, owner, battery);
	fwnode_handle_put(battery);

	return ret;
}

static void bq27x10_put_program(void *program)
{
	gpiod_put(program);
}

int bq27x10_read_board(struct bq27x10 *bq, struct device *owner)
{
	struct gpio_desc *program;
	int ret;

	ret = bq27x10_read_wiring(bq) ?: bq27x10_read_coefficients(bq) ?:
	      bq27x10_read_battery(bq, owner);
	if (ret)
		return ret;

	program = gpiod_get_optional(bq->dev, "program", GPIOD_OUT_LOW);
	if (IS_ERR(program))
		return dev_err_probe(bq->dev, PTR_ERR(program), "cannot get program-gpios\n");

	bq->board.program = program;

	return program ? devm_add_action_or_reset(owner, bq27x10_put_program, program) : 0;
}
