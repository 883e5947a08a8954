version: 1
name: Split, doubled, damaged, late and lost Modbus TCP replies
site: house
duration: 3m

timeline:
  - {at: 0s, load_w: 1500}
  - {at: 10s, fault: split, on: battery, for: 15s}
  - {at: 30s, fault: duplicate, on: battery, percent: 30, for: 15s}
  - {at: 50s, fault: corrupt, on: battery, percent: 30, for: 15s}
  - {at: 70s, fault: delay, on: battery, by: 400ms, for: 15s}
  - {at: 90s, fault: drop, on: battery, percent: 30, for: 15s}

expect:
  - {always: state is running, from: 5s, until: 30s}
  - {always: load_w > 1499, from: 1s}
  - {at_end: state is running}
