version: 1
name: A load that is wired straight to the battery counts against its current limit
site: house
override: {batteries: {storage: {max_discharge_a: 50}}, simulation: {start_soc_percent: 80}}
duration: 3m
timeline:
  - {at: 0s, load_w: 2900, pv_w: 0}
  - {at: 30s, fault: stray-load, on: bms, watts: 1500}
expect:
  - {always: storage.current_a in 45..50.5, from: 35s}
