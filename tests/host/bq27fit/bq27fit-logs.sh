#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
#
# Reading logs: one discharge in many spellings, and files that must be refused.
# shellcheck disable=SC2016 # for awk

# shellcheck source=tests/host/bq27fit/reading.sh
. tests/host/bq27fit/reading.sh

inspect <"$PLAIN"
check "reads the plain log without a word" is_plain -- quiet -- \
	json '.files[0] | .rows == 27 and .columns.current.number == 3 and .discharge_sign == "negative"'
fit inspect --json - <"$PLAIN"
check "reads standard input" is_plain
fit inspect --json <(cat "$PLAIN")
check "reads a pipe" is_plain
fit inspect --json --edvf 3.5V "$PLAIN"
check "--edvf moves the end" near '.discharges[0].delivered_mah' 1250 0.01

printf '\xef\xbb\xbf' | cat - "$PLAIN" | reads "a byte-order mark"
for encoding in UTF-16 UTF-16BE UTF-32 CP1252; do
	iconv -f UTF-8 -t $encoding "$PLAIN" | reads $encoding
done
sed 's/$/\r/' "$PLAIN" | reads "CRLF"
tr '\n' '\r' <"$PLAIN" | reads "CR alone"
tr ',.' ';,' <"$PLAIN" | reads "semicolons and decimal commas"
tr , '\t' <"$PLAIN" | reads "tabs"
tr , ' ' <"$PLAIN" | reads "blanks"
sed 's/[^,]*/"&"/g' "$PLAIN" | reads "quotes"
sed 's/,/ | /g; s/.*/| & |/; 1a|---|---|---|---|' "$PLAIN" | reads "a Markdown table"
sed 'G; 9r /dev/stdin' "$PLAIN" <<<"$(head -n 1 "$PLAIN")" | reads "blank lines and a repeated header"
printf 'Test,7\nVoltage limit (V),4.2\nCurrent,Time,Voltage\n\0\n' | cat - "$PLAIN" |
	reads "a preamble that names the same things"
respell 'U,T,I,t\n[mV],[K],[mA],[min]' 'print 1000 * v, c + 273.15, 1000 * a, t / 60' |
	reads "a row of units, in another order"
respell 'Zeit [h],Spannung [V],Strom [A],Temperatur [°F]' 'print t / 3600, v, a, c * 1.8 + 32' |
	reads "German, hours and Fahrenheit"
respell '时间(s),电压(V),电流(A),温度(C)' 'print t, v, a, c' | iconv -f UTF-8 -t GBK >"$TMP/gbk"
reads "Chinese in a code page" --encoding GBK <"$TMP/gbk"
refuses "a code page that is not named" 'not UTF-8, so try --encoding' <"$TMP/gbk"
respell "Time (s),Chamber temp (C),Voltage (V),Current (A),Cell temp (C)" 'print t, 5, v, a, c' |
	reads "the cell's temperature, not the chamber's"
respell "$("$BQ27FIT" samples "$PLAIN" | head -n 1)" 'print 1e3 * t, 1e3 * v, 1e6 * a, 1e3 * c' |
	reads "what samples writes"
respell 'time_s,voltage_mv,current_ma,temperature_c,status,nac_mah,cedv_mv,model_cac_mah' \
	'q = 2400 - (t > 7500 ? 6900 : t > 600 ? t - 600 : 0) * 1.275 / 3.6
	 print t, 1e3 * v, 1e3 * a, c, "Discharging", q, 3300, q' |
	reads "bq27ctl's log, whose estimates are no counter"

respell "Time,$REST" 'print clock(t), v, a, c' | reads "h:mm:ss"
respell "Time,$REST" 'print clock((t + 82800) % 86400), v, a, c' | reads "a clock across midnight"
respell "Date,Time,$REST" \
	'print t < 3600 ? "31.12.2023" : "01.01.2024", clock((t + 82800) % 86400), v, a, c' |
	reads "a date and a clock in two columns"
