# SPDX-License-Identifier: GPL-2.0-or-later
#
# Makes the manual's table from lines of "DRIVER FIGURE VALUE", and fails if a
# target is missed.

{ value[$1, $2] = $3 }

function get(driver, figure)
{
	if (!((driver, figure) in value)) {
		print "bench: no " figure " for " driver >"/dev/stderr"
		exit 1
	}
	return value[driver, figure]
}

function line(title, ours, theirs, remark,    text)
{
	text = sprintf("%-37s %13s %14s %s", title, ours, theirs, remark)
	sub(/ +$/, "", text)
	print text
}

function rule()
{
	print "===================================== ============= ============== ======="
}

function loser(figure)
{
	return get("ours", figure) > get("in-tree", figure) ? "we lose" : ""
}

function cost(driver, scene)
{
	return get(driver, scene "-bits") " (" get(driver, scene "-transfers") ")"
}

function traffic(title, scene)
{
	line(title, cost("ours", scene), cost("in-tree", scene), loser(scene "-bits"))
}

function amount(title, figure, format, per_unit)
{
	line(title, sprintf(format, get("ours", figure) / per_unit),
	     sprintf(format, get("in-tree", figure) / per_unit), loser(figure))
}

function target(text, met)
{
	print (met ? "met:    " : "MISSED: ") text
	missed += !met
}

END {
	rule()
	line("Bits on the bus (transfers)", "bq27x10", "in-tree")
	rule()
	traffic("Probe", "probe")
	traffic("A cold uevent", "cold")
	traffic("A lone capacity", "capacity")
	traffic("100 uevents", "hundred")
	traffic("Four readers for 25.6 s", "crowd")
	traffic("The first minute of upowerd", "upower")
	traffic("An idle hour", "idle")
	traffic("A discharge at 1C, with no reader", "discharge")
	traffic("A cold uevent on HDQ", "hdq")
	rule()
	print ""
	rule()
	line("Time and size", "bq27x10", "in-tree")
	rule()
	amount("A cold uevent", "cold-us", "%.2f ms", 1000)
	amount("A warm uevent", "warm-us", "%.2f ms", 1000)
	amount("A cold uevent on HDQ", "hdq-us", "%.0f ms", 1000)
	amount("Until EDV1 is announced, median", "edv1-median-ms", "%.1f s", 1000)
	amount("Until EDV1 is announced, worst", "edv1-worst-ms", "%.1f s", 1000)
	amount("Until EDVF is announced, worst", "edvf-worst-ms", "%.1f s", 1000)
	amount("The core and I2C modules, loaded", "size-bytes", "%.0f KiB", 1024)
	rule()
	print ""
	rule()
	line("The forecast", "with", "without")
	rule()
	line("An idle hour, bits (transfers)", cost("forecast", "idle"), cost("ours", "idle"))
	line("A discharge at 1C, with no reader", cost("forecast", "discharge"),
	     cost("ours", "discharge"))
	line("The core and I2C modules, loaded", get("ours", "size-bytes") / 1024 " KiB",
	     get("lean", "size-bytes") / 1024 " KiB")
	line("Instructions in an update, median", get("forecast", "update-median-instructions"))
	line("Instructions in an update, worst", get("forecast", "update-worst-instructions"))
	rule()
	print ""

	target("a cold uevent costs one transfer of at most 435 bits",
	       get("ours", "cold-transfers") == 1 && get("ours", "cold-bits") <= 435)
	target("readers cost at most one transfer in 2.56 s",
	       get("ours", "hundred-transfers") == 1 && get("ours", "crowd-transfers") <= 10)
	ratio = get("in-tree", "warm-us") / get("ours", "warm-us")
	target(sprintf("a warm uevent is at least 10 times as fast (%.0f)", ratio), ratio >= 10)
	target("an idle hour costs no more than in-tree",
	       get("ours", "idle-bits") <= get("in-tree", "idle-bits"))
	target("a discharge at 1C costs at most 15000 bits", get("ours", "discharge-bits") <= 15000)
	target("a cold uevent on an idle HDQ gauge costs at most 731 bits",
	       get("ours", "hdq-bits") <= 731)
	target("EDV1 and EDVF are announced within 10 s",
	       get("ours", "edv1-worst-ms") <= 10000 && get("ours", "edvf-worst-ms") <= 10000)
	target("an update of the forecast takes at most 100,000 instructions",
	       get("forecast", "update-worst-instructions") <= 100000)
	exit missed != 0
}
