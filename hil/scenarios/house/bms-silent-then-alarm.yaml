version: 1
name: Limits that were last heard are not trusted
site: house
duration: 70s

timeline:
  - {at: 0s, load_w: 1500}
  - {at: 20s, fault: unplug, on: bms, for: 30s}
  - {at: 25s, fault: bms-alarm, on: bms, for: 20s}

expect:
  - {always: load_w > 1499, from: 1s}
  - {at_end: state is running}
