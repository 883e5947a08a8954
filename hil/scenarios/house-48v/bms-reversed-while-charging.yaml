version: 1
name: A BMS whose sign turns during a charge does not cause a harder charge
site: house-48v
seed: 2196
duration: 73s
plant: {errors: typical}
override:
  control: {dispatch: planned, sharing: equal}
  planning: {tariff: {buy: [{hours: 00:00-00:30, price: 0.1}, {price: 0.4}], sell: -0.05}}
  simulation: {start_soc_percent: 13}
timeline:
  - {at: 0.0s, pv_w: 1433}
  - {at: 40.1s, fault: reverse, on: bms, for: 51.9s}
