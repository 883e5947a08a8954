version: 1
name: A battery above its charge voltage exports nothing where export is forbidden
site: house-48v
seed: 1981
duration: 73s
plant: {errors: typical}
override:
  control: {period: 200ms, dispatch: planned, sharing: master-slave}
  devices: {meter: null, pv-2: null}
  grid: {fuse_a: 32, other_load_w: 0, export_limit_w: 0}
  batteries: {storage: {capacity_kwh: 9.6}}
  planning: {tariff: {buy: [{hours: 00:00-00:30, price: -0.05}, {price: 0.4}], sell: -0.05}}
  simulation: {start_soc_percent: 93}
timeline:
  - {at: 41.0s, fault: bms-charge-voltage, on: bms, volts: 52.9, for: 52.6s}
