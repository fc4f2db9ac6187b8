# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/power/supply/ti,bq27x10.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: TI bq27x10, bq27x00 and bq2650x battery gauges

maintainers:
  - Bq27x10 maintainers <maintainers@users.noreply.bq27x10.example>

description:
  Coulomb counters for one cell, configured by ten bytes of EEPROM. The bq27210
  and bq27200 are on I2C. The others are on HDQ, as a child of its 1-Wire
  master; they have no ID register, so only the compatible tells them apart.

properties:
  compatible:
    enum:
      - ti,bq26500
      - ti,bq26501
      - ti,bq27000
      - ti,bq27010
      - ti,bq27200
      - ti,bq27210

  reg:
    maxItems: 1

  shunt-resistor-micro-ohms:
    description:
      The sense resistor between SRP and SRN. It scales every current, charge
      and power.
    minimum: 100
    maximum: 100000000
    default: 20000

  ti,coefficients:
    description:
      The battery's coefficients, for the RAM at 0x46 to 0x4f, where they take
      the place of the EEPROM's. Bit 7 of ISLC/EDVT is reserved.
    $ref: /schemas/types.yaml#/definitions/uint8-array
    items:
      - description: ILMD, the design capacity
        minimum: 1
      - description: SEDVF, the voltage when empty
      - description: SEDV1, the voltage when nearly empty
      - description: ISLC/EDVT, the standby load and the cold term of EDV1
        maximum: 0x7f
      - description: DMFSD, the current filter and the self-discharge rate
      - description: TAPER, capacity fade and the current that ends a charge
      - description: PKCFG, the pack's configuration
      - description: GAF/DEDV, the ageing gain and the load term of EDV1
      - description: DCOMP, the compensation for load
      - description: TCOMP, the compensation for cold

  ti,primary-cell:
    description: The battery is not rechargeable.
    type: boolean

  ti,voltage-divider:
    description:
      The divider between a pack of several cells and the BAT pin, as two
      voltages in any one unit. Their ratio is from 1 to 100. Without this
      property the pin sees the whole battery.
    $ref: /schemas/types.yaml#/definitions/uint32-array
    items:
      - description: the voltage of the battery
        minimum: 1
      - description: the voltage that the pin then sees
        minimum: 1

  program-gpios:
    description:
      Switches on the 21 V that program the EEPROM. Only a production fixture
      has one.
    maxItems: 1

  monitored-battery:
    description:
      The gauge uses its device-chemistry and voltage-max-design-microvolt. The
      ocv-capacity tables and factory-internal-resistance-micro-ohms tell the
      charge after the gauge has lost its count. All are those of the whole
      pack, ahead of any divider.

  power-supplies: true

  gpio-controller: true

  '#gpio-cells':
    const: 2

  gpio-line-names:
    description: The name of the gauge's one open-drain pin.
    maxItems: 1

required:
  - compatible

dependencies:
  gpio-controller: ['#gpio-cells']
  '#gpio-cells': [gpio-controller]

allOf:
  - $ref: power-supply.yaml#

  - if:
      properties:
        compatible:
          enum:
            - ti,bq27200
            - ti,bq27210
    then:
      required:
        - reg
    else:
      properties:
        reg: false

  # Only these two have the coefficients in RAM.
  - if:
      not:
        properties:
          compatible:
            enum:
              - ti,bq27010
              - ti,bq27210
    then:
      properties:
        ti,coefficients: false

additionalProperties: false

examples:
  - |
    battery: battery {
        compatible = "simple-battery";
        voltage-max-design-microvolt = <4200000>;
        factory-internal-resistance-micro-ohms = <160000>;
        ocv-capacity-celsius = <25>;
        ocv-capacity-table-0 = <4180000 100>, <3930000 70>, <3790000 40>,
                               <3680000 14>, <3300000 0>;
    };

    i2c {
        #address-cells = <1>;
        #size-cells = <0>;

        fuel-gauge@55 {
            compatible = "ti,bq27210";
            reg = <0x55>;
            shunt-resistor-micro-ohms = <20000>;
            ti,coefficients = [28 77 c3 76 38 09 40 1e 4c 2e];
            monitored-battery = <&battery>;
            power-supplies = <&charger>;
            gpio-controller;
            #gpio-cells = <2>;
        };
    };

  - |
    /* Two primary cells, on HDQ, in a fixture that can program the gauge */
    #include <dt-bindings/gpio/gpio.h>

    onewire {
        fuel-gauge {
            compatible = "ti,bq27000";
            shunt-resistor-micro-ohms = <100000>;
            ti,primary-cell;
            ti,voltage-divider = <2 1>;
            program-gpios = <&gpio1 7 GPIO_ACTIVE_HIGH>;
        };
    };
