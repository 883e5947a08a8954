version: 1
name: With the battery barred and no export, the chargers go off
site: house-48v
override: {grid: {export_limit_w: 0}}
duration: 2m

timeline:
  - {at: 0s, load_w: 300, pv_w: 3000}
  - {at: 40s, fault: bms-alarm, on: bms}

expect:
  - {after: 40s, within: 8s, then: pv_w < 1}
  - {always: storage.current_a in -0.5..0.5, from: 52s}
