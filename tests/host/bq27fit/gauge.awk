# SPDX-License-Identifier: GPL-2.0-or-later
#
# TI's equations in floating point, from the notes and not from the driver.
# Reads a line "CHIP MILLIOHMS FULL-MAH BYTE..." and then a line
# "MA CELSIUS CYCLES DELIVERED PREDICTED EDV1" for each discharge. Prints, by
# "figure":
#
#   worst       the worst capacity error of the bytes
#   misreport   how far PREDICTED is from what the bytes give
#   best        the least worst error that any DCOMP and TCOMP give
#   edv1        the worst EDV1 error of the bytes
#   best_edv1   the least that any SEDV1, DEDV and EDVT give, with this TOFF

function abs(x) { return x < 0 ? -x : x }
function max(a, b) { return a > b ? a : b }
function hex(text) {
	return 16 * (index("0123456789abcdef", substr(text, 1, 1)) - 1) + \
		index("0123456789abcdef", substr(text, 2, 1)) - 1
}

function capacity(i, dcomp, tcomp,    gain, load, offset) {
	if (x10) {
		gain = int(tcomp / 8) / 32
		load = ma[i] * (1 + gain * max(2 * (tcomp % 8) - celsius[i], 0))
		load *= 1 + gain * cycles[i] / 16 * int(byte[8] / 64)
		return max(full - max(load - design * (dcomp % 8) / 8, 0) * int(dcomp / 8) / 256, 0)
	}
	offset = dcomp % 4 ? full / 2 ^ (dcomp % 4) : 0
	return max(full - int(dcomp / 4) * max(ma[i] - offset, 0) / 256 - \
		   int(tcomp / 16) * design / 1024 * max(tcomp % 16 - celsius[i], 0), 0)
}

function worst(dcomp, tcomp, enough,    i, most) {
	for (i = n; i >= 1 && most < enough; i--)
		most = max(most, abs(capacity(i, dcomp, tcomp) - delivered[i]))
	return most
}

function worst_edv1(sedv1, dedv, edvt, enough,    i, most, mv) {
	for (i = n; i >= 1 && most < enough; i--) {
		mv = 2048 + 8 * sedv1 - 8 * dedv * ma[i] / design * \
			(1 + max(2 * (byte[10] % 8) - celsius[i], 0) * edvt / 128)
		most = max(most, abs(max(mv, 2048 + 8 * byte[2] + 32) - edv1[i]))
	}
	return most
}

NR == 1 {
	x10 = $1 ~ /10$/
	full = $3
	for (i = 1; i <= 10; i++)
		byte[i] = hex($(i + 3))
	design = byte[1] * 256 * ($1 ~ /^bq265/ ? 3 : 3.57) / $2
	next
}

{
	ma[++n] = $1
	# TEMP counts quarters of a kelvin, and the notes take 273 K for 0 C.
	celsius[n] = int(4 * ($2 + 273.15)) / 4 - 273
	cycles[n] = $3
	delivered[n] = $4
	predicted[n] = $5
	edv1[n] = $6
}

END {
	result = figure ~ /^best/ ? 1e9 : 0
	if (figure == "worst")
		result = worst(byte[9], byte[10], 1e9)
	if (figure == "edv1")
		result = worst_edv1(byte[3], byte[8] % 64, byte[4] % 16, 1e9)
	for (k = 1; figure == "misreport" && k <= n; k++)
		result = max(result, abs(capacity(k, byte[9], byte[10]) - predicted[k]))
	for (k = 0; figure == "best" && k < 65536; k++)
		result = -max(-result, -worst(int(k / 256), k % 256, result))
	for (k = 0; figure == "best_edv1" && k < 262144; k++)
		result = -max(-result, -worst_edv1(int(k / 1024), k % 64, int(k / 64) % 16, result))
	if (n)
		print result
}
