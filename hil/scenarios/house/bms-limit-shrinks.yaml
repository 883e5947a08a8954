version: 1
name: A shrinking discharge limit moves the load to the grid
site: house
duration: 60s

timeline:
  - {at: 0s, load_w: 2500}
  - {at: 20s, fault: bms-limit, on: bms, percent: 10}

expect:
  - {after: 20s, within: 1500ms, then: storage.current_a < 13.1}
  - {always: storage.current_a < 13.1, from: 22s}
  - {always: load_w > 2499, from: 1s}
  - {at_end: state is running}
