version: 1
name: A zero charge limit does not throttle the PV that the load needs
site: house
override: {grid: {export_limit_w: 0}}
duration: 90s

timeline:
  - {at: 0s, load_w: 1500, pv_w: 3000}
  - {at: 20s, fault: bms-alarm, on: bms}

expect:
  - {always: pv_w > 1400, from: 40s}
  - {at_end: grid_w in -20..100}
  - {always: load_w > 1499, from: 1s}
