# SPDX-License-Identifier: GPL-2.0-or-later
#
# Reads one program's TAP, given its exit status and $CI as "status" and "ci".
# Prints: passed, failed, skipped, and a remark. Nested results are indented,
# and their parent speaks for them.

/^1\.\.[0-9]+/ { planned = substr($1, 4) + 0; plans++; if (/# *SKIP/) skipped_all = 1 }
/^not ok( |$)/ { failed++ }
/^ok( |$)/ { if (toupper($0) ~ /# *SKIP/) skipped++; else passed++ }
/^Bail out!/ { bailed = 1 }

END {
	ran = passed + failed + skipped
	if (status == 124)
		fault = "it hung"
	else if (status == 125)
		fault = "the guest failed"
	else if (bailed)
		fault = "it bailed out"
	else if (skipped_all && !ran)
		skipped = 1
	else if (!ran)
		fault = "it ran no test (exit status " status ")"
	else if (!plans)
		fault = "it printed no plan"
	else if (planned != ran)
		fault = "it planned " planned " tests and ran " ran
	# kselftest exits with 4 when it skips.
	if (!fault && status && !failed && !(status == 4 && skipped))
		fault = "exit status " status

	remark = failed ? failed " failed" : ""
	if (skipped)
		remark = remark (remark ? ", " : "") skipped " skipped"
	if (skipped && ci == "true") {
		remark = remark ", which CI does not allow"
		failed += skipped
		skipped = 0
	}
	if (fault) {
		remark = remark (remark ? "; " : "") fault
		failed++
	}
	print passed + 0, failed + 0, skipped + 0, remark
}
