#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
#
# Names, units and layouts of loggers and testers, and what is asked where they leave a doubt.
# shellcheck disable=SC2016 # for awk

# shellcheck source=tests/host/bq27fit/reading.sh
. tests/host/bq27fit/reading.sh

while IFS='|' read -r name header cells options; do
	# shellcheck disable=SC2086 # several words
	even "$header" "print $cells" | inspect $options
	check "reads $name" is_even
done <<'E2'
a gauge's currents|t/s,U/V,MaxLoadCurrent (A),Standby Current (A),Average Current (A),T/C|t, v, -3, -0.01, a, c
a current that no name gives away|t/s,U/V,Foo current (A),AvgCurrent (A),T/C|t, v, -0.02, a, c
the probe, not the board|t/s,U/V,I/A,Temp_int (C),MOSFET temp (C),Probe (C)|t, v, a, 40, 60, c
the probe, not a plain name|t/s,U/V,I/A,Temperature (C),Probe temperature (C)|t, v, a, 40, c
the probe that is fitted|t/s,U/V,I/A,Temp 1 (C),Temp 2 (C)|t, v, a, 0, c
--temperature, not the tester's|t/s,U/V,I/A,Internal temperature (C)|t, v, a, 40|--temperature 15
camel case|uptimeMs,cellMillivolts,loadCurrentInAmps,cellTempDegF|1000 * t, 1000 * v, a, 59
Pascal case|ElapsedMinutes,PackVoltageV,BattCurrentUa,TemperatureK|t / 60, v, 1e6 * a, 288.15
Maccor's minutes|Cyc#,Test (Min),Step (Min),Amps,Volts,Temp 1|1, t / 60, (n > 5 ? s : t) / 60, a, v, c
Arbin's bare names|Data Point,Test Time,Cycle Index,Voltage,Current,Temperature|n, t, 1, v, a, c
an option over Arbin's habit|Data_Point,Test_Time,Step_Index,Voltage,Current,Temp|n, t, 1, v, 1000 * a, c|--unit current=mA
steps in the header|Time (0.1s),Voltage [10 mV],Current (x100mA),Temp (0.1C)|10 * t, 100 * v, 10 * a, 150
steps as options|time,voltage,current,temp|t / 20, v / 0.00125, a * 100, 240|--unit time=20s --unit voltage=1.25mV --unit current=0.01A --unit temperature=0.0625C
options over wrong names|Time (min),Voltage (mV),Amps,Temp (C)|t, v, 1000 * a, 288.15|--unit time=s --unit voltage=V --unit current=mA --unit temperature=K
a constant load after a rest|Time (s),Voltage (V),Temp (C)|t, v, c|--current 2A
a constant load by its status|Time (s),Voltage (V),Temp (C),State|t, v, c, a ? "DCH" : "REST"|--current 2000
a constant load with no header||t, v, c|--current 2000 --column time=1 --unit time=s --column voltage=2 --column temperature=3
E2

while IFS='|' read -r name format cells options; do
	# shellcheck disable=SC2086 # several words
	even 'ets Jun  8 2016 00:22:57\nrst:0x1 (POWERON_RESET),boot:0x13\nSensor found' \
		"printf \"$format\\n\", $cells" | inspect $options
	check "reads $name" is_even -- quiet
done <<'E2'
a serial monitor|%s.250 -> Bus Voltage: %.4f V\tCurrent: %d mA\tPower: 9 mW\tTemp: %d °C|clock(t), v, -1000 * a, c
names with equals signs|t=%ds, V=%.1fmV, I=%.2fA, T=%dC, state=%s|t, 1000 * v, a, c, a ? "DSG" : "idle"
a plotter's pairs|millis:%d,vbat:%.4f,ibat:%d,temp:%d|1000 * t, v, 1000 * a, c|--unit current=mA
names with no colon|[2024-05-01 %s] INFO: Voltage %.4f V Current %.1f A Temp %d C|clock(t), v, a, c
units for names|%s -> %.4fV %dmA %dC|clock(t), v, 1000 * a, c
JSON lines|{\"time_s\": %d, \"voltage_v\": %.4f, \"current_a\": %d, \"temp_c\": %d}|t, v, a, c
a sample on several lines|Time: %d s\nVoltage (V): %.4f\nCurrent: %d mA\nTemp 1: %d C\n-----|t, v, 1000 * a, c
E2
even '' 'if (n == 50) print "WiFi lost"; printf "t=%d s; U=%.4f V; I=%d A; T=15 C\n", t, v, a' |
	tr . , | inspect
check "warns of a line among them that is no sample" is_even -- says ':52: .*1 row left out'

even 'Cycle ID,Cap_Chg(mAh),Cap_DChg(mAh),Efficiency
,Step ID,Step Name,Step Time (h:min:s.ms),Start Current(mA),End Voltage(V),Capacity(mAh)
,,Record ID,Time(h:min:s.ms),Voltage(V),Current(mA),Temperature(C)' \
	'if (!n) print "7,0,3666,0\n,1,Rest,00:01:40,0,4.18,0"
	 if (n == 6) print ",2,CC_DChg,01:50:00,2000,2.98,3666"
	 print "", "", n + 1, clock(n > 5 ? s : t), v, -1000 * a, c' | tr , '\t' | inspect
check "reads three levels, with the cycle and the status of the outer rows" is_even -- \
	json '.discharges[0].cycles == 7' -- says ':4: .*3 rows.*summary'
even 'A title,and,more\n,time_s,voltage_v,current_a,temp_c' 'print n, t, v, a, c' | inspect
check "an unnamed column of row numbers is no level" is_even -- quiet

# The call that the one message offers must work as it stands.
offer_works() {
	local call

	ended 1 && [ "$(wc -l <"$TMP/err")" = 1 ] || return
	call=$(sed -n 's/.*what is right: bq27fit //p' "$TMP/err")
	eval "fit $call"
	is_even 3600
}
LOG="$TMP/it's a \$log"
while IFS='|' read -r name header cells options; do
	# shellcheck disable=SC2086 # several words
	even "$header" "print $cells" | inspect $options
	check "asks once for $name" offer_works
done <<'E2'
three units|time,voltage,current,temp|1000 * t, v, 1000 * a, 288.15
a column and units|time,Cell 1 voltage,Cell 2 voltage,current,temp|t, v, v + 1, a, c
columns with strange names|foo,bar,baz,temp|t, v, a, c
columns with no names||t, 1000 * v, 1000 * a|--temperature 15
the unit of a wrong name|time,Volts,Amps,temp|t, 1000 * v, a, c
E2
even 'time,voltage' 'print t, v' >"$LOG"
fit fit --chip bq27210 --sense-resistor 5 "$LOG"
check "asks once for all that a fit lacks" \
	refused 1 'give --current 1000 --unit time=s --temperature 25,'

yes 'Note,none' | head -n 5000 | cat - "$PLAIN" | refuses "a header past the limit" 'first 5000 lines'
sed "s/^/$(printf 'x,%.0s' {1..1024})/" "$PLAIN" | refuses "columns past the limit" 'first 1024 columns'
sed '3,$s/-1.250/-2500/' "$PLAIN" | refuses "a current past the limit" 'limit of 2000 A'

finish
