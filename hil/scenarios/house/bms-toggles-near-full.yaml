version: 1
name: A BMS that drops its limit above 30 A is not tripped again and again
site: house
override: {simulation: {start_soc_percent: 80}}
duration: 5m
timeline:
  - {at: 0s, load_w: 200, pv_w: 3400}
  - {at: 30s, fault: bms-toggle, on: bms, amps: 30}
expect:
  - {always: storage.current_a in -30..-15, from: 100s}
