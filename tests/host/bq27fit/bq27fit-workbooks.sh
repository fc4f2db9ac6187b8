#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
#
# Workbooks and gzip.
# shellcheck disable=SC2016 # for awk

# shellcheck source=tests/host/bq27fit/reading.sh
. tests/host/bq27fit/reading.sh
BOOK=$TMP/book.xlsx
NAMES='Test_Time(s),Voltage(V),Current(A),Temp (C)'

book() { # NAME...: each is a file in $TMP
	local name sheets=()

	for name; do sheets+=("$name=$TMP/$name"); done
	"$HERE/workbook" "$BOOK" "${sheets[@]}"
	fit inspect --json "$BOOK"
}

sheets_are() { json ".files[0].sheets | join(\" \") == \"$1\""; }

# Replaces a part of the last workbook with stdin, and reads it in 40 MB of address space.
with_part() { # PART
	mkdir -p "$TMP/xl"
	cat >"$TMP/$1"
	(cd "$TMP" && zip -q1 "$BOOK" "$1")
	run bash -c 'ulimit -v 40000 && exec "$@"' - "${BUILD:-build}/bq27fit" inspect --json "$BOOK"
}

printf 'Test name,rate\n\nChannel,8\n' >"$TMP/Info"
even "$NAMES" 'print t, v, a, c' >"$TMP/All"
even "Cell,7\n\n$NAMES" 'if (n < 100) print t, v, a, c' >"$TMP/First"
even "$NAMES" 'if (n >= 100 && n < 300) print t, v, a, c' >"$TMP/Second"
even '' 'if (n >= 300) print t, v, a, c' | sed 1d >"$TMP/Bare"
even "Cycle_Index,$NAMES" 'if (n % 100 == 0) print 1, t, v, a, c' >"$TMP/Statistics"

book Info All
check "finds the sheet with the samples" is_even -- quiet -- sheets_are All
fit inspect --json <(cat "$BOOK")
check "reads a workbook from a pipe" is_even
book Info Statistics First Second Bare
check "joins sheets, with a header or without, and not the summary" is_even -- \
	sheets_are 'First Second Bare' -- says "not 'Statistics'" -- says ":104: .*'Second' is joined"
fit inspect --json --sheet first --sheet 4 --sheet Bare "$BOOK"
check "--sheet takes names and numbers" is_even
fit inspect --json --sheet Second "$BOOK"
check "--sheet reads no other" sheets_are Second -- json '.files[0].rows == 200'
fit inspect --sheet Third "$BOOK"
check "--sheet lists those that there are" refused 1 "no sheet 'Third' among 'Info', 'Stat"
fit inspect --sheet First --sheet Statistics "$BOOK"
check "--sheet joins no sheets that differ" refused 1 'different columns'
sed '1s/Test_Time/Time/' "$TMP/All" | tee "$TMP/One" >"$TMP/Two"
book One Two
check "two channels are not joined" ended 1 -- says "'Two' does not continue 'One'.*--sheet 1"
book Info
check "a workbook without samples" ended 1 -- says 'no header'

while IFS='|' read -r name header cells; do
	even "$header" "print $cells" >"$TMP/Data"
	book Data
	check "reads $name" is_even -- quiet
done <<'E2'
dates across midnight|Date_Time,U/V,I/A,T/C|"@" sprintf("%.10f", 45291.96 + t / 86400), v, a, c
lengths of time|Total Time,U/V,I/A,T/C|"~" (0.99 + t / 86400), v, a, c
a number whose style has words|Time (d),U/V,I/A,T/C|"^" t / 86400, v, a, c
numbers as text|Time,U/V,I/A,T/C|clock(t), "'" v, "'" a, "'" c
empty cells|,Time (s),Note,U/mV,I/mA,T/C|"", t, n % 2 ? "" : "ok", sprintf("%.3f", 1000 * v), 1000 * a, c
E2
cp "$POINTS" "$TMP/Points"
book Info Points
check "reads a table of points" json '[.discharges[].delivered_mah] == [1925, 1895, 1810, 1780, 1650]'
sed '102s/,3[^,]*,/,#N\/A,/' "$TMP/All" >"$TMP/Data"
book Data
check "a message gives the row's number" is_even -- says 'xlsx:102: .*left out'

even '<x:worksheet xmlns:x="x"><x:sheetData>' '
	if (!n) {
		split("'"$NAMES"'", names, ","); print "<x:row>"
		for (i = 1; i < 5; i++) print "<x:c t=\"inlineStr\"><x:is><x:t>" names[i] "</x:t></x:is></x:c>"
		print "</x:row>"
	}
	printf "<x:row><x:c><x:f>1+2</x:f><x:v>%d</x:v></x:c><x:c><x:v>%.6E</x:v></x:c>", t, v
	printf "<x:c t=\"str\"><x:v>%d</x:v></x:c><x:c><x:v>15</x:v></x:c></x:row>\n", a
	if (n == 335) print "</x:sheetData></x:worksheet>"' | with_part xl/1.xml
check "reads prefixes, formulas, inline text and cells without a place" is_even -- quiet
echo '<worksheet><sheetData><row>' | with_part xl/1.xml
check "refuses a sheet that is cut short" ended 1 -- says 'damaged: xl/1.xml'
echo '<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>' | with_part xl/1.xml
check "refuses entities" ended 1 -- says 'document type'
yes '<a>' | head -n 1000000 | with_part xl/1.xml
check "refuses endless nesting" ended 1 -- says 'limit of 4 MB'
echo '<a><row r="2000000000"/><row r="1"><c t="s"><v>99</v></c></row></a>' | with_part xl/1.xml
check "refuses a row beyond all sheets" ended 1 -- says 'limit of 10000000'

book All
# The size of the last part, in the directory at the end
at=$(LC_ALL=C grep -obUaP 'PK\x01\x02' "$BOOK" | tail -n 1 | cut -d: -f1)
head -c 2000 "$BOOK" | refuses "a workbook that is cut short" 'cut short'
printf '\0\0\0\100' | dd of="$BOOK" bs=1 seek=$((at + 24)) conv=notrunc status=none
refuses "a workbook that unpacks to 1074 MB" 'limit of 1000 MB' <"$BOOK"
zip -qj - "$PLAIN" | cat | refuses "another ZIP archive" 'unpack it'

gzip <"$PLAIN" | reads "gzip"
fit inspect --json <(iconv -f UTF-8 -t UTF-16 "$PLAIN" | gzip)
check "reads UTF-16 in gzip from a pipe" is_plain
{ head -n 9 "$PLAIN" | gzip; tail -n +10 "$PLAIN" | gzip; } | reads "two gzip files in one"
gzip <"$PLAIN" | head -c -20 | refuses "gzip that is cut short" 'gzip file is cut short'
{ gzip <"$PLAIN" | head -c -8; echo 1234567; } | refuses "gzip with a wrong checksum" 'damaged'
tar -czC "$HERE" data | refuses "a tar archive" 'tar archive'
{ cat "$PLAIN"; yes "$(printf '%9999s' '')" | head -c 21000000; } | gzip >"$LOG"
run "${BUILD:-build}/bq27fit" inspect "$LOG"
check "refuses gzip that unpacks without end" refused 1 'over 250 times its size'

finish
