# SPDX-License-Identifier: GPL-2.0-or-later
#
# Reads "limits" and then the figures, prints the manual's tables, and fails if a
# limit is broken.

BEGIN {
	columns = split("set,scored,median,within 3,worst,at empty,left,step,rises,overruled," \
			"Full below 100,lowest", name, ",")
	WIDE = "============= ====== ====== ====== ====== ====== ======== ======== ======"
	NARROW = "============= ====== ====== ========= ============== ======"
	SCORES = "%-13s %6s %6s %6s %6s %6s %8s %8s %6s\n"
	CONDUCT = "%-13s %6s %6s %9s %14s %6s\n"
}

function points(figure)
{
	return figure == "-" ? figure : sprintf("%.1f", figure)
}

function holds(what, figure, limit)
{
	if (limit == "-" || figure == "-")
		return limit == "-"
	if (what == "scored")
		return figure == limit
	return what == "within 3" || what == "lowest" ? figure >= limit : figure <= limit
}

FNR == NR {
	for (i = 2; i <= NF; i++)
		limits[$1, i] = $i
	next
}

{
	if ($2)
		scores = scores sprintf(SCORES, $1, $2, points($13), points($14), points($3),
					points($5), $4, points($6), points($7))
	conduct = conduct sprintf(CONDUCT, $1, $8, $9, $10, $11, $12)
	failures = ""
	for (i = 2; i <= columns; i++)
		if (!holds(name[i], $i, limits[$1, i]))
			failures = failures sprintf("FAILED: %s: %s is %s, and its limit %s\n",
						    $1, name[i], $i, limits[$1, i])
	verdicts = verdicts failures
	failed += failures != ""
}

END {
	print WIDE
	print "\\                    The gauge     The forecast"
	print "-------------------- ------------- --------------------------------------"
	printf SCORES, "Set", "scored", "median", "worst", "median", "worst", "within 3", "at empty", "left"
	print WIDE "\n" scores WIDE "\n\n" NARROW
	printf CONDUCT, "Set", "step", "rises", "overruled", "Full below 100", "lowest"
	print NARROW "\n" conduct NARROW "\n"
	print verdicts FNR - failed " passed, " failed + 0 " failed"
	exit failed != 0
}
