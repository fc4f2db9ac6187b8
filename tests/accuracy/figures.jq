# SPDX-License-Identifier: GPL-2.0-or-later
#
# From the replays of one set, a line with the columns of "limits", and then the
# gauge's median and worst error.

def median: sort | if . == [] then null else (.[(length - 1) / 2 | floor] + .[length / 2 | floor]) / 2 end;

[.[].discharges[].gauge.error_points] as $gauge | [.[].discharges[].forecast] as $marks |
[$marks[].error_points] as $errors | map(.forecast) |
[$set, ($errors | length, median, (map(select(. <= 3)) | length), max),
 ($marks | (map(.at_empty_percent), map(.left_percent)) | max),
 (map(.largest_step_points) | max), (map(.rises), map(.overruled), map(.full_below_100) | add),
 (map(.lowest_percent) | min), ($gauge | median, max)] | map(. // "-") | @tsv