for days in '03/04/2024 04/04/2024' '03/04/2024 03/05/2024' '2024-02-28 2024-02-29'; do
	respell "Timestamp,$REST" 'print (t < 3600 ? "'"${days% *}"' " : "'"${days#* }"' ") \
		clock((t + 82800) % 86400), v, a, c' | reads "the night of $days"
done
respell "Timestamp,$REST" \
	'print "2024-10-27T" (t < 3600 ? clock(t + 7200) "+02:00" : clock(t + 3600) "+01:00"), v, a, c' |
	reads "the end of summer time"
respell "Timestamp,$REST" 'print t + 1700000000, v, a, c' | reads "seconds since 1970"
respell "Time (s),$REST" 'print (t > 7500 ? t - 7500 : t > 600 ? t - 600 : t), v, a, c' |
	warns "a time that starts again at each step" 'starts again 2 times'

respell "Time (s),$REST" 'print t, v, -a, c' | reads "a positive discharge"
{
	respell "Time (s),$REST,State" 'print t, v, -a, c, a < 0 ? "D" : "R"'
	for i in 1 2 3 4 5 6 7 8; do echo "$((8100 + 600 * i)),3.$((i + 1))5,1.000,25,C"; done
} >"$TMP/unsigned"
reads "a current without a sign, by its state" <"$TMP/unsigned"
cut -d, -f1-4 "$TMP/unsigned" | warns "a current without a sign or a state" 'has no sign'
printf 't/s,U/V,I/A\n0,3.7,1\n1,3.7,1\n' | refuses "a sign that nothing shows" 'give --discharge-sign'

respell 'a,b,c,d' 'print t, v, a, c' >"$TMP/nameless"
refuses "columns without telling names" "no time and no voltage among.* 'a', 'b'.*--column" \
	<"$TMP/nameless"
named=(--unit time=s --unit current=A --column time=1 --column voltage=2 --column current=3
	--column temperature=4)
reads "columns by number" "${named[@]}" <"$TMP/nameless"
sed 1d "$PLAIN" | reads "no header" "${named[@]}"
sed '1s/Current (A)/Current/' "$PLAIN" | refuses "a current without a unit" 'give --unit current='
sed '1s/Time (s)/Time/' "$PLAIN" | refuses "a time without a unit" 'give --unit time='
respell "Time (s),Voltage 1 (V),Voltage 2 (V),Current (A),Temp (C)" 'print t, 1, v, a, c' >"$TMP/two"
refuses "two voltages" "either 'voltage 1 \(v\)' or 'voltage 2" <"$TMP/two"
reads "the voltage that is named" --column 'voltage=Voltage 2' <"$TMP/two"
refuses "a column that is not there" "no column 'nonesuch'" --column cycle=nonesuch <"$PLAIN"
cut -d, -f1-3 "$PLAIN" | reads "--temperature" --temperature 26.875
respell "Time (s),$REST" 'print t, 3 * v, a, c' >"$TMP/pack"
reads "a pack" --voltage-divider 3 <"$TMP/pack"
inspect <"$TMP/pack"
check "a pack without --voltage-divider gets the hint" says 'for a pack, give --voltage-divider'

sed '9s/,3\.[0-9]*,/,#N\/A,/' "$PLAIN" | warns "past a bad cell" ":9: .*1 row left out.*'#n/a' is no voltage"
sed '9s/,3\.[0-9]*,/,0,/' "$PLAIN" | warns "past a lost contact" ':9: .*drops out'
printf '8400,3.3' | cat "$PLAIN" - | warns "a log that was cut off" ':29: .*ends in the middle'
echo 'Total,,,' | cat "$PLAIN" - | warns "past a row of totals" 'sums up'
sed '5,15s/-1.250/x/' "$PLAIN" | refuses "many bad rows" ':5: 11 of 27 rows cannot be read, and the limit is 10 %'
respell "Time (s),$REST" 'print (NR < 9 ? t : t - 700), v, a, c' |
	refuses "time that runs backwards" ':9: time runs backwards'
sed '9s/^/"/' "$PLAIN" | refuses "an open quote" ':9: a quotation mark'
tr . , <"$PLAIN" | refuses "decimal commas between commas" 'decimal commas need quotes'
head -n 1 "$PLAIN" | refuses "a header alone" 'no rows below the header'
refuses "an empty file" 'the file is empty' </dev/null
printf '\xfd7zXZ\0' | refuses "xz" 'unpack it'
head -c 5000 "$BQ27FIT" | refuses "a binary file" 'export the samples as CSV'
fit inspect --json "$TMP" "$TMP/absent" "$PLAIN"
check "goes on past files that it cannot open" ended 1 -- says 'is a folder' -- \
	says 'absent: No such file' -- json '.discharges | length == 1'
run timeout 20 "$BQ27FIT" inspect <(yes 1,2 | tr -d '\n')
check "refuses an endless line" refused 1 'over 1 MB'

head -n 20 "$PLAIN" | inspect
check "a discharge that stops early is not full" json '.discharges == []' -- \
	says 'falls only to 3250 mV' -- says 'no full discharge'
sed 2,14d "$PLAIN" | inspect
check "nor is one that starts low" json '.discharges == []' -- says 'starts at 3500 mV'
{
	cat "$PLAIN"
	for i in 1 2 3 4 5 6 7 8; do echo "$((8100 + 900 * i)),$((34 + i))00e-3,1.2,25"; done
	respell '' 'print t + 16000, v, 0.8 * a, c'
} | inspect
check "splits a log at its charge" json '[.discharges[].current_ma] == [1250, 1000]' -- \
	near '.discharges[1].delivered_mah' 1791.667 0.01
sed '12s/-1.250/0/' "$PLAIN" | inspect
check "a rest is part of its discharge, and not of the mean load" \
	json '[.discharges[].current_ma] == [1250]' -- near '.discharges[0].delivered_mah' 2135.417 0.01
respell "Time (s),$REST,Capacity (Ah)" \
	'print t, v, a, c, sprintf("%.6f", (t > 7500 ? 6900 : t > 600 ? t - 600 : 0) * 1.275 / 3600)' |
	inspect
check "trusts the tester's counter, which sees between the rows" \
	near '.discharges[0].delivered_mah' 2284.375 0.02

fit samples "$PLAIN"
check "samples prints whole numbers in fixed units" quiet -- \
	same "$(sed -n '1p; 4p; $=' "$TMP/out" | xargs)" \
	'time_ms,voltage_mv,current_ua,temperature_mc 900000,4050,-1250000,21750 28'
fit samples "$POINTS"
check "samples refuses a table of points" refused 1 'table of points'

is_ti() { json '[.discharges[] | .delivered_mah] == [1925, 1895, 1810, 1780, 1650]'; }
sed '1a-,-,-,-\n# From the data sheet, page 3' "$POINTS" | tr , ';' | inspect
check "a table of points, with a rule and a comment" is_ti -- quiet
sed '2s/^370/#DIV\/0!/' "$POINTS" | refuses "a spreadsheet's error among points" ":2: '#div/0!'"
sed '3s/3345/2900/' "$POINTS" | refuses "an EDV1 below EDVF" ':3: EDV1 of 2900 mV'

# 30 MB in 20 MB of address space. The sanitizers need more, so this is the plain build.
awk 'BEGIN {
	print "time_s,voltage_mv,current_ma,note"
	for (i = 0; i <= 200000; i++)
		printf "%.1f,%.3f,-360,%0130d\n", i / 10, 4200 - i * 0.006, 0
}' >"$LOG"
run bash -c 'ulimit -v 20000 && exec "$@"' - "${BUILD:-build}/bq27fit" inspect --json "$LOG"
check "streams a log that is larger than its memory, and shows progress" ended 0 -- \
	near '.discharges[0].delivered_mah' 2000 0.01 -- says 'reading: 50 %'

finish
